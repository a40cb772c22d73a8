//! Memory that is either lent by the caller or allocated on demand.

use crate::Error;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

pub(super) enum Buffer<'w> {
    Lent(&'w mut [u8]),
    #[cfg(feature = "alloc")]
    Owned(Vec<u8>),
}

impl Buffer<'_> {
    #[cfg(feature = "alloc")]
    pub const EMPTY: Self = Self::Owned(Vec::new());

    /// The first `len` bytes, with whatever they held before.
    pub fn first(&mut self, len: usize) -> Result<&mut [u8], Error> {
        match self {
            Self::Lent(bytes) => {
                bytes.get_mut(..len).ok_or(Error::WorkspaceTooSmall { needed: len })
            }
            #[cfg(feature = "alloc")]
            Self::Owned(bytes) => {
                if bytes.len() < len {
                    grow(bytes, len - bytes.len())?;
                }
                Ok(&mut bytes[..len])
            }
        }
    }
}

/// Appends `len` zeros to `bytes` and returns them.
#[cfg(feature = "alloc")]
pub(super) fn grow(bytes: &mut Vec<u8>, len: usize) -> Result<&mut [u8], Error> {
    let start = bytes.len();
    bytes.try_reserve(len).map_err(|_| Error::OutOfMemory)?;
    bytes.resize(start + len, 0);
    Ok(&mut bytes[start..])
}

/// Refuses a workspace of fewer than `needed` bytes.
pub(super) fn require(workspace: &[u8], needed: usize) -> Result<(), Error> {
    if workspace.len() < needed { Err(Error::WorkspaceTooSmall { needed }) } else { Ok(()) }
}
