//! Times our way to a basis beside HiGHS's.

use std::time::Duration;

use orbital_crossover::compare::{Method, measure};
use orbital_crossover::{Settings, generate};

fn main() -> Result<(), orbital_crossover::Error> {
    let (model, settings) = (generate("cov-11-6-4")?, Settings::default().time_limit(Duration::from_secs(60)));
    for method in [Method::Orbx, Method::Barrier, Method::Simplex, Method::Fold] {
        let run = measure(&model, method, &settings)?;
        println!("{method:?}: {} in {:.3} s", run.status, run.seconds);
    }
    Ok(())
}
