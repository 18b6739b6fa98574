//! Times both solved forms on a task of `scripts/benchmarks/forms.py`, which has the format.

use std::time::Instant;

use orbital_crossover::Fraction;
use orbital_crossover::solved_form::{ExactForm, FormError, Relation, SolvedForm, Variable};

/// An expression, and the number that it is at least.
type Floor<N> = (Vec<(Variable, N)>, N);

macro_rules! timed {
    ($name:ident, $form:ty, $number:ty, $to_f64:expr) => {
        /// The constraints taken, the infimum, the leaves of the search, and the seconds.
        fn $name(task: &str) -> Result<(usize, Option<f64>, usize, f64), Box<dyn std::error::Error>> {
            fn takes(form: &mut $form, (terms, number): &Floor<$number>) -> Result<bool, FormError> {
                match form.add(terms, Relation::AtLeast, number.to_owned()) {
                    Err(FormError::Unsatisfiable) => Ok(false),
                    other => other.map(|_| true),
                }
            }
            fn leaves(form: &mut $form, choices: &[Floor<$number>]) -> Result<usize, FormError> {
                let Some((pair, rest)) = choices.split_at_checked(2) else { return Ok(1) };
                let (checkpoint, mut count) = (form.checkpoint(), 0);
                for choice in pair {
                    count += if takes(form, choice)? { leaves(form, rest)? } else { 0 };
                    form.rollback(&checkpoint);
                }
                Ok(count)
            }
            let (mut form, mut parts) = (<$form>::new(), Vec::new());
            for part in task.split("\n\n") {
                let mut floors: Vec<Floor<$number>> = Vec::new();
                for line in part.lines().filter(|line| !line.starts_with('#')) {
                    let numbers = line.split(' ').map(str::parse).collect::<Result<Vec<i32>, _>>()?;
                    let mut term = |pair: &[i32]| {
                        (form.variables()..=pair[0] as usize).for_each(|_| _ = form.add_variable());
                        Some((form.variable(pair[0] as usize)?, pair[1].into()))
                    };
                    floors.push((numbers[1..].chunks(2).filter_map(&mut term).collect(), numbers[0].into()));
                }
                parts.push(floors);
            }
            let (start, mut taken) = (Instant::now(), 0);
            for floor in &parts[0] {
                taken += usize::from(takes(&mut form, floor)?);
            }
            let least = form.infimum(&parts[1][0].0)?.map(|least| $to_f64(&least.value));
            Ok((taken, least, leaves(&mut form, &parts[2])?, start.elapsed().as_secs_f64()))
        }
    };
}

timed!(in_doubles, SolvedForm, f64, f64::clone);
timed!(in_rationals, ExactForm, Fraction, Fraction::to_f64);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for path in std::env::args().skip(1).filter(|argument| argument.ends_with(".task")) {
        let task = std::fs::read_to_string(path)?;
        for (taken, least, leaves, seconds) in [in_doubles(&task)?, in_rationals(&task)?] {
            println!("{taken} {} {leaves} {seconds}", least.unwrap_or(f64::NEG_INFINITY));
        }
    }
    Ok(())
}
