//! Bare blocks.

use crate::options::{huffman_option, options_of};
use crate::pointer::{answer, buffers_and_workspace, input};
use crate::status::guard;
use core::ffi::{c_int, c_void};
use huffman_core::bare;

/// The most content that a bare block holds.
pub const HUFFMAN_BARE_MAX_LEN: usize = 1048576;

const _: () = assert!(HUFFMAN_BARE_MAX_LEN == bare::MAX_LEN);

/// The `dst_cap` that `huffman_bare_compress` needs: `src_len + 1`. Saturates at `SIZE_MAX`.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_bare_compress_bound(src_len: usize) -> usize {
    bare::compress_bound(src_len)
}

/// Finds a `workspace_size` that is enough to compress up to `src_len` bytes under these options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_bare_compress_workspace_size(
    options: *const huffman_option,
    option_count: usize,
    src_len: usize,
    workspace_size: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(workspace_size, || {
            Ok(bare::compress_workspace_size(src_len, options_of(input(options, option_count)?)?))
        })
    }
}

/// Compresses `src` as one bare block: no frame, no length and no checksum. Keep both `src_len` and
/// `*dst_len`, since decompressing needs them.
///
/// `dst_cap` must be at least `huffman_bare_compress_bound`. The option of block size plays no part.
/// Nothing is allocated, and the workspace is free again when the call returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_bare_compress(
    options: *const huffman_option,
    option_count: usize,
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
    workspace: *mut c_void,
    workspace_size: usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(dst_len, || {
            let options = options_of(input(options, option_count)?)?;
            let (src, dst, workspace) =
                buffers_and_workspace((src, src_len), (dst, dst_cap), (workspace, workspace_size))?;
            Ok(bare::compress(src, dst, options, workspace)?)
        })
    }
}

/// A `workspace_size` that is enough to decompress a bare block of up to `dst_len` bytes of content.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_bare_decompress_workspace_size(dst_len: usize) -> usize {
    bare::decompress_workspace_size(dst_len)
}

/// Decompresses a bare block into all of `dst`. Both lengths must be exactly what they were.
///
/// Nothing checks the content. Damage that breaks the format is an error, and leaves zeros. Other
/// damage is as safe, but gives wrong bytes and `HUFFMAN_OK`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_bare_decompress(
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_len: usize,
    workspace: *mut c_void,
    workspace_size: usize,
) -> c_int {
    guard(|| {
        // SAFETY: the crate's contract.
        let (src, dst, workspace) = unsafe {
            buffers_and_workspace((src, src_len), (dst, dst_len), (workspace, workspace_size))
        }?;
        Ok(bare::decompress(src, dst, workspace)?)
    })
}
