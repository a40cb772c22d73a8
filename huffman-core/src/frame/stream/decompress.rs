//! Reads frames that arrive in pieces.

use super::Progress;
use crate::frame::buffer::Buffer;
use crate::frame::parser::{BlockHead, Gatherer, Item, Parser};
use crate::{BlockSize, Decompressor, Error, block};
use core::{fmt, ops::Range};

/// Decompresses joined frames of any length in bounded memory, and does no I/O.
///
/// A block's content is released only after it has passed its checksum.
///
/// ```
/// use huffman_core::{Level, StreamDecompressor};
///
/// let frame = huffman_core::compress_to_vec(b"a piece at a time", Level::Default)?;
/// let mut stream = StreamDecompressor::new();
/// let (mut content, mut buffer) = (Vec::<u8>::new(), [0; 4]);
/// for mut piece in frame.chunks(5) {
///     loop {
///         let progress = stream.push(piece, &mut buffer)?;
///         content.extend(&buffer[..progress.written]);
///         piece = &piece[progress.read..];
///         if progress.done {
///             break;
///         }
///     }
/// }
/// stream.finish()?;
/// assert_eq!(content, b"a piece at a time");
/// # Ok::<(), huffman_core::Error>(())
/// ```
pub struct StreamDecompressor<'w> {
    decompressor: Decompressor<'w>,
    /// Gathers a block's coding.
    coding: Buffer<'w>,
    /// Holds a block's content when the output is too small for it.
    content: Buffer<'w>,
    place: Place,
}

/// How far the stream has come.
#[derive(Default)]
struct Place {
    parser: Parser,
    input_len: u64,
    record: Gatherer,
    /// The block whose coding comes next. With none, a record does.
    head: Option<BlockHead>,
    /// How much of that coding has been gathered.
    gathered: usize,
    /// The part of `content` that awaits room in the output.
    pending: Range<usize>,
    failure: Option<Error>,
}

#[cfg(feature = "alloc")]
impl StreamDecompressor<'static> {
    /// A stream that allocates what it needs when it first needs it.
    ///
    /// Needs the feature `alloc`.
    pub fn new() -> Self {
        let (coding, content) = (Buffer::EMPTY, Buffer::EMPTY);
        Self { decompressor: Decompressor::new(), coding, content, place: Place::default() }
    }
}

#[cfg(feature = "alloc")]
impl Default for StreamDecompressor<'static> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'w> StreamDecompressor<'w> {
    /// The bytes of workspace that are enough for any frame of this block size or a smaller one.
    pub const fn workspace_size(block_size: BlockSize) -> usize {
        let len = block_size.bytes();
        block::max_coded_len(len) + len + Decompressor::workspace_size(block_size)
    }

    /// A stream that works in the caller's memory.
    ///
    /// A frame that needs more fails with [`Error::WorkspaceTooSmall`], which says how much.
    pub fn with_workspace(workspace: &'w mut [u8]) -> Self {
        let mut sizes = (0..=BlockSize::MAX.log2()).filter_map(BlockSize::from_log2);
        let (coded_len, len) = sizes
            .rfind(|&size| Self::workspace_size(size) <= workspace.len())
            .map_or((0, 0), |size| (block::max_coded_len(size.bytes()), size.bytes()));
        let (coding, rest) = workspace.split_at_mut(coded_len);
        let (content, scratch) = rest.split_at_mut(len);
        Self {
            decompressor: Decompressor::with_workspace(scratch),
            coding: Buffer::Lent(coding),
            content: Buffer::Lent(content),
            place: Place::default(),
        }
    }

    /// Allows zeros after the last frame: see [`Decompressor::ignore_trailing_zeros`].
    #[must_use]
    pub fn ignore_trailing_zeros(mut self, ignore_trailing_zeros: bool) -> Self {
        self.place.parser.ignore_trailing_zeros = ignore_trailing_zeros;
        self
    }

    /// Takes input and writes the content of the blocks that it completes. Call until done.
    ///
    /// Content that comes before an error is delivered first, and the next call reports the error.
    /// From then on every call does, until the stream is [reset](Self::reset).
    pub fn push(&mut self, input: &[u8], output: &mut [u8]) -> Result<Progress, Error> {
        let mut progress = Progress::default();
        if self.place.failure.is_none() {
            self.place.failure = self.run(input, output, &mut progress).err();
            self.place.input_len += progress.read as u64;
        }
        match self.place.failure {
            Some(error) if progress.written == 0 => Err(error),
            _ => Ok(progress),
        }
    }

    /// Checks that the input so far was whole frames, and that all their content was taken.
    pub fn finish(&self) -> Result<(), Error> {
        match self.place.failure {
            Some(error) => Err(error),
            None if !self.place.pending.is_empty() => Err(Error::OutputTooSmall),
            None => self.place.parser.finish(self.place.input_len),
        }
    }

    /// Forgets all input, and keeps the memory and the options.
    pub fn reset(&mut self) {
        self.place = Place { parser: self.place.parser, ..Place::default() };
        self.place.parser.go_to(Parser::default());
    }

    fn run(
        &mut self,
        input: &[u8],
        output: &mut [u8],
        progress: &mut Progress,
    ) -> Result<(), Error> {
        loop {
            let held = self.content.first(self.place.pending.end)?;
            if !progress.drain(held, &mut self.place.pending, output) {
                return Ok(());
            }
            let rest = &input[progress.read..];
            if rest.is_empty() {
                progress.done = true;
                return Ok(());
            }
            let Some(head) = self.place.head else {
                progress.read += self.place.read_record(rest)?;
                continue;
            };
            let piece = &rest[..rest.len().min(head.coded_len - self.place.gathered)];
            progress.written += self
                .read_coding(&head, piece, &mut output[progress.written..])
                .map_err(|error| error.needing(Self::workspace_size(head.block_size)))?;
            progress.read += piece.len();
        }
    }

    /// Takes the next `piece` of a block's coding, and decodes the block if that was the last.
    /// Returns how much of `output` was used.
    fn read_coding(
        &mut self,
        head: &BlockHead,
        piece: &[u8],
        output: &mut [u8],
    ) -> Result<usize, Error> {
        let place = &mut self.place;
        let mut coding = piece;
        if piece.len() < head.coded_len {
            let gathered = self.coding.first(place.gathered + piece.len())?;
            gathered[place.gathered..].copy_from_slice(piece);
            place.gathered = gathered.len();
            if gathered.len() < head.coded_len {
                return Ok(0);
            }
            coding = gathered;
        }
        (place.head, place.gathered) = (None, 0);
        if let Some(content) = output.get_mut(..head.content_len) {
            self.decompressor.block(head, coding, content)?;
            return Ok(head.content_len);
        }
        self.decompressor.block(head, coding, self.content.first(head.content_len)?)?;
        place.pending = 0..head.content_len;
        Ok(0)
    }
}

impl Place {
    /// Takes the next bytes of a record from `input`, and returns how many.
    fn read_record(&mut self, input: &[u8]) -> Result<usize, Error> {
        let (item, taken) = self.record.feed(&mut self.parser, input)?;
        if let Some(Item::Block(head)) = item {
            self.head = Some(head);
        }
        Ok(taken)
    }
}

impl fmt::Debug for StreamDecompressor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamDecompressor").finish_non_exhaustive()
    }
}
