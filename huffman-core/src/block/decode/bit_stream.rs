//! Reads an ordinary bit stream through a table that is indexed by the next bits.
//!
//! A symbol's length must be known before the next symbol can start, so one stream leaves most of
//! a CPU idle. Longer nodes have four, which are decoded in step.

mod multi_symbol;

use super::source::{Source, ends_at, window};
use crate::Damage;
use crate::block::node::{LENGTH_BITS, max_code_len, stream_count};

/// Entries in the table for a node of `len` bytes. Each is `symbol << 8 | length`.
pub(super) const fn table_len(len: usize) -> usize {
    1 << max_code_len(len)
}

/// `symbols` is scratch of at least 256 bytes, and `spare` is scratch of any length.
#[inline(always)]
pub(super) fn read(
    source: &mut Source<'_>,
    gap_bits: u8,
    table: &mut [u16],
    symbols: &mut [u8],
    output: &mut [u8],
    spare: &mut [u8],
) -> Result<(), Damage> {
    let table = &mut table[..table_len(output.len())];
    read_table(source, gap_bits, symbols, table)?;
    read_streams(source, table, output, spare)
}

#[inline(never)]
fn read_streams(
    source: &mut Source<'_>,
    table: &[u16],
    output: &mut [u8],
    spare: &mut [u8],
) -> Result<(), Damage> {
    let len = output.len();
    // Stream `k` is `bytes[bounds[k]..bounds[k + 1]]`.
    let streams = stream_count(len);
    let mut bounds = [0; 5];
    for k in 0..streams {
        bounds[k + 1] = bounds[k] + source.field(len)?;
    }
    let bytes = source.take(bounds[streams])?;

    let mut positions = [0, 1, 2, 3].map(|k| 8 * bounds[k]);
    // Small devices have neither the flash for a second decoder nor the registers to gain by it.
    let left = if usize::BITS >= 64 {
        multi_symbol::read(table, bytes, &mut positions, output, spare)
    } else {
        None
    };
    // The table has one of these two sizes exactly when there are four streams.
    let done = match (left, table.first_chunk::<2048>(), table.first_chunk::<1024>()) {
        (None, Some(table), _) => read_in_step(table, bytes, &mut positions, output),
        (None, _, Some(table)) => read_in_step(table, bytes, &mut positions, output),
        _ => 0,
    };
    for (k, share) in output.chunks_mut(len.div_ceil(streams)).enumerate() {
        let done = left.map_or(done, |left| share.len() - left[k]);
        let position = read_one(table, bytes, positions[k], &mut share[done..]);
        if !ends_at(&bytes[..bounds[k + 1]], position) {
            return Err(Damage::Bits);
        }
    }
    Ok(())
}

/// The code is canonical, and must be complete: then every entry of the table gets filled.
#[inline(never)]
fn read_table(
    source: &mut Source<'_>,
    gap_bits: u8,
    symbols: &mut [u8],
    table: &mut [u16],
) -> Result<(), Damage> {
    let symbols = source.symbol_set(gap_bits, symbols)?;
    let packed = source.take(symbols.len().div_ceil(2))?;
    let lengths = (0..symbols.len()).map(|i| packed[i / 2] << (i % 2 * 4) >> LENGTH_BITS);

    let mut starts = [0_u32; 1 << LENGTH_BITS];
    for length in lengths.clone() {
        let entries = table.len() >> length;
        if length == 0 || entries == 0 {
            return Err(Damage::Table);
        }
        starts[usize::from(length)] += entries as u32;
    }
    let total =
        starts.iter_mut().fold(0, |start, entries| start + core::mem::replace(entries, start));
    if total as usize != table.len() || !ends_at(packed, symbols.len() * usize::from(LENGTH_BITS)) {
        return Err(Damage::Table);
    }
    for (&symbol, length) in symbols.iter().zip(lengths) {
        let (start, entries) = (&mut starts[usize::from(length)], table.len() >> length);
        table[*start as usize..][..entries].fill(u16::from_le_bytes([length, symbol]));
        *start += entries as u32;
    }
    Ok(())
}

/// The look-ups for which one load of eight bytes is sure to hold enough bits.
const BURST: usize = 5;
const _: () = assert!(BURST * max_code_len(usize::MAX) as usize <= 57);

/// The bits from `position` on, first bit highest, if eight bytes are left there.
///
/// The last bit is replaced by a 1, the *marker*. It rises as codewords are shifted out, so nothing
/// has to add up their lengths.
#[inline(always)]
fn load_marked(bytes: &[u8], position: usize) -> Option<u64> {
    let eight = bytes.get(position / 8..position / 8 + 8)?;
    Some((u64::from_be_bytes(eight.as_chunks().0[0]) | 1) << (position % 8))
}

/// Advances `position` by the bits that were shifted out of `word` since [`load_marked`].
#[inline(always)]
fn skip_to_marker(position: &mut usize, word: u64) {
    *position = (*position & !7) + word.trailing_zeros() as usize;
}

/// Decodes the start of each quarter of `output`, and returns how many bytes of each that was.
#[cfg_attr(target_pointer_width = "64", inline(never))]
#[cfg_attr(not(target_pointer_width = "64"), inline(always))]
fn read_in_step<const ENTRIES: usize>(
    table: &[u16; ENTRIES],
    bytes: &[u8],
    positions: &mut [usize; 4],
    output: &mut [u8],
) -> usize {
    let share = output.len().div_ceil(4);
    let (front, back) = output.split_at_mut(2 * share);
    let ((a, b), (c, d)) = (front.split_at_mut(share), back.split_at_mut(share));
    let [a, b, c, d] = [a, b, c, d].map(|share| share.as_chunks_mut::<BURST>().0);
    let mut done = 0;
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let mut words = [0; 4];
        for (word, &position) in words.iter_mut().zip(&*positions) {
            let Some(marked) = load_marked(bytes, position) else { return done };
            *word = marked;
        }
        let mut bursts = [a, b, c, d];
        for index in 0..BURST {
            for (word, burst) in words.iter_mut().zip(&mut bursts) {
                let entry = table[(*word >> (64 - ENTRIES.ilog2())) as usize];
                burst[index] = (entry >> 8) as u8;
                *word = word.wrapping_shl(entry.into());
            }
        }
        for (position, word) in positions.iter_mut().zip(words) {
            skip_to_marker(position, word);
        }
        done += BURST;
    }
    done
}

/// Fills `output` from bit `position` on, and returns the position after it.
fn read_one(table: &[u16], bytes: &[u8], mut position: usize, output: &mut [u8]) -> usize {
    let unused = 64 - table.len().ilog2();
    for burst in output.chunks_mut(BURST) {
        let mut word = window(bytes, position);
        for byte in burst {
            let [length, symbol] = table[(word >> unused) as usize].to_le_bytes();
            (*byte, word, position) = (symbol, word << length, position + usize::from(length));
        }
    }
    position
}
