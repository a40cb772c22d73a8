//! Decides whether a block is worth writing as a mapped node, and in which layout.
//!
//! A mapped node can do two things that an array node cannot: turn a channel's numbers into small
//! integers by a *map* (see [`crate::block::map`]), and hold *wide* elements, of more than
//! [`MAX_WIDTH`] bytes. Writing one is slow, so it is done only if a sample promises either.
//!
//! First a layout is proposed, as a [`Candidate`]:
//!
//! | Function | Takes the layout from |
//! |---|---|
//! | [`Guesser::float_mapping`] | A *probe*, a quick test of a sample, that has found floats |
//! | [`Guesser::integer_mapping`] | The *guess* of the search for an array, or else a probe |
//! | [`Guesser::hinted_mapping`] | The caller's hint |
//!
//! Then [`Guesser::confirm`] takes a *survey* of a few channels, which lists the maps that suit them.

use super::{Guess, Guesser, Hint, Widths};
use crate::block::arena::Arena;
use crate::block::array::Transform;
use crate::block::encode::mapped::{self, Mapping};
use crate::block::map::columns::Columns;
use crate::block::map::probe::{self, Channels};
use crate::block::map::survey::Survey;
use crate::simd::MAX_WIDTH;
use crate::{ByteOrder, Element};

/// How many channels are surveyed before a block is turned away, unless the effort is exhaustive.
/// More find maps in later channels, and each takes about 2% of a block's time.
const SURVEYED_CHANNELS: usize = 3;
/// The same for two-byte numbers, which gain least by a map.
const SURVEYED_SHORT_CHANNELS: usize = 1;

/// Wide elements with no map must save this many bits for each byte, since many channels take long
/// to code. A larger value takes them less often: faster, and larger.
const MIN_WIDE_SAVING: usize = 1;

/// From this percentage of zero bytes, likeness misleads. Floats may be there though no width is
/// evident, and the rows of a line drawing would pass for wide integers.
const MANY_ZEROS: usize = 75;

/// A layout that is yet to be surveyed.
#[derive(Clone, Copy)]
struct Candidate {
    /// The count of channels, and the size, byte order and alignment of the numbers.
    columns: Columns,
    are_floats: bool,
    /// The distance in elements to the row above, or `None` to let the writer look for it.
    row: Option<usize>,
    /// The bits that a number saves by following its own channel and not its neighbour in the block.
    /// It is 0 unless a probe has measured it.
    saving: usize,
}

impl Candidate {
    /// A `row` of 0 is unknown.
    fn new(columns: Columns, are_floats: bool, row: usize) -> Self {
        Self { columns, are_floats, row: Some(row).filter(|&row| row > 0), saving: 0 }
    }

    /// Takes the channels that a probe has found. If there are several, the row is dropped, since it
    /// was counted in elements of another width.
    fn with_channels(self, Channels { count, saving }: Channels) -> Self {
        let row = self.row.filter(|_| count == 1);
        Self { columns: Columns { channels: count, ..self.columns }, row, saving, ..self }
    }
}

impl Guess {
    /// Whether this array reads the `floats` as numbers of their size in another alignment, and gains
    /// by differences. Then they are integers, one of whose bytes is a usual exponent by chance.
    pub fn contradicts(&self, floats: Columns) -> bool {
        let layout = self.recipe.layout;
        let (size, skip) = (usize::from(layout.size), usize::from(layout.skip % layout.size));
        let is_shifted = (layout.order, skip) != (floats.order, floats.skip);
        size == floats.size && is_shifted && self.recipe.has_differences()
    }
}

impl Guesser<'_> {
    fn may_map(&self) -> bool {
        mapped::is_allowed(self.encoder.options)
    }

    /// How many channels the numbers show. If a count is `expected`, the answer is that or 1.
    fn probe_channels(&self, columns: Columns, expected: Option<usize>) -> Channels {
        probe::channels(self.encoder.cpu, self.content, columns, expected)
    }

    /// The candidate for numbers whose channels are unknown.
    fn probed(&self, columns: Columns, are_floats: bool) -> Candidate {
        Candidate::new(columns, are_floats, 0).with_channels(self.probe_channels(columns, None))
    }

    /// The layout of the content as one channel of f32 or f64, if it seems to hold those.
    pub fn floats(&self, widths: &Widths) -> Option<Columns> {
        // The digits of a decimal repeat within its own bytes, which can suggest almost any width but
        // those of short integers. Floats that are mostly zeros suggest none.
        let is_likely = widths.are_evident && !matches!(widths.list[0], 2 | 3 | 6);
        let may_be_floats = is_likely || widths.zeros >= MANY_ZEROS;
        (may_be_floats && self.may_map()).then(|| probe::floats(self.content)).flatten()
    }

    /// The mapping of these `floats`, if one is worth writing.
    pub fn float_mapping(&self, floats: Columns, mut arena: Arena<'_>) -> Option<Mapping> {
        let mapping = self.confirm(self.probed(floats, true), arena.lend())?;
        if mapping.columns.channels > 1 {
            return Some(mapping);
        }
        // Floats that have a map repay a closer look, since each column may have a better one.
        let Some(count) = probe::faint_channels(self.encoder.cpu, self.content, floats) else {
            return Some(mapping);
        };
        let candidate = Candidate::new(Columns { channels: count, ..floats }, true, 0);
        self.confirm(candidate, arena).or(Some(mapping))
    }

    /// The mapping of the content as integers, if one is worth writing. The `guess` is the array
    /// that was found among these likely `widths` of an element, if any was.
    pub fn integer_mapping(
        &self,
        widths: &Widths,
        guess: Option<&Guess>,
        mut arena: Arena<'_>,
    ) -> Option<Mapping> {
        if !self.may_map() || widths.is_text {
            return None;
        }
        let guessed = guess.and_then(|guess| self.guessed_integers(guess));
        if let Some(mapping) = guessed.and_then(|it| self.confirm(it, arena.lend())) {
            return Some(mapping);
        }
        let columns = self.missed_integers(widths, guess)?;
        self.confirm(self.probed(columns, false), arena)
    }

    /// The layout of a `guess`, unless it has single bytes or 16-bit floats, which gain by no map.
    fn guessed_integers(&self, guess: &Guess) -> Option<Candidate> {
        let layout = guess.recipe.layout;
        let (size, skip) = (usize::from(layout.size), usize::from(layout.skip % layout.size));
        // Only floats gain by a rotation.
        let are_short_floats = size == 2 && guess.recipe.transforms[0] == Transform::Rotate;
        if size == 1 || are_short_floats {
            return None;
        }
        let columns = Columns { channels: layout.channels(), size, order: layout.order, skip };
        let candidate = Candidate::new(columns, false, guess.row);
        // The guess cannot see a wide element, and reports a narrower one or a short row in its stead.
        // Several channels of short numbers with no row are no such case, nor is a row that is longer
        // than any count of channels that a probe can find.
        let may_be_wide = columns.channels == 1 || guess.row > 0 || size >= 4;
        if may_be_wide && guess.row <= probe::MAX_CHANNELS {
            let found = self.probe_channels(columns, None);
            if found.count * size > MAX_WIDTH {
                return Some(candidate.with_channels(found));
            }
        }
        // The codes of two planes already skip most gaps between values. Only differences suffer.
        let may_gain = size > 2 || guess.recipe.has_differences() || self.encoder.effort.exhaustive;
        may_gain.then_some(candidate)
    }

    /// The layout, as one channel, of two kinds of integers that the `guess` misreads or misses:
    /// multiples of a large divisor, and those in wide elements.
    fn missed_integers(&self, widths: &Widths, guess: Option<&Guess>) -> Option<Columns> {
        // The likeliest width of an element in bytes, or 0 for none.
        let width = if widths.are_evident { usize::from(widths.list[0]) } else { 0 };
        let size = guess.map(|guess| usize::from(guess.recipe.layout.size));
        let has_differences = guess.is_some_and(|guess| guess.recipe.has_differences());
        // A guess that reads the whole width as one number has missed nothing.
        if size == Some(width) {
            return None;
        }
        // The bytes of a multiple look unrelated, so the guess takes them for channels of their own.
        // If those gain by differences, they are real channels. But with 8 of them, one often gains by
        // chance, so that width is always tried as one number.
        if width == 8 || (width == 4 && !has_differences) {
            return Some(Columns { channels: 1, size: width, order: ByteOrder::Little, skip: 0 });
        }
        // In wide elements neighbours are unrelated. So the guess finds no differences worth taking,
        // or else takes the element for a row.
        let has_row = guess.is_some_and(|guess| guess.row > 0);
        let may_be_wide = (has_row || !has_differences) && widths.zeros < MANY_ZEROS;
        may_be_wide.then(|| probe::wide_integers(self.encoder.cpu, self.content, width)).flatten()
    }

    /// The mapping that fits the caller's hint, if one is worth writing. It is not if it equals the
    /// `unaided` one, which was found without the hint and has been written.
    pub fn hinted_mapping(&self, unaided: Option<Mapping>, arena: Arena<'_>) -> Option<Mapping> {
        let options = self.encoder.options;
        let hint = Hint::of(options).filter(|_| self.may_map())?;
        let candidate = self.hinted_candidate(hint, unaided.is_some());
        let Candidate { columns, are_floats, row, .. } = candidate;
        let is_written = unaided.is_some_and(|it| {
            (it.columns, it.are_floats, it.row) == (columns, are_floats, row.or(it.row))
        });
        let width = columns.channels * columns.size;
        // 16-bit floats gain by no map, so only a wide element is a reason to go on.
        let are_short_floats = matches!(options.element, Some(Element::Bf16 | Element::F16));
        if is_written || self.content.len() < width || (are_short_floats && width <= MAX_WIDTH) {
            return None;
        }
        self.confirm(candidate, arena)
    }

    /// The layout that a `hint` gives. A probe finds the channels if it names none, and checks them
    /// if they make a wide element. `has_unaided` is whether a mapping was found without the hint.
    fn hinted_candidate(&self, hint: Hint, has_unaided: bool) -> Candidate {
        let (options, channels) = (self.encoder.options, hint.channels);
        let are_floats = matches!(options.element, Some(Element::F32 | Element::F64));
        let columns = Columns { channels, size: hint.size.into(), order: hint.order, skip: 0 };
        let as_hinted = Candidate::new(columns, are_floats, options.row_length);
        if channels == 0 {
            // The caller's row counts whole elements, however many channels those prove to have.
            return Candidate { row: as_hinted.row, ..self.probed(columns, are_floats) };
        }
        if channels <= MAX_WIDTH / columns.size {
            return as_hinted;
        }
        // So many "channels" are often one row of a grid, and are read as that unless the probe
        // confirms them. But if a mapping has been written without the hint, as one channel or as a
        // row, this one takes the hint at its word, and the contest keeps the shorter.
        let found = self.probe_channels(columns, Some(channels));
        if found.count > 1 || (has_unaided && channels <= probe::MAX_CHANNELS) {
            Candidate { saving: found.saving, ..as_hinted }
        } else {
            Candidate::new(Columns { channels: 1, ..columns }, are_floats, channels)
        }
    }

    /// The `candidate` as a mapping, if a survey finds a map for one of its first channels, or if its
    /// elements are wide and save enough by that alone.
    fn confirm(&self, candidate: Candidate, mut arena: Arena<'_>) -> Option<Mapping> {
        let Candidate { columns, are_floats, row, saving } = candidate;
        let (Columns { channels, size, skip, .. }, effort) = (columns, self.encoder.effort);
        let surveyed = match size {
            _ if effort.exhaustive => channels,
            2 => SURVEYED_SHORT_CHANNELS,
            _ => SURVEYED_CHANNELS,
        };
        let mut survey = |channel: usize| {
            let numbers = &self.content[skip + channel * size..];
            self.encoder.survey(columns, are_floats, numbers, arena.lend())
        };
        // The writer gets this one, and need not take it again.
        let first_survey = survey(0);
        let gains_by_width =
            channels * size > MAX_WIDTH && (saving >= MIN_WIDE_SAVING * size || effort.exhaustive);
        let is_worth_writing = gains_by_width
            || first_survey != Survey::UNMAPPED
            || (1..surveyed.min(channels)).any(|channel| survey(channel) != Survey::UNMAPPED);
        is_worth_writing.then_some(Mapping { columns, are_floats, row, first_survey })
    }
}
