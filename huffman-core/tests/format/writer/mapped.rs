//! Writes mapped nodes. Few strings suit a map, so this picks the fields and works out the string.
//!
//! Numbers are held in 64 bits, of which those above their size are meaningless.

use super::{Limit, Writer};
use crate::data::Source;
use crate::reference::{Kind, MAPPED_TAG, Map, Place, SIZES};

#[derive(Clone, Copy)]
struct Column {
    e: usize,
    s: usize,
    level: usize,
    /// How deep the nodes of its planes may go.
    height: usize,
}

impl<'a> Writer<'a> {
    /// A string of `n` bytes, a mapped node for it, and the limits that the node passes.
    pub fn mapped(
        source: &'a mut Source,
        n: usize,
        height: usize,
    ) -> (Vec<u8>, Vec<u8>, Vec<Limit>) {
        let mut writer = Self { source, bytes: Vec::new(), passed: Vec::new() };
        if writer.oversteps(Limit::ArrayWithinANode, 50) {
            writer.bytes.extend([Kind::Parts as u8, 0]);
        }
        (writer.mapped_node(n, height), writer.bytes, writer.passed)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.source.below(choices.len())]
    }

    /// Whether to pass `limit`, which happens once in so many `odds`.
    fn oversteps(&mut self, limit: Limit, odds: usize) -> bool {
        let passed = self.one_in(odds);
        self.note(limit, passed);
        passed
    }

    fn mapped_node(&mut self, n: usize, height: usize) -> Vec<u8> {
        let s = if self.one_in(3) { self.pick(&SIZES) } else { self.pick(&[4, 8]) };
        let s = if s > n { 1 } else { s };
        let (k, big_endian) = (self.source.below(s.min(n - s + 1)), s > 1 && self.one_in(2));
        let (count, many) = ((n - k) / s, 1 + self.source.below(40));
        let channels = if self.one_in(40) { 256 } else { self.pick(&[1, 1, 1, 1, 2, 2, 3, many]) };
        let channels = channels.min(count);
        let column = |c: usize| Column { e: (count - c).div_ceil(channels), s, level: 0, height };
        let maps: Vec<Map> = (0..channels).map(|c| self.map(column(c))).collect();
        let (skipped, tail) = (self.source.noise(k), self.source.noise(n - k - count * s));

        let shape = s - 1 + 8 * k + 128 * usize::from(big_endian);
        self.bytes.extend([MAPPED_TAG, (channels - 1) as u8, shape as u8]);
        self.bytes.extend(maps.iter().map(|&map| map as u8));
        self.bytes.extend(skipped.iter().chain(&tail));
        let mut numbers = vec![0; count * s];
        for (c, map) in maps.into_iter().enumerate() {
            let places = numbers.chunks_mut(s).skip(c).step_by(channels);
            for (place, number) in places.zip(self.column(map, column(c))) {
                place.copy_from_slice(&number.to_le_bytes()[..s]);
                if big_endian {
                    place.reverse();
                }
            }
        }
        [skipped, numbers, tail].concat()
    }

    fn map(&mut self, Column { e, s, level, .. }: Column) -> Map {
        loop {
            let map = self.pick(&Map::ALL);
            let too_deep = map.has_table() && level >= 2;
            let too_short = (map.has_table() && e < 2) || (map == Map::CorrectedScale && e < 4);
            if map.sizes().contains(&s) && (!too_deep && !too_short || self.one_in(20)) {
                return map;
            }
        }
    }

    fn column(&mut self, map: Map, column: Column) -> Vec<u64> {
        match map {
            Map::None => self.any_channel(column.s, column),
            Map::Divisor => self.divisor(column),
            Map::Scale => self.scale(column),
            Map::CorrectedScale => self.corrected_scale(column),
            Map::Lookup => self.lookup(column),
            Map::LookupOfDifferences => {
                let b = self.short_number(column.s);
                let add = |sum: &mut u64, difference| {
                    *sum = sum.wrapping_add(difference);
                    Some(*sum)
                };
                self.lookup(column).into_iter().scan(b, add).collect()
            }
        }
    }

    fn inner(&mut self, e: usize, outer: Column) -> Vec<u64> {
        let column = Column { e, level: outer.level + 1, ..outer };
        self.note(Limit::Level, column.level > 2);
        let map = self.map(column);
        self.bytes.push(map as u8);
        self.column(map, column)
    }

    /// A number of `size` bytes, most often at or beside one where something wraps or rounds.
    fn number(&mut self, size: usize) -> u64 {
        let edge = self.pick(&[0, 0, 1 << 24, 1 << 31, 1 << 51, 1 << (8 * size - 1)]);
        let noise = u64::from_le_bytes(self.source.noise(8).try_into().unwrap());
        let number = self.pick(&[edge, edge, u64::wrapping_sub(edge, 1), edge + 1, noise]);
        number & u64::MAX >> (64 - 8 * size)
    }

    /// `e` values from `next`, in runs of any length, so that some codings are short.
    fn values(&mut self, e: usize, mut next: impl FnMut(&mut Self) -> u64) -> Vec<u64> {
        let longest = self.pick(&[1, 8, e, 4 * e]);
        let run = || std::iter::repeat_n(next(self), 1 + self.source.below(longest));
        std::iter::repeat_with(run).flatten().take(e).collect()
    }

    fn short_number(&mut self, s: usize) -> u64 {
        let any = self.source.below(s + 1);
        let l = if self.oversteps(Limit::ShortNumber, 300) { s + 1 } else { self.pick(&[any, s]) };
        let number = if l == 0 { 0 } else { self.number(l.min(8)) };
        self.bytes.push(l as u8);
        self.bytes.extend(&u128::from(number).to_le_bytes()[..l]);
        let unused = 128 - 8 * l.max(1);
        (i128::from(number) << unused >> unused) as u64
    }

    /// A column has many planes, so they keep to every limit but that of depth.
    fn channel(&mut self, numbers: &[u64], size: usize, height: usize) {
        let mut numbers = numbers.to_vec();
        self.transform(&mut numbers, size);
        for j in 0..size {
            let plane: Vec<u8> = numbers.iter().map(|number| number.to_le_bytes()[j]).collect();
            let height = if self.one_in(12) { height.saturating_sub(1) } else { 0 };
            let attempt = || Writer::at(Place::BLOCK.child(), self.source, &plane, height);
            let (node, passed) = std::iter::repeat_with(attempt)
                .find(|(_, passed)| passed.iter().all(|&limit| limit == Limit::Depth))
                .unwrap();
            self.bytes.extend(node);
            self.passed.extend(passed);
        }
    }

    fn any_channel(&mut self, size: usize, column: Column) -> Vec<u64> {
        let numbers = self.values(column.e, |writer| writer.number(size));
        self.channel(&numbers, size, column.height);
        numbers
    }

    fn divisor(&mut self, column: Column) -> Vec<u64> {
        let s = column.s;
        let u = match self.oversteps(Limit::QuotientSize, 100) {
            true => self.pick(&[3, if s < 8 { 2 * s } else { 7 }]),
            false => self.pick(&[1, 2, 4, 8]).min(s),
        };
        self.bytes.push(u as u8);
        let (a, d) = (self.short_number(s), self.short_number(s));
        self.any_channel(u, column).into_iter().map(|q| q.wrapping_mul(d).wrapping_add(a)).collect()
    }

    fn scale(&mut self, column: Column) -> Vec<u64> {
        let (decimal, binary) = (self.source.below(23), 128 + self.source.below(65));
        let p = match self.oversteps(Limit::Scale, 60) {
            true => self.pick(&[23, 127, 193, 255]),
            false => self.pick(&[0, 22, 128, 192, decimal, decimal, decimal, binary]),
        };
        self.bytes.push(p as u8);
        let unused = if column.s == 4 { 32 } else { 12 };
        let float = |number: u64| {
            let integer = (number << unused) as i64 >> unused;
            // Neither way divides, as the reference decoder does, and both round correctly.
            let float: f64 = match p {
                ..128 => format!("{integer}e-{p}").parse().unwrap(),
                _ => integer as f64 * f64::from_bits((1023 + 128 - p as u64) << 52),
            };
            if column.s == 4 { (float as f32).to_bits().into() } else { float.to_bits() }
        };
        self.divisor(column).into_iter().map(float).collect()
    }

    fn corrected_scale(&mut self, column: Column) -> Vec<u64> {
        let (e, mut floats) = (column.e, self.scale(column));
        self.note(Limit::FewCorrections, e < 4);
        let exceptions_in_8 = match column.level {
            ..2 => self.pick(&[0, 1, 3, 5, 8]),
            _ => usize::from(self.one_in(8)),
        };
        let corrections = self.values(e, |writer| {
            let any = writer.source.below(255) as u64;
            let excepted = writer.source.below(8) < exceptions_in_8;
            if excepted { 255 } else { writer.pick(&[0, 1, 2, 253, 254, any]) }
        });
        let mut x = corrections.iter().filter(|&&c| c == 255).count();
        if self.oversteps(Limit::ExceptionCount, 30) {
            x = if x == 0 || self.one_in(2) { x + 1 } else { x - 1 };
        }
        self.field(x, e);
        self.channel(&corrections, 1, column.height);

        let full = (e / 4).max(1);
        let inner = |first| self.inner(full.min(x - first), column);
        let mut exceptions = (0..x).step_by(full).flat_map(inner).collect::<Vec<_>>().into_iter();
        for (float, c) in floats.iter_mut().zip(corrections) {
            *float = match c {
                255 => exceptions.next().unwrap_or(0),
                _ => float.wrapping_add(c >> 1 ^ (c & 1).wrapping_neg()),
            };
        }
        floats
    }

    fn lookup(&mut self, column: Column) -> Vec<u64> {
        let (most, any) = (column.e / 2, 1 + self.source.below(column.e / 2));
        let m = self.pick(&[1, 255, 256, 257, any, any, most]).min(most);
        let m = if m == 0 || self.one_in(40) { most + 1 } else { m }.min(65_536);
        self.note(Limit::TableLength, m > most);
        let mut ranks = self.values(column.e, |writer| {
            let any = writer.source.below(m);
            writer.pick(&[0, m - 1, any, any]) as u64
        });
        if m != 256 && m != 65_536 && self.oversteps(Limit::Rank, 30) {
            let any = self.source.below(column.e);
            ranks[self.pick(&[any, column.e - 1])] = m as u64;
        }
        self.bytes.extend(((m - 1) as u16).to_le_bytes());
        self.channel(&ranks, if m <= 256 { 1 } else { 2 }, column.height);
        let table = self.inner(m, column);
        ranks.into_iter().map(|rank| table[rank as usize % m]).collect()
    }
}
