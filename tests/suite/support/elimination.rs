//! A judge of small systems that shares nothing with the simplex: Fourier–Motzkin elimination in rationals.

use std::collections::BTreeMap;

use dashu_base::Abs;
use dashu_ratio::RBig;
use orbital_crossover::solved_form::Relation::{self, *};

use super::hard::dot;

#[derive(Clone, Debug)]
pub struct Claim(pub Vec<RBig>, pub Relation, pub RBig);

impl Claim {
    pub fn negated(&self) -> Self {
        let pairs = [(Less, AtLeast), (AtMost, Greater), (Equal, NotEqual)];
        let other = pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).find(|pair| pair.0 == self.1).unwrap().1;
        Self(self.0.clone(), other, self.2.clone())
    }

    /// Its two sides are equal if they differ by no more than `rounding`.
    pub fn holds_at(&self, point: &[RBig], rounding: &RBig) -> bool {
        let excess = dot(&self.0, point) - &self.2;
        let order = if excess.clone().abs() <= *rounding { std::cmp::Ordering::Equal } else { excess.cmp(&RBig::ZERO) };
        match self.1 {
            Less => order.is_lt(),
            AtMost => order.is_le(),
            Equal => order.is_eq(),
            NotEqual => order.is_ne(),
            AtLeast => order.is_ge(),
            Greater => order.is_gt(),
        }
    }
}

/// For each left-hand side, the number that it is at least, and whether it is above it.
#[derive(Default)]
struct Floors(BTreeMap<Vec<RBig>, (RBig, bool)>);

impl Floors {
    fn add(&mut self, terms: Vec<RBig>, number: RBig, is_strict: bool) {
        let unit = terms.iter().find(|a| !a.is_zero()).map_or(RBig::ONE, |a| a.clone().abs());
        let floor = (number / &unit, is_strict);
        let kept = self.0.entry(terms.iter().map(|a| a / &unit).collect()).or_insert(floor.clone());
        *kept = floor.max(kept.clone());
    }
}

fn is_convex_part_satisfiable<'a>(claims: impl Iterator<Item = &'a Claim>) -> bool {
    let mut floors = Floors::default();
    for Claim(terms, relation, number) in claims {
        if matches!(relation, AtLeast | Greater | Equal) {
            floors.add(terms.clone(), number.clone(), *relation == Greater);
        }
        if matches!(relation, AtMost | Less | Equal) {
            floors.add(terms.iter().map(|a| -a).collect(), -number, *relation == Less);
        }
    }
    for j in 0..floors.0.keys().next().map_or(0, Vec::len) {
        let old = std::mem::take(&mut floors).0;
        for (a, (p, s)) in &old {
            if a[j].is_zero() {
                floors.add(a.clone(), p.clone(), *s);
            }
            for (b, (q, t)) in old.iter().filter(|(b, _)| a[j] > RBig::ZERO && b[j] < RBig::ZERO) {
                floors.add(a.iter().zip(b).map(|(a, b)| a + b).collect(), p + q, s | t);
            }
        }
    }
    floors.0.values().all(|floor| *floor <= (RBig::ZERO, false))
}

pub fn is_satisfiable(claims: &[Claim]) -> bool {
    let avoids = |Claim(terms, _, number): &Claim| {
        [Less, Greater]
            .iter()
            .any(|&side| is_convex_part_satisfiable(claims.iter().chain([&Claim(terms.clone(), side, number.clone())])))
    };
    is_convex_part_satisfiable(claims.iter()) && claims.iter().filter(|claim| claim.1 == NotEqual).all(avoids)
}

pub fn admits(claims: &[Claim], more: Claim) -> bool {
    is_satisfiable(&[claims, &[more]].concat())
}
