//! The account of each event.

use super::fraction::fraction;
use super::sheet::{Sheet, aligned};
use crate::crossover::{Event, Level, Observer, SparsePush, Step};
use crate::lp::Scaling;
use crate::model::Model;
use crate::solve::Solution;

/// A level with more classes than these gets its counts only.
const MOST_COLUMNS: usize = 26;
const MOST_ROWS: usize = 40;

pub(super) struct Narrator<'a> {
    model: &'a Model,
    say: &'a mut dyn FnMut(&str),
    /// The levels told so far.
    levels: usize,
    told_of_size: bool,
    /// The unit of each of the model's variables, and of each link of the current level.
    units: Vec<f64>,
    link_units: Vec<f64>,
}

impl<'a> Narrator<'a> {
    pub fn new(model: &'a Model, say: &'a mut dyn FnMut(&str)) -> Self {
        Self { model, say, levels: 0, told_of_size: false, units: Vec::new(), link_units: Vec::new() }
    }

    pub fn conclude(&mut self, solution: &Solution) {
        if self.levels == 0 {
            (self.say)("There is no ladder to show: the model has no symmetry, or its folded LP has no optimum.");
        }
        (self.say)(&conclusion(solution));
    }

    fn block(&mut self, title: &str, lines: &[String]) {
        (self.say)(&format!("  {title}"));
        lines.iter().for_each(|line| (self.say)(&format!("    {line}")));
    }

    fn open_level(&mut self, level: &Level, how: &str) {
        let (gap, lp) = (if self.levels == 0 { "" } else { "\n" }, &level.lp);
        (self.say)(&format!(
            "{gap}Level {}: {how}; column classes {}, row classes {}",
            self.levels,
            lp.columns(),
            lp.rows()
        ));
        self.levels += 1;
    }

    fn tell_in_full(&mut self, sheet: &Sheet<'_>, event: Event<'_, '_>) {
        if let Event::Solved | Event::Lifted(..) = event {
            self.block("Partition", &sheet.partition());
            self.block("Folded LP", &sheet.folded_lp());
        }
        match event {
            Event::Solved => self.block("Optimal basis (a row's value is its slack)", &sheet.vertex()),
            Event::Lifted(_) => {}
            Event::Linked([]) => self.block("No basic column was split, so there are no links", &[]),
            Event::Linked(links) => {
                let (name, numbers) = (|v: usize| sheet.name(v), sheet.level.lp.variables()..);
                let links = links
                    .iter()
                    .zip(numbers)
                    .map(|(link, r)| format!("{} = {} - {}", name(r), name(link.first), name(link.child)));
                self.block("Links, nonbasic at 0", &links.collect::<Vec<_>>());
            }
            Event::Tableau(pusher, links) => {
                self.block("Tableau (basic + entries * links = value)", &tableau(sheet, pusher, links))
            }
            Event::Primal { pusher, link, step, degenerate } => {
                let (name, leaving) =
                    (sheet.name(link), stopped(pusher, step).map(|v| sheet.name(v)).unwrap_or_default());
                if degenerate {
                    return self.block(
                        &format!("Degenerate pivot: {name} enters at 0, and the active row {leaving} leaves"),
                        &[],
                    );
                }
                let way = if step.length.is_sign_negative() { "falls" } else { "rises" };
                self.block(&format!("Ratio test as {name} {way}"), &ratios(sheet, pusher, link, step));
                self.block(
                    &format!(
                        "Pivot: {name} {way} to {}, and {leaving} leaves",
                        fraction(sheet.shown(link, step.length))
                    ),
                    &[],
                );
            }
            Event::Dual { pusher, row, step } => {
                let (n, m) = (sheet.level.lp.columns(), sheet.level.lp.rows());
                let (before, factor) = (pusher.point.values[row], sheet.dual_factor(n + row));
                let [name, from, to] =
                    [sheet.name(n + row), fraction(factor * before), fraction(factor * (before + step.length))];
                let end = match stopped(pusher, step) {
                    Some(v) => format!(
                        "that of {} reaches 0: it enters, and {name} leaves",
                        sheet.name(if v < m { n + v } else { v - m })
                    ),
                    None => format!("{name} stays basic"),
                };
                self.block(&format!("Dual push: the dual of {name} goes from {from} to {to}, and {end}"), &[]);
            }
            Event::Finished(_) => self.block("Optimal basis", &sheet.vertex()),
        }
    }
}

impl Observer for Narrator<'_> {
    fn scaled(&mut self, scaling: &Scaling) {
        self.units.clone_from(&scaling.units);
    }

    fn observe(&mut self, level: &Level, event: Event<'_, '_>) {
        match &event {
            Event::Solved => self.open_level(level, "the first fold"),
            Event::Lifted(Some(v)) => self.open_level(level, &format!("isolate {}", self.model.describe(*v))),
            Event::Linked(links) => {
                self.link_units =
                    links.iter().map(|link| self.units[level.partition.first[link.first] as usize]).collect();
            }
            Event::Finished(pivots) => {
                self.block(
                    &format!(
                        "Pivots: {} degenerate, {} primal, {} dual",
                        pivots.degenerate, pivots.primal, pivots.dual
                    ),
                    &[],
                );
            }
            _ => {}
        }
        if level.lp.columns() <= MOST_COLUMNS && level.lp.rows() <= MOST_ROWS {
            let classes = level.partition.first.iter().zip(&level.partition.sizes);
            let units = classes.map(|(&first, &size)| self.units[first as usize] / f64::from(size).sqrt());
            let units: Vec<f64> = units.chain(self.link_units.iter().copied()).collect();
            self.tell_in_full(&Sheet { model: self.model, level, units: &units }, event);
        } else if !std::mem::replace(&mut self.told_of_size, true) {
            self.block(
                &format!("Past {MOST_COLUMNS} column classes or {MOST_ROWS} row classes, only counts are shown"),
                &[],
            );
        }
    }
}

pub(super) fn conclusion(solution: &Solution) -> String {
    match solution.objective() {
        Some(objective) => format!("\nThe basis is certified optimal, with objective {}.", fraction(objective)),
        None => format!("\nThe run ends with the status {}.", solution.status()),
    }
}

fn stopped(pusher: &SparsePush<'_>, step: Step) -> Option<usize> {
    step.blocker.map(|(position, _)| pusher.basis()[position] as usize)
}

/// A row for each basic class, with its entries for the nonbasic `links`. A link that has entered is dropped.
fn tableau(sheet: &Sheet<'_>, pusher: &mut SparsePush<'_>, links: &[usize]) -> Vec<String> {
    let mut basic: Vec<usize> =
        pusher.basis().iter().map(|&v| v as usize).filter(|&v| v < sheet.level.lp.variables()).collect();
    basic.sort_unstable();
    let mut rows: Vec<Vec<String>> =
        std::iter::once("basic".into()).chain(basic.iter().map(|&v| sheet.name(v))).map(|name| vec![name]).collect();
    let mut add_column = |title: String, entry: &dyn Fn(usize) -> f64| {
        let cells = std::iter::once(title).chain(basic.iter().map(|&v| fraction(entry(v))));
        rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    };
    for &link in links {
        pusher.aim(link);
        add_column(sheet.name(link), &|v| {
            pusher.rates().find(|rate| rate.0 == v).map_or(0.0, |rate| -rate.2 * sheet.form(v).0 / sheet.units[link])
        });
    }
    add_column("value".into(), &|v| sheet.shown(v, pusher.point.values[v]));
    aligned(&rows)
}

/// How far the link could go before each basic variable reaches a bound.
fn ratios(sheet: &Sheet<'_>, pusher: &SparsePush<'_>, link: usize, step: Step) -> Vec<String> {
    let (point, direction) = (&pusher.point, step.length.signum());
    let mut rates: Vec<(usize, usize, f64)> = pusher.rates().collect();
    rates.sort_unstable_by_key(|rate| rate.0);
    let line = |(v, _, rate): (usize, usize, f64)| {
        let bound = if rate * direction > 0.0 { point.upper[v] } else { point.lower[v] };
        let (reached, length) =
            (fraction(sheet.shown(v, bound)), fraction(sheet.shown(link, (bound - point.values[v]) / rate)));
        bound.is_finite().then(|| format!("{} reaches {reached} at {length}", sheet.name(v)))
    };
    rates.into_iter().filter_map(line).collect()
}
