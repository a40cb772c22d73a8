//! Finds, from a sample of a column, which maps are worth writing.
//!
//! Most columns suit no map, and must not pay for the search. So each test is cheap, and is made
//! on a few hundred numbers at most.
//!
//! | Map | Passes if |
//! |---|---|
//! | Scale | It saves bits on the sample's floats: see [`Trial`] |
//! | Divisor | The sample's integers have one |
//! | Lookup | The values are few, and have gaps between them that no scale or divisor closes |
//! | Lookup of differences | The same holds of the differences, which are fewer than the values |

use super::columns::Columns;
use super::divisor::gcd;
use super::lookup::{Kind, table_capacity};
use super::scale::Scale;
use super::tally::{MAX_SAMPLE, Tally};
use super::trial::Trial;
use super::with_mapped_size;
use crate::block::arena::Arena;
use crate::histogram;
use crate::simd::number::signed;
use crate::simd::{Cpu, low_bits};

/// A column of fewer numbers cannot repay a map's fields.
const MIN_COUNT: usize = 8;
/// Beside a scale or a divisor, a lookup of differences needs this many numbers for each value.
const MIN_DIFFERENCE_USES: usize = 64;

// Shares of the places in a range that hold a value, in 1/256, below which a lookup is written.
/// For a thorough search, which keeps the lookup only if it proves shorter.
const DENSE: u32 = 230;
/// Closing the gaps then saves most of a bit on each difference.
const SPARSE: u32 = 150;
/// Values that fit a byte gain only where differences are taken. Scaled floats are mostly series.
const SPARSE_IN_BYTE: u32 = 110;
/// Small integers are often counts or categories, whose rare values only look like gaps.
const VERY_SPARSE: u32 = 64;

pub const SCRATCH_LEN: usize =
    2 * Arena::room::<u64>(MAX_SAMPLE) + 2 * Tally::SCRATCH_LEN + Trial::SCRATCH_LEN;

/// A map, and what the sample has told of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    DifferenceLookup,
    Lookup(Kind),
    /// With the divisor of the sample's integers.
    Scale(Scale, u64),
    /// With the sample's divisor.
    Divisor(u64),
    Unmapped,
}

/// The ways to write a column, the likeliest first. The last is [`Way::Unmapped`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Survey([Option<Way>; 4]);

impl Survey {
    pub const UNMAPPED: Self = Self([None; _]);

    pub fn ways(self) -> impl Iterator<Item = Way> {
        self.0.into_iter().flatten().chain([Way::Unmapped])
    }
}

/// One channel of some numbers, and how hard to look at it.
#[derive(Clone, Copy)]
pub struct Surveyor<'n> {
    pub cpu: Cpu,
    pub columns: Columns,
    /// From the channel's first number on.
    pub numbers: &'n [u8],
    pub are_floats: bool,
    /// Whether to pass every map that has a chance.
    pub is_thorough: bool,
}

/// What a sample shows of a scale or a divisor.
struct Arithmetic {
    way: Option<Way>,
    /// Whether it is a scale that needs no corrections.
    is_exact: bool,
    /// Whether the values are few, and a lookup would do better.
    loses_to_lookup: bool,
}

impl Surveyor<'_> {
    pub fn survey(self, mut arena: Arena<'_>) -> Survey {
        if self.count() < MIN_COUNT || !matches!(self.columns.size, 2 | 4 | 8) {
            return Survey::UNMAPPED;
        }
        // As with birthdays, a sample as long as the root of a table's length repeats a few values.
        // A smaller one already shows most columns to have too many values, or very few.
        let root = self.count().isqrt().max(3 * MIN_COUNT);
        let glance =
            (!self.is_thorough).then(|| self.of_sample(root - root / 4, true, arena.lend()));
        glance
            .flatten()
            .or_else(|| self.of_sample(2 * root, false, arena))
            .unwrap_or(Survey::UNMAPPED)
    }

    fn count(self) -> usize {
        (self.numbers.len() / self.columns.size).div_ceil(self.columns.channels)
    }

    /// Surveys up to `len` numbers. `None` if this `is_glance` and they leave a lookup in doubt.
    fn of_sample(self, len: usize, is_glance: bool, mut arena: Arena<'_>) -> Option<Survey> {
        let (size, count) = (self.columns.size, self.count());
        let len = len.min(MAX_SAMPLE).min(count - 1);
        let (sample, differences) = (arena.take(len), arena.take(len));
        with_mapped_size!(SIZE = size => self.sample::<SIZE>(sample, differences));
        // Whether the source of a tally has at most so many values.
        let are_few = |tally: &Tally<'_>, most: usize| {
            let values = tally.source_values();
            let is_doubtful = is_glance && values <= 2 * most && tally.is_vague();
            (!is_doubtful).then_some((2..=most).contains(&values))
        };
        // The estimates are rough, and writing a lookup that proves too large takes long.
        let most_values = most_values(count, size, self.is_thorough);
        let most_values = if self.is_thorough { 2 * most_values } else { most_values / 2 };

        let values = Tally::new(sample, &mut arena);
        let has_few_values = are_few(&values, most_values)?;
        let scale =
            self.are_floats.then(|| self.scale(&values, has_few_values, sample, arena.lend()));
        let arithmetic = scale.flatten().unwrap_or_else(|| self.divisor(&values, has_few_values));
        let lookup = arithmetic.loses_to_lookup.then(|| Way::Lookup(self.kind(values.values())));

        // Looking up differences forgoes rows and higher differences, so it must have far fewer values.
        let fewer = values.source_values() / 2;
        let most_differences = match arithmetic.way {
            _ if self.is_thorough => fewer.min(most_values),
            _ if size == 2 => 0,
            _ if lookup.is_some() => fewer / 8,
            Some(_) if arithmetic.is_exact => 0,
            Some(_) => fewer.min(count / MIN_DIFFERENCE_USES),
            None => fewer.min(most_values),
        };
        let has_few_differences = most_differences > 1 && {
            let steps = Tally::new(differences, &mut arena);
            are_few(&steps, most_differences)?
                && self.has_gaps(&steps, common_divisor(steps.values(), size))
        };
        // A file's header or one stray number spoils a divisor, but only adds a few differences.
        let may_be_spoilt = matches!(arithmetic.way, Some(Way::Divisor(2..)));
        let [first, last] = [has_few_differences, may_be_spoilt && !has_few_differences]
            .map(|is_tried| is_tried.then_some(Way::DifferenceLookup));
        Some(Survey([first, lookup, arithmetic.way, last]))
    }

    /// `None` if no scale suits the floats of the `sample`, whose distinct `values` are given.
    fn scale(
        self,
        values: &Tally<'_>,
        are_few: bool,
        sample: &mut [u64],
        mut arena: Arena<'_>,
    ) -> Option<Arithmetic> {
        let mut trial = Trial::new(self.cpu, self.columns.size, values, &mut arena);
        let scale = trial.best_scale(self.is_thorough)?;
        let (integers, is_exact) = trial.integers(scale, sample);
        let step = common_divisor(integers, self.columns.size);
        // A table holds each value's correction once, and a scale every time.
        let loses_to_lookup =
            are_few && (!is_exact || self.has_gaps(&Tally::new(integers, &mut arena), step));
        Some(Arithmetic { way: Some(Way::Scale(scale, step)), is_exact, loses_to_lookup })
    }

    fn divisor(self, values: &Tally<'_>, are_few: bool) -> Arithmetic {
        let size = self.columns.size;
        let step = common_divisor(values.values(), size);
        // Low bytes that never change cost nothing as planes. Nor are a float's low zeros a divisor.
        let twos = step.trailing_zeros();
        let free_bits = if self.are_floats { twos } else { twos / 8 * 8 };
        let saves_bits = step >> free_bits > 1 && values.values().len() > 2;
        // Quotients of half the size have half the planes to code and to restore.
        let saves_time = size == 8 && !self.are_floats && values.span(size) < 1 << 30;
        Arithmetic {
            way: (saves_bits || saves_time).then_some(Way::Divisor(step)),
            is_exact: false,
            loses_to_lookup: are_few && self.has_gaps(values, step),
        }
    }

    /// Whether so few of the places a `step` apart hold a value that ranks would be much shorter.
    fn has_gaps(self, tally: &Tally<'_>, step: u64) -> bool {
        let fits_byte = || tally.span(self.columns.size) / step < 256;
        let most = match self.are_floats {
            _ if self.is_thorough => DENSE,
            _ if !fits_byte() => SPARSE,
            true => SPARSE_IN_BYTE,
            false => VERY_SPARSE,
        };
        tally.density(step) < most
    }

    /// Fills the `sample` from all over the channel, and `differences` with how
    /// far the next number lies from each.
    fn sample<const SIZE: usize>(self, sample: &mut [u64], differences: &mut [u64]) {
        let numbers = self.numbers.as_chunks::<SIZE>().0;
        let read = |index: usize| self.columns.read(&numbers[index * self.columns.channels]);
        let places = histogram::spread(self.count() - 1, sample.len(), 1);
        for ((number, difference), index) in sample.iter_mut().zip(differences).zip(places) {
            *number = read(index);
            *difference = read(index + 1).wrapping_sub(*number) & low_bits(8 * SIZE);
        }
    }

    /// Integers are taken as signed unless more lie just above the middle of their range than just
    /// below its end.
    fn kind(self, values: &[u64]) -> Kind {
        let in_eighth = |eighth: u64| {
            values.iter().filter(|&&value| value >> (8 * self.columns.size - 3) == eighth).count()
        };
        match self.are_floats {
            true => Kind::Float,
            false if in_eighth(4) > in_eighth(7) => Kind::Unsigned,
            false => Kind::Signed,
        }
    }
}

/// The most values for which a column of `count` numbers of `size` bytes is looked up. Two-byte
/// numbers gain little by it and take long, so only a thorough search gives them a large table.
pub fn most_values(count: usize, size: usize, is_thorough: bool) -> usize {
    table_capacity(count * size) / if size == 2 && !is_thorough { 4 } else { 1 }
}

/// The greatest divisor of the distances between `integers`, or 1 if there are none.
fn common_divisor(integers: &[u64], size: usize) -> u64 {
    let distances = integers.windows(2).map(|pair| signed(pair[1].wrapping_sub(pair[0]), size));
    let distances = distances.map(i64::unsigned_abs);
    // Dividing is slow, so it stops once only the power of 2 is left, which needs none.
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
