//! Finds the layout of numbers that the search for arrays cannot make out.
//!
//! That search, in `encode/guess/`, goes by how alike bytes are, in elements of up to 32 bytes. But
//! the low bytes of decimal floats look like noise, and a table's rows may be much wider. Each probe
//! reads a few hundred numbers at most, so that blocks which fail it lose little time.
//!
//! | Probe | Finds | From |
//! |---|---|---|
//! | [`floats()`] | The size, byte order and alignment of f32 or f64 | Where the bytes look like exponents |
//! | [`wide_integers`] | The same for integers in elements of over 32 bytes | How long their differences are |
//! | [`channels`], [`faint_channels`] | How many channels such numbers have | The distance at which differences are shortest |

mod floats;

pub use floats::floats;

use super::columns::{self, Columns};
use super::unlikeness::Unlikeness;
use crate::ByteOrder;
use crate::histogram;
use crate::simd::{Cpu, low_bits};

/// The most channels that are found without a hint. The time of a probe grows with it.
pub const MAX_CHANNELS: usize = 64;
/// Differences that are sampled at each distance. More find fainter channels, more slowly.
const PAIRS: usize = 256;
/// How many of those are consecutive. Longer pieces are quicker to read, and less like the whole.
const PIECE_LEN: usize = 16;
/// The fewest elements in a block. With fewer, a channel cannot repay its headers.
const MIN_ELEMENTS: usize = 32;

/// A wide element's unlikeness must be below its rivals' by one part in this many. A larger value
/// finds fainter ones, and surveys more blocks in vain.
const WIDE_MARGIN: u32 = 3;
/// What a difference takes beyond its length, for its sign and its code, in bits. A larger value
/// favours larger sizes.
const NUMBER_BITS: usize = 2;
/// A count of channels is examined if its unlikeness is below the mean by one part in this many. A
/// larger value examines more, which is slower.
const CHANNELS_MARGIN: u32 = 12;
/// With the larger sample, it must be below that of neighbours by one part in this many, which is
/// about two standard deviations. A larger value cuts more single series into channels.
const FAINT_MARGIN: u32 = 20;
/// What a channel's headers and tables take, in bits. A larger value favours fewer channels.
const CHANNEL_BITS: usize = 8 * 80;
/// From this many channels on, they may in truth be one row of a picture.
const MIN_ROW_LEN: usize = 8;
/// How many standard deviations make one distance clearly better. More favour fewer channels.
const DEVIATIONS: usize = 3;

/// The bits in each sampled difference.
type Lengths = [u8; PAIRS];

/// The layout of `content` as one channel, if it seems to hold integers in elements of over 32 bytes.
/// Those must be clearly more alike than elements of the `narrow` width, unless that is 0.
pub fn wide_integers(cpu: Cpu, content: &[u8], narrow: usize) -> Option<Columns> {
    // Only multiples of 8 bytes are tried, since some multiple of any usual width is one.
    const STEP: usize = 8;
    let most = MAX_CHANNELS.min(content.len() / (STEP * MIN_ELEMENTS));
    let unlikeness = Unlikeness::new(cpu, content, STEP, most)?;
    let (steps, least) = unlikeness.least()?;
    let to_beat = unlikeness.mean().min(if narrow > 0 { unlikeness.at(narrow) } else { u32::MAX });
    let width = (least < to_beat - to_beat / WIDE_MARGIN).then_some(STEP * steps)?;

    let sizes = [2, 3, 4, 8].into_iter().filter(|size| width % size == 0);
    let layouts = sizes.flat_map(|size| {
        let skips =
            move |order| (0..size).map(move |skip| Columns { channels: 1, size, order, skip });
        skips(ByteOrder::Little).chain(skips(ByteOrder::Big))
    });
    // The right layout has the shortest differences for each byte.
    layouts.min_by_key(|&columns| {
        let (numbers, distance) = (&content[columns.numbers(content.len())], width / columns.size);
        let lengths = difference_lengths(numbers, columns, distance, distance);
        (total(&lengths) + NUMBER_BITS * PAIRS) / columns.size
    })
}

/// What [`channels`] finds.
#[derive(Clone, Copy)]
pub struct Channels {
    pub count: usize,
    /// The whole bits by which a difference within a channel is shorter than one between neighbours.
    pub saving: usize,
}

/// How many channels the numbers of `content` seem to have: the distance at which their differences
/// are shortest. If a count is `expected`, the answer is that or 1.
pub fn channels(cpu: Cpu, content: &[u8], columns: Columns, expected: Option<usize>) -> Channels {
    let numbers = &content[columns.numbers(content.len())];
    let count = numbers.len() / columns.size;
    let most =
        expected.unwrap_or(MAX_CHANNELS).min(count / MIN_ELEMENTS).min(columns::MAX_CHANNELS);
    // Bytes are quick to compare at every distance, and leave few at which to compare numbers.
    let likeliest = match expected {
        _ if most < 2 => None,
        None => Unlikeness::new(cpu, numbers, columns.size, most).and_then(|unlikeness| {
            let ((distance, least), mean) = (unlikeness.least()?, unlikeness.mean());
            (least < mean - mean / CHANNELS_MARGIN).then_some(distance)
        }),
        Some(expected) => (expected == most).then_some(expected),
    };
    let Some(likeliest) = likeliest else { return Channels { count: 1, saving: 0 } };

    let lengths = |distance| difference_lengths(numbers, columns, most, distance);
    let (mut best, mut shortest) = (1, lengths(1));
    let by_neighbours = total(&shortest);
    // The likeliest distance may be a multiple of the true count, so its divisors are tried first.
    for channels in (expected.unwrap_or(2)..=likeliest).filter(|&it| likeliest % it == 0) {
        let own = lengths(channels);
        // The sample's share of what the further channels take.
        let price = PAIRS * CHANNEL_BITS * (channels - best) / count;
        if total(&own) + price < total(&shortest)
            && is_clearly_shorter(&own, &shortest)
            && !is_row(channels, lengths)
        {
            (best, shortest) = (channels, own);
        }
    }
    Channels { count: best, saving: (by_neighbours - total(&shortest)) / PAIRS }
}

/// A count of channels whose differences are no shorter than those between neighbours, but whose bytes
/// are a little more alike: the columns of a table may differ only in their digits. It takes eight
/// times the sample that [`channels`] does. One half chooses a count, and the other must bear it out.
pub fn faint_channels(cpu: Cpu, content: &[u8], columns: Columns) -> Option<usize> {
    const PARTS: usize = 8;
    let numbers = &content[columns.numbers(content.len())];
    let part_count = numbers.len() / columns.size / PARTS;
    let most = MAX_CHANNELS.min(part_count / PARTS);
    // For each distance, its unlikeness in each half, and the parts in which it has beaten 1.
    let (part_len, mut found) = (part_count * columns.size, [([0; 2], 0); MAX_CHANNELS + 1]);
    for part in 0..PARTS {
        let numbers = &numbers[part * part_len..][..part_len];
        let unlikeness = Unlikeness::new(cpu, numbers, columns.size, most)?;
        for ((halves, wins), &sum) in found[1..].iter_mut().zip(unlikeness.sums()) {
            halves[part % 2] += sum;
            *wins += usize::from(sum < unlikeness.sums()[0]);
        }
    }
    let best = (1..=most).min_by_key(|&distance| found[distance].0[0])?;
    let (([_, checked], wins), ([_, neighbours], _)) = (found[best], found[1]);
    if wins < PARTS || checked >= neighbours - neighbours / FAINT_MARGIN {
        return None;
    }
    // The best distance may be a multiple of the true count, which then has most of its gain.
    let both = |distance: usize| found[distance].0.iter().sum::<u32>();
    let enough = both(best) + (both(1) - both(best)) / 4;
    let count = (2..=best).find(|&it| best % it == 0 && both(it) <= enough)?;
    let lengths = |distance| difference_lengths(numbers, columns, most, distance);
    let is_series = is_clearly_shorter(&lengths(1), &lengths(count));
    (!is_series && !is_row(count, lengths)).then_some(count)
}

/// Whether so many `channels` are in truth one row of a picture. The number above may be nearer than
/// the left neighbour. But both are far nearer than one half a row away.
fn is_row(channels: usize, lengths: impl Fn(usize) -> Lengths) -> bool {
    let at = |distance| total(&lengths(distance));
    channels >= MIN_ROW_LEN && 2 * at(1) + PAIRS < at(channels) + at(channels / 2 + 1)
}

#[inline(never)]
fn total(lengths: &Lengths) -> usize {
    lengths.iter().map(|&length| usize::from(length)).sum()
}

/// A sign test: whether `a` is the shorter more often than `b`, by more than chance. Sums alone would
/// be swayed by the few floats that change sign, whose differences are very long.
#[inline(never)]
fn is_clearly_shorter(a: &Lengths, b: &Lengths) -> bool {
    let count = |a: &Lengths, b: &Lengths| a.iter().zip(b).filter(|(a, b)| a < b).count();
    let (wins, losses) = (count(a, b), count(b, a));
    wins > losses + DEVIATIONS * (wins + losses).isqrt()
}

/// The bits in each sampled difference at a `distance`. The sample is the same for any up to `most`.
fn difference_lengths(numbers: &[u8], columns: Columns, most: usize, distance: usize) -> Lengths {
    let (size, mut lengths) = (columns.size, [0; PAIRS]);
    // Each number is read as the top of a word, so the last few are left out.
    let read = |index: usize| {
        let word = numbers[index * size..][..8].as_chunks().0[0];
        match columns.order {
            ByteOrder::Little => u64::from_le_bytes(word) << (64 - 8 * size),
            ByteOrder::Big => u64::from_be_bytes(word) & !low_bits(64 - 8 * size),
        }
    };
    let count = (numbers.len() - 8) / size - most;
    let starts = histogram::spread(count, (PAIRS / PIECE_LEN).min(count / PIECE_LEN), PIECE_LEN);
    for (lengths, start) in lengths.chunks_mut(PIECE_LEN).zip(starts) {
        for (length, index) in lengths.iter_mut().zip(start + most..) {
            let difference = read(index).wrapping_sub(read(index - distance)) as i64;
            *length = 64 - (difference >> (64 - 8 * size)).unsigned_abs().leading_zeros() as u8;
        }
    }
    lengths
}
