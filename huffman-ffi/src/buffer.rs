//! Whole buffers in one call.

use crate::pointer::{answer, input, transform};
use core::ffi::c_int;
use huffman_core::gzip;
#[cfg(not(target_os = "none"))]
use {crate::options::level_of, huffman_core::Level};

/// A `dst_cap` that is always enough to compress `src_len` bytes, at any level.
///
/// Saturates at `SIZE_MAX`. For other block sizes than the default, see `huffman_compressor_bound`.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_compress_bound(src_len: usize) -> usize {
    huffman_core::compress_bound(src_len)
}

/// Compresses `src` into `dst` as one frame, at the default level.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compress(
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { huffman_compress_level(src, src_len, dst, dst_cap, dst_len, Level::Default as c_int) }
}

/// Compresses `src` into `dst` as one frame, at a `HUFFMAN_LEVEL_*` from 1 to 3.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compress_level(
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
    level: c_int,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        transform((src, src_len), (dst, dst_cap), dst_len, |src, dst| {
            Ok(huffman_core::compress(src, dst, level_of(level.into())?)?)
        })
    }
}

/// Decompresses one or more joined frames into `dst`.
///
/// Bytes after the content are left alone, and a block that fails its check leaves only zeros.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompress(
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        transform((src, src_len), (dst, dst_cap), dst_len, |src, dst| {
            Ok(huffman_core::decompress(src, dst)?)
        })
    }
}

/// Finds the length of the content of one or more joined frames, without decoding them.
///
/// A few bytes of input can declare a whole block, so compare `*size` with a limit of your own
/// before you allocate it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressed_size(
    src: *const u8,
    src_len: usize,
    size: *mut u64,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { answer(size, || Ok(huffman_core::decompressed_size(input(src, src_len)?)?)) }
}

/// A `dst_cap` that is always enough for `huffman_gzip_compress`. Saturates at `SIZE_MAX`.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_gzip_compress_bound(src_len: usize) -> usize {
    gzip::compress_bound(src_len)
}

/// Compresses `src` into `dst` as a Huffman-only gzip file. Any gunzip or zlib reads it, though
/// `huffman_decompress` does not. It allocates nothing, and takes about 24 KiB of stack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_gzip_compress(
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        transform((src, src_len), (dst, dst_cap), dst_len, |src, dst| Ok(gzip::compress(src, dst)?))
    }
}
