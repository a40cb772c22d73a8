//! Checking an answer: is a given code a prefix code, and is it optimal?

use super::alphabet::Alphabet;
use super::code::Code;
use super::model::Shape;
use crate::failure::Failure;
use huffman_core::tree::Figures;
use serde_json::Value;
use std::fmt;

pub struct Verdict {
    /// Why it is not a prefix code.
    clash: Option<String>,
    /// Whether the code costs no more than Huffman's. `None` without weights.
    is_cheapest: Option<bool>,
    /// Per symbol of the source: the code's mean length, and the least possible.
    means: [f64; 2],
}

impl Verdict {
    /// `code` lists the same symbols as `alphabet`, in the same order.
    pub fn weigh(code: &Code, alphabet: &Alphabet, shape: &Shape) -> Result<Self, Failure> {
        let lengths: Vec<_> = code.rows.iter().map(|row| row.1.len()).collect();
        let figures = Figures::new(&alphabet.rows, &lengths, shape.radix)?;
        let total = alphabet.rows.iter().map(|row| u128::from(row.1)).sum();
        Ok(Self::new(code.clash(&code.sorted()), &figures, total, shape))
    }

    /// For a code that has these `figures`, under weights that add up to `total`.
    pub fn new(clash: Option<String>, figures: &Figures, total: u128, shape: &Shape) -> Self {
        let &Figures { cost, least_cost, .. } = figures;
        Self {
            clash,
            is_cheapest: (total > 0).then_some(cost <= least_cost),
            means: [cost, least_cost]
                .map(|cost| cost as f64 / total as f64 / f64::from(shape.extension)),
        }
    }

    pub fn require_prefix_code(&self) -> Result<(), Failure> {
        self.clash.clone().map_or(Ok(()), |clash| Err(Failure::Data(clash)))
    }

    pub fn add_to(&self, object: &mut Value) {
        object["prefix_code"] = self.clash.is_none().into();
        object["optimal"] =
            self.is_cheapest.map(|cheapest| cheapest && self.clash.is_none()).into();
        object["optimal_mean_length"] = self.means[1].into();
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [mean, least] = self.means;
        // Enough decimals to tell the two apart.
        let differ = |&places: &usize| format!("{mean:.places$}") != format!("{least:.places$}");
        let places = (4..16).find(differ).unwrap_or(16);
        match (&self.clash, self.is_cheapest) {
            (Some(clash), _) => write!(f, "This is {clash}"),
            (None, None) => write!(f, "A prefix code"),
            (None, Some(true)) => write!(f, "A prefix code, and optimal"),
            (None, Some(false)) => write!(
                f,
                "A prefix code, but not optimal: mean length {mean:.places$}, not {least:.places$}"
            ),
        }
    }
}
