//! The kernels.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cpu;

impl Cpu {
    pub fn detect() -> Self {
        Self
    }
}
