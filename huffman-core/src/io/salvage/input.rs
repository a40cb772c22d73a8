//! Reads and checks a record at any offset, and keeps count of the work that was in vain.

use super::window::Window;
use crate::frame::layout::{self, HEADER_LEN, MAGIC, MAX_RECORD_LEN};
use crate::frame::parser::{Item, Parser};
use crate::io::room;
use crate::simd::{Ahead, Cpu};
use crate::{BlockKind, BlockSize, Error, block};
use std::io::Read;
use std::vec::Vec;

/// The most input that one block takes, head included.
pub const LONGEST_BLOCK: u64 = layout::block_bound(BlockSize::MAX.bytes()) as u64;
/// A checksum's seed has this many bits for the position, so no larger total is believed.
const POSITION_BITS: u32 = 56;

/// The work that any input may waste on blocks that fail. A unit is about the time to hash a byte.
const FREE_WORK: u64 = 1 << 30;
/// The further work that each byte of input pays for. This keeps the time linear where every few
/// bytes pose as a long block. Noise wastes about a quarter of it.
pub const WORK_PER_BYTE: u64 = 2048;
/// The work of a call to decode or hash, besides its bytes.
const WORK_PER_CALL: u64 = 256;

/// An offset at which a record may begin, and what is known there.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub offset: u64,
    /// `None` between frames.
    pub frame: Option<Frame>,
}

/// All that a block's checksum depends on, besides its content.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    pub block_size: BlockSize,
    /// How much content the frame has had.
    pub position: u64,
}

/// What the head of a block states. Any of it may be wrong.
#[derive(Clone, Copy)]
pub struct Head {
    /// The offset of the coding.
    pub coding: u64,
    /// The offset after the coding.
    pub end: u64,
    pub content_len: usize,
    pub checksum: u32,
}

/// No bytes can be read as two of these, so a record is recognised without knowing its place.
#[derive(Clone, Copy)]
pub enum Record {
    Header(BlockSize),
    Block(Head),
    Marker { total: u64, end: u64 },
}

impl Place {
    pub const START: Self = Self { offset: 0, frame: None };

    pub fn inside(offset: u64, frame: Frame) -> Self {
        Self { offset, frame: Some(frame) }
    }

    /// Where the next block should be: here, or after a header that may be past reading.
    pub fn next_block(self) -> (u64, Frame) {
        let opened = Frame { block_size: BlockSize::DEFAULT, position: 0 };
        self.frame.map_or((self.offset + HEADER_LEN as u64, opened), |frame| (self.offset, frame))
    }
}

impl Frame {
    pub fn at(self, position: u64) -> Self {
        Self { position, ..self }
    }

    /// The place after the block of `head`, if that block has this position.
    pub fn after(self, head: &Head) -> Place {
        Place::inside(head.end, self.at(self.position + head.content_len as u64))
    }
}

impl Head {
    pub fn coded_len(&self) -> usize {
        (self.end - self.coding) as usize
    }

    pub fn is_stored(&self) -> bool {
        self.coded_len() == block::max_coded_len(self.content_len)
    }

    /// The work of hashing the content once.
    pub fn work(&self) -> u64 {
        WORK_PER_CALL + self.content_len as u64
    }
}

pub struct Input<R> {
    pub window: Window<R>,
    /// The work that went into blocks that failed, and into the likely guesses at a position.
    pub wasted: u64,
    /// The work that went into trying every position.
    pub searched: u64,
    /// A parser in a frame that allows blocks of every size.
    in_frame: Parser,
    cpu: Cpu,
    /// The content of the block that was decoded last, and then the decoder's scratch space.
    buffer: Vec<u8>,
    content_len: usize,
}

impl<R: Read> Input<R> {
    pub fn new(reader: R) -> Self {
        let (window, mut in_frame) = (Window::new(reader), Parser::default());
        let header = in_frame.next(layout::Record::header(BlockSize::MAX).bytes());
        debug_assert!(matches!(header, Ok(Some(_))));
        let (cpu, buffer) = (Cpu::detect(), Vec::new());
        Self { window, wasted: 0, searched: 0, in_frame, cpu, buffer, content_len: 0 }
    }

    /// Whether the input before `offset` has paid for the work that was wasted.
    pub fn can_afford(&self, offset: u64) -> bool {
        self.wasted <= FREE_WORK.saturating_add(offset.saturating_mul(WORK_PER_BYTE))
    }

    /// The record at `offset`, if one is well formed there. It waits for no byte after the record.
    pub fn record(&mut self, offset: u64) -> Option<Record> {
        for len in 2..=MAX_RECORD_LEN {
            let bytes = self.window.at(offset, len);
            let mut parser = match bytes.get(..len)? {
                [0, .., 0x80..=0xff] => continue,
                marker @ [0, ..] => return end_marker(marker, offset),
                start if start[..2] == MAGIC[..2] => Parser::default(),
                _ => self.in_frame,
            };
            match parser.next(bytes).ok()? {
                Some((Item::Header(block_size), _)) => return Some(Record::Header(block_size)),
                Some((Item::Block(head), len)) => {
                    let (content_len, checksum) = (head.content_len, head.checksum);
                    let coding = offset + len as u64;
                    let end = coding + head.coded_len as u64;
                    return Some(Record::Block(Head { coding, end, content_len, checksum }));
                }
                _ => {}
            }
        }
        None
    }

    pub fn head(&mut self, offset: u64) -> Option<Head> {
        if let Record::Block(head) = self.record(offset)? { Some(head) } else { None }
    }

    pub fn kind(&mut self, head: &Head) -> Option<BlockKind> {
        BlockKind::of(*self.window.at(head.coding, 1).first()?)
    }

    pub fn ends_at(&mut self, offset: u64) -> bool {
        self.window.at(offset, 1).is_empty()
    }

    /// The place after the record at `place`, if it passes its checks. Its content is then in
    /// [`Self::content`].
    pub fn step(&mut self, place: Place) -> Option<Place> {
        self.content_len = 0;
        match (self.record(place.offset)?, place.frame) {
            (Record::Header(block_size), None) => {
                let frame = Frame { block_size, position: 0 };
                Some(Place::inside(place.offset + HEADER_LEN as u64, frame))
            }
            (Record::Block(head), Some(frame)) => {
                self.passes(&head, frame).then(|| frame.after(&head))
            }
            (Record::Marker { total, end }, Some(frame)) => {
                (total == frame.position).then_some(Place { offset: end, frame: None })
            }
            _ => None,
        }
    }

    /// Decodes and checks a block. The work counts as wasted only if it fails.
    pub fn passes(&mut self, head: &Head, frame: Frame) -> bool {
        let wasted = self.wasted;
        let passes = self.decode(head) && self.matches(head, frame);
        if passes {
            self.wasted = wasted;
        }
        passes
    }

    /// Decodes a block into [`Self::content`], without checking its checksum.
    pub fn decode(&mut self, head: &Head) -> bool {
        if self.kind(head).is_none() {
            return false;
        }
        self.wasted += 2 * head.work();
        let len = head.content_len;
        let Ok(buffer) = room(&mut self.buffer, 0, len + block::decode_scratch_len(len)) else {
            self.window.fail(Error::OutOfMemory.into());
            return false;
        };
        let (content, scratch) = buffer.split_at_mut(len);
        self.content_len = len;
        let coding = self.window.at(head.coding, head.coded_len()).get(..head.coded_len());
        coding.is_some_and(|coding| {
            block::decode(self.cpu, coding, content, scratch, Ahead::default()).is_ok()
        })
    }

    /// Whether the block that was decoded last has the checksum of `head` at this position.
    pub fn matches(&self, head: &Head, Frame { block_size, position }: Frame) -> bool {
        head.content_len <= block_size.bytes()
            && layout::checksum(self.cpu, self.content(), position, block_size) == head.checksum
    }

    pub fn content(&self) -> &[u8] {
        &self.buffer[..self.content_len]
    }
}

/// Reads `bytes`, which are a zero and a varint, as the end marker at `offset`.
fn end_marker(bytes: &[u8], offset: u64) -> Option<Record> {
    let total = bytes[1..].iter().rfold(0, |total, byte| total << 7 | u64::from(byte & 0x7f));
    let is_valid = total >> POSITION_BITS == 0 && layout::Record::end(total).bytes() == bytes;
    is_valid.then_some(Record::Marker { total, end: offset + bytes.len() as u64 })
}
