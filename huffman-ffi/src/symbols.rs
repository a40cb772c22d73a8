//! Encoding and decoding arrays of symbols with a codebook.

use crate::codebook::huffman_codebook;
use crate::options::OUT_OF_RANGE;
use crate::pointer::{INVALID, answer, buffers, shared};
use crate::status::Result;
use core::ffi::{c_int, c_void};
use huffman_core::bits::{BitOrder, BitReader, BitWriter};

/// Bytes fill from their top bit, as in JPEG, HPACK and fax.
pub const HUFFMAN_MSB_FIRST: c_int = 0;
/// Bytes fill from their bottom bit, as in DEFLATE and Brotli.
pub const HUFFMAN_LSB_FIRST: c_int = 1;

/// How far `huffman_codebook_decode_available` came.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct huffman_decoded {
    /// The number of symbols written.
    pub symbols: usize,
    /// The number of bits that they took.
    pub bits: u64,
}

/// Evaluates `$body` with `$S` as the unsigned integer type of `$size` bytes.
macro_rules! with_symbol_type {
    ($size:expr, $S:ident => $body:expr) => {
        match $size {
            1 => {
                type $S = u8;
                $body
            }
            2 => {
                type $S = u16;
                $body
            }
            4 => {
                type $S = u32;
                $body
            }
            _ => Err(OUT_OF_RANGE),
        }
    };
}

/// Writes the codewords of `count` symbols, with no header and no allocation.
///
/// `bit_order` is `HUFFMAN_MSB_FIRST` or `HUFFMAN_LSB_FIRST`. `symbols` is an array of `uint8_t`,
/// `uint16_t` or `uint32_t`, as a `symbol_size` of 1, 2 or 4 says. The result takes
/// `(*dst_bits + 7) / 8` bytes, the last padded with zeros; `*dst_bits` is at most `count` times
/// `huffman_codebook_max_length`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_encode(
    codebook: *const huffman_codebook,
    bit_order: c_int,
    symbols: *const c_void,
    symbol_size: usize,
    count: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_bits: *mut u64,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(dst_bits, || {
            with_symbol_type!(symbol_size, S => {
                let (symbols, dst) = buffers((symbols.cast::<S>(), count), (dst, dst_cap))?;
                let mut writer = BitWriter::new(dst, order_of(bit_order)?);
                writer.write_symbols(&shared(codebook)?.book, symbols)?;
                let bits = writer.position();
                writer.finish();
                Ok(bits)
            })
        })
    }
}

/// Reverses `huffman_codebook_encode`: reads exactly `count` symbols, and says how many bits they
/// took. Fails with `HUFFMAN_ERROR_TRUNCATED` if `src` ends first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_decode(
    codebook: *const huffman_codebook,
    bit_order: c_int,
    src: *const u8,
    src_len: usize,
    symbols: *mut c_void,
    symbol_size: usize,
    count: usize,
    bits_read: *mut u64,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(bits_read, || {
            with_symbol_type!(symbol_size, S => {
                let (src, symbols) = buffers((src, src_len), (symbols.cast::<S>(), count))?;
                let mut reader = BitReader::new(src, order_of(bit_order)?);
                reader.read_symbols(&shared(codebook)?.decoder, symbols)?;
                Ok(reader.position())
            })
        })
    }
}

/// Decodes when the number of bits is known and the number of symbols is not.
///
/// Reads the first `src_bits` bits of `src` until `symbols_cap` symbols are written or no whole
/// codeword is left. Neither is an error: compare `decoded->bits` with `src_bits` to see what
/// remains, which may be padding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_decode_available(
    codebook: *const huffman_codebook,
    bit_order: c_int,
    src: *const u8,
    src_bits: u64,
    symbols: *mut c_void,
    symbol_size: usize,
    symbols_cap: usize,
    decoded: *mut huffman_decoded,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(decoded, || {
            // Rounding up in the way C callers do refuses a count of `UINT64_MAX`.
            let src_len = src_bits.checked_add(7).and_then(|bits| (bits / 8).try_into().ok());
            let src = (src, src_len.ok_or(INVALID)?);
            with_symbol_type!(symbol_size, S => {
                let (src, symbols) = buffers(src, (symbols.cast::<S>(), symbols_cap))?;
                let mut reader = BitReader::new(src, order_of(bit_order)?).take(src_bits);
                let symbols = reader.read_available(&shared(codebook)?.decoder, symbols)?;
                Ok(huffman_decoded { symbols, bits: reader.position() })
            })
        })
    }
}

fn order_of(value: c_int) -> Result<BitOrder> {
    match value {
        HUFFMAN_MSB_FIRST => Ok(BitOrder::MsbFirst),
        HUFFMAN_LSB_FIRST => Ok(BitOrder::LsbFirst),
        _ => Err(OUT_OF_RANGE),
    }
}
