//! The code that the commands show: symbols, codewords and the tree, in one owned value.

use super::args::Shape;
use super::table::Unit;
use crate::failure::Failure;
use huffman_core::code::{CodeError, Codebook, MAX_CODE_LEN, limited_lengths};
use huffman_core::tree::Tree;

/// The most bits in all the codewords together. Only a long chain of zero weights comes near it.
const MAX_CODE_BITS: usize = 1 << 26;

/// Distinct symbols and their weights.
pub struct Alphabet {
    pub rows: Vec<(Vec<u8>, u64)>,
    pub unit: Unit,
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

#[derive(Clone, Copy)]
pub enum Kind {
    /// An index into the symbols.
    Leaf(usize),
    /// The nodes under 0 and under 1.
    Branch([usize; 2]),
}

pub struct Model {
    /// In input order.
    pub symbols: Vec<Symbol>,
    /// A leaf for each symbol, then the branches in the order they were made.
    pub nodes: Vec<Node>,
    pub unit: Unit,
}

/// A node, how far it is below the start of a walk, and the last bit on the way there.
#[derive(Clone, Copy)]
pub struct Visit {
    pub node: usize,
    pub depth: usize,
    pub bit: u8,
}

impl Model {
    /// The classic algorithm's code, unless `shape` asks for what that code is not.
    pub fn new(Alphabet { rows, unit }: Alphabet, shape: &Shape) -> Result<Self, Failure> {
        let tree = Tree::new(&rows)?;
        let merges: Vec<_> = tree
            .merges()
            .filter_map(|node| Some(node.children()?.map(|child| child.id())))
            .collect();
        let leaf =
            |(index, &(_, weight)): (usize, &(_, u64))| Node { weight, kind: Kind::Leaf(index) };
        let nodes = rows.iter().enumerate().map(leaf).collect();
        let symbols = rows
            .into_iter()
            .map(|(bytes, weight)| Symbol { bytes, weight, code: String::new() })
            .collect();
        let mut model = Self { symbols, nodes, unit };
        for children in merges {
            model.join(children);
        }

        let lengths = model.lengths();
        let exceeds = |limit: &u8| lengths.iter().any(|&length| length > usize::from(*limit));
        if let Some(limit) = shape.max_length.filter(exceeds) {
            model.reshape(&model.limited_lengths(limit)?)?;
        } else if shape.canonical {
            let lengths: Vec<_> =
                lengths.iter().map(|&length| u8::try_from(length).unwrap_or(u8::MAX)).collect();
            model.reshape(&lengths)?;
        } else if lengths.iter().map(|&length| length as u64).sum::<u64>() > MAX_CODE_BITS as u64 {
            return Err(Failure::Data(format!(
                "the codewords come to more than {MAX_CODE_BITS} bits; give --max-length"
            )));
        }
        model.spell_codes();
        Ok(model)
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn children(&self, node: usize) -> Option<[usize; 2]> {
        match self.nodes[node].kind {
            Kind::Branch(children) => Some(children),
            Kind::Leaf(_) => None,
        }
    }

    /// A node's weight, written the way the input wrote weights.
    pub fn weight(&self, node: usize) -> String {
        self.unit.show(self.nodes[node].weight.into())
    }

    /// The nodes at and below `start`: parents before children, and 0 before 1.
    pub fn walk(&self, start: usize) -> impl Iterator<Item = Visit> + '_ {
        let mut pending = vec![Visit { node: start, depth: 0, bit: 0 }];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Some([left, right]) = self.children(visit.node) {
                pending.extend([(right, 1), (left, 0)].map(|(node, bit)| Visit {
                    node,
                    depth: visit.depth + 1,
                    bit,
                }));
            }
            Some(visit)
        })
    }

    /// The symbols from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = &Symbol> {
        self.walk(self.root()).filter_map(|visit| self.symbols.get(visit.node))
    }

    fn join(&mut self, children @ [left, right]: [usize; 2]) -> usize {
        self.nodes.push(Node {
            weight: self.nodes[left].weight + self.nodes[right].weight,
            kind: Kind::Branch(children),
        });
        self.root()
    }

    fn lengths(&self) -> Vec<usize> {
        let mut lengths = vec![0; self.symbols.len()];
        for visit in self.walk(self.root()).filter(|visit| visit.node < self.symbols.len()) {
            lengths[visit.node] = visit.depth.max(1);
        }
        lengths
    }

    /// The library gives no codeword to a weight of zero, but every symbol of a table needs one. So
    /// zeros become ones, and the rest grow until all those ones cannot outweigh a single bit of theirs.
    fn limited_lengths(&self, limit: u8) -> Result<Vec<u8>, CodeError> {
        let zeros = self.symbols.iter().filter(|symbol| symbol.weight == 0).count() as u64;
        let scale = zeros * u64::from(limit) + 1;
        let weights = self
            .symbols
            .iter()
            .map(|symbol| symbol.weight.checked_mul(scale).map(|weight| weight.max(1)));
        limited_lengths(
            &weights.collect::<Option<Vec<_>>>().ok_or(CodeError::WeightOverflow)?,
            limit,
        )
    }

    /// Replaces the branches with those of the canonical code that has these lengths.
    fn reshape(&mut self, lengths: &[u8]) -> Result<(), CodeError> {
        let mut ascending: Vec<_> = (0..self.symbols.len()).collect();
        ascending.sort_unstable_by_key(|&symbol| &self.symbols[symbol].bytes);
        let book = Codebook::from_lengths(
            &ascending.iter().map(|&symbol| lengths[symbol]).collect::<Vec<_>>(),
        )?;
        self.nodes.truncate(self.symbols.len());
        // Leaves come from left to right. A subtree waits here until its sibling, of equal depth, is whole.
        let mut waiting = Vec::new();
        for (rank, codeword) in book.iter() {
            let (mut node, mut depth) = (ascending[rank as usize], codeword.length());
            while let Some((left, _)) = waiting.pop_if(|&mut (_, left_depth)| left_depth == depth) {
                (node, depth) = (self.join([left, node]), depth - 1);
            }
            waiting.push((node, depth));
        }
        Ok(())
    }

    fn spell_codes(&mut self) {
        let mut path = String::new();
        for Visit { node, depth, bit } in self.walk(self.root()).collect::<Vec<_>>() {
            path.truncate(depth.saturating_sub(1));
            path.push(char::from(b'0' + bit));
            if let Some(symbol) = self.symbols.get_mut(node) {
                symbol.code.clone_from(&path);
            }
        }
    }
}

/// The library's error, in terms of the command's options.
pub fn explain(error: CodeError) -> String {
    match error {
        CodeError::NoSymbols => "the input is empty: there are no symbols to give codes to".into(),
        CodeError::LimitTooSmall { smallest } => {
            format!(
                "--max-length is too small for this many symbols: the smallest that works is {smallest}"
            )
        }
        CodeError::TooLong => {
            format!(
                "a codeword is longer than {MAX_CODE_LEN} bits; make the code with --max-length {MAX_CODE_LEN} or less"
            )
        }
        other => other.to_string(),
    }
}

impl From<CodeError> for Failure {
    fn from(error: CodeError) -> Self {
        Self::Data(explain(error))
    }
}
