//! `huffman stats`: how good the code is, and what it saves.

use super::args::Format;
use super::json;
use super::model::{Model, Shape, Symbol};
use super::source::Exercise;
use super::spelling::escape;
use super::unit::Unit;
use super::verdict::Verdict;
use crate::failure::Failure;
use crate::message;
use huffman_core::Level;
use huffman_core::tree::{Figures, Radix};
use serde_json::{Value, json};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A longer cell pushes the rest of its own row along, instead of widening every row.
const WIDEST_COLUMN: usize = 40;

struct Stats<'a> {
    /// In the order of their codewords.
    symbols: Vec<Symbol>,
    unit: Unit,
    shape: &'a Shape,
    /// The sum of the weights.
    total: u128,
    /// For one codeword, which may stand for a block.
    figures: Figures,
    /// The length of the codewords in a fixed-length code.
    fixed_length: u128,
    /// Only a binary code for counted symbols describes a message that has a size in bits.
    sizes: Option<Sizes>,
    /// The size in bytes of the data as a compressed file.
    compressed: Option<usize>,
    verdict: Option<Verdict>,
}

/// In bits.
struct Sizes {
    raw: u128,
    /// The symbols themselves, once each, as a table must list them.
    alphabet: u128,
    classroom: u128,
    fixed: u128,
    fixed_table: u128,
}

pub fn write(
    exercise: Exercise,
    shape: &Shape,
    format: Format,
    out: &mut impl Write,
) -> Result<(), Failure> {
    if let Some(sum) = &exercise.alphabet.odd_sum {
        message::complain(format_args!(
            "the weights add up to {sum}, not to 1; each is taken as its share of that"
        ));
    }
    let stats = Stats::new(exercise, shape)?;
    Ok(match format {
        Format::Text => stats.write_text(out),
        Format::Json => json::write(&stats.to_json(), out),
    }?)
}

fn raw_bits(symbol: &Symbol) -> u128 {
    8 * symbol.bytes.len() as u128
}

fn cost(symbol: &Symbol) -> u128 {
    u128::from(symbol.weight) * symbol.code.len() as u128
}

impl<'a> Stats<'a> {
    fn new(
        Exercise { alphabet, data, answer }: Exercise,
        shape: &'a Shape,
    ) -> Result<Self, Failure> {
        let clash = answer.as_ref().map(|code| code.clash(&code.sorted()));
        let unit = alphabet.unit;
        let symbol = |((bytes, weight), (_, code))| Symbol { bytes, weight, code };
        let mut symbols = match answer {
            Some(code) => alphabet.rows.into_iter().zip(code.rows).map(symbol).collect(),
            None => Model::new(alphabet, shape)?.symbols,
        };
        let (leaves, lengths): (Vec<_>, Vec<_>) =
            symbols.iter().map(|symbol| (((), symbol.weight), symbol.code.len())).unzip();
        let figures = Figures::new(&leaves, &lengths, shape.radix)?;
        symbols.sort_by(|a, b| a.code.cmp(&b.code));
        let sum = |term: fn(&Symbol) -> u128| symbols.iter().map(term).sum::<u128>();
        let total = sum(|symbol| symbol.weight.into());
        let verdict = clash.map(|clash| Verdict::new(clash, &figures, total, shape));
        if total == 0 {
            let advice = if verdict.is_some() {
                "; give weights with --table, --text or a file"
            } else {
                ""
            };
            return Err(Failure::Data(format!(
                "every weight is zero, so there are no shares to report{advice}"
            )));
        }
        let fixed_length =
            u128::from((symbols.len() - 1).max(1).ilog(shape.radix.get().into()) + 1);
        let has_sizes = unit.is_count() && shape.radix == Radix::BINARY && shape.extension == 1;
        let sizes = has_sizes.then(|| Sizes {
            raw: sum(|symbol| u128::from(symbol.weight) * raw_bits(symbol)),
            alphabet: sum(raw_bits),
            classroom: sum(raw_bits) + total + figures.cost,
            fixed: total * fixed_length,
            fixed_table: sum(raw_bits) + symbols.len() as u128 * fixed_length,
        });
        let frame =
            data.map(|data| huffman_core::compress_to_vec(&data, Level::Default)).transpose();
        let compressed =
            frame.map_err(|error| Failure::Data(error.to_string()))?.map(|frame| frame.len());
        Ok(Self { symbols, unit, shape, total, figures, fixed_length, sizes, compressed, verdict })
    }

    fn share(&self, weight: u128) -> f64 {
        weight as f64 / self.total as f64
    }

    /// A figure for one codeword, shared out among the symbols of its block.
    fn per_symbol(&self, figure: f64) -> f64 {
        figure / f64::from(self.shape.extension)
    }

    fn efficiency(&self) -> f64 {
        self.figures.entropy / self.figures.mean_length
    }

    /// Only a rounding error, or codewords that clash, can beat the entropy.
    fn redundancy(&self) -> f64 {
        self.per_symbol(Some(self.figures.redundancy()).filter(|r| r.abs() > 1e-12).unwrap_or(0.0))
    }

    fn digits(&self) -> &'static str {
        if self.shape.radix == Radix::BINARY { "bits" } else { "digits" }
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let (Figures { entropy, mean_length, variance, kraft_sum, cost, .. }, digits) =
            (self.figures, self.digits());
        let (radix, extension) = (self.shape.radix.get(), self.shape.extension);
        let aside = |shown: bool, text: String| if shown { text } else { String::new() };
        let in_bits = aside(
            radix > 2,
            format!(" ({:.4} bits)", self.per_symbol(entropy) * f64::from(radix).log2()),
        );
        let per_block =
            aside(extension > 1, format!(" ({mean_length:.4} per block of {extension})"));
        self.write_table(out)?;
        writeln!(out)?;
        writeln!(
            out,
            "Entropy             {:.4} {digits} per symbol{in_bits}",
            self.per_symbol(entropy)
        )?;
        writeln!(
            out,
            "Mean length         {:.4} {digits} per symbol{per_block}",
            self.per_symbol(mean_length)
        )?;
        writeln!(out, "Efficiency          {:.2}%", 100.0 * self.efficiency())?;
        writeln!(out, "Redundancy          {:.4} {digits} per symbol", self.redundancy())?;
        writeln!(
            out,
            "Variance            {variance:.4}{}",
            aside(extension > 1, " per block".into())
        )?;
        // A sum that is not 1 must not look it.
        let places = (4..17)
            .find(|&places| kraft_sum == 1.0 || format!("{kraft_sum:.places$}").parse() != Ok(1.0))
            .unwrap_or(17);
        writeln!(out, "Kraft sum           {kraft_sum:.places$}")?;
        if let Some(sizes) = &self.sizes {
            writeln!(out)?;
            self.write_sizes(sizes, out)?;
        } else {
            let fixed = (self.per_symbol(self.fixed_length as f64) * 1e4).round() / 1e4;
            writeln!(out, "Fixed length        {fixed} {digits} per symbol")?;
            if self.unit.is_count() && extension == 1 {
                writeln!(out, "Coded               {cost} {digits}")?;
            }
        }
        self.verdict.iter().try_for_each(|verdict| writeln!(out, "\n{verdict}"))
    }

    /// The last column adds up to the coded size of counts, and otherwise to the mean length.
    fn write_table(&self, out: &mut impl Write) -> io::Result<()> {
        let unit = self.unit;
        let is_exact = unit.is_count() || unit.approximate(self.total) == 1.0;
        let header = [
            "symbol",
            if unit.is_count() { "count" } else { "weight" },
            "share",
            "code",
            self.digits(),
        ];
        let mut rows = vec![header.map(String::from)];
        rows.extend(self.symbols.iter().map(|symbol| {
            let (weight, cost) = (symbol.weight.into(), cost(symbol));
            let share = format!("{:.2}%", 100.0 * self.share(weight));
            let cost = if is_exact {
                unit.without_percent().show(cost)
            } else {
                format!("{:.4}", self.share(cost))
            };
            [escape(&symbol.bytes), unit.show(weight), share, symbol.code.clone(), cost]
        }));
        let widest = |column: usize| {
            rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(WIDEST_COLUMN)
        };
        let [symbols, weights, shares, codes, costs] = std::array::from_fn(widest);
        for [symbol, weight, share, code, cost] in &rows {
            let padding = " ".repeat(symbols.saturating_sub(symbol.width()));
            writeln!(
                out,
                "{symbol}{padding}  {weight:>weights$}  {share:>shares$}  {code:codes$}  {cost:>costs$}"
            )?;
        }
        Ok(())
    }

    fn write_sizes(&self, sizes: &Sizes, out: &mut impl Write) -> io::Result<()> {
        let Sizes { raw, alphabet, classroom, fixed, fixed_table: table } = *sizes;
        let (total, coded, fixed_length) = (self.total, self.figures.cost, self.fixed_length);
        let (distinct, listed, percent) =
            (self.symbols.len(), alphabet / 8, 100.0 * coded as f64 / raw as f64);
        writeln!(out, "Raw                 {raw} bits")?;
        writeln!(out, "Coded               {coded} bits, {percent:.2}% of raw")?;
        writeln!(
            out,
            "Classroom estimate  {alphabet} + {total} + {coded} = {classroom} bits with the table (symbols + counts + coded)"
        )?;
        writeln!(
            out,
            "Fixed length        {total} x {fixed_length} = {fixed} bits, plus a table of \
             {listed} x 8 + {distinct} x {fixed_length} = {table}, so {} bits",
            fixed + table
        )?;
        self.compressed.map_or(Ok(()), |bytes| {
            let bits = 8 * bytes as u64;
            writeln!(
                out,
                "Compressed file     {bits} bits ({bytes} bytes), with its headers and checksum"
            )
        })
    }

    fn to_json(&self) -> Value {
        let row = |symbol: &Symbol| {
            json!({
                "symbol": json::symbol(&symbol.bytes),
                "weight": json::quantity(symbol.weight.into(), self.unit),
                "share": self.share(symbol.weight.into()),
                "code": symbol.code,
                "bits": json::quantity(cost(symbol), self.unit),
            })
        };
        let size = |bits: &dyn Fn(&Sizes) -> u128| {
            self.sizes.as_ref().map(|sizes| json::quantity(bits(sizes), Unit::COUNT))
        };
        let mut stats = json!({
            "codes": self.symbols.iter().map(row).collect::<Vec<_>>(),
            "total_weight": json::quantity(self.total, self.unit),
            "entropy": self.per_symbol(self.figures.entropy),
            "mean_length": self.per_symbol(self.figures.mean_length),
            "efficiency": self.efficiency(),
            "fixed_length": json::quantity(self.fixed_length, Unit::Fraction(self.shape.extension.into())),
            "raw_bits": size(&|sizes| sizes.raw),
            "coded_bits": size(&|_| self.figures.cost),
            "classroom_bits": size(&|sizes| sizes.classroom),
            "fixed_bits": size(&|sizes| sizes.fixed),
            "fixed_table_bits": size(&|sizes| sizes.fixed_table),
            "compressed_size": self.compressed,
            "redundancy": self.redundancy(),
            "variance": self.figures.variance,
            "kraft_sum": self.figures.kraft_sum,
            "radix": self.shape.radix.get(),
            "extension": self.shape.extension,
        });
        self.verdict.iter().for_each(|verdict| verdict.add_to(&mut stats));
        stats
    }
}
