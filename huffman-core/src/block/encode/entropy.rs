//! Estimates of coded size, in integer arithmetic.

use crate::histogram::Counts;
use crate::table::table;

/// Logarithms and bit counts have this many fractional bits.
const POINT: u32 = 12;

/// log2(1 + i / 256). Squaring a number doubles its logarithm, which brings out the next bit.
static FRACTIONS: [u16; 256] = table![i in 256 => {
    let (mut value, mut log, mut bit) = ((256 + i as u64) << 22, 0, 0);
    while bit < POINT {
        value = (value * value) >> 30;
        let carry = value >> 31;
        (value, log, bit) = (value >> carry, log << 1 | carry as u16, bit + 1);
    }
    log
}];

/// `count * log2(count)`, which is 0 for 0.
fn weighted_log(count: u32) -> u64 {
    let zeros = (count | 1).leading_zeros();
    let fraction = FRACTIONS[usize::from((count << zeros >> 23) as u8)];
    u64::from(count) * u64::from((31 - zeros) << POINT | u32::from(fraction))
}

/// About how many bytes it takes to code `len` bytes with one code, table included.
///
/// The `counts`, which are not all zero, are of those bytes or of a sample.
pub(super) fn coded_len(counts: &Counts, len: usize) -> usize {
    let total: u32 = counts.iter().sum();
    let symbols = counts.iter().filter(|&&count| count > 0).count();
    let mut bits =
        weighted_log(total) - counts.iter().map(|&count| weighted_log(count)).sum::<u64>();
    if (total as usize) < len {
        // A sample looks more orderly than its source, by about 0.72 bits for each symbol seen.
        bits += ((symbols as u64 - 1) << POINT) * 3 / 4;
    }
    let bytes = (bits / u64::from(total) * len as u64) >> (POINT + 3);
    bytes as usize + symbols / 2
}
