//! One trained code for many short messages.

use crate::object::{create_in, destroy, overhead, words};
use crate::pointer::{answer, output, shared, transform};
#[cfg(not(target_os = "none"))]
use crate::{object::create, pointer::input};
use core::ffi::{c_int, c_void};
use huffman_core::bits::TableSize;
use huffman_core::message::{self, MessageCode};

/// A `workspace_size` that is enough for `huffman_message_code_load_in`, in every release.
pub const HUFFMAN_MESSAGE_CODE_WORKSPACE_SIZE: usize = 7424;
/// With this much, its tables are those of an allocated code, which decode several bytes at a step.
pub const HUFFMAN_MESSAGE_CODE_FAST_WORKSPACE_SIZE: usize = 45056;

const fn needed(size: TableSize) -> usize {
    overhead::<huffman_message_code>() + size_of::<u64>() * MessageCode::load_workspace_len(size)
}

const _: () = assert!(needed(TableSize::Small) <= HUFFMAN_MESSAGE_CODE_WORKSPACE_SIZE);
const _: () = assert!(needed(TableSize::Fast) <= HUFFMAN_MESSAGE_CODE_FAST_WORKSPACE_SIZE);

/// A code for all 256 bytes, for many short messages. It never changes, so threads can share it.
pub struct huffman_message_code {
    inner: MessageCode<'static>,
}

/// Creates the code that suits messages like the `samples`, which are laid end to end. It can also
/// code any byte that they lack.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_code_train(
    samples: *const u8,
    samples_len: usize,
    code: *mut *mut huffman_message_code,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create(code, || {
            Ok(huffman_message_code { inner: MessageCode::train([input(samples, samples_len)?])? })
        })
    }
}

/// Creates a code from its saved form, which must be the whole of `src`. It need not be trusted.
#[cfg(not(target_os = "none"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_code_load(
    src: *const u8,
    src_len: usize,
    code: *mut *mut huffman_message_code,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        create(code, || {
            Ok(huffman_message_code { inner: MessageCode::load(input(src, src_len)?)? })
        })
    }
}

/// Like `huffman_message_code_load`, in a workspace of `HUFFMAN_MESSAGE_CODE_WORKSPACE_SIZE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_code_load_in(
    src: *const u8,
    src_len: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    code: *mut *mut huffman_message_code,
) -> c_int {
    let roomy = workspace_size >= HUFFMAN_MESSAGE_CODE_FAST_WORKSPACE_SIZE;
    let size = if roomy { TableSize::Fast } else { TableSize::Small };
    // SAFETY: the crate's contract.
    unsafe {
        create_in((src, src_len), (workspace, workspace_size), code, |src, rest| {
            let inner = MessageCode::load_in(src, size, words(rest))?;
            Ok(huffman_message_code { inner })
        })
    }
}

/// The exact size in bytes of the saved form: at most 266 for a trained code. Gives 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_code_saved_len(
    code: *const huffman_message_code,
) -> usize {
    // SAFETY: the crate's contract.
    unsafe { shared(code) }.map_or(0, |it| it.inner.saved_len())
}

/// Saves a code in a form that this and every later release loads, on any machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_code_save(
    code: *const huffman_message_code,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe { answer(dst_len, || Ok(shared(code)?.inner.save_into(output(dst, dst_cap)?)?)) }
}

/// Frees a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_code_free(code: *mut huffman_message_code) {
    // SAFETY: the crate's contract.
    unsafe { destroy(code) }
}

/// A `dst_cap` that is always enough to encode a message: `src_len + 1`. Saturates at `SIZE_MAX`.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_message_encode_bound(src_len: usize) -> usize {
    message::encode_bound(src_len)
}

/// Codes one message, with no allocation. The result needs no length or header beside it, so long
/// as whatever carries it delivers those bytes and no more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_encode(
    code: *const huffman_message_code,
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        transform((src, src_len), (dst, dst_cap), dst_len, |src, dst| {
            Ok(shared(code)?.inner.encode(src, dst)?)
        })
    }
}

/// A `dst_cap` that is always enough to decode `src_len` bytes: at most eight times as many.
/// Saturates at `SIZE_MAX`, and gives 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_decode_bound(
    code: *const huffman_message_code,
    src_len: usize,
) -> usize {
    // SAFETY: the crate's contract.
    unsafe { shared(code) }.map_or(0, |it| it.inner.decode_bound(src_len))
}

/// Decodes one message, which must be the whole of `src`, with no allocation.
///
/// Nothing checks the content. Damage, or another code, gives either `HUFFMAN_ERROR_DAMAGED` or a
/// wrong message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffman_message_decode(
    code: *const huffman_message_code,
    src: *const u8,
    src_len: usize,
    dst: *mut u8,
    dst_cap: usize,
    dst_len: *mut usize,
) -> c_int {
    // SAFETY: the crate's contract.
    unsafe {
        transform((src, src_len), (dst, dst_cap), dst_len, |src, dst| {
            Ok(shared(code)?.inner.decode(src, dst)?)
        })
    }
}
