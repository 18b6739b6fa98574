//! What the steps of one call on a form share.

use std::cell::Cell;

use super::types::FormError;
use crate::model::Settings;
use crate::runtime::Control;

pub(super) struct Call {
    pub tolerance: f64,
    pub control: Control,
    pub pivots: Cell<u64>,
}

impl Call {
    pub fn start(settings: &Settings) -> Result<Self, FormError> {
        Ok(Self { control: settings.start()?, tolerance: settings.tolerance, pivots: Cell::new(0) })
    }

    pub fn count(&self, pivots: u64) {
        self.pivots.set(self.pivots.get() + pivots);
    }
}
