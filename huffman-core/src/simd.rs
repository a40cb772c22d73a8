//! The kernels of the block codec, and the choice of a CPU to run them on.
//!
//! [`portable`] defines what each kernel does. `generic` does the same with the primitives of
//! `vector`, which each CPU supplies in a file of its own. All of the crate's `unsafe` is in here.
//!
//! The build script sets `x86_vectors` and `arm_vectors` on targets that may use those registers.

#![allow(unsafe_code)]

#[cfg(x86_vectors)]
mod avx2;
#[cfg(any(x86_vectors, arm_vectors))]
mod generic;
#[cfg(arm_vectors)]
mod neon;
mod portable;
#[cfg(x86_vectors)]
mod ssse3;
#[cfg(all(test, unix))]
mod tests;
#[cfg(any(x86_vectors, arm_vectors))]
mod vector;

#[cfg(any(x86_vectors, arm_vectors))]
use vector::Isa;

/// The widest index that [`Cpu::pack`] and [`Cpu::unpack`] handle.
pub(crate) const MAX_INDEX_BITS: u32 = 6;
/// The most bytes in an element, and so the most planes.
pub(crate) const MAX_WIDTH: usize = 8;

/// What each index stands for.
pub(crate) type Symbols = [u8; 1 << MAX_INDEX_BITS];

/// A set of kernels that this CPU can run. All sets give the same results.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    #[cfg(x86_vectors)]
    Avx2(avx2::Avx2),
    #[cfg(x86_vectors)]
    Ssse3(ssse3::Ssse3),
    #[cfg(arm_vectors)]
    Neon(neon::Neon),
    Portable,
}

/// Evaluates `$vector` compiled for the CPU's instruction set, or else `$portable`.
macro_rules! dispatch {
    ($cpu:expr, |$isa:pat_param| $vector:expr, $portable:expr) => {
        match $cpu {
            #[cfg(x86_vectors)]
            Cpu::Avx2(isa) => isa.enable(
                #[inline(always)]
                move |$isa| $vector,
            ),
            #[cfg(x86_vectors)]
            Cpu::Ssse3(isa) => isa.enable(
                #[inline(always)]
                move |$isa| $vector,
            ),
            #[cfg(arm_vectors)]
            Cpu::Neon(isa) => isa.enable(
                #[inline(always)]
                move |$isa| $vector,
            ),
            Cpu::Portable => $portable,
        }
    };
}

/// Declares methods that run the kernel of the same name.
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        $(#[$doc])*
        pub fn $name(self, $($arg: $type),*) $(-> $result)? {
            dispatch!(self, |isa| generic::$name(isa, $($arg),*), portable::$name($($arg),*))
        }
    )*};
}

/// Evaluates `$body` with the constant `$name` equal to `$value`, which is one of those listed.
macro_rules! with_const {
    ($name:ident = $value:expr, in [$($case:literal),*] or $last:literal => $body:expr) => {
        match $value {
            $($case => {
                const $name: usize = $case;
                $body
            })*
            other => {
                debug_assert_eq!(other, $last);
                const $name: usize = $last;
                $body
            }
        }
    };
}
use with_const;

impl Cpu {
    /// The sets that run here, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let sets = [
            #[cfg(x86_vectors)]
            avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(x86_vectors)]
            ssse3::Ssse3::detect().map(Self::Ssse3),
            #[cfg(arm_vectors)]
            Some(Self::Neon(neon::Neon)),
            Some(Self::Portable),
        ];
        sets.into_iter().flatten()
    }

    pub fn detect() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    #[cfg(feature = "unstable-internals")]
    pub fn name(self) -> &'static str {
        match self {
            #[cfg(x86_vectors)]
            Self::Avx2(_) => "avx2",
            #[cfg(x86_vectors)]
            Self::Ssse3(_) => "ssse3",
            #[cfg(arm_vectors)]
            Self::Neon(_) => "neon",
            Self::Portable => "portable",
        }
    }

    /// Runs plain loops, marked `#[inline(always)]`, compiled for the CPU's widest vectors.
    pub fn accelerate<R>(self, code: impl FnOnce() -> R) -> R {
        dispatch!(self, |_| code(), code())
    }

    kernels! {
        /// Replaces each byte by its entry in `table`. The slices are equally long.
        fn translate(table: &[u8; 256], input: &[u8], output: &mut [u8]);

        /// Gives each rank a bit, set if the rank is at least `pivot`, and returns how many are set.
        ///
        /// Ranks with a 0 fill `sides` from the front, and ranks with a 1 fill it from the back,
        /// so that those stand in reverse order. The pivot is not 0.
        fn partition(ranks: &[u8], pivot: u8, bitmap: &mut [u8], sides: &mut [u8]) -> usize;

        /// Undoes [`Self::partition`], and returns how many bits were set.
        ///
        /// The bitmap is not trusted. Whatever it holds, each byte of `sides` is taken once.
        /// With a `run`, every 0 gives that byte, and the front of `sides` need not be filled.
        fn merge(bitmap: &[u8], run: Option<u8>, sides: &[u8], output: &mut [u8]) -> usize;

        /// Packs each rank's distance from `first` into `bits` bits, lowest first. They all fit.
        fn pack(ranks: &[u8], first: u8, bits: u32, packed: &mut [u8]);

        /// Fills `output` with the symbols that the packed indices stand for.
        fn unpack(packed: &[u8], bits: u32, symbols: &Symbols, output: &mut [u8]);

        /// Splits elements of 2, 3, 4 or 8 bytes into that many planes, laid end to end.
        ///
        /// With `rotate`, each element is first rotated left by one bit. Then the width is not 3.
        fn split(elements: &[u8], width: usize, rotate: bool, planes: &mut [u8]);

        /// Undoes [`Self::split`]. There are as many planes as bytes in an element.
        fn join(planes: &[&[u8]], rotate: bool, elements: &mut [u8]);

        /// Replaces each integer of `size` bytes by its zigzagged difference from the one that
        /// is `width` bytes before it. `size` is 1, 2, 4 or 8, and divides `width`.
        fn subtract(elements: &[u8], width: usize, size: usize, differences: &mut [u8]);

        /// Undoes [`Self::subtract`], in place.
        fn accumulate(elements: &mut [u8], width: usize, size: usize);
    }
}

/// The bytes that `count` indices of `bits` bits fill.
pub(crate) const fn packed_len(count: usize, bits: u32) -> usize {
    (count * bits as usize).div_ceil(8)
}
