//! `huffman stats`: how good the code is, and what it saves.

use super::args::Format;
use super::json;
use super::model::{Model, Symbol};
use super::table::Unit;
use super::table::spelling::escape;
use crate::failure::Failure;
use huffman_core::Level;
use serde_json::{Value, json};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A longer cell pushes the rest of its own row along, instead of widening every row.
const WIDEST_COLUMN: usize = 40;

/// Sizes are in bits, times the unit of the weights.
struct Stats<'a> {
    model: &'a Model,
    /// The sum of the weights.
    total: u128,
    entropy: f64,
    raw: u128,
    coded: u128,
    /// The symbols themselves, once each, as a table must list them.
    alphabet: u128,
    /// The length of the codewords in a fixed-length code.
    fixed_length: u128,
    /// The size in bytes of the data as a compressed file.
    compressed: Option<usize>,
}

pub fn write(
    model: &Model,
    data: Option<&[u8]>,
    format: Format,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let sum = |term: fn(&Symbol) -> u128| model.symbols.iter().map(term).sum::<u128>();
    let total = sum(|symbol| symbol.weight.into());
    if total == 0 {
        return Err(Failure::Data("every weight is zero, so there are no shares to report".into()));
    }
    let shares = model
        .symbols
        .iter()
        .map(|symbol| symbol.weight as f64 / total as f64)
        .filter(|&share| share > 0.0);
    let compressed =
        data.map(|data| huffman_core::compress_to_vec(data, Level::Default)).transpose();
    let stats = Stats {
        model,
        total,
        entropy: shares.map(|share| share * share.recip().log2()).sum(),
        raw: sum(|symbol| u128::from(symbol.weight) * raw_bits(symbol)),
        coded: sum(coded_bits),
        alphabet: sum(raw_bits),
        fixed_length: model.symbols.len().next_power_of_two().ilog2().max(1).into(),
        compressed: compressed
            .map_err(|error| Failure::Data(error.to_string()))?
            .map(|frame| frame.len()),
    };
    Ok(match format {
        Format::Text => stats.write_text(out),
        Format::Json => json::write(&stats.to_json(), out),
    }?)
}

fn raw_bits(symbol: &Symbol) -> u128 {
    8 * symbol.bytes.len() as u128
}

fn coded_bits(symbol: &Symbol) -> u128 {
    u128::from(symbol.weight) * symbol.code.len() as u128
}

impl Stats<'_> {
    fn share(&self, symbol: &Symbol) -> f64 {
        symbol.weight as f64 / self.total as f64
    }

    fn mean_length(&self) -> f64 {
        self.coded as f64 / self.total as f64
    }

    fn efficiency(&self) -> f64 {
        self.entropy / self.mean_length()
    }

    fn classroom(&self) -> u128 {
        self.alphabet + self.total + self.coded
    }

    fn fixed(&self) -> u128 {
        self.total * self.fixed_length
    }

    fn fixed_table(&self) -> u128 {
        self.alphabet + self.model.symbols.len() as u128 * self.fixed_length
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_table(out)?;
        writeln!(out)?;
        writeln!(out, "Entropy             {:.4} bits per symbol", self.entropy)?;
        writeln!(out, "Mean length         {:.4} bits per symbol", self.mean_length())?;
        writeln!(out, "Efficiency          {:.2}%", 100.0 * self.efficiency())?;
        if self.model.unit.is_count() {
            writeln!(out)?;
            self.write_sizes(out)
        } else {
            // Probabilities describe no particular message, so there is nothing to total.
            writeln!(out, "Fixed length        {} bits per symbol", self.fixed_length)
        }
    }

    fn write_table(&self, out: &mut impl Write) -> io::Result<()> {
        let unit = self.model.unit;
        let header =
            ["symbol", if unit.is_count() { "count" } else { "weight" }, "share", "code", "bits"];
        let mut rows = vec![header.map(String::from)];
        rows.extend(self.model.leaves().map(|symbol| {
            let (weight, share) =
                (unit.show(symbol.weight.into()), format!("{:.2}%", 100.0 * self.share(symbol)));
            [
                escape(&symbol.bytes),
                weight,
                share,
                symbol.code.clone(),
                unit.without_percent().show(coded_bits(symbol)),
            ]
        }));
        let widest = |column: usize| {
            rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(WIDEST_COLUMN)
        };
        let [symbols, weights, shares, codes, all_bits] = std::array::from_fn(widest);
        for [symbol, weight, share, code, bits] in &rows {
            let padding = " ".repeat(symbols.saturating_sub(symbol.width()));
            writeln!(
                out,
                "{symbol}{padding}  {weight:>weights$}  {share:>shares$}  {code:codes$}  {bits:>all_bits$}"
            )?;
        }
        Ok(())
    }

    fn write_sizes(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { total, raw, coded, alphabet, fixed_length, .. } = *self;
        let (distinct, fixed, table) = (self.model.symbols.len(), self.fixed(), self.fixed_table());
        let listed = alphabet / 8;
        writeln!(out, "Raw                 {raw} bits")?;
        writeln!(
            out,
            "Coded               {coded} bits, {:.2}% of raw",
            100.0 * coded as f64 / raw as f64
        )?;
        writeln!(
            out,
            "Classroom estimate  {alphabet} + {total} + {coded} = {} bits with the table (symbols + counts + coded)",
            self.classroom()
        )?;
        writeln!(
            out,
            "Fixed length        {total} x {fixed_length} = {fixed} bits, plus a table of \
             {listed} x 8 + {distinct} x {fixed_length} = {table}, so {} bits",
            fixed + table
        )?;
        self.compressed.map_or(Ok(()), |bytes| {
            writeln!(
                out,
                "Compressed file     {} bits ({bytes} bytes), with its headers and checksum",
                8 * bytes as u64
            )
        })
    }

    fn to_json(&self) -> Value {
        let unit = self.model.unit;
        let row = |symbol: &Symbol| {
            json!({
                "symbol": json::symbol(&symbol.bytes),
                "weight": json::quantity(symbol.weight.into(), unit),
                "share": self.share(symbol),
                "code": symbol.code,
                "bits": json::quantity(coded_bits(symbol), unit),
            })
        };
        let size = |bits| unit.is_count().then(|| json::quantity(bits, Unit::COUNT));
        json!({
            "codes": self.model.leaves().map(row).collect::<Vec<_>>(),
            "total_weight": json::quantity(self.total, unit),
            "entropy": self.entropy,
            "mean_length": self.mean_length(),
            "efficiency": self.efficiency(),
            "fixed_length": json::quantity(self.fixed_length, Unit::COUNT),
            "raw_bits": size(self.raw),
            "coded_bits": size(self.coded),
            "classroom_bits": size(self.classroom()),
            "fixed_bits": size(self.fixed()),
            "fixed_table_bits": size(self.fixed_table()),
            "compressed_size": self.compressed,
        })
    }
}
