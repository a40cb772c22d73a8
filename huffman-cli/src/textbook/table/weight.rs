//! From a column of numbers to whole weights in the same proportions.

use super::number::DecimalMark::{self, Comma, Point};
use super::number::{Number, parse, plain};
use super::{Entry, Job, Remark, Result, total};
use crate::textbook::spelling::quote;
use crate::textbook::unit::{ROUNDING, Unit, gcd};

/// The weight of each entry. A row that totals the others is taken out of `entries`.
pub fn read(entries: &mut Vec<Entry>, job: &mut Job) -> Result<(Vec<u64>, Unit)> {
    let mark = job.options.decimal.map_or_else(|| decimal_mark(entries), Ok)?;
    if !job.options.all_rows {
        total::skip(entries, mark, &mut job.notes)?;
    }
    let has = |sign| entries.iter().any(|entry| plain(&entry.value).contains(sign));
    let (percentages, fractions) = (has('%'), has('/'));
    let numbers = entries.iter().map(|entry| number(entry, mark, percentages));
    let numbers = numbers.collect::<Result<Vec<_>>>()?;
    if let Some((weights, under)) = exactly(&numbers) {
        let unit = if percentages { Unit::Percent(under) } else { Unit::Decimal(under) };
        return Ok((weights, if fractions { Unit::Fraction(under) } else { unit }));
    }
    job.notes.push(Remark::new(ROUNDING));
    let nearest: Vec<_> = numbers.iter().map(|n| (n.nearest, !n.is_zero())).collect();
    let message = "the weights must add up to between 1e-307 and 1e308";
    Unit::round(&nearest).ok_or_else(|| Remark::at(entries[0].line, message))
}

/// One mark serves the whole table, so `0,5` in any row settles `1,250` in another.
fn decimal_mark(entries: &[Entry]) -> Result<DecimalMark> {
    let mut doubt = None;
    for entry in entries.iter().filter(|entry| !entry.value.bytes().all(|b| b.is_ascii_digit())) {
        let text = plain(&entry.value);
        match [Point, Comma].map(|mark| parse(&text, mark).map(|number| number.nearest)) {
            [Some(_), None] => return Ok(Point),
            [None, Some(_)] => return Ok(Comma),
            // Nobody groups the thousands of a percentage.
            [Some(a), Some(b)] if a != b && text.contains(['e', '%']) => {
                return Ok(if a < b { Point } else { Comma });
            }
            [Some(a), Some(b)] if a != b => doubt = doubt.or(Some((entry, a, b))),
            _ => {}
        }
    }
    let Some((Entry { line, value, .. }, a, b)) = doubt else { return Ok(Point) };
    let message = format!("{} is ambiguous: it may be {a} or {b}", quote(value));
    Err(Remark::at(*line, message)
        .remedy("--decimal point", |options| options.decimal = Some(Point))
        .remedy("--decimal comma", |options| options.decimal = Some(Comma)))
}

fn number(entry: &Entry, mark: DecimalMark, percentages: bool) -> Result<Number> {
    let (text, symbol) = (plain(&entry.value), quote(&entry.symbol));
    let magnitude = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let fault = match parse(magnitude, mark) {
        _ if entry.value.is_empty() => refuse!(entry.line, "the weight of {symbol} is missing"),
        None if [Point, Comma].iter().any(|&other| parse(magnitude, other).is_some()) => {
            "does not use the table's decimal mark"
        }
        None => "is not a number",
        Some(number) if text.starts_with('-') && !number.is_zero() => "is negative",
        Some(number) if !number.nearest.is_finite() => "is above the limit of 1e308",
        Some(number) if percentages && !text.ends_with('%') && number.nearest >= 1.0 => {
            "is ambiguous among percentages; give every weight a % sign, or none"
        }
        Some(number) => return Ok(number),
    };
    refuse!(entry.line, "the weight of {symbol}: {} {fault}", quote(&entry.value))
}

/// The numbers times their least common denominator, and that, if their sum then fits 64 bits.
fn exactly(numbers: &[Number]) -> Option<(Vec<u64>, u128)> {
    let ratios: Vec<_> = numbers.iter().map(|number| number.exact).collect::<Option<_>>()?;
    let multiple = |common: u128, &(_, under): &_| common.checked_mul(under / gcd(under, common));
    let common = ratios.iter().try_fold(1, multiple)?;
    let weight = |&(over, under): &(u128, u128)| over.checked_mul(common / under)?.try_into().ok();
    let weights: Vec<u64> = ratios.iter().map(weight).collect::<Option<_>>()?;
    weights.iter().try_fold(0u64, |sum, &weight| sum.checked_add(weight))?;
    Some((weights, common))
}
