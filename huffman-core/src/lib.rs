//! Huffman coding: the textbook algorithm, any prefix code, and a fast compressor.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;
