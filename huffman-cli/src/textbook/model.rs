//! The code that the commands show: symbols, codewords and the tree, in one owned value.

use super::alphabet::Alphabet;
use super::code::Code;
use super::unit::Unit;
use crate::failure::Failure;
use huffman_core::code::{CodeError, MAX_CODE_LEN, limited_lengths};
use huffman_core::tree::{NaryTree, Radix, Ties};

/// The most digits in all the codewords together. Only a long chain of zero weights comes near it.
const MAX_CODE_BITS: usize = 1 << 26;
/// The most nodes in the tree of a given code, which may be mostly unused.
const MAX_GIVEN_NODES: usize = 100_000;

/// Which of the optimal codes is wanted.
pub struct Shape {
    pub max_length: Option<u8>,
    pub canonical: bool,
    pub ties: Ties,
    pub radix: Radix,
    /// How many symbols of the source make one of the code.
    pub extension: u32,
}

pub struct Symbol {
    pub bytes: Vec<u8>,
    pub weight: u64,
    /// Never empty: a lone symbol is written as `0`.
    pub code: String,
}

pub struct Node {
    pub weight: u64,
    pub kind: Kind,
}

pub enum Kind {
    /// An index into the symbols.
    Leaf(usize),
    /// A codeword that no symbol has.
    Dummy,
    /// The node under each digit.
    Branch(Box<[usize]>),
}

pub struct Model {
    /// In input order.
    pub symbols: Vec<Symbol>,
    /// A leaf for each symbol, then the other nodes in the order they were made.
    pub nodes: Vec<Node>,
    /// `None` for a code that came without weights.
    pub unit: Option<Unit>,
    pub radix: Radix,
}

/// A node, how far it is below the start of a walk, and the last digit on the way there.
#[derive(Clone, Copy)]
pub struct Visit {
    pub node: usize,
    pub depth: usize,
    pub digit: u8,
}

impl Model {
    /// Huffman's code, unless `shape` asks for what that code is not.
    pub fn new(alphabet: Alphabet, shape: &Shape) -> Result<Self, Failure> {
        let tree = NaryTree::new(&alphabet.rows, shape.radix, shape.ties)?;
        let mut model = Self::unjoined(alphabet, shape.radix);
        let exceeds = |limit: &u8| tree.lengths().any(|length| length > usize::from(*limit));
        if let Some(limit) = shape.max_length.filter(exceeds) {
            let lengths = model.limited_lengths(limit)?;
            model.make_canonical(&lengths.into_iter().map(usize::from).collect::<Vec<_>>())?;
        } else if shape.canonical && model.symbols.len() > 1 {
            model.make_canonical(&tree.lengths().collect::<Vec<_>>())?;
        } else if tree.lengths().map(|length| length as u64).sum::<u64>() > MAX_CODE_BITS as u64 {
            return Err(Failure::Data(format!(
                "the codewords come to more than {MAX_CODE_BITS} bits; give --max-length, or --ties min-variance"
            )));
        } else {
            // Here the dummies have nodes too, which come before the first branch.
            let leaves = model.symbols.len();
            let node =
                |&id: &u32| id as usize + if (id as usize) < leaves { 0 } else { tree.dummies() };
            for children in tree.merges() {
                model.join(children.iter().map(|id| Some(node(id))).collect());
            }
            for (leaf, symbol) in model.symbols.iter_mut().enumerate() {
                symbol.code = spell(&tree.codeword(leaf).unwrap_or_default());
            }
        }
        Ok(model)
    }

    /// The tree of a prefix code that lists the same symbols as `alphabet`, in the same order.
    pub fn with_code(alphabet: Alphabet, code: Code, radix: Radix) -> Result<Self, Failure> {
        let mut model = Self::unjoined(alphabet, radix);
        if model.symbols.iter().all(|symbol| symbol.weight == 0) {
            model.unit = None;
        }
        model.symbols.iter_mut().zip(code.rows).for_each(|(symbol, row)| symbol.code = row.1);
        model.grow(MAX_GIVEN_NODES)?;
        Ok(model)
    }

    fn unjoined(Alphabet { rows, unit, .. }: Alphabet, radix: Radix) -> Self {
        let leaf =
            |(index, &(_, weight)): (usize, &(_, u64))| Node { weight, kind: Kind::Leaf(index) };
        let nodes = rows.iter().enumerate().map(leaf).collect();
        let symbol = |(bytes, weight)| Symbol { bytes, weight, code: String::new() };
        Self { symbols: rows.into_iter().map(symbol).collect(), nodes, unit: Some(unit), radix }
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn children(&self, node: usize) -> Option<&[usize]> {
        if let Kind::Branch(children) = &self.nodes[node].kind { Some(children) } else { None }
    }

    /// A node's weight, written the way the input wrote weights.
    pub fn weight(&self, node: usize) -> String {
        self.unit.map_or(String::new(), |unit| unit.show(self.nodes[node].weight.into()))
    }

    /// The nodes at and below `start`: parents before children, and low digits before high.
    pub fn walk(&self, start: usize) -> impl Iterator<Item = Visit> + '_ {
        let mut pending = vec![Visit { node: start, depth: 0, digit: 0 }];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            let children =
                self.children(visit.node).unwrap_or_default().iter().zip(0..self.radix.get());
            pending.extend(children.rev().map(|(&node, digit)| Visit {
                node,
                depth: visit.depth + 1,
                digit,
            }));
            Some(visit)
        })
    }

    /// The symbols from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = &Symbol> {
        self.walk(self.root()).filter_map(|visit| self.symbols.get(visit.node))
    }

    /// Adds a branch, with a dummy for each digit that has no child.
    fn join(&mut self, mut children: Vec<Option<usize>>) -> usize {
        children.resize(self.radix.get().into(), None);
        let children: Box<[_]> = children
            .into_iter()
            .map(|child| child.unwrap_or_else(|| self.add(0, Kind::Dummy)))
            .collect();
        self.add(
            children.iter().map(|&child| self.nodes[child].weight).sum(),
            Kind::Branch(children),
        )
    }

    fn add(&mut self, weight: u64, kind: Kind) -> usize {
        self.nodes.push(Node { weight, kind });
        self.root()
    }

    /// The library gives no codeword to a weight of zero, but every symbol of a table needs one. So
    /// zeros become ones, and exact weights grow until all those ones cannot outweigh one bit of theirs.
    fn limited_lengths(&self, limit: u8) -> Result<Vec<u8>, CodeError> {
        let zeros = self.symbols.iter().filter(|symbol| symbol.weight == 0).count() as u64;
        let scale = if matches!(self.unit, Some(Unit::Rounded(_))) {
            1
        } else {
            zeros * u64::from(limit) + 1
        };
        let weights =
            self.symbols.iter().map(|symbol| Some(symbol.weight.checked_mul(scale)?.max(1)));
        limited_lengths(
            &weights.collect::<Option<Vec<_>>>().ok_or(CodeError::WeightOverflow)?,
            limit,
        )
    }

    /// Each codeword is the one before it plus one, with zeros added to make up its length.
    fn make_canonical(&mut self, lengths: &[usize]) -> Result<(), Failure> {
        if lengths.iter().any(|&length| length > MAX_CODE_LEN.into()) {
            return Err(CodeError::TooLong.into());
        }
        let mut order: Vec<_> = (0..lengths.len()).collect();
        order.sort_unstable_by_key(|&symbol| (lengths[symbol], &self.symbols[symbol].bytes));
        let mut digits = Vec::new();
        for symbol in order {
            digits.resize(lengths[symbol], 0);
            self.symbols[symbol].code = spell(&digits);
            while digits.pop_if(|digit| *digit + 1 == self.radix.get()).is_some() {}
            digits.last_mut().into_iter().for_each(|digit| *digit += 1);
        }
        self.grow(usize::MAX)
    }

    /// Makes the branches that the codewords describe, or fails at `most` nodes.
    fn grow(&mut self, most: usize) -> Result<(), Failure> {
        let mut order: Vec<_> = (0..self.symbols.len()).collect();
        order.sort_unstable_by_key(|&symbol| &self.symbols[symbol].code);
        self.branch(&order, 0, most).map(drop).ok_or_else(|| {
            Failure::Data(format!("the tree of a given code may have at most {most} nodes"))
        })
    }

    /// The tree over sorted symbols whose first `depth` digits agree. No codeword here is long.
    fn branch(&mut self, symbols: &[usize], depth: usize, most: usize) -> Option<usize> {
        if self.symbols[symbols[0]].code.len() == depth {
            return Some(symbols[0]);
        }
        let (mut children, mut rest) = (Vec::new(), symbols);
        for digit in b'0'..b'0' + self.radix.get() {
            let under;
            (under, rest) =
                rest.split_at(rest.partition_point(|&symbol| {
                    self.symbols[symbol].code.as_bytes()[depth] == digit
                }));
            children.push(if under.is_empty() {
                None
            } else {
                Some(self.branch(under, depth + 1, most)?)
            });
        }
        Some(self.join(children)).filter(|&node| node < most)
    }
}

fn spell(digits: &[u8]) -> String {
    digits.iter().map(|digit| char::from(b'0' + digit)).collect()
}
