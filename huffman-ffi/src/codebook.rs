//! Codebooks: inspecting and saving them, and loading one into a workspace.

use crate::object::{create_in, destroy, overhead, words};
use crate::pointer::{answer, output, shared};
use core::ffi::{c_int, c_uint, c_void};
use huffman_core::bits::{Decoder, TableSize};
use huffman_core::code::{self, CodeError, Codebook, Codeword};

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

impl From<Codeword> for huffman_codeword {
    fn from(code: Codeword) -> Self {
        Self { bits: code.bits(), length: code.length() }
    }
}

/// A prefix code, prepared for encoding and decoding. It never changes, so threads can share it.
pub struct huffman_codebook {
    pub(crate) book: Codebook<'static>,
    pub(crate) decoder: Decoder<'static>,
}

/// A `workspace_size` that is enough to load a codebook whose alphabet has up to `symbols` symbols.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_codebook_workspace_size(symbols: usize) -> usize {
    let len =
        Codebook::import_workspace_len(symbols) + Decoder::workspace_len(symbols, TableSize::Small);
    overhead::<huffman_codebook>() + size_of::<u64>() * len
}

/// Like `huffman_codebook_load`, in a workspace. Its tables are smaller, and decode more slowly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_load_in(
    src: *const u8,
    src_len: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    codebook: *mut *mut huffman_codebook,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create_in((src, src_len), (workspace, workspace_size), codebook, |src, rest| {
            // Given no room, loading says how much the codebook needs. The decoder gets the rest.
            let (rest, mut share) = (words(rest), 0);
            if let Err(CodeError::WorkspaceTooSmall { needed }) = Codebook::load_in(src, &mut []) {
                share = needed.min(rest.len());
            }
            let (for_book, for_decoder) = rest.split_at_mut(share);
            let book = Codebook::load_in(src, for_book)?;
            let decoder = Decoder::new_in(&book, TableSize::Small, for_decoder)?;
            Ok(huffman_codebook { book, decoder })
        })
    }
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
            Ok(code.into())
        })
    }
}

/// Frees a codebook.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_codebook_free(codebook: *mut huffman_codebook) {
    // SAFETY: the crate's contract.
    unsafe { destroy(codebook) }
}
