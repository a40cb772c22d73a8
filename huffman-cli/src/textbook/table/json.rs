//! JSON lists: `[["a", 5]]`, `[{"symbol": "a", "count": 5}]`, or an object around one such list.
//!
//! Numbers are kept as they were written, so that they stay exact.

use super::{Remark, Row, check_size, spelling};
use serde_json::value::RawValue;
use std::collections::BTreeMap;

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// Whether `text` opens like JSON, as opposed to a table whose first symbol is a bracket.
pub fn is_json(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix(['{', '[']);
    inside.is_some_and(|inside| inside.trim_start().starts_with(['"', '{', '[', '}', ']']))
}

/// A row for each item of the list, under a header if the items are objects.
pub fn rows(text: &str) -> Result<Vec<Row>, Remark> {
    let mut rows = Vec::new();
    let mut names: Vec<String> = Vec::new();
    let (mut line, mut offset, mut cell_count) = (1, 0, 0);
    for item in list(text)? {
        let start = item.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[offset..start].matches('\n').count();
        offset = start;
        let cells: Vec<_> = if let Ok(object) = serde_json::from_str::<Object>(item.get()) {
            if rows.is_empty() {
                names = object.keys().cloned().collect();
                rows.push(Row { line, cells: names.clone() });
            }
            names
                .iter()
                .map(|name| object.get(name).copied().map(cell).unwrap_or_default())
                .collect()
        } else if let Ok(values) = serde_json::from_str::<Vec<&RawValue>>(item.get()) {
            check_size(0, cell_count + values.len())?;
            values.into_iter().map(cell).collect()
        } else {
            return Err(Remark::at(line, "each item of a JSON table must be an object or a list"));
        };
        cell_count += cells.len();
        rows.push(Row { line, cells });
        check_size(rows.len(), cell_count)?;
    }
    Ok(rows)
}

fn list(text: &str) -> Result<Vec<&RawValue>, Remark> {
    let invalid = |error: serde_json::Error| Remark::new(format!("not valid JSON: {error}"));
    if text.trim_start().starts_with('[') {
        return serde_json::from_str(text).map_err(invalid);
    }
    let object: Object = serde_json::from_str(text).map_err(invalid)?;
    match object.into_values().filter(|value| value.get().starts_with('[')).collect::<Vec<_>>()[..]
    {
        [list] => serde_json::from_str(list.get()).map_err(invalid),
        _ => Err(Remark::new("a JSON table must map symbols to numbers, or hold exactly one list")),
    }
}

/// A symbol that is not text comes as a list of bytes.
fn cell(value: &RawValue) -> String {
    let json = value.get();
    match json.bytes().next() {
        Some(b'"') => {
            serde_json::from_str(json).ok().map(|text: String| spelling::escape(text.as_bytes()))
        }
        Some(b'[') => {
            serde_json::from_str(json).ok().map(|bytes: Vec<u8>| spelling::escape(&bytes))
        }
        _ => None,
    }
    .unwrap_or_else(|| json.into())
}
