//! Settings from words, as the bindings take them.

use std::str::FromStr;

use super::error::Error;
use super::settings::{Regime, Route, Symmetry};

macro_rules! words {
    ($setting:ident, $name:literal: $($word:literal => $value:ident),+) => {
        #[doc = concat!("Takes the words", $(" `", $word, "`",)+ ".")]
        impl FromStr for $setting {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self, Error> {
                match word {
                    $($word => Ok(Self::$value),)+
                    _ => Err(Error::Invalid(format!("the {} is {word:?}, and must be one of {:?}", $name, [$($word),+]))),
                }
            }
        }
    };
}

words!(Symmetry, "symmetry": "equitable" => Equitable, "signed" => Signed, "orbits" => Orbits, "none" => None);
words!(Route, "method": "auto" => Automatic, "simplex" => Simplex, "barrier" => Barrier, "pdlp" => Pdlp, "race" => Race);
words!(Regime, "regime": "auto" => Automatic, "dense" => Dense, "sparse" => Sparse);
