//! Push-style streaming: the caller moves the bytes, in pieces of any size.

mod compress;
mod decompress;

pub use compress::StreamCompressor;
pub use decompress::StreamDecompressor;

use core::ops::Range;

/// What one streaming call did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub struct Progress {
    /// Bytes taken from the start of the input. Offer the rest again.
    pub read: usize,
    /// Bytes put at the start of the output.
    pub written: usize,
    /// Whether the call did all it was asked to. If not, call again with more room for output.
    pub done: bool,
}

impl Progress {
    /// Moves as much of `buffer[pending]` as fits to `output`. Returns whether that was all.
    fn drain(&mut self, buffer: &[u8], pending: &mut Range<usize>, output: &mut [u8]) -> bool {
        let room = &mut output[self.written..];
        let len = pending.len().min(room.len());
        room[..len].copy_from_slice(&buffer[pending.start..][..len]);
        pending.start += len;
        self.written += len;
        pending.start == pending.end
    }
}
