//! An order for finalizers.

use pyo3::prelude::*;

/// A reference that the garbage collector is not shown.
///
/// The collector finalizes the objects of a dead cycle in no set order, and could close a file
/// before the writer around it has sent its last bytes. It takes an anchored object to be alive,
/// so that one is finalized only after the anchor's owner.
#[pyclass(frozen, module = "huffman_codec._native")]
pub struct Anchor {
    _target: Py<PyAny>,
}

#[pymethods]
impl Anchor {
    #[new]
    fn new(target: Py<PyAny>) -> Self {
        Self { _target: target }
    }
}
