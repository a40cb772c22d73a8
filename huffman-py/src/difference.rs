//! A chunk of a tensor as its difference from a base model's. `docs/models.md` specifies the
//! arithmetic.
//!
//! Fine-tuning moves small and large weights about equally far, so counted in last places the small
//! ones move further. The differences are therefore sorted by the exponent of the base's number,
//! which puts those of one size together, where one Huffman code fits them.

use crate::buffer::Output;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use twox_hash::XxHash3_64;

/// That of f64, the widest.
const MAX_EXPONENT_BITS: u32 = 11;
/// The sort works on this many parts of a chunk in turn, each with its own counters. Neighbours
/// often have one exponent, and with one set each would wait for the count of the one before.
const LANES: usize = 4;

/// The hash that identifies a chunk of the base.
#[pyfunction]
pub fn checksum(py: Python<'_>, chunk: &[u8]) -> u64 {
    py.detach(|| XxHash3_64::oneshot(chunk))
}

/// The differences of `numbers` from `base`. Integers have 0 `exponent_bits`.
#[pyfunction]
pub fn subtract<'py>(
    py: Python<'py>,
    numbers: &[u8],
    base: &[u8],
    size: usize,
    exponent_bits: u32,
) -> PyResult<Bound<'py, PyBytes>> {
    let kernels = [Format::<1>::sub, Format::<2>::sub, Format::<4>::sub, Format::<8>::sub];
    PyBytes::new_with(py, numbers.len(), |out| {
        py.detach(|| run(kernels, numbers, base, size, exponent_bits, out))
    })
}

/// Fills `out` with the numbers that [`subtract`] made `differences` of.
#[pyfunction]
pub fn add(
    differences: &[u8],
    base: &[u8],
    size: usize,
    exponent_bits: u32,
    out: &Bound<'_, PyMemoryView>,
) -> PyResult<()> {
    let kernels = [Format::<1>::add, Format::<2>::add, Format::<4>::add, Format::<8>::add];
    let mut output = Output::new(out, None)?;
    let room = output.bytes();
    out.py().detach(|| run(kernels, differences, base, size, exponent_bits, room))
}

/// Takes the bits of the exponent, and an input, a base and an output of one length.
type Kernel = fn(u32, &[u8], &[u8], &mut [u8]);

/// `kernels` are for numbers of 1, 2, 4 and 8 bytes.
fn run(
    kernels: [Kernel; 4],
    input: &[u8],
    base: &[u8],
    size: usize,
    exponent_bits: u32,
    output: &mut [u8],
) -> PyResult<()> {
    if !matches!(size, 1 | 2 | 4 | 8) || exponent_bits > MAX_EXPONENT_BITS.min(8 * size as u32 - 1)
    {
        return Err(PyValueError::new_err("there is no such type of number"));
    }
    if input.len() != base.len() || output.len() != base.len() || !input.len().is_multiple_of(size)
    {
        return Err(PyValueError::new_err("the chunks are not of equally many whole numbers"));
    }
    kernels[size.ilog2() as usize](exponent_bits, input, base, output);
    Ok(())
}

/// Little-endian numbers of `SIZE` bytes.
///
/// Each is worked on in the low bits of a `u64`. The bits above may hold anything, since storing a
/// number drops them.
struct Format<const SIZE: usize> {
    exponent_bits: u32,
}

impl<const SIZE: usize> Format<SIZE> {
    /// The index of the sign bit.
    const SIGN: u32 = 8 * SIZE as u32 - 1;

    fn sub(exponent_bits: u32, numbers: &[u8], base: &[u8], differences: &mut [u8]) {
        let format = Self { exponent_bits };
        let (numbers, differences) = (numbers.as_chunks().0, differences.as_chunks_mut().0);
        let base = base.as_chunks().0;
        format.sort(base, |index, place| {
            let [new, old] = [numbers, base].map(|from| format.ordered(Self::load(&from[index])));
            let step = new.wrapping_sub(old);
            differences[place] = Self::store(step << 1 ^ Self::sign_mask(step));
        });
    }

    fn add(exponent_bits: u32, differences: &[u8], base: &[u8], numbers: &mut [u8]) {
        let format = Self { exponent_bits };
        let (differences, numbers) = (differences.as_chunks().0, numbers.as_chunks_mut().0);
        let base = base.as_chunks().0;
        format.sort(base, |index, place| numbers[index] = differences[place]);
        // In a loop of its own, the arithmetic is vectorised.
        for (number, base) in numbers.iter_mut().zip(base) {
            let zigzag = Self::load(number);
            let step = zigzag >> 1 ^ (zigzag & 1).wrapping_neg();
            let sum = format.ordered(Self::load(base)).wrapping_add(step);
            *number = Self::store(format.ordered(sum));
        }
    }

    /// A stable counting sort by exponent. Gives `visit` each number's index before and after it.
    fn sort(&self, base: &[[u8; SIZE]], mut visit: impl FnMut(usize, usize)) {
        let mut next = vec![[0; LANES]; 1 << self.exponent_bits];
        self.in_lanes(base, |_, exponent, lane| next[exponent][lane] += 1);
        let mut total = 0;
        for count in next.as_flattened_mut() {
            (*count, total) = (total, total + *count);
        }
        self.in_lanes(base, |index, exponent, lane| {
            let place = next[exponent][lane];
            next[exponent][lane] = place + 1;
            visit(index, place);
        });
    }

    /// Gives `visit` each number's index, exponent and lane. The last lane takes the remainder.
    #[inline(always)]
    fn in_lanes(&self, base: &[[u8; SIZE]], mut visit: impl FnMut(usize, usize, usize)) {
        let len = base.len() / LANES;
        let lanes: [_; LANES] = std::array::from_fn(|lane| &base[lane * len..][..len]);
        for offset in 0..len {
            for (lane, numbers) in lanes.iter().enumerate() {
                visit(lane * len + offset, self.exponent(Self::load(&numbers[offset])), lane);
            }
        }
        for (index, number) in base.iter().enumerate().skip(LANES * len) {
            visit(index, self.exponent(Self::load(number)), LANES - 1);
        }
    }

    fn exponent(&self, number: u64) -> usize {
        (number >> (Self::SIGN - self.exponent_bits)) as usize & ((1 << self.exponent_bits) - 1)
    }

    /// Inverts the magnitude of a negative float, so that as signed integers floats ascend with
    /// their values. It is its own inverse.
    fn ordered(&self, number: u64) -> u64 {
        let magnitude = if self.exponent_bits == 0 { 0 } else { (1 << Self::SIGN) - 1 };
        number ^ (Self::sign_mask(number) & magnitude)
    }

    /// All ones if the sign bit is set, and otherwise 0.
    fn sign_mask(number: u64) -> u64 {
        (number >> Self::SIGN & 1).wrapping_neg()
    }

    fn load(bytes: &[u8; SIZE]) -> u64 {
        let mut wide = [0; 8];
        wide[..SIZE].copy_from_slice(bytes);
        u64::from_le_bytes(wide)
    }

    fn store(number: u64) -> [u8; SIZE] {
        std::array::from_fn(|index| number.to_le_bytes()[index])
    }
}
