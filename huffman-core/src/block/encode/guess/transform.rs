//! Given a layout, chooses the transform that leaves each channel shortest when coded.
//!
//! A channel can be left as it is; *rotated* by a bit, which brings a float's exponent into one byte;
//! or replaced by *residuals*, which are what is left of each number once a [`Predictor`]'s
//! prediction is subtracted. Then each byte of its numbers is coded on its own, as a *plane*.
//!
//! The choice is made on a sample of *pieces*, short series of consecutive numbers, in two stages:
//!
//! 1. Every predictor gets a *score*, the sum of its residuals' bit lengths. That is quick, in
//!    vectors, but blind to how often each value occurs.
//! 2. Only the few best, and no transform at all, get an *estimate* in bytes from the entropy of
//!    their planes. That is slower, and decides.
//!
//! [`measure`] works out both figures.

mod measure;

use super::estimate::Histogram;
use super::sample::{Channel, Piece, most_pieces};
use super::{Guess, Guesser};
use crate::block::arena::Arena;
use crate::block::array::{Layout, MAX_DISTANCES, Transform, in_use};
use crate::block::encode::larger;
use crate::block::encode::recipe::Recipe;
use crate::simd::MAX_WIDTH;

/// Residuals get no estimate if their best score exceeds the untransformed channel's bits by one part
/// in this many, and by half a bit for each number. A larger value gives up sooner: faster, and at
/// times larger.
const HOPELESS_MARGIN: u32 = 32;
/// The row above is looked for only if differences save a bit in this many numbers, as they do in any
/// picture or grid. A larger value looks more often, which is slow.
const ROW_NUMBERS_PER_BIT: u32 = 4;
/// A predictor gets an estimate if its score is above the best by at most a bit in this many numbers.
/// A larger value estimates fewer: faster, and at times larger.
const CLOSE_NUMBERS_PER_BIT: u32 = 3;
/// An exhaustive effort allows this many bits for each number instead. A larger value estimates more.
const EXHAUSTIVE_CLOSE_BITS: u32 = 2;
/// A rotation gets an estimate if its score is within this many bits for each number.
const ROTATION_CLOSE_BITS: u32 = 1;

/// Zero to three rounds of differences, and zero to two after subtracting the row above.
const PREDICTORS: usize = 2 * MAX_DISTANCES + 1;

/// The arena's bytes for a block of `len`. No other step of the guess takes as many.
pub const fn scratch_len(len: usize) -> usize {
    // The numbers and the same less the row above, and then a histogram for each byte of a number.
    let sample = 2 * Arena::room::<Piece>(most_pieces(len));
    sample + larger(Arena::room::<Histogram>(8), super::row::scratch_len(len))
}

/// What is subtracted from each number, in the order of the fields.
#[derive(Clone, Copy, Default, PartialEq)]
struct Predictor {
    /// The distance in elements to the number in the row above, or 0 to leave that out.
    row: usize,
    /// Rounds of differences between neighbours.
    rounds: usize,
    /// A constant that brings the residuals near 0. Like a sampled number, it is shifted to the top
    /// of a `u64`, above `padding` zeros, so that numbers of any size wrap and have a sign alike.
    centre: u64,
}

/// A predictor's score in bits, and the predictor.
type Scored = (u32, Predictor);

/// The sample of one channel.
struct ChannelSample<'a, 'c> {
    guesser: &'a Guesser<'c>,
    channel: Channel<'c>,
    layout: Layout,
    pieces: &'a [Piece],
    /// The same pieces, less the numbers in the row above. Filled only if there is a row.
    less_above: &'a mut [Piece],
    arena: Arena<'a>,
}

impl Guesser<'_> {
    /// The recipe in which each channel has its `nth_best` transform, where the best is 0.
    ///
    /// `row` is the distance to the row above, or 0 for none. If it is `None`, the first channel that
    /// gains by differences looks for it, and those after it use the answer.
    pub fn transforms(
        &self,
        layout: Layout,
        row: Option<usize>,
        nth_best: usize,
        mut arena: Arena<'_>,
    ) -> Guess {
        let mut row = match row {
            None if self.encoder.effort.row_pieces > 0 => None,
            // A row of 1 is just the neighbour, and with two rows or fewer too few have one above.
            Some(row @ 2..) if row < self.element_count(layout) / 2 => Some(row),
            _ => Some(0),
        };
        let (mut transforms, mut len) = ([Transform::None; MAX_WIDTH], 0);
        let channels = &mut transforms[..layout.channels()];
        if self.is_for_release_1_0() {
            let (shared_len, shared) = self.shared_transform(layout, arena);
            channels.fill(shared);
            len = shared_len;
        } else {
            for (index, transform) in channels.iter_mut().enumerate() {
                let mut sample = ChannelSample::new(self, layout, index, arena.lend());
                let (channel_len, chosen) = sample.choose(nth_best, &mut row);
                (*transform, len) = (chosen, len + channel_len);
            }
        }
        let recipe = Recipe { layout, transforms };
        Guess { recipe, len, row: row.unwrap_or(0), may_lose_to_plain: false }
    }

    /// Release 1.0 has three transforms, and gives all channels the same. Returns the estimate for
    /// the best that it allows in this `layout`, and that transform.
    fn shared_transform(&self, layout: Layout, mut arena: Arena<'_>) -> (usize, Transform) {
        let mut all = [Transform::None, Transform::Rotate, Transform::DIFFERENCE].map(|it| (0, it));
        for index in 0..layout.channels() {
            let mut sample = ChannelSample::new(self, layout, index, arena.lend());
            all.iter_mut().for_each(|(len, transform)| *len += sample.estimate(*transform));
        }
        let allowed = all.into_iter().filter(|&(_, it)| layout.to_planes_bytes(it).is_some());
        allowed.min_by_key(|&(len, _)| len).expect("planes can have differences")
    }
}

impl<'a, 'c> ChannelSample<'a, 'c> {
    fn new(guesser: &'a Guesser<'c>, layout: Layout, index: usize, mut arena: Arena<'a>) -> Self {
        let (channel, count) = (guesser.channel(layout, index), guesser.piece_count(layout.width));
        let (pieces, less_above) = (arena.take::<Piece>(count), arena.take(count));
        for (piece, start) in pieces.iter_mut().zip(guesser.starts(layout.width, count)) {
            channel.read(start, piece);
        }
        Self { guesser, channel, layout, pieces, less_above, arena }
    }

    /// The estimate for the `nth_best` transform, or for the last if there are fewer, and that
    /// transform. May find the `row`.
    fn choose(&mut self, nth_best: usize, row: &mut Option<usize>) -> (usize, Transform) {
        let (effort, numbers) = (self.guesser.encoder.effort, self.scored_numbers());
        let untransformed_len = self.estimate(Transform::None);
        let (predictors, are_hopeless) = self.sorted_predictors(untransformed_len, row);
        let best_score = predictors[0].0;

        // The candidates are no transform, a rotation and the predictors, if their scores are close.
        let may_be_floats = self.layout.can_rotate()
            && self.score_as_floats() < best_score + ROTATION_CLOSE_BITS * numbers;
        let slack = match effort.exhaustive {
            true => EXHAUSTIVE_CLOSE_BITS * numbers,
            false => numbers / CLOSE_NUMBERS_PER_BIT,
        };
        let close = predictors.iter().take_while(|&&(score, _)| score <= best_score + slack);
        let close = close.take(if are_hopeless { 0 } else { effort.residuals });

        let (mut candidates, mut count) =
            ([(untransformed_len, Transform::None); PREDICTORS + 2], 1);
        if may_be_floats {
            candidates[count] = (self.estimate(Transform::Rotate), Transform::Rotate);
            count += 1;
        }
        for &(_, predictor) in close {
            let transform = self.to_transform(predictor);
            candidates[count] = (self.estimate_with_time(transform), transform);
            count += 1;
        }
        select(&mut candidates[..count], nth_best)
    }

    /// Every predictor, the lowest score first, and whether they are *hopeless*: so far behind the
    /// untransformed channel that none is worth an estimate. Looks for the `row` if it is `None`.
    fn sorted_predictors(
        &mut self,
        untransformed_len: usize,
        row: &mut Option<usize>,
    ) -> ([Scored; PREDICTORS], bool) {
        let numbers = self.scored_numbers();
        let mut predictors = [(u32::MAX, Predictor::default()); PREDICTORS];
        // Each of these two is indexed by the rounds of differences.
        let (without_row, with_row) = predictors.split_at_mut(MAX_DISTANCES + 1);
        self.score_predictors(self.pieces, 0, without_row);
        let (no_differences, one_round) = (without_row[0].0, without_row[1].0);
        let least = without_row.iter().fold(u32::MAX, |least, &(score, _)| least.min(score));
        let are_hopeless = least > self.hopeless_score(untransformed_len);

        let gains_by_differences = least + numbers / ROW_NUMBERS_PER_BIT < no_differences;
        if row.is_none() && !are_hopeless && gains_by_differences {
            let (difference_bits, arena) = (one_round / numbers, self.arena.lend());
            let found = self.guesser.row(self.layout, self.channel, difference_bits, arena);
            *row = Some(found.unwrap_or(0));
        }
        if let Some(row @ 1..) = *row {
            self.subtract_row_above(row);
            self.score_predictors(self.less_above, row, with_row);
        }
        sort_few(&mut predictors, |&(score, it)| (score, it.row, it.rounds));
        // The verdict was on those without a row, so it lapses if one with a row has beaten them.
        (predictors, are_hopeless && predictors[0].1.row == 0)
    }

    /// The score above which residuals cannot beat a channel that takes `untransformed_len` bytes.
    fn hopeless_score(&self, untransformed_len: usize) -> u32 {
        let (numbers, count) = (self.scored_numbers(), self.guesser.element_count(self.layout));
        // The share of those bytes that falls on the scored numbers.
        let bits = (8 * untransformed_len as u64 * u64::from(numbers) / count as u64) as u32;
        // A score counts low bits that never change, although they take no room when coded.
        bits + bits / HOPELESS_MARGIN + numbers / 2 + numbers * self.constant_low_bits()
    }

    /// The estimate, raised by a price for the time that the transform takes: a pass over the numbers
    /// for the centre and the zigzag, and two for each round of differences or row.
    fn estimate_with_time(&mut self, transform: Transform) -> usize {
        let len = self.estimate(transform);
        let Transform::Residual { distances, .. } = transform else { return len };
        let passes = 1 + 2 * in_use(distances).count();
        // The price is in 1/1024 of the length.
        len + len * passes * self.guesser.encoder.effort.pass_price / 1024
    }

    /// The `predictor` as the format states it: the distances at which differences are taken.
    fn to_transform(&self, Predictor { row, rounds, centre }: Predictor) -> Transform {
        let mut distances = [0; MAX_DISTANCES];
        distances[..rounds].fill(1);
        if row > 0 {
            distances[rounds] = row as u32;
        }
        // Small negative residuals would fill the high bytes with ones. A zigzag prevents that by
        // moving the sign to the lowest bit, but would spoil a low byte that never changes. There,
        // the centre is lowered so as to add 0x80 to each byte: a small residual of either sign then
        // neither borrows from the bytes above nor carries into them. In two bytes, -0x0100 and 0x0100
        // become 0x7f80 and 0x8180, and keep the same low byte.
        let padding = self.channel.padding;
        let zigzag = self.constant_low_bits() < 8;
        let bias = if zigzag { 0 } else { u64::from_ne_bytes([0x80; 8]) << padding };
        Transform::Residual { distances, centre: centre.wrapping_sub(bias) >> padding, zigzag }
    }
}

/// The `nth` shortest of the `candidates`, or the longest if there are fewer: a selection sort that
/// stops there.
fn select(candidates: &mut [(usize, Transform)], nth: usize) -> (usize, Transform) {
    let nth = nth.min(candidates.len() - 1);
    for first in 0..=nth {
        let shortest = (first..candidates.len()).min_by_key(|&index| candidates[index].0);
        candidates.swap(first, shortest.unwrap_or(first));
    }
    candidates[nth]
}

/// An insertion sort. The library's sorts take 14 KB of code for each type.
#[inline(never)]
fn sort_few<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    // With a known length, it would be unrolled.
    for mut at in 1..core::hint::black_box(items.len()) {
        while at > 0 && key(&items[at]) < key(&items[at - 1]) {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}
