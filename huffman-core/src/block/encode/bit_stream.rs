//! Writes an ordinary bit stream, with the optimal canonical code that the length limit allows.
//!
//! It serves blocks too short to repay a tree of nodes, and readers that have no vectors.

use super::sink::{Abandoned, Attempt, Sink, set_field};
use crate::block::arena::Arena;
use crate::block::node::{LENGTH_BITS, Tag, field_len, max_code_len, stream_count};
use crate::code::Codebook;
use crate::histogram::{Counts, occupied};

const WORDS: usize = Codebook::workspace_len(256);
pub(super) const SCRATCH_LEN: usize = Arena::room::<u64>(WORDS);

/// From this many bytes on, the codebook covers all 256 symbols. That takes longer to build, and
/// spares the writer a bounds check for each byte.
const MIN_WHOLE_BOOK_LEN: usize = 2048;

/// Writes the symbols, their code lengths, each stream's length, and the streams.
///
/// The `counts` are exact, and at least two are not zero.
pub(super) fn write(
    content: &[u8],
    counts: &Counts,
    sink: &mut Sink<'_>,
    mut arena: Arena<'_>,
) -> Attempt {
    let len = content.len();
    let (mut symbols, mut used) = ([0; 256], 0);
    for (symbol, &count) in (0..=u8::MAX).zip(occupied(counts)) {
        symbols[used] = symbol;
        used += usize::from(count > 0);
    }
    let symbols = &symbols[..used];
    let weights = if len < MIN_WHOLE_BOOK_LEN { occupied(counts) } else { counts };
    let book = Codebook::from_weights_in(weights, max_code_len(len), arena.take(WORDS))
        .map_err(|_| Abandoned::TooLong)?;
    let length = |symbol: u8| book.get(symbol.into()).map_or(0, |code| code.length());
    let bits =
        symbols.iter().map(|&symbol| counts[usize::from(symbol)] * u32::from(length(symbol)));
    let coded_len = bits.sum::<u32>() as usize / 8;
    sink.expect(coded_len + used / 2)?;

    let start = sink.len();
    sink.reserve(1)?;
    let gap_bits = sink.symbol_set(symbols)?;
    sink.since(start)[0] = Tag::BitStream { gap_bits }.to_byte();
    sink.bits(|writer| {
        symbols.iter().try_for_each(|&symbol| writer.write_bits(length(symbol).into(), LENGTH_BITS))
    })?;

    let (fields, width) = (sink.len(), field_len(len));
    sink.reserve(stream_count(len) * width)?;
    for (k, share) in content.chunks(len.div_ceil(stream_count(len))).enumerate() {
        let start = sink.len();
        sink.bits(|writer| writer.write_bytes(&book, share, coded_len / stream_count(len)))?;
        let stream_len = sink.len() - start;
        set_field(&mut sink.since(fields + k * width)[..width], stream_len);
    }
    Ok(())
}
