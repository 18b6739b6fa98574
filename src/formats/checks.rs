//! What the readers of models check alike.

use crate::model::Sense;
use crate::model::limits::{DIMENSION, NAME_BYTES, NONZEROS};

/// The sense that a word names, in any of its spellings.
pub(super) fn sense_named(word: &str) -> Option<Sense> {
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimize" | "minimise" | "minimum" => Some(Sense::Minimize),
        "max" | "maximize" | "maximise" | "maximum" => Some(Sense::Maximize),
        _ => None,
    }
}

/// Checks a name that is about to join `count` others.
pub(super) fn check_new_name(name: &str, count: usize) -> Result<(), String> {
    if name.len() > NAME_BYTES {
        Err(format!("a name is past the limit of {NAME_BYTES} bytes: shorten it"))
    } else if count >= DIMENSION {
        Err(format!("the model is past the limit of {DIMENSION} rows or columns"))
    } else if name.contains(char::is_control) {
        Err(format!("the name {name:?} holds a control character: remove it"))
    } else {
        Ok(())
    }
}

/// Checks that there is room for one more entry after `count`.
pub(super) fn check_new_entry(count: usize) -> Result<(), String> {
    if count < NONZEROS { Ok(()) } else { Err(format!("the model is past the limit of {NONZEROS} nonzeros")) }
}

/// The message for something that no linear model has.
pub(super) fn not_linear(what: &str) -> String {
    format!("{what} are not supported: only linear models are, so remove them")
}
