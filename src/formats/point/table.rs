//! A table as a spreadsheet, pandas or R saves it. The model's names show where its values start, and so what is a title or
//! a header. Nothing that could be a value is skipped.

use super::cells::{Cells, Decimals, HEAD, Record, SEPARATORS, is_number, unguarded};
use super::layout::{DUALS, Document, Lists, VALUES};
use crate::formats::source::file_error;
use crate::model::Error;

const VALUE_TITLES: [&str; 2] = ["value", "solution"];
const NO_HEADER: &str = "it is not clear which of this line's numbers is the value: add a header that titles its column \
                         `value`, and any others `name` and `dual`; a decimal comma needs semicolons between the columns";

/// The places of a table's fields. With no names, its lines are in the order of the model's columns.
struct Fields {
    name: Option<usize>,
    value: usize,
    dual: Option<usize>,
    kind: Option<usize>,
    count: usize,
}

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let cells = Cells::of(document, lists);
    let records: Vec<Record> = cells.records(lists).collect();
    let error = |record: &Record, cause: String| document.line(file, record.offset).error(cause);
    let Some(first) = first_of_values(&records, lists) else {
        let stray = records.last().filter(|record| !record.cells.concat().to_ascii_lowercase().contains("value"));
        return stray.map_or(Ok(()), |record| Err(error(record, "expected a name and a value".into())));
    };
    let (above, body) = records.split_at(first);
    let fields = Fields::of(above.last(), body, lists).map_err(|cause| error(&body[0], cause))?;
    let numbers = body.iter().flat_map(|record| [Some(fields.value), fields.dual].map(|k| record.cells.get(k?)));
    let (decimals, mut is_row) = (Decimals::of(cells.separator, numbers.flatten().map(String::as_str)), false);
    for record in body {
        let mut take = || {
            if record.cells.len() != fields.count {
                return Err("this line has other fields than the first: is a separator missing, or in a number?".into());
            }
            let value = &record.cells[fields.value];
            let Some(name) = fields.name.map(|name| unguarded(&record.cells[name], lists)) else {
                return lists.set_at(VALUES, lists.counts[VALUES], &decimals.plain(value)?);
            };
            let is_column = lists.lookups[VALUES].find(name).is_some_and(|j| !lists.lookups[VALUES].has_taken(j));
            let by_name = || (is_row || !is_column) && lists.lookups[DUALS].find(name).is_some();
            is_row = fields.kind.map_or_else(by_name, |kind| record.cells[kind].eq_ignore_ascii_case("row"));
            match fields.dual.map(|dual| &record.cells[dual]).filter(|dual| !dual.is_empty()) {
                _ if !is_row => lists.set(VALUES, name, &decimals.plain(value)?),
                dual => dual.map_or(Ok(()), |dual| lists.set(DUALS, name, &decimals.plain(dual)?)),
            }
        };
        take().map_err(|cause| error(record, cause))?;
    }
    match fields.name {
        Some(_) => Ok(()),
        None => lists.lookups[VALUES].expect_count(body.len()).map_err(|cause| file_error(file, cause)),
    }
}

/// The first of the lines that hold values, or that are meant to: those that have a number or a known name where the first
/// sure one has, and those that are a name and a value under another separator.
fn first_of_values(records: &[Record], lists: &Lists<'_>) -> Option<usize> {
    let head = &records[..records.len().min(2 * HEAD)];
    let is_name = |cell: &str| lists.lookups[VALUES].find(unguarded(cell.trim(), lists)).is_some();
    let named = head.iter().find(|record| record.has_name(lists) && !is_pandas_header(record, lists));
    let sure = named.or_else(|| head.iter().rfind(|record| record.cells.iter().any(|cell| is_number(cell))))?;
    let has_values = |record: &Record| {
        let filled = |record: &Record| record.cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_alike = record.cells.len() == sure.cells.len() || filled(record) == filled(sure);
        let pairs = || record.cells.iter().zip(&sure.cells).filter(|_| is_alike);
        let is_header =
            record.cells.iter().any(|cell| VALUE_TITLES.iter().any(|title| cell.eq_ignore_ascii_case(title)));
        let is_pair = |(name, value): (&str, &str)| is_name(name) && is_number(value.trim());
        pairs()
            .any(|(own, other)| (is_number(own) && is_number(other)) || (is_name(own) && is_name(other) && !is_header))
            || record.has_name(lists)
            || record.cells.join(",").split_once(SEPARATORS.map(char::from)).is_some_and(is_pair)
    };
    let first = head.iter().position(has_values)?;
    let may_be_header = first + 1 < records.len() && (named.is_some() || !is_number(&head[first].cells[0]));
    Some(first + usize::from(may_be_header && is_pandas_header(&head[first], lists)))
}

/// pandas titles unnamed columns 0, 1 and so on, after the index's title, and any column may be titled by a number.
fn is_pandas_header(record: &Record, lists: &Lists<'_>) -> bool {
    let counts = |cells: &[String]| !cells.is_empty() && cells.iter().zip(0..).all(|(cell, k)| *cell == k.to_string());
    let (index, titles) = (&record.cells[0], &record.cells[1..]);
    let is_unknown = lists.lookups[VALUES].find(unguarded(index, lists)).is_none();
    // As a value, that 0 would change nothing.
    let has_default_titles = is_unknown && if is_number(index) { counts(&record.cells) } else { counts(titles) };
    has_default_titles || (index.is_empty() && !record.has_name(lists))
}

impl Fields {
    fn of(header: Option<&Record>, body: &[Record], lists: &Lists<'_>) -> Result<Self, String> {
        let (first, count) = (&body[0].cells, body[0].cells.len());
        // R leaves out the title of the rows' names.
        let untitled = usize::from(!is_number(&first[0]));
        let header = header.filter(|header| (count - untitled..=count).contains(&header.cells.len()));
        let title = |k: usize| header.and_then(|header| header.cells.get((k + header.cells.len()).checked_sub(count)?));
        let titled =
            |wanted: &str| (0..count).find(|&k| title(k).is_some_and(|title| title.eq_ignore_ascii_case(wanted)));
        let counts_from = |k: usize, start: usize| {
            body.iter().zip(start..).all(|(record, number)| record.cells.get(k) == Some(&number.to_string()))
        };
        let is_index = |k: usize| k == 0 && count > 1 && (counts_from(k, 0) || counts_from(k, 1));
        let (dual, kind) = (titled("dual"), titled("kind"));
        let known =
            body.iter().take(HEAD).find_map(|record| record.names(lists).min_by_key(|&k| is_number(&record.cells[k])));
        let name =
            titled("name").or(known).or_else(|| (0..count).find(|&k| !is_number(&first[k]) && !first[k].is_empty()));
        let is_told = header.is_some() || name.is_some();
        let is_other = |k: usize| Some(k) != name && Some(k) != dual && !(is_index(k) && is_told);
        let cells = |k: usize| body.iter().filter_map(move |record| record.cells.get(k));
        let others: Vec<usize> = (0..count).filter(|&k| is_other(k) && cells(k).any(|cell| is_number(cell))).collect();
        let could_be_names = |&k: &usize| cells(k).all(|cell| lists.lookups[VALUES].find(cell).is_some());
        if titled("name").is_none()
            && name.is_some_and(|name| is_number(&first[name]))
            && others.iter().any(could_be_names)
        {
            return Err(NO_HEADER.into());
        }
        let value = match (VALUE_TITLES.into_iter().find_map(titled), &others[..]) {
            (Some(value), _) if name.is_some() || (others == [value] && dual.is_none()) => value,
            (None, &[value]) if name.is_some() || dual.is_none() => value,
            _ => return Err(NO_HEADER.into()),
        };
        Ok(Self { name, value, dual, kind, count })
    }
}
