//! The partition file: on each line a class of column names, or of row names.

use std::borrow::Cow;
use std::path::Path;

use super::lookup::Lookup;
use super::naming::one_word;
use super::output::write_whole;
use super::source::{Source, shown};
use crate::model::{Error, Model, Partition};

/// A line may start with one of these, to say which its names are where columns and rows share names.
const PREFIXES: [&str; 2] = ["columns:", "rows:"];

struct Class {
    /// 0 for columns, or 1 for rows.
    list: usize,
    members: Vec<usize>,
}

/// A line's class, or `None` for a comment.
fn read_class(text: &str, lookups: &mut [Lookup<'_>; 2]) -> Result<Option<Class>, String> {
    let known = |word: &str| lookups.iter().any(|lookup| lookup.find(word).is_some());
    let mut words = text.split_whitespace().peekable();
    let prefix = words.peek().and_then(|word| PREFIXES.iter().position(|prefix| word.eq_ignore_ascii_case(prefix)));
    if prefix.is_none() && words.peek().is_some_and(|word| word.starts_with('#')) {
        return Ok(None);
    }
    let words = words.skip(usize::from(prefix.is_some())).take_while(|word| !word.starts_with('#') || known(word));
    let names: Vec<&str> =
        words.map(|word| if known(word) { word } else { word.trim_end_matches([',', ';']) }).collect();
    if let Some(name) = names.iter().find(|name| !known(name)) {
        return Err(format!(
            "the model has no column or row '{}': check its spelling, and separate names by spaces",
            shown(name)
        ));
    }
    let stranger = |list: usize| names.iter().find(|name| lookups[list].find(name).is_none());
    let list = match (prefix, stranger(0), stranger(1)) {
        (Some(list), ..) => list,
        (None, None, None) => {
            return Err("these names are both columns and rows: start the line with 'columns:' or 'rows:'".into());
        }
        (None, Some(row), Some(column)) => {
            return Err(format!("'{column}' is a column and '{row}' a row: give them a line each"));
        }
        (None, row, _) => usize::from(row.is_some()),
    };
    let members = names.iter().map(|name| lookups[list].take(name)).collect::<Result<_, _>>()?;
    Ok(Some(Class { list, members }))
}

impl Partition {
    /// Reads a partition of `model`: a class of column names or of row names on each line. A name that is left out is
    /// alone in its class. But if the file lists no rows, or no columns, a fold infers the coarsest classes for those.
    ///
    /// # Errors
    /// A file that cannot be read, one with no class, or a name that is unknown or repeated.
    pub fn read<'a>(model: &Model, source: impl Into<Source<'a>>) -> Result<Self, Error> {
        let mut source = source.into();
        let (mut lookups, mut classes) = (Lookup::both_plain(model), [Vec::new(), Vec::new()]);
        source.read_lines(|line| {
            if let Some(Class { list, members }) =
                read_class(line.text, &mut lookups).map_err(|cause| line.error(cause))?
            {
                classes[list].push(members);
            }
            Ok(())
        })?;
        let open = match classes.each_ref().map(|classes| classes.iter().all(Vec::is_empty)) {
            [true, true] if model.variables() > 0 => {
                return Err(Error::Invalid(format!(
                    "{}: it lists no class: give a line of names for each",
                    source.name
                )));
            }
            [true, false] => 0..model.columns(),
            [false, true] => model.columns()..model.variables(),
            _ => 0..0,
        };
        Ok(Self { open, ..Self::from_classes(model, &classes[0], &classes[1])? })
    }

    /// Writes this partition of `model`, whole or not at all.
    ///
    /// # Errors
    /// A partition of another size, or a file that cannot be written.
    pub fn write(&self, model: &Model, path: impl AsRef<Path>) -> Result<(), Error> {
        self.expect_fit(model)?;
        let (lookups, names) = (Lookup::both_plain(model), [&model.column_names, &model.row_names]);
        write_whole(path, |out| {
            for (list, classes) in [self.column_classes(), self.row_classes()].into_iter().enumerate() {
                let is_open = self.open.contains(&(list * self.columns)) && self.open.len() == classes.len();
                for class in classes.iter().filter(|_| !is_open) {
                    let words: Vec<Cow<'_, str>> = class.iter().map(|&index| one_word(names[list], index)).collect();
                    let unclear = words[0].starts_with('#')
                        || words[0].ends_with(':')
                        || words.iter().all(|word| lookups[1 - list].find(word).is_some());
                    writeln!(
                        out,
                        "{}{}",
                        if unclear { format!("{} ", PREFIXES[list]) } else { String::new() },
                        words.join(" ")
                    )?;
                }
            }
            Ok(())
        })
    }
}
