//! CPLEX's XML solution file. Of several solutions the first is read.

use quick_xml::events::{BytesStart, Event};

use super::layout::{DUALS, Layout, Lists, VALUES};
use crate::formats::source::{Line, file_error};
use crate::model::Error;

#[derive(Default)]
pub(super) struct Xml {
    text: String,
    /// The offset and the number of each line.
    lines: Vec<(usize, usize)>,
}

impl Layout for Xml {
    fn read(&mut self, line: Line<'_>, _: &mut Lists<'_>) -> Result<(), Error> {
        self.lines.push((self.text.len(), line.number));
        self.text.extend([line.text, "\n"]);
        Ok(())
    }

    fn finish(&mut self, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
        let mut reader = quick_xml::Reader::from_str(&self.text);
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
            done.map_err(|cause| {
                let before = self.lines.partition_point(|&(offset, _)| (offset as u64) < reader.buffer_position());
                let (offset, number) = self.lines[before.saturating_sub(1)];
                Line { file, number, text: self.text[offset..].lines().next().unwrap_or_default() }.error(cause)
            })?;
        }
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
        (Some(name), Some(number)) => lists.set(list, &name, &number),
        (_, None) if list == DUALS => Ok(()),
        _ => Err(format!("expected the attributes name and {key}")),
    }
}
