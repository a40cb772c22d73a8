//! Incremental compression: Python sends on the bytes that each call returns.

use crate::buffer::Input;
use crate::error::exception;
use crate::options::Options;
use huffman_core::io::Writer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use std::io::{self, Write};

/// Makes one frame. Each call returns the part of it that has become ready.
#[pyclass(module = "huffman_codec._native")]
pub struct Encoder(Option<Writer<Vec<u8>>>);

#[pymethods]
impl Encoder {
    #[new]
    fn new(options: &Options) -> Self {
        Self(Some(Writer::new(Vec::new(), options.0)))
    }

    fn compress<'py>(&mut self, data: &Bound<'py, PyMemoryView>) -> PyResult<Bound<'py, PyBytes>> {
        let input = Input::new(data)?;
        self.step(data.py(), |writer| input.write_to(writer))
    }

    /// Ends the block early.
    fn flush<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        self.step(py, Write::flush)
    }

    /// Ends the frame.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let writer = self.0.take().ok_or_else(finished)?;
        Ok(PyBytes::new(py, &py.detach(|| writer.finish()).map_err(exception)?))
    }
}

impl Encoder {
    fn step<'py>(
        &mut self,
        py: Python<'py>,
        step: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()> + Send,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let writer = self.0.as_mut().ok_or_else(finished)?;
        py.detach(|| step(writer)).map_err(exception)?;
        let ready = PyBytes::new(py, writer.get_ref());
        writer.get_mut().clear();
        Ok(ready)
    }
}

fn finished() -> PyErr {
    PyValueError::new_err("the frame is finished")
}
