//! Other people's codes and other people's bits.

use huffman_core::bits::BitOrder::{LsbFirst, MsbFirst};
use huffman_core::bits::{BitReader, BitWriter, Decoder};
use huffman_core::code::{CodeError, Codebook};

use crate::support::{data, text};

#[test]
fn deflates_fixed_code_satisfies_an_inflater() {
    let lengths = [[8].repeat(144), [9].repeat(112), [7].repeat(24), [8].repeat(8)].concat();
    let literals = Codebook::from_lengths(&lengths).unwrap();
    let distances = Codebook::from_lengths(&[5; 30]).unwrap();
    let mut plain: Vec<u8> = (0..=255).collect();

    let mut buffer = [0; 300];
    let mut writer = BitWriter::new(&mut buffer, LsbFirst);
    writer.write_bits(1, 1).unwrap(); // The last block,
    writer.write_bits(1, 2).unwrap(); // in the fixed code.
    writer.write_symbols(&literals, &plain).unwrap();
    writer.write_symbol(&literals, 269).unwrap(); // Copy 19 + 1 bytes
    writer.write_bits(1, 2).unwrap();
    writer.write_symbol(&distances, 10).unwrap(); // from 33 + 3 back.
    writer.write_bits(3, 4).unwrap();
    writer.write_symbol(&literals, 256).unwrap();
    plain.extend_from_within(220..240);
    assert_eq!(miniz_oxide::inflate::decompress_to_vec(writer.finish()).unwrap(), plain);

    let deflated = miniz_oxide::deflate::compress_to_vec(b"Huffman", 6);
    let (mut reader, mut symbols) = (BitReader::new(&deflated, LsbFirst), [0u16; 8]);
    assert_eq!(reader.read_bits(3), Ok(0b011));
    reader.read_symbols(&Decoder::new(&literals).unwrap(), &mut symbols).unwrap();
    assert!(b"Huffman".map(u16::from).into_iter().chain([256]).eq(symbols));
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn hpack_strings_both_ways() {
    let lengths: Vec<u8> =
        text("vectors/hpack/hpack-lengths.txt").lines().map(|l| l.parse().unwrap()).collect();
    let book = Codebook::from_lengths(&lengths).unwrap();
    let decoder = Decoder::new(&book).unwrap();
    let unhex = |hex: &str| -> Vec<u8> {
        (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
            .collect()
    };
    let cases = text("vectors/hpack/hpack-strings.tsv")
        + &text("vectors/hpack/hpack-allbytes.generated.tsv");
    assert!(cases.lines().count() > 1000);
    for (coded, plain) in cases.lines().map(|line| line.split_once('\t').unwrap()) {
        let (coded, plain) = (unhex(coded), unhex(plain));
        let mut buffer = vec![0; 2 * coded.len()];
        let mut writer = BitWriter::new(&mut buffer, MsbFirst);
        writer.write_symbols(&book, &plain).unwrap();
        writer.align(true);
        assert_eq!(writer.finish(), coded);

        let mut reader = BitReader::new(&coded, MsbFirst);
        let count = reader.read_available(&decoder, &mut buffer).unwrap();
        assert_eq!(buffer[..count], plain);
        let padding = reader.remaining() as u8;
        assert!(padding < 8 && reader.read_bits(padding) == Ok((1 << padding) - 1));
    }
    let end_mark = BitReader::new(&[0xff; 4], MsbFirst).read_available(&decoder, &mut [0u8; 8]);
    assert_eq!(end_mark, Err(CodeError::SymbolTooWide { symbol: 256 }));
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn jpeg_standard_tables() {
    let json: serde_json::Value =
        serde_json::from_slice(&data("vectors/jpeg/annex-k-tables.json")).unwrap();
    let tables = json["tables"].as_array().unwrap();
    assert_eq!(tables.len(), 4);
    for table in tables {
        let list = |key: &str| serde_json::from_value::<Vec<u8>>(table[key].clone()).unwrap();
        let book = Codebook::from_length_counts(&list("bits"), &list("values")).unwrap();
        let codes = table["codes"].as_array().unwrap().iter().map(|code| {
            (
                code["symbol"].as_u64().unwrap() as u32,
                code["code"].as_str().unwrap().parse().unwrap(),
            )
        });
        assert_eq!(book, Codebook::from_codewords(&codes.collect::<Vec<_>>()).unwrap());
        let all_ones =
            BitReader::new(&[0xff; 2], MsbFirst).read_symbol(&Decoder::new(&book).unwrap());
        assert_eq!(all_ones, Err(CodeError::InvalidBits { position: 0 }));
    }
}

/// What it takes to walk the scan of a baseline JPEG.
#[derive(Default)]
struct Picture {
    /// By class and number, as in a DHT segment.
    tables: std::collections::HashMap<u8, (Codebook<'static>, Decoder<'static>)>,
    /// The DC and AC tables of each block in a unit.
    unit: Vec<(u8, u8)>,
    unit_count: usize,
    restart_interval: Option<usize>,
    /// The coded bytes between restart markers, unstuffed.
    intervals: Vec<Vec<u8>>,
}

fn parse_jpeg(file: &[u8]) -> Picture {
    let number = |bytes: &[u8]| usize::from(u16::from_be_bytes([bytes[0], bytes[1]]));
    let (mut picture, mut rest, mut blocks) = (Picture::default(), &file[2..], Vec::new());
    while picture.unit.is_empty() {
        let (marker, mut body) = (rest[1], &rest[4..2 + number(&rest[2..])]);
        rest = &rest[4 + body.len()..];
        match marker {
            0xc0 => {
                let sampling = |part: &[u8]| (usize::from(part[1] >> 4), usize::from(part[1] & 15));
                let single = body[5] == 1;
                blocks = body[6..]
                    .chunks(3)
                    .map(|part| if single { (1, 1) } else { sampling(part) })
                    .collect();
                let (across, down) = blocks[0];
                picture.unit_count =
                    number(&body[1..]).div_ceil(8 * down) * number(&body[3..]).div_ceil(8 * across);
            }
            0xc4 => {
                while let Some(([id, counts @ ..], after)) = body.split_first_chunk::<17>() {
                    let symbols;
                    (symbols, body) =
                        after.split_at(counts.iter().map(|&count| usize::from(count)).sum());
                    let book = Codebook::from_length_counts(counts, symbols).unwrap();
                    let decoder = Decoder::new(&book).unwrap();
                    picture.tables.insert(*id, (book, decoder));
                }
            }
            0xdd => picture.restart_interval = Some(number(body)),
            0xda => {
                for (part, (across, down)) in body[1..].chunks(2).zip(&blocks) {
                    picture.unit.extend(vec![(part[1] >> 4, 0x10 | part[1] & 15); across * down]);
                }
            }
            _ => {}
        }
    }
    let (mut bytes, mut interval) = (rest.iter().copied(), Vec::new());
    while let Some(byte) = bytes.next() {
        match byte == 0xff && bytes.next() != Some(0) {
            true => picture.intervals.push(std::mem::take(&mut interval)),
            false => interval.push(byte),
        }
    }
    picture
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn jpeg_scans_are_read_and_written_back() {
    for name in ["grayscale_long", "restarts", "testorig"] {
        let picture = parse_jpeg(&data(&format!("vectors/jpeg/{name}.jpg")));
        let mut units_left = picture.unit_count;
        for coded in &picture.intervals {
            let mut buffer = vec![0; coded.len()];
            let (mut reader, mut writer) =
                (BitReader::new(coded, MsbFirst), BitWriter::new(&mut buffer, MsbFirst));
            let mut copy = |table: u8| {
                let (book, decoder) = &picture.tables[&table];
                let symbol = reader.read_symbol(decoder).unwrap();
                let size = symbol as u8 & 15;
                writer.write_symbol(book, symbol).unwrap();
                writer.write_bits(reader.read_bits(size).unwrap(), size).unwrap();
                symbol
            };
            let units = picture.restart_interval.unwrap_or(usize::MAX).min(units_left);
            units_left -= units;
            for (dc, ac) in picture.unit.repeat(units) {
                copy(dc);
                let mut coefficient = 1;
                while coefficient < 64 {
                    let symbol = copy(ac);
                    coefficient += if symbol == 0 { 64 } else { symbol / 16 + 1 };
                }
            }
            writer.align(true);
            assert_eq!(writer.finish(), coded, "{name}");
        }
        assert_eq!(units_left, 0);
    }
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn the_fax_page_both_ways() {
    const WIDTH: usize = 1728;
    let books = ["white", "black"].map(|colour| {
        let table = text(&format!("vectors/fax/{colour}.tsv"));
        let rows = table.lines().skip(1).map(|row| row.split_once('\t').unwrap());
        let codes: Vec<_> =
            rows.map(|(run, code)| (run.parse().unwrap(), code.parse().unwrap())).collect();
        Codebook::from_codewords(&codes).unwrap()
    });
    let decoders = books.each_ref().map(|book| Decoder::new(book).unwrap());
    let (page, coded) = (data("corpus/bytes/ptt5"), data("vectors/fax/ptt5.mh"));
    let pixels: Vec<u8> =
        page.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1)).collect();

    let mut buffer = vec![0; coded.len()];
    let (mut reader, mut writer) =
        (BitReader::new(&coded, MsbFirst), BitWriter::new(&mut buffer, MsbFirst));
    for row in pixels.chunks(WIDTH) {
        let (mut decoded, mut colour) = (Vec::new(), 0);
        let mut run_ended = false;
        while decoded.len() < WIDTH || !run_ended {
            let run = reader.read_symbol(&decoders[usize::from(colour)]).unwrap();
            decoded.resize(decoded.len() + run as usize, colour);
            run_ended = run < 64;
            colour ^= u8::from(run_ended);
        }
        reader.align();
        assert_eq!(decoded, row);

        let no_white = (row[0] == 1).then_some(0);
        let runs = no_white.into_iter().chain(row.chunk_by(u8::eq).map(|run| run.len() as u32));
        for (run, book) in runs.zip(books.iter().cycle()) {
            writer
                .write_symbols(book, &[run / 64 * 64, run % 64][usize::from(run < 64)..])
                .unwrap();
        }
        writer.align(false);
    }
    assert_eq!((reader.remaining(), writer.finish()), (0, &coded[..]));
}
