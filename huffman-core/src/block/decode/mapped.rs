//! Reads a mapped node: each channel's column, and then all interleaved.
//!
//! Like a node, a column fills its own buffer and may scribble on a spare one that is as long.
//! Everything that a map keeps aside fits those two, so maps add nothing to the workspace.

use super::{Decoder, Fault, check};
use crate::Damage;
use crate::block::array::Layout;
use crate::block::map::columns::Columns;
use crate::block::map::divisor::Divisor;
use crate::block::map::lookup::{Lookup, max_table_len, rank_size};
use crate::block::map::scale::{self, Places, Scale};
use crate::block::map::{MAX_COLUMN_DEPTH, Map};
use crate::simd::number::signed;

/// The buffer that a column fills, and what is needed to fill it.
struct Column<'b> {
    numbers: &'b mut [u8],
    spare: &'b mut [u8],
    /// Bytes in a number.
    size: usize,
    /// How many columns stand above it.
    depth: u8,
}

impl Column<'_> {
    fn count(&self) -> usize {
        self.numbers.len() / self.size
    }
}

impl Decoder<'_, '_> {
    #[inline(never)]
    pub(super) fn mapped(&mut self, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        self.enter()?;
        let head = [self.source.byte()?, self.source.byte()?];
        let head = Columns::from_bytes(head).ok_or(Fault::Reserved)?;
        check(output.len() >= head.skip + head.channels * head.size, Damage::Length)?;
        let maps = self.source.take(head.channels)?;
        let range = head.numbers(output.len());
        self.loose_bytes(output, range.clone())?;

        let (numbers, spare) = (&mut output[range.clone()], &mut spare[range.clone()]);
        // A single column needs no interleaving.
        let (columns, other) = if head.channels == 1 { (numbers, spare) } else { (spare, numbers) };
        let mut start = 0;
        for (channel, &map) in maps.iter().enumerate() {
            let len = head.column_len(channel, range.len());
            let (numbers, spare) = (&mut columns[start..][..len], &mut other[..len]);
            self.column(map, &mut Column { numbers, spare, size: head.size, depth: 0 })?;
            start += len;
        }
        head.swap_bytes(columns);
        if head.channels > 1 {
            head.interleave(self.cpu, columns, other);
        }
        Ok(())
    }

    fn column(&mut self, map: u8, column: &mut Column<'_>) -> Result<(), Fault> {
        match Map::from_byte(map, column.size).ok_or(Fault::Reserved)? {
            Map::None => self.channel(column.size, column.numbers, column.spare),
            Map::Divisor => self.multiples(column),
            Map::Scale => self.scaled(column, false),
            Map::CorrectedScale => self.scaled(column, true),
            Map::Lookup => self.looked_up(column, None),
            Map::DifferenceLookup => {
                let start = self.short_number(column.size)?;
                self.looked_up(column, Some(start))
            }
        }
    }

    /// Reads a table or a batch of exceptions, of `count` numbers, into the start of `room`, which
    /// holds twice as many. The `size` and the `depth` are those of the column that it belongs to.
    fn inner_column<'r>(
        &mut self,
        (size, depth): (usize, u8),
        count: usize,
        room: &'r mut [u8],
    ) -> Result<&'r [u8], Fault> {
        check(depth < MAX_COLUMN_DEPTH, Damage::Depth)?;
        let (numbers, spare) = room[..2 * count * size].split_at_mut(count * size);
        let map = self.source.byte()?;
        self.column(map, &mut Column { numbers, spare, size, depth: depth + 1 })?;
        Ok(numbers)
    }

    /// Reads a transform and its planes, as in an array of one channel.
    #[inline(never)]
    fn channel(&mut self, size: usize, numbers: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        self.elements(Layout::of_column(size), None, numbers, &mut spare[..numbers.len()])
    }

    /// Reads a length byte, of at most `size`, and then a signed number of that many bytes.
    fn short_number(&mut self, size: usize) -> Result<u64, Fault> {
        let len = usize::from(self.source.byte()?);
        check(len <= size, Damage::Map)?;
        let number = self.source.number(len)?;
        Ok(if len == 0 { 0 } else { signed(number, len) as u64 })
    }

    /// Reads the fields of a divisor map, and fills the column with its integers.
    fn multiples(&mut self, column: &mut Column<'_>) -> Result<(), Fault> {
        let (size, quotient_size) = (column.size, usize::from(self.source.byte()?));
        check(quotient_size.is_power_of_two() && quotient_size <= size, Damage::Map)?;
        let (offset, divisor) = (self.short_number(size)?, self.short_number(size)?);
        let len = column.count() * quotient_size;
        self.channel(quotient_size, &mut column.spare[..len], column.numbers)?;
        let map = Divisor { offset, divisor, quotient_size };
        map.undo(self.cpu, &column.spare[..len], size, column.numbers);
        Ok(())
    }

    fn scaled(&mut self, column: &mut Column<'_>, is_corrected: bool) -> Result<(), Fault> {
        let (size, count) = (column.size, column.count());
        let factor = Scale::from_byte(self.source.byte()?).ok_or(Damage::Map)?.factor();
        self.multiples(column)?;
        if !is_corrected {
            self.cpu.unscale(column.numbers, size, factor, &[]);
            return Ok(());
        }
        let (corrections, room) = column.spare.split_at_mut(count);
        let (mut left, batch_len) = (self.source.field(count)?, scale::batch_len(count));
        self.channel(1, corrections, room)?;
        check(batch_len > 0, Damage::Map)?;
        check(left == scale::count_exceptions(self.cpu, corrections).1, Damage::Map)?;
        self.cpu.unscale(column.numbers, size, factor, corrections);
        let mut places = Places::new(corrections);
        while left > 0 {
            let exceptions = self.inner_column((size, column.depth), left.min(batch_len), room)?;
            scale::put_exceptions(exceptions, size, &mut places, column.numbers);
            left = left.saturating_sub(batch_len);
        }
        Ok(())
    }

    /// Reads ranks and their table. With a `start`, the table holds differences, which add up from it.
    fn looked_up(&mut self, column: &mut Column<'_>, start: Option<u64>) -> Result<(), Fault> {
        let (size, count) = (column.size, column.count());
        let table_len = self.source.number(2)? as usize + 1;
        check(table_len <= max_table_len(count), Damage::Map)?;
        let rank_size = rank_size(table_len);
        self.channel(rank_size, &mut column.numbers[count * (size - rank_size)..], column.spare)?;
        self.inner_column((size, column.depth), table_len, column.spare)?;
        Ok(Lookup { size, start }
            .undo(column.spare, table_len, column.numbers)
            .ok_or(Damage::Map)?)
    }
}
