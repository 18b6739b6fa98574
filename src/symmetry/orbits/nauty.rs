//! The foreign calls to nauty, on a worker that a limit can leave behind.

use std::ffi::c_int;
use std::sync::{Arc, Mutex};

use nauty_Traces_sys::{SparseGraph, optionblk, sparsenauty, statsblk};

use super::graph::Graph;
use crate::model::Group;
use crate::runtime::{Control, Limit, lock};

unsafe extern "C" {
    /// Ends every search in the process while it is nonzero.
    static mut nauty_kill_request: c_int;
    fn nauty_freedyn();
    fn schreier_freedyn();
    fn nausparse_freedyn();
    fn nautil_freedyn();
}

/// Searches take turns, since the request to stop one is global.
static TURN: Mutex<()> = Mutex::new(());

#[derive(PartialEq, Eq)]
enum Stage {
    Waiting,
    Running,
    Over,
}

fn request_kill(request: bool) {
    // SAFETY: nauty declares the flag volatile, to be set from outside a search. Only the holder of TURN's stage writes.
    unsafe { (&raw mut nauty_kill_request).write_volatile(c_int::from(request)) }
}

/// The first vertex of each vertex's orbit, and the group.
pub(super) fn search(graph: Graph, control: &Control) -> Result<(Vec<c_int>, Group), Limit> {
    if graph.colours.is_empty() {
        return Ok((Vec::new(), Group::TRIVIAL));
    }
    let stage = Arc::new(Mutex::new(Stage::Waiting));
    let shared = stage.clone();
    let job = control.spawn(move || {
        let _turn = lock(&TURN);
        if std::mem::replace(&mut *lock(&shared), Stage::Running) == Stage::Over {
            return (Vec::new(), Group::TRIVIAL);
        }
        let found = run(&graph);
        *lock(&shared) = Stage::Over;
        request_kill(false);
        found
    })?;
    control.wait(&job).inspect_err(|_| {
        let mut stage = lock(&stage);
        if std::mem::replace(&mut *stage, Stage::Over) == Stage::Running {
            request_kill(true);
        }
    })
}

fn run(graph: &Graph) -> (Vec<c_int>, Group) {
    let n = graph.colours.len();
    let mut sparse = SparseGraph::new(n, 2 * graph.edges.len());
    let arcs = || graph.edges.iter().flat_map(|&(a, b)| [(a as usize, b), (b as usize, a)]);
    arcs().for_each(|(from, _)| sparse.d[from] += 1);
    (1..n).for_each(|v| sparse.v[v] = sparse.v[v - 1] + sparse.d[v - 1] as usize);
    let mut next = sparse.v.clone();
    for (from, to) in arcs() {
        sparse.e[next[from]] = to as c_int;
        next[from] += 1;
    }
    let mut labels: Vec<c_int> = (0..n as c_int).collect();
    labels.sort_by_key(|&v| graph.colours[v as usize]);
    let colour = |k: usize| labels.get(k).map(|&v| graph.colours[v as usize]);
    let mut continues: Vec<c_int> = (0..n).map(|k| c_int::from(colour(k) == colour(k + 1))).collect();
    let (mut orbits, mut stats) = (vec![0; n], statsblk::default());
    let mut options = optionblk { defaultptn: 0, ..optionblk::default_sparse() };
    // SAFETY: the graph is simple and symmetric, the three arrays have an entry for each vertex, and no canonical form
    // is asked for. The work space that is freed belongs to this thread.
    unsafe {
        let (labels, continues, orbits) = (labels.as_mut_ptr(), continues.as_mut_ptr(), orbits.as_mut_ptr());
        sparsenauty(
            &mut (&mut sparse).into(),
            labels,
            continues,
            orbits,
            &mut options,
            &mut stats,
            std::ptr::null_mut(),
        );
        nauty_freedyn();
        schreier_freedyn();
        nausparse_freedyn();
        nautil_freedyn();
    }
    (orbits, Group::TRIVIAL.times(stats.grpsize1.max(1.0), i64::from(stats.grpsize2), stats.numgenerators as usize))
}
