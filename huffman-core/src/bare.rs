//! Bare blocks: the entropy stage for a format that has lengths and a checksum of its own.
//!
//! A bare block is what a frame's block holds, with nothing around it. The caller keeps both its
//! length and its content's. **Nothing checks the content**: a damaged block is safe to decompress,
//! but may give wrong bytes and no error. `docs/format-bare.md` specifies it.
//!
//! No call allocates. A workspace may hold anything, needs no alignment, and serves any number of
//! calls, one at a time.
//!
//! ```
//! use huffman_core::{Options, bare};
//!
//! let content = b"abracadabra ".repeat(20);
//! let mut workspace = vec![0; bare::compress_workspace_size(content.len(), Options::new())];
//! let mut block = vec![0; bare::compress_bound(content.len())];
//! let len = bare::compress(&content, &mut block, Options::new(), &mut workspace)?;
//! assert!(len < 90);
//!
//! let mut workspace = vec![0; bare::decompress_workspace_size(content.len())];
//! let mut back = vec![0; content.len()];
//! bare::decompress(&block[..len], &mut back, &mut workspace)?;
//! assert_eq!(back, content);
//! # Ok::<(), huffman_core::Error>(())
//! ```

use crate::block::{self, Fault};
use crate::simd::{Ahead, Cpu};
use crate::{BlockSize, Damage, Error, Options};

/// The most content that a bare block holds: 1 MiB.
pub const MAX_LEN: usize = BlockSize::MAX.bytes();

/// The most bytes that a bare block of `len` bytes takes: one more.
///
/// Saturates at `usize::MAX`.
pub const fn compress_bound(len: usize) -> usize {
    if len == usize::MAX { len } else { block::max_coded_len(len) }
}

/// The bytes of workspace that are enough to [`compress`] up to `len` bytes under these options.
///
/// A later release may need more, so size the workspace by this call and not by its value.
pub const fn compress_workspace_size(len: usize, options: Options) -> usize {
    block::encode_scratch_len(within_limit(len), options)
}

/// The bytes of workspace that are enough to [`decompress`] up to `len` bytes of content.
///
/// No later release needs more for the blocks that this one writes.
pub const fn decompress_workspace_size(len: usize) -> usize {
    block::decode_scratch_len(within_limit(len))
}

/// Longer content is refused whatever the workspace, so it asks for no more.
const fn within_limit(len: usize) -> usize {
    if len < MAX_LEN { len } else { MAX_LEN }
}

/// Compresses `content` into `output` as one bare block, and returns the block's length.
///
/// `output` must hold [`compress_bound`] bytes, and those after the block may change. The options'
/// block size plays no part.
#[inline]
pub fn compress(
    content: &[u8],
    output: &mut [u8],
    options: impl Into<Options>,
    workspace: &mut [u8],
) -> Result<usize, Error> {
    let options = options.into();
    let scratch = scratch(content, compress_workspace_size(content.len(), options), workspace)?;
    let output = output.get_mut(..compress_bound(content.len())).ok_or(Error::OutputTooSmall)?;
    if content.is_empty() {
        return Ok(0);
    }
    Ok(block::encode(Cpu::detect(), options, content, output, scratch))
}

/// Decompresses a bare `block` into all of `content`. Both must be exactly as long as they were.
///
/// Damage that breaks the format is an error, and leaves zeros. Other damage gives wrong bytes.
#[inline]
pub fn decompress(block: &[u8], content: &mut [u8], workspace: &mut [u8]) -> Result<(), Error> {
    let scratch = scratch(content, decompress_workspace_size(content.len()), workspace)?;
    let outcome = match (content.len(), block.len()) {
        (0, 0) => Ok(()),
        (len @ 1.., coded_len) if coded_len <= compress_bound(len) => {
            block::decode(Cpu::detect(), block, content, scratch, Ahead::default())
        }
        _ => Err(Fault::Damaged(Damage::Length)),
    };
    outcome.map_err(|fault| {
        content.fill(0);
        match fault {
            Fault::Damaged(cause) => Error::Damaged { offset: 0, cause },
            Fault::Reserved => Error::NewerVersion { offset: 0 },
        }
    })
}

/// The `needed` bytes of the workspace, if `content` is short enough for a block.
#[inline]
fn scratch<'w>(
    content: &[u8],
    needed: usize,
    workspace: &'w mut [u8],
) -> Result<&'w mut [u8], Error> {
    if content.len() > MAX_LEN {
        return Err(Error::BlockTooLong);
    }
    workspace.get_mut(..needed).ok_or(Error::WorkspaceTooSmall { needed })
}
