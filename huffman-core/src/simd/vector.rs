//! The primitives that a CPU must supply to run the vector kernels.
//!
//! A vector is one or more *lanes*, and all but two primitives leave each byte in its lane. Where one takes a
//! `SIZE`, it sees the vector as little-endian integers of that many bytes.
//!
//! Every CPU supplies [`Isa`], and then either [`Shuffles`] or [`Masks`].

/// A lane of 16 bytes, in memory.
pub(super) type Lane = [u8; 16];

/// The most bytes in a vector.
pub(super) const WIDEST: usize = 64;

/// Makes [`Isa::shuffle`] give zero.
pub(super) const NOTHING: u8 = 0x80;

/// An instruction set. Holding a value proves that the CPU has it.
pub(super) trait Isa: Copy {
    type Vector: Copy;
    /// The same CPU, one lane at a time.
    type Narrow: Isa;
    /// The bytes in a lane.
    const LANE: usize = 16;
    const LANES: usize = 1;
    const BYTES: usize = Self::LANE * Self::LANES;

    fn narrow(self) -> Self::Narrow;

    /// Reads the first `BYTES` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// Writes the first `BYTES` bytes.
    fn store(self, vector: Self::Vector, bytes: &mut [u8]);

    /// Reads each lane from a place of its own.
    #[inline(always)]
    fn load_lanes<'a>(self, lane: impl Fn(usize) -> &'a [u8]) -> Self::Vector {
        self.load(lane(0))
    }

    /// Writes the first `LANE` bytes.
    #[inline(always)]
    fn store_lane(self, vector: Self::Vector, _index: usize, bytes: &mut [u8]) {
        self.store(vector, bytes);
    }

    /// Reads the same bytes into every lane.
    #[inline(always)]
    fn repeat(self, lane: &[u8]) -> Self::Vector {
        self.load_lanes(|_| lane)
    }

    /// Moves each lane to the next, and zeros into the first. Here, and below, bytes change lanes.
    #[inline(always)]
    fn next_lane(self, _vector: Self::Vector) -> Self::Vector {
        self.splat::<1>(0)
    }

    /// Copies the last lane to all.
    #[inline(always)]
    fn last_lane(self, vector: Self::Vector) -> Self::Vector {
        vector
    }

    /// Fills a vector with an integer.
    #[inline(always)]
    fn splat<const SIZE: usize>(self, value: u64) -> Self::Vector {
        let mut lane = [0; WIDEST];
        lane.as_chunks_mut::<SIZE>().0.fill(value.to_le_bytes().as_chunks().0[0]);
        self.repeat(&lane)
    }

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds bytes.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Subtracts bytes.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds integers of any size.
    fn add_as<const SIZE: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Subtracts integers of any size.
    fn sub_as<const SIZE: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts 64-bit integers.
    fn shift_left(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// `SIZE` is 2 or 8.
    fn shift_right<const SIZE: usize>(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// 0xff in each byte whose top bit is set, and 0 in the others.
    fn negative(self, a: Self::Vector) -> Self::Vector;

    /// The bit of `b` where `choice` has a 1, and of `a` elsewhere.
    #[inline(always)]
    fn blend(self, choice: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.xor(a, self.and(choice, self.xor(a, b)))
    }

    /// The byte of `b` where the top bit of `choice` is set, and of `a` elsewhere.
    #[inline(always)]
    fn select(self, choice: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.blend(self.negative(choice), a, b)
    }

    /// Moves the low bit of each byte to its top bit. The other bits are not defined.
    fn low_to_top(self, a: Self::Vector) -> Self::Vector;

    /// Shifts each byte of `a` right by one bit. The low bit of that of `above` comes in on top.
    #[inline(always)]
    fn halve(self, a: Self::Vector, above: Self::Vector) -> Self::Vector {
        self.blend(self.splat::<1>(0x80), self.shift_right::<2>(a, 1), self.low_to_top(above))
    }

    /// The byte of `table` that each index below `LANE` names, or 0 where the top bit is set.
    fn shuffle(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// Alternates pieces of `size` bytes from `a` and `b`: their first halves, and their last.
    /// The size is a power of two, and at most half a lane.
    fn zip(self, size: usize, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// Packs each four bytes, of at most 6 `bits`, into the low end of their 32-bit integer.
    fn pack_fours(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// Packs each eight bytes, of at most 6 `bits`, into the low end of their 64-bit integer.
    #[inline(always)]
    fn pack_eights(self, a: Self::Vector, bits: u32) -> Self::Vector {
        let fours = self.pack_fours(a, bits);
        let upper = self.shift_right::<8>(fours, 32 - 4 * bits);
        self.blend(self.splat::<8>((1 << (4 * bits)) - 1), upper, fours)
    }
}

/// A CPU with lanes of 16 bytes, which moves bytes by shuffles that it must first work out.
pub(super) trait Shuffles: Isa {
    /// Adds 16-bit integers.
    fn add_pairs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `SIZE` is 2 or 4. Keeps the low half of each product.
    fn mul<const SIZE: usize>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// A bit for each byte, set if it is at least `pivot`, which is not 0.
    fn at_least(self, bytes: &[u8; 64], pivot: u8) -> u64;

    /// How many bits are set in the `bytes` of a word, which are at most four.
    #[inline(always)]
    fn count_ones(self, word: &[u8; 8], bytes: core::ops::Range<usize>) -> usize {
        let mut part = [0; 4];
        part[..bytes.len()].copy_from_slice(&word[bytes]);
        u32::from_le_bytes(part).count_ones() as usize
    }

    /// How many bits are set in byte number `byte` of `word`. `isolated` holds those bits and no
    /// others, at any place. x86 counts that, and NEON counts all of the word's bytes at once.
    #[inline(always)]
    fn ones_in_byte(self, _word: u64, _byte: usize, isolated: usize) -> usize {
        isolated.count_ones() as usize
    }

    /// Shuffles `table`, and keeps the byte of `others` wherever an index selects nothing. `others`
    /// must be 0 in every other place.
    #[inline(always)]
    fn shuffle_into(
        self,
        others: Self::Vector,
        table: Self::Vector,
        indices: Self::Vector,
    ) -> Self::Vector {
        self.or(others, self.shuffle(table, indices))
    }

    /// Prepares a table of `16 * ROWS` entries for [`Self::look_up`]. There are 1, 2 or 4 rows.
    #[inline(always)]
    fn rows<const ROWS: usize>(self, entries: &[u8]) -> [Self::Vector; ROWS] {
        core::array::from_fn(|row| self.repeat(lane(entries, 16 * row)))
    }

    /// The entry for each index, which is in the table.
    fn look_up<const ROWS: usize>(
        self,
        rows: &[Self::Vector; ROWS],
        indices: Self::Vector,
    ) -> Self::Vector;
}

/// A CPU with one lane of 64 bytes, which moves bytes under a mask with a bit for each.
#[cfg(any(x86_vectors, test, fuzzing))]
pub(super) trait Masks: Isa {
    /// Reads up to 64 bytes, and zeros after them.
    fn load_few(self, bytes: &[u8]) -> Self::Vector;
    /// Writes up to 64 bytes.
    fn store_few(self, vector: Self::Vector, bytes: &mut [u8]);

    /// A bit for each byte of `a`, set if it is at least that of `b`.
    fn at_least(self, a: Self::Vector, b: Self::Vector) -> u64;
    /// The bytes of `a` under the `mask`, moved together to the start. Those of `rest` follow.
    fn compress(self, rest: Self::Vector, mask: u64, a: Self::Vector) -> Self::Vector;
    /// The first bytes of `a`, spread out to the places of `rest` that are under the `mask`.
    fn expand(self, rest: Self::Vector, mask: u64, a: Self::Vector) -> Self::Vector;
    /// The byte of `table` that each index's low six bits name.
    fn permute(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// The byte of `table` that each index's low seven bits name.
    fn permute_pair(self, table: [Self::Vector; 2], indices: Self::Vector) -> Self::Vector;
    /// For each byte, the eight bits of its 64-bit word that begin at its offset, of at most 56.
    fn bits_at(self, words: Self::Vector, offsets: Self::Vector) -> Self::Vector;
    /// In byte `i` of each eight: how many of the eight have bit `i` set.
    fn count_columns(self, a: Self::Vector) -> Self::Vector;
}

/// A CPU with the arithmetic on 64-bit integers that the checksum needs.
#[cfg(x86_vectors)]
pub(super) trait Words: Isa {
    fn add_words(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Multiplies the low 32 bits of each integer, and keeps the whole product.
    fn mul_low_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// The 16 bytes from `start` on.
#[inline(always)]
pub(super) fn lane(bytes: &[u8], start: usize) -> &Lane {
    &bytes[start..start + 16].as_chunks().0[0]
}

/// Returns `value`, at no cost, but hides from the optimiser where it came from.
///
/// LLVM otherwise takes the kernels' address arithmetic apart and rebuilds it longer.
#[inline(always)]
pub(super) fn opaque(value: usize) -> usize {
    #[cfg(not(wasm_vectors))]
    let mut value = value;
    #[cfg(not(wasm_vectors))]
    // SAFETY: there is no instruction.
    unsafe {
        core::arch::asm!("/* {} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
    }
    value
}

/// The `enable!` of an instruction set that the target always has: it only calls the kernel.
#[cfg(any(not(x86_vectors), test, fuzzing))]
macro_rules! always_enabled {
    ($isa:expr, $kernel:expr) => {{
        #[inline(always)]
        fn call<S, R>(isa: S, kernel: impl FnOnce(S) -> R) -> R {
            kernel(isa)
        }
        call($isa, $kernel)
    }};
}
#[cfg(any(not(x86_vectors), test, fuzzing))]
pub(super) use always_enabled;

/// Implements primitives that are a single expression of intrinsics on registers.
macro_rules! primitives {
    ($(fn $name:ident $(<$size:ident>)? ($($arg:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "on some targets the intrinsics are safe")]
        fn $name $(<const $size: usize>)? (self, $($arg: $type),*) -> $result {
            // SAFETY: `self` proves that the CPU has these instructions, and they touch no memory.
            unsafe { $body }
        }
    )*};
}
pub(super) use primitives;

/// Implements [`Isa::load`] and [`Isa::store`].
macro_rules! loads_and_stores {
    () => {
        #[inline(always)]
        fn load(self, bytes: &[u8]) -> Self::Vector {
            bytemuck::pod_read_unaligned(&bytes[..Self::BYTES])
        }

        #[inline(always)]
        fn store(self, vector: Self::Vector, bytes: &mut [u8]) {
            bytes[..Self::BYTES].copy_from_slice(bytemuck::bytes_of(&vector));
        }
    };
}
pub(super) use loads_and_stores;
