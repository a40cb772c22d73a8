//! Finds, from a sample of a column, which maps are worth writing.
//!
//! A column is the numbers of one channel, and a map turns them into smaller integers: see
//! [`super`]. Most columns suit no map, and must not pay for the search. So each test is cheap, and
//! is made on a few hundred numbers at most.
//!
//! | Map | Passes if |
//! |---|---|
//! | Scale | It saves bits on the sample's floats: see [`ScaleSearch`] |
//! | Divisor | No scale does, and the numbers lie a multiple of it apart, or fit half their size |
//! | Lookup | The distinct values are few, and have gaps between them that no scale or divisor closes |
//! | Lookup of differences | The same holds of the differences, which are fewer than the values |
//!
//! The writer tries what has passed, in order, on the whole column. It keeps the first that works,
//! or the shortest of all if the survey is *thorough*, as it is at the highest level.

use super::columns::Columns;
use super::divisor::gcd;
use super::lookup::{Kind, table_capacity};
use super::scale::Scale;
use super::scale_search::ScaleSearch;
use super::value_counts::{MAX_SAMPLE, ValueCounts};
use super::with_mapped_size;
use crate::block::arena::Arena;
use crate::histogram;
use crate::simd::number::signed;
use crate::simd::{Cpu, low_bits};

/// A column of fewer numbers cannot repay a map's fields.
const MIN_COUNT: usize = 8;
/// A sample's length goes by the square root of the column's, but takes that root to be at least this.
/// More is surer on small blocks, and slower.
const MIN_ROOT: usize = 24;
/// A count of distinct values is an estimate that may be off by this factor either way. A larger
/// value passes fewer lookups in a quick survey, and more in a thorough one.
const ESTIMATE_ERROR: usize = 2;
/// Two-byte numbers gain little by a lookup and take long, so a quick survey gives them a table that
/// is this many times smaller. A larger value is faster, and larger.
const TWO_BYTE_TABLE_DIVISOR: usize = 4;
/// Integers of 8 bytes that span less than this in a sample will likely fit 4 in the whole column. A
/// larger value narrows more columns, and tries more in vain.
const NARROW_SPAN: u64 = 1 << 30;

// A lookup of differences cannot use the row above or further differences, so it must have far fewer
// values than the numbers do. For all three, a larger value passes it less often.
/// The distinct numbers that it needs for each distinct difference.
const VALUES_PER_DIFFERENCE: usize = 2;
/// A further factor on that, where the numbers themselves can be looked up.
const OVER_LOOKUP: usize = 8;
/// Beside a scale or a divisor, how often each difference must occur in the column, on average.
const MIN_DIFFERENCE_USES: usize = 64;

// A lookup passes if the values' density is below one of these limits, in 1/256. *Density* is the
// share of the possible values that occur. A larger limit looks up more columns, which is slower.
/// For a thorough survey, whose lookup is kept only if it proves shorter.
const THOROUGH_DENSITY: u32 = 230;
/// For values that span more than a byte. Closing the gaps saves most of a bit on each difference.
const WIDE_DENSITY: u32 = 150;
/// For floats that span less. A byte's code already skips its gaps, so they gain only if differences
/// are taken, as they mostly are of floats.
const BYTE_FLOAT_DENSITY: u32 = 110;
/// For integers that span less. They are often counts or categories, which take no differences.
const BYTE_INTEGER_DENSITY: u32 = 64;

pub const SCRATCH_LEN: usize =
    2 * Arena::room::<u64>(MAX_SAMPLE) + 2 * ValueCounts::SCRATCH_LEN + ScaleSearch::SCRATCH_LEN;

/// A way to write a column: a map, and what the sample has told of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    DifferenceLookup,
    /// With the order in which its table is sorted.
    Lookup(Kind),
    /// With the common divisor of the sample's scaled integers.
    Scale(Scale, u64),
    /// With the sample's common divisor.
    Divisor(u64),
    Unmapped,
}

/// The maps that have passed, in the order in which to try them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Survey([Option<Way>; 4]);

impl Survey {
    pub const UNMAPPED: Self = Self([None; _]);

    /// Those maps, and last [`Way::Unmapped`].
    pub fn ways(self) -> impl Iterator<Item = Way> {
        self.0.into_iter().flatten().chain([Way::Unmapped])
    }
}

/// One channel of some numbers, and how hard to look at it.
#[derive(Clone, Copy)]
pub struct Surveyor<'n> {
    pub cpu: Cpu,
    /// How the numbers are laid out.
    pub columns: Columns,
    /// From the channel's first number on, with those of the other channels in between.
    pub numbers: &'n [u8],
    pub are_floats: bool,
    /// Whether to pass every map that has a chance. A survey that is not thorough is *quick*.
    pub is_thorough: bool,
}

/// What a sample shows of the maps that need no table: a scale, or else a divisor.
struct Arithmetic {
    /// `None` if neither passes.
    way: Option<Way>,
    /// Whether it is a scale that gives back the floats with no corrections.
    is_exact: bool,
    /// Whether a lookup passes, since it would do better.
    loses_to_lookup: bool,
}

impl Surveyor<'_> {
    pub fn survey(self, mut arena: Arena<'_>) -> Survey {
        if self.count() < MIN_COUNT || !matches!(self.columns.size, 2 | 4 | 8) {
            return Survey::UNMAPPED;
        }
        // Repeats in a sample tell how many values there are. By the birthday paradox, they begin at
        // about the root of that count, and twice the root of the column's length shows enough. But
        // most columns have far too many values or very few, which a smaller sample shows sooner.
        let root = self.count().isqrt().max(MIN_ROOT);
        let (small, full) = (root - root / 4, 2 * root);
        let early = (!self.is_thorough).then(|| self.of_sample(small, true, arena.lend()));
        early.flatten().or_else(|| self.of_sample(full, false, arena)).unwrap_or(Survey::UNMAPPED)
    }

    /// The numbers in the column.
    fn count(self) -> usize {
        (self.numbers.len() / self.columns.size).div_ceil(self.columns.channels)
    }

    /// Surveys up to `len` numbers. `None` only if it `may_defer` to a larger sample, and this one
    /// leaves a lookup in doubt.
    fn of_sample(self, len: usize, may_defer: bool, mut arena: Arena<'_>) -> Option<Survey> {
        let (size, count) = (self.columns.size, self.count());
        let len = len.min(MAX_SAMPLE).min(count - 1);
        let (sample, differences) = (arena.take(len), arena.take(len));
        with_mapped_size!(SIZE = size => self.sample::<SIZE>(sample, differences));

        let values = ValueCounts::new(sample, &mut arena);
        let has_few_values = are_few(&values, self.most_estimated_values(), may_defer)?;
        let scale =
            self.are_floats.then(|| self.scale(&values, has_few_values, sample, arena.lend()));
        let arithmetic = scale.flatten().unwrap_or_else(|| self.divisor(&values, has_few_values));
        let lookup = arithmetic.loses_to_lookup.then(|| Way::Lookup(self.kind(values.values())));

        let most_differences = self.most_differences(&values, &arithmetic);
        let has_few_differences = most_differences > 1 && {
            let differences = ValueCounts::new(differences, &mut arena);
            are_few(&differences, most_differences, may_defer)?
                && self.has_gaps(&differences, common_divisor(differences.values(), size))
        };
        // A file's header or one stray number outside the sample makes a divisor fail, but adds only
        // a few distinct differences. So a lookup of those is the fallback, if it is not tried first.
        let needs_fallback = matches!(arithmetic.way, Some(Way::Divisor(2..)));
        let first = has_few_differences.then_some(Way::DifferenceLookup);
        let fallback = (needs_fallback && first.is_none()).then_some(Way::DifferenceLookup);
        Some(Survey([first, lookup, arithmetic.way, fallback]))
    }

    /// The highest estimate of distinct values at which a lookup is tried. One whose table overflows
    /// wastes much time, so a quick survey errs low.
    fn most_estimated_values(self) -> usize {
        let most = most_values(self.count(), self.columns.size, self.is_thorough);
        if self.is_thorough { most * ESTIMATE_ERROR } else { most / ESTIMATE_ERROR }
    }

    /// The same for distinct differences, given what else suits the `values`. With 0, only a
    /// divisor that fails brings on that map.
    fn most_differences(self, values: &ValueCounts<'_>, arithmetic: &Arithmetic) -> usize {
        let most = values.estimated_distinct() / VALUES_PER_DIFFERENCE;
        match arithmetic.way {
            _ if self.is_thorough => most.min(self.most_estimated_values()),
            // Two-byte differences have few gaps to close.
            _ if self.columns.size == 2 => 0,
            _ if arithmetic.loses_to_lookup => most / OVER_LOOKUP,
            // The differences of exactly scaled integers have no gaps, and need no table.
            Some(_) if arithmetic.is_exact => 0,
            // Corrections or a divisor leave something to gain, but only with a small table.
            Some(_) => most.min(self.count() / MIN_DIFFERENCE_USES),
            None => most.min(self.most_estimated_values()),
        }
    }

    /// `None` if no scale suits the floats of the `sample`, whose distinct `values` are given.
    /// Otherwise the sample is overwritten.
    fn scale(
        self,
        values: &ValueCounts<'_>,
        has_few_values: bool,
        sample: &mut [u64],
        mut arena: Arena<'_>,
    ) -> Option<Arithmetic> {
        let mut search = ScaleSearch::new(self.cpu, self.columns.size, values, &mut arena);
        let scale = search.best_scale(self.is_thorough)?;
        let (integers, is_exact) = search.integers(scale, sample);
        let divisor = common_divisor(integers, self.columns.size);
        // An inexact scale pays for a correction with every number, and a table once for each value.
        let loses_to_lookup = has_few_values
            && (!is_exact || self.has_gaps(&ValueCounts::new(integers, &mut arena), divisor));
        Some(Arithmetic { way: Some(Way::Scale(scale, divisor)), is_exact, loses_to_lookup })
    }

    /// Floats that suit no scale come here too, with their bits read as integers.
    fn divisor(self, values: &ValueCounts<'_>, has_few_values: bool) -> Arithmetic {
        let size = self.columns.size;
        let divisor = common_divisor(values.values(), size);
        // Dividing out whole low bytes saves nothing, since a byte that never changes takes no room
        // when coded. In floats, any power of 2 only shows a short significand.
        let twos = divisor.trailing_zeros();
        let useless_twos = if self.are_floats { twos } else { twos / 8 * 8 };
        // Any two values have a divisor: their distance.
        let saves_bits = divisor >> useless_twos > 1 && values.values().len() > 2;
        // Even with a divisor of 1, quotients of half the size are half the bytes to code and restore.
        let saves_time = size == 8 && !self.are_floats && values.span(size) < NARROW_SPAN;
        Arithmetic {
            way: (saves_bits || saves_time).then_some(Way::Divisor(divisor)),
            is_exact: false,
            loses_to_lookup: has_few_values && self.has_gaps(values, divisor),
        }
    }

    /// Whether so few of the possible values, which lie a `divisor` apart, occur that their ranks in
    /// a table would be much shorter.
    #[inline(never)]
    fn has_gaps(self, values: &ValueCounts<'_>, divisor: u64) -> bool {
        let fits_byte = || values.span(self.columns.size) / divisor < 256;
        let limit = match self.are_floats {
            _ if self.is_thorough => THOROUGH_DENSITY,
            _ if !fits_byte() => WIDE_DENSITY,
            true => BYTE_FLOAT_DENSITY,
            false => BYTE_INTEGER_DENSITY,
        };
        values.density(divisor) < limit
    }

    /// Fills the `sample` from all over the channel, and `differences` with how far the next number
    /// lies from each.
    fn sample<const SIZE: usize>(self, sample: &mut [u64], differences: &mut [u64]) {
        let numbers = self.numbers.as_chunks::<SIZE>().0;
        let read = |index: usize| self.columns.read(&numbers[index * self.columns.channels]);
        let indices = histogram::spread(self.count() - 1, sample.len(), 1);
        for ((number, difference), index) in sample.iter_mut().zip(differences).zip(indices) {
            *number = read(index);
            *difference = read(index + 1).wrapping_sub(*number) & low_bits(8 * SIZE);
        }
    }

    /// How to sort the `values`, so that near ones get near ranks.
    ///
    /// Read as unsigned, small negative integers lie in the last eighth of the range, and unsigned
    /// ones that have just passed its middle lie in the fifth. The more common of the two decides.
    fn kind(self, values: &[u64]) -> Kind {
        let with_top_bits = |bits: u64| {
            values.iter().filter(|&&value| value >> (8 * self.columns.size - 3) == bits).count()
        };
        match self.are_floats {
            true => Kind::Float,
            false if with_top_bits(0b100) > with_top_bits(0b111) => Kind::Unsigned,
            false => Kind::Signed,
        }
    }
}

/// Whether the column seems to have from 2 to `most` distinct values. `None` if the survey
/// `may_defer`, and the sample neither rules that out nor has repeats enough to show it.
fn are_few(counts: &ValueCounts<'_>, most: usize, may_defer: bool) -> Option<bool> {
    let distinct = counts.estimated_distinct();
    let defers = may_defer && distinct <= ESTIMATE_ERROR * most && counts.has_few_repeats();
    (!defers).then_some((2..=most).contains(&distinct))
}

/// The most values in the table of a column of `count` numbers of `size` bytes.
pub fn most_values(count: usize, size: usize, is_thorough: bool) -> usize {
    table_capacity(count * size)
        / if size == 2 && !is_thorough { TWO_BYTE_TABLE_DIVISOR } else { 1 }
}

/// The greatest common divisor of the distances between `integers`, or 1 if there are none.
#[inline(never)]
fn common_divisor(integers: &[u64], size: usize) -> u64 {
    let distances = integers.windows(2).map(|pair| signed(pair[1].wrapping_sub(pair[0]), size));
    let distances = distances.map(i64::unsigned_abs);
    // Division is slow. Once no odd factor is left, the answer is the power of 2 that all the
    // distances share, and that can be read from their low bits. With no distances, it is 2^0.
    let twos = distances.clone().fold(0, |bits, distance| bits | distance).trailing_zeros() % 64;
    let mut divisor = 0;
    for distance in distances {
        divisor = gcd(divisor, distance);
        if divisor.is_power_of_two() {
            return 1 << twos;
        }
    }
    divisor.max(1)
}
