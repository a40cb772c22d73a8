//! Writes the fields of nodes into limited room.

use crate::bits::{BitOrder, BitWriter};
use crate::block::arena::Arena;
use crate::block::node::field_len;
use crate::code::CodeError;

/// Why an attempt to write a node was given up.
#[derive(Debug)]
pub(super) enum Abandoned {
    TooLong,
    /// The code, or the map, came from a sample that was unlike the whole.
    Misled,
}

pub(super) type Attempt<T = ()> = Result<T, Abandoned>;

pub(super) struct Sink<'o> {
    bytes: &'o mut [u8],
    len: usize,
}

impl<'o> Sink<'o> {
    pub fn new(bytes: &'o mut [u8]) -> Self {
        Self { bytes, len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn room(&self) -> usize {
        self.bytes.len() - self.len
    }

    /// Gives up unless there is room for `len` more bytes.
    pub fn expect(&self, len: usize) -> Attempt {
        if len <= self.room() { Ok(()) } else { Err(Abandoned::TooLong) }
    }

    /// Appends `len` bytes for the caller to fill in.
    pub fn reserve(&mut self, len: usize) -> Attempt<&mut [u8]> {
        self.expect(len)?;
        self.len += len;
        Ok(&mut self.bytes[self.len - len..self.len])
    }

    pub fn put(&mut self, bytes: &[u8]) -> Attempt {
        self.reserve(bytes.len()).map(|room| room.copy_from_slice(bytes))
    }

    /// Appends a number that is at most `max`.
    pub fn field(&mut self, value: usize, max: usize) -> Attempt {
        self.reserve(field_len(max)).map(|field| set_field(field, value))
    }

    /// What has been written from `start` on.
    pub fn since(&mut self, start: usize) -> &mut [u8] {
        &mut self.bytes[start..self.len]
    }

    pub fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    /// Appends bits, first bit highest, and zeros to fill the last byte.
    pub fn bits(
        &mut self,
        write: impl FnOnce(&mut BitWriter<'_>) -> Result<(), CodeError>,
    ) -> Attempt {
        let mut writer = BitWriter::new(&mut self.bytes[self.len..], BitOrder::MsbFirst);
        write(&mut writer).map_err(|_| Abandoned::TooLong)?;
        self.len += writer.finish().len();
        Ok(())
    }

    /// Appends two or more ascending symbols, and returns the `gap_bits` that it chose.
    pub fn symbol_set(&mut self, symbols: &[u8]) -> Attempt<u8> {
        let last = symbols.len() - 1;
        let mean_gap = (usize::from(symbols[last]) - last) / symbols.len();
        let gap_bits = (mean_gap | 1).ilog2() as u8;
        self.put(&[last as u8])?;
        self.bits(|writer| {
            let mut next = 0;
            symbols.iter().try_for_each(|&symbol| {
                let gap = symbol - core::mem::replace(&mut next, symbol.wrapping_add(1));
                let mut zeros = gap >> gap_bits;
                while zeros > 32 {
                    writer.write_bits(0, 32)?;
                    zeros -= 32;
                }
                let low = gap & ((1 << gap_bits) - 1);
                writer.write_bits((1 << gap_bits | low).into(), zeros + 1 + gap_bits)
            })
        })?;
        Ok(gap_bits)
    }

    /// Makes an attempt in at most `room` bytes. A failed one leaves nothing behind.
    pub fn within(
        &mut self,
        room: usize,
        attempt: impl FnOnce(&mut Sink<'_>) -> Attempt,
    ) -> Attempt {
        let room = room.min(self.room());
        let mut inner = Sink::new(&mut self.bytes[self.len..][..room]);
        attempt(&mut inner)?;
        self.len += inner.len;
        Ok(())
    }
}

/// Keeps the shortest of several attempts to write the same node.
pub(super) struct Contest<'s, 'o> {
    sink: &'s mut Sink<'o>,
    start: usize,
    room: usize,
    /// That of the best attempt.
    pub outcome: Attempt,
}

impl<'s, 'o> Contest<'s, 'o> {
    pub fn new(sink: &'s mut Sink<'o>) -> Self {
        Self { start: sink.len, room: sink.room(), sink, outcome: Err(Abandoned::TooLong) }
    }

    /// Returns whether the attempt is the best so far.
    pub fn enter(
        &mut self,
        arena: Arena<'_>,
        mut attempt: impl FnMut(&mut Sink<'_>, Arena<'_>) -> Attempt,
    ) -> bool {
        self.enter_any(arena, &mut attempt)
    }

    /// One copy for all attempts, each of which would otherwise be inlined in two places.
    #[inline(never)]
    fn enter_any(
        &mut self,
        mut arena: Arena<'_>,
        attempt: &mut dyn FnMut(&mut Sink<'_>, Arena<'_>) -> Attempt,
    ) -> bool {
        if self.outcome.is_err() {
            self.outcome = self.sink.within(self.room, |sink| attempt(sink, arena));
            return self.outcome.is_ok();
        }
        // A rival gets the same room: a payload is written out in full before it is nested.
        let mut rival = Sink::new(arena.take(self.room));
        let has_won = attempt(&mut rival, arena).is_ok() && rival.len < self.sink.len - self.start;
        if has_won {
            self.sink.truncate(self.start);
            self.outcome = self.sink.put(rival.since(0));
        }
        has_won
    }

    /// The length of the best attempt, if one has succeeded.
    pub fn best_len(&self) -> Option<usize> {
        self.outcome.is_ok().then(|| self.sink.len - self.start)
    }
}

pub(super) fn set_field(field: &mut [u8], value: usize) {
    for (byte, value) in field.iter_mut().zip(value.to_le_bytes()) {
        *byte = value;
    }
}
