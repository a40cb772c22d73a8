//! Measures a channel's sample: the quick score of every predictor, and the slower estimate of one
//! transform.
//!
//! Scores are taken on only some of the pieces, and all in one vectorised pass.

use super::{ChannelSample, Predictor, Scored};
use crate::block::array::{MAX_DISTANCES, Transform};
use crate::block::encode::guess::estimate::Histogram;
use crate::block::encode::guess::sample::{PIECE_LEN, Piece, SCORED, differences, scored};

/// At most one piece is scored for this many bytes of the effort's `array_sample`. A larger value is
/// faster, and overlooks the best predictor more often.
const BYTES_PER_SCORED_PIECE: usize = 200;
/// A centre must save a bit in this many numbers, since it takes room and time. A larger value takes
/// one more often.
const CENTRE_NUMBERS_PER_BIT: u32 = 8;
/// The most pieces that give a number to a median. The time grows with its square.
const MEDIAN_PIECES: usize = 15;

impl ChannelSample<'_, '_> {
    /// Those of the `pieces` that are scored.
    fn few<'p>(&self, pieces: &'p [Piece]) -> impl ExactSizeIterator<Item = &'p Piece> + use<'p> {
        let most = self.guesser.encoder.effort.array_sample / BYTES_PER_SCORED_PIECE;
        pieces.iter().step_by(pieces.len().div_ceil(most))
    }

    /// How many numbers each score is a sum over.
    pub(super) fn scored_numbers(&self) -> u32 {
        (self.few(self.pieces).len() * SCORED) as u32
    }

    /// Fills `by_rounds` with the best predictor for no round of differences, for one, and so on. The
    /// `pieces` already lack the `row` above, unless that is 0.
    pub(super) fn score_predictors(&self, pieces: &[Piece], row: usize, by_rounds: &mut [Scored]) {
        const LAST: usize = PIECE_LEN - 1;
        const SIGN: u64 = 1 << 63;
        let channel = self.channel;
        // The centres to try. Numbers that lie around half their range need the unsigned median.
        let signed = median(pieces, SIGN, &|piece| piece[LAST]);
        let unsigned = median(pieces, 0, &|piece| piece[LAST]);
        let slope = median(pieces, SIGN, &|piece| piece[LAST].wrapping_sub(piece[LAST - 1]));
        let (mut centred, mut uncentred) = ([0; 4], [0; MAX_DISTANCES]);
        for piece in self.few(pieces) {
            centred[0] += channel.bits_around(piece, 0);
            centred[1] += channel.bits_around(piece, signed);
            if unsigned != signed {
                centred[2] += channel.bits_around(piece, unsigned);
            }
            centred[3] += channel.bits_around(&differences(piece), slope);
            for (sum, bits) in uncentred.iter_mut().zip(channel.bits_by_rounds(piece)) {
                *sum += bits;
            }
        }
        let [around_zero, around_signed, around_unsigned, around_slope] = centred;
        let around_unsigned = if unsigned == signed { around_signed } else { around_unsigned };
        let [one_round, two_rounds, three_rounds] = uncentred;
        let price = self.scored_numbers() / CENTRE_NUMBERS_PER_BIT;
        // Each is a score and its centre.
        let best = [
            (around_zero, 0)
                .min((around_signed + price, signed))
                .min((around_unsigned + price, unsigned)),
            (one_round, 0).min((around_slope + price, slope)),
            (two_rounds, 0),
            (three_rounds, 0),
        ];
        for (rounds, (entry, (score, centre))) in by_rounds.iter_mut().zip(best).enumerate() {
            *entry = (score, Predictor { row, rounds, centre });
        }
    }

    /// The score that stands for a rotation.
    pub(super) fn score_as_floats(&self) -> u32 {
        self.few(self.pieces).map(|piece| self.channel.bits_as_floats(piece)).sum()
    }

    /// Fills `less_above`. A piece that begins in the first row has zeros above it.
    pub(super) fn subtract_row_above(&mut self, row: usize) {
        let (channel, pieces) = (self.channel, self.pieces);
        let starts = self.guesser.starts(self.layout.width, pieces.len());
        for ((less_above, piece), start) in self.less_above.iter_mut().zip(pieces).zip(starts) {
            let above = start.checked_sub(row).map_or([0; PIECE_LEN], |start| channel.piece(start));
            *less_above = core::array::from_fn(|i| piece[i].wrapping_sub(above[i]));
        }
    }

    /// How many low bits are the same in all the numbers, or 0 if the numbers are all equal.
    pub(super) fn constant_low_bits(&self) -> u32 {
        let first = self.pieces[0][0];
        let changed = self.pieces.as_flattened().iter().fold(0, |bits, &it| bits | (it ^ first));
        if changed == 0 { 0 } else { changed.trailing_zeros() - self.channel.padding }
    }

    /// About how many bytes the whole channel takes under `transform`.
    pub(super) fn estimate(&mut self, transform: Transform) -> usize {
        let (channel, size) = (self.channel, usize::from(self.layout.size));
        let planes = self.arena.lend().take::<Histogram>(size);
        planes.as_flattened_mut().fill(0);
        for (piece, less_above) in self.pieces.iter().zip(&*self.less_above) {
            let piece = match transform {
                Transform::None => *piece,
                Transform::Rotate => piece.map(|number| channel.rotate(number)),
                Transform::Residual { distances, centre, zigzag } => {
                    let mut piece =
                        if distances.iter().any(|&it| it > 1) { *less_above } else { *piece };
                    for _ in distances.iter().filter(|&&distance| distance == 1) {
                        piece = differences(&piece);
                    }
                    let piece = piece.map(|number| number.wrapping_sub(centre << channel.padding));
                    if zigzag { piece.map(|number| channel.zigzag(number)) } else { piece }
                }
            };
            for (plane, shift) in planes.iter_mut().zip((channel.padding..).step_by(8)) {
                scored(&piece)
                    .iter()
                    .for_each(|number| plane[usize::from((number >> shift) as u8)] += 1);
            }
        }
        let (total, count) = (self.pieces.len() * SCORED, self.guesser.element_count(self.layout));
        planes.iter().map(|plane| self.guesser.coded_len(plane, total, count)).sum()
    }
}

/// The median of a value from each of up to [`MEDIAN_PIECES`] pieces.
/// With a `sign` bit, they are ordered as signed.
#[inline(never)]
fn median(pieces: &[Piece], sign: u64, value: &dyn Fn(&Piece) -> u64) -> u64 {
    let mut values = [0; MEDIAN_PIECES];
    let values = &mut values[..pieces.len().min(MEDIAN_PIECES)];
    let step = pieces.len() / values.len();
    values
        .iter_mut()
        .zip(pieces.iter().step_by(step))
        .for_each(|(it, piece)| *it = value(piece) ^ sign);
    // The median has as many values below it as above. Counting those needs no branch, as a sort does.
    let is_middle = |&&middle: &&u64| {
        let below = values.iter().filter(|&&other| other < middle).count();
        let up_to = values.iter().filter(|&&other| other <= middle).count();
        (below..up_to).contains(&(values.len() / 2))
    };
    values.iter().find(is_middle).map_or(0, |middle| middle ^ sign)
}
