//! Python's arguments as the core's options.

use huffman_core::{ByteOrder, Element, Level, Release};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Options that have been checked. `None` leaves the core's default.
#[pyclass(frozen, module = "huffman_codec._native")]
pub struct Options(pub huffman_core::Options);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (
        level, element=None, byte_order=None, channels=None, row_length=None, readable_by=None
    ))]
    fn new(
        level: i64,
        element: Option<&str>,
        byte_order: Option<&str>,
        channels: Option<i64>,
        row_length: Option<i64>,
        readable_by: Option<&str>,
    ) -> PyResult<Self> {
        let refused = || PyValueError::new_err(format!("level must be 1, 2 or 3, not {level}"));
        let level = u8::try_from(level).ok().and_then(Level::new).ok_or_else(refused)?;
        let mut options = huffman_core::Options::from(level);
        if let Some(name) = element {
            options = options.element(choice("element", name, Element::NAMES)?);
        }
        if let Some(name) = byte_order {
            options = options.byte_order(choice("byte_order", name, ByteOrder::NAMES)?);
        }
        if let Some(number) = channels {
            options = options.channels(count("channels", number)?);
        }
        if let Some(number) = row_length {
            options = options.row_length(count("row_length", number)?);
        }
        if let Some(name) = readable_by {
            options = options.readable_by(choice("readable_by", name, Release::NAMES)?);
        }
        if element.is_none() && (byte_order, channels, row_length) != (None, None, None) {
            let message = "byte_order, channels and row_length describe elements: give element too";
            return Err(PyValueError::new_err(message));
        }
        Ok(Self(options))
    }
}

fn choice<T: Copy>(argument: &str, given: &str, choices: &[(T, &[&str])]) -> PyResult<T> {
    let found = choices.iter().find(|(_, names)| names.contains(&given));
    found.map(|&(value, _)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(_, names)| names[0]).collect();
        PyValueError::new_err(format!("{argument} must be one of {names:?}, not {given:?}"))
    })
}

/// Refuses a negative number by the argument's name.
pub fn count<T: TryFrom<i64>>(argument: &str, number: i64) -> PyResult<T> {
    let refused = |_| PyValueError::new_err(format!("{argument} cannot be {number}"));
    T::try_from(number).map_err(refused)
}
