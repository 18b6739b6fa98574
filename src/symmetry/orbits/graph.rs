//! The coloured graph whose automorphisms are an LP's symmetries.
//!
//! A vertex is a column or a row, coloured by its equitable class, which implies its cost and bounds. The commonest
//! coefficient is a plain edge. Any other passes through a vertex of that coefficient's colour, one for each row that
//! has it. Variables that are alone in their class are left out, and identical ones are merged.

use rustc_hash::FxHashMap;

use crate::lp::Lp;
use crate::model::Partition;
use crate::numeric::{NONE, key};

/// Identical columns, and identical rows.
pub(super) struct Twins {
    /// The first variable that is identical to each.
    pub first: Vec<u32>,
    /// The number of variables whose first each is.
    pub counts: Vec<u32>,
}

impl Twins {
    /// Only among the variables from `start` on.
    pub fn find(lp: &Lp, equitable: &Partition, start: usize) -> Self {
        let (mut seen, n) = (FxHashMap::default(), lp.columns());
        let mut twins = Self { first: Vec::new(), counts: vec![0; lp.variables()] };
        for (v, &class) in equitable.class_of.iter().enumerate() {
            let mut first = v as u32;
            if v >= start && equitable.sizes[class as usize] > 1 {
                let entries = if v < n { lp.by_column.column(v) } else { lp.by_row.column(v - n) };
                let entries: Vec<(u32, u64)> = entries.map(|(k, a)| (k as u32, key(a))).collect();
                first = *seen.entry((class, entries)).or_insert(first);
            }
            twins.first.push(first);
            twins.counts[first as usize] += 1;
        }
        twins
    }
}

/// What a symmetry has to keep of a vertex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Colour {
    /// A variable of this class, which stands for so many identical ones.
    Variable { class: u32, twins: u32 },
    /// The entries of one row that have the coefficient with this key.
    Coefficient(u64),
}

/// An undirected graph with coloured vertices.
pub(super) struct Graph {
    pub colours: Vec<Colour>,
    pub edges: Vec<(u32, u32)>,
}

impl Graph {
    /// The graph, and the vertex of each variable. Variables come first among the vertices, in their own order.
    pub fn new(lp: &Lp, equitable: &Partition, twins: &Twins) -> (Self, Vec<u32>) {
        let mut graph = Self { colours: Vec::new(), edges: Vec::new() };
        let mut vertex_of = vec![NONE; lp.variables()];
        for (v, (&class, &count)) in equitable.class_of.iter().zip(&twins.counts).enumerate() {
            if count > 0 && count < equitable.sizes[class as usize] {
                vertex_of[v] = graph.add_vertex(Colour::Variable { class, twins: count });
            }
        }
        let rows = || vertex_of[lp.columns()..].iter().enumerate().filter(|&(_, &vertex)| vertex != NONE);
        let entries = |i: usize| lp.by_row.column(i).map(|(j, a)| (key(a), vertex_of[j])).filter(|e| e.1 != NONE);
        let mut counts = FxHashMap::<u64, usize>::default();
        rows().flat_map(|(i, _)| entries(i)).for_each(|(a, _)| *counts.entry(a).or_default() += 1);
        let commonest = counts.into_iter().max_by_key(|&(a, count)| (count, a)).map(|(a, _)| a);
        for (i, &row) in rows() {
            let mut entries: Vec<(u64, u32)> = entries(i).collect();
            entries.sort_unstable();
            for run in entries.chunk_by(|a, b| a.0 == b.0) {
                let mut hub = row;
                if Some(run[0].0) != commonest {
                    hub = graph.add_vertex(Colour::Coefficient(run[0].0));
                    graph.edges.push((row, hub));
                }
                graph.edges.extend(run.iter().map(|&(_, column)| (hub, column)));
            }
        }
        (graph, vertex_of)
    }

    fn add_vertex(&mut self, colour: Colour) -> u32 {
        self.colours.push(colour);
        self.colours.len() as u32 - 1
    }
}
