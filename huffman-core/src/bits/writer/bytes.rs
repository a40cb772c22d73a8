//! Writes the long bit streams of blocks, with fewer stores and checks than any symbols would need.

use super::{BitOrder, BitWriter, Cursor};
use crate::code::{CodeError, Codebook};

/// One store takes 56 bits of codewords. It is given eight if they average at most this many bits
/// together, and else six: a group that does not fit is written again, slowly.
const MAX_MEAN_BITS_OF_EIGHT: usize = 41;

impl BitWriter<'_> {
    /// As [`Self::write_symbols`], for `bytes` that all have codewords and take about `coded_len`
    /// bytes. It is faster if the first bit is the highest and the `book` has all 256 symbols.
    #[inline(never)]
    pub(crate) fn write_bytes(
        &mut self,
        book: &Codebook<'_>,
        mut bytes: &[u8],
        coded_len: usize,
    ) -> Result<(), CodeError> {
        let (Some(codewords), BitOrder::MsbFirst) = (book.codewords.first_chunk(), self.order)
        else {
            return self.write_awkward(book, bytes);
        };
        let fits_eight = coded_len * 64 <= bytes.len() * MAX_MEAN_BITS_OF_EIGHT;
        while !bytes.is_empty() {
            bytes = match fits_eight {
                true => self.write_byte_groups::<8>(codewords, bytes),
                false => self.write_byte_groups::<6>(codewords, bytes),
            };
            let (awkward, after) = bytes.split_at(bytes.len().min(8));
            self.write_awkward(book, awkward)?;
            bytes = after;
        }
        Ok(())
    }

    /// Writes `N` bytes to a store, and two stores to a bounds check, until a group does not suit
    /// [`Cursor::write_group`]. Returns the bytes from there on.
    #[inline(never)]
    fn write_byte_groups<'b, const N: usize>(
        &mut self,
        codewords: &[u64; 256],
        bytes: &'b [u8],
    ) -> &'b [u8] {
        let (mut cursor, mut written) = (self.cursor, 0);
        'all: for groups in bytes.as_chunks::<N>().0.as_chunks::<2>().0 {
            let Some(window) = self.bytes.get_mut(cursor.at..cursor.at + 16) else { break };
            // The remainder changes nothing, but shows the compiler that both stores fit.
            let (start, mut inner) = (cursor.at, Cursor { at: 0, used: cursor.used % 8, ..cursor });
            for group in groups {
                if inner.write_group(group, codewords, window, BitOrder::MsbFirst).is_none() {
                    break 'all;
                }
                (cursor, written) = (Cursor { at: start + inner.at, ..inner }, written + N);
            }
        }
        self.cursor = cursor;
        &bytes[written..]
    }
}
