//! `huffman decode`: from digits back to symbols.

use super::args::{Choice, Format};
use super::code::{Code, Sorted};
use super::data::{self, Split};
use super::file::{self, MAX_DATA_BYTES};
use super::source::{self, Given};
use super::spelling::{printable, quote};
use super::{hints, json, readings};
use crate::failure::Failure;
use crate::stream::STANDARD_NAME;
use encoding_rs::Encoding;
use huffman_core::tree::Radix;
use serde_json::json;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// The most readings that are listed when codewords clash.
const MAX_READINGS: usize = 10;
/// The most bits whose readings are listed.
const MAX_READING_BITS: usize = 100_000;

#[derive(clap::Args)]
#[command(mut_group("a_table", |group| group.required(true)))]
pub struct Decode {
    /// 0s and 1s, or the digits of --radix; white space between them is ignored [default: standard input]
    bits: Vec<OsString>,
    #[command(flatten)]
    given: Given,
    #[command(flatten)]
    choice: Choice,
    /// With `words`, put a space between two words that have none between them
    #[arg(long, value_enum, value_name = "KIND", hide_possible_values = true)]
    symbols: Option<Split>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Decode {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let from_stdin = self.bits.is_empty() || self.bits == [STANDARD_NAME];
        let shape = self.choice.shape()?;
        source::check_stdin(self.given.path(), from_stdin)?;
        let code = self.given.code(&shape, false)?;
        let code = code.ok_or_else(|| Failure::Usage("give --codes or --table".into()))?;
        let text = if from_stdin {
            let bytes = file::read(Path::new(STANDARD_NAME), MAX_DATA_BYTES)?;
            let is_marked = Encoding::for_bom(&bytes).is_some();
            if is_marked { data::decode(&bytes, None)?.into_owned() } else { bytes }
        } else {
            self.bits.iter().flat_map(|word| word.as_encoded_bytes()).copied().collect()
        };
        let (digits, sorted) = (digits(text, shape.radix, &self.bits)?, code.sorted());
        if let Some(clash) = code.clash(&sorted) {
            return Err(self.list_readings(&code, &sorted, &clash, &digits, out));
        }
        let message = decode(&code, &sorted, &digits, unit(shape.radix))?;
        let count = message.len() * shape.extension as usize;
        let text = self.join(&code, &message)?;
        match self.format {
            Format::Json => {
                json::write(&json!({"text": json::symbol(&text), "symbol_count": count}), out)?
            }
            Format::Text if io::stdout().is_terminal() => {
                let lines = text.strip_suffix(b"\n").unwrap_or(&text).split(|&byte| byte == b'\n');
                lines.map(printable).try_for_each(|line| writeln!(out, "{line}"))?;
            }
            Format::Text => out.write_all(&text)?,
        }
        Ok(())
    }

    /// The symbols at these indexes, one after another.
    fn join(&self, code: &Code, message: &[u32]) -> Result<Vec<u8>, Failure> {
        let symbols = message.iter().flat_map(|&index| code.parts(index));
        if symbols.clone().map(|symbol| symbol.len() as u64).sum::<u64>() > MAX_DATA_BYTES as u64 {
            return Err(Failure::Data(format!(
                "the message is larger than the limit of {} MiB",
                MAX_DATA_BYTES >> 20
            )));
        }
        let (mut text, mut after_word) = (Vec::new(), false);
        for symbol in symbols {
            let is_word = self.symbols == Some(Split::Words) && !data::is_space(symbol);
            if is_word && after_word {
                text.push(b' ');
            }
            text.extend_from_slice(symbol);
            after_word = is_word;
        }
        Ok(text)
    }

    /// Prints what the bits might mean, and returns the complaint to go with that.
    fn list_readings(
        &self,
        code: &Code,
        sorted: &Sorted,
        complaint: &str,
        digits: &[u8],
        out: &mut impl Write,
    ) -> Failure {
        if digits.len() > MAX_READING_BITS {
            return Failure::Data(format!(
                "{complaint}; readings are listed for at most {MAX_READING_BITS} bits"
            ));
        }
        let mut readings = readings::list(sorted, digits, MAX_READINGS + 1);
        let count = match readings.len() {
            0 => "no reading".into(),
            1 => "one reading".into(),
            count @ ..=MAX_READINGS => format!("{count} readings"),
            _ => format!("more than {MAX_READINGS} readings"),
        };
        let more = readings.len() > MAX_READINGS;
        readings.truncate(MAX_READINGS);
        let mut texts = readings.iter().map_while(|reading| self.join(code, reading).ok());
        let written = match self.format {
            Format::Text => texts.try_for_each(|text| writeln!(out, "{}", printable(&text))),
            Format::Json => json::write(
                &json!({"readings": texts.map(|text| json::symbol(&text)).collect::<Vec<_>>(), "more": more}),
                out,
            ),
        };
        // The clash is the failure to report, whether or not anyone is still reading.
        let _ = written.and_then(|()| out.flush());
        Failure::Data(format!("{complaint}; the bits have {count}"))
    }
}

/// What a digit is called.
fn unit(radix: Radix) -> &'static str {
    if radix == Radix::BINARY { "bit" } else { "digit" }
}

/// The digits of `text`, which may have white space too, and nothing else. It was typed as `words`,
/// if there are any.
fn digits(mut text: Vec<u8>, radix: Radix, words: &[OsString]) -> Result<Vec<u8>, Failure> {
    text.retain(|byte| !byte.is_ascii_whitespace());
    let Some(index) = text.iter().position(|&byte| !char::from(byte).is_digit(radix.get().into()))
    else {
        return Ok(text);
    };
    let range =
        if radix == Radix::BINARY { "0 or 1".into() } else { format!("0 to {}", radix.get() - 1) };
    Err(Failure::Data(format!(
        "{} {} is not {range}: {}",
        unit(radix),
        index + 1,
        excerpt(&text[index..])
    ))
    .hint(hints::for_digits(&text, words)))
}

fn excerpt(bytes: &[u8]) -> String {
    quote(&printable(&bytes[..bytes.len().min(200)]))
}

/// The index of each symbol in the message.
fn decode(code: &Code, sorted: &Sorted, digits: &[u8], unit: &str) -> Result<Vec<u32>, Failure> {
    let (mut message, mut rest) = (Vec::new(), digits);
    while let Some((word, symbol)) = sorted.first(rest) {
        message.push(symbol);
        rest = &rest[word.len()..];
    }
    if rest.is_empty() {
        return Ok(message);
    }
    let words = || code.rows.iter().map(|row| row.1.as_bytes());
    let shown = excerpt(&rest[..rest.len().min(words().map(<[u8]>::len).max().unwrap_or(0))]);
    let place = format!("{shown} at {unit} {}", digits.len() - rest.len() + 1);
    let fault = if words().any(|word| word.starts_with(rest)) {
        format!("the {unit}s run out: {place} only begins a code")
    } else {
        format!("no code matches {place}")
    };
    let recent = &message[message.len().saturating_sub(20)..];
    let text: Vec<_> =
        recent.iter().flat_map(|&index| code.parts(index)).flatten().copied().collect();
    let after = if text.is_empty() { String::new() } else { format!(", after {}", excerpt(&text)) };
    Err(Failure::Data(fault + &after))
}
