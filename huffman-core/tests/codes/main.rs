//! Trees, codebooks and bit streams, through the public API.

#![cfg(feature = "alloc")]

mod exercises;
mod lengths;
mod memory;
mod mp3;
mod pitfalls;
mod saved;
mod standards;
mod streams;
mod support;
mod trees;
