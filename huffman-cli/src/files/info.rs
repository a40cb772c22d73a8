//! `huffman info`: what a compressed file holds.

use super::action::READING;
use super::batch::Inputs;
use super::format::Format;
use super::gunzip::gunzip;
use super::source::Source;
use crate::failure::Failure;
use crate::stream::print;
use huffman_core::io::Summary;
use huffman_core::{BlockKind, Map};
use serde_json::{Value, json};
use std::path::Path;
use std::{fmt, io};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Layout {
    /// A few lines for each file
    #[default]
    Text,
    /// An array, with an object for each file
    Json,
}

pub fn info(inputs: &Inputs, layout: Layout) -> Result<(), Failure> {
    let is_compressed = |path: &Path| Format::of_name(path).is_some();
    if layout == Layout::Text {
        return inputs.for_each(is_compressed, |path| print(Facts::of(path)?.to_string()));
    }
    let mut files = Vec::new();
    let outcome = inputs
        .for_each(is_compressed, |path| Facts::of(path).map(|facts| files.push(facts.json(path))));
    let printed = print(format!("{:#}\n", Value::Array(files)));
    outcome.and(printed)
}

struct Facts {
    name: String,
    compressed_size: u64,
    content_size: u64,
    /// `None` for gzip.
    frames: Option<Summary>,
}

impl Facts {
    fn of(path: &Path) -> Result<Self, Failure> {
        let mut source = Source::open(path)?;
        let head = source.peek(false)?;
        let (content_size, frames) = match source.recognise(&head)? {
            Format::Huf => {
                READING.inspect(&mut source).map(|frames| (frames.content_size, Some(frames)))
            }
            // The size that gzip records is that of its last member, and wraps at 4 GiB.
            Format::Gzip => gunzip(&mut source, &mut io::sink()).map(|size| (size, None)),
        }
        .map_err(|error| source.stream.blame(error))?;
        source.check_end()?;
        let compressed_size = source.bytes_read;
        Ok(Self { name: source.stream.name, compressed_size, content_size, frames })
    }

    fn format(&self) -> &'static str {
        if self.frames.is_some() { "huf" } else { "gzip" }
    }

    fn json(&self, path: &Path) -> Value {
        let mut object = json!({
            "file": path.to_str().unwrap_or(&self.name),
            "format": self.format(),
            "compressed_size": self.compressed_size,
            "content_size": self.content_size,
            "ratio": ratio(self.compressed_size, self.content_size),
        });
        if let Some(summary) = &self.frames {
            object["frames"] = summary.frames.into();
            object["block_size"] = summary.block_size.bytes().into();
            object["kinds"] = json!({});
            for (&kind, tally) in &summary.kinds {
                object["kinds"][kind_name(kind)] = json!({
                    "blocks": tally.blocks,
                    "compressed_size": tally.compressed_size,
                    "content_size": tally.content_size,
                });
            }
            let maps = summary.maps.iter().map(|(&map, &channels)| (map_name(map), channels));
            object["maps"] = Value::from_iter(maps);
        }
        object
    }
}

impl fmt::Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.name)?;
        writeln!(f, "  format      {}", self.format())?;
        writeln!(f, "  content     {} bytes", self.content_size)?;
        writeln!(f, "  compressed  {} bytes", self.compressed_size)?;
        writeln!(f, "  ratio       {}", percent(self.compressed_size, self.content_size))?;
        let Some(summary) = &self.frames else { return Ok(()) };
        writeln!(f, "  frames      {}", summary.frames)?;
        writeln!(f, "  block size  {} bytes", summary.block_size.bytes())?;
        if !summary.kinds.is_empty() {
            writeln!(f, "  kind          blocks         content      compressed    ratio")?;
        }
        for (&kind, tally) in &summary.kinds {
            let (kind, blocks) = (kind_name(kind), tally.blocks);
            let (content, compressed) = (tally.content_size, tally.compressed_size);
            let ratio = percent(compressed, content);
            writeln!(f, "  {kind:<10}{blocks:>10}{content:>16}{compressed:>16}{ratio:>9}")?;
        }
        if !summary.maps.is_empty() {
            writeln!(f, "  map                 channels")?;
        }
        for (&map, channels) in &summary.maps {
            writeln!(f, "  {:<18}{channels:>10}", map_name(map))?;
        }
        Ok(())
    }
}

fn ratio(compressed_size: u64, content_size: u64) -> Option<f64> {
    (content_size > 0).then(|| compressed_size as f64 / content_size as f64)
}

fn percent(compressed_size: u64, content_size: u64) -> String {
    ratio(compressed_size, content_size).map_or("-".into(), |it| format!("{:.1}%", 100.0 * it))
}

fn kind_name(kind: BlockKind) -> &'static str {
    match kind {
        BlockKind::Stored => "stored",
        BlockKind::Run => "run",
        BlockKind::BitStream => "bit-stream",
        BlockKind::Pivot => "pivot",
        BlockKind::Planes => "planes",
        BlockKind::Parts => "parts",
        _ => "other",
    }
}

fn map_name(map: Map) -> &'static str {
    match map {
        Map::None => "none",
        Map::Divisor => "divisor",
        Map::Scale => "scale",
        Map::CorrectedScale => "corrected-scale",
        Map::Lookup => "lookup",
        Map::DifferenceLookup => "difference-lookup",
        _ => "other",
    }
}
