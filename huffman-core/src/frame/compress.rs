//! Writes whole frames.

use super::buffer::{self, Buffer};
use super::layout::{self, Record, block_bound};
use crate::simd::Cpu;
use crate::{Error, Options, block};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

/// A compression context. It keeps its memory between calls, and allocates more only for a block
/// longer than any before, or for an output shorter than the bound.
///
/// With a workspace of the caller's it never allocates at all:
///
/// ```
/// use huffman_core::{BlockSize, Compressor, Options};
///
/// const OPTIONS: Options = Options::new().block_size(BlockSize::new(1024).unwrap());
/// let mut workspace = [0; Compressor::workspace_size(OPTIONS)];
/// let mut compressor = Compressor::with_workspace(OPTIONS, &mut workspace)?;
///
/// let mut frame = [0; OPTIONS.compress_bound(3000)];
/// assert!(compressor.compress(&[b'a'; 3000], &mut frame)? < 50);
/// # Ok::<(), huffman_core::Error>(())
/// ```
pub struct Compressor<'w> {
    pub(super) coder: BlockCoder<'w>,
    /// Holds a block when the output may be too small to code it in.
    pub(super) staging: Buffer<'w>,
}

/// Codes one block at a time, head included.
pub(super) struct BlockCoder<'w> {
    pub options: Options,
    cpu: Cpu,
    scratch: Buffer<'w>,
}

#[cfg(feature = "alloc")]
impl Compressor<'static> {
    /// A context that allocates what it needs when it first needs it.
    ///
    /// Needs the feature `alloc`.
    pub fn new(options: impl Into<Options>) -> Self {
        Self::from_parts(options.into(), Buffer::EMPTY, Buffer::EMPTY)
    }
}

impl<'w> Compressor<'w> {
    /// The bytes of workspace that [`Self::with_workspace`] needs.
    ///
    /// A later release may need more, so size the workspace by this call and not by its value.
    pub const fn workspace_size(options: Options) -> usize {
        let len = options.block_size.bytes();
        block_bound(len) + block::encode_scratch_len(len, options)
    }

    /// A context that works in the caller's memory, which may hold anything and needs no alignment.
    pub fn with_workspace(
        options: impl Into<Options>,
        workspace: &'w mut [u8],
    ) -> Result<Self, Error> {
        let options = options.into();
        buffer::require(workspace, Self::workspace_size(options))?;
        let (staging, scratch) = workspace.split_at_mut(block_bound(options.block_size.bytes()));
        Ok(Self::from_parts(options, Buffer::Lent(staging), Buffer::Lent(scratch)))
    }

    fn from_parts(options: Options, staging: Buffer<'w>, scratch: Buffer<'w>) -> Self {
        Self { coder: BlockCoder { options, cpu: Cpu::detect(), scratch }, staging }
    }

    #[cfg(feature = "unstable-internals")]
    pub(crate) fn on(mut self, cpu: Cpu) -> Self {
        self.coder.cpu = cpu;
        self
    }

    /// Compresses `input` into `output` as one frame, and returns the frame's length.
    ///
    /// Any output that can hold the frame will do, and [`Options::compress_bound`] bytes always
    /// can. What `output` held before has no effect, and the bytes after the frame may change.
    pub fn compress(&mut self, input: &[u8], output: &mut [u8]) -> Result<usize, Error> {
        self.stretch(input, 0, true, output)
    }

    /// Writes the blocks of `input`, which begins at `position` in its frame's content. The header
    /// goes before the first stretch of a frame, and the end marker after the `last`.
    pub(crate) fn stretch(
        &mut self,
        input: &[u8],
        mut position: u64,
        last: bool,
        output: &mut [u8],
    ) -> Result<usize, Error> {
        let block_size = self.coder.options.block_size;
        let mut len = 0;
        if position == 0 {
            len += copy(Record::header(block_size).bytes(), output)?;
        }
        for content in input.chunks(block_size.bytes()) {
            len += self.block(content, position, &mut output[len..])?;
            position += content.len() as u64;
        }
        if last {
            len += copy(Record::end(position).bytes(), &mut output[len..])?;
        }
        Ok(len)
    }

    /// Compresses `input` into a new vector, as one frame.
    ///
    /// Needs the feature `alloc`.
    #[cfg(feature = "alloc")]
    pub fn compress_to_vec(&mut self, input: &[u8]) -> Result<Vec<u8>, Error> {
        let mut frame = Vec::new();
        let output = buffer::grow(&mut frame, self.coder.options.compress_bound(input.len()))?;
        let len = self.compress(input, output)?;
        crate::headroom::trim(&mut frame, len);
        Ok(frame)
    }

    /// Writes the block of `content`, which begins at `position` in its frame's content, and
    /// returns its length. The content is not empty, and no longer than the block size.
    fn block(&mut self, content: &[u8], position: u64, output: &mut [u8]) -> Result<usize, Error> {
        let bound = block_bound(content.len());
        if output.len() >= bound {
            return self.coder.write(content, position, output);
        }
        let staging = self.staging.first(bound)?;
        let len = self.coder.write(content, position, staging)?;
        copy(&staging[..len], output)
    }
}

impl BlockCoder<'_> {
    /// Writes a block to an `output` of at least `block_bound` bytes, and returns its length.
    pub fn write(
        &mut self,
        content: &[u8],
        position: u64,
        output: &mut [u8],
    ) -> Result<usize, Error> {
        let scratch = self.scratch.first(block::encode_scratch_len(content.len(), self.options))?;
        // Hashing comes first: it reads in order, and leaves the content in cache for sampling.
        let checksum = layout::checksum(self.cpu, content, position, self.options.block_size);
        let (head, coding) = output.split_at_mut(layout::block_head_len(content.len()));
        let coded_len = block::encode(self.cpu, self.options, content, coding, scratch);
        head.copy_from_slice(Record::block_head(content.len(), coded_len, checksum).bytes());
        Ok(head.len() + coded_len)
    }
}

fn copy(bytes: &[u8], output: &mut [u8]) -> Result<usize, Error> {
    output.get_mut(..bytes.len()).ok_or(Error::OutputTooSmall)?.copy_from_slice(bytes);
    Ok(bytes.len())
}

impl fmt::Debug for Compressor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compressor").field("options", &self.coder.options).finish_non_exhaustive()
    }
}
