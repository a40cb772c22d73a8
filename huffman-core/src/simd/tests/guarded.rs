//! Buffers that fault on any access past their end, or before their start.

use core::cell::Cell;
use core::ops::{Deref, DerefMut};
use core::{ptr, slice};

/// A multiple of every page size.
const GUARD: usize = 1 << 16;

std::thread_local! {
    /// Whether new buffers end at a guard page, or else begin at one.
    pub static AT_END: Cell<bool> = const { Cell::new(true) };
}

/// Bytes between two inaccessible pages. They touch one of the two.
pub struct Guarded {
    mapping: *mut libc::c_void,
    mapping_len: usize,
    start: usize,
    len: usize,
}

impl Guarded {
    pub fn new(bytes: impl ExactSizeIterator<Item = u8>) -> Self {
        let len = bytes.len();
        let open = (len + 1).next_multiple_of(GUARD);
        let mapping_len = open + 2 * GUARD;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: a new anonymous mapping, of which only the middle is then opened.
        let mapping = unsafe {
            let mapping = libc::mmap(ptr::null_mut(), mapping_len, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED);
            let access = libc::PROT_READ | libc::PROT_WRITE;
            assert_eq!(libc::mprotect(mapping.byte_add(GUARD), open, access), 0);
            mapping
        };
        let start = if AT_END.get() { GUARD + open - len } else { GUARD };
        let mut buffer = Self { mapping, mapping_len, start, len };
        buffer.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
        buffer
    }
}

impl Deref for Guarded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: these bytes lie in the open part of the mapping, which `self` owns.
        unsafe { slice::from_raw_parts(self.mapping.byte_add(self.start).cast(), self.len) }
    }
}

impl DerefMut for Guarded {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `deref`, and `self` is borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.mapping.byte_add(self.start).cast(), self.len) }
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and nothing borrows it any more.
        unsafe { libc::munmap(self.mapping, self.mapping_len) };
    }
}
