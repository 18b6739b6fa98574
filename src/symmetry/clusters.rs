//! Joining numbers that are nearly equal in magnitude.

use rustc_hash::FxHashMap;

/// A cluster spans at most this many of its members' slacks, however small its gaps are.
const WIDEST: f64 = 4.0;
/// Slots for the numbers last seen. Most models have few different ones, and those need no sorting again.
const RECENT: usize = 256;

/// What each magnitude that shares a cluster with others is replaced by. The map keeps the order of numbers.
pub(super) struct Clusters(FxHashMap<u64, f64>);

impl Clusters {
    /// Each number comes with its *slack*: the distance within which it joins a neighbour, or zero.
    pub fn new(numbers: impl Iterator<Item = (f64, f64)>) -> Self {
        let (mut recent, mut sizes) = ([(0.0, 0.0); RECENT], vec![(0.0, 0.0)]);
        numbers.map(|(number, slack)| (number.abs(), slack)).for_each(|size| {
            let slot = &mut recent[(size.0.to_bits().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize];
            if std::mem::replace(slot, size) != size && size.0.is_finite() {
                sizes.push(size);
            }
        });
        sizes.sort_unstable_by_key(|size| size.0.to_bits());
        sizes.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 = next.1.max(kept.1);
            }
            next.0 == kept.0
        });
        let (mut replaced, mut rest) = (FxHashMap::default(), &sizes[..]);
        while let Some(&(first, _)) = rest.first() {
            let joins = |pair: &&[(f64, f64)]| {
                let slack = pair[0].1.max(pair[1].1);
                pair[1].0 - pair[0].0 <= slack && pair[1].0 - first <= WIDEST * slack
            };
            let cluster;
            (cluster, rest) = rest.split_at(1 + rest.windows(2).take_while(joins).count());
            if let [_, .., (last, _)] = *cluster {
                let common = representative(first, last);
                replaced.extend(cluster.iter().map(|size| (size.0.to_bits(), common)));
            }
        }
        Self(replaced)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn joined(&self, number: f64) -> f64 {
        self.0.get(&number.abs().to_bits()).map_or(number, |common| common.copysign(number) + 0.0)
    }
}

/// The shortest decimal in a cluster's span. It is most likely the number that was meant, and keeps equal sums equal.
fn representative(first: f64, last: f64) -> f64 {
    let middle = first.midpoint(last);
    let decimals = [0, 2, 5, 9].into_iter().filter_map(|digits| format!("{middle:.digits$e}").parse().ok());
    std::iter::once(0.0).chain(decimals).find(|short| (first..=last).contains(short)).unwrap_or(middle)
}

#[cfg(test)]
mod tests {
    use super::Clusters;

    #[test]
    fn near_magnitudes_join_and_a_chain_is_cut() {
        let numbers = [0.1 + 0.2, -0.3, 0.29999999, 7.0, 7.1, f64::INFINITY];
        let clusters = Clusters::new(numbers.iter().map(|&x: &f64| (x, 1e-6 * x.abs())));
        assert_eq!(numbers.map(|x| clusters.joined(x)), [0.3, -0.3, 0.3, 7.0, 7.1, f64::INFINITY]);
        let chain = (1000..2000).map(f64::from);
        let clusters = Clusters::new(chain.clone().map(|x| (x, 2.0)));
        assert!(chain.clone().all(|x| (clusters.joined(x) - x).abs() <= 8.0));
        assert!(chain.filter(|&x| clusters.joined(x) == x).count() < 120);
    }
}
