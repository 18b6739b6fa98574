//! The words for settings, as the command line and the bindings take them.

use super::dialect::Dialect;
use super::error::Error;
use super::problem::Sense;
use super::settings::{Regime, Route, Search, Symmetry};

/// Gives an enum `FromStr`, and for the command line `clap::ValueEnum`, from one list of words. A word may have a line
/// of help. `$name` is what an error calls the setting.
macro_rules! words {
    ($setting:ident, $name:literal: $($word:literal => $value:ident $(: $help:literal)?),+ $(,)?) => {
        #[doc = concat!("Takes the words", $(" `", $word, "`",)+ ".")]
        impl std::str::FromStr for $setting {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self, Error> {
                match word {
                    $($word => Ok(Self::$value),)+
                    _ => Err(Error::Invalid(format!("the {} is {word:?}, and must be one of {:?}", $name, [$($word),+]))),
                }
            }
        }

        #[cfg(feature = "cli")]
        impl clap::ValueEnum for $setting {
            fn value_variants<'a>() -> &'a [Self] {
                const { &[$(Self::$value),+] }
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                $(if *self == Self::$value {
                    return Some(clap::builder::PossibleValue::new($word)$(.help($help))?);
                })+
                None
            }
        }
    };
}
pub(crate) use words;

words!(Sense, "sense": "min" => Minimize, "max" => Maximize);
words!(Dialect, "dialect": "gurobi" => Gurobi, "cplex" => Cplex, "xpress" => Xpress, "clp" => Clp);
words!(Regime, "regime": "auto" => Automatic, "dense" => Dense, "sparse" => Sparse);
words!(Symmetry, "symmetry":
    "equitable" => Equitable: "The coarsest equitable partition",
    "signed" => Signed: "The same with complemented or negated columns, and negated rows",
    "orbits" => Orbits: "The orbits of the formulation's symmetry group",
    "none" => None: "No folding",
);
words!(Route, "method":
    "auto" => Automatic: "The simplex, or a barrier or PDLP, whichever needs less work; runs repeat exactly",
    "simplex" => Simplex: "The simplex",
    "barrier" => Barrier: "HiGHS's barrier IPX, then our crossover",
    "hipo" => Hipo: "HiGHS's barrier HiPO, or IPX if its library is missing, then our crossover",
    "own-barrier" => OwnBarrier: "Our barrier, then our crossover",
    "pdlp" => Pdlp: "The first-order method, then our crossover",
    "race" => Race: "As auto, but whichever finishes first; the basis may differ between runs",
);
words!(Search, "search":
    "both" => Both: "Ours and HiGHS's side by side, each with the other's solutions",
    "ours" => Ours: "Ours alone, whose every bound is checked",
    "highs" => Highs: "HiGHS's alone, unless it ends with no proof that counts",
);
