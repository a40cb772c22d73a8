//! One code for many short messages: train it on samples, then encode and decode.
//!
//! ```
//! use huffman_core::message::MessageCode;
//!
//! # #[cfg(feature = "alloc")] {
//! let code = MessageCode::train(["sensor 4: 21.5 C", "sensor 7: 19.0 C", "sensor 2: 20.1 C"])?;
//! let coded = code.encode_to_vec(b"sensor 9: 20.5 C")?;
//! assert!(coded.len() < 10);
//! assert_eq!(code.decode_to_vec(&coded)?, b"sensor 9: 20.5 C");
//! # }
//! # Ok::<(), huffman_core::code::CodeError>(())
//! ```
//!
//! Any bytes can be coded, seen in training or not. A coded message is whole bytes with no header,
//! and needs nothing beside it: whatever carries it only has to deliver those bytes and no more.
//! **Nothing checks them**: damage, or another code, is safe to decode but may give a wrong message.
//! `docs/format-bare.md` specifies the bytes.

use crate::bits::{BitOrder, BitReader, BitWriter, Decoder, TableSize};
use crate::code::memory::Memory;
use crate::code::{CodeError, Codebook, fill_lengths, lengths_workspace_len};
use core::fmt;
#[cfg(feature = "alloc")]
use {crate::code::memory::filled_vec, alloc::vec::Vec};

/// The symbols are the bytes.
const SYMBOLS: usize = 256;
/// Begins a message that is stored. No codeword is a prefix of it or begins with it, so it also
/// tells padding, which is up to seven ones, from symbols.
const MARK: u8 = 0xff;
/// A longer limit would save under 0.1% on text.
const MAX_TRAINED_LEN: u8 = 15;
/// The weight of one occurrence. Every byte gets 1 besides, so the unseen weigh little even
/// against a single short sample.
const OCCURRENCE: u64 = 16;

/// The most bytes that a message of `len` bytes takes once coded: one more.
///
/// Saturates at `usize::MAX`.
pub const fn encode_bound(len: usize) -> usize {
    len.saturating_add(1)
}

/// A code for all 256 bytes, prepared for encoding and decoding whole messages.
///
/// It never changes, so threads can share it. The lifetime is that of the workspace; a code that
/// owns its memory is a `MessageCode<'static>`.
pub struct MessageCode<'a> {
    book: Codebook<'a>,
    decoder: Decoder<'a>,
    /// The length of the shortest codeword.
    shortest: u8,
}

#[cfg(feature = "alloc")]
impl MessageCode<'static> {
    /// The code that suits messages like these `samples`. Only their bytes' counts matter.
    ///
    /// Needs the feature `alloc`.
    pub fn train(samples: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, CodeError> {
        Self::trained(samples, TableSize::Fast, Memory::Allocator)
    }

    /// Reads what [`save`](Self::save) wrote, which must be the whole of `bytes`. They need not be
    /// trusted.
    ///
    /// Needs the feature `alloc`.
    pub fn load(bytes: &[u8]) -> Result<Self, CodeError> {
        Self::loaded(bytes, TableSize::Fast, Memory::Allocator)
    }
}

impl<'a> MessageCode<'a> {
    /// The workspace that suits both `_in` constructors, in `u64`s.
    pub const fn workspace_len(size: TableSize) -> usize {
        // The tables reuse the room in which the lengths were worked out.
        let (training, tables) =
            (lengths_workspace_len(SYMBOLS + 1), Self::load_workspace_len(size));
        if training > tables { training } else { tables }
    }

    /// The smaller workspace that is enough for [`load_in`](Self::load_in), in `u64`s.
    pub const fn load_workspace_len(size: TableSize) -> usize {
        Codebook::import_workspace_len(SYMBOLS) + Decoder::workspace_len(SYMBOLS, size)
    }

    /// `train` in a workspace of [`workspace_len`](Self::workspace_len).
    pub fn train_in(
        samples: impl IntoIterator<Item: AsRef<[u8]>>,
        size: TableSize,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        Self::trained(samples, size, Memory::within(workspace, Self::workspace_len(size))?)
    }

    /// `load` in a workspace of [`load_workspace_len`](Self::load_workspace_len).
    pub fn load_in(
        bytes: &[u8],
        size: TableSize,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        Self::loaded(bytes, size, Memory::within(workspace, Self::load_workspace_len(size))?)
    }

    fn trained(
        samples: impl IntoIterator<Item: AsRef<[u8]>>,
        size: TableSize,
        mut memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        let mut weights = [1; SYMBOLS + 1];
        for sample in samples {
            sample.as_ref().iter().for_each(|&byte| weights[usize::from(byte)] += OCCURRENCE);
        }
        let lengths = lengths_around_mark(&mut weights, memory.scratch())?;
        let for_book = memory.part(Codebook::import_workspace_len(SYMBOLS))?;
        let book = Codebook::canonical(SYMBOLS, lengths[..SYMBOLS].iter().copied(), for_book)?;
        Self::prepared(book, size, memory)
    }

    fn loaded(bytes: &[u8], size: TableSize, mut memory: Memory<'a>) -> Result<Self, CodeError> {
        let for_book = memory.part(Codebook::import_workspace_len(SYMBOLS))?;
        let book = Codebook::load_exactly(bytes, SYMBOLS, for_book)?;
        Self::prepared(book.ok_or(CodeError::NotAMessageCode)?, size, memory)
    }

    fn prepared(
        book: Codebook<'a>,
        size: TableSize,
        memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        let avoids_mark = book
            .iter()
            .all(|(_, code)| code.shared_bits(u64::from(MARK) << 56) < code.length().min(8));
        if book.iter().len() < SYMBOLS || !avoids_mark {
            return Err(CodeError::NotAMessageCode);
        }
        let shortest = book.iter().fold(u8::MAX, |shortest, (_, code)| shortest.min(code.length()));
        Ok(Self { decoder: Decoder::build(&book, size, memory)?, book, shortest })
    }

    /// Codes `message` into `output`, and returns the coded length. It allocates nothing.
    ///
    /// Any output that can hold the result will do, and [`encode_bound`] bytes always can. The bytes
    /// after the result may change.
    #[inline]
    pub fn encode(&self, message: &[u8], output: &mut [u8]) -> Result<usize, CodeError> {
        // The writer is fastest with a word to spare. Past that, the message is stored anyway.
        let room = output.len().min(message.len() + size_of::<u64>());
        let mut writer = BitWriter::new(&mut output[..room], BitOrder::MsbFirst);
        if writer.write_symbols(&self.book, message).is_ok() {
            writer.align(true);
            let len = writer.finish().len();
            if len <= message.len() {
                return Ok(len);
            }
        }
        let stored = output.get_mut(..1 + message.len()).ok_or(CodeError::OutputTooSmall)?;
        stored[0] = MARK;
        stored[1..].copy_from_slice(message);
        Ok(stored.len())
    }

    /// Decodes all of `coded` into `output`, and returns the message's length. It allocates nothing.
    ///
    /// Any output that can hold the message will do, and [`decode_bound`](Self::decode_bound) bytes
    /// always can. The bytes after the message may change, and eight to spare make it faster.
    #[inline]
    pub fn decode(&self, coded: &[u8], output: &mut [u8]) -> Result<usize, CodeError> {
        let [MARK, message @ ..] = coded else {
            return BitReader::new(coded, BitOrder::MsbFirst)
                .read_to_padding(&self.decoder, output);
        };
        output.get_mut(..message.len()).ok_or(CodeError::OutputTooSmall)?.copy_from_slice(message);
        Ok(message.len())
    }

    /// The longest message that `coded_len` bytes can hold: at most eight times as many.
    ///
    /// Saturates at `usize::MAX`.
    pub fn decode_bound(&self, coded_len: usize) -> usize {
        // A stored message takes eight bits for a byte, even if every codeword is longer.
        let bits = usize::from(self.shortest.min(8));
        (coded_len / bits).saturating_mul(8).saturating_add(coded_len % bits * 8 / bits)
    }

    /// Codes `message` into a new vector.
    ///
    /// Needs the feature `alloc`.
    #[cfg(feature = "alloc")]
    pub fn encode_to_vec(&self, message: &[u8]) -> Result<Vec<u8>, CodeError> {
        to_vec(encode_bound(message.len()), |output| self.encode(message, output))
    }

    /// Decodes all of `coded` into a new vector.
    ///
    /// Needs the feature `alloc`.
    #[cfg(feature = "alloc")]
    pub fn decode_to_vec(&self, coded: &[u8]) -> Result<Vec<u8>, CodeError> {
        to_vec(self.decode_bound(coded.len()), |output| self.decode(coded, output))
    }

    /// The code as bytes, which [`load`](Self::load) of this and every later release reads. They
    /// are a saved [`Codebook`].
    ///
    /// Needs the feature `alloc`.
    #[cfg(feature = "alloc")]
    pub fn save(&self) -> Result<Vec<u8>, CodeError> {
        self.book.save()
    }

    /// The exact size of the saved form, in bytes: at most 266 for a trained code.
    pub fn saved_len(&self) -> usize {
        self.book.saved_len()
    }

    /// Saves to the start of `output`, and returns [`saved_len`](Self::saved_len).
    pub fn save_into(&self, output: &mut [u8]) -> Result<usize, CodeError> {
        self.book.save_into(output)
    }
}

/// Code lengths for the bytes that leave room for [`MARK`].
///
/// The last symbol stands in for it, and gains weight until its codeword is no longer than a byte.
/// A canonical code without it then leaves that much unused at the end, where the ones are.
fn lengths_around_mark(
    weights: &mut [u64; SYMBOLS + 1],
    mut memory: Memory<'_>,
) -> Result<[u8; SYMBOLS + 1], CodeError> {
    let mut lengths = [0; SYMBOLS + 1];
    weights[SYMBOLS] = weights.iter().sum::<u64>() / 512;
    while !(1..=8).contains(&lengths[SYMBOLS]) {
        weights[SYMBOLS] += weights[SYMBOLS] / 8 + 1;
        fill_lengths(weights, |&weight| weight, MAX_TRAINED_LEN, &mut lengths, memory.scratch())?;
    }
    Ok(lengths)
}

#[cfg(feature = "alloc")]
fn to_vec(
    bound: usize,
    write: impl FnOnce(&mut [u8]) -> Result<usize, CodeError>,
) -> Result<Vec<u8>, CodeError> {
    let mut bytes = filled_vec(bound, 0)?;
    let len = write(&mut bytes)?;
    crate::headroom::trim(&mut bytes, len);
    Ok(bytes)
}

impl fmt::Debug for MessageCode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MessageCode").field(&self.book).finish()
    }
}
