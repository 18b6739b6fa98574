//! The orbits of a formulation's symmetry group, by nauty, which finished on twice as many large models as Traces.

mod graph;
mod nauty;

use crate::lp::Lp;
use crate::model::{Group, Partition};
use crate::numeric::NONE;
use crate::runtime::{Control, Limit};

/// The orbits of `lp`'s variables, which refine its coarsest `equitable` partition, and the group.
pub(crate) fn orbits(lp: &Lp, equitable: &Partition, control: &Control) -> Result<(Partition, Group), Limit> {
    let twins = graph::Twins::find(lp, equitable);
    control.check()?;
    let (graph, vertex_of) = graph::Graph::new(lp, equitable, &twins);
    let variable_of: Vec<u32> = (0..vertex_of.len() as u32).filter(|&v| vertex_of[v as usize] != NONE).collect();
    let (orbit_of, mut group) = nauty::search(graph, control)?;
    for &count in twins.counts[..lp.columns()].iter().filter(|&&count| count > 1) {
        // A transposition and a cycle generate all the permutations of identical columns.
        group = (2..=count).fold(group, |group, factor| group.times(f64::from(factor), 0, usize::from(factor <= 3)));
    }
    let label = |&twin: &u32| match vertex_of[twin as usize] {
        NONE => twin,
        vertex => variable_of[orbit_of[vertex as usize] as usize],
    };
    let labels: Vec<u32> = twins.first.iter().map(label).collect();
    Ok((Partition::from_labels(&labels, lp.columns()), group))
}
