//! Codes a string in a way picked at random from all that the grammar allows, sensible or not.
//! Now and then it steps just past a limit, and says so.

mod arrays;
mod mapped;

use crate::data::Source;
use crate::reference::{Kind, Place};
use std::collections::BTreeSet;
use std::iter::repeat_n;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    Depth,
    Nesting,
    CodeLength,
    GroupSize,
    ArrayWithinANode,
    Level,
    ShortNumber,
    QuotientSize,
    Scale,
    FewCorrections,
    ExceptionCount,
    TableLength,
    Rank,
}

pub struct Writer<'a> {
    source: &'a mut Source,
    bytes: Vec<u8>,
    passed: Vec<Limit>,
}

impl<'a> Writer<'a> {
    /// A node for `string` that goes about `height` nodes deep, and the limits that it passes.
    pub fn coding(source: &'a mut Source, string: &[u8], height: usize) -> (Vec<u8>, Vec<Limit>) {
        Self::at(Place::BLOCK, source, string, height)
    }

    fn at(
        place: Place,
        source: &'a mut Source,
        string: &[u8],
        height: usize,
    ) -> (Vec<u8>, Vec<Limit>) {
        let mut writer = Self { source, bytes: Vec::new(), passed: Vec::new() };
        writer.node(string, place, height);
        (writer.bytes, writer.passed)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.source.below(odds) == 0
    }

    fn note(&mut self, limit: Limit, passed: bool) {
        self.passed.extend(passed.then_some(limit));
    }

    fn field(&mut self, value: usize, m: usize) {
        self.bytes.extend(field(value, m));
    }

    fn node(&mut self, string: &[u8], place: Place, height: usize) {
        self.note(Limit::Depth, place.depth > 16);
        self.note(Limit::Nesting, place.nesting > 2);
        let symbols: BTreeSet<u8> = string.iter().copied().collect();
        let array_odds = if place.depth == 0 { 4 } else { 400 };
        match (height, self.source.below(5)) {
            (0, 0..4) if symbols.len() == 1 => self.bytes.extend([Kind::Run as u8, string[0]]),
            (0, 0) => self.bytes.extend([&[Kind::Stored as u8], string].concat()),
            (0, 1 | 2) | (1..5, 0 | 1) if symbols.len() <= 64 => {
                self.group(string, symbols, place, height);
            }
            (0, _) => self.bit_stream(string, symbols),
            _ if self.one_in(array_odds) => self.planes(string, place, height),
            _ if self.one_in(array_odds) => self.array(string, place, height),
            (_, 0..4) if string.len() > 1 => self.branch(string, place, height),
            _ => self.parts(string, place, height),
        }
    }

    /// Only one of a node's children goes the whole `height`, which keeps codings small.
    fn child(&mut self, string: &[u8], place: Place, height: usize, tallest: bool) {
        let height = if tallest || (height < 4 && self.one_in(3)) { height - 1 } else { 0 };
        self.node(string, place.child(), height);
    }

    /// Writes a tag and a set of `symbols`, with unused ones added until there are `s`.
    fn symbol_set(&mut self, kind: Kind, mut symbols: BTreeSet<u8>, s: usize) -> Vec<u8> {
        while symbols.len() < s {
            symbols.insert(self.source.below(256) as u8);
        }
        let (g, mut next, mut bits) = (self.source.below(8), 0, Vec::new());
        for symbol in symbols.iter().copied().map(usize::from) {
            let gap = symbol - next;
            bits.extend(repeat_n(0, gap >> g).chain([1]).chain(digits(gap, g).rev()));
            next = symbol + 1;
        }
        self.bytes.extend([kind as u8 | (g as u8) << 4, (symbols.len() - 1) as u8]);
        self.bytes.extend(high_first(&bits));
        symbols.into_iter().collect()
    }

    /// The lengths of a complete code of `s` symbols, in ascending order.
    fn lengths(&mut self, s: usize, limit: usize) -> Vec<usize> {
        let (mut lengths, lopsided) = (vec![1, 1], self.one_in(2));
        while lengths.len() < s {
            let open = lengths.partition_point(|&length| length < limit);
            let leaf = if lopsided { open - 1 } else { self.source.below(open) };
            lengths[leaf] += 1;
            lengths.push(lengths[leaf]);
            lengths.sort();
        }
        lengths
    }

    fn bit_stream(&mut self, string: &[u8], symbols: BTreeSet<u8>) {
        let n = string.len();
        let limit = if n > 4096 { 11 } else { (n.ilog2() as usize + 1).min(10) };
        let s = (symbols.len() + self.source.below(12)).clamp(2, 256.min(1 << limit));
        let symbols = self.symbol_set(Kind::BitStream, symbols, s);
        let excess = usize::from(self.one_in(30));
        let lengths = self.lengths(s, limit + excess);
        self.note(Limit::CodeLength, lengths[s - 1] > limit);

        let mut counts = [0; 256];
        string.iter().for_each(|&byte| counts[usize::from(byte)] -= 1);
        let mut commonest_first = symbols.clone();
        commonest_first.sort_by_key(|&symbol| counts[usize::from(symbol)]);
        let mut code: Vec<_> = lengths.into_iter().zip(commonest_first).collect();
        code.sort();
        // A codeword is the share of the code space before it, as a binary fraction.
        let (mut codewords, mut share) = (vec![Vec::new(); 256], 0);
        for (length, symbol) in code {
            codewords[usize::from(symbol)] = digits(share, 16).rev().take(length).collect();
            share += 1 << (16 - length);
        }
        let codeword = |&symbol: &u8| &codewords[usize::from(symbol)];

        let lengths = symbols.iter().flat_map(|symbol| digits(codeword(symbol).len(), 4).rev());
        self.bytes.extend(high_first(&lengths.collect::<Vec<_>>()));
        let streams: Vec<Vec<u8>> = string
            .chunks(if n < 512 { n } else { n.div_ceil(4) })
            .map(|chunk| high_first(&chunk.iter().flat_map(codeword).copied().collect::<Vec<_>>()))
            .collect();
        streams.iter().for_each(|stream| self.field(stream.len(), n));
        self.bytes.extend(streams.concat());
    }

    /// Nests the payload if a few tries find a node short enough, and marks the tag at `tag_at`.
    fn payload(&mut self, tag_at: usize, bits: &[u8], place: Place, height: usize) {
        let payload = low_first(bits);
        for _ in 0..if height == 0 { 0 } else { self.source.below(4) } {
            let height = self.source.below(height).max(self.source.below(height));
            let (node, passed) = Writer::at(place.payload(), self.source, &payload, height);
            if node.len() < payload.len() {
                self.bytes[tag_at] |= 8;
                self.field(node.len(), payload.len());
                self.bytes.extend(node);
                self.passed.extend(passed);
                return;
            }
        }
        self.bytes.extend(payload);
    }

    fn branch(&mut self, string: &[u8], place: Place, height: usize) {
        let n = string.len();
        // The format does not ask that equal bytes take the same side.
        let threshold = string[self.source.below(n)];
        let mut bits = match self.source.below(4) {
            0 => self.source.uniform(n, 2),
            1 => self.source.runs(n, 2, n),
            2 => (0..n).map(|at| at as u8 & 1).collect(),
            _ => string.iter().map(|&byte| u8::from(byte > threshold)).collect(),
        };
        if bits.iter().all(|&bit| bit == bits[0]) {
            bits[self.source.below(n)] ^= 1;
        }
        let side = |side| (0..n).filter(|&at| bits[at] == side).map(|at| string[at]).collect();
        let (zeros, mut ones): (Vec<u8>, Vec<u8>) = (side(0), side(1));
        ones.reverse();

        let tag_at = self.bytes.len();
        self.bytes.push(Kind::Branch as u8);
        self.field(zeros.len(), n);
        self.payload(tag_at, &bits, place, height.min(4));
        self.child(&zeros, place, height, zeros.len() > ones.len());
        self.child(&ones, place, height, zeros.len() <= ones.len());
    }

    fn group(&mut self, string: &[u8], mut symbols: BTreeSet<u8>, place: Place, height: usize) {
        let spare = if self.one_in(4) { self.source.below(64) } else { 0 };
        let s = if self.one_in(100) { 65 } else { (symbols.len() + spare).clamp(2, 64) };
        self.note(Limit::GroupSize, s > 64);
        let room = s.next_power_of_two();
        if s < room && self.one_in(2) {
            symbols.remove(&0);
        }
        let tag_at = self.bytes.len();
        let symbols = self.symbol_set(Kind::Group, symbols, s);
        let index = |byte| {
            let index = symbols.binary_search(byte);
            digits(index.unwrap_or_else(|_| s + self.source.below(room - s)), room.ilog2() as usize)
        };
        let bits: Vec<u8> = string.iter().flat_map(index).collect();
        self.payload(tag_at, &bits, place, height);
    }

    fn parts(&mut self, mut string: &[u8], place: Place, height: usize) {
        let count = if self.one_in(100) { 256 } else { 1 + self.source.below(3) };
        let count = count.min(string.len());
        self.bytes.extend([Kind::Parts as u8, (count - 1) as u8]);
        let tallest = self.source.below(count);
        for left in (1..count).rev() {
            let length = 1 + self.source.below((string.len() - left).div_ceil(left));
            self.field(length, string.len());
            self.child(&string[..length], place, height, left == tallest);
            string = &string[length..];
        }
        self.child(string, place, height, tallest == 0);
    }
}

fn field(value: usize, m: usize) -> Vec<u8> {
    value.to_le_bytes()[..=m.ilog2() as usize / 8].to_vec()
}

/// The low `count` bits of `number`, lowest first.
fn digits(number: usize, count: usize) -> impl DoubleEndedIterator<Item = u8> {
    (0..count).map(move |at| (number >> at & 1) as u8)
}

fn low_first(bits: &[u8]) -> Vec<u8> {
    bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit)).collect()
}

fn high_first(bits: &[u8]) -> Vec<u8> {
    low_first(bits).into_iter().map(u8::reverse_bits).collect()
}
