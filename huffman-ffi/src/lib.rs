//! The C interface to `huffman-core`: `libhuffman.a` and `libhuffman.so`.
//!
//! The comments on public items are written for C, since they become `huffman.h`.
//!
//! # Safety
//!
//! Every function has the same contract, which the top of `huffman.h` states in full. A pointer is
//! null or valid for what its type and length say; an object comes from this library, has not been
//! freed, and is not in use by another thread unless both uses are `const`.

#![allow(unsafe_code, reason = "this crate is the C boundary")]
#![allow(non_camel_case_types, reason = "types bear their C names")]
#![allow(clippy::missing_safety_doc, reason = "the one contract is stated above")]

// The header lists declarations in the order of these modules.
mod status;

mod version;

mod buffer;

mod options;

mod context;

mod stream;

mod codebook;

mod symbols;

#[cfg(feature = "classic")]
mod classic;

mod pointer;

#[cfg(feature = "classic")]
pub use classic::*;
pub use {
    buffer::*, codebook::*, context::*, options::*, status::*, stream::*, symbols::*, version::*,
};
