//! `huffman_codec._native`: the calls into the core, with the interpreter left free meanwhile.
//!
//! The Python half turns whatever the user has into flat views of bytes, works out the hints, and
//! makes every call to a file object. No Python code may run beneath a Rust frame: at exit, the
//! interpreter ends a daemon thread by unwinding its stack, and that would abort the process.

mod anchor;
mod buffer;
mod codes;
mod content;
mod decoder;
mod difference;
mod encoder;
mod error;
mod frame;
mod options;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        anchor::Anchor,
        codes::codes,
        content::Content,
        decoder::Decoder,
        difference::{add, checksum, subtract},
        encoder::Encoder,
        error::{
            DamagedError, Error, NewerVersionError, NotAFrameError, OutputTooSmallError,
            TruncatedError,
        },
        frame::{compress, compress_bound, compress_into, decompress, decompress_into},
        options::Options,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
