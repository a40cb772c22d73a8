//! Walks the blocks of joined frames in a reader, without decoding them.

use super::read_ahead::ReadAhead;
use crate::frame::parser::{BlockHead, Gatherer, Item, Parser};
use crate::{BlockSize, Error};
use std::io::{self, Read, Seek};

/// A place after a block, or the start of the input, to which a seekable walk can return.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    parser: Parser,
    /// How much content comes before, in all frames.
    pub passed: u64,
}

/// A walk over blocks. It never waits for a byte that it does not need, and a call that fails loses
/// nothing: repeating it resumes after an I/O error, and meets a fault in the input again.
pub(super) struct Blocks<R> {
    reader: ReadAhead<R>,
    /// Where `reader` is, counted from where it was at first.
    offset: u64,
    /// The length of the input when a seek last measured it.
    measured_len: u64,
    parser: Parser,
    /// The current block. With none, a record comes next.
    head: Option<BlockHead>,
    record: Gatherer,
    /// How much of that block's coding has been read.
    gathered: usize,
    passed: u64,
    /// How many headers have been read.
    pub frames: u64,
    /// How many end markers have been read.
    pub ends: u64,
    /// The largest block size in the headers.
    pub block_size: BlockSize,
}

impl<R> Blocks<R> {
    pub fn reader(&self) -> &R {
        &self.reader.inner
    }

    pub fn into_reader(self) -> R {
        self.reader.inner
    }

    pub fn ignore_trailing_zeros(mut self, ignore_trailing_zeros: bool) -> Self {
        self.parser.ignore_trailing_zeros = ignore_trailing_zeros;
        self
    }

    /// The head of the current block, if it has been read.
    pub fn current(&self) -> Option<BlockHead> {
        self.head
    }

    /// Whether reading the current coding, or else some of a record, has to ask the reader.
    pub fn may_wait(&self) -> bool {
        self.reader.buffer().len() < self.head.map_or(1, |head| head.coded_len - self.gathered)
    }

    /// How much compressed input lies behind.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// How much content comes before the current block, in all frames.
    pub fn passed(&self) -> u64 {
        self.passed
    }
}

impl<R: Read> Blocks<R> {
    /// A buffer of `read_ahead` bytes serves records and short codings. Longer codings go straight
    /// to the caller's.
    pub fn new(reader: R, read_ahead: usize) -> Self {
        Self {
            reader: ReadAhead::new(reader, read_ahead),
            offset: 0,
            measured_len: 0,
            parser: Parser::default(),
            head: None,
            record: Gatherer::default(),
            gathered: 0,
            passed: 0,
            frames: 0,
            ends: 0,
            block_size: BlockSize::MIN,
        }
    }

    /// The head of the current block, or `None` if the input has ended after a whole frame.
    pub fn head(&mut self) -> io::Result<Option<BlockHead>> {
        while self.head.is_none() && self.read_record()? {}
        Ok(self.head)
    }

    /// Takes the next record, or as much of it as one read brings. Returns `false` if the input
    /// has ended after a whole frame.
    pub fn read_record(&mut self) -> io::Result<bool> {
        if self.reader.fill_buf()?.is_empty() {
            self.parser.finish(self.offset)?;
            return Ok(false);
        }
        let (item, taken) = self.record.feed(&mut self.parser, self.reader.buffer())?;
        if let Some(item) = item {
            self.note(item);
        }
        self.reader.consume(taken);
        self.offset += taken as u64;
        Ok(true)
    }

    fn note(&mut self, item: Item) {
        match item {
            Item::Header(block_size) => {
                self.frames += 1;
                self.block_size = self.block_size.max(block_size);
            }
            Item::Block(head) => self.head = Some(head),
            Item::End => self.ends += 1,
            Item::Zeros => {}
        }
    }

    /// Fills `coding`, which is as long as the current head says and the same on a repeated call.
    pub fn read_coding(&mut self, coding: &mut [u8]) -> io::Result<()> {
        while self.gathered < coding.len() {
            let count = self.reader.read(&mut coding[self.gathered..])?;
            if count == 0 {
                return Err(Error::Truncated { offset: self.offset }.into());
            }
            self.gathered += count;
            self.offset += count as u64;
        }
        Ok(())
    }

    /// Leaves the current block, whose coding has been read.
    pub fn advance(&mut self) {
        self.resume_at(self.next_mark());
    }

    /// The place after the current block.
    fn next_mark(&self) -> Mark {
        let content_len = self.head.map_or(0, |head| head.content_len as u64);
        Mark { parser: self.parser, passed: self.passed + content_len }
    }

    fn resume_at(&mut self, mark: Mark) {
        self.parser.go_to(mark.parser);
        (self.passed, self.offset) = (mark.passed, mark.parser.offset);
        (self.head, self.record, self.gathered) = (None, Gatherer::default(), 0);
    }
}

impl<R: Read + Seek> Blocks<R> {
    /// Leaves the current block without reading its coding, and returns the place after it.
    pub fn leap(&mut self) -> io::Result<Mark> {
        let mark = self.next_mark();
        // Seeking past the end of a file succeeds, so a cut has to be looked for.
        if mark.parser.offset > self.measured_len {
            self.measured_len = self.offset.saturating_add(self.reader.remaining()?);
            if mark.parser.offset > self.measured_len {
                return Err(Error::Truncated { offset: self.measured_len }.into());
            }
        }
        self.go_to(mark)?;
        Ok(mark)
    }

    pub fn go_to(&mut self, mark: Mark) -> io::Result<()> {
        let distance = mark.parser.offset.wrapping_sub(self.offset).cast_signed();
        self.reader.seek_relative(distance)?;
        self.resume_at(mark);
        Ok(())
    }
}
