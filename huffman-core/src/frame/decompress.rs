//! Reads whole frames.

use super::buffer::Buffer;
use super::layout;
use super::parser::{BlockHead, Parser};
use crate::block::{self, Fault};
use crate::simd::{Ahead, Cpu};
use crate::{BlockSize, Damage, Error};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

/// A decompression context. It keeps its memory, and allocates only for a block longer than any before.
///
/// With a workspace of the caller's it never allocates at all:
///
/// ```
/// use huffman_core::{BlockSize, Decompressor, Options};
///
/// const SMALL: BlockSize = BlockSize::new(4096).unwrap();
/// let frame = huffman_core::compress_to_vec(b"firmware", Options::new().block_size(SMALL))?;
///
/// let mut workspace = [0; Decompressor::workspace_size(SMALL)];
/// let mut output = [0; 8];
/// Decompressor::with_workspace(&mut workspace).decompress(&frame, &mut output)?;
/// assert_eq!(&output, b"firmware");
/// # Ok::<(), huffman_core::Error>(())
/// ```
pub struct Decompressor<'w> {
    cpu: Cpu,
    scratch: Buffer<'w>,
    ignore_trailing_zeros: bool,
}

#[cfg(feature = "alloc")]
impl Decompressor<'static> {
    /// A context that allocates what it needs when it first needs it.
    ///
    /// Needs the feature `alloc`.
    pub fn new() -> Self {
        Self { cpu: Cpu::detect(), scratch: Buffer::EMPTY, ignore_trailing_zeros: false }
    }
}

#[cfg(feature = "alloc")]
impl Default for Decompressor<'static> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'w> Decompressor<'w> {
    /// The bytes of workspace that are enough for any frame of this block size or a smaller one.
    ///
    /// No later release needs more for the frames that this one writes.
    pub const fn workspace_size(block_size: BlockSize) -> usize {
        block::decode_scratch_len(block_size.bytes())
    }

    /// A context that works in the caller's memory, which may hold anything and needs no alignment.
    ///
    /// A frame that needs more fails with [`Error::WorkspaceTooSmall`], which says how much.
    pub fn with_workspace(workspace: &'w mut [u8]) -> Self {
        Self { cpu: Cpu::detect(), scratch: Buffer::Lent(workspace), ignore_trailing_zeros: false }
    }

    /// Allows zeros after the last frame, such as tar and block devices pad with. Off by default.
    ///
    /// Anything else after those zeros is still an error, and so are zeros alone.
    ///
    /// ```
    /// use huffman_core::{Decompressor, Level};
    ///
    /// let mut record = huffman_core::compress_to_vec(b"padded", Level::Default)?;
    /// record.resize(512, 0);
    /// let mut decompressor = Decompressor::new().ignore_trailing_zeros(true);
    /// assert_eq!(decompressor.decompress_to_vec(&record, 100)?, b"padded");
    /// # Ok::<(), huffman_core::Error>(())
    /// ```
    #[must_use]
    pub fn ignore_trailing_zeros(self, ignore_trailing_zeros: bool) -> Self {
        Self { ignore_trailing_zeros, ..self }
    }

    #[cfg(feature = "unstable-internals")]
    pub(crate) fn on(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// Decompresses one or more joined frames into `output`, and returns the content's length.
    ///
    /// What `output` held before has no effect, and the bytes after the content are left
    /// alone. A block that fails leaves zeros, never unchecked content.
    pub fn decompress(&mut self, input: &[u8], output: &mut [u8]) -> Result<usize, Error> {
        let mut len = 0;
        self.parser().for_each_block(input, |head, coding| {
            let parts = output[len..].split_at_mut_checked(head.content_len);
            let (content, room) = parts.ok_or(Error::OutputTooSmall)?;
            len += content.len();
            // The next block is probably about as long as this one.
            let rest = &input[head.offset as usize + coding.len()..];
            let next = &rest[..rest.len().min(coding.len())];
            let ahead = Ahead::new(next, &room[..room.len().min(content.len())]);
            self.block_before(ahead, head, coding, content)
        })?;
        Ok(len)
    }

    /// Decompresses one or more joined frames into a new vector of at most `limit` bytes.
    ///
    /// Needs the feature `alloc`.
    ///
    /// The vector grows as blocks pass their checks, never from a size that the input declares.
    #[cfg(feature = "alloc")]
    pub fn decompress_to_vec(&mut self, input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
        let mut output = Vec::new();
        self.parser().for_each_block(input, |head, coding| {
            if head.content_len > limit - output.len() {
                return Err(Error::OutputTooSmall);
            }
            self.block(head, coding, super::buffer::grow(&mut output, head.content_len)?)
        })?;
        Ok(output)
    }

    /// As [`decompressed_size`], but it [ignores trailing zeros](Self::ignore_trailing_zeros) if
    /// this context does.
    pub fn decompressed_size(&self, input: &[u8]) -> Result<u64, Error> {
        content_len(self.parser(), input)
    }

    fn parser(&self) -> Parser {
        let mut parser = Parser::default();
        parser.ignore_trailing_zeros = self.ignore_trailing_zeros;
        parser
    }

    /// Decodes and checks one block. `content` is as long as the head says.
    pub(crate) fn block(
        &mut self,
        head: &BlockHead,
        coding: &[u8],
        content: &mut [u8],
    ) -> Result<(), Error> {
        self.block_before(Ahead::default(), head, coding, content)
    }

    fn block_before(
        &mut self,
        ahead: Ahead<'_>,
        head: &BlockHead,
        coding: &[u8],
        content: &mut [u8],
    ) -> Result<(), Error> {
        let &BlockHead { offset, position, block_size, .. } = head;
        let scratch = self.scratch.first(block::decode_scratch_len(content.len()));
        let scratch = scratch.map_err(|error| error.needing(Self::workspace_size(block_size)))?;
        let fault = match block::decode(self.cpu, coding, content, scratch, ahead) {
            Ok(())
                if layout::checksum(self.cpu, content, position, block_size) == head.checksum =>
            {
                return Ok(());
            }
            Ok(()) => Fault::Damaged(Damage::Checksum),
            Err(fault) => fault,
        };
        content.fill(0);
        Err(match fault {
            Fault::Damaged(cause) => Error::Damaged { offset, cause },
            Fault::Reserved => Error::NewerVersion { offset },
        })
    }
}

impl fmt::Debug for Decompressor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decompressor").finish_non_exhaustive()
    }
}

/// The length of the content of one or more joined frames, found without decoding them.
///
/// Only the sizes are checked. A few bytes of input can declare a whole block, so compare the
/// result with a limit of your own before you allocate it.
///
/// ```
/// let frame = huffman_core::compress_to_vec(&[0; 300_000], huffman_core::Level::Default)?;
/// assert_eq!(huffman_core::decompressed_size(&frame)?, 300_000);
/// # Ok::<(), huffman_core::Error>(())
/// ```
pub fn decompressed_size(input: &[u8]) -> Result<u64, Error> {
    content_len(Parser::default(), input)
}

fn content_len(parser: Parser, input: &[u8]) -> Result<u64, Error> {
    let mut total = 0;
    parser.for_each_block(input, |head, _| {
        total += head.content_len as u64;
        Ok(())
    })?;
    Ok(total)
}
