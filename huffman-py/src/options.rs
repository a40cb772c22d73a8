//! Python's arguments as the core's options.

use huffman_core::{ByteOrder, Element, Level, Release};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The names of a value, as the command has them, and the value.
type Choice<T> = (&'static [&'static str], T);

const ELEMENTS: &[Choice<Element>] = &[
    (&["u8", "i8"], Element::U8),
    (&["i16", "u16"], Element::I16),
    (&["i24", "u24"], Element::I24),
    (&["i32", "u32"], Element::I32),
    (&["i64", "u64"], Element::I64),
    (&["rgb"], Element::Rgb),
    (&["bf16"], Element::Bf16),
    (&["f16"], Element::F16),
    (&["f32"], Element::F32),
    (&["f64"], Element::F64),
];
const BYTE_ORDERS: &[Choice<ByteOrder>] =
    &[(&["little"], ByteOrder::Little), (&["big"], ByteOrder::Big)];
const RELEASES: &[Choice<Release>] =
    &[(&["1.0", "1.0.0"], Release::V1_0), (&["1.1", "1.1.0"], Release::V1_1)];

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
            options = options.element(choice("element", name, ELEMENTS)?);
        }
        if let Some(name) = byte_order {
            options = options.byte_order(choice("byte_order", name, BYTE_ORDERS)?);
        }
        if let Some(number) = channels {
            options = options.channels(count("channels", number)?);
        }
        if let Some(number) = row_length {
            options = options.row_length(count("row_length", number)?);
        }
        if let Some(name) = readable_by {
            options = options.readable_by(choice("readable_by", name, RELEASES)?);
        }
        if element.is_none() && (byte_order, channels, row_length) != (None, None, None) {
            let message = "byte_order, channels and row_length describe elements: give element too";
            return Err(PyValueError::new_err(message));
        }
        Ok(Self(options))
    }
}

fn choice<T: Copy>(argument: &str, given: &str, choices: &[Choice<T>]) -> PyResult<T> {
    let found = choices.iter().find(|(names, _)| names.contains(&given));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(names, _)| names[0]).collect();
        PyValueError::new_err(format!("{argument} must be one of {names:?}, not {given:?}"))
    })
}

/// Refuses a negative number by the argument's name.
pub fn count<T: TryFrom<i64>>(argument: &str, number: i64) -> PyResult<T> {
    let refused = |_| PyValueError::new_err(format!("{argument} cannot be {number}"));
    T::try_from(number).map_err(refused)
}
