//! Decodes long bit streams through a table that gives several symbols for each look-up.
//!
//! Look-ups in one stream wait for each other, so the time goes by their number. Eleven bits of
//! text hold about two codewords. The table lives in the node's spare buffer, and takes no memory
//! of its own.

use super::{BURST, load_marked, skip_to_marker};
use core::cell::Cell;

/// The bits that index both this table and the one of single symbols.
const BITS: u32 = 11;
const ENTRIES: usize = 1 << BITS;
const MAX_SYMBOLS: usize = 4;

/// The symbols of the codewords that lie wholly within an index, and then the two fields below.
type Entry = [u8; 8];
/// Where an entry has the bits that its codewords take, and how many there are.
const LENGTH: usize = MAX_SYMBOLS;
const COUNT: usize = MAX_SYMBOLS + 1;

/// The output that a burst may touch, if each count were as large as its three bits allow.
const REACH: usize = (BURST - 1) * 7 + MAX_SYMBOLS;

/// What is left of one stream. Its output is in cells so that two copies can share it.
#[derive(Clone, Copy)]
struct Stream<'o> {
    position: usize,
    output: &'o [Cell<u8>],
}

/// Decodes most of each quarter of `output`, and returns how many bytes of each are left.
///
/// Returns `None` if `spare` is too short for the table, which so few bytes would not repay.
#[inline(never)]
pub(super) fn read(
    singles: &[u16],
    bytes: &[u8],
    positions: &mut [usize; 4],
    output: &mut [u8],
    spare: &mut [u8],
) -> Option<[usize; 4]> {
    let table = spare.as_chunks_mut().0.first_chunk_mut()?;
    build(singles.first_chunk()?, table);

    let output = Cell::from_mut(output).as_slice_of_cells();
    let mut streams = [Stream { position: 0, output }; 4];
    for (k, quarter) in output.chunks(output.len().div_ceil(4)).enumerate() {
        streams[k] = Stream { position: positions[k], output: quarter };
    }
    // The streams do not end together. One that has ended gives its place in the loop to a copy of
    // one that has not, which writes the same bytes again and costs no time.
    let (mut running, mut left) = ([0, 1, 2, 3], [0; 4]);
    loop {
        let ended = running[read_in_step(table, bytes, &mut streams)];
        for (&k, stream) in running.iter().zip(&streams) {
            (positions[k], left[k]) = (stream.position, stream.output.len());
        }
        let Some(other) = running.iter().position(|&k| k != ended) else { return Some(left) };
        for place in 0..4 {
            if running[place] == ended {
                (running[place], streams[place]) = (running[other], streams[other]);
            }
        }
    }
}

/// Fills `table` from the table of `singles` for the same code.
fn build(singles: &[u16; ENTRIES], table: &mut [Entry; ENTRIES]) {
    for index in 0..ENTRIES {
        let [first_length, first_symbol] = singles[index].to_le_bytes();
        // Codewords of one length are neighbours, and the same codewords can follow each of them.
        if let Some(twin) = index.checked_sub(ENTRIES >> first_length)
            && singles[twin] as u8 == first_length
        {
            table[index] = table[twin];
            table[index][0] = first_symbol;
            continue;
        }
        let entry = &mut table[index];
        let (mut used, mut count) = (0, 0);
        for place in &mut entry[..MAX_SYMBOLS] {
            // A codeword that does not fit is found again in each later round, and never counted.
            let [length, symbol] = singles[(index << used) % ENTRIES].to_le_bytes();
            let fits = u8::from(used + length <= BITS as u8);
            (*place, used, count) = (symbol, used + fits * length, count + fits);
        }
        (entry[LENGTH], entry[COUNT]) = (used, count);
    }
}

/// Decodes a burst of each stream in turn, until one lacks the input or the room for another.
/// Returns the place of that one.
#[inline(never)]
fn read_in_step(table: &[Entry; ENTRIES], bytes: &[u8], streams: &mut [Stream<'_>; 4]) -> usize {
    loop {
        let (mut words, mut outputs, mut written) = ([0; 4], [&[][..]; 4], [0; 4]);
        for (k, stream) in streams.iter().enumerate() {
            let Some(word) = load_marked(bytes, stream.position) else { return k };
            let Some(output) = stream.output.get(..REACH) else { return k };
            (words[k], outputs[k]) = (word, output);
        }
        // Only when these steps are unrolled does the compiler see that they stay within `REACH`.
        macro_rules! steps {
            ($($step:literal)*) => {
                const _: () = assert!([$($step),*].len() == BURST);
                $(for k in 0..4 {
                    let _ = $step;
                    let entry = &table[(words[k] >> (64 - BITS)) as usize];
                    let symbols = u32::from_le_bytes(entry.as_chunks().0[0]);
                    words[k] = words[k].wrapping_shl(entry[LENGTH].into());
                    for (i, cell) in outputs[k][written[k]..][..MAX_SYMBOLS].iter().enumerate() {
                        cell.set((symbols >> (8 * i)) as u8);
                    }
                    written[k] += usize::from(entry[COUNT] % 8);
                })*
            };
        }
        steps!(1 2 3 4 5);
        for (k, stream) in streams.iter_mut().enumerate() {
            skip_to_marker(&mut stream.position, words[k]);
            stream.output = &stream.output[written[k]..];
        }
    }
}
