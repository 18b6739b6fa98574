//! What a script writes: a value on each line, or a CSV with a header.

use super::layout::{DUALS, Document, Lists, VALUES, each_line};
use crate::formats::source::file_error;
use crate::model::Error;

pub(super) fn read_vector(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    each_line(document, file, |text| {
        if text.starts_with('#') { Ok(()) } else { lists.set_at(VALUES, lists.counts[VALUES], text) }
    })?;
    lists.lookups[VALUES].expect_count(lists.counts[VALUES]).map_err(|cause| file_error(file, cause))
}

/// A CSV's delimiter, and the places of its fields.
pub(super) struct Header {
    delimiter: u8,
    name: usize,
    value: usize,
    dual: Option<usize>,
    kind: Option<usize>,
}

/// What a line says, if it is a CSV's header.
pub(super) fn header(text: &str) -> Option<Header> {
    [b',', b';', b'\t'].into_iter().find_map(|delimiter| {
        let titles = || text.split(char::from(delimiter)).map(|title| title.trim().trim_matches('"'));
        let [name, value, solution, dual, kind] = ["name", "value", "solution", "dual", "kind"]
            .map(|wanted| titles().position(|title| title.eq_ignore_ascii_case(wanted)));
        Some(Header { delimiter, name: name?, value: value.or(solution)?, dual, kind })
    })
}

pub(super) fn read_csv(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let Some(Header { delimiter, name, value, dual, kind }) = document.text.lines().next().and_then(header) else {
        return Ok(());
    };
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).trim(csv::Trim::All).from_reader(document.text.as_bytes());
    let (mut record, mut is_row) = (csv::StringRecord::new(), false);
    loop {
        let offset = reader.position().byte() as usize;
        let done = match reader.read_record(&mut record) {
            Ok(false) => return Ok(()),
            Ok(true) if record.iter().all(str::is_empty) => Ok(()),
            Ok(true) => {
                // An apostrophe before a name keeps a spreadsheet from running it.
                let is_known = |name: &&str| lists.lookups.iter().any(|lookup| lookup.find(name).is_some());
                let name =
                    record[name].strip_prefix('\'').filter(|_| !is_known(&&record[name])).unwrap_or(&record[name]);
                let is_column = lists.lookups[VALUES].find(name).is_some_and(|j| !lists.lookups[VALUES].has_taken(j));
                let by_name = || (is_row || !is_column) && lists.lookups[DUALS].find(name).is_some();
                is_row = kind.map_or_else(by_name, |kind| record[kind].eq_ignore_ascii_case("row"));
                match dual.map(|dual| &record[dual]).filter(|dual| !dual.is_empty()) {
                    _ if !is_row => lists.set(VALUES, name, &record[value]),
                    dual => dual.map_or(Ok(()), |dual| lists.set(DUALS, name, dual)),
                }
            }
            Err(_) => Err("this line has other fields than the header: is a delimiter missing, or in a number?".into()),
        };
        done.map_err(|cause| {
            document.line(file, offset.max(document.text.find('\n').map_or(0, |end| end + 1))).error(cause)
        })?;
    }
}
