//! Contexts, which keep their options and their memory from one buffer to the next.

use crate::object::destroy;
use crate::pointer::{answer, exclusive, input, shared, transform};
use crate::status::{ErrorOffset, guard};
#[cfg(not(target_os = "none"))]
use crate::{
    object::create,
    options::{huffman_option, options_of},
};
use core::ffi::c_int;
use core::mem::replace;
use huffman_core::{Compressor, Decompressor, Options};

/// Compresses whole buffers. It keeps its memory between calls, and allocates more only for a block
/// longer than any before, or for a `dst_cap` below the bound. In a workspace it never allocates.
pub struct huffman_compressor {
    pub(crate) inner: Compressor<'static>,
    pub(crate) options: Options,
}

/// Decompresses whole buffers. It keeps its memory between calls, and allocates more only for a
/// block longer than any before. In a workspace it never allocates.
pub struct huffman_decompressor {
    pub(crate) inner: Decompressor<'static>,
    pub(crate) error_offset: ErrorOffset,
}

/// Creates a compressor with `option_count` options.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compressor_new(
    options: *const huffman_option,
    option_count: usize,
    compressor: *mut *mut huffman_compressor,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create(compressor, || {
            let options = options_of(input(options, option_count)?)?;
            Ok(huffman_compressor { inner: Compressor::new(options), options })
        })
    }
}

/// Like `huffman_compress_bound`, under the compressor's options. Gives 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compressor_bound(
    compressor: *const huffman_compressor,
    src_len: usize,
) -> usize {
    // SAFETY: the crate's contract.
    unsafe { shared(compressor) }.map_or(0, |it| it.options.compress_bound(src_len))
}

/// Like `huffman_compress`, under the compressor's options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compressor_compress(
    compressor: *mut huffman_compressor,
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        transform((src, src_len), (dst, dst_cap), dst_len, |src, dst| {
            Ok(exclusive(compressor)?.inner.compress(src, dst)?)
        })
    }
}

/// Frees a compressor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compressor_free(compressor: *mut huffman_compressor) {
    // SAFETY: the crate's contract.
    unsafe { destroy(compressor) }
}

/// Creates a decompressor.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressor_new(
    decompressor: *mut *mut huffman_decompressor,
) -> c_int {
    let (inner, error_offset) = Default::default();
    // SAFETY: the crate's contract.
    unsafe { create(decompressor, || Ok(huffman_decompressor { inner, error_offset })) }
}

/// Allows zeros after the last frame, such as tar and block devices pad with. It is off at first.
/// Anything else after those zeros is still an error, and so are zeros alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressor_ignore_trailing_zeros(
    decompressor: *mut huffman_decompressor,
    ignore: bool,
) -> c_int {
    guard(|| {
        // SAFETY: the crate's contract.
        let inner = &mut unsafe { exclusive(decompressor) }?.inner;
        *inner =
            replace(inner, Decompressor::with_workspace(&mut [])).ignore_trailing_zeros(ignore);
        Ok(())
    })
}

/// Like `huffman_decompressed_size`, but it ignores trailing zeros if the decompressor does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressor_decompressed_size(
    decompressor: *const huffman_decompressor,
    src: *const u8,
    src_len: usize,
    size: *mut u64,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(size, || Ok(shared(decompressor)?.inner.decompressed_size(input(src, src_len)?)?))
    }
}

/// Like `huffman_decompress`, in the decompressor's memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressor_decompress(
    decompressor: *mut huffman_decompressor,
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        transform((src, src_len), (dst, dst_cap), dst_len, |src, dst| {
            let huffman_decompressor { inner, error_offset } = exclusive(decompressor)?;
            inner.decompress(src, dst).map_err(|error| error_offset.note(error))
        })
    }
}

/// After `HUFFMAN_ERROR_NOT_A_FRAME`, `_NEWER_VERSION` or `_DAMAGED`, the offset in `src` at which
/// the faulty header or block begins; after `_TRUNCATED`, the length of `src`. Gives 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressor_error_offset(
    decompressor: *const huffman_decompressor,
) -> u64 {
    // SAFETY: the crate's contract.
    unsafe { shared(decompressor) }.map_or(0, |it| it.error_offset.0)
}

/// Frees a decompressor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressor_free(decompressor: *mut huffman_decompressor) {
    // SAFETY: the crate's contract.
    unsafe { destroy(decompressor) }
}
