//! A level in the reader's terms: classes by short names, rows by their slacks, and every number unscaled.

use super::fraction::fraction;
use crate::crossover::Level;
use crate::model::{BasisStatus, Model};

/// Members that are named for each class.
const NAMED: usize = 12;

pub(super) struct Sheet<'a> {
    pub model: &'a Model,
    pub level: &'a Level,
    /// What turns the scaled value of each class, and then of each link, into that of the members as read.
    pub units: &'a [f64],
}

impl Sheet<'_> {
    /// Column classes are letters, row classes `s0, s1, …` and links `r1, r2, …`.
    pub fn name(&self, v: usize) -> String {
        let (n, size) = (self.level.lp.columns(), self.level.lp.variables());
        match v {
            _ if v < n => char::from(b'a' + v as u8).to_string(),
            _ if v < size => format!("s{}", v - n),
            _ => format!("r{}", v - size + 1),
        }
    }

    fn bounds(&self, class: usize) -> (f64, f64) {
        let first = self.level.partition.first[class] as usize;
        (self.model.lower[first], self.model.upper[first])
    }

    /// The factor and the offset that turn the scaled value into the one shown. A row shows its slack: the distance
    /// from its lower bound, or from its upper one if it has no other.
    pub fn form(&self, v: usize) -> (f64, f64) {
        let unit = self.units[v];
        if !(self.level.lp.columns()..self.level.lp.variables()).contains(&v) {
            return (unit, 0.0);
        }
        match self.bounds(v) {
            (lower, _) if lower.is_finite() => (unit, -lower),
            (_, upper) if upper.is_finite() => (-unit, upper),
            _ => (unit, 0.0),
        }
    }

    pub fn shown(&self, v: usize, value: f64) -> f64 {
        let (factor, offset) = self.form(v);
        factor * value + offset
    }

    /// The factor that turns the scaled reduced cost into that of each member.
    pub fn dual_factor(&self, v: usize) -> f64 {
        let (lp, partition) = (&self.level.lp, &self.level.partition);
        let priced = (0..lp.columns()).find(|&j| lp.cost[j] != 0.0);
        let member_cost = |j: usize| self.model.costs[partition.first[j] as usize];
        let objective =
            priced.map_or(1.0, |j| member_cost(j) * f64::from(partition.sizes[j]) * self.units[j] / lp.cost[j]);
        objective / (self.units[v] * f64::from(partition.sizes[v]))
    }

    pub fn partition(&self) -> Vec<String> {
        let partition = &self.level.partition;
        let class = |class: usize| {
            let members = (0..self.model.variables()).filter(|&v| partition.class_of[v] as usize == class);
            let names: Vec<&str> = members.take(NAMED).map(|v| self.model.name(v)).collect();
            let size = partition.sizes[class] as usize;
            let more = if size > NAMED { format!(", … {size} in all") } else { String::new() };
            format!("{} = {{{}{more}}}", self.name(class), names.join(", "))
        };
        (0..partition.classes()).map(class).collect()
    }

    fn sum(&self, terms: impl Iterator<Item = (usize, f64)>) -> String {
        let term = |(j, a): (usize, f64)| {
            let size = Some(fraction(a.abs()) + " ").filter(|size| size != "1 ").unwrap_or_default();
            format!(" {} {size}{}", if a < 0.0 { '-' } else { '+' }, self.name(j))
        };
        let text: String = terms.filter(|&(_, a)| a != 0.0).map(term).collect();
        if text.is_empty() { "0".into() } else { text.trim_start_matches([' ', '+']).into() }
    }

    fn bounded(&self, class: usize, what: &str) -> String {
        match self.bounds(class) {
            (lower, upper) if lower == upper => format!("{what} = {}", fraction(lower)),
            (lower, f64::INFINITY) if lower.is_finite() => format!("{what} >= {}", fraction(lower)),
            (f64::NEG_INFINITY, f64::INFINITY) => format!("{what} free"),
            (f64::NEG_INFINITY, upper) => format!("{what} <= {}", fraction(upper)),
            (lower, upper) => format!("{} <= {what} <= {}", fraction(lower), fraction(upper)),
        }
    }

    pub fn folded_lp(&self) -> Vec<String> {
        let (lp, partition, n) = (&self.level.lp, &self.level.partition, self.level.lp.columns());
        let costs = (0..n).map(|j| (j, self.model.costs[partition.first[j] as usize] * f64::from(partition.sizes[j])));
        let sense = if self.model.sense.sign() > 0.0 { "minimise" } else { "maximise" };
        let rows = (n..lp.variables()).map(|v| {
            let terms = lp.by_row.column(v - n).map(|(j, a)| (j, a * self.units[v] / self.units[j]));
            format!("{}: {}", self.name(v), self.bounded(v, &self.sum(terms)))
        });
        let bounds: Vec<String> = (0..n).map(|j| self.bounded(j, &self.name(j))).collect();
        std::iter::once(format!("{sense} {}", self.sum(costs))).chain(rows).chain([bounds.join(",  ")]).collect()
    }

    /// The basic values, and the nonbasic classes with their duals or reduced costs.
    pub fn vertex(&self) -> Vec<String> {
        let vertex = &self.level.vertex;
        let list = |basic: bool| {
            let classes = (0..vertex.statuses.len()).filter(|&v| (vertex.statuses[v] == BasisStatus::Basic) == basic);
            let entry = |v: usize| {
                let value = format!("{} = {}", self.name(v), fraction(self.shown(v, vertex.values[v])));
                if basic {
                    value
                } else {
                    format!("{value} (dual {})", fraction(self.dual_factor(v) * vertex.reduced[v]))
                }
            };
            classes.map(entry).collect::<Vec<_>>().join(", ")
        };
        vec![format!("basic:    {}", list(true)), format!("nonbasic: {}", list(false))]
    }
}

/// Rows of cells as lines of aligned columns.
pub(super) fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let width = |k: usize| rows.iter().map(|row| row[k].len()).max().unwrap_or(0);
    let cell = |(k, cell): (usize, &String)| {
        if k == 0 { format!("{cell:<0$}", width(k)) } else { format!("  {cell:>0$}", width(k)) }
    };
    rows.iter().map(|row| row.iter().enumerate().map(cell).collect()).collect()
}
