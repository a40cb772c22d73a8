//! Decides whether a block is an array of numbers, and which recipe codes it best.
//!
//! An array is a series of *elements*, each with one number from every *channel*. A channel is coded
//! as *planes*, one for each byte of its numbers. The search is fast because it reads only small
//! samples, in steps that each cost more than the last, and most other data fails the first.
//!
//! | Step | Finds | From |
//! |---|---|---|
//! | [`width`] | The bytes in an element, or that this is no array | How alike bytes are at each distance |
//! | [`layout`] | The size, byte order and alignment of its numbers | How long their differences are |
//! | [`row`] | The distance to the row above | How alike those differences are at each distance |
//! | [`transform`] | What to do to each channel | The entropy of its planes |
//! | [`mapping`] | Whether to map the numbers to small integers first | A survey of a few channels |
//!
//! A caller's hint narrows each step down, and the data decides what is left. A guess made without
//! one is *unaided*. *Plain bytes* are the block coded as it is, as no array.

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
use crate::simd::MAX_WIDTH;
use crate::{ByteOrder, Element, Options, Release};
use width::Widths;

/// An array must beat plain bytes by one part in this many, since estimates err and plain bytes are
/// faster. A larger value codes more blocks as arrays.
const PLAIN_MARGIN: usize = 32;
/// Plain bytes are written as well as an array if their estimate is longer by less than one part in
/// this many. A larger value writes both less often.
const CLOSE_MARGIN: usize = 4;
/// That is done only where plain bytes shrink by more than this ratio: a few bytes are then very
/// common, which is where nesting gains most. A larger value writes both less often.
const CLOSE_MIN_RATIO: usize = 3;
/// Channels with no differences must beat a single channel by one part in this many. A larger value
/// keeps more of them: smaller, and slower both ways.
const CHANNELS_MARGIN: usize = 16;

/// The most channels for which runners-up are written. A runner-up changes every channel at once,
/// and with more it is unlikely to suit enough of them.
const MAX_RUNNER_UP_CHANNELS: usize = 4;
/// A runner-up is written if its estimate is longer by at most one part in this many. A larger value
/// writes fewer.
const RUNNER_UP_MARGIN: usize = 8;
/// Where an array shrinks by more than this ratio, nesting changes its length so much that a
/// runner-up may have twice the estimate. A larger value writes fewer.
const NESTING_RATIO: usize = 4;

/// A recipe, and about how many bytes it would write.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub recipe: Recipe,
    pub len: usize,
    /// The distance to the row above, in elements, or 0 if there seems to be none.
    pub row: usize,
    /// Whether plain bytes might still be shorter, since no estimate sees what nesting saves.
    pub may_lose_to_plain: bool,
}

/// What a caller says of the numbers.
#[derive(Clone, Copy)]
struct Hint {
    /// Bytes in a number.
    size: u8,
    order: ByteOrder,
    /// 0 if unknown.
    channels: usize,
    /// Bytes in an element, or 0 if unknown.
    width: u8,
    /// Elements in a row, or 0 if unknown.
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
        // Channels that make too wide an element are taken as one channel, with that many in a row.
        let (width, row) = match channels.saturating_mul(size.into()) {
            0 => (0, options.row_length),
            width @ ..=MAX_WIDTH => (width as u8, options.row_length),
            _ => (size, channels),
        };
        // Release 1.0 has no three-byte or big-endian numbers, so each byte becomes a channel.
        if options.readable_by == Release::V1_0 && (size == 3 || order == ByteOrder::Big) {
            return Some(Self { size: 1, order: ByteOrder::Little, channels, width, row });
        }
        Some(Self { size, order, channels, width, row })
    }
}

/// One block, and the search for its recipe.
pub(super) struct Guesser<'c> {
    encoder: Encoder,
    content: &'c [u8],
}

impl<'c> Guesser<'c> {
    pub fn new(encoder: Encoder, content: &'c [u8]) -> Self {
        Self { encoder, content }
    }

    /// The best recipe that the content suggests by itself, if it beats plain bytes. Content that
    /// `has_floats` is known to gain by planes, and skips that test.
    pub fn unaided(
        &self,
        widths: &Widths,
        has_floats: bool,
        mut arena: Arena<'_>,
    ) -> Option<Guess> {
        if !widths.are_evident
            || (!has_floats && !self.may_gain_by_planes(widths.list[0], arena.lend()))
        {
            return None;
        }
        let guess = self.guess(self.layout(widths.list, None)?, None, arena.lend());
        self.against_plain(guess, arena)
    }

    /// The best recipe that fits the caller's hint, if there is a hint. It must beat the `unaided`
    /// guess, or plain bytes if there is no such guess.
    pub fn hinted(&self, unaided: Option<&Guess>, mut arena: Arena<'_>) -> Option<Guess> {
        let hint = Hint::of(self.encoder.options)?;
        let mut widths = [hint.width, 0, 0];
        if hint.width == 0 || !self.allows_width(hint.width) {
            widths = self.widths(hint.size).map_or([hint.size, 0, 0], |widths| widths.list);
        }
        let layout = self.layout(widths, Some((hint.size, hint.order)))?;
        let same_layout = unaided.filter(|unaided| unaided.recipe.layout == layout);
        if same_layout.is_some_and(|unaided| hint.row == 0 || hint.row == unaided.row) {
            return None;
        }
        let guess = self.guess(layout, Some(hint.row).filter(|&row| row > 0), arena.lend());
        match unaided {
            Some(unaided) => (guess.len < unaided.len).then_some(guess),
            None => self.against_plain(guess, arena),
        }
    }

    /// Calls `visit` with the recipe of the `guess`, and with as many runners-up as the effort
    /// allows. One of those may prove shorter, since no estimate sees what nesting saves.
    pub fn for_each_recipe(
        &self,
        guess: &Guess,
        mut arena: Arena<'_>,
        mut visit: impl FnMut(&Recipe, Arena<'_>),
    ) {
        visit(&guess.recipe, arena.lend());
        let Recipe { layout, transforms } = &guess.recipe;
        let is_residual = |transform| matches!(transform, &Transform::Residual { .. });
        if self.is_for_release_1_0()
            || layout.channels() > MAX_RUNNER_UP_CHANNELS
            || !transforms.iter().any(is_residual)
        {
            return;
        }
        let shrinks_much = guess.len < self.content.len() / NESTING_RATIO;
        let limit = guess.len + if shrinks_much { guess.len } else { guess.len / RUNNER_UP_MARGIN };
        for nth_best in 1..=self.encoder.effort.runners_up {
            let other = self.transforms(*layout, Some(guess.row), nth_best, arena.lend());
            if other.recipe == guess.recipe || other.len > limit {
                return;
            }
            visit(&other.recipe, arena.lend());
        }
    }

    /// The best recipe with this layout, or with a single channel where that does about as well.
    fn guess(&self, layout: Layout, row: Option<usize>, mut arena: Arena<'_>) -> Guess {
        let guess = self.transforms(layout, row, 0, arena.lend());
        // The width was chosen for its short differences. If none are taken, it may only add planes.
        if layout.channels() == 1 || guess.recipe.has_differences() {
            return guess;
        }
        let single = self.transforms(Layout { width: layout.size, ..layout }, Some(0), 0, arena);
        if single.len < guess.len + guess.len / CHANNELS_MARGIN { single } else { guess }
    }

    /// The `guess`, if its estimate beats that of plain bytes.
    fn against_plain(&self, guess: Guess, arena: Arena<'_>) -> Option<Guess> {
        let Recipe { layout, transforms } = &guess.recipe;
        let (plain, len) = (self.plain_len(*layout, arena), self.content.len());
        let changes_nothing = layout.width == 1 && transforms[0] == Transform::None;
        if changes_nothing || guess.len + guess.len / PLAIN_MARGIN >= plain {
            return None;
        }
        let is_close = match self.encoder.effort.exhaustive {
            // Time matters little: within twice the array, and saving a quarter, is close enough.
            true => plain < 2 * guess.len && plain < len / 4 * 3,
            false => plain < guess.len + guess.len / CLOSE_MARGIN && plain < len / CLOSE_MIN_RATIO,
        };
        let may_lose_to_plain = self.nests() && (is_close || self.has_scattered_zeros(*layout));
        Some(Guess { may_lose_to_plain, ..guess })
    }

    /// Whether payloads may be coded again, which can take a byte below one bit.
    fn nests(&self) -> bool {
        self.encoder.effort.nesting > 0 && !self.encoder.options.bit_stream_only
    }

    /// Whether release 1.0 must read the frame. Its only array is the planes node, which has few
    /// widths, little-endian numbers, and one simple transform for all channels.
    fn is_for_release_1_0(&self) -> bool {
        self.encoder.options.readable_by == Release::V1_0
    }

    fn allows_width(&self, width: u8) -> bool {
        !self.is_for_release_1_0() || SIZES.contains(&width)
    }

    /// The whole elements in the block.
    fn element_count(&self, layout: Layout) -> usize {
        layout.elements(self.content.len()).len() / usize::from(layout.width)
    }
}
