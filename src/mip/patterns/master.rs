//! The master LP of the patterns so far. Nothing that it gives is relied on: its duals only choose a bound to be proved.

use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::{CERTIFICATE, INTEGRALITY};
use crate::numeric::{Packed, max_norm};
use crate::runtime::{Control, Limit, Work};
use crate::simplex::{Outcome, Simplex};

/// The work of building and factoring it, for each nonzero and variable.
const SETUP_WORK: Work = 40;
/// The first cost of missing a row by 1, as a multiple of the largest cost; and the factor by which that can be raised.
const PENALTY: f64 = 10.0;
const RAISE: f64 = 100.0;

pub(super) struct Pattern {
    pub family: usize,
    pub values: Vec<f64>,
    /// The blocks that a dive has given it.
    pub fixed: f64,
    /// Whether the other blocks can still take it.
    pub is_open: bool,
}

/// Its columns are those of no block, two artificial ones for each row, and the patterns. Its rows are those that link
/// the blocks, and one for each family that counts its blocks.
pub(super) struct Master {
    /// The columns of no block, and the linking rows.
    pub rest: Lp,
    counts: Vec<f64>,
    pub patterns: Vec<Pattern>,
    columns: Packed,
    costs: Vec<f64>,
    statuses: Vec<BasisStatus>,
}

pub(super) struct Optimum {
    pub objective: f64,
    /// The values of the columns of no block.
    pub rest: Vec<f64>,
    /// How many blocks take each pattern.
    pub takers: Vec<f64>,
    pub duals: Vec<f64>,
    /// Whether no artificial column is in use.
    pub is_feasible: bool,
}

impl Master {
    /// `counts` has the number of blocks in each family, and `costs` those of the whole program.
    pub fn new(rest: Lp, counts: Vec<f64>, costs: &[f64]) -> Self {
        let (n, rows, mut columns) = (rest.columns(), rest.rows() + counts.len(), Packed::default());
        (0..n).for_each(|j| columns.push_line(rest.by_column.column(j)));
        (0..rows).flat_map(|i| [(i, 1.0), (i, -1.0)]).for_each(|entry| columns.push_line([entry]));
        let penalty = PENALTY * max_norm(costs).max(1.0);
        // One more block could make up for all the linking rows.
        let of_counts = vec![penalty * (1 + rest.rows()) as f64; 2 * counts.len()];
        let costs = [&rest.cost[..n], &vec![penalty; 2 * rest.rows()], &of_counts].concat();
        let artificial = [BasisStatus::Lower].repeat(2 * rows);
        let statuses = [&rest.slack_basis()[..n], &artificial, &[BasisStatus::Basic].repeat(rows)].concat();
        Self { rest, counts, patterns: Vec::new(), columns, costs, statuses }
    }

    fn artificial(&self) -> std::ops::Range<usize> {
        self.rest.columns()..self.costs.len() - self.patterns.len()
    }

    pub fn raise_penalty(&mut self) {
        self.artificial().for_each(|j| self.costs[j] *= RAISE);
    }

    /// Adds a pattern with this `cost` and these `entries` in the linking rows, unless it is known.
    pub fn add(&mut self, family: usize, values: Vec<f64>, cost: f64, entries: impl Iterator<Item = (usize, f64)>) {
        if self.patterns.iter().any(|known| known.family == family && known.values == values) {
            return;
        }
        self.statuses.insert(self.costs.len(), BasisStatus::Lower);
        self.costs.push(cost);
        self.columns.push_line(entries.chain([(self.rest.rows() + family, 1.0)]));
        self.patterns.push(Pattern { family, values, fixed: 0.0, is_open: true });
    }

    /// Each pattern's cost less its worth under the `duals` of the linking rows.
    pub fn reduced(&self, duals: &[f64]) -> Vec<f64> {
        let worth = |j: usize| self.columns.line(j).filter_map(|(i, a)| Some(a * duals.get(i)?)).sum::<f64>();
        (self.artificial().end..self.costs.len()).map(|j| self.costs[j] - worth(j)).collect()
    }

    fn lp(&self) -> Lp {
        let (n, artificial) = (self.rest.columns(), self.artificial().len());
        let bounds = |ends: &[f64], of_artificial: f64, of_pattern: fn(&Pattern) -> f64| {
            let patterns: Vec<f64> = self.patterns.iter().map(of_pattern).collect();
            [&ends[..n], &vec![of_artificial; artificial], &patterns, &ends[n..], &self.counts].concat()
        };
        let most = |pattern: &Pattern| if pattern.is_open { f64::INFINITY } else { pattern.fixed };
        let lower = bounds(&self.rest.lower, 0.0, |pattern| pattern.fixed);
        let (upper, rows) = (bounds(&self.rest.upper, f64::INFINITY, most), artificial / 2);
        let cost = [&self.costs[..], &vec![0.0; rows]].concat();
        Lp::from_rows(self.columns.clone().into_matrix(rows).transposed(), cost, lower, upper)
    }

    /// Solves it from its last basis, and adds to the `work`. `None` if the simplex finds no optimum.
    pub fn solve(&mut self, work: &mut Work, control: &Control) -> Result<Option<Optimum>, Limit> {
        let lp = self.lp();
        let (size, statuses) = (lp.size(), lp.admitted(&self.statuses));
        let mut simplex = Simplex::new(lp, &statuses, CERTIFICATE, control)?;
        let outcome = simplex.optimize(control)?;
        *work += simplex.work() + SETUP_WORK * size;
        self.statuses = simplex.statuses().to_vec();
        let (values, artificial, n) = (simplex.values(), self.artificial(), self.costs.len());
        Ok((outcome == Outcome::Optimal).then(|| Optimum {
            objective: simplex.objective(),
            rest: values[..artificial.start].to_vec(),
            takers: values[artificial.end..n].to_vec(),
            duals: simplex.reduced()[n..].to_vec(),
            is_feasible: max_norm(&values[artificial]) <= INTEGRALITY,
        }))
    }
}
