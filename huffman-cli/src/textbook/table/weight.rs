//! From a column of numbers to whole weights in exactly the same proportions.

use super::layout::is_one_character;
use super::number::{self, DecimalMark, Evidence, Fault, Ratio, gcd};
use super::spelling::quote;
use super::{Entry, Options, Remark};

const TOTALS: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "somme",
    "totale",
    "suma",
    "σ",
    "∑",
    "合計",
    "合计",
    "итого",
];

/// What a weight of 1 stands for, so that sums can be shown the way the table was written.
#[derive(Clone, Copy)]
pub struct Unit {
    denominator: u128,
    notation: Notation,
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Decimal,
    Percent,
    Fraction,
}

impl Unit {
    /// Weights are plain counts.
    pub const COUNT: Self = Self { denominator: 1, notation: Notation::Decimal };

    pub fn is_count(self) -> bool {
        self.denominator == 1 && self.notation != Notation::Percent
    }

    /// The same unit, for amounts that are no share of anything.
    pub fn without_percent(self) -> Self {
        if self.notation == Notation::Percent {
            Self { notation: Notation::Decimal, ..self }
        } else {
            self
        }
    }

    /// The nearest floating-point number to `weight` units.
    pub fn approximate(self, weight: u128) -> f64 {
        weight as f64 / self.denominator as f64
    }

    /// `weight` units, exactly.
    pub fn show(self, weight: u128) -> String {
        let decimal = match self.notation {
            Notation::Decimal => self.decimal(weight),
            Notation::Percent => weight
                .checked_mul(100)
                .and_then(|weight| self.decimal(weight))
                .map(|text| text + "%"),
            Notation::Fraction => None,
        };
        decimal.unwrap_or_else(|| match weight % self.denominator {
            0 => (weight / self.denominator).to_string(),
            _ => format!("{weight}/{}", self.denominator),
        })
    }

    /// Long division, which ends because only decimal numbers went into the denominator.
    fn decimal(self, weight: u128) -> Option<String> {
        let mut text = format!("{}.", weight / self.denominator);
        let mut remainder = weight % self.denominator;
        while remainder != 0 {
            remainder = remainder.checked_mul(10)?;
            text.push(char::from(b'0' + (remainder / self.denominator) as u8));
            remainder %= self.denominator;
        }
        Some(text.trim_end_matches('.').into())
    }
}

/// The weight of each entry. A row that totals the others is taken out of `entries`.
pub fn read(
    entries: &mut Vec<Entry>,
    options: &Options,
    notes: &mut Vec<Remark>,
) -> Result<(Vec<u64>, Unit), Remark> {
    let mark = options.decimal.map_or_else(|| decimal_mark(entries), Ok)?;
    if !options.all_rows {
        drop_total(entries, mark, notes);
    }
    scale(entries, mark)
}

/// One mark serves the whole table, so `0,5` in any row settles `1,250` in another.
fn decimal_mark(entries: &[Entry]) -> Result<DecimalMark, Remark> {
    let mut ambiguous = None;
    for entry in entries {
        match number::evidence(&entry.value) {
            Evidence::For(mark) => return Ok(mark),
            Evidence::Ambiguous => ambiguous = ambiguous.or(Some(entry)),
            Evidence::None => {}
        }
    }
    let Some(Entry { line, value, .. }) = ambiguous else { return Ok(DecimalMark::Point) };
    let (mark, other) = if value.contains(',') { ("comma", "point") } else { ("point", "comma") };
    let message = format!(
        "{} is ambiguous: the {mark} may group thousands (--decimal {other}) or mark decimals (--decimal {mark})",
        quote(value)
    );
    Err(Remark::at(*line, message))
}

/// A row called "Total" is one if it holds the sum, or if no other symbol is a word.
fn drop_total(entries: &mut Vec<Entry>, mark: DecimalMark, notes: &mut Vec<Remark>) {
    let is_label =
        |entry: &Entry| TOTALS.contains(&entry.symbol.to_lowercase().trim_end_matches(':'));
    let unlabelled = entries.len().checked_sub(1).filter(|&last| entries[last].symbol.is_empty());
    let Some(place) =
        entries.iter().rposition(is_label).or(unlabelled).filter(|_| entries.len() > 1)
    else {
        return;
    };
    let total = entries.remove(place);
    let sum = scale(entries, mark)
        .ok()
        .map(|(weights, unit)| Ratio::new(weights.iter().sum::<u64>().into(), unit.denominator));
    let text = format!("{} {}", total.symbol, total.value);
    if sum.is_some() && sum == number::parse(&total.value, mark).ok() {
        notes.push(Remark::skipped(total.line, "the total", text.trim()));
    } else if !total.symbol.is_empty()
        && entries.iter().all(|entry| is_one_character(&entry.symbol))
    {
        let message = format!(
            "skipped the total {}, though it is not the sum; --all-rows makes it a symbol",
            quote(text.trim())
        );
        notes.push(Remark::at(total.line, message));
    } else {
        notes.push(Remark::at(
            total.line,
            format!("took {} for a symbol, as it is not the sum of the others", quote(&text)),
        ));
        entries.insert(place, total);
    }
}

/// Multiplies the numbers by their least common denominator.
fn scale(entries: &[Entry], mark: DecimalMark) -> Result<(Vec<u64>, Unit), Remark> {
    let inexact = |entry: &Entry| {
        let message = "cannot be held exactly: as whole numbers, the weights must add up to less than 2^64; round or rescale them";
        Remark::at(entry.line, format!("the weight {} {message}", quote(&entry.value)))
    };
    let percentages = entries.iter().filter(|entry| number::is_percentage(&entry.value)).count();
    let mut ratios = Vec::with_capacity(entries.len());
    let mut denominator: u128 = 1;
    for entry in entries {
        let complain = |fault: &str| {
            Remark::at(entry.line, format!("the weight {} {fault}", quote(&entry.value)))
        };
        let ratio = number::parse(&entry.value, mark).map_err(|fault| match fault {
            _ if entry.value.is_empty() => {
                Remark::at(entry.line, format!("the weight of {} is missing", quote(&entry.symbol)))
            }
            Fault::Malformed if number::parse(&entry.value, mark.other()).is_ok() => {
                complain(&format!("does not use the table's decimal mark, '{}'", mark.char()))
            }
            Fault::Malformed => complain("is not a number"),
            Fault::Negative => complain("is negative"),
            Fault::Inexact => inexact(entry),
        })?;
        if percentages > 0
            && !number::is_percentage(&entry.value)
            && ratio.numerator >= ratio.denominator
        {
            return Err(complain(
                "is ambiguous among percentages; give every weight a % sign, or none",
            ));
        }
        let factor = ratio.denominator / gcd(ratio.denominator, denominator);
        denominator = denominator.checked_mul(factor).ok_or_else(|| inexact(entry))?;
        ratios.push(ratio);
    }
    let mut weights = Vec::with_capacity(entries.len());
    let mut sum: u64 = 0;
    for (ratio, entry) in ratios.iter().zip(entries) {
        let weight = ratio
            .numerator
            .checked_mul(denominator / ratio.denominator)
            .and_then(|weight| u64::try_from(weight).ok());
        let weight = weight
            .filter(|&weight| sum.checked_add(weight).is_some())
            .ok_or_else(|| inexact(entry))?;
        sum += weight;
        weights.push(weight);
    }
    let notation = if entries.iter().any(|entry| entry.value.contains(['/', '⁄', '／'])) {
        Notation::Fraction
    } else if percentages > 0 {
        Notation::Percent
    } else {
        Notation::Decimal
    };
    Ok((weights, Unit { denominator, notation }))
}
