//! The foreign calls to nauty, on a worker that a limit can leave behind.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::sync::{Arc, Mutex};

use nauty_Traces_sys::{SparseGraph, graph, optionblk, sparsenauty, statsblk};

use super::graph::Graph;
use crate::model::Group;
use crate::runtime::{Control, Limit, PerProcess, lock, memory};

unsafe extern "C" {
    /// Ends every search in the process while it is nonzero.
    static mut nauty_kill_request: c_int;
    fn nauty_freedyn();
    fn schreier_freedyn();
    fn nausparse_freedyn();
    fn nautil_freedyn();
}

/// About the work space of a search.
const WORDS_A_VERTEX: usize = 32;
/// Searches take turns, since the request to stop one is global.
static TURN: PerProcess<Mutex<()>> = PerProcess::new();

#[derive(Clone, Copy)]
pub(super) struct Wishes {
    /// The most nodes of the search.
    pub nodes: usize,
    /// The first vertices, whose moves under each generator are kept.
    pub vertices: usize,
}

impl Wishes {
    pub const ORBITS: Self = Self { nodes: usize::MAX, vertices: 0 };
}

pub(super) struct Found {
    /// The first vertex of each vertex's orbit.
    pub orbit_of: Vec<c_int>,
    pub group: Group,
    pub generators: Vec<Vec<(u32, u32)>>,
}

const NOTHING: Found = Found { orbit_of: Vec::new(), group: Group::TRIVIAL, generators: Vec::new() };

// nauty's callbacks take no argument of ours.
thread_local! {
    static WISHES: Cell<Wishes> = const { Cell::new(Wishes::ORBITS) };
    static GENERATORS: RefCell<Vec<Vec<(u32, u32)>>> = const { RefCell::new(Vec::new()) };
}

unsafe extern "C" fn keep_generator(_: c_int, images: *mut c_int, _: *mut c_int, _: c_int, _: c_int, count: c_int) {
    // SAFETY: nauty passes the image of each of its `count` vertices.
    let images = unsafe { std::slice::from_raw_parts(images, WISHES.get().vertices.min(count as usize)) };
    let moves: Vec<(u32, u32)> = (0..).zip(images.iter().map(|&image| image as u32)).filter(|(a, b)| a != b).collect();
    GENERATORS.with_borrow_mut(|generators| generators.extend((!moves.is_empty()).then_some(moves)));
}

extern "C" fn count_node(
    _: *mut graph,
    _: *mut c_int,
    _: *mut c_int,
    _: c_int,
    _: c_int,
    _: c_int,
    _: c_int,
    _: c_int,
    _: c_int,
) {
    match WISHES.get() {
        Wishes { nodes: 0, .. } => request_kill(true),
        wishes => WISHES.set(Wishes { nodes: wishes.nodes - 1, ..wishes }),
    }
}

#[derive(PartialEq, Eq)]
enum Stage {
    Waiting,
    Running,
    Over,
}

fn request_kill(request: bool) {
    // SAFETY: nauty declares the flag volatile, to be set from outside a search. Only the holder of TURN, or of its stage, writes.
    unsafe { (&raw mut nauty_kill_request).write_volatile(c_int::from(request)) }
}

pub(super) fn search(graph: Graph, wishes: Wishes, control: &Control) -> Result<Found, Limit> {
    if graph.colours.is_empty() {
        return Ok(NOTHING);
    }
    // nauty ends the process if an allocation fails.
    if !memory::fits(WORDS_A_VERTEX * graph.colours.len() + graph.edges.len()) {
        return Err(Limit::Memory);
    }
    let stage = Arc::new(Mutex::new(Stage::Waiting));
    let shared = stage.clone();
    let job = control.spawn(move || {
        let _turn = lock(TURN.get());
        // An earlier search may have left the request, in this process or before a fork.
        request_kill(false);
        if std::mem::replace(&mut *lock(&shared), Stage::Running) == Stage::Over {
            return NOTHING;
        }
        WISHES.set(wishes);
        let found = run(&graph);
        *lock(&shared) = Stage::Over;
        found
    })?;
    control.wait(&job).inspect_err(|_| {
        let mut stage = lock(&stage);
        if std::mem::replace(&mut *stage, Stage::Over) == Stage::Running {
            request_kill(true);
        }
    })
}

fn run(graph: &Graph) -> Found {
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
    let mut options = optionblk {
        defaultptn: 0,
        userautomproc: Some(keep_generator),
        usernodeproc: Some(count_node),
        ..optionblk::default_sparse()
    };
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
    let group = Group::TRIVIAL.times(stats.grpsize1.max(1.0), i64::from(stats.grpsize2), stats.numgenerators as usize);
    Found { orbit_of: orbits, group, generators: GENERATORS.take() }
}
