//! Numbers, or their differences, as ranks in a table of the distinct values.
//!
//! The table is sorted, so that near values have near ranks: differences and rows then work on the
//! ranks as they would on the values, without the gaps between those.

use super::with_mapped_size;
use crate::block::arena::Arena;
use crate::simd::number::{get, put, put_any};
use crate::simd::{Cpu, low_bits};

/// The most values in the table of a column of `count` numbers. Half, so that a decoder has room
/// for the table and for its planes.
pub const fn max_table_len(count: usize) -> usize {
    if count / 2 < 1 << 16 { count / 2 } else { 1 << 16 }
}

/// The bytes in a rank.
pub const fn rank_size(table_len: usize) -> usize {
    if table_len <= 256 { 1 } else { 2 }
}

/// The most values that the encoder puts in the table of a column of `len` bytes. The hash table
/// holds each in 8 bytes, whatever its size, so this keeps those to half the column's length.
pub const fn table_capacity(len: usize) -> usize {
    max_table_len(len / 8)
}

/// Slots in the hash table. So few are in use that a number is seldom in another's slot.
const fn slot_count(len: usize) -> usize {
    (3 * table_capacity(len) + 2).next_power_of_two()
}

/// What [`Lookup::apply`] takes from the arena.
pub const fn scratch_len(len: usize) -> usize {
    let values = table_capacity(len);
    Arena::room::<u16>(slot_count(len))
        + 2 * Arena::room::<u64>(values)
        + Arena::room::<u16>(values)
}

/// How the bits of numbers are read, which decides their order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
}

impl Kind {
    /// Changes a number of `size` bytes so that it sorts as an unsigned one.
    fn to_key(self, number: u64, size: usize) -> u64 {
        let sign = 1 << (8 * size - 1);
        match self {
            Self::Unsigned => number,
            Self::Float if number & sign != 0 => number ^ low_bits(8 * size),
            Self::Signed | Self::Float => number ^ sign,
        }
    }

    /// Undoes [`Self::to_key`].
    fn number_of(self, key: u64, size: usize) -> u64 {
        let sign = 1 << (8 * size - 1);
        self.to_key(key ^ sign, size) ^ sign
    }
}

/// What is looked up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lookup {
    /// Bytes in a number.
    pub size: usize,
    /// For a lookup of differences, the number before the first.
    pub start: Option<u64>,
}

impl Lookup {
    /// The lookup of the differences in a `column` of two numbers or more. Its start makes the first
    /// difference equal to the second, which adds no value to the table.
    pub fn of_differences(column: &[u8], size: usize) -> Self {
        let [first, second] = with_mapped_size!(SIZE = size => {
            [0, 1].map(|index| get(&column.as_chunks::<SIZE>().0[index]))
        });
        Self { size, start: Some(first.wrapping_mul(2).wrapping_sub(second) & low_bits(8 * size)) }
    }

    /// Writes the sorted values to the start of `table` and returns how many there are, unless they
    /// do not fit. The table has room for [`table_capacity`] at most. The ranks go to the start of
    /// `ranks`, which has two bytes for each number.
    pub fn apply(
        self,
        cpu: Cpu,
        column: &[u8],
        kind: Kind,
        table: &mut [u8],
        ranks: &mut [u8],
        mut arena: Arena<'_>,
    ) -> Option<usize> {
        let (size, len) = (self.size, column.len());
        if table.is_empty() {
            return None;
        }
        let (slots, values) = (arena.take(slot_count(len)), arena.take(table.len() / size));
        let (mut seen, ids) =
            (IdTable { slots, values, len: 0, steps_left: 0 }, ranks.as_chunks_mut().0);
        with_mapped_size!(SIZE = size => match self.start {
            None => seen.assign_ids::<SIZE, false>(column, 0, ids),
            Some(start) => seen.assign_ids::<SIZE, true>(column, start, ids),
        })?;

        let (keys, rank_of) = (arena.take::<u64>(seen.len), arena.take::<u16>(seen.len));
        keys.iter_mut().zip(&*seen.values).for_each(|(key, &it)| *key = kind.to_key(it, size));
        keys.sort_unstable();
        for (rank, (&key, place)) in keys.iter().zip(table.chunks_exact_mut(size)).enumerate() {
            let value = kind.number_of(key, size);
            put_any(value, place);
            rank_of[usize::from(seen.id_of(value)?)] = rank as u16;
        }
        rank_all(cpu, rank_of, ranks);
        Some(seen.len)
    }

    /// Fills a `column`, which ends in its ranks, from a table of `table_len` numbers, from 1 up. That
    /// begins the buffer `table`, which is as long as the column. `None` if a rank is past the table.
    pub fn undo(self, table: &[u8], table_len: usize, column: &mut [u8]) -> Option<()> {
        // The numbers overtake no rank that is still to be read, since each tile's are copied first.
        const TILE: usize = 512;
        let (size, rank_size, count) = (self.size, rank_size(table_len), column.len() / self.size);
        let (first_rank, mut tile, mut sum) =
            (column.len() - count * rank_size, [0; TILE], self.start);
        let table = table.get(..table_len.next_power_of_two() * size)?;
        for start in (0..count).step_by(TILE) {
            let len = TILE.min(count - start);
            let greatest = copy_ranks(
                &column[first_rank + start * rank_size..][..len * rank_size],
                &mut tile[..len],
            );
            if usize::from(greatest) >= table_len {
                return None;
            }
            let numbers = &mut column[start * size..][..len * size];
            with_mapped_size!(SIZE = size => match &mut sum {
                None => look_up::<SIZE>(table, &tile, numbers, |value| value),
                Some(sum) => {
                    // A copy, which stays in a register.
                    let mut running = *sum;
                    look_up::<SIZE>(table, &tile, numbers, |difference| {
                        running = running.wrapping_add(difference);
                        running
                    });
                    *sum = running;
                }
            })
        }
        Some(())
    }
}

/// Fills `ranks` from one or two of the `bytes` each, and returns the greatest.
fn copy_ranks(bytes: &[u8], ranks: &mut [u16]) -> u16 {
    if bytes.len() == ranks.len() {
        ranks.iter_mut().zip(bytes).for_each(|(rank, &byte)| *rank = byte.into());
        return bytes.iter().fold(0, |greatest, &byte| byte.max(greatest)).into();
    }
    let mut greatest = 0;
    for (rank, &pair) in ranks.iter_mut().zip(bytes.as_chunks().0) {
        *rank = u16::from_le_bytes(pair);
        greatest = greatest.max(*rank);
    }
    greatest
}

/// Fills `numbers` with what `finish` makes of the values at the first `ranks`. The length of the
/// `table` is a power of two, so that a mask spares each rank a test.
#[inline(always)]
fn look_up<const SIZE: usize>(
    table: &[u8],
    ranks: &[u16],
    numbers: &mut [u8],
    mut finish: impl FnMut(u64) -> u64,
) {
    let table = table.as_chunks::<SIZE>().0;
    let Some(mask) = table.len().checked_sub(1) else { return };
    for (number, &rank) in numbers.as_chunks_mut::<SIZE>().0.iter_mut().zip(ranks) {
        *number = put(finish(get(&table[usize::from(rank) & mask])));
    }
}

/// Replaces two-byte `ids` by their ranks, which are closed up at the start if they take one byte.
fn rank_all(cpu: Cpu, rank_of: &[u16], ids: &mut [u8]) {
    if rank_size(rank_of.len()) == 2 {
        let rank =
            |id: &mut [u8; 2]| *id = rank_of[usize::from(u16::from_le_bytes(*id))].to_le_bytes();
        let (eights, rest) = ids.as_chunks_mut().0.as_chunks_mut::<8>();
        eights.iter_mut().for_each(|eight| eight.iter_mut().for_each(rank));
        rest.iter_mut().for_each(rank);
        return;
    }
    let (mut table, mut tile) = ([0; 256], [0; 512]);
    table.iter_mut().zip(rank_of).for_each(|(entry, &rank)| *entry = rank as u8);
    for at in (0..ids.len() / 2).step_by(tile.len()) {
        let wide = ids[2 * at..].as_chunks().0;
        let len = wide.len().min(tile.len());
        tile.iter_mut().zip(wide).for_each(|(id, &wide)| *id = u16::from_le_bytes(wide) as u8);
        cpu.translate(&table, &tile[..len], &mut ids[at..at + len]);
    }
}

/// A hash table that gives each distinct value an *id*: how many others were seen before it.
///
/// An empty slot holds 0, the id of the first value. That value is thus found in whichever empty
/// slot its search comes to, and no search needs to ask first whether a slot is empty.
struct IdTable<'a> {
    /// A power of two of them, and more than there are values.
    slots: &'a mut [u16],
    /// By id.
    values: &'a mut [u64],
    len: usize,
    /// How many more times a search may go on to the next slot.
    steps_left: usize,
}

impl IdTable<'_> {
    /// Writes the id of each number of a `column`, or of its difference from the one `before`.
    /// `None` if the values are too many, or collide too often.
    #[inline(never)]
    fn assign_ids<const SIZE: usize, const DIFFERENCES: bool>(
        &mut self,
        column: &[u8],
        mut before: u64,
        ids: &mut [[u8; 2]],
    ) -> Option<()> {
        let value_of = |number: u64, before| number.wrapping_sub(before) & low_bits(8 * SIZE);
        let numbers = column.as_chunks::<SIZE>().0;
        self.slots.fill(0);
        (self.values[0], self.len) = (value_of(get(&numbers[0]), before), 1);
        // This keeps the time linear, even for values that were chosen to collide.
        self.steps_left = 4 * numbers.len();
        let mut pairs = numbers.iter().map(get).zip(ids);
        loop {
            // Most numbers are in the first slot that is tried. This loop changes nothing but ids.
            let (slots, values) = (&*self.slots, &*self.values);
            let missed = pairs.find_map(|(number, place)| {
                let value = value_of(number, before);
                before = if DIFFERENCES { number } else { 0 };
                let id = slots[hash(value, slots.len())];
                *place = id.to_le_bytes();
                (values[usize::from(id)] != value).then_some((value, place))
            });
            let Some((value, place)) = missed else { return Some(()) };
            *place = self.id_of(value)?.to_le_bytes();
        }
    }

    /// The id of `value`, which is added if it is new.
    #[inline(always)]
    fn id_of(&mut self, value: u64) -> Option<u16> {
        let mut slot = hash(value, self.slots.len());
        while self.values[usize::from(self.slots[slot])] != value {
            if self.slots[slot] == 0 {
                *self.values.get_mut(self.len)? = value;
                (self.slots[slot], self.len) = (self.len as u16, self.len + 1);
                break;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
            self.steps_left = self.steps_left.checked_sub(1)?;
        }
        Some(self.slots[slot])
    }
}

/// One of `slots`, which are a power of two from 2 up. Whole floats differ only in their top
/// bits, and small integers only in their lowest, so the halves are mixed first.
#[inline(always)]
pub(super) fn hash(value: u64, slots: usize) -> usize {
    /// 2^64 over the golden ratio, which spreads evenly spaced values evenly.
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    ((value ^ value >> 32).wrapping_mul(MULTIPLIER) >> (64 - slots.ilog2())) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec;
    use std::vec::Vec;

    fn table_len(values: &[u64], count: usize) -> Option<usize> {
        let numbers = values.iter().cycle().take(count);
        let column = Vec::from_iter(numbers.flat_map(|number| number.to_le_bytes()));
        let (mut table, mut ranks) = (vec![0; 8 * table_capacity(8 * count)], vec![0; 2 * count]);
        let (lookup, mut scratch) =
            (Lookup { size: 8, start: None }, vec![0; scratch_len(8 * count)]);
        lookup.apply(
            Cpu::detect(),
            &column,
            Kind::Signed,
            &mut table,
            &mut ranks,
            Arena(&mut scratch),
        )
    }

    #[test]
    fn values_that_fall_into_one_slot_are_given_up() {
        let colliding = (1..).filter(|&value| hash(value, slot_count(8 * 4096)) == 5).take(100);
        assert_eq!(table_len(&Vec::from_iter(colliding), 4096), None);
        assert_eq!(table_len(&Vec::from_iter(1..=100), 4096), Some(100));
    }

    #[test]
    fn a_table_holds_as_many_values_as_two_bytes_can_rank() {
        assert_eq!(table_len(&Vec::from_iter(0..1 << 16), 1 << 17), Some(1 << 16));
        assert_eq!(table_len(&Vec::from_iter(0..=1 << 16), 1 << 17), None);
    }
}
