//! Random LPs with a planted cyclic symmetry, shuffled.

use fastrand::Rng;
use orbital_crossover::{Model, ModelBuilder, Sense};

fn pick(rng: &mut Rng, choices: &[f64]) -> f64 {
    choices[rng.usize(..choices.len())]
}

/// Bounds of any kind that hold `value`, often with no room to spare.
fn bounds_around(rng: &mut Rng, value: f64) -> (f64, f64) {
    let [below, above] = [0; 2].map(|_| pick(rng, &[0.0, 0.0, 0.5, 1.0, 3.0, f64::INFINITY, f64::INFINITY]));
    (value - below, value + above)
}

fn divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { divisor(b, a % b) }
}

/// Every block is circulant, so rotating all classes at once is a symmetry. Most of the LPs have an optimum, and some
/// are infeasible or unbounded. If `integer`, about half of the classes are integer, and all columns are boxed.
pub fn planted(seed: u64, integer: bool) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let sizes: &[usize] = if integer {
        &[1, 2, 3]
    } else {
        [&[1, 2, 3, 6][..], &[4, 8, 8], &[1, 5, 10], &[12, 12, 6, 24]][rng.usize(..4)]
    };
    let [columns, rows] =
        [0; 2].map(|_| (0..rng.usize(1..7)).map(|_| sizes[rng.usize(..sizes.len())]).collect::<Vec<_>>());
    let values: Vec<f64> = columns.iter().map(|_| pick(rng, &[0.0, 0.0, 1.0, 0.5, -2.0])).collect();
    let start = |classes: &[usize], class: usize| classes[..class].iter().sum::<usize>();
    let (mut entries, mut row_data, mut pull) = (Vec::new(), Vec::new(), vec![0.0; columns.len()]);
    for (p, &height) in rows.iter().enumerate() {
        let (mut activity, mut column_sums) = (0.0, Vec::new());
        for (q, &width) in columns.iter().enumerate() {
            let (period, density) = (divisor(height, width), pick(rng, &[0.0, 0.2, 0.5, 1.0]));
            let uniform = rng.bool().then(|| pick(rng, &[1.0, -1.0, 0.1]));
            let coefficient =
                |rng: &mut Rng| uniform.unwrap_or_else(|| pick(rng, &[1.0, 1.0, -1.0, 2.0, -0.5, 0.3, 7.0, -20.0]));
            let pattern: Vec<f64> =
                (0..period).map(|_| if rng.f64() < density { coefficient(rng) } else { 0.0 }).collect();
            for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
                entries.push((start(&rows, p) + i, start(&columns, q) + j, pattern[(i + width - j) % period]));
            }
            activity += pattern.iter().sum::<f64>() * (width / period) as f64 * values[q];
            column_sums.push(pattern.iter().sum::<f64>() * (height / period) as f64);
        }
        let centre = activity + if rng.usize(..12) == 0 { 10.0 } else { 0.0 };
        let (lower, upper) = bounds_around(rng, centre);
        let dual = pick(rng, &[0.0, 1.0, 0.25])
            * if lower == centre {
                1.0
            } else if upper == centre {
                -1.0
            } else {
                0.0
            };
        pull.iter_mut().zip(column_sums).for_each(|(pull, sum)| *pull += dual * sum);
        row_data.extend(vec![(lower, upper); height]);
    }
    // Costs that follow from duals make a large optimal face, and so many pushes.
    let (sense, mut column_data) = (if rng.bool() { Sense::Minimize } else { Sense::Maximize }, Vec::new());
    for (q, &width) in columns.iter().enumerate() {
        let cost =
            (pull[q] + pick(rng, &[0.0, 0.0, 0.0, 0.0, 1.0, -1.5])) * if sense == Sense::Minimize { 1.0 } else { -1.0 };
        let (lower, upper) = bounds_around(rng, values[q]);
        let bounds = if integer { (lower.max(-4.0), upper.min(4.0)) } else { (lower, upper) };
        column_data.extend(vec![(cost, bounds, integer && rng.bool()); width]);
    }

    let mut builder = ModelBuilder::new(sense);
    builder.set_constant(pick(rng, &[0.0, 2.5]));
    let [mut row_of, mut column_of] = [row_data.len(), column_data.len()].map(|count| (0..count).collect::<Vec<_>>());
    rng.shuffle(&mut row_of);
    rng.shuffle(&mut column_of);
    for i in row_of.clone() {
        row_of[i] = builder.add_row(row_data[i].0..=row_data[i].1, &[]);
    }
    for j in column_of.clone() {
        let (cost, (lower, upper), integer) = column_data[j];
        column_of[j] = if integer {
            builder.add_integer_column(cost, lower..=upper)
        } else {
            builder.add_column(cost, lower..=upper)
        };
    }
    builder.add_triplets(&entries.iter().map(|&(i, j, a)| (row_of[i], column_of[j], a)).collect::<Vec<_>>());
    builder.build().unwrap()
}
