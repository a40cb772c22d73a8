//! The saved form of a codebook, which `docs/format-codebook.md` specifies. It lives here
//! because it is written and read as a bit stream.

use super::{BitOrder, BitReader, BitWriter};
use crate::code::memory::Memory;
use crate::code::{CodeError, Codebook, Codeword, MAX_CODE_LEN, check_alphabet};

const MAGIC: [u8; 4] = *b"\x89HCB";
const VERSION: u8 = 1;
/// The magic, the version, the kind and the size of the alphabet.
const HEADER_LEN: usize = 10;

/// The kind whose codewords follow from the lengths.
const CANONICAL: u8 = 0;
/// The kind whose codewords are spelled out after the lengths.
const EXPLICIT: u8 = 1;

/// A token `10rrrrrr` repeats the previous length r + 1 times.
const REPEAT: u8 = 0x80;
const MAX_REPEAT: usize = 64;
/// A token `11aaabbb` gives two lengths, each as its step from the one before, plus 4.
const STEPS: u8 = 0xc0;
const STEP_BIAS: u8 = 4;

impl<'a> Codebook<'a> {
    /// The codebook as bytes, which [`load`](Self::load) of this and every later version reads.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::code::Codebook;
    /// let book = Codebook::from_lengths(&[8; 256])?;
    /// let bytes = book.save()?;
    /// assert_eq!(bytes.len(), 15);
    /// assert_eq!(Codebook::load(&bytes)?, book);
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn save(&self) -> Result<alloc::vec::Vec<u8>, CodeError> {
        let mut bytes = crate::code::memory::filled_vec(self.saved_len(), 0)?;
        self.save_into(&mut bytes)?;
        Ok(bytes)
    }

    /// The exact size of the saved form, in bytes.
    pub fn saved_len(&self) -> usize {
        let spelled = self.iter().map(|(_, code)| usize::from(code.length()));
        let codeword_bits = if self.is_canonical() { 0 } else { spelled.sum() };
        HEADER_LEN + self.tokens().count() + codeword_bits.div_ceil(8)
    }

    /// Saves to the start of `out`, and returns the number of bytes, which is
    /// [`saved_len`](Self::saved_len).
    pub fn save_into(&self, out: &mut [u8]) -> Result<usize, CodeError> {
        let out = out.get_mut(..self.saved_len()).ok_or(CodeError::OutputTooSmall)?;
        let kind = if self.is_canonical() { CANONICAL } else { EXPLICIT };
        let alphabet = self.alphabet_len() as u32;
        let mut writer = BitWriter::new(out, BitOrder::MsbFirst);
        let header = MAGIC.into_iter().chain([VERSION, kind]).chain(alphabet.to_le_bytes());
        header.chain(self.tokens()).try_for_each(|byte| writer.write_bits(byte.into(), 8))?;
        if kind == EXPLICIT {
            let mut used = (0..alphabet).filter(|&symbol| self.get(symbol).is_some());
            used.try_for_each(|symbol| writer.write_symbol(self, symbol))?;
        }
        Ok(writer.finish().len())
    }

    /// Reads a saved codebook, which must be the whole of `bytes`.
    ///
    /// Needs the feature `alloc`.
    ///
    /// The input need not be trusted. Memory is taken only for symbols that the bytes have been seen
    /// to describe, at most 64 symbols of 12 bytes for each byte.
    #[cfg(feature = "alloc")]
    pub fn load(bytes: &[u8]) -> Result<Self, CodeError> {
        Saved::parse(bytes)?.build(Memory::Allocator)
    }

    /// `load` in a workspace of [`import_workspace_len`](Self::import_workspace_len), which thereby
    /// caps the alphabet.
    pub fn load_in(bytes: &[u8], workspace: &'a mut [u64]) -> Result<Self, CodeError> {
        let saved = Saved::parse(bytes)?;
        saved.build(Self::memory(saved.alphabet, workspace)?)
    }

    /// `load`, or `None` if the alphabet is of another size.
    pub(crate) fn load_exactly(
        bytes: &[u8],
        alphabet: usize,
        memory: Memory<'a>,
    ) -> Result<Option<Self>, CodeError> {
        let saved = Saved::parse(bytes)?;
        (saved.alphabet == alphabet).then(|| saved.build(memory)).transpose()
    }

    /// Whether the codewords are those that the lengths alone would give.
    fn is_canonical(&self) -> bool {
        let (mut next_free, mut previous) = (0u64, (0, 0));
        self.iter().all(|(symbol, code)| {
            let follows = code.aligned() == next_free && (code.length(), symbol) > previous;
            next_free = next_free.wrapping_add(1 << (64 - code.length()));
            previous = (code.length(), symbol);
            follows
        })
    }

    fn tokens(&self) -> impl Iterator<Item = u8> {
        let length_of =
            |&code: &u64| if code == Self::NO_CODE { 0 } else { Codeword(code).length() };
        let step = |from: u8, to: u8| (to + STEP_BIAS).checked_sub(from).filter(|&step| step < 8);
        let (mut rest, mut previous) = (&*self.codewords, 0);
        core::iter::from_fn(move || {
            let mut lengths = rest.iter().map(length_of);
            let run =
                lengths.clone().take(MAX_REPEAT).take_while(|&length| length == previous).count();
            let first = lengths.next()?;
            let steps =
                lengths.next().and_then(|second| step(previous, first).zip(step(first, second)));
            let (token, covered) = match steps {
                _ if run >= 2 => (REPEAT | (run - 1) as u8, run),
                Some((a, b)) => (STEPS | a << 3 | b, 2),
                None => (first, 1),
            };
            (previous, rest) = (length_of(&rest[covered - 1]), &rest[covered..]);
            Some(token)
        })
    }
}

/// The lengths that a token stands for: the first, then the last so many times. `None` if it is invalid.
fn expand(token: u8, previous: u8) -> Option<(u8, u8, usize)> {
    let (first, last, more) = match token {
        ..REPEAT => (token, token, 0),
        REPEAT..STEPS => (previous, previous, (token - REPEAT).into()),
        STEPS.. => {
            let first = (previous + (token >> 3 & 7)).checked_sub(STEP_BIAS)?;
            (first, (first + (token & 7)).checked_sub(STEP_BIAS)?, 1)
        }
    };
    (first.max(last) <= MAX_CODE_LEN).then_some((first, last, more))
}

/// A saved codebook whose tokens are valid and whose parts have the right sizes.
#[derive(Clone, Copy)]
struct Saved<'b> {
    alphabet: usize,
    tokens: &'b [u8],
    /// Only in the explicit kind.
    codewords: Option<&'b [u8]>,
}

impl<'b> Saved<'b> {
    fn parse(bytes: &'b [u8]) -> Result<Self, CodeError> {
        let (kind, alphabet) = parse_header(bytes)?;
        let (mut offset, mut symbols, mut previous, mut bits) = (HEADER_LEN, 0, 0, 0);
        while symbols < alphabet {
            let token = *bytes.get(offset).ok_or(CodeError::Truncated)?;
            let within_alphabet = |&(_, _, more): &(u8, u8, usize)| symbols + more < alphabet;
            let (first, last, more) = expand(token, previous)
                .filter(within_alphabet)
                .ok_or(CodeError::Damaged { offset })?;
            bits += usize::from(first) + usize::from(last) * more;
            (offset, symbols, previous) = (offset + 1, symbols + 1 + more, last);
        }

        let bits = if kind == EXPLICIT { bits } else { 0 };
        let end = offset + bits.div_ceil(8);
        let codewords = bytes.get(offset..end).ok_or(CodeError::Truncated)?;
        if bits % 8 != 0 && bytes[end - 1] << (bits % 8) != 0 {
            return Err(CodeError::Damaged { offset: end - 1 });
        }
        if bytes.len() > end {
            return Err(CodeError::Damaged { offset: end });
        }
        let codewords = (kind == EXPLICIT).then_some(codewords);
        Ok(Self { alphabet, tokens: &bytes[HEADER_LEN..offset], codewords })
    }

    fn build(self, memory: Memory<'_>) -> Result<Codebook<'_>, CodeError> {
        let runs = self.tokens.iter().scan(0, |previous, &token| {
            expand(token, *previous).inspect(|&(_, last, _)| *previous = last)
        });
        let lengths = runs.flat_map(|(first, last, more)| {
            [first].into_iter().chain(core::iter::repeat_n(last, more))
        });
        let Some(codewords) = self.codewords else {
            return Codebook::canonical(self.alphabet, lengths, memory);
        };
        let mut reader = BitReader::new(codewords, BitOrder::MsbFirst);
        let used = (0..).zip(lengths).filter(|&(_, length)| length != 0);
        let codes = used.map(|(symbol, length)| {
            Ok((symbol, Codeword::new(reader.read_bits(length)?, length)?))
        });
        Codebook::explicit(self.alphabet, codes, memory)
    }
}

/// Returns the kind and the size of the alphabet.
fn parse_header(bytes: &[u8]) -> Result<(u8, usize), CodeError> {
    if !bytes.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic) {
        return Err(CodeError::NotACodebook);
    }
    match bytes.get(MAGIC.len()..) {
        Some(&[VERSION, kind @ (CANONICAL | EXPLICIT), a, b, c, d, ..]) => {
            let alphabet = u32::from_le_bytes([a, b, c, d]) as usize;
            check_alphabet(alphabet).map(|()| (kind, alphabet))
        }
        None | Some([] | [VERSION] | [VERSION, CANONICAL | EXPLICIT, ..]) => {
            Err(CodeError::Truncated)
        }
        Some(_) => Err(CodeError::NewerVersion),
    }
}
