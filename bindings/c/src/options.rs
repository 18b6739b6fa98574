//! Settings by name.

use std::ffi::{c_char, c_int};
use std::time::Duration;

use orbital_crossover::Settings;

use crate::arrays::text;
use crate::codes::ORBX_OK;
use crate::handle::{Fault, Orbx, call};

fn set(settings: &mut Settings, name: &str, value: &str) -> Result<c_int, Fault> {
    let refusal = || format!("the option {name} cannot be {value:?}");
    let lacking = || format!("{}, as the library is built without HiGHS", refusal()).into();
    let number = || value.parse::<f64>().ok().filter(|&number| number >= 0.0).map(f64::abs).ok_or_else(refusal);
    let old = settings.clone();
    let changed = match name {
        "symmetry" if value == "orbits" && !cfg!(feature = "highs") => return Err(lacking()),
        "method" if value != "auto" && !cfg!(feature = "highs") => return Err(lacking()),
        "symmetry" => old.symmetry(value.parse()?),
        "method" => old.method(value.parse()?),
        "regime" => old.regime(value.parse()?),
        "exact" => old.exact(value.parse().or_else(|_| number().map(|number| number > 0.0))?),
        "round" => old.round(number()?),
        "tolerance" => old.tolerance(number()?),
        "threads" => old.threads(value.parse().map_err(|_| refusal())?),
        "time_limit" => old.time_limit(Duration::try_from_secs_f64(number()?).unwrap_or(Duration::MAX)),
        _ => return Err(format!("there is no option {name:?}: orbx.h lists them").into()),
    };
    changed.validate()?;
    *settings = changed;
    Ok(ORBX_OK)
}

/// Sets an option for all later runs. Each means what the flag of that name means to the `orbx` command.
///
///   symmetry    equitable, signed, none, or orbits if HiGHS is built in
///   method      auto, or simplex, barrier, hipo, own-barrier, pdlp or race if HiGHS is built in
///   regime      auto, dense or sparse
///   exact       true or false
///   round, tolerance, threads, time_limit    a number
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_set_option(orbx: *mut Orbx, name: *const c_char, value: *const c_char) -> c_int {
    // SAFETY: each pointer is null, or a handle or a string.
    unsafe { call(orbx, |state| set(&mut state.settings, text("name", name)?, text("value", value)?)) }
}

/// The same for a number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_set_double_option(orbx: *mut Orbx, name: *const c_char, value: f64) -> c_int {
    // SAFETY: each pointer is null, or a handle or a string.
    unsafe { call(orbx, |state| set(&mut state.settings, text("name", name)?, &value.to_string())) }
}
