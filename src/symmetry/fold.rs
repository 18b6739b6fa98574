//! Folding an LP by an equitable partition, and taking vectors to and from the folded LP.

use crate::lp::Lp;
use crate::model::Partition;
use crate::numeric::Packed;
use crate::numeric::tolerances::FOLDED_ZERO;

/// What a folded variable stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClassUnits {
    /// Its members' common value. Coefficients are then plain sums, as a reader expects.
    Plain,
    /// That value times the square root of their number. The folded matrix is then an orthogonal projection of the
    /// original, no worse conditioned, and duals fold as values do.
    Orthonormal,
}

/// The LP with a variable for each class.
pub(crate) fn fold(lp: &Lp, partition: &Partition, units: ClassUnits) -> Lp {
    if partition.is_discrete() {
        return lp.clone();
    }
    let unit = |&size: &u32| if units == ClassUnits::Plain { 1.0 } else { f64::from(size).sqrt() };
    let (factors, columns): (Vec<f64>, _) = (partition.sizes.iter().map(unit).collect(), partition.folded_columns());
    let (mut sums, mut met, mut rows) = (vec![(0.0, 0.0); columns], Vec::new(), Packed::default());
    for (&first, factor) in partition.first.iter().zip(&factors).skip(columns) {
        for (j, a) in lp.by_row.column(first as usize - lp.columns()) {
            let class = partition.class_of[j] as usize;
            let (sum, size) = sums[class];
            if size == 0.0 {
                met.push(class);
            }
            sums[class] = (sum + a, size + a.abs());
        }
        met.sort_unstable();
        rows.push_line(met.drain(..).filter_map(|class| {
            let (sum, size) = std::mem::take(&mut sums[class]);
            (sum.abs() > FOLDED_ZERO * size).then(|| (class, sum * factor / factors[class]))
        }));
    }
    let scaled = |values: &[f64]| -> Vec<f64> {
        partition.first.iter().zip(&factors).map(|(&first, factor)| values[first as usize] * factor).collect()
    };
    let mut cost = scaled(&lp.cost);
    if units == ClassUnits::Plain {
        cost.iter_mut().zip(&partition.sizes).for_each(|(cost, &size)| *cost *= f64::from(size));
    }
    Lp::from_rows(rows.into_matrix(columns), cost, scaled(&lp.lower), scaled(&lp.upper))
}

/// The mean of each class, in orthonormal units. Averaging keeps a primal or a dual solution optimal.
pub(crate) fn average(vector: &[f64], partition: &Partition) -> Vec<f64> {
    let mut sums = vec![0.0; partition.classes()];
    partition.class_of.iter().zip(vector).for_each(|(&class, value)| sums[class as usize] += value);
    sums.iter().zip(&partition.sizes).map(|(sum, &size)| sum / f64::from(size).sqrt()).collect()
}

/// The value of each variable, from those of the classes in orthonormal units.
pub(crate) fn unfold(folded: &[f64], partition: &Partition) -> Vec<f64> {
    let value = |&class: &u32| folded[class as usize] / f64::from(partition.sizes[class as usize]).sqrt();
    partition.class_of.iter().map(value).collect()
}
