//! A small format of its own, with bare blocks as its entropy stage.
//!
//! `cargo run --example bare < file`
//!
//! A page is two lengths, a CRC-32 of the content, and a bare block.

use std::error::Error;
use std::io::{Read, stdin};

use huffman_core::{Options, bare};

const PAGE_LEN: usize = 4096;
const OPTIONS: Options = Options::new();

fn pack(content: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut workspace = vec![0; bare::compress_workspace_size(PAGE_LEN, OPTIONS)];
    let mut block = [0; bare::compress_bound(PAGE_LEN)];
    let mut packed = Vec::new();
    for page in content.chunks(PAGE_LEN) {
        let len = bare::compress(page, &mut block, OPTIONS, &mut workspace)?;
        packed.extend((page.len() as u16).to_le_bytes());
        packed.extend((len as u16).to_le_bytes());
        packed.extend(crc32fast::hash(page).to_le_bytes());
        packed.extend(&block[..len]);
    }
    Ok(packed)
}

fn unpack(mut packed: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut workspace = vec![0; bare::decompress_workspace_size(PAGE_LEN)];
    let mut content = Vec::new();
    while !packed.is_empty() {
        let mut field = |len| packed.split_off(..len).ok_or("a page is cut short");
        let page_len = u16::from_le_bytes(field(2)?.try_into()?);
        let block_len = u16::from_le_bytes(field(2)?.try_into()?);
        let checksum = u32::from_le_bytes(field(4)?.try_into()?);

        let mut buffer = [0; PAGE_LEN];
        let page = buffer.get_mut(..page_len.into()).ok_or("a page is too long")?;
        bare::decompress(field(block_len.into())?, page, &mut workspace)?;
        // Without this, damage could pass unnoticed.
        if crc32fast::hash(page) != checksum {
            return Err("a page fails its checksum".into());
        }
        content.extend_from_slice(page);
    }
    Ok(content)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut content = Vec::new();
    stdin().read_to_end(&mut content)?;
    let packed = pack(&content)?;
    assert!(unpack(&packed)? == content);
    println!("{} bytes to {} and back", content.len(), packed.len());
    Ok(())
}
