//! A damaged file is read or refused, and what is read is solved: nothing panics.

use fastrand::Rng;
use orbital_crossover::{Basis, Model, Partition, Point, Settings, Solution, Source, check, crossover, solve};

use crate::support::{Folder, fixture};

const SPLICES: [&str; 16] =
    ["\n", " ", "-", "1e19", "1e-300", "inf", ":", "<=", "é", "\\", "*", "$", "ENDATA", "RANGES", "# Columns -1", "0"];

fn mutated(rng: &mut Rng, original: &[u8]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..8)).min(bytes.len());
        let from = rng.usize(..=original.len());
        let insert = match rng.usize(..4) {
            0 => vec![rng.u8(..)],
            1 => SPLICES[rng.usize(..SPLICES.len())].into(),
            2 => original[from..(from + rng.usize(..30)).min(original.len())].to_vec(),
            _ => Vec::new(),
        };
        bytes.splice(start..end, insert);
    }
    bytes
}

/// The library catches its own panics, so they show only here.
fn assert_no_panic(solution: Solution) {
    assert!(!solution.failure().is_some_and(|why| why.contains("internal error")), "{:?}", solution.failure());
}

#[test]
fn mutated_files_never_panic() {
    let (folder, shop, settings) = (Folder::new(), fixture("shop.mps"), Settings::default().threads(1));
    folder
        .shell("orbx solve shop.mps --basis a.bas && orbx solve shop.mps --basis b.txt && echo chairs tables > c.txt")
        .exits(0);
    let mut files: Vec<_> = folder.path("").read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    files.sort();
    let (mut rng, mut read, mut refused) = (Rng::with_seed(0), 0, 0);
    for original in files.iter().map(|path| std::fs::read(path).unwrap()) {
        for bytes in (0..400).map(|_| mutated(&mut rng, &original)) {
            let results = [
                Model::read(Source::stream(&bytes[..], "file"))
                    .map(|model| assert_no_panic(solve(&model, &settings).unwrap())),
                Point::read(&shop, Source::stream(&bytes[..], "file"))
                    .map(|point| assert_no_panic(crossover(&shop, &point, &settings).unwrap())),
                Basis::read(&shop, Source::stream(&bytes[..], "file"))
                    .map(|basis| drop(check(&shop, &basis, &settings).unwrap())),
                Partition::read(&shop, Source::stream(&bytes[..], "file")).map(drop),
            ];
            for result in results {
                match result {
                    Ok(()) => read += 1,
                    Err(error) if error.to_string().starts_with("file") => refused += 1,
                    Err(error) => panic!("the error does not name the file: {error}"),
                }
            }
        }
    }
    assert!(read > 500 && refused > 500, "{read} read, {refused} refused");
}
