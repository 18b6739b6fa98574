//! Schedules two jobs, a constraint at a time.

use orbital_crossover::solved_form::{FormError, Relation, SolvedForm};

fn main() -> Result<(), FormError> {
    let mut form = SolvedForm::new();
    let [paint, dry, end] = [(); 3].map(|()| form.add_variable());
    form.add(&[(paint, 1.0)], Relation::AtLeast, 0.0)?;
    form.add(&[(dry, 1.0), (paint, -1.0)], Relation::AtLeast, 2.0)?;
    form.add(&[(end, 1.0), (dry, -1.0)], Relation::Equal, 3.0)?;
    println!("the earliest end is {}", form.minimize(&[(end, 1.0)])?);

    let open = form.checkpoint();
    println!("ending before 5: {:?}", form.add(&[(end, 1.0)], Relation::Less, 5.0).map(drop));
    form.add(&[(end, 1.0)], Relation::AtMost, 5.0)?;
    println!("ending by 5 fixes {} variables", form.fixed()?.len());
    form.rollback(&open);
    println!("drying starts after 1 in any case: {}", form.entails(&[(dry, 1.0)], Relation::Greater, 1.0)?);
    Ok(())
}
