//! Trees, codebooks and bit streams, through the public API.

#![cfg(feature = "alloc")]

mod allocator;
mod exercises;
mod lengths;
mod memory;
mod mp3;
mod out_of_memory;
mod pitfalls;
mod saved;
mod standards;
mod streams;
mod support;
mod trees;
