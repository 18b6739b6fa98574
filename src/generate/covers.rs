//! Covering and packing models with a transitive group: designs, codes and triple systems.

use super::combinatorics::{binomial, complement, for_each_subset, numbered_subsets};
use super::draft::{AT_LEAST_ONE, AT_MOST_ONE, Draft};

pub(super) fn design(points: usize, block: usize, covered: usize) -> Result<Draft, String> {
    let lists = (binomial(points, block) + binomial(points, covered)) * points as f64;
    let mut draft =
        Draft::with_room(lists.max(binomial(points, block) * binomial(block, covered) * (1 + block / 32) as f64))?;
    let blocks = numbered_subsets(points, block);
    draft.costs = vec![1.0; blocks.len()];
    for_each_subset(&(0..points).collect::<Vec<_>>(), covered, |subset| {
        let mut columns = Vec::new();
        for_each_subset(&complement(points, subset), block - covered, |rest| {
            let mut block = [subset, rest].concat();
            block.sort_unstable();
            columns.push(blocks[&block]);
        });
        draft.add_sum(AT_LEAST_ONE, columns);
    });
    Ok(draft)
}

/// Words have a letter from each of `alphabets`. Each ball of `radius` holds at least one chosen word, or at most one.
pub(super) fn code(alphabets: &[usize], radius: usize, packing: bool) -> Result<Draft, String> {
    let words: f64 = alphabets.iter().map(|&letters| letters as f64).product();
    Draft::with_room(words)?;
    let mut spheres = vec![1.0; 1];
    spheres.resize(radius.min(alphabets.len()) + 1, 0.0);
    for letters in alphabets {
        (1..spheres.len()).rev().for_each(|distance| spheres[distance] += (letters - 1) as f64 * spheres[distance - 1]);
    }
    let mut draft = Draft::with_room(words * spheres.iter().sum::<f64>())?;
    draft.costs = vec![if packing { -1.0 } else { 1.0 }; words as usize];
    for centre in 0..words as usize {
        let (mut ball, mut weight) = (vec![(centre, 0)], 1);
        for &letters in alphabets.iter().rev() {
            let own = centre / weight % letters;
            for k in 0..ball.len() {
                let (word, distance) = ball[k];
                if distance < radius {
                    let others = (0..letters).filter(|&letter| letter != own);
                    ball.extend(others.map(|letter| (word + letter * weight - own * weight, distance + 1)));
                }
            }
            weight *= letters;
        }
        draft.add_sum(if packing { AT_MOST_ONE } else { AT_LEAST_ONE }, ball.into_iter().map(|(word, _)| word));
    }
    Ok(draft)
}

/// Three points are a line when their coordinates add up to zero modulo 3.
pub(super) fn triples(dimension: usize) -> Result<Draft, String> {
    let mut draft = Draft::with_room(9_f64.powi(dimension as i32) / 2.0)?;
    let weights: Vec<usize> = (0..dimension as u32).map(|k| 3_usize.pow(k)).collect();
    let points = 3 * weights[dimension - 1];
    draft.costs = vec![1.0; points];
    for (a, b) in (0..points).flat_map(|a| (a + 1..points).map(move |b| (a, b))) {
        let c: usize = weights.iter().map(|weight| (6 - a / weight % 3 - b / weight % 3) % 3 * weight).sum();
        if c > b {
            draft.add_sum(AT_LEAST_ONE, [a, b, c]);
        }
    }
    Ok(draft)
}
