//! The kernels in safe scalar code: the reference for the others, and the path for every other CPU.

mod indices;
mod numbers;
mod pivot;
mod planes;

pub(super) use indices::{pack, unpack};
pub(super) use numbers::*;
pub(super) use pivot::{merge, partition};
pub(super) use planes::*;

use super::Tallies;

#[inline(never)]
pub fn count(bytes: &[u8], tallies: &mut Tallies) {
    let (steps, last) = bytes.as_chunks::<16>();
    for step in steps {
        // Whole words, so that no counter waits for a load of its byte.
        for word in step.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)) {
            for (index, tally) in tallies.iter_mut().enumerate() {
                tally[usize::from((word >> (8 * index)) as u8)] += 1;
            }
        }
    }
    for (index, &byte) in last.iter().enumerate() {
        tallies[index % 4][usize::from(byte)] += 1;
    }
}

#[inline(never)]
pub fn translate(table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    let ((words, last), (outputs, last_output)) = (input.as_chunks::<8>(), output.as_chunks_mut());
    for (output, word) in outputs.iter_mut().zip(words) {
        *output = word.map(|byte| table[usize::from(byte)]);
    }
    for (output, &byte) in last_output.iter_mut().zip(last) {
        *output = table[usize::from(byte)];
    }
}
