//! Finds the layout of numbers whose low bytes look like noise until they are mapped.
//!
//! The search in `encode/guess/` goes by how alike bytes are, and sees little of that in decimals.
//! But a float's top byte gives it away, and whole numbers show how many channels there are.

use super::columns::{self, Columns};
use super::unlikeness::Unlikeness;
use crate::ByteOrder;
use crate::histogram;
use crate::simd::number::signed;
use crate::simd::{Cpu, with_size};
use core::ops::RangeInclusive;

/// For each of the 8 bytes in a word, a count over the sample.
type ByPlace = [u8; 8];

/// The layout of `content` as one channel, if it seems to hold f32 or f64.
pub fn floats(content: &[u8]) -> Option<Columns> {
    /// Pairs of words in the sample. Enough to find a few floats among many zeros.
    const PAIRS: usize = 32;
    /// The top byte of an f64 from 2^-47 to 2^65, and of an f32 from 2^-27 to 2^33, less the sign.
    const USUAL_TOPS: [RangeInclusive<u8>; 2] = [0x3d..=0x43, 0x32..=0x4f];

    let words = content.as_chunks::<8>().0;
    let pairs = PAIRS.min(words.len() / 2);
    let (mut usual, mut unusual) = ([[0; 8]; 2], [[0; 8]; 2]);
    let (mut changes, mut used_bits) = ([0_u16; 8], 0);
    for start in (pairs > 0).then(|| histogram::spread(words.len(), pairs, 2))? {
        let (word, next) = (words[start], words[start + 1]);
        // A value that fills a gap may be of any size, and so may a zero or a NaN.
        let tops = word.map(|byte| byte & 0x7f);
        let counts = tops.map(|top| (word != next) & (top != 0) & (top != 0x7f));
        for (range, (usual, unusual)) in USUAL_TOPS.iter().zip(usual.iter_mut().zip(&mut unusual)) {
            for place in 0..8 {
                let is_usual = (*range.start() <= tops[place]) & (tops[place] <= *range.end());
                usual[place] += u8::from(is_usual);
                unusual[place] += u8::from(!is_usual & counts[place]);
            }
        }
        used_bits |= u64::from_le_bytes(word);
        for (sum, (a, b)) in changes.iter_mut().zip(word.into_iter().zip(next)) {
            *sum += u16::from(a.abs_diff(b));
        }
    }
    let is_top = |usual: &ByPlace, unusual: &ByPlace, place: usize| {
        usual[place % 8] >= 2 && unusual[place % 8] <= usual[place % 8] / 4
    };
    let is_f64_top = |place| is_top(&usual[0], &unusual[0], place);
    let is_f32_top = |place| is_top(&usual[1], &unusual[1], place);
    // Aligned little-endian floats first, then aligned big-endian ones.
    let (top, size) = [7, 0, 3, 6, 5, 4, 2, 1].into_iter().find_map(|place| {
        let is_f32 = is_f32_top(place) && is_f32_top(place + 4);
        (is_f32 || is_f64_top(place)).then_some((place, if is_f32 { 4 } else { 8 }))
    })?;
    // Shorter numbers, such as bf16, can have such bytes too.
    if size == 4 && [2, 6].iter().all(|far| 4 * usual[1][(top + far) % 8] >= 3 * usual[1][top]) {
        return None;
    }
    // The byte below the top one changes less than the lowest of the next float, unless that is 0.
    // Aligned little-endian floats are the most usual, and get the benefit of the doubt.
    let [before, after] = [top + 7, top + 1]
        .map(|place| (used_bits.to_le_bytes()[place % 8] == 0, changes[place % 8]));
    let bias = if top % size == size - 1 { 4 } else { 1 };
    let (order, first) = match before <= (after.0, bias * after.1) {
        true => (ByteOrder::Little, top + 1),
        false => (ByteOrder::Big, top),
    };
    Some(Columns { channels: 1, size, order, skip: first % size })
}

/// The most channels that are found without a hint.
pub const MAX_CHANNELS: usize = 64;
/// Differences that are sampled at each distance.
const PAIRS: usize = 256;

type Lengths = [u8; PAIRS];

/// The layout of `content` as one channel, if it seems to hold integers in elements of over 32 bytes.
/// Those must be clearly more alike than elements of the `narrow` width, unless that is 0.
pub fn wide_integers(cpu: Cpu, content: &[u8], narrow: usize) -> Option<Columns> {
    // Some multiple of any usual width is also one of 8.
    let most = MAX_CHANNELS.min(content.len() / 256);
    let unlikeness = Unlikeness::new(cpu, content, 8, most)?;
    let (distance, least) = unlikeness.least()?;
    let to_beat = unlikeness.mean().min(if narrow > 0 { unlikeness.at(narrow) } else { u32::MAX });
    let width = (least < to_beat - to_beat / 3).then_some(8 * distance)?;

    let sizes = [2, 3, 4, 8].into_iter().filter(|size| width % size == 0);
    let layouts = sizes.flat_map(|size| {
        let skips =
            move |order| (0..size).map(move |skip| Columns { channels: 1, size, order, skip });
        skips(ByteOrder::Little).chain(skips(ByteOrder::Big))
    });
    // The right one has the shortest differences. Each number also takes a bit or two for its sign.
    layouts.min_by_key(|&columns| {
        let (numbers, distance) = (&content[columns.numbers(content.len())], width / columns.size);
        let lengths = difference_lengths(numbers, columns, distance, distance);
        (total(&lengths) + 2 * PAIRS) / columns.size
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
/// are shortest. If a count is `known`, the answer is that or 1.
pub fn channels(cpu: Cpu, content: &[u8], columns: Columns, known: Option<usize>) -> Channels {
    /// What a channel's heads and tables take, in bits.
    const CHANNEL_BITS: usize = 8 * 80;
    let numbers = &content[columns.numbers(content.len())];
    let count = numbers.len() / columns.size;
    // A channel needs some numbers to repay those.
    let most = known.unwrap_or(MAX_CHANNELS).min(count / 32).min(columns::MAX_CHANNELS);
    let likeliest = match known {
        _ if most < 2 => None,
        None => Unlikeness::new(cpu, numbers, columns.size, most).and_then(|unlikeness| {
            let ((distance, least), mean) = (unlikeness.least()?, unlikeness.mean());
            (least < mean - mean / 12).then_some(distance)
        }),
        Some(known) => (known == most).then_some(known),
    };
    let Some(likeliest) = likeliest else { return Channels { count: 1, saving: 0 } };

    let lengths = |distance| difference_lengths(numbers, columns, most, distance);
    let (mut best, mut shortest) = (1, lengths(1));
    let by_neighbours = total(&shortest);
    // A multiple of the true count is nearly as good a distance, and may look better by chance.
    for channels in (known.unwrap_or(2)..=likeliest).filter(|&it| likeliest % it == 0) {
        let own = lengths(channels);
        let price = PAIRS * CHANNEL_BITS * (channels - best) / count;
        // In a picture, the row above may be nearer than the left neighbour. But both are far
        // nearer than the middle of the row, and one channel with rows serves better.
        let is_row =
            || channels >= 8 && 2 * by_neighbours < total(&own) + total(&lengths(channels / 2 + 1));
        if total(&own) + price < total(&shortest)
            && is_clearly_shorter(&own, &shortest)
            && !is_row()
        {
            (best, shortest) = (channels, own);
        }
    }
    Channels { count: best, saving: (by_neighbours - total(&shortest)) / PAIRS }
}

fn total(lengths: &Lengths) -> usize {
    lengths.iter().map(|&length| usize::from(length)).sum()
}

/// A sign test: whether `a` is the shorter more often than `b`, by three standard deviations. Sums
/// alone would be swayed by a few changes of sign, which make floats' differences very long.
fn is_clearly_shorter(a: &Lengths, b: &Lengths) -> bool {
    let count = |a: &Lengths, b: &Lengths| a.iter().zip(b).filter(|(a, b)| a < b).count();
    let (wins, losses) = (count(a, b), count(b, a));
    wins > losses + 3 * (wins + losses).isqrt()
}

/// The bits in each sampled difference at a `distance`. The sample is the same for any up to `most`.
fn difference_lengths(numbers: &[u8], columns: Columns, most: usize, distance: usize) -> Lengths {
    with_size!(SIZE = columns.size => difference_lengths_as::<SIZE>(numbers, columns, most, distance))
}

fn difference_lengths_as<const SIZE: usize>(
    numbers: &[u8],
    columns: Columns,
    most: usize,
    distance: usize,
) -> Lengths {
    const STRETCH: usize = 16;
    let (numbers, mut lengths) = (numbers.as_chunks::<SIZE>().0, [0; PAIRS]);
    let runs = (PAIRS / STRETCH).min((numbers.len() - most) / STRETCH);
    let starts = histogram::spread(numbers.len() - most, runs, STRETCH);
    for (lengths, start) in lengths.as_chunks_mut::<STRETCH>().0.iter_mut().zip(starts) {
        let pairs = numbers[start + most..].iter().zip(&numbers[start + most - distance..]);
        for (length, (now, before)) in lengths.iter_mut().zip(pairs) {
            let difference = signed(columns.read(now).wrapping_sub(columns.read(before)), SIZE);
            *length = 64 - difference.unsigned_abs().leading_zeros() as u8;
        }
    }
    lengths
}
