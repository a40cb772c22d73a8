//! The C interface to `huffman-core`: `libhuffman.a` and `libhuffman.so`.
//!
//! The comments on public items are written for C, since they become `huffman.h`.
//!
//! On a target with no operating system it is `no_std`, and has only the calls that never allocate.
//!
//! # Safety
//!
//! Every function has the same contract, which the top of `huffman.h` states in full. A pointer is
//! null or valid for what its type and length say; an object comes from this library, has not been
//! freed, and is not in use by another thread unless both uses are `const`.

#![cfg_attr(target_os = "none", no_std)]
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

mod workspace;

mod bare;

mod message;

mod codebook;

#[cfg(not(target_os = "none"))]
mod import;

mod symbols;

#[cfg(all(feature = "classic", not(target_os = "none")))]
mod classic;

mod object;
mod panic;
mod pointer;

#[cfg(all(feature = "classic", not(target_os = "none")))]
pub use classic::*;
#[cfg(not(target_os = "none"))]
pub use import::*;
pub use {bare::*, buffer::*, codebook::*, context::*, message::*, options::*, status::*};
pub use {stream::*, symbols::*, version::*, workspace::*};
