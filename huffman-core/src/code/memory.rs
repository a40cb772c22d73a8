//! Memory from the caller's workspace or from the allocator, so that one implementation serves both.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use bytemuck::Pod;

use super::CodeError;

/// Where buffers come from.
pub(crate) enum Memory<'a> {
    Workspace(&'a mut [u64]),
    #[cfg(feature = "alloc")]
    Allocator,
}

impl<'a> Memory<'a> {
    /// Checks the size up front, so that the error can say how much is needed in all.
    pub(crate) fn within(workspace: &'a mut [u64], needed: usize) -> Result<Self, CodeError> {
        let words = workspace.get_mut(..needed).ok_or(CodeError::WorkspaceTooSmall { needed })?;
        Ok(Self::Workspace(words))
    }

    /// The part that is still free, which is free again once its buffers are dropped.
    pub(crate) fn scratch(&mut self) -> Memory<'_> {
        match self {
            Self::Workspace(words) => Memory::Workspace(words),
            #[cfg(feature = "alloc")]
            Self::Allocator => Memory::Allocator,
        }
    }

    /// Sets `len` words aside for good, for a callee whose buffers outlive the call.
    pub(crate) fn part(&mut self, len: usize) -> Result<Memory<'a>, CodeError> {
        match self {
            Self::Workspace(free) => {
                free.split_off_mut(..len).map(Self::Workspace).ok_or(CodeError::OutOfMemory)
            }
            #[cfg(feature = "alloc")]
            Self::Allocator => Ok(Self::Allocator),
        }
    }

    /// A buffer of `len` copies of `value`.
    pub(crate) fn filled<T: Pod>(
        &mut self,
        len: usize,
        value: T,
    ) -> Result<Buffer<'a, T>, CodeError> {
        match self {
            Self::Workspace(free) => {
                let taken = free.split_off_mut(..words::<T>(len)).ok_or(CodeError::OutOfMemory)?;
                let items = &mut bytemuck::cast_slice_mut(taken)[..len];
                items.fill(value);
                Ok(Buffer::Borrowed(items))
            }
            #[cfg(feature = "alloc")]
            Self::Allocator => filled_vec(len, value).map(Buffer::Owned),
        }
    }
}

/// How much workspace a buffer of `len` items takes.
pub(crate) const fn words<T>(len: usize) -> usize {
    (len * size_of::<T>()).div_ceil(size_of::<u64>())
}

/// `Vec::with_capacity(len)`, with failure as an error.
#[cfg(feature = "alloc")]
pub(crate) fn reserved_vec<T>(len: usize) -> Result<Vec<T>, CodeError> {
    let mut items = Vec::new();
    items.try_reserve_exact(len).map_err(|_| CodeError::OutOfMemory)?;
    Ok(items)
}

/// `vec![value; len]`, with failure as an error.
#[cfg(feature = "alloc")]
pub(crate) fn filled_vec<T: Copy>(len: usize, value: T) -> Result<Vec<T>, CodeError> {
    let mut items = reserved_vec(len)?;
    items.resize(len, value);
    Ok(items)
}

/// A slice from [`Memory`].
pub(crate) enum Buffer<'a, T> {
    Borrowed(&'a mut [T]),
    #[cfg(feature = "alloc")]
    Owned(Vec<T>),
}

impl<T> Deref for Buffer<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Borrowed(items) => items,
            #[cfg(feature = "alloc")]
            Self::Owned(items) => items,
        }
    }
}

impl<T> DerefMut for Buffer<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Borrowed(items) => items,
            #[cfg(feature = "alloc")]
            Self::Owned(items) => items,
        }
    }
}
