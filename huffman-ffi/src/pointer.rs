//! Turns C's pointers into Rust's references. Whatever can be checked is checked here, first.
//!
//! The `unsafe` functions all ask the same: that a pointer which passes the checks is valid, for
//! its type and length, during the lifetime that the caller picks.

use crate::status::{Failure, HUFFMAN_ERROR_ARGUMENT, Result, guard};
use core::alloc::Layout;
use core::ffi::{c_int, c_void};
use core::ops::Range;
use core::slice;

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
    return unsafe {
        core::arch::asm!("/* {0} */", in(reg) dst, options(nostack, preserves_flags))
    };
    // SAFETY: the caller vouches for the array.
    unsafe { dst.write_bytes(0, cap) }
}

/// An array to read and an array to write, if they do not overlap.
pub(crate) unsafe fn buffers<'a, S, D: Integer>(
    (src, src_len): (*const S, usize),
    (dst, dst_cap): (*mut D, usize),
) -> Result<(&'a [S], &'a mut [D])> {
    apart(&extent(src, src_len)?, &extent(dst, dst_cap)?)?;
    // SAFETY: the arrays are apart, and the caller vouches for each.
    unsafe { Ok((input(src, src_len)?, output(dst, dst_cap)?)) }
}

/// The same, and a workspace that overlaps neither.
pub(crate) unsafe fn buffers_and_workspace<'a>(
    src: (*const u8, usize),
    dst: (*mut u8, usize),
    (workspace, size): (*mut c_void, usize),
) -> Result<(&'a [u8], &'a mut [u8], &'a mut [u8])> {
    let lent = extent(workspace.cast::<u8>(), size)?;
    apart(&lent, &extent(src.0, src.1)?)?;
    apart(&lent, &extent(dst.0, dst.1)?)?;
    // SAFETY: the arrays are apart, and the caller vouches for each.
    unsafe {
        let (src, dst) = buffers(src, dst)?;
        Ok((src, dst, output(workspace.cast(), size)?))
    }
}

fn apart(a: &Range<usize>, b: &Range<usize>) -> Result<()> {
    if a.start.max(b.start) < a.end.min(b.end) { Err(INVALID) } else { Ok(()) }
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
