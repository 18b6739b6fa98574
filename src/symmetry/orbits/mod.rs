//! The orbits of a formulation's symmetry group, by nauty, which finished on twice as many large models as Traces.

mod graph;
mod nauty;

use super::permutations::Moves;
use crate::lp::Lp;
use crate::model::{Group, Partition};
use crate::numeric::NONE;
use crate::runtime::{Control, Limit, Work};

/// The work that a node of nauty's search takes, for each vertex and edge.
const NODE_WORK: Work = 4;

/// The orbits of `lp`'s variables, which refine its coarsest `equitable` partition, and the group.
pub(crate) fn orbits(lp: &Lp, equitable: &Partition, control: &Control) -> Result<(Partition, Group), Limit> {
    let twins = graph::Twins::find(lp, equitable, 0);
    control.check()?;
    let (graph, vertex_of) = graph::Graph::new(lp, equitable, &twins);
    let variable_of: Vec<u32> = (0..vertex_of.len() as u32).filter(|&v| vertex_of[v as usize] != NONE).collect();
    let nauty::Found { orbit_of, group, .. } = nauty::search(graph, nauty::Wishes::ORBITS, control)?;
    let group = twins.counts[..lp.columns()].iter().fold(group, |group, &count| group.times_factorial(count as usize));
    let label = |&twin: &u32| match vertex_of[twin as usize] {
        NONE => twin,
        vertex => variable_of[orbit_of[vertex as usize] as usize],
    };
    let labels: Vec<u32> = twins.first.iter().map(label).collect();
    Ok((Partition::from_labels(&labels, lp.columns()), group))
}

/// Generators of the symmetries of `lp` within the `equitable` partition, and their group. Past about
/// this much `work` the search ends with a subgroup.
pub(crate) fn automorphisms(
    lp: &Lp,
    equitable: &Partition,
    work: Work,
    control: &Control,
) -> Result<(Vec<Moves>, Group), Limit> {
    let (graph, vertex_of) = graph::Graph::new(lp, equitable, &graph::Twins::find(lp, equitable, lp.columns()));
    let column_of: Vec<u32> = (0..lp.columns() as u32).filter(|&j| vertex_of[j as usize] != NONE).collect();
    let nodes = work / (1 + NODE_WORK * (graph.colours.len() + graph.edges.len()));
    let found = nauty::search(graph, nauty::Wishes { nodes, vertices: column_of.len() }, control)?;
    let columns = |moves: Moves| moves.iter().map(|&(a, b)| (column_of[a as usize], column_of[b as usize])).collect();
    Ok((found.generators.into_iter().map(columns).collect(), found.group))
}
