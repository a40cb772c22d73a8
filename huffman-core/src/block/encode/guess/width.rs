//! Finds how many bytes an element may have, or that the block is no array.
//!
//! In an array, a byte resembles the one that is an element away far more than one at an unrelated
//! distance. So the *unlikeness* of a sample's bytes is summed at each distance, and the *gain* of a
//! width is how far its sum lies below that of the unrelated distance. Every block takes this test,
//! so it compares only bytes, in vectors, and it turns most other data away.

use super::Guesser;
use crate::histogram;
use crate::simd::MAX_WIDTH;

/// The bytes in each piece of the sample. The first `LEAD` are only there to be compared with.
const PIECE_LEN: usize = 192;
const LEAD: usize = 64;
/// The most pieces, and the fewest bytes of the block for each one in the sample. A larger sample
/// finds fainter arrays, and slows down every block.
const MAX_PIECES: usize = 12;
const MIN_BYTES_PER_SAMPLED: usize = 8;
/// A distance in bytes that has nothing to do with any width: a prime above them all.
const UNRELATED: usize = 61;
/// The most that a pair of bytes counts. Sixteen such terms must fit a byte.
const MAX_UNLIKENESS: u8 = 15;

/// Widths up to this many bytes are tried in any block. Text gets no others: it has columns too, but
/// nesting serves those better than planes do.
const NARROW: usize = 8;
/// A wider element needs planes of this many bytes, to repay their headers.
const MIN_PLANE_LEN: usize = 1024;
/// The first width on the list may fall short of the best gain by one part in this many. A larger
/// value takes wider elements: smaller, and slower.
const NARROWEST_MARGIN: u32 = 4;
/// The last may exceed the least unlikeness by one part in the first of these, plus one part in the
/// second of the unlikeness at the unrelated distance. Larger values take wider elements.
const CLOSEST_MARGINS: (u32, u32) = (24, 128);
/// An array is suspected if the best gain is above one part in this many of the unlikeness at the
/// unrelated distance. Larger values find fainter arrays, and search more blocks in vain.
const NARROW_EVIDENCE: u32 = 32;
/// The same for wider elements, of which there are so many that one may look good by chance.
const WIDE_EVIDENCE: u32 = 12;
/// The same for text.
const TEXT_EVIDENCE: u32 = 2;

/// From this percentage of zeros, bytes are alike at any distance, and the block is *sparse*.
const SPARSE_ZEROS: usize = 94;
/// The pieces in a sparse block's sample, and the 8-byte words in each. More find rarer numbers.
const SPARSE_PIECES: usize = 16;
const SPARSE_PIECE_WORDS: usize = 32;
/// That sample needs this many bytes that are not zero, and all but one in `SPARSE_STRAYS` of them
/// must share an offset. Larger values take fewer sparse blocks for arrays.
const SPARSE_MIN_BYTES: u16 = 12;
const SPARSE_STRAYS: u16 = 8;

/// The widths that are worth a closer look.
pub struct Widths {
    /// In bytes, or 0 for none:
    ///
    /// 1. The narrowest that has most of the best gain.
    /// 2. Twice that, since two channels, as in stereo sound, are often alike enough to pass for one.
    /// 3. The narrowest that has nearly all of the best gain.
    pub list: [u8; 3],
    /// Whether the gain is large enough to suspect an array without a hint.
    pub are_evident: bool,
    /// Whether the sample has no control characters but those that text has.
    pub is_text: bool,
    /// The share of its bytes that are zeros, in percent.
    pub zeros: usize,
}

impl Guesser<'_> {
    /// Looks among the multiples of `size`. `None` if the content is too short to tell.
    pub fn widths(&self, size: u8) -> Option<Widths> {
        let len = self.content.len();
        let mut pieces = [&[0; PIECE_LEN]; MAX_PIECES];
        let pieces = &mut pieces[..(len / (MIN_BYTES_PER_SAMPLED * PIECE_LEN)).min(MAX_PIECES)];
        if pieces.is_empty() {
            return None;
        }
        for (start, piece) in histogram::spread(len, pieces.len(), PIECE_LEN).zip(&mut *pieces) {
            *piece = self.content[start..].first_chunk()?;
        }
        let widths = self.encoder.cpu.accelerate(
            #[inline(always)]
            || self.compare_distances(pieces, size),
        )?;
        let is_sparse = widths.zeros >= SPARSE_ZEROS && size == 1;
        Some(match is_sparse.then(|| self.sparse_width()).flatten() {
            Some(width) => Widths { list: [width, 0, 0], are_evident: true, ..widths },
            None => widths,
        })
    }

    /// The width of a sparse array of small numbers. Only their lowest bytes are not zero, so nearly
    /// all such bytes lie at one offset in their elements.
    fn sparse_width(&self) -> Option<u8> {
        let (words, mut by_offset) = (self.content.as_chunks::<8>().0, [0_u16; 8]);
        let pieces = SPARSE_PIECES.min(words.len() / SPARSE_PIECE_WORDS);
        for start in histogram::spread(words.len(), pieces, SPARSE_PIECE_WORDS) {
            for word in &words[start..][..SPARSE_PIECE_WORDS] {
                by_offset
                    .iter_mut()
                    .zip(word)
                    .for_each(|(sum, &byte)| *sum += u16::from(byte != 0));
            }
        }
        let total: u16 = by_offset.iter().sum();
        [8, 4, 2].into_iter().filter(|_| total >= SPARSE_MIN_BYTES).find(|&width: &u8| {
            let at = |offset: u8| by_offset[offset.into()..].iter().step_by(width.into());
            (0..width).any(|offset| at(offset).sum::<u16>() >= total - total / SPARSE_STRAYS)
        })
    }

    #[inline(always)]
    fn compare_distances(&self, pieces: &[&[u8; PIECE_LEN]], size: u8) -> Option<Widths> {
        // The control characters from tab to carriage return, and from escape on, occur in text.
        let is_text =
            sum_pairs(pieces, 0, |byte, _| u8::from(byte < 9 || (14..27).contains(&byte))) == 0;
        let widest = match is_text {
            true => NARROW,
            false => (self.content.len() / MIN_PLANE_LEN).clamp(NARROW, MAX_WIDTH),
        };
        let widths =
            (size..=widest as u8).step_by(size.into()).filter(|&width| self.allows_width(width));

        let baseline = sum_pairs(pieces, UNRELATED, unlikeness);
        let (mut sums, mut least) = ([0; MAX_WIDTH + 1], u32::MAX);
        for width in widths.clone() {
            sums[usize::from(width)] = sum_pairs(pieces, width.into(), unlikeness);
            least = least.min(sums[usize::from(width)]);
        }
        let gain = baseline.saturating_sub(least);

        let first_within =
            |slack| widths.clone().find(|&width| sums[usize::from(width)] - least <= slack);
        let narrowest = first_within(gain / NARROWEST_MARGIN)?;
        let closest = first_within(least / CLOSEST_MARGINS.0 + baseline / CLOSEST_MARGINS.1)?;
        let may_double = usize::from(narrowest) <= NARROW / 2 && self.allows_width(2 * narrowest);
        let twice = if may_double { 2 * narrowest } else { 0 };
        let closest = if closest > narrowest && closest != twice { closest } else { 0 };
        let needed_gain = match usize::from(narrowest) {
            _ if is_text => baseline / TEXT_EVIDENCE,
            ..=NARROW => baseline / NARROW_EVIDENCE,
            _ => baseline / WIDE_EVIDENCE,
        };
        Some(Widths {
            list: [narrowest, twice, closest],
            are_evident: gain > needed_gain,
            is_text,
            zeros: if is_text { 0 } else { percent_zeros(pieces) },
        })
    }
}

#[inline(never)]
fn percent_zeros(pieces: &[&[u8; PIECE_LEN]]) -> usize {
    let zeros = |piece: &&[u8; PIECE_LEN]| {
        piece[LEAD..].iter().map(|&byte| u8::from(byte == 0)).sum::<u8>()
    };
    100 * pieces.iter().map(zeros).map(usize::from).sum::<usize>()
        / (pieces.len() * (PIECE_LEN - LEAD))
}

/// How far apart two bytes are, the shorter way round, up to [`MAX_UNLIKENESS`].
#[inline(always)]
fn unlikeness(a: u8, b: u8) -> u8 {
    a.wrapping_sub(b).min(b.wrapping_sub(a)).min(MAX_UNLIKENESS)
}

/// Sums `term` over the bytes of each piece and the bytes `distance` before them.
#[inline(always)]
fn sum_pairs(pieces: &[&[u8; PIECE_LEN]], distance: usize, term: impl Fn(u8, u8) -> u8) -> u32 {
    let mut total = 0;
    // Four pieces add sixteen terms to each sum, which therefore fits a byte.
    for pieces in pieces.chunks(4) {
        let mut sums = [0_u8; 32];
        for piece in pieces {
            let pairs =
                piece[LEAD..].chunks_exact(32).zip(piece[LEAD - distance..].chunks_exact(32));
            for (now, before) in pairs {
                for ((sum, &a), &b) in sums.iter_mut().zip(now).zip(before) {
                    *sum += term(a, b);
                }
            }
        }
        total += sums.iter().map(|&sum| u32::from(sum)).sum::<u32>();
    }
    total
}
