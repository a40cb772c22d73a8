//! Packed indices, eight at a time: they fill `bits` bytes, which fit one 64-bit word.

use crate::simd::{Ahead, Symbols};

pub fn pack(ranks: &[u8], first: u8, bits: u32, packed: &mut [u8]) {
    for (index, ranks) in ranks.chunks(8).enumerate() {
        let word = match ranks.try_into() {
            Ok(eight) => u64::from_le_bytes(eight),
            Err(_) => ranks
                .iter()
                .rfold(u64::from_ne_bytes([first; 8]), |word, &rank| word << 8 | u64::from(rank)),
        };
        let mut word = word - u64::from_ne_bytes([first; 8]);
        // Each step slides every second field down against its neighbour.
        for (step, low) in [0x00ff_00ff_00ff_00ff, 0xffff_0000_ffff, 0xffff_ffff].iter().enumerate()
        {
            word = word & low | (word & !low) >> ((8 - bits) << step);
        }
        let (bytes, rest) = (word.to_le_bytes(), &mut packed[index * bits as usize..]);
        match rest.first_chunk_mut() {
            Some(eight) => *eight = bytes,
            None => rest.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte),
        }
    }
}

pub fn unpack(packed: &[u8], bits: u32, symbols: &Symbols, output: &mut [u8], _: &mut Ahead<'_>) {
    let mask = ((1 << bits) - 1) & (symbols.len() - 1);
    let fill = |index: usize, output: &mut [u8]| {
        let rest = &packed[index * bits as usize..];
        let mut word = match rest.first_chunk() {
            Some(&eight) => u64::from_le_bytes(eight),
            None => rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        for output in output {
            *output = symbols[word as usize & mask];
            word >>= bits;
        }
    };
    let (eights, last) = output.as_chunks_mut::<8>();
    for (index, output) in eights.iter_mut().enumerate() {
        fill(index, output);
    }
    if !last.is_empty() {
        fill(eights.len(), last);
    }
}
