//! The row that totals the others.

use super::kinds::Kinds;
use super::names::{self, is_word, names_column};
use super::number::{DecimalMark, parse, plain};
use super::{Entry, Notes, Remark, Result};
use crate::textbook::spelling::quote;

/// How far, as a share of their total, the sum of rounded weights may be from it.
const ROUNDING_ERROR: f64 = 0.02;
/// The same for exact weights, which are added in floating point.
const FLOAT_ERROR: f64 = 1e-12;

const TOTALS: &str = "total totals sum summe gesamt somme totale suma σ ∑ 合計 合计 итого";
/// Rows that are worked out from the others.
const SUMMARIES: &str = "total sum subtotal mean average entropy";

/// Whether `word` names a total. Of the sigmas, only the capital does.
pub fn is_total(word: &str) -> bool {
    names::is(word, TOTALS) && !word.starts_with('σ')
}

/// Takes a row that totals the others out of `entries`. If it looks like them, it must be the sum.
pub fn skip(entries: &mut Vec<Entry>, mark: DecimalMark, notes: &mut Notes) -> Result<()> {
    let doubt = |Entry { line, symbol, .. }: &Entry| {
        let message = format!("{} may be a symbol, or sum up other rows", quote(symbol));
        Err(Remark::at(*line, message).all_rows())
    };
    let last = entries.len() - 1;
    let named = entries.iter().rposition(|entry| entry.symbol.split(' ').any(is_total));
    let unnamed = entries[last].symbol.is_empty().then_some(last);
    if let Some(at) = named.or(unnamed).filter(|_| last > 0) {
        let step = |at: usize| entries[at].line.saturating_sub(entries[at - 1].line);
        let is_apart = at > 1 && step(at) > step(at - 1).max(1);
        let total = entries.remove(at);
        let kinds = Kinds::of(entries.iter().map(|entry| &*entry.symbol));
        let is_alike = !is_apart && kinds.include(&total.symbol);
        // `Grand total` and `Sum of weights` are named so, but not `dim sum`.
        let is_plain = |w| is_total(w) || names_column(w) || names::is(w, "grand of the all");
        let is_named = total.symbol.split(' ').all(is_plain);
        let value = |e: &Entry| parse(&plain(&e.value), mark).map_or(f64::NAN, |n| n.nearest);
        let error = (entries.iter().map(value).sum::<f64>() - value(&total)).abs();
        let is_sum = error <= FLOAT_ERROR * value(&total);
        let is_near = named == Some(last) && error < ROUNDING_ERROR * value(&total);
        let text = format!("{} {}", total.symbol, total.value);
        notes.push(if is_sum && (is_named || !is_alike) {
            Remark::skipped(total.line, "the total", text.trim())
        } else if (is_sum || is_near) && is_alike {
            return doubt(&total);
        } else if is_near || is_word(&total.symbol) && !kinds.has_words() && !is_alike {
            Remark::skipped(total.line, "a total that is not the sum,", &text)
        } else {
            entries.insert(at, total);
            let message = "for a symbol, as it is not the sum of the others";
            Remark::at(entries[at].line, format!("took {} {message}", quote(text.trim())))
        });
    }
    let mut words = entries.iter().filter(|entry| is_word(&entry.symbol));
    match (words.next(), words.next(), entries.len()) {
        (Some(only), None, 3..) if names::is(&only.symbol, SUMMARIES) => doubt(only),
        _ => Ok(()),
    }
}
