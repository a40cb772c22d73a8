//! Typed arrays, carved from a workspace of bytes.

use bytemuck::Pod;

/// The part of a workspace that is still free. What a callee takes is free again when it returns.
pub(super) struct Arena<'a>(pub &'a mut [u8]);

/// Buffers begin on a cache line, so that no whole-vector store straddles two.
const ALIGN: usize = 64;

impl<'a> Arena<'a> {
    /// The most that taking `len` values of `T` uses up.
    pub const fn room<T>(len: usize) -> usize {
        ALIGN + len * size_of::<T>()
    }

    /// Takes `len` values, with arbitrary contents. The workspace was sized for them.
    pub fn take<T: Pod>(&mut self, len: usize) -> &'a mut [T] {
        let free = core::mem::take(&mut self.0);
        let padding = free.as_ptr().addr().wrapping_neg() % ALIGN;
        let (taken, rest) = free[padding..].split_at_mut(len * size_of::<T>());
        self.0 = rest;
        bytemuck::cast_slice_mut(taken)
    }

    pub fn one<T: Pod>(&mut self) -> &'a mut T {
        &mut self.take(1)[0]
    }

    /// The free part, for a callee.
    pub fn lend(&mut self) -> Arena<'_> {
        Arena(self.0)
    }
}
