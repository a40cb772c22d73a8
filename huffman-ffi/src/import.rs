//! Code lengths, and the ways to build or import a codebook that allocate.

use crate::codebook::{HUFFMAN_MAX_SYMBOLS, huffman_codebook, huffman_codeword};
use crate::object::create;
use crate::pointer::{buffers, extent, input};
use crate::status::{Result, guard, reserved};
use core::ffi::{c_int, c_uint};
use huffman_core::bits::Decoder;
use huffman_core::code::{self, CodeError, Codebook, Codeword};

/// Two codewords that cannot be in one code. Where there are none, every field is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct huffman_clash {
    /// The symbol of `prefix`.
    pub prefix_symbol: u32,
    /// The symbol of `other`.
    pub other_symbol: u32,
    /// A codeword that equals `other`, or is the start of it.
    pub prefix: huffman_codeword,
    /// The codeword that starts with `prefix`.
    pub other: huffman_codeword,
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
        lengths.copy_from_slice(&code::optimal_lengths(weights, narrow(limit))?);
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
        create(codebook, || prepare(Codebook::from_counts(input(weights, count)?, narrow(limit))?))
    }
}

/// Like `huffman_codebook_from_weights`, for probabilities, whose sum need not be 1. Only one that
/// is 0 gets no codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_from_probabilities(
    probabilities: *const f64,
    count: usize,
    limit: c_uint,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create(codebook, || {
            prepare(Codebook::from_probabilities(input(probabilities, count)?, narrow(limit))?)
        })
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
/// that has a codeword. To learn which two clash, see `huffman_codebook_from_codewords_or_clash`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_from_codewords(
    codewords: *const huffman_codeword,
    count: usize,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { create(codebook, || prepare(import(input(codewords, count)?)?)) }
}

/// Like `huffman_codebook_from_codewords`. If that fails with `HUFFMAN_ERROR_NOT_A_PREFIX_CODE`,
/// `*clash` names two codewords at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_from_codewords_or_clash(
    codewords: *const huffman_codeword,
    count: usize,
    codebook: *mut *mut huffman_codebook,
    clash: *mut huffman_clash,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { create_or_clash((codewords, count), import, codebook, clash) }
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

/// Like `huffman_codebook_load`. If the saved form spells out two codewords that clash, `*clash`
/// names them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_load_or_clash(
    src: *const u8,
    src_len: usize,
    codebook: *mut *mut huffman_codebook,
    clash: *mut huffman_clash,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { create_or_clash((src, src_len), Codebook::load, codebook, clash) }
}

type Built = core::result::Result<Codebook<'static>, CodeError>;

unsafe fn create_or_clash<S>(
    (source, len): (*const S, usize),
    build: impl FnOnce(&[S]) -> Built,
    codebook: *mut *mut huffman_codebook,
    clash: *mut huffman_clash,
) -> c_int {
    let (place, mut found) = (extent(clash, 1), huffman_clash::default());
    let note = |error: &CodeError| {
        if let CodeError::Clash { prefix: (prefix_symbol, prefix), other: (other_symbol, other) } =
            *error
        {
            found = huffman_clash {
                prefix_symbol,
                other_symbol,
                prefix: prefix.into(),
                other: other.into(),
            };
        }
    };
    // SAFETY: `clash` is written only if it is aligned and not null, and the caller vouches for all.
    unsafe {
        let status = create(codebook, || {
            place.clone()?;
            prepare(build(input(source, len)?).inspect_err(note)?)
        });
        if place.is_ok() {
            clash.write(found);
        }
        status
    }
}

fn prepare(book: Codebook<'static>) -> Result<huffman_codebook> {
    Ok(huffman_codebook { decoder: Decoder::new(&book)?, book })
}

fn import(codewords: &[huffman_codeword]) -> Built {
    if codewords.len() > HUFFMAN_MAX_SYMBOLS {
        return Err(CodeError::TooManySymbols);
    }
    let mut codes = reserved(codewords.len())?;
    for (symbol, code) in (0..).zip(codewords).filter(|(_, code)| code.length != 0) {
        codes.push((symbol, Codeword::new(code.bits, code.length)?));
    }
    Codebook::from_codewords(&codes)
}

fn narrow(limit: c_uint) -> u8 {
    limit.try_into().unwrap_or(u8::MAX)
}
