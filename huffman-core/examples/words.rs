//! Codes a text word by word, with a code of its own, and reads it back from a saved codebook.
//!
//! `cargo run --example words < book.txt`

use std::error::Error;

use huffman_core::bits::{BitOrder, BitReader, BitWriter, Decoder};
use huffman_core::code::Codebook;
use huffman_core::tree::count;

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;

    // A codebook's symbols are numbers, so each word goes by its place in the vocabulary.
    let (vocabulary, counts): (Vec<&str>, Vec<u64>) =
        count(text.split_whitespace()).into_iter().unzip();
    let place = |word| vocabulary.partition_point(|&other| other < word) as u32;
    let symbols: Vec<u32> = text.split_whitespace().map(place).collect();

    let book = Codebook::from_counts(&counts, 24)?;
    let mut buffer = vec![0; book.encoded_bits(&symbols)?.div_ceil(8).try_into()?];
    let mut writer = BitWriter::new(&mut buffer, BitOrder::MsbFirst);
    writer.write_symbols(&book, &symbols)?;
    let (coded, saved) = (writer.finish(), book.save()?);

    let decoder = Decoder::new(&Codebook::load(&saved)?)?;
    let mut decoded = vec![0u32; symbols.len()];
    BitReader::new(coded, BitOrder::MsbFirst).read_symbols(&decoder, &mut decoded)?;
    assert!(decoded.iter().map(|&symbol| vocabulary[symbol as usize]).eq(text.split_whitespace()));

    println!("{} words, {} of them distinct", symbols.len(), vocabulary.len());
    println!(
        "{} bytes coded, {} for the codebook, the vocabulary not counted",
        coded.len(),
        saved.len()
    );
    Ok(())
}
