//! How symbols and weights appear in every command's JSON.

use super::unit::Unit;
use serde_json::Value;
use std::io::{self, Write};

/// A string, or a list of bytes for what is not UTF-8.
pub fn symbol(bytes: &[u8]) -> Value {
    str::from_utf8(bytes).map_or_else(|_| bytes.into(), Value::from)
}

/// An integer for a count that fits 64 bits, else the nearest floating-point number.
pub fn quantity(amount: u128, unit: Unit) -> Value {
    u64::try_from(amount)
        .ok()
        .filter(|_| unit.is_count())
        .map_or_else(|| unit.approximate(amount).into(), Value::from)
}

pub fn write(value: &Value, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}
