//! Describes a compressed stream without decoding it.

use super::{ReadOptions, room};
use crate::headroom::has_a_little_room;
use crate::{BlockKind, BlockSize, Error, Map};
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::vec::Vec;

/// What a compressed stream holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many frames are joined in it.
    pub frames: u64,
    /// Its length in bytes.
    pub compressed_size: u64,
    /// The length of its content in bytes.
    pub content_size: u64,
    /// The largest block size that a frame declares.
    pub block_size: BlockSize,
    /// Its blocks, by the kinds that occur.
    pub kinds: BTreeMap<BlockKind, Tally>,
    /// How many channels have each map, over all the blocks whose numbers are mapped. Those blocks
    /// are among the [`BlockKind::Planes`].
    pub maps: BTreeMap<Map, u64>,
}

/// The blocks of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many there are.
    pub blocks: u64,
    /// The bytes that they take, with their sizes and checksums.
    pub compressed_size: u64,
    /// The bytes of content that they hold.
    pub content_size: u64,
}

/// Describes the joined frames of `reader`. Sizes are checked, but no block is decoded or verified.
///
/// ```
/// use huffman_core::{Level, compress_to_vec, io};
///
/// let frame = compress_to_vec(&[0; 300_000], Level::Default)?;
/// let summary = io::inspect(&frame[..])?;
/// assert_eq!((summary.frames, summary.content_size), (1, 300_000));
/// assert_eq!(summary.kinds.values().map(|tally| tally.blocks).sum::<u64>(), 3);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn inspect(reader: impl Read) -> io::Result<Summary> {
    ReadOptions::new().inspect(reader)
}

impl ReadOptions {
    /// As [`inspect`], under these options.
    pub fn inspect(self, reader: impl Read) -> io::Result<Summary> {
        let mut blocks = self.blocks(reader);
        let mut kinds = BTreeMap::<BlockKind, Tally>::new();
        let mut maps = BTreeMap::new();
        let mut buffer = Vec::new();
        while let Some(head) = blocks.head()? {
            let coding = room(&mut buffer, 0, head.coded_len)?;
            blocks.read_coding(coding)?;
            blocks.advance();
            let kind =
                BlockKind::of(coding[0]).ok_or(Error::NewerVersion { offset: head.offset })?;
            if !kinds.contains_key(&kind) && !has_a_little_room() {
                return Err(Error::OutOfMemory.into());
            }
            crate::block::maps(coding).for_each(|map| *maps.entry(map).or_default() += 1);
            let tally = kinds.entry(kind).or_default();
            tally.blocks += 1;
            tally.compressed_size += blocks.offset() - head.offset;
            tally.content_size += head.content_len as u64;
        }
        Ok(Summary {
            frames: blocks.frames,
            compressed_size: blocks.offset(),
            content_size: blocks.passed(),
            block_size: blocks.block_size,
            kinds,
            maps,
        })
    }
}
