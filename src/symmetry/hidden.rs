//! Looking behind rounding errors and reflections, and deciding whether what is there is worth using.

use super::first::{FirstFold, is_worthwhile};
use super::reflection::Reflection;
use super::rounding::rounded;
use super::signed::Signed;
use crate::lp::Lp;
use crate::model::{Model, Partition, Settings, Symmetry};
use crate::numeric::tolerances::TWELVE_DIGITS;
use crate::runtime::{Control, Limit, threads};

/// A fold goes markedly further than another if it has at most this share of its classes.
const MARKEDLY: f64 = 0.9;
/// Twins cost a crossover on the whole LP, so a fold with twins has to save a class for every so many variables.
const WORTH_TWINS: usize = 20;

/// What a search may look behind.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub rounding: f64,
    signs: bool,
    /// Whether the least gain counts, as it does where the user has asked for the search.
    is_asked: bool,
}

impl Search {
    /// No more than the settings ask for.
    pub fn asked(settings: &Settings) -> Self {
        let signs = settings.symmetry == Some(Symmetry::Signed);
        Self { rounding: settings.rounding.unwrap_or(0.0), signs, is_asked: true }
    }

    /// That of a solve: also what the settings leave open.
    pub fn by_default(settings: &Settings) -> Self {
        let asked = Self::asked(settings);
        let noise = if is_equitable(settings) { TWELVE_DIGITS } else { 0.0 };
        let (rounding, signs) = (settings.rounding.unwrap_or(noise), asked.signs || settings.symmetry.is_none());
        Self { rounding, signs, is_asked: asked.looks_behind() }
    }

    pub fn looks_behind(self) -> bool {
        self.signs || self.rounding > 0.0
    }

    /// Whether the user has left it to us if anything is looked for.
    pub fn is_optional(settings: &Settings) -> bool {
        settings.symmetry.is_none() && settings.rounding.is_none()
    }

    fn prefers(self, hidden: &Partition, plain: &Partition) -> bool {
        let is_marked = is_worthwhile(hidden) && hidden.classes() as f64 <= MARKEDLY * plain.classes() as f64;
        is_marked || (self.is_asked && hidden.classes() < plain.classes())
    }

    fn prefers_signed(self, Signed { partition, signs, .. }: &Signed, plain: &Partition) -> bool {
        let pays = || WORTH_TWINS * (plain.classes() - partition.classes()) >= signs.len() || !signs.contains(&0);
        self.prefers(partition, plain) && (self.is_asked || pays())
    }
}

fn is_equitable(settings: &Settings) -> bool {
    matches!(settings.symmetry, None | Some(Symmetry::Equitable | Symmetry::Signed))
}

/// A fold, and the changes to the LP that make it one: first the rounding, then the reflection.
pub(crate) struct Uncovered {
    pub rounded: Option<Lp>,
    pub reflected: Option<(Reflection, Lp)>,
    pub first: FirstFold,
}

impl Uncovered {
    /// Whether the fold takes some numbers for equal that only nearly are.
    pub fn is_rounded(&self) -> bool {
        self.rounded.is_some() || self.reflected.as_ref().is_some_and(|(reflection, _)| reflection.is_rounded)
    }

    /// Whether a solve gains by this fold.
    pub fn is_worthwhile(&self) -> bool {
        self.rounded.is_some() || self.reflected.is_some() || is_worthwhile(&self.first.partition)
    }

    /// `lp` is `model`'s. The plain partition and the hidden one are looked for side by side.
    pub fn find(model: &Model, lp: &Lp, settings: &Settings, search: Search, control: &Control) -> Result<Self, Limit> {
        let plain = |lp: &Lp| FirstFold::find(model, lp, settings, control);
        let unsigned = |rounded: Option<Lp>, first: FirstFold| Self { rounded, reflected: None, first };
        if !is_equitable(settings) || !search.looks_behind() {
            let rounded = rounded(lp, search.rounding).filter(|_| settings.symmetry != Some(Symmetry::None));
            return plain(rounded.as_ref().unwrap_or(lp)).map(|first| unsigned(rounded, first));
        }
        let hidden = || {
            let rounded = rounded(lp, search.rounding);
            let signed = search.signs.then(|| Signed::find(rounded.as_ref().unwrap_or(lp), search.rounding, control));
            signed.transpose().map(|signed| (rounded, signed))
        };
        let (first, hidden) = threads::join(|| plain(lp), hidden);
        let (mut first, (rounded, signed)) = (first?, hidden?);
        let is_better =
            |first: &FirstFold| signed.as_ref().map(|signed| search.prefers_signed(signed, &first.partition));
        // No partition of the rounded LP is coarser than the signed one.
        let mut is_rounded = false;
        if let Some(rounded) = rounded
            .as_ref()
            .filter(|_| signed.as_ref().is_none_or(|signed| search.prefers(&signed.partition, &first.partition)))
        {
            let coarser = plain(rounded)?;
            is_rounded = search.prefers(&coarser.partition, &first.partition);
            first = if is_rounded { coarser } else { first };
        }
        let Some(signed) = signed.as_ref().filter(|_| is_better(&first) == Some(true)) else {
            return Ok(unsigned(rounded.filter(|_| is_rounded), first));
        };
        drop(first);
        let (reflection, reflected, partition) = Reflection::new(rounded.as_ref().unwrap_or(lp), signed);
        let first = FirstFold::equitable(&reflected, Some(&partition), control)?;
        Ok(Self { rounded, reflected: Some((reflection, reflected)), first })
    }
}
