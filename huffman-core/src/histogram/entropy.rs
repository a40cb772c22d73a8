//! The entropy of counts: how many bits an ideal code would take for them.
//!
//! That is `total * log2(total)`, less `n * log2(n)` for each count. The arithmetic is in fixed
//! point and exact, so that every CPU gets the same answer and writes the same frames.

use super::Counts;
use crate::tabulate::tabulate;

/// Results have this many bits after the point.
pub(crate) const POINT: u32 = 16;

/// The bits in an ideal code for all that was counted.
pub(crate) fn ideal_bits(counts: &Counts) -> u64 {
    let sum = counts.iter().map(|&count| n_log_n(count)).sum();
    n_log_n(counts.iter().sum()).saturating_sub(sum)
}

/// As [`ideal_bits`], to within 1/500 of a bit for each byte. It has no table and no branch,
/// and so runs in vectors.
#[inline(always)]
pub(crate) fn rough_bits(counts: &[u32], total: u32) -> u64 {
    #[inline(always)]
    fn n_log_n(n: u32) -> u64 {
        // Between two powers of two, the logarithm bulges above the straight line by about
        // f * (1 - f) * (0.4229 - 0.1592 * f), where f is the fraction.
        let log = linear_log(n);
        let fraction = log % (1 << POINT);
        let bulge = (fraction * ((1 << POINT) - fraction)) >> POINT;
        let bulge = (bulge * (27_712 - ((10_432 * fraction) >> POINT))) >> POINT;
        u64::from(n) * u64::from(log + bulge)
    }
    let mut sum = 0;
    for &count in counts {
        sum += n_log_n(count);
    }
    n_log_n(total).saturating_sub(sum)
}

/// `log2(n)` with straight lines between the powers of two, rounded down. It is 0 for 0.
///
/// `n` is at most 2^24, so an `f32` holds it exactly, and its exponent and mantissa are the answer.
/// Most vector units can convert to floats, and few can count leading zeros.
#[inline(always)]
fn linear_log(n: u32) -> u32 {
    debug_assert!(n <= 1 << f32::MANTISSA_DIGITS);
    let n = n.max(1);
    if cfg!(vectors) {
        ((n as i32 as f32).to_bits() - 1_f32.to_bits()) >> (f32::MANTISSA_DIGITS - 1 - POINT)
    } else {
        n.ilog2() << POINT | n << n.leading_zeros() << 1 >> (32 - POINT)
    }
}

/// The bits in an ideal code for a sample of `total` bytes, were it made for their source.
///
/// A sample looks more orderly than its source. Grassberger's estimator (arXiv:physics/0307138)
/// makes up for that, even when there are no more bytes than values.
pub(crate) fn source_bits(counts: &[u16; 256], total: u32) -> u64 {
    /// `n * G(n)`, where `G(n)` takes the place of the logarithm.
    static TERMS: [i32; 64] = tabulate![n in 64 => {
        // G(0) is -(gamma + ln 2), and each even n adds 2 / (n - 1). These are in 2^-32 bits.
        let (mut g, mut even) = (-7_871_584_893_i64, 2);
        while even <= n {
            g += 12_392_656_037 / (even as i64 - 1);
            even += 2;
        }
        ((n as i64 * g) >> (32 - POINT)) as i32
    }];
    let term = |&n: &u16| match TERMS.get(usize::from(n)) {
        Some(&term) => i64::from(term),
        None => n_log_n(n.into()) as i64,
    };
    (n_log_n(total) as i64 - counts.iter().map(term).sum::<i64>()).max(0) as u64
}

/// Raises the `ideal` bits of `total` bytes to those of a prefix code, if the `top` count is over
/// half. No codeword is shorter than a bit: one tells the top byte from the rest, however rare.
#[inline]
pub(crate) fn with_whole_bits(ideal: u64, top: u32, total: u32) -> u64 {
    if top <= total / 2 {
        return ideal;
    }
    let bits = ideal + (u64::from(total) << POINT) + n_log_n(top) + n_log_n(total - top);
    bits.saturating_sub(n_log_n(total))
}

/// `n * log2(n)`, which is 0 for 0.
#[inline]
pub(crate) fn n_log_n(n: u32) -> u64 {
    if let Some(&small) = SMALL.get(n as usize) {
        return small.into();
    }
    // Interpolates between the two multiples of 2^shift around `n`.
    let shift = n.ilog2() - 7;
    let (step, along) = ((n >> shift) as usize, u64::from(n % (1 << shift)));
    let (below, above) = (u64::from(SMALL[step]), u64::from(SMALL[step + 1]));
    (below << shift) + (above - below) * along + ((u64::from(n) * u64::from(shift)) << POINT)
}

static SMALL: [u32; 257] = tabulate![n in 257 => {
    // `value` is between 1 and 2. Squaring it doubles its logarithm, and brings out the next bit.
    let whole = (n | 1).ilog2();
    let (mut value, mut log, mut bits) = ((n as u64) << (30 - whole), whole as u64, 0);
    while bits < POINT + 8 {
        value = (value * value) >> 30;
        let carry = value >> 31;
        (value, log, bits) = (value >> carry, log << 1 | carry, bits + 1);
    }
    ((n as u64 * log) >> 8) as u32
}];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_are_close() {
        for n in (1..=1 << 20).chain([u32::MAX]) {
            let log = n_log_n(n) as f64 / f64::from(n) / f64::from(1 << POINT);
            assert!((log - f64::from(n).log2()).abs() < 2e-5, "at {n}");
        }
        assert_eq!(n_log_n(0), 0);
    }

    #[test]
    fn linear_logs_are_the_same_on_every_cpu() {
        for n in 1..=1_u32 << 21 {
            let fraction = ((u64::from(n) << POINT) >> n.ilog2()) as u32 - (1 << POINT);
            assert_eq!(linear_log(n), (n.ilog2() << POINT) + fraction, "at {n}");
        }
    }

    #[test]
    fn rough_bits_are_close() {
        for step in (1..4000).step_by(7) {
            let counts = core::array::from_fn(|byte| (byte as u32 * step % 4001) >> (byte % 9));
            let total = counts.iter().sum();
            let error = rough_bits(&counts, total).abs_diff(ideal_bits(&counts));
            assert!(error < (u64::from(total) << POINT) / 500, "at {step}");
        }
    }
}
