//! The kernels in safe scalar code: the reference for the others, and the path for every other CPU.

mod indices;
mod numbers;
mod pivot;

pub(super) use indices::{pack, unpack};
pub(super) use numbers::*;
pub(super) use pivot::{merge, partition};

pub fn translate(table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    let ((words, last), (outputs, last_output)) = (input.as_chunks::<8>(), output.as_chunks_mut());
    for (output, word) in outputs.iter_mut().zip(words) {
        *output = word.map(|byte| table[usize::from(byte)]);
    }
    for (output, &byte) in last_output.iter_mut().zip(last) {
        *output = table[usize::from(byte)];
    }
}
