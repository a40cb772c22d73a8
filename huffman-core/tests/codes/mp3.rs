//! The Huffman data of an MP3 file (MPEG-1 Layer III), read into values and written back.

use std::collections::HashMap;

use huffman_core::bits::BitOrder::MsbFirst;
use huffman_core::bits::{BitReader, BitWriter, Decoder};
use huffman_core::code::Codebook;

use crate::support::{data, text};

/// The values in one channel of a granule.
const LINES: usize = 576;
/// Where each band of a long block starts, at 32 kHz.
const BANDS: [usize; 23] = [
    0, 4, 8, 12, 16, 20, 24, 30, 36, 44, 54, 66, 82, 102, 126, 156, 194, 240, 296, 364, 448, 550,
    576,
];
const KILOBITS: [usize; 15] = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
/// The bits in a scale factor of the lower bands, and of the higher.
const FACTOR_BITS: [[usize; 16]; 2] = [
    [0, 0, 0, 0, 3, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4],
    [0, 1, 2, 3, 0, 1, 2, 3, 1, 2, 3, 1, 2, 3, 2, 3],
];

/// A table, and the raw bits that follow a magnitude of 15.
struct Code {
    book: Codebook<'static>,
    decoder: Decoder<'static>,
    linbits: u8,
}

/// One channel of a granule. Positions are bits of the main data of all frames, joined.
struct Granule {
    start: usize,
    end: usize,
    /// Where each region of pairs ends, and its `table_select`.
    regions: [(usize, usize); 3],
    quad_table: &'static str,
}

impl Granule {
    /// Reads side information. `shared` marks the groups of scale factors that are not sent again.
    fn read(side: &mut BitReader, start: usize, shared: usize) -> Self {
        let mut bits = |count| side.read_bits(count).unwrap() as usize;
        let (length, pairs, _gain, factors) = (bits(12), bits(9), bits(8), bits(4));
        let [low, high] = FACTOR_BITS.map(|table| table[factors]);
        let groups = [(8, 6 * low), (4, 5 * low), (2, 5 * high), (1, 5 * high)];
        let mut factor_bits =
            groups.iter().filter(|group| shared & group.0 == 0).map(|group| group.1).sum();
        let regions = if bits(1) == 1 {
            let (is_short, mixed, tables, _gains) =
                (bits(2) == 2, bits(1), [bits(5), bits(5)], bits(9));
            if is_short {
                factor_bits = (18 - mixed) * low + 18 * high;
            }
            [(36, tables[0]), (LINES, tables[1]), (LINES, 0)]
        } else {
            let (tables, first, second) = ([bits(5), bits(5), bits(5)], bits(4) + 1, bits(3) + 1);
            [
                (BANDS[first], tables[0]),
                (BANDS[(first + second).min(22)], tables[1]),
                (LINES, tables[2]),
            ]
        };
        Self {
            start: start + factor_bits,
            end: start + length,
            regions: regions.map(|(end, table)| (end.min(2 * pairs), table)),
            quad_table: ["A", "B"][bits(3) & 1],
        }
    }

    /// The name of the code for the values from `line` on, and how many one codeword holds.
    fn code_at(&self, line: usize) -> (String, usize) {
        let region = self.regions.iter().find(|region| line < region.0);
        region.map_or((self.quad_table.into(), 4), |region| (region.1.to_string(), 2))
    }
}

/// The main data and the granules of a stereo file at 32 kHz without checksums.
fn parse(mut file: &[u8]) -> (Vec<u8>, Vec<Granule>) {
    let (mut main, mut granules) = (Vec::new(), Vec::new());
    while !file.is_empty() {
        assert!(file[..2] == [0xff, 0xfb] && file[2] >> 2 & 3 == 2 && file[3] >> 6 != 3);
        let frame;
        (frame, file) = file.split_at(
            144 * KILOBITS[usize::from(file[2] >> 4)] / 32 + usize::from(file[2] >> 1 & 1),
        );
        let mut side = BitReader::new(&frame[4..36], MsbFirst);
        let [back, _private, left, right] =
            [9, 3, 4, 4].map(|count| side.read_bits(count).unwrap() as usize);
        let mut start = 8 * (main.len() - back);
        for shared in [0, 0, left, right] {
            let granule = Granule::read(&mut side, start, shared);
            start = granule.end;
            granules.push(granule);
        }
        assert_eq!(side.remaining(), 0);
        main.extend(&frame[36..]);
    }
    (main, granules)
}

/// The codes by `table_select`, and `A` and `B`. A region without one holds only zeros.
fn import() -> HashMap<String, Code> {
    let rows = |name| -> Vec<Vec<String>> {
        text(name).lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect()
    };
    let mut books = HashMap::new();
    for table in rows("vectors/mp3/codewords.tsv").chunk_by(|a, b| a[0] == b[0]) {
        let codes = table.iter().map(|row| (row[1].parse().unwrap(), row[5].parse().unwrap()));
        books.insert(table[0][0].clone(), codes.collect::<Vec<_>>());
    }
    assert_eq!(books.len(), 17);
    let quads = ["A", "B"].map(|name| [name, name, "0"].map(String::from).to_vec());
    let code = |row: Vec<String>| {
        let book = Codebook::from_codewords(&books.get(&row[1])?[..]).unwrap();
        assert!(book.is_complete());
        let (decoder, linbits) = (Decoder::new(&book).unwrap(), row[2].parse().unwrap());
        Some((row[0].clone(), Code { book, decoder, linbits }))
    };
    rows("vectors/mp3/select.tsv").into_iter().chain(quads).filter_map(code).collect()
}

fn decode(codes: &HashMap<String, Code>, granule: &Granule, reader: &mut BitReader) -> Vec<i32> {
    let mut values = Vec::new();
    while values.len() < granule.regions[2].0 || reader.remaining() > 0 {
        let (name, count) = granule.code_at(values.len());
        let Some(code) = codes.get(&name) else {
            values.extend([0, 0]);
            continue;
        };
        let (symbol, width) =
            (reader.read_symbol(&code.decoder).unwrap(), if count == 2 { 4 } else { 1 });
        for place in (0..count).rev() {
            let mut magnitude = (symbol >> (place * width) & ((1 << width) - 1)) as i32;
            if magnitude == 15 {
                magnitude += reader.read_bits(code.linbits).unwrap() as i32;
            }
            let is_negative = magnitude != 0 && reader.read_bits(1).unwrap() == 1;
            values.push(if is_negative { -magnitude } else { magnitude });
        }
    }
    values
}

fn encode(
    codes: &HashMap<String, Code>,
    granule: &Granule,
    values: &[i32],
    writer: &mut BitWriter,
) {
    let mut line = 0;
    while line < values.len() {
        let (name, count) = granule.code_at(line);
        let group = &values[line..line + count];
        line += count;
        let Some(code) = codes.get(&name) else { continue };
        let base = if count == 2 { 16 } else { 2 };
        let symbol =
            group.iter().fold(0, |symbol, value| symbol * base + value.unsigned_abs().min(15));
        writer.write_symbol(&code.book, symbol).unwrap();
        for &value in group.iter().filter(|&&value| value != 0) {
            if let Some(excess) = value.unsigned_abs().checked_sub(15) {
                writer.write_bits(excess.into(), code.linbits).unwrap();
            }
            writer.write_bits((value < 0).into(), 1).unwrap();
        }
    }
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn every_granule_is_read_within_its_length_and_written_back() {
    let (codes, (main, granules)) = (import(), parse(&data("vectors/mp3/crowd.mp3")));
    assert_eq!(granules.len(), 4 * 435);
    let mut bits = 0;
    for granule in &granules {
        let (coded, skip) = (&main[granule.start / 8..], (granule.start % 8) as u8);
        let length = u64::from(skip) + (granule.end - granule.start) as u64;
        let mut reader = BitReader::new(coded, MsbFirst).take(length);
        let before = reader.read_bits(skip).unwrap();
        let values = decode(&codes, granule, &mut reader);
        assert!(values.len() <= LINES);

        let mut buffer = vec![0; length.div_ceil(8) as usize];
        let mut writer = BitWriter::new(&mut buffer, MsbFirst);
        writer.write_bits(before, skip).unwrap();
        encode(&codes, granule, &values, &mut writer);
        assert_eq!(writer.position(), length);
        let mut expected = coded[..length.div_ceil(8) as usize].to_vec();
        if let Some(last) = expected.last_mut() {
            *last &= 0xff << (length.wrapping_neg() % 8);
        }
        assert_eq!(writer.finish(), expected);
        bits += granule.end - granule.start;
    }
    assert!(
        bits > 8 * main.len() * 9 / 10,
        "most of the main data is Huffman data, not {bits} bits"
    );
}
