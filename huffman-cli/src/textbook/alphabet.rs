//! The symbols that a code is made for, alone or in blocks.

use super::table::Rows;
use super::unit::{ROUNDING, Unit, gcd};
use crate::failure::Failure;
use huffman_core::tree;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use unicode_normalization::UnicodeNormalization;

/// The longest block of `--extension`.
pub const MAX_EXTENSION: u32 = 16;
/// The most blocks of `--extension`.
const MAX_BLOCKS: usize = 1 << 16;
/// The most bytes in a symbol that goes into blocks.
const MAX_BLOCKED_BYTES: usize = 64;

/// Distinct symbols and their weights.
pub struct Alphabet {
    pub rows: Rows<u64>,
    pub unit: Unit,
    /// If the symbols are blocks, what each is made of.
    pub blocks: Vec<Vec<Vec<u8>>>,
    /// What the source's weights add up to, if they are not counts and that is not 1.
    pub odd_sum: Option<String>,
}

impl Alphabet {
    pub fn new(rows: Rows<u64>, unit: Unit) -> Self {
        let total = rows.iter().map(|row| u128::from(row.1)).sum();
        // Probabilities that a program has printed miss 1 in their last digits.
        let is_odd = !unit.is_count() && (unit.approximate(total) - 1.0).abs() > 1e-9;
        Self { rows, unit, blocks: Vec::new(), odd_sum: is_odd.then(|| unit.show(total)) }
    }

    /// Every block of `length` symbols, with its probability if each is drawn independently.
    pub fn extension(self, length: u32) -> Result<Self, Failure> {
        if length == 1 || self.rows.is_empty() {
            return Ok(self);
        }
        let count = self.rows.len();
        if count.checked_pow(length).is_none_or(|blocks| blocks > MAX_BLOCKS)
            || self.rows.iter().any(|row| row.0.len() > MAX_BLOCKED_BYTES)
        {
            return Err(Failure::Data(format!(
                "--extension makes at most {MAX_BLOCKS} blocks, from symbols of at most \
                 {MAX_BLOCKED_BYTES} bytes; here it would make {count}^{length}"
            )));
        }
        let common = self.rows.iter().fold(0, |common, row| gcd(row.1.into(), common)) as u64;
        if common == 0 {
            return Err(Failure::Data(
                "every weight is zero, so blocks have no probability".into(),
            ));
        }
        let leaves: Vec<_> = self.rows.iter().map(|row| row.1 / common).enumerate().collect();
        let total: u64 = leaves.iter().map(|leaf| leaf.1).sum();
        let (blocks, unit) = match tree::extension(&leaves, length) {
            Ok(blocks) => {
                let is_decimal = 10u128.pow(38).is_multiple_of(total.into())
                    && !matches!(self.unit, Unit::Fraction(_));
                let unit = if is_decimal { Unit::Decimal } else { Unit::Fraction };
                (blocks, unit(total.pow(length).into()))
            }
            Err(_) => self
                .rounded_blocks(length)
                .ok_or_else(|| Failure::Data("the blocks cannot be weighed".into()))?,
        };
        let weights: Vec<_> = blocks.iter().map(|block| block.1).collect();
        let parts = |(block, _): &Block| block.iter().map(|&at| self.rows[at].0.clone()).collect();
        let blocks: Vec<Vec<_>> = blocks.iter().map(parts).collect();
        let distinct =
            |names: &Vec<Vec<u8>>| names.iter().collect::<HashSet<_>>().len() == names.len();
        let names =
            JOINTS.iter().map(|&joint| blocks.iter().map(|block| block.join(joint)).collect());
        let names = { names }.find(distinct).ok_or_else(|| {
            Failure::Data("two blocks would be spelled alike; rename the symbols".into())
        })?;
        Ok(Self { rows: names.into_iter().zip(weights).collect(), unit, blocks, ..self })
    }

    /// The blocks, when the products of the weights do not fit 64 bits.
    fn rounded_blocks(&self, length: u32) -> Option<(Vec<Block>, Unit)> {
        if !matches!(self.unit, Unit::Rounded(_)) {
            crate::message::complain(ROUNDING);
        }
        let total = self.rows.iter().map(|row| row.1).sum::<u64>() as f64;
        let unweighed: Vec<_> = (0..self.rows.len()).map(|at| (at, 0)).collect();
        let blocks = tree::extension(&unweighed, length).ok()?;
        let product = |(block, _): &Block| {
            let weights = block.iter().map(|&at| self.rows[at].1);
            (weights.clone().map(|weight| weight as f64 / total).product(), weights.min() > Some(0))
        };
        let (weights, unit) = Unit::round(&blocks.iter().map(product).collect::<Vec<_>>())?;
        Some((blocks.into_iter().map(|block| block.0).zip(weights).collect(), unit))
    }
}

/// The places of a block's symbols in the alphabet, and its weight.
type Block = (Vec<usize>, u64);

/// What stands between the symbols of a block: nothing, unless two blocks then look alike.
const JOINTS: [&[u8]; 2] = [b"", b" "];

/// Finds the place of a symbol in a list, whether its accents are composed or not.
pub struct Index<'a>(HashMap<Cow<'a, [u8]>, usize>);

impl<'a> Index<'a> {
    pub fn new<T>(rows: &'a Rows<T>) -> Self {
        let mut places: HashMap<_, _> = rows.iter().map(|row| Cow::from(&row.0)).zip(0..).collect();
        for (place, (symbol, _)) in rows.iter().enumerate().filter(|(_, row)| !row.0.is_ascii()) {
            for form in normal_forms(symbol) {
                places.entry(form.into()).or_insert(place);
            }
        }
        Self(places)
    }

    pub fn get(&self, symbol: &[u8]) -> Option<usize> {
        self.0.get(symbol).copied()
    }

    /// The place of the block that is made of these symbols.
    pub fn block(&self, symbols: &[&[u8]]) -> Option<usize> {
        match symbols {
            [symbol] => self.get(symbol),
            _ => JOINTS.iter().find_map(|&joint| self.get(&symbols.join(joint))),
        }
    }
}

/// `text` with its accents composed, and then decomposed. Nothing, if it is not UTF-8.
pub fn normal_forms(text: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let forms: [fn(&str) -> String; 2] = [|text| text.nfc().collect(), |text| text.nfd().collect()];
    str::from_utf8(text).into_iter().flat_map(move |text| forms.map(|form| form(text).into_bytes()))
}
