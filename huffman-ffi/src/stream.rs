//! Streams: the caller moves the bytes, in pieces of any size.

use crate::object::destroy;
use crate::pointer::{INVALID, answer, buffers, exclusive, extent, shared};
use crate::status::{ErrorOffset, Result, guard};
#[cfg(not(target_os = "none"))]
use crate::{
    object::create,
    options::{huffman_option, options_of},
    pointer::input,
};
use core::ffi::c_int;
use core::{mem, ptr};
use huffman_core::{Progress, StreamCompressor, StreamDecompressor};

/// Input for a stream, which reads from `src + pos` up to `src + len` and advances `pos`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct huffman_input {
    /// The start of the buffer.
    pub src: *const u8,
    /// How many bytes it holds.
    pub len: usize,
    /// How many of them have been read.
    pub pos: usize,
}

/// Room for a stream's output. It writes from `dst + pos` up to `dst + cap` and advances `pos`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct huffman_output {
    /// The start of the buffer.
    pub dst: *mut u8,
    /// How many bytes it has room for.
    pub cap: usize,
    /// How many have been written.
    pub pos: usize,
}

/// Compresses a stream of any length in bounded memory. Unless it is flushed, it writes the same
/// bytes as a `huffman_compressor`, however the input is cut.
pub struct huffman_stream_compressor {
    pub(crate) inner: StreamCompressor<'static>,
}

/// Decompresses joined frames of any length in bounded memory. It releases a block's content only
/// after that has passed its checksum.
pub struct huffman_stream_decompressor {
    pub(crate) inner: StreamDecompressor<'static>,
    pub(crate) error_offset: ErrorOffset,
}

/// Creates a compressing stream with `option_count` options.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_new(
    options: *const huffman_option,
    option_count: usize,
    stream: *mut *mut huffman_stream_compressor,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create(stream, || {
            let inner = StreamCompressor::new(options_of(input(options, option_count)?)?);
            Ok(huffman_stream_compressor { inner })
        })
    }
}

/// Takes input and writes the blocks that it completes. Call again, with more room for output,
/// until `*done`. After `HUFFMAN_ERROR_OUT_OF_MEMORY` a stream must be reset or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_push(
    stream: *mut huffman_stream_compressor,
    input: *mut huffman_input,
    output: *mut huffman_output,
    done: *mut bool,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { step(input, output, done, |src, dst| Ok(exclusive(stream)?.inner.push(src, dst)?)) }
}

/// Ends the block early, so that a reader can decode all that was pushed. Call until `*done`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_flush(
    stream: *mut huffman_stream_compressor,
    output: *mut huffman_output,
    done: *mut bool,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { drain(output, done, |dst| Ok(exclusive(stream)?.inner.flush(dst)?)) }
}

/// Ends the frame. Call until `*done`; any call after that begins another frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_finish(
    stream: *mut huffman_stream_compressor,
    output: *mut huffman_output,
    done: *mut bool,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { drain(output, done, |dst| Ok(exclusive(stream)?.inner.finish(dst)?)) }
}

/// Abandons the open frame, and keeps the options and the memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_reset(
    stream: *mut huffman_stream_compressor,
) -> c_int {
    // SAFETY: the crate's contract.
    guard(|| unsafe { exclusive(stream) }.map(|it| it.inner.reset()))
}

/// Frees a compressing stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_compressor_free(stream: *mut huffman_stream_compressor) {
    // SAFETY: the crate's contract.
    unsafe { destroy(stream) }
}

/// Creates a decompressing stream.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_new(
    stream: *mut *mut huffman_stream_decompressor,
) -> c_int {
    let (inner, error_offset) = Default::default();
    // SAFETY: the crate's contract.
    unsafe { create(stream, || Ok(huffman_stream_decompressor { inner, error_offset })) }
}

/// Like `huffman_decompressor_ignore_trailing_zeros`. Resetting the stream keeps the choice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_ignore_trailing_zeros(
    stream: *mut huffman_stream_decompressor,
    ignore: bool,
) -> c_int {
    guard(|| {
        // SAFETY: the crate's contract.
        let inner = &mut unsafe { exclusive(stream) }?.inner;
        let stand_in = StreamDecompressor::with_workspace(&mut []);
        *inner = mem::replace(inner, stand_in).ignore_trailing_zeros(ignore);
        Ok(())
    })
}

/// Takes input and writes the content of the blocks that it completes. Call again, with more room
/// for output, until `*done`.
///
/// Content that comes before a fault in the input is delivered first, and the next call reports
/// the fault. From then on every call does, until the stream is reset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_push(
    stream: *mut huffman_stream_decompressor,
    input: *mut huffman_input,
    output: *mut huffman_output,
    done: *mut bool,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        step(input, output, done, |src, dst| {
            let huffman_stream_decompressor { inner, error_offset } = exclusive(stream)?;
            inner.push(src, dst).map_err(|error| error_offset.note(error))
        })
    }
}

/// Checks that the input so far was whole frames, and that all their content was taken. Call it
/// when the input ends: nothing else notices a stream that was cut short.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_finish(
    stream: *mut huffman_stream_decompressor,
) -> c_int {
    guard(|| {
        // SAFETY: the crate's contract.
        let huffman_stream_decompressor { inner, error_offset } = unsafe { exclusive(stream) }?;
        inner.finish().map_err(|error| error_offset.note(error))
    })
}

/// Like `huffman_decompressor_error_offset`, counting all input since the last reset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_error_offset(
    stream: *const huffman_stream_decompressor,
) -> u64 {
    // SAFETY: the crate's contract.
    unsafe { shared(stream) }.map_or(0, |it| it.error_offset.0)
}

/// Forgets all input, and keeps the memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_reset(
    stream: *mut huffman_stream_decompressor,
) -> c_int {
    // SAFETY: the crate's contract.
    guard(|| unsafe { exclusive(stream) }.map(|it| it.inner.reset()))
}

/// Frees a decompressing stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_stream_decompressor_free(
    stream: *mut huffman_stream_decompressor,
) {
    // SAFETY: the crate's contract.
    unsafe { destroy(stream) }
}

/// Runs `body` on what is left of both buffers, and advances them by what it did.
unsafe fn step(
    input: *mut huffman_input,
    output: *mut huffman_output,
    done: *mut bool,
    body: impl FnOnce(&[u8], &mut [u8]) -> Result<Progress>,
) -> c_int {
    // SAFETY: the crate's contract, which covers the pointers inside the two structures as well.
    unsafe {
        answer(done, || {
            let (input, output) = (exclusive(input)?, exclusive(output)?);
            let unread = rest(input.src.cast_mut(), input.len, input.pos)?;
            let room = rest(output.dst, output.cap, output.pos)?;
            let (src, dst) = buffers((unread.0.cast_const(), unread.1), room)?;
            let progress = body(src, dst)?;
            input.pos += progress.read;
            output.pos += progress.written;
            Ok(progress.done)
        })
    }
}

/// A [`step`] with no input.
unsafe fn drain(
    output: *mut huffman_output,
    done: *mut bool,
    body: impl FnOnce(&mut [u8]) -> Result<Progress>,
) -> c_int {
    let mut nothing = huffman_input { src: ptr::null(), len: 0, pos: 0 };
    // SAFETY: the crate's contract.
    unsafe { step(&mut nothing, output, done, |_, dst| body(dst)) }
}

/// The part of a buffer from `pos` on.
fn rest(start: *mut u8, len: usize, pos: usize) -> Result<(*mut u8, usize)> {
    extent(start, len)?;
    Ok((start.wrapping_add(pos), len.checked_sub(pos).ok_or(INVALID)?))
}
