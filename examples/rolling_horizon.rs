//! A production plan for the next six weeks, moved on a week at a time, and what its first week's demand may do.

use orbital_crossover::{EditableModel, Error, ModelBuilder, Settings};

const HORIZON: usize = 6;

fn demand(week: usize) -> f64 {
    [60.0, 80.0, 130.0, 70.0, 120.0][week % 5]
}

/// A week has a column for what is made, one for what is kept, and a row: kept before + made − kept = demand.
fn add_week(plan: &mut EditableModel, week: usize) -> Result<(), Error> {
    let before = plan.columns().checked_sub(1).map(|kept| (kept, 1.0));
    let made = plan.add_column(Some(&format!("made{week}")), 10.0 + (week % 3) as f64, 0.0..=100.0, &[])?;
    let kept = plan.add_column(Some(&format!("kept{week}")), 0.4, 0.0.., &[])?;
    let terms: Vec<_> = before.into_iter().chain([(made, 1.0), (kept, -1.0)]).collect();
    plan.add_row(Some(&format!("week{week}")), demand(week)..=demand(week), &terms).map(drop)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut plan, settings) = (EditableModel::new(ModelBuilder::default().build()?), Settings::default());
    (0..HORIZON).try_for_each(|week| add_week(&mut plan, week))?;
    for week in 0..8 {
        let solution = plan.solve(&settings)?;
        let (values, prices) = solution.values().zip(solution.duals()).ok_or("no plan")?;
        let (low, high) = solution.ranges(plan.model(), &settings)?.map_err(|limit| limit.to_string())?.sides()[0];
        println!("week {week}: make {}; a unit costs {:.1} while {low} to {high} are needed", values[0], prices[0]);

        plan.remove_columns(&[0, 1])?;
        plan.remove_rows(&[0])?;
        let needed = demand(week + 1) - values[1];
        plan.set_row_bounds(0, needed..=needed)?;
        add_week(&mut plan, week + HORIZON)?;
    }
    Ok(())
}
