//! `huffman_codec._native`: the calls into the core, with the interpreter left free meanwhile.
//!
//! The Python half turns whatever the user has into flat views of bytes, and works out the hints.

mod buffer;
mod codes;
mod error;
mod file;
mod frame;
mod options;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        codes::codes,
        error::{
            DamagedError, Error, NewerVersionError, NotAFrameError, OutputTooSmallError,
            TruncatedError,
        },
        file::{Reader, Writer},
        frame::{compress, decompress, decompress_into},
        options::Options,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
