//! The textbook algorithm.

use huffman_core::tree::Tree;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The most bits in all the codewords together. Only a long chain of zero weights comes near it.
const MAX_CODE_BITS: u64 = 1 << 26;

/// The index and the codeword of each weight, from the leftmost leaf to the rightmost.
#[pyfunction]
pub fn codes(py: Python<'_>, weights: Vec<u64>) -> PyResult<Vec<(usize, String)>> {
    py.detach(|| {
        let leaves: Vec<_> = weights.into_iter().enumerate().collect();
        let tree = Tree::new(&leaves).map_err(|error| PyValueError::new_err(error.to_string()))?;
        if leaves.len() == 1 {
            return Ok(vec![(0, "0".into())]);
        }
        if tree.codes().map(|(_, path)| path.len() as u64).sum::<u64>() > MAX_CODE_BITS {
            let message = format!("the codewords come to more than {MAX_CODE_BITS} bits");
            return Err(PyValueError::new_err(message));
        }
        Ok(tree.codes().map(|(&index, path)| (index, path.to_string())).collect())
    })
}
