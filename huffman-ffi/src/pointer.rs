//! Turns C's pointers into Rust's references. Whatever can be checked is checked here, first.
//!
//! The `unsafe` functions all ask the same: that a pointer which passes the checks is valid, for
//! its type and length, during the lifetime that the caller picks.

use crate::HUFFMAN_ERROR_OUT_OF_MEMORY;
use crate::status::{Failure, HUFFMAN_ERROR_ARGUMENT, Result, guard};
use std::alloc::{Layout, alloc};
use std::ffi::c_int;
use std::ops::Range;
use std::{ptr, slice};

pub(crate) const INVALID: Failure = Failure(HUFFMAN_ERROR_ARGUMENT);

/// A type of which every bit pattern is a value, so that memory with any content can hold it.
pub(crate) trait Integer: Copy {}
impl Integer for u8 {}
impl Integer for u16 {}
impl Integer for u32 {}

/// The addresses of `len` elements at `start`, if such an array can exist.
pub(crate) fn extent<T>(start: *const T, len: usize) -> Result<Range<usize>> {
    if len > 0 && (start.is_null() || !start.is_aligned()) {
        return Err(INVALID);
    }
    let size = Layout::array::<T>(len).map_err(|_| INVALID)?.size();
    Ok(start.addr()..start.addr().checked_add(size).ok_or(INVALID)?)
}

/// An array to read. `(NULL, 0)` is an empty one.
pub(crate) unsafe fn input<'a, T>(src: *const T, len: usize) -> Result<&'a [T]> {
    if extent(src, len)?.is_empty() {
        return Ok(&[]);
    }
    // SAFETY: the pointer is aligned and not null, the size is in range, and the caller vouches.
    Ok(unsafe { slice::from_raw_parts(src, len) })
}

/// An array to write, which may be uninitialised. `(NULL, 0)` is an empty one.
pub(crate) unsafe fn output<'a, T: Integer>(dst: *mut T, cap: usize) -> Result<&'a mut [T]> {
    if extent(dst, cap)?.is_empty() {
        return Ok(&mut []);
    }
    // SAFETY: the pointer is aligned and not null, the size is in range, and the caller vouches.
    unsafe {
        settle(dst, cap);
        Ok(slice::from_raw_parts_mut(dst, cap))
    }
}

/// Gives each element of an array some fixed value, at no cost where there is inline assembly.
///
/// A slice must not cover uninitialised memory, yet clearing `dst` would take time in proportion to
/// its capacity, however little is written. The compiler has to assume that an empty `asm!` block
/// stores to the array, even if C and Rust are optimised together. Which values it leaves does not
/// matter: no result or branch of the core depends on them.
#[allow(unreachable_code, unused_variables, reason = "each target takes one of the two ways")]
unsafe fn settle<T: Integer>(dst: *mut T, cap: usize) {
    #[cfg(any(
        target_arch = "x86",
        target_arch = "x86_64",
        target_arch = "arm",
        target_arch = "aarch64",
        target_arch = "riscv32",
        target_arch = "riscv64",
        target_arch = "loongarch64",
        target_arch = "s390x",
    ))]
    // SAFETY: the block holds no instruction.
    return unsafe { std::arch::asm!("/* {0} */", in(reg) dst, options(nostack, preserves_flags)) };
    // SAFETY: the caller vouches for the array.
    unsafe { dst.write_bytes(0, cap) }
}

/// An array to read and an array to write, if they do not overlap.
pub(crate) unsafe fn buffers<'a, S, D: Integer>(
    (src, src_len): (*const S, usize),
    (dst, dst_cap): (*mut D, usize),
) -> Result<(&'a [S], &'a mut [D])> {
    let (from, to) = (extent(src, src_len)?, extent(dst, dst_cap)?);
    if from.start.max(to.start) < from.end.min(to.end) {
        return Err(INVALID);
    }
    // SAFETY: the arrays are apart, and the caller vouches for each.
    unsafe { Ok((input(src, src_len)?, output(dst, dst_cap)?)) }
}

/// One object to read.
pub(crate) unsafe fn shared<'a, T>(object: *const T) -> Result<&'a T> {
    extent(object, 1)?;
    // SAFETY: the pointer is aligned and not null, and the caller vouches.
    Ok(unsafe { &*object })
}

/// One object to change.
pub(crate) unsafe fn exclusive<'a, T>(object: *mut T) -> Result<&'a mut T> {
    extent(object, 1)?;
    // SAFETY: the pointer is aligned and not null, and the caller vouches.
    Ok(unsafe { &mut *object })
}

/// Runs an entry point with one result. That goes to `out`, or zero does if `body` fails.
pub(crate) unsafe fn answer<T: Default>(out: *mut T, body: impl FnOnce() -> Result<T>) -> c_int {
    if extent(out, 1).is_err() {
        return HUFFMAN_ERROR_ARGUMENT;
    }
    let mut value = T::default();
    let status = guard(|| body().map(|result| value = result));
    // SAFETY: the pointer is aligned and not null, and the caller vouches.
    unsafe { out.write(value) };
    status
}

/// Runs an entry point that turns one array into another and reports a length.
pub(crate) unsafe fn transform<S, D: Integer, N: Default>(
    src: (*const S, usize),
    dst: (*mut D, usize),
    len: *mut N,
    body: impl FnOnce(&[S], &mut [D]) -> Result<N>,
) -> c_int {
    // SAFETY: the caller vouches for all three.
    unsafe { answer(len, || buffers(src, dst).and_then(|(src, dst)| body(src, dst))) }
}

/// Runs a constructor. The object goes to the heap and its address to `out`, or else NULL does.
///
/// The bounds on `T` are the header's promise about threads.
pub(crate) unsafe fn create<T: Send + Sync>(
    out: *mut *mut T,
    build: impl FnOnce() -> Result<T>,
) -> c_int {
    const { assert!(size_of::<T>() > 0) };
    let boxed = || {
        let object = build()?;
        // SAFETY: the size is not zero. `Box::new` is of no use here, since it aborts on failure.
        let home = ptr::NonNull::new(unsafe { alloc(Layout::new::<T>()) }.cast::<T>());
        let home = home.ok_or(Failure(HUFFMAN_ERROR_OUT_OF_MEMORY))?;
        // SAFETY: the memory is new, and laid out for a `T`.
        unsafe { home.write(object) };
        Ok(home.as_ptr())
    };
    // SAFETY: the caller vouches for `out`.
    unsafe { answer(out, boxed) }
}

/// Frees an object that came from [`create`], unless it is NULL.
pub(crate) unsafe fn destroy<T>(object: *mut T) {
    if !object.is_null() {
        // SAFETY: `create` allocated it just as a `Box` would, and the caller gives it up.
        drop(unsafe { Box::from_raw(object) });
    }
}
