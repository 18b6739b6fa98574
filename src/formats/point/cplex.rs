//! CPLEX's XML solution file. Of several solutions the first is read.

use quick_xml::events::{BytesStart, Event};

use super::layout::{DUALS, Document, Lists, VALUES};
use crate::formats::source::file_error;
use crate::model::Error;

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let mut reader = quick_xml::Reader::from_str(&document.text);
    loop {
        let done = match reader.read_event() {
            Ok(Event::Start(element) | Event::Empty(element)) => read_element(&element, lists),
            Ok(Event::End(element)) if element.name().as_ref() == b"CPLEXSolution" => return Ok(()),
            Ok(Event::Eof) => {
                return Err(file_error(file, "the file ends without </CPLEXSolution>: it may be cut off"));
            }
            Ok(_) => Ok(()),
            Err(error) => Err(format!("this is not well-formed XML ({error}): it may be cut off")),
        };
        done.map_err(|cause| document.line(file, (reader.buffer_position() as usize).saturating_sub(1)).error(cause))?;
    }
}

fn read_element(element: &BytesStart<'_>, lists: &mut Lists<'_>) -> Result<(), String> {
    let (list, key) = match element.name().as_ref() {
        b"variable" => (VALUES, "value"),
        b"constraint" => (DUALS, "dual"),
        _ => return Ok(()),
    };
    let attribute = |key: &str| -> Result<Option<String>, quick_xml::Error> {
        element.try_get_attribute(key)?.map(|attribute| Ok(attribute.unescape_value()?.trim().to_owned())).transpose()
    };
    let malformed = |error| format!("this is not well-formed XML ({error})");
    match (attribute("name").map_err(malformed)?, attribute(key).map_err(malformed)?) {
        (Some(name), Some(number)) => {
            // CPLEX takes each byte of a name in UTF-8 for a character.
            let bytes: Option<Vec<u8>> = name.chars().map(|c| u8::try_from(c).ok()).collect();
            let mended = bytes
                .and_then(|bytes| String::from_utf8(bytes).ok())
                .filter(|_| lists.lookups[list].find(&name).is_none());
            lists.set(list, &mended.unwrap_or(name), &number)
        }
        (_, None) if list == DUALS => Ok(()),
        (_, number) => {
            let index = attribute("index").map_err(malformed)?.and_then(|index| index.parse().ok());
            let found = index.filter(|&index| index < lists.lookups[list].len()).zip(number);
            let (index, number) =
                found.ok_or_else(|| format!("expected the attribute {key}, with a name or an index of the model's"))?;
            lists.set_at(list, index, &number)
        }
    }
}
