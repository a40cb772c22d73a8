//! Recognises arrays of numbers from small samples, in steps that each cost more than the last.
//!
//! | Step | Finds | From |
//! |---|---|---|
//! | [`width`] | The bytes in an element, or that this is no array | How alike bytes are at each distance |
//! | [`layout`] | The size, byte order and alignment of its numbers | How long their differences are |
//! | [`row`] | The distance to the row above | How alike those differences are at each distance |
//! | [`transform`] | What to do to each channel | The entropy of its planes |
//!
//! A hint narrows each step down, and the data decides what is left.

mod estimate;
mod layout;
mod mapping;
mod row;
mod sample;
mod transform;
mod width;

pub(super) use transform::scratch_len;

use super::Encoder;
use super::recipe::Recipe;
use crate::block::arena::Arena;
use crate::block::array::{Layout, SIZES, Transform};
use crate::block::map::columns::Columns;
use crate::simd::MAX_WIDTH;
use crate::{ByteOrder, Element, Options, Release};
use width::Widths;

/// A recipe, and about how many bytes it would write.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub recipe: Recipe,
    pub len: usize,
    /// The distance to the row above, or 0 if there seems to be none.
    pub row: usize,
    /// Whether plain bytes might still be shorter, by nesting that no estimate sees.
    pub is_doubtful: bool,
}

/// What a caller says of the numbers. A width or a row length of 0 is unknown.
#[derive(Clone, Copy)]
struct Hint {
    size: u8,
    order: ByteOrder,
    channels: usize,
    width: u8,
    row: usize,
}

impl Hint {
    fn of(options: Options) -> Option<Self> {
        let (size, channels) = match options.element? {
            Element::U8 => (1, options.channels),
            Element::Rgb => (1, options.channels.max(1).saturating_mul(3)),
            Element::I16 | Element::Bf16 | Element::F16 => (2, options.channels),
            Element::I24 => (3, options.channels),
            Element::I32 | Element::F32 => (4, options.channels),
            Element::I64 | Element::F64 => (8, options.channels),
        };
        let order = if size == 1 { ByteOrder::Little } else { options.byte_order };
        // Channels that make too wide an element still make a row.
        let (width, row) = match channels.saturating_mul(size.into()) {
            0 => (0, options.row_length),
            width @ ..=MAX_WIDTH => (width as u8, options.row_length),
            _ => (size, channels),
        };
        // Release 1.0 has differences of no other numbers, but it has those of their bytes.
        if options.readable_by == Release::V1_0 && (size == 3 || order == ByteOrder::Big) {
            return Some(Self { size: 1, order: ByteOrder::Little, channels, width, row });
        }
        Some(Self { size, order, channels, width, row })
    }
}

/// One block, and the search for its layout.
pub(super) struct Guesser<'c> {
    encoder: Encoder,
    content: &'c [u8],
}

impl<'c> Guesser<'c> {
    pub fn new(encoder: Encoder, content: &'c [u8]) -> Self {
        Self { encoder, content }
    }

    /// The best recipe that the content suggests by itself, if it beats plain bytes. The content may
    /// be known to hold `floats`.
    pub fn unaided(
        &self,
        widths: &Widths,
        floats: Option<Columns>,
        mut arena: Arena<'_>,
    ) -> Option<Guess> {
        if !widths.are_evident
            || (floats.is_none() && !self.is_promising(widths.list[0], arena.lend()))
        {
            return None;
        }
        // An f64 may do better in halves, if it once was an f32. An f32 needs no search.
        let known = floats.filter(|it| {
            !self.encoder.effort.exhaustive && it.size == 4 && widths.list[0].is_multiple_of(4)
        });
        let known = known.map(|it| (it.size as u8, it.order));
        let guess = self.guess(self.layout(widths.list, known)?, None, arena.lend());
        self.against_plain(guess, arena)
    }

    /// The best recipe that fits the caller's hint, if there is one and it beats the `unaided`
    /// guess, or else plain bytes.
    pub fn hinted(&self, unaided: Option<&Guess>, mut arena: Arena<'_>) -> Option<Guess> {
        let hint = Hint::of(self.encoder.options)?;
        let mut widths = [hint.width, 0, 0];
        if hint.width == 0 || !self.allows(hint.width) {
            widths = self.widths(hint.size).map_or([hint.size, 0, 0], |widths| widths.list);
        }
        let layout = self.layout(widths, Some((hint.size, hint.order)))?;
        let known = unaided.filter(|unaided| unaided.recipe.layout == layout);
        if known.is_some_and(|known| hint.row == 0 || hint.row == known.row) {
            return None;
        }
        let guess = self.guess(layout, Some(hint.row).filter(|&row| row > 0), arena.lend());
        match unaided {
            Some(unaided) => (guess.len < unaided.len).then_some(guess),
            None => self.against_plain(guess, arena),
        }
    }

    /// Calls `visit` with the recipe of the `guess`, and with as many runners-up as the effort
    /// allows. Nesting finds patterns in residuals that no estimate sees.
    pub fn for_each_recipe(
        &self,
        guess: &Guess,
        mut arena: Arena<'_>,
        mut visit: impl FnMut(&Recipe, Arena<'_>),
    ) {
        visit(&guess.recipe, arena.lend());
        let is_residual = |transform| matches!(transform, &Transform::Residual { .. });
        // With many channels, no one runner-up is likely to suit enough of them.
        let is_wide = guess.recipe.layout.channels() > 4;
        if self.is_restricted() || is_wide || !guess.recipe.transforms.iter().any(is_residual) {
            return;
        }
        for place in 1..=self.encoder.effort.runners_up {
            let other = self.transforms(guess.recipe.layout, Some(guess.row), place, arena.lend());
            // The fewer bits are left, the more nesting can change.
            let slack = if guess.len < self.content.len() / 4 { guess.len } else { guess.len / 8 };
            if other.recipe == guess.recipe || other.len > guess.len + slack {
                return;
            }
            visit(&other.recipe, arena.lend());
        }
    }

    /// The best recipe with this layout, or with a single channel where that does as well.
    fn guess(&self, layout: Layout, row: Option<usize>, mut arena: Arena<'_>) -> Guess {
        let guess = self.transforms(layout, row, 0, arena.lend());
        // The width was chosen for its differences. Without them, it may only add planes.
        if layout.channels() == 1 || guess.recipe.has_differences() {
            return guess;
        }
        let single = self.transforms(Layout { width: layout.size, ..layout }, Some(0), 0, arena);
        if single.len < guess.len + guess.len / 16 { single } else { guess }
    }

    /// The `guess`, if it beats plain bytes.
    fn against_plain(&self, guess: Guess, arena: Arena<'_>) -> Option<Guess> {
        let Recipe { layout, transforms } = &guess.recipe;
        let plain = self.plain_len(*layout, arena);
        // Estimates err, and without planes nesting finds some of the same patterns. It finds most
        // where a few bytes are very common.
        let is_plain = layout.width == 1 && transforms[0] == Transform::None;
        if is_plain || guess.len + guess.len / 32 >= plain {
            return None;
        }
        let is_close = match self.encoder.effort.exhaustive {
            true => plain < 2 * guess.len && plain < self.content.len() / 4 * 3,
            false => plain < guess.len + guess.len / 4 && plain < self.content.len() / 3,
        };
        Some(Guess { is_doubtful: self.nests() && (is_close || self.is_sparse(*layout)), ..guess })
    }

    fn nests(&self) -> bool {
        self.encoder.effort.nesting > 0 && !self.encoder.options.bit_stream_only
    }

    /// Whether only a planes node may be written.
    fn is_restricted(&self) -> bool {
        self.encoder.options.readable_by == Release::V1_0
    }

    fn allows(&self, width: u8) -> bool {
        !self.is_restricted() || SIZES.contains(&width)
    }

    fn count(&self, layout: Layout) -> usize {
        layout.elements(self.content.len()).len() / usize::from(layout.width)
    }
}
