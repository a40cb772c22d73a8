//! What the codecs that must be told an array's layout are told.

use huffman_core::{ByteOrder, Element, Options};
use std::path::Path;

#[derive(Clone, Copy)]
pub struct Layout {
    /// The bytes before the first element.
    pub offset: usize,
    pub order: ByteOrder,
    /// As in NumPy: `i`, `u` or `f`.
    pub kind: char,
    pub size: usize,
    pub channels: usize,
    pub row_length: usize,
}

impl Layout {
    /// From the file's row in `FOLDER.tsv`, or else from its extension. A row holds the name, the
    /// offset, a NumPy type such as `<i2`, the channels, and perhaps the row length.
    pub fn of(file: &Path) -> Result<Self, String> {
        let list = file.parent().unwrap_or(file).with_extension("tsv");
        let list = std::fs::read_to_string(list).unwrap_or_default();
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let row = list.lines().find_map(|line| line.strip_prefix(&*name)?.strip_prefix('\t'));
        let row = row.or(match name.rsplit('.').next() {
            Some("u8") => Some("0\t<u1\t1"),
            Some("ppm") => Some("0\t<u1\t3"),
            Some("i16" | "wav") => Some("0\t<i2\t1"),
            Some("u16") => Some("0\t<u2\t1"),
            Some("i32") => Some("0\t<i4\t1"),
            Some("i64") => Some("0\t<i8\t1"),
            Some("bf16" | "f16") => Some("0\t<f2\t1"),
            Some("f32") => Some("0\t<f4\t1"),
            Some("f64") => Some("0\t<f8\t1"),
            _ => None,
        });
        let row = row.unwrap_or_else(|| {
            eprintln!("{name:?} has no stated layout, and is taken for 16-bit integers");
            "0\t<i2\t1"
        });
        Self::parse(row).ok_or_else(|| format!("{name:?}: cannot read the layout {row:?}"))
    }

    fn parse(row: &str) -> Option<Self> {
        let mut fields = row.split('\t');
        let offset = fields.next()?.parse().ok()?;
        let mut letters = fields.next()?.chars();
        let order = if letters.next()? == '>' { ByteOrder::Big } else { ByteOrder::Little };
        let (kind, size) = (letters.next()?, letters.as_str().parse().ok()?);
        let channels = fields.next()?.parse().ok().filter(|&channels| channels > 0)?;
        let row_length = fields.next().and_then(|field| field.parse().ok()).unwrap_or(0);
        let is_known = matches!((kind, size), ('i' | 'u', 1..=4 | 8) | ('f', 2 | 4 | 8));
        is_known.then_some(Self { offset, order, kind, size, channels, row_length })
    }

    pub fn width(self) -> usize {
        self.size * self.channels
    }

    /// Where the whole elements lie in `len` bytes.
    pub fn elements(self, len: usize) -> std::ops::Range<usize> {
        let start = self.offset.min(len);
        start..len - (len - start) % self.width()
    }

    pub fn hint(self, options: impl Into<Options>) -> Options {
        let element = match (self.kind, self.size) {
            ('f', 2) => Element::F16,
            ('f', 4) => Element::F32,
            ('f', _) => Element::F64,
            (_, 1) => Element::U8,
            (_, 2) => Element::I16,
            (_, 3) => Element::I24,
            (_, 4) => Element::I32,
            _ => Element::I64,
        };
        let options = options.into().element(element).byte_order(self.order);
        options.channels(self.channels).row_length(self.row_length)
    }
}
