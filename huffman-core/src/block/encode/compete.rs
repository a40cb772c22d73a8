//! Decides which codings of a block are written: a mapped node, an array, or plain bytes.
//!
//! Each coding that is written enters a [`Contest`], which keeps the shortest. Writing one takes far
//! longer than estimating it from a sample, so a coding is entered only if the estimates cannot rule
//! it out. For most blocks that leaves one.
//!
//! The search comes first, at the levels that have one. A caller's hint then adds its own entries,
//! and these replace the best so far only if they are shorter.

use super::Encoder;
use super::guess::{Guess, Guesser};
use super::mapped::Mapping;
use super::sink::Contest;
use crate::block::arena::Arena;
use crate::block::map;

/// An array is written after a trusted mapped node only if its estimate is shorter by one part in
/// this many, which is about the estimate's error. A larger value writes both more often.
const TRUSTED_MARGIN: usize = 8;
/// After any other mapped node, an array is written unless its estimate is longer by one part in
/// this many. A larger value writes both less often.
const UNTRUSTED_MARGIN: usize = 4;

impl Encoder {
    /// Enters into the `contest` each coding of a block that might be the shortest.
    pub(super) fn compete(
        self,
        content: &[u8],
        contest: &mut Contest<'_, '_>,
        mut arena: Arena<'_>,
    ) {
        let guesser = Guesser::new(self, content);
        let mut entries = Entries { encoder: self, guesser: &guesser, content, contest };
        let searches = self.effort.guesses && !self.options.bit_stream_only;
        let widths = searches.then(|| guesser.widths(1)).flatten();

        // Floats come first. If they can be mapped, no array comes close, so none is looked for.
        let floats = widths.as_ref().and_then(|widths| guesser.floats(widths));
        let mut mapping = floats.and_then(|floats| guesser.float_mapping(floats, arena.lend()));
        let is_entered = mapping.is_some_and(Mapping::is_surely_of_floats);
        if is_entered && entries.enter_mapped(mapping, arena.lend()) {
            entries.enter_hinted_mapped(mapping, arena);
            return;
        }

        // Integers are mapped in the layout of their array, so that is looked for first.
        let unaided = widths
            .as_ref()
            .and_then(|widths| guesser.unaided(widths, floats.is_some(), arena.lend()));
        let mut is_trusted = false;
        if let (false, Some(widths)) = (is_entered, &widths) {
            if floats.is_none_or(|floats| unaided.is_some_and(|guess| guess.contradicts(floats))) {
                mapping = guesser.integer_mapping(widths, unaided.as_ref(), arena.lend());
            }
            is_trusted = entries.enter_mapped(mapping, arena.lend());
        }

        // The limit is set before the hint is followed, so that a hint rules out no array.
        let limit = entries.array_limit(is_trusted);
        let is_hint_trusted = entries.enter_hinted_mapped(mapping, arena.lend());
        if is_hint_trusted && !searches {
            return;
        }
        let hinted = guesser.hinted(unaided.as_ref(), arena.lend());
        for guess in unaided.iter().chain(&hinted) {
            if limit.is_none_or(|limit| guess.len < limit) {
                entries.enter_array(guess, arena.lend());
            }
        }

        let needs_plain_bytes = match self.effort.guesses {
            true => unaided.as_ref().is_none_or(|guess| guess.may_lose_to_plain),
            // A level with no search takes the hint's word.
            false => hinted.is_none() && contest.outcome.is_err(),
        };
        if needs_plain_bytes {
            contest.enter(arena, |sink, arena| self.bytes(content, sink, arena));
        }
    }
}

/// One block, and the contest among its codings.
struct Entries<'a, 's, 'o> {
    encoder: Encoder,
    guesser: &'a Guesser<'a>,
    content: &'a [u8],
    contest: &'a mut Contest<'s, 'o>,
}

impl Entries<'_, '_, '_> {
    /// Writes a mapped node, if there is a `mapping`. Returns whether it is *trusted* to beat an
    /// array, which it is if most of its channels got a map. An exhaustive effort trusts none.
    fn enter_mapped(&mut self, mapping: Option<Mapping>, arena: Arena<'_>) -> bool {
        let Some(mapping) = mapping.filter(|_| map::IS_BUILT) else { return false };
        let mut mapped_channels = 0;
        self.contest.enter(arena, |sink, arena| {
            mapped_channels = self.encoder.mapped(mapping, self.content, sink, arena)?;
            Ok(())
        });
        2 * mapped_channels > mapping.columns.channels && !self.encoder.effort.exhaustive
    }

    /// The same for the mapping that the hint suggests, unless that is the one already `entered`.
    fn enter_hinted_mapped(&mut self, entered: Option<Mapping>, mut arena: Arena<'_>) -> bool {
        let hinted = self.guesser.hinted_mapping(entered, arena.lend());
        self.enter_mapped(hinted, arena)
    }

    /// The estimate, in bytes, below which an array is worth writing after the mapped node that has
    /// been written. `None` if every array is.
    fn array_limit(&self, is_trusted: bool) -> Option<usize> {
        let len = self.contest.best_len().filter(|_| !self.encoder.effort.exhaustive)?;
        Some(if is_trusted { len - len / TRUSTED_MARGIN } else { len + len / UNTRUSTED_MARGIN })
    }

    /// Writes the array of a `guess`, and its runners-up.
    fn enter_array(&mut self, guess: &Guess, arena: Arena<'_>) {
        let (encoder, content) = (self.encoder, self.content);
        self.guesser.for_each_recipe(guess, arena, |recipe, arena| {
            self.contest.enter(arena, |sink, arena| encoder.array(recipe, content, sink, arena));
        });
    }
}
