//! Chooses a transform for each channel.
//!
//! The lengths of the residuals pick a few candidates, and the entropy of their planes decides.

use super::estimate::Seen;
use super::sample::{Channel, JUDGED, RUN, Run, differences, judged, most_runs};
use super::{Guess, Guesser};
use crate::block::arena::Arena;
use crate::block::array::{Layout, MAX_DISTANCES, Transform, in_use};
use crate::block::encode::larger;
use crate::block::encode::recipe::Recipe;
use crate::simd::MAX_WIDTH;

/// Enough for the whole guess, since no other step takes as much.
pub const fn scratch_len(len: usize) -> usize {
    let sample = 2 * Arena::room::<Run>(most_runs(len));
    sample + larger(Arena::room::<Seen>(8), super::row::scratch_len(len))
}

/// A way to predict each number.
#[derive(Clone, Copy, PartialEq)]
struct Predictor {
    /// The distance to the row above, or 0 to leave that out.
    row: usize,
    /// Rounds of differences between neighbours.
    order: usize,
    centre: u64,
}

/// A sample of one channel.
struct Trial<'a, 'c> {
    guesser: &'a Guesser<'c>,
    channel: Channel<'c>,
    layout: Layout,
    runs: &'a [Run],
    /// The same runs, less those in the row above.
    less_above: &'a mut [Run],
    arena: Arena<'a>,
}

impl Guesser<'_> {
    /// For each channel, the transform that comes in this `place`, where the best has place 0.
    /// Looks for the `row` if it is unknown.
    pub fn transforms(
        &self,
        layout: Layout,
        row: Option<usize>,
        place: usize,
        mut arena: Arena<'_>,
    ) -> Guess {
        let (width, runs) = (layout.width, self.runs(layout.width));
        let mut row = match row {
            None if self.encoder.effort.row_stretches > 0 => None,
            row => row.filter(|&row| 1 < row && row < self.count(layout) / 2).or(Some(0)),
        };
        let (mut transforms, mut len) = ([Transform::None; MAX_WIDTH], 0);
        let mut shared =
            [Transform::None, Transform::Rotate, Transform::DIFFERENCE].map(|it| (0, it));
        for (index, transform) in transforms[..layout.channels()].iter_mut().enumerate() {
            let (channel, mut arena) = (self.channel(layout, index), arena.lend());
            let (sample, less_above) = (arena.take::<Run>(runs), arena.take(runs));
            for (run, start) in sample.iter_mut().zip(self.starts(width, runs)) {
                channel.read(start, run);
            }
            let mut trial =
                Trial { guesser: self, channel, layout, runs: sample, less_above, arena };
            if self.is_restricted() {
                shared.iter_mut().for_each(|(len, transform)| *len += trial.len(*transform));
            } else {
                let (channel_len, best) = trial.choose(place, &mut row);
                (*transform, len) = (best, len + channel_len);
            }
        }
        if self.is_restricted() {
            let known = shared.into_iter().filter(|&(_, it)| layout.to_planes_bytes(it).is_some());
            let best = known.min_by_key(|&(len, _)| len).expect("planes can have differences");
            len = best.0;
            transforms[..layout.channels()].fill(best.1);
        }
        Guess {
            recipe: Recipe { layout, transforms },
            len,
            row: row.unwrap_or(0),
            is_doubtful: false,
        }
    }
}

impl Trial<'_, '_> {
    /// About how many bytes the transform in this `place` leaves, and that transform.
    fn choose(&mut self, place: usize, row: &mut Option<usize>) -> (usize, Transform) {
        let (channel, runs) = (self.channel, self.runs);
        let numbers = (self.few(runs).len() * JUDGED) as u32;
        let effort = self.guesser.encoder.effort;
        let mut ranked =
            [(u32::MAX, Predictor { row: 0, order: 0, centre: 0 }); 2 * MAX_DISTANCES + 1];
        let (flat, along_rows) = ranked.split_at_mut(MAX_DISTANCES + 1);
        self.rank(runs, 0, flat);
        let (spread, slope) = (flat[0].0, flat[1].0);
        let least = flat.iter().fold(spread, |least, &(bits, _)| least.min(bits));
        // Residuals that are far longer than the planes' own codes are not worth a trial.
        let (as_it_is, count) = (self.len(Transform::None), self.guesser.count(self.layout));
        let plain_bits = (8 * as_it_is as u64 * u64::from(numbers) / count as u64) as u32;
        let idle_bits = numbers * self.idle_bits();
        let is_hopeless = least > plain_bits + plain_bits / 32 + numbers / 2 + idle_bits;
        if row.is_none() && !is_hopeless && least + numbers / 4 < spread {
            let found = self.guesser.row(self.layout, channel, slope / numbers, self.arena.lend());
            *row = Some(found.unwrap_or(0));
        }
        if let Some(row @ 1..) = *row {
            let starts = self.guesser.starts(self.layout.width, runs.len());
            for ((less_above, run), start) in self.less_above.iter_mut().zip(runs).zip(starts) {
                let above = start.checked_sub(row).map_or([0; RUN], |start| channel.run(start));
                *less_above = core::array::from_fn(|i| run[i].wrapping_sub(above[i]));
            }
            self.rank(self.less_above, row, along_rows);
        }
        ranked.sort_unstable_by_key(|&(bits, it)| (bits, it.row, it.order));

        let as_floats = self.guesser.encoder.cpu.accelerate(
            #[inline(always)]
            || self.few(runs).map(|run| channel.bits_as_floats(run)).sum::<u32>(),
        );
        let may_be_floats = self.layout.can_rotate() && as_floats < ranked[0].0 + numbers;
        let slack = if effort.exhaustive { 2 * numbers } else { numbers / 3 };
        let is_hopeless = is_hopeless && ranked[0].1.row == 0;
        let close =
            ranked.iter().take_while(|&&(bits, _)| bits <= ranked[0].0 + slack && !is_hopeless);
        let residuals =
            close.take(effort.residuals).map(|&(_, predictor)| self.transform(predictor));
        let (mut candidates, mut count) = ([(as_it_is, Transform::None); 2 * MAX_DISTANCES + 3], 1);
        for transform in may_be_floats.then_some(Transform::Rotate).into_iter().chain(residuals) {
            (candidates[count].1, count) = (transform, count + 1);
        }
        let candidates = &mut candidates[..count];
        for (len, transform) in &mut candidates[1..] {
            *len = self.len(*transform);
            // Each pass over the numbers takes time.
            if let Transform::Residual { distances, .. } = transform {
                let passes = 1 + 2 * in_use(*distances).count();
                *len += *len * passes * effort.pass_price / 1024;
            }
        }
        for first in 0..=place.min(count - 1) {
            let best = (first..count).min_by_key(|&index| candidates[index].0).unwrap_or(first);
            candidates.swap(first, best);
        }
        candidates[place.min(count - 1)]
    }

    /// The part of the `runs` that is enough to rank predictors.
    fn few<'r>(&self, runs: &'r [Run]) -> impl ExactSizeIterator<Item = &'r Run> + use<'r> {
        runs.iter().step_by(runs.len().div_ceil(self.guesser.encoder.effort.array_sample / 200))
    }

    /// Fills in the predictor of each order, and the bits that it leaves of the `runs`.
    fn rank(&self, runs: &[Run], row: usize, ranked: &mut [(u32, Predictor)]) {
        let channel = self.channel;
        // A median that is taken as unsigned serves numbers around half the range too.
        let centres = [
            median(runs, |run| run[RUN - 1] as i64) as u64,
            median(runs, |run| run[RUN - 1]),
            median(runs, |run| run[RUN - 1].wrapping_sub(run[RUN - 2]) as i64) as u64,
        ];
        let (centred, by_order) = self.guesser.encoder.cpu.accelerate(
            #[inline(always)]
            || {
                let (mut centred, mut by_order) = ([0; 4], [0; MAX_DISTANCES]);
                for run in self.few(runs) {
                    centred[0] += channel.run_bits(run, 0);
                    centred[1] += channel.run_bits(run, centres[0]);
                    if centres[1] != centres[0] {
                        centred[2] += channel.run_bits(run, centres[1]);
                    }
                    centred[3] += channel.run_bits(&differences(run), centres[2]);
                    for (sum, bits) in by_order.iter_mut().zip(channel.bits_by_order(run)) {
                        *sum += bits;
                    }
                }
                (centred, by_order)
            },
        );
        let unsigned = if centres[1] == centres[0] { centred[1] } else { centred[2] };
        // A centre must be clearly better than none.
        let price = (self.few(runs).len() * JUDGED / 8) as u32;
        let choices = [
            (centred[0], 0)
                .min((centred[1] + price, centres[0]))
                .min((unsigned + price, centres[1])),
            (by_order[0], 0).min((centred[3] + price, centres[2])),
            (by_order[1], 0),
            (by_order[2], 0),
        ];
        for (order, (place, (bits, centre))) in ranked.iter_mut().zip(choices).enumerate() {
            *place = (bits, Predictor { row, order, centre });
        }
    }

    fn transform(&self, Predictor { row, order, centre }: Predictor) -> Transform {
        let mut distances = [0; MAX_DISTANCES];
        distances[..order].fill(1);
        if row > 0 {
            distances[order] = row as u32;
        }
        // A zigzag would spread the sign over low bytes that never change. Halfway up every other
        // byte, small residuals leave the upper ones alone just as well.
        let unused = self.channel.unused;
        let zigzag = self.idle_bits() < 8;
        let halfway = if zigzag { 0 } else { u64::from_ne_bytes([0x80; 8]) << unused };
        Transform::Residual { distances, centre: centre.wrapping_sub(halfway) >> unused, zigzag }
    }

    /// The low bits that never change, in numbers that do.
    fn idle_bits(&self) -> u32 {
        let first = self.runs[0][0];
        let changed = self.runs.as_flattened().iter().fold(0, |bits, &it| bits | (it ^ first));
        if changed == 0 { 0 } else { changed.trailing_zeros() - self.channel.unused }
    }

    /// About how many bytes the channel takes under `transform`.
    fn len(&mut self, transform: Transform) -> usize {
        let (channel, size) = (self.channel, usize::from(self.layout.size));
        let seen = self.arena.lend().take::<Seen>(size);
        seen.as_flattened_mut().fill(0);
        for (run, less_above) in self.runs.iter().zip(&*self.less_above) {
            let run = match transform {
                Transform::None => *run,
                Transform::Rotate => run.map(|number| channel.rotate(number)),
                Transform::Residual { distances, centre, zigzag } => {
                    let mut run =
                        if distances.iter().any(|&it| it > 1) { *less_above } else { *run };
                    for _ in distances.iter().filter(|&&distance| distance == 1) {
                        run = differences(&run);
                    }
                    let run = run.map(|number| number.wrapping_sub(centre << channel.unused));
                    if zigzag { run.map(|number| channel.zigzag(number)) } else { run }
                }
            };
            for (seen, shift) in seen.iter_mut().zip((channel.unused..).step_by(8)) {
                judged(&run)
                    .iter()
                    .for_each(|number| seen[usize::from((number >> shift) as u8)] += 1);
            }
        }
        let (total, count) = (self.runs.len() * JUDGED, self.guesser.count(self.layout));
        seen.iter().map(|seen| self.guesser.coded_len(seen, total, count)).sum()
    }
}

/// The median of a value from each of up to 15 runs.
fn median<T: Ord + Copy + Default>(runs: &[Run], value: impl Fn(&Run) -> T) -> T {
    let mut values = [T::default(); 15];
    let values = &mut values[..runs.len().min(15)];
    let step = runs.len() / values.len();
    values.iter_mut().zip(runs.iter().step_by(step)).for_each(|(place, run)| *place = value(run));
    // The value that as many others are below as above. Counting needs no branch.
    let is_middle = |&&middle: &&T| {
        let below = values.iter().filter(|&&other| other < middle).count();
        let up_to = values.iter().filter(|&&other| other <= middle).count();
        (below..up_to).contains(&(values.len() / 2))
    };
    values.iter().find(is_middle).copied().unwrap_or_default()
}
