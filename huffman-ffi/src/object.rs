//! Where the objects that C holds live: on the heap, or at the start of the caller's workspace.

use crate::pointer::{answer, buffers};
use crate::status::{Failure, HUFFMAN_ERROR_WORKSPACE_TOO_SMALL, Result};
use core::ffi::{c_int, c_void};

/// C's pointer to the object is also one to this. What follows it is aligned for `u64`s.
#[repr(C, align(8))]
struct Home<T> {
    object: T,
    on_heap: bool,
}

/// The source of an object that is made from nothing.
pub(crate) const NOTHING: (*const u8, usize) = (core::ptr::null(), 0);

/// The most of a workspace that an object takes for itself.
pub(crate) const fn overhead<T>() -> usize {
    align_of::<Home<T>>() - 1 + size_of::<Home<T>>()
}

/// Runs a constructor. The object goes to the heap and its address to `out`, or else NULL does.
///
/// The bounds on `T` are the header's promise about threads.
#[cfg(not(target_os = "none"))]
pub(crate) unsafe fn create<T: Send + Sync>(
    out: *mut *mut T,
    build: impl FnOnce() -> Result<T>,
) -> c_int {
    use std::alloc::{Layout, alloc};
    let boxed = || {
        let object = build()?;
        // SAFETY: the size is not zero. `Box::new` is of no use here, since it aborts on failure.
        let home = unsafe { alloc(Layout::new::<Home<T>>()) }.cast::<Home<T>>();
        if home.is_null() {
            return Err(Failure(crate::HUFFMAN_ERROR_OUT_OF_MEMORY));
        }
        // SAFETY: the memory is new, and laid out for this.
        unsafe { home.write(Home { object, on_heap: true }) };
        Ok(home.cast())
    };
    // SAFETY: the caller vouches for `out`.
    unsafe { answer(out, boxed) }
}

/// Like `create`, in a workspace that the caller lends for as long as it uses the object.
///
/// `build` gets the array `source` and what the object itself leaves of the workspace. It must
/// allocate nothing, since the object is never dropped.
pub(crate) unsafe fn create_in<S: 'static, T: Send + Sync>(
    source: (*const S, usize),
    (workspace, size): (*mut c_void, usize),
    out: *mut *mut T,
    build: impl FnOnce(&[S], &'static mut [u8]) -> Result<T>,
) -> c_int {
    let placed = || {
        // SAFETY: the caller vouches for both arrays.
        let (source, workspace) = unsafe { buffers(source, (workspace.cast::<u8>(), size)) }?;
        let padding = workspace.as_ptr().addr().wrapping_neg() % align_of::<Home<T>>();
        let (home, rest) = workspace
            .split_at_mut_checked(padding + size_of::<Home<T>>())
            .ok_or(Failure(HUFFMAN_ERROR_WORKSPACE_TOO_SMALL))?;
        let (home, object) = (home[padding..].as_mut_ptr().cast::<Home<T>>(), build(source, rest)?);
        // SAFETY: the place is aligned, large enough, and apart from the rest.
        unsafe { home.write(Home { object, on_heap: false }) };
        Ok(home.cast())
    };
    // SAFETY: the caller vouches for `out`.
    unsafe { answer(out, placed) }
}

/// What [`create_in`] leaves of a workspace, as words.
pub(crate) fn words(rest: &mut [u8]) -> &mut [u64] {
    // SAFETY: any eight bytes are a `u64`.
    unsafe { rest.align_to_mut().1 }
}

/// Frees an object, unless it is NULL or lives in a workspace.
pub(crate) unsafe fn destroy<T>(object: *mut T) {
    let home = object.cast::<Home<T>>();
    // SAFETY: the object has a home. One on the heap was allocated just as a `Box` would be, and
    // the caller gives it up.
    unsafe {
        if !home.is_null() && (*home).on_heap {
            #[cfg(not(target_os = "none"))]
            drop(Box::from_raw(home));
        }
    }
}
