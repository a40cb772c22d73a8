//! What the tests, the fuzzers and the benchmark need from inside. No promise covers any of it.

use crate::frame::parser::Parser;
use crate::simd::{Ahead, Cpu, Shape, low_bits};
use crate::{ByteOrder, Compressor, Decompressor, Options, block};
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

/// A set of kernels that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub struct Kernels(Cpu);

impl Kernels {
    /// All of them, fastest first. The last is the portable set.
    pub fn available() -> impl Iterator<Item = Self> {
        Cpu::available().map(Self)
    }

    /// The instruction set, in lower case.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// A compressor that uses these kernels.
    pub fn compressor(self, options: impl Into<Options>) -> Compressor<'static> {
        Compressor::new(options).on(self.0)
    }

    /// A decompressor that uses these kernels.
    pub fn decompressor(self) -> Decompressor<'static> {
        Decompressor::new().on(self.0)
    }

    /// Decodes one block of `len` bytes, with no checksum in the way.
    pub fn decode_block(self, coding: &[u8], len: usize) -> Result<Vec<u8>, String> {
        let (mut content, mut scratch) = (vec![0; len], vec![0; block::decode_scratch_len(len)]);
        block::decode(self.0, coding, &mut content, &mut scratch, Ahead::default())
            .map_err(|fault| format!("{fault:?}"))?;
        Ok(content)
    }

    /// Splits elements of 2 to 32 bytes into planes, laid end to end.
    pub fn split(self, elements: &[u8], width: usize, rotate: bool, planes: &mut [u8]) {
        self.0.split(elements, shape(width, rotate), planes);
    }

    /// Undoes [`Self::split`].
    pub fn join(self, planes: &[&[u8]], rotate: bool, elements: &mut [u8]) {
        let all = core::array::from_fn(|index| planes.get(index).copied().unwrap_or_default());
        self.0.join(&all, shape(planes.len(), rotate), elements);
    }
}

/// Little-endian numbers: one if it is rotated, and otherwise a byte each.
fn shape(width: usize, rotate: bool) -> Shape {
    let (size, rotated) = if rotate { (width, low_bits(width) as u32) } else { (1, 0) };
    Shape { width, size, order: ByteOrder::Little, rotated }
}

/// The content length and the coding of each block, as far as the `frames` are well formed.
pub fn blocks(frames: &[u8]) -> Vec<(usize, Vec<u8>)> {
    let mut blocks = Vec::new();
    let _ = Parser::default().for_each_block(frames, |head, coding| {
        blocks.push((head.content_len, coding.to_vec()));
        Ok(())
    });
    blocks
}
