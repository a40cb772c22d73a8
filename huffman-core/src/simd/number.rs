//! Whole little-endian numbers of any size, in forms that the compiler can vectorise.

/// The number in `bytes`, of which there are at most 8.
#[inline(always)]
pub(crate) fn get<const SIZE: usize>(bytes: &[u8; SIZE]) -> u64 {
    let mut word = [0; 8];
    word[..SIZE].copy_from_slice(bytes);
    u64::from_le_bytes(word)
}

/// The low bytes of `number`.
#[inline(always)]
pub(crate) fn put<const SIZE: usize>(number: u64) -> [u8; SIZE] {
    number.to_le_bytes().as_chunks().0[0]
}

/// The low `size` bytes of `number`, as a signed integer.
#[inline(always)]
pub(crate) fn signed(number: u64, size: usize) -> i64 {
    let unused = 64 - 8 * size as u32;
    (number << unused) as i64 >> unused
}

/// As [`get`], for a size that is not a constant. It is slower, and one copy serves all.
#[inline]
pub(crate) fn get_any(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Fills `bytes` with the low bytes of `number`: [`put`] for a size that is not a constant.
#[inline]
pub(crate) fn put_any(mut number: u64, bytes: &mut [u8]) {
    for byte in bytes {
        (*byte, number) = (number as u8, number >> 8);
    }
}

/// The bits in the fraction of an IEEE 754 float of `size` bytes, and the bias of its exponent.
#[inline(always)]
pub(crate) const fn float_format(size: usize) -> (u32, u32) {
    if size == 4 { (23, 127) } else { (52, 1023) }
}
