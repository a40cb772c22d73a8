//! The page's mapped node.

use super::input::{Input, little_endian};
use super::{Feature, Place, Result, SIZES, Tally, array, must, reserved_unless};

pub const MAPPED_TAG: u8 = 0x0f;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Map {
    None,
    Divisor,
    Scale,
    CorrectedScale,
    Lookup,
    LookupOfDifferences,
}

impl Map {
    pub const ALL: [Self; 6] = {
        use Map::*;
        [None, Divisor, Scale, CorrectedScale, Lookup, LookupOfDifferences]
    };

    pub fn sizes(self) -> &'static [usize] {
        match self {
            Self::None => &SIZES,
            Self::Scale | Self::CorrectedScale => &[4, 8],
            Self::Divisor | Self::Lookup | Self::LookupOfDifferences => &[2, 4, 8],
        }
    }

    pub fn has_table(self) -> bool {
        matches!(self, Self::Lookup | Self::LookupOfDifferences)
    }

    fn read(input: &mut Input, s: usize) -> Result<Self> {
        let name = usize::from(input.byte()?);
        reserved_unless(Self::ALL.get(name).is_some_and(|map| map.sizes().contains(&s)))?;
        Ok(Self::ALL[name])
    }
}

/// Reads the node after its tag.
pub fn read(input: &mut Input, n: usize, place: Place, tally: &mut Tally) -> Result<Vec<u8>> {
    must(place.depth == 0, "a mapped node has depth 0")?;
    let (channels, shape) = (usize::from(input.byte()?) + 1, usize::from(input.byte()?));
    let (s, k, big_endian) = (shape % 8 + 1, shape / 8 % 16, shape >= 128);
    reserved_unless(SIZES.contains(&s) && k < s && !(big_endian && s == 1))?;
    must(k + channels * s <= n, "every channel has a number")?;
    let count = (n - k) / s;
    let maps: Vec<Map> = (0..channels).map(|_| Map::read(input, s)).collect::<Result<_>>()?;
    let (skipped, tail) = (input.bytes(k)?, input.bytes(n - k - count * s)?);
    tally.extend([Feature::Mapped, Feature::MappedNumbers { size: s, big_endian }]);
    tally.extend((channels > 32).then_some(Feature::Over32Channels));
    tally.extend((!count.is_multiple_of(channels)).then_some(Feature::UnequalChannels));
    tally.extend((k > 0 && !tail.is_empty()).then_some(Feature::MappedSkipAndTail));

    let mut columns = Vec::new();
    for (c, map) in maps.into_iter().enumerate() {
        let e = (c..count).step_by(channels).len();
        columns.push(Column { input, tally, e, s, level: 0 }.read(map)?);
    }
    let mut string = skipped.to_vec();
    for i in 0..count {
        let mut bytes = columns[i % channels][i / channels].to_le_bytes()[..s].to_vec();
        if big_endian {
            bytes.reverse();
        }
        string.extend(bytes);
    }
    Ok([&string, tail].concat())
}

/// The low `bits` of `number`, as a two's complement number.
fn signed(number: i128, bits: usize) -> i128 {
    let low = number.rem_euclid(1 << bits);
    if 2 * low >= 1 << bits { low - (1 << bits) } else { low }
}

/// A column whose fields are yet to be read.
struct Column<'a, 'input> {
    input: &'a mut Input<'input>,
    tally: &'a mut Tally,
    e: usize,
    s: usize,
    level: usize,
}

impl Column<'_, '_> {
    fn read(&mut self, map: Map) -> Result<Vec<i128>> {
        self.tally.insert(Feature::Map { map, size: self.s, level: self.level });
        let numbers = match map {
            Map::None => self.channel(self.s),
            Map::Divisor => self.divisor(),
            Map::Scale => self.scale(),
            Map::CorrectedScale => self.corrected_scale(),
            Map::Lookup => self.lookup(),
            Map::LookupOfDifferences => self.lookup_of_differences(),
        };
        Ok(numbers?.into_iter().map(|number| number.rem_euclid(1 << (8 * self.s))).collect())
    }

    fn channel(&mut self, size: usize) -> Result<Vec<i128>> {
        array::channel(self.input, self.e, size, Place::BLOCK, self.tally)
    }

    fn short_number(&mut self) -> Result<i128> {
        let l = usize::from(self.input.byte()?);
        must(l <= self.s, "a short number has at most s bytes")?;
        self.tally.insert(Feature::ShortNumber(l));
        Ok(signed(little_endian(self.input.bytes(l)?).into(), 8 * l))
    }

    fn inner(&mut self, e: usize) -> Result<Vec<i128>> {
        let (s, level) = (self.s, self.level + 1);
        must(level <= 2, "the level is at most 2")?;
        let map = Map::read(self.input, s)?;
        Column { input: self.input, tally: self.tally, e, s, level }.read(map)
    }

    fn divisor(&mut self) -> Result<Vec<i128>> {
        let u = usize::from(self.input.byte()?);
        must([1, 2, 4, 8].contains(&u) && u <= self.s, "u is 1, 2, 4 or 8, and at most s")?;
        self.tally.insert(Feature::Quotients { size: u, of: self.s });
        let (a, d) = (self.short_number()?, self.short_number()?);
        Ok(self.channel(u)?.into_iter().map(|q| a + d * q).collect())
    }

    fn scale(&mut self) -> Result<Vec<i128>> {
        let (p, size) = (self.input.byte()?, self.s);
        must(matches!(p, 0..=22 | 128..=192), "p names a scale")?;
        let scale = if p < 128 { 10_u128.pow(p.into()) } else { 1 << (p - 128) };
        self.tally.insert(Feature::Scale { binary: p >= 128, size });
        self.tally.extend([0, 22, 128, 192].contains(&p).then_some(Feature::ScaleAtEnd(p)));

        let bits = if size == 4 { 32 } else { 52 };
        let mut floats = Vec::new();
        for integer in self.divisor()?.into_iter().map(|number| signed(number, bits)) {
            if integer == -(1 << (bits - 1)) || integer == (1 << (bits - 1)) - 1 {
                self.tally.insert(Feature::IntegerAtEnd { negative: integer < 0, size });
            }
            let float = integer as f64 / scale as f64;
            let float = if size == 4 { (float as f32).to_bits().into() } else { float.to_bits() };
            floats.push(float.into());
        }
        Ok(floats)
    }

    fn corrected_scale(&mut self) -> Result<Vec<i128>> {
        must(self.e >= 4, "a corrected scale has at least four numbers")?;
        let (floats, x, corrections) = (self.scale()?, self.input.field(self.e)?, self.channel(1)?);
        must(corrections.iter().filter(|&&c| c == 255).count() == x, "x corrections are 255")?;
        let (mut exceptions, full) = (Vec::new(), self.e / 4);
        while exceptions.len() < x {
            exceptions.extend(self.inner(full.min(x - exceptions.len()))?);
        }
        self.tally.insert(Feature::ExceptionColumns(x.div_ceil(full)));

        let mut exceptions = exceptions.into_iter();
        let correct = |(float, c): (i128, i128)| match c {
            255 => exceptions.next(),
            _ if c % 2 == 0 => Some(float + c / 2),
            _ => Some(float - (c + 1) / 2),
        };
        Ok(floats.into_iter().zip(corrections).flat_map(correct).collect())
    }

    fn lookup(&mut self) -> Result<Vec<i128>> {
        let m = little_endian(self.input.bytes(2)?) as usize + 1;
        must(m <= self.e / 2, "a table is at most half as long as its column")?;
        let r = if m <= 256 { 1 } else { 2 };
        self.tally.insert(Feature::Ranks { size: r, of: self.s });
        let (ranks, table) = (self.channel(r)?, self.inner(m)?);
        must(ranks.iter().all(|&rank| rank < m as i128), "each rank is less than m")?;
        Ok(ranks.into_iter().map(|rank| table[rank as usize]).collect())
    }

    fn lookup_of_differences(&mut self) -> Result<Vec<i128>> {
        let (mut number, differences) = (self.short_number()?, self.lookup()?);
        let add = |difference| {
            number += difference;
            number
        };
        Ok(differences.into_iter().map(add).collect())
    }
}
