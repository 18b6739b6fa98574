//! JSON: an object of names and values, a list of values, or Gurobi's solution file.

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::layout::{DUALS, Document, Lists, VALUES};
use crate::formats::source::{file_error, shown};
use crate::model::Error;

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let json: Value = serde_json::from_str(&document.text).map_err(|error| {
        let offset = document.text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        document.line(file, offset).error(format!("this is not well-formed JSON ({cause}): it may be cut off"))
    })?;
    let done = match &json {
        Value::Array(values) => read_list(values, lists),
        _ if json["SolutionInfo"].is_object() || json["Vars"].is_array() => read_gurobis(&json, lists),
        _ => read_object(&document.text, lists),
    };
    done.map_err(|cause| file_error(file, cause))
}

fn number(value: &Value) -> Result<String, String> {
    match value {
        Value::String(number) => Ok(number.clone()),
        Value::Number(number) => Ok(number.to_string()),
        _ => Err(format!(
            "'{}' is not a number: give an object of names and numbers, or a list of a number for each column",
            shown(&value.to_string())
        )),
    }
}

fn read_list(values: &[Value], lists: &mut Lists<'_>) -> Result<(), String> {
    values.iter().enumerate().try_for_each(|(j, value)| lists.set_at(VALUES, j, &number(value)?))?;
    lists.lookups[VALUES].expect_count(values.len())
}

/// Takes an object's entries as they come, since a map would keep only the last of a repeated name.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(String, Value)>;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an object of names and numbers")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

fn read_object(text: &str, lists: &mut Lists<'_>) -> Result<(), String> {
    let entries =
        serde_json::Deserializer::from_str(text).deserialize_map(Entries).map_err(|error| error.to_string())?;
    let named = |name: &str, cause: String| format!("under '{}': {cause}", shown(name));
    entries
        .iter()
        .try_for_each(|(name, value)| lists.set(VALUES, name, &number(value).map_err(|cause| named(name, cause))?))
}

fn read_gurobis(json: &Value, lists: &mut Lists<'_>) -> Result<(), String> {
    lists.is_announced = json["Vars"].is_array();
    for (list, [key, name, value]) in [(VALUES, ["Vars", "VarName", "X"]), (DUALS, ["Constrs", "ConstrName", "Pi"])] {
        for item in json[key].as_array().into_iter().flatten().filter(|item| list == VALUES || !item[value].is_null()) {
            let entry = item[name].as_str().zip(number(&item[value]).ok());
            let (name, number) = entry.ok_or_else(|| format!("each of {key} needs a {name} and its {value}"))?;
            lists.set(list, name, &number)?;
        }
    }
    Ok(())
}
