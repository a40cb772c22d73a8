//! The options that decide the compressed bytes.

use super::size;
use crate::failure::Failure;
use crate::files::{Action, Format};
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use huffman_core::{BlockSize, ByteOrder, Element, Level, Options, Release};
use std::path::Path;

#[derive(Args)]
#[command(next_help_heading = "Compression")]
pub struct Coding {
    /// Level 1: fastest
    #[arg(short = '1', long, overrides_with_all = ["balanced", "best"])]
    fast: bool,
    /// Level 2, the default: also recognises numeric data
    #[arg(short = '2', overrides_with = "best")]
    balanced: bool,
    /// Level 3: smallest. Any higher number, such as -9 or -11, means the same
    #[arg(short = '3', long, short_aliases = ['4', '5', '6', '7', '8', '9'])]
    best: bool,
    /// The format to write [default: huf, or gzip if -o names a .gz or .tgz file]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// What the input holds. Without it, levels 2 and 3 guess
    #[arg(long, value_name = "TYPE", value_parser = one_of(Element::NAMES, element_help), ignore_case = true)]
    element: Option<Element>,
    /// The order of an element's bytes [default: little]
    #[arg(long, value_name = "ORDER", requires = "element")]
    #[arg(value_parser = one_of(ByteOrder::NAMES, byte_order_help), ignore_case = true)]
    byte_order: Option<ByteOrder>,
    /// How many series of elements are interleaved: 2 for stereo sound, 3 for points in space
    #[arg(long, value_name = "N", requires = "element")]
    channels: Option<usize>,
    /// How many elements of each channel make a row of a picture or a grid
    #[arg(long, value_name = "N", requires = "element")]
    row_length: Option<usize>,
    /// A power of two from 256 to 1M. Small blocks suit readers with little memory [default: 128K]
    #[arg(long, value_name = "SIZE", value_parser = size::block_size)]
    block_size: Option<BlockSize>,
    /// Write ordinary bit streams only, for readers without vector units
    #[arg(long)]
    bit_stream_only: bool,
    /// Write only what this release of huffman reads [default: 1.2]
    #[arg(long, value_name = "RELEASE", value_parser = one_of(Release::NAMES, release_help))]
    readable_by: Option<Release>,
}

impl Coding {
    /// How to compress, if the user has named the `output` so.
    pub fn action(&self, output: Option<&Path>) -> Result<Action, Failure> {
        let impossible_in_gzip = match self {
            Self { element: Some(_), .. } => Some("--element"),
            Self { block_size: Some(_), .. } => Some("--block-size"),
            _ => None,
        };
        let native_only =
            impossible_in_gzip.is_some() || self.bit_stream_only || self.readable_by.is_some();
        let implied = output.and_then(Format::of_name).filter(|_| !native_only);
        match (self.format.or(implied).unwrap_or_default(), impossible_in_gzip) {
            (Format::Gzip, Some(option)) => {
                Err(Failure::Usage(format!("{option} does not apply to --format gzip")))
            }
            (format, _) => Ok(Action::Compress(format, self.options())),
        }
    }

    fn options(&self) -> Options {
        let level = match self {
            Self { fast: true, .. } => Level::Fastest,
            Self { best: true, .. } => Level::Smallest,
            _ => Level::Default,
        };
        let options = Options::from(level)
            .byte_order(self.byte_order.unwrap_or_default())
            .channels(self.channels.unwrap_or(0))
            .row_length(self.row_length.unwrap_or(0))
            .block_size(self.block_size.unwrap_or_default())
            .bit_stream_only(self.bit_stream_only);
        let options = self.readable_by.map_or(options, |release| options.readable_by(release));
        self.element.map_or(options, |element| options.element(element))
    }
}

fn element_help(element: Element) -> &'static str {
    match element {
        Element::U8 => "8-bit samples, signed or not (also i8)",
        Element::I16 => "16-bit integers, signed or not (also u16)",
        Element::I24 => "24-bit integers, signed or not (also u24)",
        Element::I32 => "32-bit integers, signed or not (also u32)",
        Element::I64 => "64-bit integers, signed or not (also u64)",
        Element::Rgb => "Pixels of three 8-bit channels",
        Element::Bf16 => "Brain floating point",
        Element::F16 => "IEEE half precision",
        Element::F32 => "IEEE single precision",
        Element::F64 => "IEEE double precision",
        _ => "",
    }
}

fn byte_order_help(order: ByteOrder) -> &'static str {
    match order {
        ByteOrder::Little => "The least significant byte comes first",
        ByteOrder::Big => "The most significant byte comes first",
    }
}

fn release_help(release: Release) -> &'static str {
    match release {
        Release::V1_0 => "For readers that cannot be updated",
        Release::V1_1 => "Smaller for more kinds of array",
        _ => "Smaller for decimals, tables and repeated values",
    }
}

/// Parses any name of one of the `values`. The help lists each under its first name.
fn one_of<T: Copy + Send + Sync>(
    values: &'static [(T, &'static [&'static str])],
    help: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let listed = (values.iter())
        .map(|&(value, names)| PossibleValue::new(names[0]).aliases(&names[1..]).help(help(value)));
    PossibleValuesParser::new(listed).try_map(move |given| {
        let is_given = |name: &&str| name.eq_ignore_ascii_case(&given);
        let found = values.iter().find(|(_, names)| names.iter().any(is_given));
        found.map(|&(value, _)| value).ok_or("unknown value")
    })
}
