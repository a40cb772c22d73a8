//! Tells whether a block holds f32 or f64, and where they begin.
//!
//! A float's top byte is its sign and most of its exponent, and real measurements have few exponents.
//! So in 8-byte words, f64 have one offset at which nearly every byte is a *usual* top byte, and f32
//! have two. A few dozen words show that, even where all other bytes look like noise.

use crate::ByteOrder;
use crate::block::map::columns::Columns;
use crate::histogram;
use core::ops::RangeInclusive;

/// Pairs of consecutive words in the sample. More are surer, and slower.
const PAIRS: usize = 32;
/// The top byte of an f64 from 2^-47 to 2^65, and of an f32 from 2^-27 to 2^33, less the sign. Wider
/// ranges find more floats, and take more other data for them.
const USUAL_TOPS: [RangeInclusive<u8>; 2] = [0x3d..=0x43, 0x32..=0x4f];
/// Indices into those, and into the counts for each.
const F64: usize = 0;
const F32: usize = 1;
/// An offset holds top bytes if it has this many usual ones, and `USUAL_PER_UNUSUAL` for each unusual
/// one. Larger values take less data for floats. A table of f64 may have columns of integers too.
const MIN_USUAL: u8 = 2;
const USUAL_PER_UNUSUAL: [u8; 2] = [1, 4];
/// Usual tops must also be in one of this many words that are neither zero nor repeated. A drawing has
/// a few by chance. A larger value finds floats that are a smaller part of a table.
const WORDS_PER_USUAL: u8 = 4;
/// The most zero words that are passed over to reach a float. More find rarer ones, more slowly.
const MAX_ZEROS: usize = 64;
/// Floats that would be aligned if little-endian are taken for big-endian only on evidence that is
/// this many times as strong.
const ALIGNED_BIAS: u16 = 4;

/// What the sample shows at each of the 8 offsets in a word.
struct Offsets {
    /// How many bytes are usual tops of an f64, and of an f32.
    usual: [[u8; 8]; 2],
    /// How many speak against that.
    unusual: [[u8; 8]; 2],
    /// The words that are neither zero nor the same as the next.
    varied: u8,
    /// The sum of a byte's changes from one word to the next.
    changes: [u16; 8],
    /// The bits that are ever set.
    used_bits: [u8; 8],
}

/// The layout of `content` as one channel, if it seems to hold f32 or f64.
pub fn floats(content: &[u8]) -> Option<Columns> {
    let offsets = Offsets::sample(content)?;
    // Aligned little-endian floats first, then aligned big-endian ones.
    let (top, size) = [7, 0, 3, 6, 5, 4, 2, 1].into_iter().find_map(|at| {
        let is_f32 = offsets.is_top(F32, at) && offsets.is_top(F32, at + 4);
        (is_f32 || offsets.is_top(F64, at)).then_some((at, if is_f32 { 4 } else { 8 }))
    })?;
    // A bf16 has the top byte of an f32, but then the offsets in between have nearly as many.
    let usual = |at: usize| offsets.usual[F32][at % 8];
    if size == 4 && [2, 6].iter().all(|further| 4 * usual(top + further) >= 3 * usual(top)) {
        return None;
    }
    let order = offsets.byte_order(top, size);
    let first = if order == ByteOrder::Little { top + 1 } else { top };
    Some(Columns { channels: 1, size, order, skip: first % size })
}

impl Offsets {
    fn sample(content: &[u8]) -> Option<Self> {
        let words = content.as_chunks::<8>().0;
        let pairs = PAIRS.min(words.len() / 2);
        let (mut usual, mut unusual) = ([[0; 8]; 2], [[0; 8]; 2]);
        let (mut changes, mut used_bits, mut varied) = ([0_u16; 8], 0, 0);
        for start in (pairs > 0).then(|| histogram::spread(words.len(), pairs, 2))? {
            let mut ahead = words[start..words.len() - 1].iter().take(MAX_ZEROS);
            let start = start + ahead.position(|&word| word != [0; 8]).unwrap_or(0);
            let (word, next) = (words[start], words[start + 1]);
            let tops = word.map(|byte| byte & 0x7f);
            // A zero, a NaN, or a repeated value that marks missing data says nothing against floats.
            let counts = tops.map(|top| (word != next) & (top != 0) & (top != 0x7f));
            for (range, (usual, unusual)) in
                USUAL_TOPS.iter().zip(usual.iter_mut().zip(&mut unusual))
            {
                for at in 0..8 {
                    let is_usual = (*range.start() <= tops[at]) & (tops[at] <= *range.end());
                    usual[at] += u8::from(is_usual);
                    unusual[at] += u8::from(!is_usual & counts[at]);
                }
            }
            varied += u8::from(word != next && word != [0; 8]);
            used_bits |= u64::from_le_bytes(word);
            for (sum, (a, b)) in changes.iter_mut().zip(word.into_iter().zip(next)) {
                *sum += u16::from(a.abs_diff(b));
            }
        }
        Some(Self { usual, unusual, varied, changes, used_bits: used_bits.to_le_bytes() })
    }

    /// Whether the bytes `at` an offset are the top bytes of a `float`, which is [`F64`] or [`F32`].
    fn is_top(&self, float: usize, at: usize) -> bool {
        let (usual, unusual) = (self.usual[float][at % 8], self.unusual[float][at % 8]);
        usual >= MIN_USUAL.max(self.varied / WORDS_PER_USUAL)
            && unusual <= usual / USUAL_PER_UNUSUAL[float]
    }

    /// On one side of the `top` byte lies the same float's second byte, and on the other a neighbour's
    /// lowest. The lowest is the one that is always zero, or else the one that changes more.
    fn byte_order(&self, top: usize, size: usize) -> ByteOrder {
        let [before, after] =
            [top + 7, top + 1].map(|at| (self.used_bits[at % 8] == 0, self.changes[at % 8]));
        let bias = if top % size == size - 1 { ALIGNED_BIAS } else { 1 };
        if before <= (after.0, bias * after.1) { ByteOrder::Little } else { ByteOrder::Big }
    }
}
