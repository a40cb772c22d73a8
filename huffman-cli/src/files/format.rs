//! The formats that the command reads and writes: their suffixes and their magic numbers.

use huffman_core::MAGIC;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// The native format, FILE.huf
    #[default]
    #[value(alias = "huffman")]
    Huf,
    /// Huffman-only FILE.gz, which any gunzip opens. It has one level
    #[value(alias = "gz")]
    Gzip,
}

pub const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Formats that are only named: the magic number, the name, and the program that reads them.
const FOREIGN: [(&[u8], &str, &str); 7] = [
    (b"\x28\xb5\x2f\xfd", "zstd", "zstd"),
    (b"\xfd7zXZ\0", "xz", "xz"),
    (b"PK\x03\x04", "zip", "unzip"),
    (b"PK\x05\x06", "zip", "unzip"),
    (b"BZh", "bzip2", "bzip2"),
    (b"\x04\x22\x4d\x18", "lz4", "lz4"),
    (b"7z\xbc\xaf\x27\x1c", "7z", "7z"),
];

impl Format {
    /// The length of the longest magic number.
    pub const HEAD_LEN: usize = 6;

    /// The format of a file that begins with `head`, or why it cannot be read.
    ///
    /// What nobody knows goes to the native decoder, which tells a cut file from a stranger.
    pub fn recognise(head: &[u8]) -> Result<Self, String> {
        match FOREIGN.iter().find(|(magic, ..)| head.starts_with(magic)) {
            Some((_, name, program)) => {
                Err(format!("in {name} format, which huffman does not read; {program} does"))
            }
            None => Ok(Self::of_magic(head).unwrap_or_default()),
        }
    }

    /// The format whose whole magic number begins `head`.
    pub fn of_magic(head: &[u8]) -> Option<Self> {
        let gzip = head.starts_with(&GZIP_MAGIC).then_some(Self::Gzip);
        gzip.or(head.starts_with(&MAGIC).then_some(Self::Huf))
    }

    /// Whether a file that begins with `head` is in neither format, not even cut short.
    pub fn is_absent(head: &[u8]) -> bool {
        let may_begin = |magic: &[u8]| head.iter().zip(magic).all(|(a, b)| a == b);
        head.is_empty() || !(may_begin(&MAGIC) || may_begin(&GZIP_MAGIC))
    }

    /// Whether `head` has at least half of the native magic number, as after slight damage.
    pub fn is_nearly_huf(head: &[u8]) -> bool {
        2 * head.iter().zip(MAGIC).filter(|&(&a, b)| a == b).count() >= MAGIC.len()
    }

    /// The format that the suffix of `path` stands for.
    pub fn of_name(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "huf" => Some(Self::Huf),
            "gz" | "tgz" => Some(Self::Gzip),
            _ => None,
        }
    }

    pub fn suffix(self) -> &'static str {
        match self {
            Self::Huf => ".huf",
            Self::Gzip => ".gz",
        }
    }

    /// The name of `plain` once it is compressed.
    pub fn name(self, plain: &Path) -> PathBuf {
        let mut name = plain.to_owned();
        name.as_mut_os_string().push(self.suffix());
        name
    }

    /// The name of `compressed` once it is decompressed, if its suffix is a known one.
    pub fn plain_name(compressed: &Path) -> Option<PathBuf> {
        let is_tar = compressed.extension()?.eq_ignore_ascii_case("tgz");
        Self::of_name(compressed)
            .map(|_| compressed.with_extension(if is_tar { "tar" } else { "" }))
    }
}
