//! The core's errors as Python's exceptions.

use huffman_core::Error as Fault;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::{PyErr, create_exception};
use std::io;

create_exception!(huffman_codec, Error, PyValueError, "Compressed input could not be decoded.");
create_exception!(huffman_codec, NotAFrameError, Error, "The input is not in huffman format.");
create_exception!(huffman_codec, NewerVersionError, Error, "The input needs a later release.");
create_exception!(huffman_codec, TruncatedError, Error, "The input ends inside a frame.");
create_exception!(huffman_codec, DamagedError, Error, "The input fails a check.");
create_exception!(huffman_codec, OutputTooSmallError, Error, "The content passes out or max_size.");

/// The exception for `error`. One of the system's becomes an `OSError`.
pub fn exception(error: impl Into<io::Error>) -> PyErr {
    let fault = match error.into().downcast::<Fault>() {
        Ok(fault) => fault,
        Err(other) => return other.into(),
    };
    let message = fault.to_string();
    match fault {
        Fault::NotAFrame { .. } => NotAFrameError::new_err(message),
        Fault::NewerVersion { .. } => NewerVersionError::new_err(message),
        Fault::Truncated { .. } => TruncatedError::new_err(message),
        Fault::Damaged { .. } => DamagedError::new_err(message),
        Fault::OutputTooSmall => OutputTooSmallError::new_err(message),
        Fault::OutOfMemory => PyMemoryError::new_err(message),
        _ => Error::new_err(message),
    }
}
