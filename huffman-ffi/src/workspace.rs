//! Contexts and streams that live in the caller's workspace, and never allocate.

use crate::context::{huffman_compressor, huffman_decompressor};
use crate::object::{NOTHING, create_in, overhead};
use crate::options::{huffman_option, options_of};
use crate::pointer::{answer, input};
use crate::stream::{huffman_stream_compressor, huffman_stream_decompressor};
use core::ffi::{c_int, c_void};
use huffman_core::{BlockSize, Compressor, Decompressor, StreamCompressor, StreamDecompressor};

/// Finds the `workspace_size` that a compressor with these options needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compressor_workspace_size(
    options: *const huffman_option,
    option_count: usize,
    workspace_size: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(workspace_size, || {
            let options = options_of(input(options, option_count)?)?;
            Ok(overhead::<huffman_compressor>() + Compressor::workspace_size(options))
        })
    }
}

/// Like `huffman_compressor_new`, in a workspace of `huffman_compressor_workspace_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_compressor_new_in(
    options: *const huffman_option,
    option_count: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    compressor: *mut *mut huffman_compressor,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create_in(
            (options, option_count),
            (workspace, workspace_size),
            compressor,
            |options, rest| {
                let options = options_of(options)?;
                Ok(huffman_compressor {
                    inner: Compressor::with_workspace(options, rest)?,
                    options,
                })
            },
        )
    }
}

/// A `workspace_size` with which a decompressor reads any frame of this block size or a smaller
/// one. Gives 0 if that is no block size.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_decompressor_workspace_size(block_size: usize) -> usize {
    BlockSize::new(block_size)
        .map_or(0, |size| overhead::<huffman_decompressor>() + Decompressor::workspace_size(size))
}

/// Like `huffman_decompressor_new`, in a workspace. A frame whose blocks need a larger one fails
/// with `HUFFMAN_ERROR_WORKSPACE_TOO_SMALL`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_decompressor_new_in(
    workspace: *mut c_void,
    workspace_size: usize,
    decompressor: *mut *mut huffman_decompressor,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create_in(NOTHING, (workspace, workspace_size), decompressor, |_, rest| {
            let inner = Decompressor::with_workspace(rest);
            Ok(huffman_decompressor { inner, error_offset: Default::default() })
        })
    }
}

/// Finds the `workspace_size` that a compressing stream with these options needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_workspace_size(
    options: *const huffman_option,
    option_count: usize,
    workspace_size: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        answer(workspace_size, || {
            let options = options_of(input(options, option_count)?)?;
            Ok(overhead::<huffman_stream_compressor>() + StreamCompressor::workspace_size(options))
        })
    }
}

/// Like `huffman_stream_compressor_new`, in a workspace of
/// `huffman_stream_compressor_workspace_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_new_in(
    options: *const huffman_option,
    option_count: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    stream: *mut *mut huffman_stream_compressor,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create_in((options, option_count), (workspace, workspace_size), stream, |options, rest| {
            let options = options_of(options)?;
            Ok(huffman_stream_compressor {
                inner: StreamCompressor::with_workspace(options, rest)?,
            })
        })
    }
}

/// Like `huffman_decompressor_workspace_size`, for a decompressing stream.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_stream_decompressor_workspace_size(block_size: usize) -> usize {
    BlockSize::new(block_size).map_or(0, |size| {
        overhead::<huffman_stream_decompressor>() + StreamDecompressor::workspace_size(size)
    })
}

/// Like `huffman_decompressor_new_in`, for a decompressing stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_new_in(
    workspace: *mut c_void,
    workspace_size: usize,
    stream: *mut *mut huffman_stream_decompressor,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create_in(NOTHING, (workspace, workspace_size), stream, |_, rest| {
            let inner = StreamDecompressor::with_workspace(rest);
            Ok(huffman_stream_decompressor { inner, error_offset: Default::default() })
        })
    }
}
