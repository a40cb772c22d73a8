//! Code lengths, and codebooks: making, inspecting, saving and loading them.

use crate::pointer::{answer, buffers, create, destroy, input, output, shared};
use crate::status::{Result, guard, reserved};
use huffman_core::bits::Decoder;
use huffman_core::code::{self, CodeError, Codebook, Codeword};
use std::ffi::{c_int, c_uint};

/// The size of the largest alphabet. Symbols are numbers from 0.
pub const HUFFMAN_MAX_SYMBOLS: usize = 16777216;
/// The length in bits of the longest codeword.
pub const HUFFMAN_MAX_CODE_LEN: c_uint = 56;

const _: () = assert!(HUFFMAN_MAX_SYMBOLS == code::MAX_SYMBOLS);
const _: () = assert!(HUFFMAN_MAX_CODE_LEN == code::MAX_CODE_LEN as c_uint);

/// A string of bits.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct huffman_codeword {
    /// The bits as a number, the first of them the most significant.
    pub bits: u64,
    /// How many there are. 0 stands for no codeword.
    pub length: u8,
}

/// A prefix code, prepared for encoding and decoding. It never changes, so threads can share it.
pub struct huffman_codebook {
    pub(crate) book: Codebook<'static>,
    pub(crate) decoder: Decoder<'static>,
}

/// Fills `lengths` with the `count` code lengths that take the fewest bits in total, among codes no
/// longer than `limit`.
///
/// A symbol of weight 0 gets length 0, meaning no codeword, and a lone symbol gets 1. Of two
/// symbols of equal weight, the earlier never gets the longer code. A limit above
/// `HUFFMAN_MAX_CODE_LEN` acts as that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_limited_lengths(
    weights: *const u64,
    count: usize,
    limit: c_uint,
    lengths: *mut u8,
) -> c_int {
    guard(|| {
        // SAFETY: the crate's contract.
        let (weights, lengths) = unsafe { buffers((weights, count), (lengths, count)) }?;
        lengths.copy_from_slice(&code::limited_lengths(weights, narrow(limit))?);
        Ok(())
    })
}

/// Creates the canonical code with the lengths that `huffman_limited_lengths` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_from_weights(
    weights: *const u64,
    count: usize,
    limit: c_uint,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create(codebook, || prepare(Codebook::from_weights(input(weights, count)?, narrow(limit))?))
    }
}

/// Creates the canonical code with these lengths, as in DEFLATE and HPACK: shorter codewords come
/// first, and equal lengths go in symbol order. Length 0 means no codeword. It may be incomplete.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_from_lengths(
    lengths: *const u8,
    count: usize,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { create(codebook, || prepare(Codebook::from_lengths(input(lengths, count)?)?)) }
}

/// Creates the code with `counts[i]` codewords of `i + 1` bits, dealt in order to `symbols`, as in
/// JPEG.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_from_length_counts(
    counts: *const u32,
    counts_len: usize,
    symbols: *const u32,
    symbols_len: usize,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create(codebook, || {
            let (counts, symbols) = (input(counts, counts_len)?, input(symbols, symbols_len)?);
            prepare(Codebook::from_length_counts(counts, symbols)?)
        })
    }
}

/// Creates the code in which symbol `i` has `codewords[i]`. The alphabet ends at the last symbol
/// that has a codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_from_codewords(
    codewords: *const huffman_codeword,
    count: usize,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { create(codebook, || prepare(import(input(codewords, count)?)?)) }
}

/// Creates a codebook from its saved form, which must be the whole of `src`. It need not be
/// trusted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_load(
    src: *const u8,
    src_len: usize,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { create(codebook, || prepare(Codebook::load(input(src, src_len)?)?)) }
}

/// The exact size in bytes of the saved form. Gives 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_saved_len(codebook: *const huffman_codebook) -> usize {
    // SAFETY: the crate's contract.
    unsafe { shared(codebook) }.map_or(0, |it| it.book.saved_len())
}

/// Saves a codebook in a form that this and every later release loads, on any machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_save(
    codebook: *const huffman_codebook,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { answer(dst_len, || Ok(shared(codebook)?.book.save_into(output(dst, dst_cap)?)?)) }
}

/// The size of the alphabet, including symbols that have no codeword. Gives 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_alphabet_len(codebook: *const huffman_codebook) -> usize {
    // SAFETY: the crate's contract.
    unsafe { shared(codebook) }.map_or(0, |it| it.book.alphabet_len())
}

/// The length in bits of the longest codeword. Gives 0 if there is none, and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_max_length(codebook: *const huffman_codebook) -> c_uint {
    // SAFETY: the crate's contract.
    unsafe { shared(codebook) }.map_or(0, |it| it.book.max_length().into())
}

/// Looks up the codeword of a symbol, or fails with `HUFFMAN_ERROR_NO_CODE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_get(
    codebook: *const huffman_codebook,
    symbol: u32,
    codeword: *mut huffman_codeword,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(codeword, || {
            let code = shared(codebook)?.book.get(symbol).ok_or(CodeError::NoCode { symbol })?;
            Ok(huffman_codeword { bits: code.bits(), length: code.length() })
        })
    }
}

/// Frees a codebook.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_free(codebook: *mut huffman_codebook) {
    // SAFETY: the crate's contract.
    unsafe { destroy(codebook) }
}

fn prepare(book: Codebook<'static>) -> Result<huffman_codebook> {
    Ok(huffman_codebook { decoder: Decoder::new(&book)?, book })
}

fn import(codewords: &[huffman_codeword]) -> Result<Codebook<'static>> {
    if codewords.len() > HUFFMAN_MAX_SYMBOLS {
        return Err(CodeError::TooManySymbols.into());
    }
    let mut codes = reserved(codewords.len())?;
    for (symbol, code) in (0..).zip(codewords).filter(|(_, code)| code.length != 0) {
        codes.push((symbol, Codeword::new(code.bits, code.length)?));
    }
    Ok(Codebook::from_codewords(&codes)?)
}

fn narrow(limit: c_uint) -> u8 {
    limit.try_into().unwrap_or(u8::MAX)
}
