//! Writes a mapped node: each channel as a column, under the best of the maps that its survey passes.

use super::guess::{self, Guesser};
use super::recipe::Recipe;
use super::sink::{Abandoned, Attempt, Contest, Sink};
use super::{Effort, Encoder, larger, plane_scratch_len};
use crate::block::arena::Arena;
use crate::block::array::{Layout, Transform};
use crate::block::map::columns::Columns;
use crate::block::map::divisor::Divisor;
use crate::block::map::lookup::{self, Kind, Lookup, rank_size};
use crate::block::map::scale::{self, Places, Scale};
use crate::block::map::survey::{self, Survey, Surveyor, Way};
use crate::block::map::{self, MAX_COLUMN_DEPTH, Map};
use crate::block::node::Tag;
use crate::simd::number::signed;
use crate::{ByteOrder, Options, Release};

/// Whether these `options` allow a mapped node.
pub(super) const fn is_allowed(options: Options) -> bool {
    let is_readable = !matches!(options.readable_by, Release::V1_0 | Release::V1_1);
    map::IS_BUILT && is_readable && !options.bit_stream_only
}

/// The workspace bytes that [`Encoder::mapped`] needs for a block of `len` bytes.
///
/// Two-byte numbers have the longest planes, and four-byte floats the most corrections. Other sizes
/// take less. So does a table or a batch of exceptions, with its own map: it is half as long at most.
pub(super) const fn scratch_len(len: usize, effort: &Effort) -> usize {
    let column = Arena::room::<u8>(len);
    // A contest writes each later entry aside, to compare it with the best so far.
    let rival = if effort.exhaustive { Arena::room::<u8>(len + MAX_HEADS_LEN) } else { 0 };
    // A table, and two-byte ranks or quotients.
    let ranks = larger(lookup::scratch_len(len), channel_scratch_len(len / 2, 2, effort));
    let looked_up = Arena::room::<u8>(len / 8) + column + ranks;
    // Corrections, integers and quotients.
    let scaled = Arena::room::<u8>(len / 4) + 2 * column + channel_scratch_len(len / 4, 4, effort);
    // Inner columns take eight more buffers each at most, with their heads and their alignment.
    let heads = MAX_COLUMN_DEPTH as usize * Arena::room::<[u8; MAX_HEADS_LEN]>(8);
    column + rival + larger(larger(looked_up, scaled), 2 * column + survey::SCRATCH_LEN) + heads
}

/// The workspace bytes that [`Writer::channel`] needs for `count` numbers of `size` bytes.
const fn channel_scratch_len(count: usize, size: usize, effort: &Effort) -> usize {
    let rival = if effort.exhaustive { Arena::room::<u8>(count * size + MAX_HEADS_LEN) } else { 0 };
    let coding = Arena::room::<u8>(count * size) + plane_scratch_len(count, effort);
    rival + larger(guess::scratch_len(count * size), coding)
}

/// The most that a column with no map takes beyond its numbers: a transform, and a tag for each plane.
const MAX_HEADS_LEN: usize = 32;

/// How a block is to be mapped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mapping {
    pub columns: Columns,
    pub are_floats: bool,
    /// The distance to the row above in each column: 0 for none, and `None` if it is to be found.
    pub row: Option<usize>,
    /// The maps that suit the first channel, kept so that the writer need not sample it again.
    pub first_survey: Survey,
}

impl Mapping {
    /// Whether the numbers are floats beyond doubt: a scale fits them, or they are little-endian and
    /// aligned. Otherwise they may be integers with a byte that looks like an exponent.
    pub fn is_surely_of_floats(self) -> bool {
        let has_scale = self.first_survey.ways().any(|way| matches!(way, Way::Scale(..)));
        has_scale || (self.columns.order, self.columns.skip) == (ByteOrder::Little, 0)
    }
}

/// Little-endian numbers, end to end.
#[derive(Clone, Copy)]
struct Column<'n> {
    numbers: &'n [u8],
    /// Bytes in a number.
    size: usize,
    are_floats: bool,
    /// Whether the numbers ascend, as in a table. Then their differences need no search.
    is_sorted: bool,
    /// How many columns stand above it.
    depth: u8,
}

impl Column<'_> {
    fn count(self) -> usize {
        self.numbers.len() / self.size
    }

    /// Integers of `size` bytes that stand for these numbers.
    fn mapped_to(self, numbers: &[u8], size: usize) -> Column<'_> {
        Column { numbers, size, are_floats: false, ..self }
    }

    /// Numbers that this column's map keeps aside.
    fn inner(self, numbers: &[u8], are_floats: bool, is_sorted: bool) -> Column<'_> {
        Column { numbers, size: self.size, are_floats, is_sorted, depth: self.depth + 1 }
    }
}

/// Writes the columns of one block.
struct Writer {
    encoder: Encoder,
    /// As in [`Mapping`]. The first column that looks for the row finds it for all.
    row: Option<usize>,
}

impl Encoder {
    /// Surveys the channel with which the `numbers` begin.
    pub(super) fn survey(
        self,
        columns: Columns,
        are_floats: bool,
        numbers: &[u8],
        arena: Arena<'_>,
    ) -> Survey {
        let is_thorough = self.effort.exhaustive;
        Surveyor { cpu: self.cpu, columns, numbers, are_floats, is_thorough }.survey(arena)
    }

    /// Writes `content`, which has at least one number for each channel, as a mapped node. Returns how
    /// many channels got a map that nearly always beats an array: any but a lookup of integers.
    pub(super) fn mapped(
        self,
        mapping: Mapping,
        content: &[u8],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt<usize> {
        let Mapping { columns, are_floats, row, first_survey } = mapping;
        let range = columns.numbers(content.len());
        sink.put(&[Tag::Mapped.to_byte()])?;
        sink.put(&columns.to_bytes())?;
        let maps = sink.len();
        sink.reserve(columns.channels)?;
        sink.put(&content[..range.start])?;
        sink.put(&content[range.end..])?;

        let (mut writer, mut mapped) = (Writer { encoder: self, row }, 0);
        for channel in 0..columns.channels {
            let (mut numbers, mut arena) = (&content[range.clone()], arena.lend());
            if columns.channels > 1 || columns.order == ByteOrder::Big {
                let column = arena.take(columns.column_len(channel, range.len()));
                columns.gather(numbers, channel, column);
                columns.swap_bytes(column);
                numbers = column;
            }
            let column =
                Column { numbers, size: columns.size, are_floats, is_sorted: false, depth: 0 };
            let survey =
                if channel == 0 { first_survey } else { writer.survey(column, arena.lend()) };
            let map = writer.column(column, survey, sink, arena)?;
            sink.since(maps)[channel] = map as u8;
            mapped += usize::from(map != Map::None && (are_floats || map != Map::Lookup));
        }
        Ok(mapped)
    }
}

impl Writer {
    fn survey(&self, column: Column<'_>, arena: Arena<'_>) -> Survey {
        let columns = Columns { channels: 1, size: column.size, order: ByteOrder::Little, skip: 0 };
        match column.depth {
            MAX_COLUMN_DEPTH => Survey::UNMAPPED,
            _ => self.encoder.survey(columns, column.are_floats, column.numbers, arena),
        }
    }

    /// Writes all of a column but the byte of its map, which it returns. Only an exhaustive effort
    /// goes on to other ways once one has succeeded.
    fn column(
        &mut self,
        column: Column<'_>,
        survey: Survey,
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt<Map> {
        let mut best = Map::None;
        sink.within(column.numbers.len() + MAX_HEADS_LEN, |sink| {
            let mut contest = Contest::new(sink);
            for way in survey.ways() {
                let mut written = None;
                let has_won = contest.enter(arena.lend(), |sink, arena| {
                    self.under(way, column, sink, arena).map(|map| written = Some(map))
                });
                best = written.filter(|_| has_won).unwrap_or(best);
                if has_won && !self.encoder.effort.exhaustive {
                    break;
                }
            }
            contest.outcome
        })?;
        Ok(best)
    }

    /// Writes a column in one `way`, and returns its map.
    fn under(
        &mut self,
        way: Way,
        column: Column<'_>,
        sink: &mut Sink<'_>,
        arena: Arena<'_>,
    ) -> Attempt<Map> {
        let Column { numbers, size, .. } = column;
        match way {
            Way::DifferenceLookup => self.looked_up(
                Lookup::of_differences(numbers, size),
                Kind::Signed,
                column,
                sink,
                arena,
            ),
            Way::Lookup(kind) => {
                self.looked_up(Lookup { size, start: None }, kind, column, sink, arena)
            }
            Way::Scale(scale, divisor) => self.scaled(scale, divisor, column, sink, arena),
            Way::Divisor(likely) => {
                // A divisor that shrinks to a quarter of the sample's, or to 1, has met a stray number.
                let least = (likely / 4 + 1).max(likely.min(2));
                self.multiples(likely, least, column, sink, arena).map(|()| Map::Divisor)
            }
            Way::Unmapped => self.channel(column, sink, arena).map(|()| Map::None),
        }
    }

    /// Writes a column that another keeps aside, with the byte of its map.
    fn inner_column(
        &self,
        column: Column<'_>,
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let start = sink.len();
        sink.reserve(1)?;
        let survey = self.survey(column, arena.lend());
        let map = Self { row: Some(0), ..*self }.column(column, survey, sink, arena)?;
        sink.since(start)[0] = map as u8;
        Ok(())
    }

    /// Writes a transform and its planes, as in an array of one channel.
    fn channel(
        &mut self,
        column: Column<'_>,
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let (encoder, layout) = (self.encoder, Layout::of_column(column.size));
        let guesser = Guesser::new(encoder, column.numbers);
        if column.is_sorted || !guesser.can_sample(layout.width) {
            let is_sorted = column.is_sorted && column.count() > 1;
            let transform = if is_sorted { Transform::DIFFERENCE } else { Transform::None };
            return encoder.channels(
                &Recipe::uniform(layout, transform),
                column.numbers,
                sink,
                arena,
            );
        }
        let guess = guesser.transforms(layout, self.row, 0, arena.lend());
        // A row is looked for only where differences help. Other columns leave it open.
        if guess.row > 0 || guess.recipe.has_differences() {
            self.row = Some(guess.row);
        }
        sink.within(column.numbers.len() + MAX_HEADS_LEN, |sink| {
            let mut contest = Contest::new(sink);
            guesser.for_each_recipe(&guess, arena, |recipe, arena| {
                contest.enter(arena, |sink, arena| {
                    encoder.channels(recipe, column.numbers, sink, arena)
                });
            });
            contest.outcome
        })
    }

    /// Writes integers as an offset plus multiples of a divisor: `likely`, which a sample has shown,
    /// or the greatest factor of it that suits the whole column. Gives up if that is below `least`.
    fn multiples(
        &mut self,
        likely: u64,
        least: u64,
        column: Column<'_>,
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let Column { numbers, size, .. } = column;
        let (room, most) = (arena.take(numbers.len()), if likely > 1 { size } else { size / 2 });
        let (map, quotients) =
            match Divisor::apply(self.encoder.cpu, numbers, size, likely, most, room) {
                Some(map) => (map, &room[..column.count() * map.quotient_size]),
                None => (Divisor { offset: 0, divisor: 1, quotient_size: size }, numbers),
            };
        if map.divisor < least {
            return Err(Abandoned::Misled);
        }
        sink.put(&[map.quotient_size as u8])?;
        write_short_number(map.offset, size, sink)?;
        write_short_number(map.divisor, size, sink)?;
        self.channel(column.mapped_to(quotients, map.quotient_size), sink, arena)
    }

    /// Writes floats as integers under a `scale`, with corrections and exceptions if they need any.
    fn scaled(
        &mut self,
        scale: Scale,
        likely_divisor: u64,
        column: Column<'_>,
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt<Map> {
        let (cpu, size, count) = (self.encoder.cpu, column.size, column.count());
        let corrections = arena.take(count);
        sink.put(&[scale.to_byte()])?;
        let (is_corrected, exceptions) = {
            let mut arena = arena.lend();
            let integers = arena.take(column.numbers.len());
            cpu.scale(column.numbers, size, scale.factor(), integers, corrections);
            let (is_corrected, exceptions) = scale::count_exceptions(cpu, corrections);
            if exceptions > 0 {
                scale::fill_gaps(integers, size, corrections);
            }
            self.multiples(likely_divisor, 1, column.mapped_to(integers, size), sink, arena)?;
            (is_corrected, exceptions)
        };
        if !is_corrected {
            return Ok(Map::Scale);
        }
        sink.field(exceptions, count)?;
        let as_they_are = Recipe::uniform(Layout::of_column(1), Transform::None);
        self.encoder.channels(&as_they_are, corrections, sink, arena.lend())?;
        let (batch_len, mut places) = (scale::batch_len(count), Places::new(corrections));
        for start in (0..exceptions).step_by(batch_len) {
            let mut arena = arena.lend();
            let batch = arena.take(batch_len.min(exceptions - start) * size);
            scale::take_exceptions(column.numbers, size, &mut places, batch);
            self.inner_column(column.inner(batch, true, false), sink, arena)?;
        }
        Ok(Map::CorrectedScale)
    }

    /// Writes each number's rank, and then the table, which is sorted as numbers of this `kind`.
    fn looked_up(
        &mut self,
        lookup: Lookup,
        kind: Kind,
        column: Column<'_>,
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt<Map> {
        let (Column { numbers, size, .. }, count) = (column, column.count());
        let table =
            arena.take(survey::most_values(count, size, self.encoder.effort.exhaustive) * size);
        let table_len = {
            let mut arena = arena.lend();
            let ranks = arena.take(2 * count);
            let table_len =
                lookup.apply(self.encoder.cpu, numbers, kind, table, ranks, arena.lend());
            let table_len = table_len.ok_or(Abandoned::Misled)?;
            if let Some(start) = lookup.start {
                write_short_number(start, size, sink)?;
            }
            sink.put(&((table_len - 1) as u16).to_le_bytes())?;
            let ranks =
                column.mapped_to(&ranks[..count * rank_size(table_len)], rank_size(table_len));
            self.channel(Column { is_sorted: false, ..ranks }, sink, arena)?;
            table_len
        };
        self.inner_column(
            column.inner(&table[..table_len * size], kind == Kind::Float, true),
            sink,
            arena,
        )?;
        Ok(if lookup.start.is_some() { Map::DifferenceLookup } else { Map::Lookup })
    }
}

/// Writes a length byte, and then `number` in that many bytes: the fewest that hold it as a signed
/// number of `size` bytes.
fn write_short_number(number: u64, size: usize, sink: &mut Sink<'_>) -> Attempt {
    let number = signed(number, size);
    let len = if number == 0 {
        0
    } else {
        (1..size).find(|&len| signed(number as u64, len) == number).unwrap_or(size)
    };
    sink.put(&[len as u8])?;
    sink.put(&number.to_le_bytes()[..len])
}
