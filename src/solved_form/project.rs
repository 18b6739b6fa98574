//! The constraints projected onto some of the variables.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::call::Call;
use super::elimination::{Line, System};
use super::form::{Form, negated};
use super::interval::{Interval, Statement};
use super::number::Number;
use super::types::{FormError, Projection, Relation, Restriction};
use super::whole::WholeSolver;
use crate::numeric::Components;
use crate::runtime::{Limit, memory};

/// The machine words of a term, and of its share of a line.
const TERM_WORDS: usize = 16;

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    /// The values are feasible.
    pub fn project(&mut self, slots: &[usize], call: &Call) -> Result<Projection<N>, FormError> {
        let mut is_kept = vec![false; self.state.standings.len()];
        slots.iter().for_each(|&slot| is_kept[slot] = true);
        let mut system = System::default();
        self.supposing(call, |form| {
            form.loosen(0..is_kept.len(), call)?;
            let mut lines = form.statements_near(slots).into_iter().map(|statement| form.lines_of(&statement, call));
            lines.try_for_each(|lines| lines.map(|lines| lines.into_iter().for_each(|line| system.insert(line))))
        })?;
        let equations = solve_equations(&mut system, &is_kept, call)?;
        let goes = |line: &Option<Line<N>>, relation: Relation| {
            line.as_ref()
                .is_some_and(|line| line.relation == relation && line.terms.iter().any(|term| !is_kept[term.0]))
        };
        // A disequation can hold all the values that an eliminated variable has left only where closed bounds on that meet.
        let (may_meet, mut is_exact) = (system.lines.iter().any(|line| goes(line, Relation::AtLeast)), true);
        for k in 0..system.lines.len() {
            if goes(&system.lines[k], Relation::NotEqual) {
                system.take(k);
                is_exact = !may_meet;
            }
        }
        Self::eliminate(&mut system, &is_kept, call)?;
        let mut lines: Vec<Line<N>> = equations.into_iter().chain(system.lines.into_iter().flatten()).collect();
        lines.sort_by_key(|line| {
            (line.terms.iter().map(|term| term.0).collect::<Vec<_>>(), line.terms[0].1.sign().is_lt())
        });
        Ok(Projection { constraints: lines.iter().map(|line| self.restriction(line)).collect(), is_exact })
    }

    /// The constraints and bounds that a chain of constraints ties to these columns.
    fn statements_near(&self, slots: &[usize]) -> Vec<Statement<N>> {
        let (state, mut components) = (&self.state, Components::new(self.state.standings.len()));
        let own = |&(slot, _): &(usize, u64)| Statement {
            terms: [(slot, 1.into())].into(),
            interval: state.quantities[slot].own.clone(),
            excluded: None,
        };
        let mut all: Vec<Statement<N>> =
            state.columns.iter().map(own).chain(state.entries.iter().map(|entry| (*entry.statement).clone())).collect();
        all.iter().for_each(|statement| components.join(statement.terms.iter().map(|term| term.0)));
        let (labels, mut is_near) = (components.labels(), vec![false; state.standings.len()]);
        slots.iter().for_each(|&slot| is_near[labels[slot] as usize] = true);
        all.retain(|statement| statement.terms.first().is_some_and(|term| is_near[labels[term.0] as usize]));
        all
    }

    /// An inequality that all solutions meet becomes an equation, and a disequation with none on one side an inequality.
    fn lines_of(
        &mut self,
        Statement { terms, interval, excluded }: &Statement<N>,
        call: &Call,
    ) -> Result<Vec<Line<N>>, FormError> {
        let line = |relation: Relation, number: &N, is_upper: bool| match is_upper {
            true => Line { terms: negated(terms), relation, number: number.negated() },
            false => Line { terms: terms.clone(), relation, number: number.clone() },
        };
        if let Some(number) = excluded {
            for is_upper in [false, true] {
                let is_end = interval.end(is_upper).is_some();
                if is_end || (interval.is_everything() && self.pass(terms, number, is_upper, call)?.is_none()) {
                    return Ok(vec![line(Relation::Greater, number, is_upper)]);
                }
            }
            return Ok(vec![line(Relation::NotEqual, number, false)]);
        }
        let mut lines = Vec::new();
        for (is_upper, end) in
            [false, true].into_iter().filter_map(|is_upper| Some((is_upper, interval.end(is_upper)?)))
        {
            if interval.is_fixed() || self.pass(terms, end, !is_upper, call)?.is_none() {
                return Ok(vec![line(Relation::Equal, end, false)]);
            }
            lines.push(line(Relation::AtLeast, end, is_upper));
        }
        Ok(lines)
    }

    /// Each step takes the column that adds the fewest lines. The needless ones go whenever the lines have doubled.
    fn eliminate(system: &mut System<N>, is_kept: &[bool], call: &Call) -> Result<(), FormError> {
        let growth = |system: &mut System<N>, slot: usize| {
            let [below, above] = system.signs(slot).map(|count| count as i64);
            below * above - below - above
        };
        let going = (0..is_kept.len()).filter(|&slot| !is_kept[slot]);
        let mut queue: BinaryHeap<_> = going.map(|slot| Reverse((growth(system, slot), slot))).collect();
        let mut sifted = system.count;
        while let Some(Reverse((expected, slot))) = queue.pop() {
            let now = growth(system, slot);
            if now > expected {
                queue.push(Reverse((now, slot)));
                continue;
            }
            let fits = |terms: usize| memory::fits(terms.saturating_mul(TERM_WORDS)).then_some(()).ok_or(Limit::Memory);
            system.pair_off(slot, |terms| call.control.check().and(fits(terms)))?;
            if system.count > 2 * sifted {
                Self::sift(system, call)?;
                sifted = system.count;
            }
            sifted = sifted.min(system.count);
        }
        Self::sift(system, call)
    }

    fn sift(system: &mut System<N>, call: &Call) -> Result<(), FormError> {
        let mut lines: Vec<Line<N>> = (0..system.lines.len()).filter_map(|k| system.take(k)).collect();
        lines.sort_by_key(|line| line.terms.len());
        let (mut form, statements) = Self::blank_for(lines.iter().map(Line::statement), |_| Interval::default());
        let is_implied = |form: &mut Self, k: usize| {
            form.entails(statements[k].terms.clone(), lines[k].relation, &lines[k].number, call)
        };
        let all: Vec<usize> = (0..lines.len()).collect();
        let needed = form.supposing(call, |form| {
            // Rounding can make lines conflict, and then none would seem needed.
            let hold = N::IS_EXACT || form.supposing(call, |form| form.takes(&statements, &all, call))?;
            if hold { form.needed(&statements, &all, &is_implied, call) } else { Err(FormError::Failed) }
        })?;
        *system = System::default();
        needed.into_iter().for_each(|k| system.insert(lines[k].clone()));
        Ok(())
    }

    /// With 1 for its first coefficient.
    fn restriction(&self, line: &Line<N>) -> Restriction<N> {
        let relation = match line.relation {
            Relation::AtLeast if line.terms[0].1.sign().is_lt() => Relation::AtMost,
            Relation::Greater if line.terms[0].1.sign().is_lt() => Relation::Less,
            relation => relation,
        };
        let (Line { terms, number, .. }, state) = (line.over(&line.terms[0].1), &self.state);
        let expression =
            terms.iter().filter_map(|(slot, a)| Some((state.variable(state.number(*slot))?, a.clone()))).collect();
        Restriction { expression, relation, number }
    }
}

/// Takes each equation out of the system, solved for a column that goes if it has one. Returns those that have none.
fn solve_equations<N: Number>(
    system: &mut System<N>,
    is_kept: &[bool],
    call: &Call,
) -> Result<Vec<Line<N>>, FormError> {
    let (mut kept, mut k) = (System::default(), 0);
    while k < system.lines.len() {
        call.control.check()?;
        let is_equation = system.lines[k].as_ref().is_some_and(|line| line.relation == Relation::Equal);
        if let Some(equation) = is_equation.then(|| system.take(k)).flatten() {
            let mut rank = |slot: usize| {
                (is_kept[slot], if is_kept[slot] { 0 } else { system.signs(slot).iter().sum() }, Reverse(slot))
            };
            let slot =
                equation.terms.iter().map(|term| term.0).min_by_key(|&slot| rank(slot)).ok_or(FormError::Failed)?;
            system.substitute(&equation, slot);
            if is_kept[slot] {
                kept.substitute(&equation, slot);
                kept.insert(equation);
            }
        }
        k += 1;
    }
    Ok(kept.lines.into_iter().flatten().collect())
}
