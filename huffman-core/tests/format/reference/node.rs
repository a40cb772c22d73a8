//! The page's nodes.

use super::input::{Input, low_first};
use super::{Feature, MAPPED_TAG, Result, Tally, array, mapped, must, planes, reserved_unless};
use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Stored,
    Run,
    BitStream,
    Branch,
    Group,
    Planes,
    Parts,
    Array,
}

impl Kind {
    pub const ALL: [Self; 8] = {
        use Kind::*;
        [Stored, Run, BitStream, Branch, Group, Planes, Parts, Array]
    };
}

/// Where a node stands among the others.
#[derive(Clone, Copy)]
pub struct Place {
    pub depth: usize,
    pub nesting: usize,
}

impl Place {
    pub const BLOCK: Self = Self { depth: 0, nesting: 0 };

    pub fn child(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    pub fn payload(self) -> Self {
        Self { nesting: self.nesting + 1, ..self.child() }
    }
}

/// Decodes a node for `n` bytes that must take all of `bytes`.
pub fn exactly(bytes: &[u8], n: usize, place: Place, tally: &mut Tally) -> Result<Vec<u8>> {
    let mut input = Input(bytes);
    let string = node(&mut input, n, place, tally)?;
    must(input.0.is_empty(), "a node takes exactly the bytes it is given")?;
    Ok(string)
}

pub fn node(input: &mut Input, n: usize, place: Place, tally: &mut Tally) -> Result<Vec<u8>> {
    must(place.depth <= 16, "depth is at most 16")?;
    must(place.nesting <= 2, "nesting is at most 2")?;
    let tag = usize::from(input.byte()?);
    if tag == MAPPED_TAG.into() {
        return mapped::read(input, n, place, tally);
    }
    let kind = Kind::ALL[tag & 7];
    let (nested, g) = (tag & 8 != 0, tag >> 4 & 7);
    reserved_unless(tag < 0x80)?;
    reserved_unless(!nested || matches!(kind, Kind::Branch | Kind::Group))?;
    reserved_unless(g == 0 || matches!(kind, Kind::BitStream | Kind::Group))?;
    tally.extend([Feature::Node { kind, nesting: place.nesting }, Feature::Depth(place.depth)]);

    let mut node = Node { input, tally, place, kind, nested, g, n };
    match kind {
        Kind::Stored => Ok(node.input.bytes(n)?.to_vec()),
        Kind::Run => Ok(vec![node.input.byte()?; n]),
        Kind::BitStream => node.bit_stream(),
        Kind::Branch => node.branch(),
        Kind::Group => node.group(),
        Kind::Planes => node.planes(),
        Kind::Parts => node.parts(),
        Kind::Array => array::read(input, n, place, tally),
    }
}

/// A node whose tag has been read.
struct Node<'a, 'input> {
    input: &'a mut Input<'input>,
    tally: &'a mut Tally,
    place: Place,
    kind: Kind,
    nested: bool,
    g: usize,
    n: usize,
}

impl Node<'_, '_> {
    fn child(&mut self, n: usize) -> Result<Vec<u8>> {
        node(self.input, n, self.place.child(), self.tally)
    }

    fn symbol_set(&mut self) -> Result<Vec<u8>> {
        let s = usize::from(self.input.byte()?) + 1;
        must(s >= 2, "a set has at least two symbols")?;
        self.tally.insert(Feature::GapBits(self.g));
        self.input.high_first(|bits| {
            let mut symbols = Vec::new();
            for _ in 0..s {
                let mut zeros = 0;
                while bits.bit()? == 0 {
                    zeros += 1;
                }
                let gap = (zeros << self.g) + bits.number(self.g)?;
                let symbol = gap + symbols.last().map_or(0, |&last| usize::from(last) + 1);
                must(symbol <= 255, "no symbol passes 255")?;
                symbols.push(symbol as u8);
            }
            Ok(symbols)
        })
    }

    /// Each symbol, under the length and the value of its codeword.
    fn code(&mut self) -> Result<BTreeMap<(usize, usize), u8>> {
        let symbols = self.symbol_set()?;
        let mut sorted: Vec<(usize, u8)> = self.input.high_first(|bits| {
            symbols.iter().map(|&symbol| Ok((bits.number(4)?, symbol))).collect()
        })?;
        sorted.sort();

        let limit = match self.n {
            4097.. => 11,
            512.. => 10,
            n => format!("{n:b}").len(),
        };
        let (shortest, longest) = (sorted[0].0, sorted[sorted.len() - 1].0);
        must(1 <= shortest && longest <= limit, "code lengths are from 1 to L")?;
        let sum: usize = sorted.iter().map(|(length, _)| 1 << (limit - length)).sum();
        must(sum == 1 << limit, "the code is complete")?;
        self.tally.extend((longest == limit).then_some(Feature::CodeAtLimit(limit)));

        let mut code = BTreeMap::new();
        let (mut codeword, mut last_length) = (0, shortest);
        for (length, symbol) in sorted {
            codeword <<= length - last_length;
            code.insert((length, codeword), symbol);
            (codeword, last_length) = (codeword + 1, length);
        }
        Ok(code)
    }

    fn bit_stream(&mut self) -> Result<Vec<u8>> {
        let (code, n) = (self.code()?, self.n);
        let quarter = n.div_ceil(4);
        let counts =
            if n < 512 { vec![n] } else { vec![quarter, quarter, quarter, n - 3 * quarter] };
        let sizes: Vec<_> = counts.iter().map(|_| self.input.field(n)).collect::<Result<_>>()?;
        self.tally.insert(Feature::Streams(counts.len()));

        let mut string = Vec::new();
        for (count, size) in counts.into_iter().zip(sizes) {
            let mut stream = Input(self.input.bytes(size)?);
            stream.high_first(|bits| {
                for _ in 0..count {
                    let (mut length, mut codeword) = (0, 0);
                    while !code.contains_key(&(length, codeword)) {
                        (length, codeword) = (length + 1, 2 * codeword + bits.bit()?);
                    }
                    string.push(code[&(length, codeword)]);
                }
                Ok(())
            })?;
            must(stream.0.is_empty(), "a stream is exactly as long as its codewords")?;
        }
        Ok(string)
    }

    /// The number of `d` bits that the payload holds for each byte of the string.
    fn payload(&mut self, d: usize) -> Result<Vec<usize>> {
        let m = (self.n * d).div_ceil(8);
        if !self.nested {
            return low_first(self.input.bytes(m)?, self.n, d);
        }
        let (c, place) = (self.input.cut(m)?, self.place.payload());
        self.tally.insert(Feature::NestedPayload { of: self.kind, nesting: place.nesting });
        low_first(&exactly(self.input.bytes(c)?, m, place, self.tally)?, self.n, d)
    }

    fn branch(&mut self) -> Result<Vec<u8>> {
        let z = self.input.cut(self.n)?;
        let bits = self.payload(1)?;
        must(bits.iter().filter(|&&bit| bit == 0).count() == z, "exactly z bits are 0")?;
        let mut rest = VecDeque::from([self.child(z)?, self.child(self.n - z)?].concat());
        let take = |bit| if bit == 0 { rest.pop_front() } else { rest.pop_back() };
        Ok(bits.into_iter().flat_map(take).collect())
    }

    fn group(&mut self) -> Result<Vec<u8>> {
        let symbols = self.symbol_set()?;
        must(symbols.len() <= 64, "a group has at most 64 symbols")?;
        let d = symbols.len().next_power_of_two().ilog2() as usize;
        let indices = self.payload(d)?;
        self.tally.insert(Feature::IndexBits(d));
        let past = indices.iter().any(|&i| i >= symbols.len());
        self.tally.extend(past.then_some(Feature::IndexPastTheSet));
        Ok(indices.into_iter().map(|i| symbols.get(i).copied().unwrap_or(0)).collect())
    }

    fn planes(&mut self) -> Result<Vec<u8>> {
        must(self.place.depth == 0, "planes have depth 0")?;
        let (shape, transform) = (usize::from(self.input.byte()?), self.input.byte()?);
        let (w, k) = (shape & 15, shape >> 4);
        reserved_unless(planes::TRANSFORMS.contains(&(transform, w)) && k < w)?;
        must(k + w <= self.n, "there is at least one element")?;
        let e = (self.n - k) / w;
        let (skipped, tail) = (self.input.bytes(k)?, self.input.bytes(self.n - k - e * w)?);
        let planes: Vec<_> = (0..w).map(|_| self.child(e)).collect::<Result<_>>()?;

        self.tally.insert(Feature::Transform { transform, width: w });
        self.tally.extend((k > 0 && !tail.is_empty()).then_some(Feature::SkipAndTail));
        Ok([skipped, &planes::elements(&planes, transform), tail].concat())
    }

    fn parts(&mut self) -> Result<Vec<u8>> {
        let mut string = Vec::new();
        for _ in 0..self.input.byte()? {
            let length = self.input.cut(self.n - string.len())?;
            string.extend(self.child(length)?);
        }
        string.extend(self.child(self.n - string.len())?);
        Ok(string)
    }
}
