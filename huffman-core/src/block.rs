//! One block: choose its coding, write it, read it.

use crate::simd::Cpu;
use crate::{Damage, Options};

/// How a block is coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum BlockKind {
    /// The bytes as they are.
    Stored,
    /// One byte, repeated.
    Run,
    /// An ordinary Huffman bit stream.
    BitStream,
    /// Huffman-coded bits, grouped by tree node.
    Pivot,
    /// Numbers, split into byte planes that are coded apart.
    Planes,
    /// Consecutive parts that are coded apart.
    Parts,
}

impl BlockKind {
    /// The kind of a block whose coding begins with `tag`.
    pub(crate) fn of(tag: u8) -> Option<Self> {
        (tag == 0).then_some(Self::Stored)
    }
}

pub(crate) enum Fault {
    Damaged(Damage),
    Reserved,
}

pub(crate) const fn field_len(max: usize) -> usize {
    (max | 1).ilog2() as usize / 8 + 1
}
pub(crate) const fn max_coded_len(len: usize) -> usize {
    len + 1
}
pub(crate) const fn encode_scratch_len(len: usize, _: Options) -> usize {
    len
}
pub(crate) const fn decode_scratch_len(len: usize) -> usize {
    len
}
pub(crate) fn encode(_: Cpu, _: Options, content: &[u8], out: &mut [u8], _: &mut [u8]) -> usize {
    out[0] = 0;
    out[1..=content.len()].copy_from_slice(content);
    content.len() + 1
}
pub(crate) fn decode(_: Cpu, coding: &[u8], out: &mut [u8], _: &mut [u8]) -> Result<(), Fault> {
    match coding {
        [0, rest @ ..] if rest.len() == out.len() => out.copy_from_slice(rest),
        [0, ..] => return Err(Fault::Damaged(Damage::Length)),
        _ => return Err(Fault::Reserved),
    }
    Ok(())
}
