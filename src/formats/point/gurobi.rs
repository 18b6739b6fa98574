//! Gurobi's JSON solution file.

use serde_json::Value;

use super::layout::{DUALS, Document, Lists, VALUES};
use crate::formats::source::file_error;
use crate::model::Error;

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let json: Value = serde_json::from_str(&document.text).map_err(|error| {
        let offset = document.text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        document.line(file, offset).error(format!("this is not well-formed JSON ({cause}): it may be cut off"))
    })?;
    lists.is_announced = json["Vars"].is_array();
    for (list, [key, name, number]) in [(VALUES, ["Vars", "VarName", "X"]), (DUALS, ["Constrs", "ConstrName", "Pi"])] {
        for item in json[key].as_array().into_iter().flatten().filter(|item| list == VALUES || !item[number].is_null())
        {
            let done = match (&item[name], &item[number]) {
                (Value::String(name), Value::String(number)) => lists.set(list, name, number),
                (Value::String(name), Value::Number(number)) => lists.set(list, name, &number.to_string()),
                _ => Err(format!("each of {key} needs a {name} and its {number}")),
            };
            done.map_err(|cause| file_error(file, cause))?;
        }
    }
    Ok(())
}
