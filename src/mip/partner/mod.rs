//! A second search beside our tree. In a build with HiGHS, that is HiGHS's branch-and-bound.

mod contract;
#[cfg(feature = "highs")]
mod fixing;
#[cfg(feature = "highs")]
mod highs;
#[cfg(feature = "highs")]
mod improver;
#[cfg(feature = "highs")]
mod neighbourhoods;
#[cfg(feature = "highs")]
mod pace;
#[cfg(feature = "highs")]
mod spare;
#[cfg(feature = "highs")]
mod trust;

pub(super) use self::contract::Partner;
use super::setup::Setup;

/// The partner that the settings ask for.
#[cfg(feature = "highs")]
pub(super) fn partner<'a>(setup: &'a Setup<'a>) -> Option<Box<dyn Partner<'a> + 'a>> {
    let is_wanted = setup.call.settings.search != crate::model::Search::Ours && !setup.problem.integers.is_empty();
    is_wanted.then(|| Box::new(highs::Highs::new(setup)) as _)
}

#[cfg(not(feature = "highs"))]
pub(super) fn partner<'a>(_: &'a Setup<'a>) -> Option<Box<dyn Partner<'a> + 'a>> {
    None
}
