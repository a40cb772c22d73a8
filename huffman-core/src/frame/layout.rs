//! The bytes of a frame around its blocks, as they are written.
//!
//! ```text
//! frame  = MAGIC  version:u8  log2(block size):u8  block*  end
//! block  = content length:varint  coded length:field  checksum:u32  coding
//! end    = 0:u8  total content length:varint
//! ```

use crate::simd::Cpu;
use crate::{BlockSize, block};

/// The first bytes of every frame.
pub const MAGIC: [u8; 4] = *b"\x89HUF";
pub(crate) const VERSION: u8 = 1;
pub(crate) const HEADER_LEN: usize = MAGIC.len() + 2;
pub(crate) const CHECKSUM_LEN: usize = 4;
/// The longest that a header, the head of a block or an end marker can be.
pub(crate) const MAX_RECORD_LEN: usize = 1 + varint_len(u64::MAX);

const _: () = assert!(block_head_len(BlockSize::MAX.bytes()) <= MAX_RECORD_LEN);

/// A header, the head of a block or an end marker.
#[derive(Default)]
pub(crate) struct Record {
    bytes: [u8; MAX_RECORD_LEN],
    len: usize,
}

impl Record {
    pub fn header(block_size: BlockSize) -> Self {
        Self::default().with(&MAGIC).with(&[VERSION, block_size.log2()])
    }

    pub fn block_head(content_len: usize, coded_len: usize, checksum: u32) -> Self {
        Self::default()
            .with_varint(content_len as u64)
            .with(&coded_len.to_le_bytes()[..coded_field_len(content_len)])
            .with(&checksum.to_le_bytes())
    }

    pub fn end(total: u64) -> Self {
        Self::default().with(&[0]).with_varint(total)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    #[inline]
    fn with(mut self, bytes: &[u8]) -> Self {
        for &byte in bytes {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
        self
    }

    /// Seven bits to a byte, lowest first. The top bit says that another byte follows.
    fn with_varint(mut self, mut value: u64) -> Self {
        while value >= 0x80 {
            self = self.with(&[value as u8 | 0x80]);
            value >>= 7;
        }
        self.with(&[value as u8])
    }
}

const fn varint_len(value: u64) -> usize {
    (value | 1).ilog2() as usize / 7 + 1
}

/// The width of the coded length. It is known before the block is coded.
pub(crate) const fn coded_field_len(content_len: usize) -> usize {
    block::field_len(block::max_coded_len(content_len))
}

pub(crate) const fn block_head_len(content_len: usize) -> usize {
    varint_len(content_len as u64) + coded_field_len(content_len) + CHECKSUM_LEN
}

/// The most bytes that a block takes, head included.
pub(crate) const fn block_bound(content_len: usize) -> usize {
    block_head_len(content_len) + block::max_coded_len(content_len)
}

/// The most bytes that a frame takes.
pub(crate) const fn bound(len: usize, block_size: BlockSize) -> usize {
    let size = block_size.bytes();
    let blocks = len.div_ceil(size) * (block_bound(size) - size);
    len.saturating_add(HEADER_LEN + blocks + MAX_RECORD_LEN)
}

/// The seed ties a block to its `position` in the content and to the frame's header.
pub(crate) fn checksum(cpu: Cpu, content: &[u8], position: u64, block_size: BlockSize) -> u32 {
    cpu.xxh3(content, position << 8 | u64::from(block_size.log2())) as u32
}
