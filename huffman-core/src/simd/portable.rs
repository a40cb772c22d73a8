//! The kernels in safe scalar code: the reference for the others, and the path for every other CPU.

mod indices;
mod numbers;
mod pivot;

pub(super) use indices::{pack, unpack};
pub(super) use numbers::*;
pub(super) use pivot::{merge, partition};

pub fn translate(table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    for (output, &byte) in output.iter_mut().zip(input) {
        *output = table[usize::from(byte)];
    }
}
