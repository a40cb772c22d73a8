//! The formats that the command reads and writes: their suffixes and their magic numbers.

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

/// Formats that are only named: the magic number, the name, and a command that opens them.
const FOREIGN: [(&[u8], &str, &str); 7] = [
    (b"\x28\xb5\x2f\xfd", "zstd", "zstd -d"),
    (b"\xfd7zXZ\0", "xz", "xz -d"),
    (b"PK\x03\x04", "zip", "unzip"),
    (b"PK\x05\x06", "zip", "unzip"),
    (b"BZh", "bzip2", "bzip2 -d"),
    (b"\x04\x22\x4d\x18", "lz4", "lz4 -d"),
    (b"7z\xbc\xaf\x27\x1c", "7z", "7z x"),
];

impl Format {
    /// The length of the longest magic number.
    pub const HEAD_LEN: usize = 6;

    /// The format of a file that begins with `head`, or why it cannot be read.
    ///
    /// What nobody knows goes to the native decoder, which tells a cut file from a stranger.
    pub fn recognise(head: &[u8]) -> Result<Self, String> {
        match FOREIGN.iter().find(|(magic, ..)| head.starts_with(magic)) {
            Some((_, name, command)) => {
                Err(format!("in {name} format, which huffman does not read; try '{command}'"))
            }
            None if head.starts_with(&GZIP_MAGIC) => Ok(Self::Gzip),
            None => Ok(Self::Huf),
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
        match compressed.extension()?.to_ascii_lowercase().to_str()? {
            "huf" | "gz" => Some(compressed.with_extension("")),
            "tgz" => Some(compressed.with_extension("tar")),
            _ => None,
        }
    }
}
