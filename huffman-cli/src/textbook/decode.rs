//! `huffman decode`: from the digits 0 and 1 back to symbols.

use super::args::{self, Format, MAX_DATA_BYTES};
use super::data::{self, Split};
use super::given::{Code, Given};
use super::table::spelling::{printable, quote};
use super::{json, readings};
use crate::failure::Failure;
use huffman_core::bits::{BitOrder, BitReader, Decoder};
use huffman_core::code::{CodeError, Codebook};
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
    /// 0s and 1s; white space between them is ignored [default: standard input]
    bits: Vec<OsString>,
    #[command(flatten)]
    given: Given,
    /// With `words`, put a space between two words that have none between them
    #[arg(long, value_enum, value_name = "KIND", hide_possible_values = true)]
    symbols: Option<Split>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Decode {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let from_stdin = self.bits.is_empty() || self.bits == ["-"];
        let code = self
            .given
            .read(from_stdin)?
            .ok_or_else(|| Failure::Usage("give --codes or --table".into()))?;
        let digits = digits(if from_stdin {
            args::read(Path::new("-"), MAX_DATA_BYTES)?
        } else {
            self.bits.iter().flat_map(|word| word.as_encoded_bytes()).copied().collect()
        })?;
        let book = match code.book() {
            Ok(book) => book,
            Err(clash @ CodeError::Clash { .. }) => {
                return Err(self.list_readings(&code, clash, &digits, out));
            }
            Err(other) => return Err(other.into()),
        };
        let message = decode(&code, &book, &digits)?;
        let text = self.join(&code, &message)?;
        match self.format {
            Format::Json => json::write(
                &json!({"text": json::symbol(&text), "symbol_count": message.len()}),
                out,
            )?,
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
        let symbols = message.iter().map(|&index| code.symbol(index));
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
        clash: CodeError,
        digits: &[u8],
        out: &mut impl Write,
    ) -> Failure {
        let complaint = code.complaint(clash);
        if digits.len() > MAX_READING_BITS {
            return Failure::Data(format!(
                "{complaint}; readings are listed for at most {MAX_READING_BITS} bits"
            ));
        }
        let codewords: Vec<_> = code.0.iter().map(|(_, codeword)| codeword.as_str()).collect();
        let mut readings = readings::list(&codewords, digits, MAX_READINGS + 1);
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

/// The `0`s and `1`s of `text`, which may have white space too, and nothing else.
fn digits(mut text: Vec<u8>) -> Result<Vec<u8>, Failure> {
    if text.starts_with("\u{feff}".as_bytes()) {
        text.drain(..'\u{feff}'.len_utf8());
    }
    text.retain(|byte| !byte.is_ascii_whitespace());
    match text.iter().position(|byte| !matches!(byte, b'0' | b'1')) {
        Some(index) => Err(Failure::Data(format!(
            "bit {} is not 0 or 1: {}",
            index + 1,
            excerpt(&text[index..])
        ))),
        None => Ok(text),
    }
}

fn excerpt(bytes: &[u8]) -> String {
    quote(&printable(&bytes[..bytes.len().min(200)]))
}

/// The index of each symbol in the message.
fn decode(code: &Code, book: &Codebook, digits: &[u8]) -> Result<Vec<u32>, Failure> {
    let pack = |eight: &[u8]| {
        eight.iter().zip((0..8).rev()).map(|(digit, shift)| (digit & 1) << shift).sum()
    };
    let bytes: Vec<u8> = digits.chunks(8).map(pack).collect();
    let decoder = Decoder::new(book)?;
    let mut reader = BitReader::new(&bytes, BitOrder::MsbFirst).take(digits.len() as u64);
    let mut message = Vec::new();
    while reader.remaining() > 0 {
        let start = reader.position() as usize;
        match reader.read_symbol(&decoder) {
            Ok(symbol) => message.push(symbol),
            Err(error) => {
                let bits = excerpt(
                    &digits[start..digits.len().min(start + usize::from(book.max_length()))],
                );
                let fault = match error {
                    CodeError::OutOfBits { .. } => {
                        format!("the bits run out: {bits} at bit {} only begins a code", start + 1)
                    }
                    _ => format!("no code matches {bits} at bit {}", start + 1),
                };
                let recent = &message[message.len().saturating_sub(20)..];
                let text: Vec<_> =
                    recent.iter().flat_map(|&index| code.symbol(index)).copied().collect();
                let after = if text.is_empty() {
                    String::new()
                } else {
                    format!(", after {}", excerpt(&text))
                };
                return Err(Failure::Data(fault + &after));
            }
        }
    }
    Ok(message)
}
