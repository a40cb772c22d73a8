//! Decompresses behind [`Read`].

mod seek;

use super::blocks::Blocks;
use super::room;
use crate::Decompressor;
use crate::frame::parser::BlockHead;
use std::fmt;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::vec::Vec;

/// Little, because a seek reads this much at each head that it passes.
const READ_AHEAD: usize = 1024;

/// Reads the content of joined frames, and [seeks](io::Seek) in it if `R` can.
///
/// A block's content is released as soon as it has passed its checksum, and never before. A fault
/// in the input is reported by every read that meets it. After an error of `R`, such as
/// [`WouldBlock`](io::ErrorKind::WouldBlock), reading can resume.
///
/// ```
/// use huffman_core::{Level, compress_to_vec, io::Reader};
/// use std::io::{Cursor, Seek, SeekFrom, read_to_string};
///
/// let frame = compress_to_vec(b"abracadabra", Level::Default)?;
/// let mut reader = Reader::new(Cursor::new(frame));
/// assert_eq!(read_to_string(&mut reader)?, "abracadabra");
/// reader.seek(SeekFrom::End(-5))?;
/// assert_eq!(read_to_string(&mut reader)?, "dabra");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Reader<R> {
    blocks: Blocks<R>,
    decompressor: Decompressor<'static>,
    coding: Vec<u8>,
    content: Vec<u8>,
    /// The positions whose bytes are at the start of `content`.
    held: Range<u64>,
    /// The next byte to release, counted in the content of all frames.
    position: u64,
    index: seek::Index,
}

impl<R> Reader<R> {
    /// Allows zeros after the last frame: see [`Decompressor::ignore_trailing_zeros`].
    #[must_use]
    pub fn ignore_trailing_zeros(self, ignore_trailing_zeros: bool) -> Self {
        Self { blocks: self.blocks.ignore_trailing_zeros(ignore_trailing_zeros), ..self }
    }

    /// The underlying reader.
    pub fn get_ref(&self) -> &R {
        self.blocks.reader()
    }

    /// Gives up the underlying reader. What was read ahead from it is lost.
    pub fn into_inner(self) -> R {
        self.blocks.into_reader()
    }
}

impl<R: Read> Reader<R> {
    /// A reader of the frames from where `inner` is now to its end.
    pub fn new(inner: R) -> Self {
        Self {
            blocks: Blocks::new(inner, READ_AHEAD),
            decompressor: Decompressor::new(),
            coding: Vec::new(),
            content: Vec::new(),
            held: 0..0,
            position: 0,
            index: seek::Index::new(),
        }
    }

    /// Passes `len` bytes of content, and returns how many there were: fewer only at the end.
    ///
    /// Blocks that are passed whole are read, but neither decoded nor checked against their
    /// checksums. This works on a pipe; on a file, [seeking](io::Seek) saves the reading too.
    pub fn skip(&mut self, len: u64) -> io::Result<u64> {
        let start = self.position;
        let target = start.saturating_add(len);
        let reached = self.read_up_to(target);
        self.position = match reached {
            Ok(true) => target,
            _ => self.blocks.passed().clamp(start, target),
        };
        reached.map(|_| self.position - start)
    }

    /// Passes the blocks that end at or before `target`. Returns `false` if the content ends first.
    fn read_up_to(&mut self, target: u64) -> io::Result<bool> {
        while self.blocks.passed() < target {
            let Some(head) = self.blocks.head()? else { return Ok(false) };
            if target - self.blocks.passed() < head.content_len as u64 {
                break;
            }
            self.blocks.read_coding(room(&mut self.coding, 0, head.coded_len)?)?;
            self.blocks.advance();
        }
        Ok(true)
    }

    /// The head of the block that has to be decoded for the next byte, if one has.
    fn wanted_block(&mut self) -> io::Result<Option<BlockHead>> {
        if self.held.contains(&self.position) || !self.read_up_to(self.position)? {
            return Ok(None);
        }
        if self.blocks.passed() > self.position {
            return Err(io::Error::other("the reader lost its place when a seek failed"));
        }
        self.blocks.head()
    }

    /// Decodes the current block into `direct`, or else into `content`.
    fn decode(&mut self, head: &BlockHead, direct: Option<&mut [u8]>) -> io::Result<()> {
        let coding = room(&mut self.coding, 0, head.coded_len)?;
        self.blocks.read_coding(coding)?;
        let span = self.blocks.passed()..self.blocks.passed() + head.content_len as u64;
        self.held = 0..0;
        if let Some(content) = direct {
            self.decompressor.block(head, coding, content)?;
            self.position = span.end;
        } else {
            self.decompressor.block(head, coding, room(&mut self.content, 0, head.content_len)?)?;
            self.held = span;
        }
        self.blocks.advance();
        Ok(())
    }

    /// The decoded bytes from `position` on.
    fn unread(&self) -> &[u8] {
        if !self.held.contains(&self.position) {
            return &[];
        }
        let index = |position| (position - self.held.start) as usize;
        &self.content[index(self.position)..index(self.held.end)]
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        if let Some(head) = self.wanted_block()? {
            if self.position == self.blocks.passed() && buffer.len() >= head.content_len {
                self.decode(&head, Some(&mut buffer[..head.content_len]))?;
                return Ok(head.content_len);
            }
            self.decode(&head, None)?;
        }
        let len = self.unread().read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

impl<R: Read> BufRead for Reader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if let Some(head) = self.wanted_block()? {
            self.decode(&head, None)?;
        }
        Ok(self.unread())
    }

    fn consume(&mut self, len: usize) {
        self.position += len.min(self.unread().len()) as u64;
    }
}

impl<R: fmt::Debug> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("inner", self.get_ref())
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
