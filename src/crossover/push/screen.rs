//! Screening a push's direction, in one pass, for the few basic variables that its ratio test has to see.

use crate::simplex::{Harris, Mover};

/// Positions of a dense direction that are screened together, with vector instructions.
const GROUP: usize = 16;

/// The ratio tests of a step up and of a step down, on the variables so far.
pub(super) struct Screen<'a> {
    up: Harris,
    down: Harris,
    /// Every variable that can block the push in either direction, and a few more.
    movers: &'a mut Vec<Mover>,
}

impl<'a> Screen<'a> {
    #[inline(always)]
    pub fn new(test: Harris, movers: &'a mut Vec<Mover>) -> Self {
        movers.clear();
        Self { up: test, down: test, movers }
    }

    /// `up` and `down` are the room that a step in each direction has.
    #[inline(always)]
    fn may_block(&self, rate: f64, up: f64, down: f64) -> bool {
        self.up.admits(up, rate.abs()) | self.down.admits(down, rate.abs())
    }

    #[inline(always)]
    pub fn offer(&mut self, mover: Mover) {
        // The sign of a rate cannot be predicted, and only integers are sure to be chosen without a branch.
        let (below, above) = (mover.below.to_bits(), mover.above.to_bits());
        let up = std::hint::select_unpredictable(mover.rate.is_sign_positive(), above, below);
        let (up, down) = (f64::from_bits(up), f64::from_bits(up ^ below ^ above));
        if self.may_block(mover.rate, up, down) {
            self.up.limit_by(up, mover.rate.abs());
            self.down.limit_by(down, mover.rate.abs());
            self.movers.push(mover);
        }
    }

    /// Offers the variable in every position.
    #[inline(always)]
    pub fn offer_all(&mut self, rates: &[f64], [values, lower, upper]: [&[f64]; 3]) {
        let mover =
            |k: usize| Mover { position: k, rate: rates[k], below: values[k] - lower[k], above: upper[k] - values[k] };
        let groups = rates.as_chunks::<GROUP>().0.iter().zip(values.as_chunks::<GROUP>().0);
        let bounds = lower.as_chunks::<GROUP>().0.iter().zip(upper.as_chunks::<GROUP>().0);
        for (group, ((rates, values), (lower, upper))) in groups.zip(bounds).enumerate() {
            let mut any = false;
            for k in 0..GROUP {
                let (below, above) = (values[k] - lower[k], upper[k] - values[k]);
                let (up, down) = if rates[k] > 0.0 { (above, below) } else { (below, above) };
                any |= self.may_block(rates[k], up, down);
            }
            if any {
                (GROUP * group..GROUP * (group + 1)).for_each(|k| self.offer(mover(k)));
            }
        }
        (rates.len() / GROUP * GROUP..rates.len()).for_each(|k| self.offer(mover(k)));
    }
}
