//! HiGHS's basis file: a code for each column and row, with its name in version 2 and without in version 1.

use std::io::{self, Write};

use crate::formats::lookup::{Lookup, after, list_heading, matched, split_last};
use crate::formats::naming::{CONSTANT, one_word};
use crate::formats::source::shown;
use crate::model::{Basis, BasisStatus, Matched, Model};

pub(super) struct Reader<'a> {
    model: &'a Model,
    lookups: [Lookup<'a>; 2],
    /// Whether lines have names, once the header has been read.
    named: Option<bool>,
    has_ended: bool,
    /// The list being read: 0 for columns, 1 for rows.
    list: Option<usize>,
    /// The length of each list so far, and as its heading states it.
    counts: [usize; 2],
    stated: [Option<usize>; 2],
    statuses: Vec<BasisStatus>,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model, lookups: [Lookup<'a>; 2]) -> Self {
        Self {
            model,
            lookups,
            named: None,
            has_ended: false,
            list: None,
            counts: [0; 2],
            stated: [None; 2],
            statuses: model.resting_statuses(),
        }
    }

    pub fn read(&mut self, text: &str) -> Result<(), String> {
        self.has_ended |= self.named.is_some() && text.eq_ignore_ascii_case("# Ranging");
        if self.has_ended {
            return Ok(());
        }
        let Some(named) = self.named else {
            if let Some(version) = after(text, "HiGHS_basis_file").or(after(text, "HiGHS ")) {
                let known = ["v1", "v2"].iter().position(|known| version.eq_ignore_ascii_case(known));
                self.named = Some(known.ok_or("only versions 1 and 2 of HiGHS's basis file are known")? == 1);
            }
            return Ok(());
        };
        if let Some((list, count)) = list_heading(text) {
            let (count, may_differ) = (count.unsigned_abs() as usize, named && self.lookups[list].unknown.is_some());
            (self.list, self.stated[list]) = (Some(list), Some(count));
            return if may_differ { Ok(()) } else { self.lookups[list].expect_count(count) };
        }
        match (self.list, split_last(text)) {
            (None, _) if text.eq_ignore_ascii_case("None") => Err("the file says None: it holds no basis".into()),
            (None, _) if text.eq_ignore_ascii_case("Valid") => Ok(()),
            (Some(list), Some((name, code)))
                if named && (!text.starts_with('#') || self.lookups[list].find(name).is_some()) =>
            {
                let index = self.lookups[list].take_known(name)?;
                self.set(list, index, code)
            }
            _ if text.starts_with('#') => Ok(()),
            (Some(list), _) if !named => {
                text.split_whitespace().try_for_each(|code| self.set(list, Some(self.counts[list]), code))
            }
            (Some(_), _) => Err("expected a name and a status code".into()),
            (None, _) => Err("expected Valid, and then '# Columns' with their number".into()),
        }
    }

    fn set(&mut self, list: usize, index: Option<usize>, code: &str) -> Result<(), String> {
        self.counts[list] += 1;
        if index.is_some_and(|index| index >= self.lookups[list].len()) {
            return self.lookups[list].expect_count(self.counts[list]);
        }
        let v = index.map(|index| list * self.model.columns() + index);
        let (lower, upper) = v.map_or((0.0, 0.0), |v| (self.model.lower[v], self.model.upper[v]));
        let unknown =
            || format!("'{}' is not a status: write 0 (lower), 1 (basic), 2 (upper) or 3 (zero)", shown(code));
        let status =
            code.parse().ok().and_then(|code| BasisStatus::from_code(code, lower, upper)).ok_or_else(unknown)?;
        if let Some(v) = v {
            self.statuses[v] = status;
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(Vec<BasisStatus>, Matched), String> {
        let named = self.named.ok_or("the file holds no basis")?;
        for (lookup, (&count, stated)) in self.lookups.iter().zip(self.counts.iter().zip(self.stated)) {
            let listed = if named && lookup.unknown.is_none() { lookup.taken() } else { count };
            if listed != lookup.len() && !(lookup.unknown.is_some() && stated == Some(count)) {
                return Err(format!(
                    "wrong length: the file lists {listed} {}s: is it cut off, or another model's?",
                    lookup.kind
                ));
            }
        }
        let by_position = Matched { columns: self.counts[0], rows: self.counts[1], unknown: 0 };
        Ok((self.statuses, if named { matched(&self.lookups) } else { by_position }))
    }
}

pub(in crate::formats) fn write(model: &Model, basis: &Basis, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "HiGHS_basis_file v2\nValid")?;
    for (heading, names, statuses) in
        [("Columns", &model.column_names, basis.columns()), ("Rows", &model.row_names, basis.rows())]
    {
        let spare =
            (heading == "Columns" && model.provenance.has_constant_column).then(|| names.unused(CONSTANT.into()));
        writeln!(out, "# {heading} {}", statuses.len() + spare.iter().len())?;
        statuses
            .iter()
            .enumerate()
            .try_for_each(|(k, status)| writeln!(out, "{} {}", one_word(names, k), status.code()))?;
        spare.iter().try_for_each(|name| writeln!(out, "{name} {}", BasisStatus::Lower.code()))?;
    }
    Ok(())
}
