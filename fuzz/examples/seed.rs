//! Writes a first corpus for each fuzzer, under the folder given: the same one every time.

use huffman_core::code::Codebook;
use huffman_core::internals::blocks;
use huffman_core::message::MessageCode;
use huffman_core::{BlockKind, Level, compress_to_vec, io::inspect};
use huffman_fuzz::{Choices, data::Source, recipe};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let corpus = PathBuf::from(env::args_os().nth(1).expect("usage: seed FOLDER"));
    let mut source = Source(1);
    let recipes: Vec<_> = (0..400).map(|index| source.noise(14 + index % 24)).collect();
    for (target, seeds) in [
        ("frames", frames(&recipes)),
        ("codebooks", codebooks(&mut source)),
        ("round_trip", recipes[..30].to_vec()),
        ("tables", tables()?),
        ("unframed", unframed(&mut source)),
    ] {
        fs::create_dir_all(corpus.join(target))?;
        for (index, seed) in seeds.iter().enumerate() {
            fs::write(corpus.join(target).join(format!("seed-{index}")), seed)?;
        }
    }
    Ok(())
}

/// Small frames, and the first block of each on its own.
fn frames(recipes: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let (mut seeds, mut kinds, mut maps) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for recipe in recipes {
        let mut choices = Choices(recipe);
        let (options, _) = recipe::options(&mut choices);
        let frame = compress_to_vec(&recipe::content(&mut choices), options).unwrap();
        if frame.len() > 12_000 {
            continue;
        }
        let summary = inspect(&frame[..]).unwrap();
        kinds.extend(summary.kinds.into_keys());
        maps.extend(summary.maps.into_keys());
        if let Some((len, coding)) = blocks(&frame).first() {
            seeds.push([&(*len as u32 - 1).to_be_bytes()[1..], coding].concat());
        }
        seeds.push(if frame.len() < 100 { frame.repeat(2) } else { frame });
    }
    use BlockKind::*;
    assert_eq!(kinds, BTreeSet::from([Stored, Run, BitStream, Pivot, Planes, Parts]));
    assert!(maps.len() >= 5, "{maps:?}");
    seeds
}

/// Saved codebooks of both kinds, and input for each other constructor.
fn codebooks(source: &mut Source) -> Vec<Vec<u8>> {
    let mut bodies = vec![vec![1, 1, 2, 3, 3], vec![2, 2, 1, 2, 7, 8, 9], vec![3, 5, 0, 2, 1]];
    for symbols in [1, 2, 5, 40, 256, 700] {
        let weights: Vec<_> = (0..symbols).map(|_| 1_u64 << source.below(30)).collect();
        let book = Codebook::from_weights(&weights, 40).unwrap();
        let reversed: Vec<_> = book.iter().map(|(at, code)| (symbols - 1 - at, code)).collect();
        for book in [book, Codebook::from_codewords(&reversed).unwrap()] {
            bodies.push([vec![0], book.save().unwrap()].concat());
        }
        bodies.push([vec![4, 15], source.uniform(2 * symbols as usize, 32)].concat());
    }
    bodies.into_iter().map(|body| [vec![62], source.noise(64), body].concat()).collect()
}

/// Bare blocks, then messages after their samples, and coded ones after their saved code.
fn unframed(source: &mut Source) -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    let mut add = |mode: u8, number: usize, parts: &[&[u8]]| {
        let head = [mode, seeds.len() as u8, number as u8, (number >> 8) as u8];
        seeds.push([&head[..], &parts.concat()].concat());
    };
    for len in (1..3000).step_by(97) {
        let content = source.any(len);
        add(0, len, &[&blocks(&compress_to_vec(&content, Level::Default).unwrap())[0].1]);

        let (code, message) = (MessageCode::train([&content]).unwrap(), &content[..len % 80]);
        let saved = code.save().unwrap();
        add(1, len, &[&content, message]);
        add(2, saved.len(), &[&saved, &code.encode_to_vec(message).unwrap()]);
    }
    seeds
}

/// The tables of the command's tests, and some of codewords, with no option set.
fn tables() -> io::Result<Vec<Vec<u8>>> {
    let codes = ["f: 0\n\\x20: 10\n\\u{200b}: 11\n", r#"[{"symbol": "a", "code": "01"}]"#];
    let mut tables = Vec::from(codes.map(Vec::from));
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../huffman-cli/tests/textbook/tables");
    for folder in ["same", "refused"] {
        for entry in fs::read_dir(root.join(folder))? {
            tables.push(fs::read(entry?.path())?);
        }
    }
    tables.sort();
    Ok(tables.into_iter().map(|table| [vec![0; 6], table].concat()).collect())
}
