//! The primitives that a CPU must supply to run the generic kernels.
//!
//! A vector is one or more *lanes* of 16 bytes, and no primitive moves a byte between lanes. Where
//! one takes a `SIZE`, it sees the vector as little-endian integers of that many bytes.

use core::arch::asm;

/// One lane of a vector, in memory.
pub(super) type Lane = [u8; 16];

/// Makes [`Isa::shuffle`] give zero.
pub(super) const NOTHING: u8 = 0x80;

/// An instruction set. Holding a value proves that the CPU has it.
pub(super) trait Isa: Copy {
    type Vector: Copy;
    /// The same CPU, one lane at a time.
    type Narrow: Isa;
    const LANES: usize;
    const BYTES: usize = 16 * Self::LANES;

    /// Compiles `kernel`, and all that is inlined into it, for this instruction set.
    fn enable<R>(self, kernel: impl FnOnce(Self) -> R) -> R;
    fn narrow(self) -> Self::Narrow;

    /// Reads the first `BYTES` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// Reads each lane from a place of its own.
    fn load_lanes<'a>(self, lane: impl Fn(usize) -> &'a Lane) -> Self::Vector;
    /// Reads the same bytes into every lane.
    fn repeat(self, lane: &Lane) -> Self::Vector;
    /// Writes the first `BYTES` bytes.
    fn store(self, vector: Self::Vector, bytes: &mut [u8]);
    fn store_lane(self, vector: Self::Vector, index: usize, lane: &mut Lane);

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add<const SIZE: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub<const SIZE: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `SIZE` is 2 or 4. Keeps the low half of each product.
    fn mul<const SIZE: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `SIZE` is 2, 4 or 8.
    fn shift_right<const SIZE: usize>(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_left<const SIZE: usize>(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// 0xff in each byte whose top bit is set, and 0 in the others.
    fn negative(self, a: Self::Vector) -> Self::Vector;

    /// The byte of `b` where the top bit of `choice` is set, and of `a` elsewhere.
    #[inline(always)]
    fn select(self, choice: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.xor(a, self.and(self.negative(choice), self.xor(a, b)))
    }

    /// The byte of `table` that each index's low four bits name, or 0 where its top bit is set.
    fn shuffle(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// Alternates the bytes of `a` and `b`: their first eight, and their last eight.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// A bit for each byte, set if it is at least `pivot`, which is not 0.
    fn at_least(self, a: Self::Vector, pivot: u8) -> u32;
    /// Packs each four bytes, of at most 6 `bits`, into the low end of their 32-bit integer.
    fn pack_fours(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// Fills a vector with an integer.
    #[inline(always)]
    fn splat<const SIZE: usize>(self, value: u64) -> Self::Vector {
        let ones = u128::MAX / (u128::MAX >> (128 - 8 * SIZE));
        self.repeat(&(ones * u128::from(value)).to_le_bytes())
    }
}

/// The 16 bytes from `start` on.
#[inline(always)]
pub(super) fn lane(bytes: &[u8], start: usize) -> &Lane {
    &bytes[start..start + 16].as_chunks().0[0]
}

#[inline(always)]
pub(super) fn lane_mut(bytes: &mut [u8], start: usize) -> &mut Lane {
    &mut bytes[start..start + 16].as_chunks_mut().0[0]
}

/// Returns `value`, at no cost, but hides from the optimiser where it came from.
///
/// LLVM otherwise takes the kernels' address arithmetic apart and rebuilds it longer.
#[inline(always)]
pub(super) fn opaque(mut value: usize) -> usize {
    // SAFETY: there is no instruction.
    unsafe { asm!("/* {} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags)) };
    value
}

/// Implements primitives that are a single expression of intrinsics on registers.
macro_rules! primitives {
    ($(fn $name:ident $(<$size:ident>)? ($($arg:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $size: usize>)? (self, $($arg: $type),*) -> $result {
            // SAFETY: `self` proves that the CPU has these instructions, and they touch no memory.
            unsafe { $body }
        }
    )*};
}
pub(super) use primitives;

/// Implements the loads and stores of an instruction set whose vector is one lane.
macro_rules! single_lane {
    () => {
        #[inline(always)]
        fn narrow(self) -> Self {
            self
        }

        #[inline(always)]
        fn load(self, bytes: &[u8]) -> Self::Vector {
            bytemuck::pod_read_unaligned(&bytes[..16])
        }

        #[inline(always)]
        fn load_lanes<'a>(self, lane: impl Fn(usize) -> &'a Lane) -> Self::Vector {
            self.load(lane(0))
        }

        #[inline(always)]
        fn repeat(self, lane: &Lane) -> Self::Vector {
            self.load(lane)
        }

        #[inline(always)]
        fn store(self, vector: Self::Vector, bytes: &mut [u8]) {
            bytes[..16].copy_from_slice(bytemuck::bytes_of(&vector));
        }

        #[inline(always)]
        fn store_lane(self, vector: Self::Vector, _: usize, lane: &mut Lane) {
            self.store(vector, lane);
        }
    };
}
pub(super) use single_lane;
