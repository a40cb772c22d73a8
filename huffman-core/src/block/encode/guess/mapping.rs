//! Decides whether a block is worth writing as a mapped node, and with which layout.
//!
//! The layout has three sources: a probe for floats, the guess for an array of integers, and the
//! caller's hint. Each ends in the same question, whether a survey finds a map for some channel.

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
/// Each survey takes about 2% of a block's time. Two-byte numbers, which gain least, get one.
const SURVEYED_CHANNELS: usize = 3;

/// With this percentage of zeros, rows that are alike are taken for those of a line drawing.
const DRAWING_ZEROS: usize = 75;

/// A layout that is yet to be surveyed.
#[derive(Clone, Copy)]
struct Candidate {
    columns: Columns,
    are_floats: bool,
    row: Option<usize>,
    /// See [`Channels::saving`].
    saving: usize,
}

impl Candidate {
    fn new(columns: Columns, are_floats: bool, row: usize) -> Self {
        Self { columns, are_floats, row: Some(row).filter(|&row| row > 0), saving: 0 }
    }

    /// With the channels that a probe has found. A row was counted in other elements than theirs.
    fn with(self, Channels { count, saving }: Channels) -> Self {
        let row = self.row.filter(|_| count == 1);
        Self { columns: Columns { channels: count, ..self.columns }, row, saving, ..self }
    }
}

impl Guesser<'_> {
    fn may_map(&self) -> bool {
        mapped::is_allowed(self.encoder.options)
    }

    fn probe_channels(&self, columns: Columns, known: Option<usize>) -> Channels {
        probe::channels(self.encoder.cpu, self.content, columns, known)
    }

    /// The layout of the content as one channel of floats, if it seems to hold those.
    pub fn floats(&self, widths: &Widths) -> Option<Columns> {
        // Floats that are mostly zeros look like single bytes.
        let may_be_floats = widths.list[0] == 1 || widths.list[0].is_multiple_of(4);
        (may_be_floats && widths.are_evident && self.may_map())
            .then(|| probe::floats(self.content))
            .flatten()
    }

    /// The mapping of these `floats`, if one is worth writing.
    pub fn float_mapping(&self, floats: Columns, arena: Arena<'_>) -> Option<Mapping> {
        let candidate = Candidate::new(floats, true, 0).with(self.probe_channels(floats, None));
        self.if_promising(candidate, arena)
    }

    /// The mapping of the content as integers, if one is worth writing. The `guess` is the array
    /// that was found with these `widths`, if any was.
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
        if let Some(mapping) = guessed.and_then(|it| self.if_promising(it, arena.lend())) {
            return Some(mapping);
        }
        let columns = self.missed_integers(widths, guess)?;
        let candidate = Candidate::new(columns, false, 0).with(self.probe_channels(columns, None));
        self.if_promising(candidate, arena)
    }

    /// A layout, as one channel, of two kinds that the `guess` cannot find.
    fn missed_integers(&self, widths: &Widths, guess: Option<&Guess>) -> Option<Columns> {
        let width = if widths.are_evident { usize::from(widths.list[0]) } else { 0 };
        let size = guess.map(|guess| usize::from(guess.recipe.layout.size));
        let has_differences = guess.is_some_and(|guess| guess.recipe.has_differences());
        if size == Some(width) {
            return None;
        }
        // The bytes in multiples of a large divisor look unrelated, and so are taken for channels.
        // Among 8 of those, differences may help one by chance.
        if width == 8 || (width == 4 && !has_differences) {
            return Some(Columns { channels: 1, size: width, order: ByteOrder::Little, skip: 0 });
        }
        // Elements that are too wide for the guess leave it with no differences, or with a row. The
        // rows of a line drawing are alike too, but plain bytes code those well.
        let has_row = guess.is_some_and(|guess| guess.row > 0);
        let may_be_wide = (has_row || !has_differences) && widths.zeros < DRAWING_ZEROS;
        may_be_wide.then(|| probe::wide_integers(self.encoder.cpu, self.content, width)).flatten()
    }

    /// The layout of a `guess`, unless its numbers are too short to gain by a map.
    fn guessed_integers(&self, guess: &Guess) -> Option<Candidate> {
        let layout = guess.recipe.layout;
        let (size, skip) = (usize::from(layout.size), usize::from(layout.skip % layout.size));
        let are_short_floats = size == 2 && guess.recipe.transforms[0] == Transform::Rotate;
        if size == 1 || are_short_floats {
            return None;
        }
        let columns = Columns { channels: layout.channels(), size, order: layout.order, skip };
        let candidate = Candidate::new(columns, false, guess.row);
        // The guess takes an element of over 32 bytes for a narrower one, or for a short row.
        let may_be_wide = columns.channels == 1 || guess.row > 0 || size >= 4;
        let found = (may_be_wide && guess.row <= probe::MAX_CHANNELS)
            .then(|| self.probe_channels(columns, None));
        Some(
            found
                .filter(|it| it.count * size > MAX_WIDTH)
                .map_or(candidate, |it| candidate.with(it)),
        )
    }

    /// The mapping that fits the caller's hint, if one is worth writing and is not the `unaided` one.
    pub fn hinted_mapping(&self, unaided: Option<Mapping>, arena: Arena<'_>) -> Option<Mapping> {
        let options = self.encoder.options;
        let Hint { size, order, channels, .. } = Hint::of(options).filter(|_| self.may_map())?;
        let are_floats = matches!(options.element, Some(Element::F32 | Element::F64));
        let columns = Columns { channels, size: size.into(), order, skip: 0 };
        let mut candidate = Candidate::new(columns, are_floats, options.row_length);
        if channels == 0 {
            let found = self.probe_channels(columns, None);
            candidate = Candidate { row: candidate.row, ..candidate.with(found) };
        } else if channels > MAX_WIDTH / columns.size {
            // So many channels are often a row of a grid, which the numbers show. If they show
            // nothing, and the unaided mapping is of one channel, it is worth writing both.
            let found = self.probe_channels(columns, Some(channels));
            let is_rival = unaided.is_some() && channels <= probe::MAX_CHANNELS;
            if found.count > 1 || is_rival {
                candidate.saving = found.saving;
            } else {
                candidate =
                    Candidate::new(Columns { channels: 1, ..columns }, are_floats, channels);
            }
        }

        let Candidate { columns, row, .. } = candidate;
        let is_known = unaided.is_some_and(|it| {
            (it.columns, it.are_floats, it.row) == (columns, are_floats, row.or(it.row))
        });
        let width = columns.channels * columns.size;
        let are_short_floats = matches!(options.element, Some(Element::Bf16 | Element::F16));
        if is_known || self.content.len() < width || (are_short_floats && width <= MAX_WIDTH) {
            return None;
        }
        self.if_promising(candidate, arena)
    }

    /// The mapping, if it can do what an array node cannot: map a channel, or have so many.
    fn if_promising(&self, candidate: Candidate, mut arena: Arena<'_>) -> Option<Mapping> {
        let Candidate { columns, are_floats, row, saving } = candidate;
        let (Columns { channels, size, skip, .. }, effort) = (columns, self.encoder.effort);
        let surveyed = match size {
            _ if effort.exhaustive => channels,
            2 => 1,
            _ => channels.min(SURVEYED_CHANNELS),
        };
        let mut survey = |channel: usize| {
            let numbers = &self.content[skip + channel * size..];
            self.encoder.survey(columns, are_floats, numbers, arena.lend())
        };
        let first_survey = survey(0);
        // Many channels take long. With no maps, they must save a bit of each byte to be worth that.
        let is_wide = channels * size > MAX_WIDTH && (saving >= size || effort.exhaustive);
        let is_promising = is_wide
            || first_survey != Survey::UNMAPPED
            || (1..surveyed).any(|channel| survey(channel) != Survey::UNMAPPED);
        is_promising.then_some(Mapping { columns, are_floats, row, first_survey })
    }
}
