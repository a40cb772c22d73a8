//! Writes frames from input that arrives in pieces.

use super::Progress;
use crate::frame::buffer::{self, Buffer};
use crate::frame::layout::{Record, block_bound};
use crate::{Compressor, Error, Options};
use core::{fmt, ops::Range};

/// Compresses a stream of any length in bounded memory, and does no I/O.
///
/// Unless it is flushed, it writes the same bytes as [`Compressor`], however the input is cut.
///
/// ```
/// use huffman_core::{Level, StreamCompressor};
///
/// let mut stream = StreamCompressor::new(Level::Default);
/// let (mut frame, mut buffer) = (Vec::new(), [0; 8]);
/// for mut piece in [&b"one piece, "[..], b"and another"] {
///     while !piece.is_empty() {
///         let progress = stream.push(piece, &mut buffer)?;
///         frame.extend(&buffer[..progress.written]);
///         piece = &piece[progress.read..];
///     }
/// }
/// loop {
///     let progress = stream.finish(&mut buffer)?;
///     frame.extend(&buffer[..progress.written]);
///     if progress.done {
///         break;
///     }
/// }
/// assert_eq!(huffman_core::decompress_to_vec(&frame, 100)?, b"one piece, and another");
/// # Ok::<(), huffman_core::Error>(())
/// ```
pub struct StreamCompressor<'w> {
    compressor: Compressor<'w>,
    /// Its first `gathered` bytes are content that awaits the rest of its block.
    content: Buffer<'w>,
    gathered: usize,
    /// The part of the compressor's staging buffer that awaits room in the output.
    pending: Range<usize>,
    state: State,
    /// How much of the open frame's content has been coded.
    position: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    BeforeHeader,
    Open,
    /// The end marker is pending.
    Closing,
}

/// What to do once the input runs out.
#[derive(Clone, Copy, PartialEq)]
enum Then {
    Wait,
    Flush,
    Finish,
}

#[cfg(feature = "alloc")]
impl StreamCompressor<'static> {
    /// A stream that allocates what it needs when it first needs it.
    ///
    /// Needs the feature `alloc`.
    pub fn new(options: impl Into<Options>) -> Self {
        Self::from_parts(Compressor::new(options), Buffer::EMPTY)
    }
}

impl<'w> StreamCompressor<'w> {
    /// The bytes of workspace that [`Self::with_workspace`] needs.
    pub const fn workspace_size(options: Options) -> usize {
        options.block_size.bytes() + Compressor::workspace_size(options)
    }

    /// A stream that works in the caller's memory.
    pub fn with_workspace(
        options: impl Into<Options>,
        workspace: &'w mut [u8],
    ) -> Result<Self, Error> {
        let options = options.into();
        buffer::require(workspace, Self::workspace_size(options))?;
        let (content, rest) = workspace.split_at_mut(options.block_size.bytes());
        Ok(Self::from_parts(Compressor::with_workspace(options, rest)?, Buffer::Lent(content)))
    }

    fn from_parts(compressor: Compressor<'w>, content: Buffer<'w>) -> Self {
        let state = State::BeforeHeader;
        Self { compressor, content, gathered: 0, pending: 0..0, state, position: 0 }
    }

    /// Takes input and writes the blocks that it completes.
    ///
    /// The only error is [`Error::OutOfMemory`], after which the stream must be [reset](Self::reset).
    pub fn push(&mut self, input: &[u8], output: &mut [u8]) -> Result<Progress, Error> {
        self.run(input, output, Then::Wait)
    }

    /// Ends the block early, so that a reader can decode all that was pushed. Call until done.
    pub fn flush(&mut self, output: &mut [u8]) -> Result<Progress, Error> {
        self.run(&[], output, Then::Flush)
    }

    /// Ends the frame. Call until done; any call after that begins another frame.
    pub fn finish(&mut self, output: &mut [u8]) -> Result<Progress, Error> {
        self.run(&[], output, Then::Finish)
    }

    /// Abandons the open frame, and keeps the memory.
    pub fn reset(&mut self) {
        (self.gathered, self.pending, self.position) = (0, 0..0, 0);
        self.state = State::BeforeHeader;
    }

    fn run(&mut self, input: &[u8], output: &mut [u8], then: Then) -> Result<Progress, Error> {
        let block_size = self.compressor.coder.options.block_size;
        let mut progress = Progress::default();
        loop {
            let staged = self.compressor.staging.first(self.pending.end)?;
            if !progress.drain(staged, &mut self.pending, output) {
                return Ok(progress);
            }
            let rest = &input[progress.read..];
            let room = &mut output[progress.written..];
            let missing = block_size.bytes() - self.gathered;
            match self.state {
                State::BeforeHeader => self.stage(&Record::header(block_size), State::Open)?,
                State::Closing => {
                    self.reset();
                    if rest.is_empty() {
                        break;
                    }
                }
                State::Open if self.gathered == 0 && rest.len() >= missing => {
                    progress.written += self.write_block(Some(&rest[..missing]), room)?;
                    progress.read += missing;
                }
                State::Open if missing == 0 || (then != Then::Wait && self.gathered > 0) => {
                    progress.written += self.write_block(None, room)?;
                }
                State::Open if !rest.is_empty() => {
                    let len = rest.len().min(missing);
                    let content = self.content.first(self.gathered + len)?;
                    content[self.gathered..].copy_from_slice(&rest[..len]);
                    self.gathered += len;
                    progress.read += len;
                }
                State::Open if then == Then::Finish => {
                    self.stage(&Record::end(self.position), State::Closing)?;
                }
                State::Open => break,
            }
        }
        Ok(Progress { done: true, ..progress })
    }

    fn stage(&mut self, record: &Record, next: State) -> Result<(), Error> {
        let bytes = record.bytes();
        self.compressor.staging.first(bytes.len())?.copy_from_slice(bytes);
        (self.pending, self.state) = (0..bytes.len(), next);
        Ok(())
    }

    /// Codes `direct`, or else the gathered content. Returns how much of `output` that used:
    /// nothing, if the block had to be staged.
    fn write_block(&mut self, direct: Option<&[u8]>, output: &mut [u8]) -> Result<usize, Error> {
        let content = direct.unwrap_or(self.content.first(self.gathered)?);
        let Compressor { coder, staging } = &mut self.compressor;
        let bound = block_bound(content.len());
        let written = if output.len() >= bound {
            coder.write(content, self.position, output)?
        } else {
            self.pending = 0..coder.write(content, self.position, staging.first(bound)?)?;
            0
        };
        self.position += content.len() as u64;
        self.gathered = 0;
        Ok(written)
    }
}

impl fmt::Debug for StreamCompressor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StreamCompressor").field(&self.compressor).finish_non_exhaustive()
    }
}
