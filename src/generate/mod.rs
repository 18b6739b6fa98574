//! Families of symmetric models, of any size.

mod assignments;
mod combinatorics;
mod covers;
mod draft;

use self::draft::Draft;
use crate::model::{Error, Model};

const NAMES: &str = "cov-V-K-T, codbt-B-T-R, cod-Q-N-R, sts-D, queens-N, color-N-K-C, binpack-I-B or qap-R-C";
const SUFFIXES: [&str; 4] = ["flip", "noise", "shuffle", "integer"];
/// No parameter is larger, so that no product of a few overflows.
const LARGEST_PARAMETER: usize = 100_000;

/// A symmetric LP, by name.
///
/// | name | model |
/// | --- | --- |
/// | `cov-V-K-T` | cover every `T`-subset of `V` points by `K`-subsets |
/// | `codbt-B-T-R` | a covering code of `B` binary and `T` ternary coordinates, and radius `R` |
/// | `cod-Q-N-R` | a packing code of `N` coordinates over `Q` letters, and radius `R` |
/// | `sts-D` | hit every line of the affine space AG(`D`, 3) |
/// | `queens-N` | the most queens on an `N` × `N` board |
/// | `color-N-K-C` | colour the Kneser graph K(`N`, `K`) with at most `C` colours |
/// | `binpack-I-B` | pack `I` items of five sizes into `B` bins |
/// | `qap-R-C` | the Adams–Johnson relaxation of an assignment to an `R` × `C` grid |
///
/// The suffix `+cut` adds to `cov` or `codbt` a row that raises the objective to the next integer, which makes the
/// symmetric optimum interior. Three suffixes disguise a model: `+flip` replaces `x` by `1 − x` in half of the columns
/// and negates half of the rows, `+noise` changes each cost and entry by up to 1e-13 of itself, and `+shuffle` permutes
/// rows and columns. With `+integer` every column is binary.
///
/// # Errors
/// An unknown name, parameters that describe no model, or a model of more than 50 million nonzeros.
pub fn generate(name: &str) -> Result<Model, Error> {
    let (draft, shuffle) = draft(name).map_err(|cause| Error::Invalid(format!("cannot generate '{name}': {cause}")))?;
    draft.build(shuffle)
}

fn draft(name: &str) -> Result<(Draft, bool), String> {
    let mut parts = name.split('+');
    let mut words = parts.next().unwrap_or_default().split('-');
    let (family, suffixes) = (words.next().unwrap_or_default(), parts.collect::<Vec<_>>());
    let parameter = |word: &str| match word.parse::<f64>() {
        Ok(size) if size > LARGEST_PARAMETER as f64 => Err(format!("{word} is past the limit of {LARGEST_PARAMETER}")),
        _ => word.parse::<usize>().map_err(|_| format!("'{word}' is not a whole number; the names are {NAMES}")),
    };
    if let Some(suffix) = suffixes
        .iter()
        .find(|&&suffix| !(SUFFIXES.contains(&suffix) || suffix == "cut" && matches!(family, "cov" | "codbt")))
    {
        return Err(format!(
            "'+{suffix}' is not known: the suffixes are +flip, +noise, +shuffle, +integer, and +cut for cov and codbt"
        ));
    }
    let mut draft = match (family, &words.map(parameter).collect::<Result<Vec<_>, _>>()?[..]) {
        ("cov", &[v, k, t]) if t <= k && k <= v => covers::design(v, k, t),
        ("cov", &[_, _, _]) => Err("it needs T <= K <= V".into()),
        ("codbt", &[binary, ternary, radius]) => {
            covers::code(&[vec![2; binary], vec![3; ternary]].concat(), radius, false)
        }
        ("cod", &[letters @ 2..=LARGEST_PARAMETER, length, radius]) => {
            covers::code(&vec![letters; length], radius, true)
        }
        ("sts", &[dimension @ 1..=LARGEST_PARAMETER]) => covers::triples(dimension),
        ("queens", &[side @ 1..=LARGEST_PARAMETER]) => assignments::queens(side),
        ("color", &[n, k @ 1..=LARGEST_PARAMETER, colours @ 1..=LARGEST_PARAMETER]) if k <= n => {
            assignments::colouring(n, k, colours)
        }
        ("binpack", &[items @ 1..=LARGEST_PARAMETER, bins @ 1..=LARGEST_PARAMETER]) => {
            assignments::bin_packing(items, bins)
        }
        ("qap", &[height @ 1..=LARGEST_PARAMETER, width @ 1..=LARGEST_PARAMETER]) => {
            assignments::quadratic(height, width)
        }
        _ => Err(format!("the names are {NAMES}, with sizes that leave something to model")),
    }?;
    if suffixes.contains(&"cut") {
        let columns = draft.costs.len();
        draft.add_sum((columns / draft.rows.line_len(0) + 1) as f64..=f64::INFINITY, 0..columns);
    }
    if suffixes.contains(&"flip") {
        draft.flip();
    }
    if suffixes.contains(&"noise") {
        draft.add_noise();
    }
    draft.is_integer = suffixes.contains(&"integer");
    Ok((draft, suffixes.contains(&"shuffle")))
}
