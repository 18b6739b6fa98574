//! A tree with no bounding has to reach every point but for symmetry, whatever it branches on.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::detect::Symmetries;
use super::pin::Pin;
use super::reduce::Pruner;
use crate::certify::Tolerance;
use crate::lp::Lp;
use crate::mip::domain::{Change, Domain};
use crate::mip::problem::Problem;
use crate::model::{ModelBuilder, Settings};
use crate::runtime::Control;

struct Enumeration<'a> {
    pruner: Pruner<'a>,
    domain: Domain<'a>,
    path: Vec<(Option<Pin>, Vec<Change>)>,
    budget: usize,
    rng: Rng,
    leaves: Vec<Vec<u8>>,
}

impl Enumeration<'_> {
    fn visit(&mut self, decision: Option<Change>) {
        let domain = &mut self.domain;
        domain.reset(self.path.iter().flat_map(|step| &step.1));
        let mut history: Vec<_> = self.path.iter().map(|(pin, changes)| (pin.as_ref(), &changes[..])).collect();
        let pin = decision.and_then(|decision| self.pruner.pin(decision, domain, &history));
        history.push((pin.as_ref(), &[]));
        assert!(decision.is_none_or(|decision| domain.tighten(decision)));
        if self.pruner.reduce(domain, &history, self.budget).is_none() {
            return;
        }
        let all: Vec<Change> = (0..domain.lp.columns()).map(|j| domain.bounds(j)).collect();
        let Some(old) = self.rng.choice(all.iter().filter(|bounds| bounds.lower < bounds.upper).collect::<Vec<_>>())
        else {
            return self.leaves.push(all.iter().map(|bounds| bounds.lower as u8).collect());
        };
        self.path.push((pin, domain.changes()));
        let upper = f64::from(self.rng.u8(old.lower as u8..old.upper as u8));
        self.visit(Some(Change { upper, ..*old }));
        self.visit(Some(Change { lower: upper + 1.0, ..*old }));
        self.path.pop();
    }
}

/// The leaves of a random tree over columns from 0 to `most`, which these rows give their symmetry.
fn leaves(rows: &[Vec<usize>], most: f64, budget: usize, seed: u64) -> Vec<Vec<u8>> {
    let (n, mut builder) = (1 + rows.iter().flatten().max().unwrap(), ModelBuilder::default());
    (0..n).for_each(|_| _ = builder.add_integer_column(0.0, 0.0..=most));
    rows.iter().for_each(|row| _ = builder.add_row(..=99.0, &row.iter().map(|&j| (j, 1.0)).collect::<Vec<_>>()));
    let problem =
        Problem::new(Lp::new(&builder.build().unwrap()), &vec![true; n], Tolerance::strict(&Settings::default()));
    let mut symmetries = Symmetries::find(&problem.lp, &problem.integer, &Control::default()).unwrap();
    symmetries.orient(&problem.lp, &vec![most * (seed % 2) as f64; n]);
    let (pruner, domain, rng) = (Pruner::new(&symmetries, &problem.lp), Domain::new(&problem), Rng::with_seed(seed));
    let mut tree = Enumeration { pruner, domain, path: Vec::new(), budget, rng, leaves: Vec::new() };
    tree.visit(None);
    tree.leaves
}

#[test]
#[cfg(feature = "orbits")]
fn every_graph_on_five_nodes_is_reached_and_just_once_if_the_images_are_all_searched() {
    let edges: Vec<[usize; 2]> = (0..5).flat_map(|a| (0..a).map(move |b| [b, a])).collect();
    let stars: Vec<Vec<usize>> = (0..5).map(|node| (0..10).filter(|&e| edges[e].contains(&node)).collect()).collect();
    let maps = (0..3125).map(|code: usize| [1, 5, 25, 125, 625].map(|place| code / place % 5));
    let edge = |a: usize, b: usize| edges.iter().position(|&edge| edge == [a.min(b), a.max(b)]);
    let group: Vec<Vec<usize>> =
        maps.filter_map(|map| edges.iter().map(|&[a, b]| edge(map[a], map[b])).collect()).collect();
    let canonical =
        |graph: &Vec<u8>| group.iter().map(|images| images.iter().map(|&e| graph[e]).collect::<Vec<u8>>()).min();
    for seed in 0..12 {
        for (most, budget, classes) in [(1.0, 1 << 30, 34), (1.0, 300, 34), (2.0, 1 << 30, 792), (2.0, 300, 792)] {
            let leaves = leaves(&stars, most, budget, seed);
            assert_eq!(leaves.iter().map(canonical).collect::<BTreeSet<_>>().len(), classes, "seed {seed}");
            assert!(most > 1.0 || budget == 300 || leaves.len() == classes, "seed {seed}");
        }
    }
}

#[test]
fn every_filling_of_four_like_bins_is_reached() {
    let across = (0..2).map(|place| (0..4).map(|bin| 2 * bin + place).collect());
    let rows: Vec<Vec<usize>> =
        across.chain((0..4).flat_map(|bin| [vec![2 * bin], vec![2 * bin, 2 * bin + 1]])).collect();
    let sorted = |point: &Vec<u8>| {
        let mut bins: Vec<Vec<u8>> = point.chunks(2).map(Vec::from).collect();
        bins.sort();
        bins
    };
    for seed in 0..20 {
        for (most, all, classes) in [(1.0, 256, 35), (2.0, 6561, 495)] {
            let leaves = leaves(&rows, most, 0, seed);
            assert_eq!(leaves.iter().map(sorted).collect::<BTreeSet<_>>().len(), classes, "seed {seed}");
            assert!(2 * leaves.len() < all, "seed {seed}: {}", leaves.len());
        }
    }
}
