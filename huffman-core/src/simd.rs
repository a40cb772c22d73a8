//! The kernels of the block codec, and the choice of a CPU to run them on.
//!
//! [`portable`] defines what each kernel does. `shuffled`, `masked` and `generic` do the same with
//! the primitives of `vector`, which each CPU supplies in a file of its own. Those kernels must be
//! inlined into that file's `enable!`, or they are compiled without the instructions they are
//! written for. It is a macro so that it declares a function inside each kernel's method, which a
//! profile then shows under both names, as in `Cpu::merge::avx2`.
//!
//! All of the crate's `unsafe` is in here.
//!
//! The build script sets `vectors`, and one of `x86_vectors`, `arm_vectors` and `wasm_vectors`, on
//! targets that may use such registers.

#![allow(unsafe_code)]

mod ahead;
#[cfg(x86_vectors)]
mod avx2;
#[cfg(x86_vectors)]
mod avx512;
mod floats;
#[cfg(vectors)]
mod generic;
#[cfg(all(vectors, any(x86_vectors, test, fuzzing)))]
mod masked;
#[cfg(all(vectors, any(test, fuzzing)))]
mod model;
#[cfg(arm_vectors)]
mod neon;
pub(crate) mod number;
mod portable;
mod shape;
#[cfg(vectors)]
mod shuffled;
#[cfg(wasm_vectors)]
mod simd128;
#[cfg(x86_vectors)]
mod ssse3;
#[cfg(all(test, unix))]
mod tests;
#[cfg(vectors)]
mod vector;
#[cfg(x86_vectors)]
mod x86;
#[cfg(x86_vectors)]
mod xxh3;

pub(crate) use ahead::Ahead;
pub(crate) use floats::{EXCEPTION, Factor};
pub(crate) use shape::{MAX_WIDTH, Shape};

/// The widest index that [`Cpu::pack`] and [`Cpu::unpack`] handle.
pub(crate) const MAX_INDEX_BITS: u32 = 6;

/// The bytes in the shortest row for [`Cpu::add_rows`]: those in the widest vector.
pub(crate) const MIN_ROW_LEN: usize = 64;

/// What [`Cpu::restore`] undoes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Residual {
    /// Bytes in a number.
    pub size: usize,
    pub centre: u64,
    pub zigzag: bool,
    /// Rounds of differences between neighbours, up to 3.
    pub rounds: usize,
}

/// What each index stands for.
pub(crate) type Symbols = [u8; 1 << MAX_INDEX_BITS];

/// Several counters for each byte, so that equal neighbours do not wait for each other.
pub(crate) type Tallies = [[u32; 256]; 4];

/// Lists the sets of vector kernels, fastest first: each one's type and file, the module that has
/// its kernels, and its primitives if this CPU can run them.
macro_rules! sets {
    ($(#[$cfg:meta] $set:ident in $file:ident, $kernels:ident, $detect:expr;)*) => {
        /// A set of kernels that this CPU can run. All sets give the same results.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Cpu {
            $(#[$cfg] $set($file::$set),)*
            Portable,
        }

        impl Cpu {
            /// The sets that run here, fastest first.
            pub fn available() -> impl Iterator<Item = Self> {
                [$(#[$cfg] $detect.map(Self::$set),)* Some(Self::Portable)].into_iter().flatten()
            }

            #[cfg(feature = "unstable-internals")]
            pub fn name(self) -> &'static str {
                match self {
                    $(#[$cfg] Self::$set(_) => stringify!($file),)*
                    Self::Portable => "portable",
                }
            }
        }

        /// Evaluates `$vector` compiled for the CPU's instruction set, or else `$portable`.
        macro_rules! dispatch {
            ($cpu:expr, |$s:pat_param, $module:ident| $vector:expr, $portable:expr) => {
                match $cpu {
                    $(#[$cfg] Cpu::$set(isa) => $crate::simd::$file::enable!(
                        isa,
                        #[inline(always)]
                        move |$s: $crate::simd::$file::$set| {
                            #[allow(unused_imports, reason = "plain loops need no kernel")]
                            use $crate::simd::$kernels as $module;
                            $vector
                        }
                    ),)*
                    Cpu::Portable => $portable,
                }
            };
        }
        use dispatch;
    };
}

sets! {
    #[cfg(x86_vectors)]
    Avx512 in avx512, masked, avx512::Avx512::detect();
    #[cfg(x86_vectors)]
    Avx2 in avx2, shuffled, avx2::Avx2::detect();
    #[cfg(x86_vectors)]
    Ssse3 in ssse3, shuffled, ssse3::Ssse3::detect();
    #[cfg(arm_vectors)]
    Neon in neon, shuffled, Some(neon::Neon);
    #[cfg(wasm_vectors)]
    Simd128 in simd128, shuffled, Some(simd128::Simd128);
    #[cfg(all(vectors, any(test, fuzzing)))]
    Model in model, masked, Some(model::Model);
}

/// Declares methods that run the kernel of the same name.
macro_rules! kernels {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        $(#[$doc])*
        #[cfg_attr(arm_vectors, inline(never))] // So that `bench/model-neon` finds it.
        pub fn $name(self, $($arg: $type),*) $(-> $result)? {
            dispatch!(self, |isa, set| set::$name(isa, $($arg),*), portable::$name($($arg),*))
        }
    )*};
}

/// Evaluates `$body` with the constant `$name` equal to `$value`, which is one of those listed.
macro_rules! with_const {
    ($name:ident = $value:expr, in [$($case:literal),*] or $last:literal => $body:expr) => {
        match $value {
            $($case => {
                const $name: usize = $case;
                $crate::simd::one_case!($body)
            })*
            other => {
                debug_assert_eq!(other, $last);
                const $name: usize = $last;
                $crate::simd::one_case!($body)
            }
        }
    };
}
pub(crate) use with_const;

/// Evaluates one case of [`with_const`]. Without optimisation, inlined cases share no stack, and
/// together they take more than a small thread has. So there each gets a frame of its own.
macro_rules! one_case {
    ($body:expr) => {{
        #[cfg(unoptimised)]
        #[allow(clippy::redundant_closure_call, reason = "the call makes the frame")]
        let result = (|| $body)();
        #[cfg(not(unoptimised))]
        let result = $body;
        result
    }};
}
pub(crate) use one_case;

/// As [`with_const`], for the size of a number.
macro_rules! with_size {
    ($name:ident = $size:expr => $body:expr) => {
        $crate::simd::with_const!($name = $size, in [1, 2, 3, 4] or 8 => $body)
    };
}
pub(crate) use with_size;

impl Cpu {
    pub fn detect() -> Self {
        let mut sets = Self::available();
        #[cfg(all(vectors, any(test, fuzzing)))]
        let mut sets = sets.by_ref().filter(|set| !matches!(set, Self::Model(_)));
        sets.next().unwrap_or(Self::Portable)
    }

    /// Runs plain loops, marked `#[inline(always)]`, compiled for the CPU's widest vectors.
    pub fn accelerate<R>(self, code: impl FnOnce() -> R) -> R {
        self::dispatch!(self.for_plain_loops(), |_, set| code(), code())
    }

    /// As [`Self::accelerate`], but with no copy for a CPU that lacks vectors, which gets `None`. It
    /// suits loops that have a copy for each size of number, and one slow twin for all sizes.
    #[cfg_attr(not(vectors), allow(unused_variables, reason = "there is only the twin"))]
    pub fn if_vectors<R>(self, code: impl FnOnce() -> R) -> Option<R> {
        self::dispatch!(self.for_plain_loops(), |_, set| Some(code()), None)
    }

    /// SSSE3 has too little that plain loops can use to repay a copy of each.
    #[inline(always)]
    fn for_plain_loops(self) -> Self {
        #[cfg(x86_vectors)]
        if let Self::Ssse3(_) = self {
            return Self::Portable;
        }
        self
    }

    /// The XXH3-64 hash of `bytes`.
    pub fn xxh3(self, bytes: &[u8], seed: u64) -> u64 {
        match self {
            #[cfg(x86_vectors)]
            Self::Avx512(isa) if bytes.len() >= xxh3::MIN_LEN => avx512::enable!(
                isa,
                #[inline(always)]
                |isa| xxh3::hash(isa, bytes, seed)
            ),
            #[cfg(x86_vectors)]
            Self::Avx2(isa) if bytes.len() >= xxh3::MIN_LEN => avx2::enable!(
                isa,
                #[inline(always)]
                |isa| xxh3::hash(isa, bytes, seed)
            ),
            #[cfg(all(x86_vectors, any(test, fuzzing)))]
            Self::Model(isa) if bytes.len() >= xxh3::MIN_LEN => xxh3::hash(isa, bytes, seed),
            _ => twox_hash::XxHash3_64::oneshot_with_seed(seed, bytes),
        }
    }

    /// As [`Self::translate`] and then [`Self::partition`], but what `ranks` holds afterwards is
    /// not defined.
    ///
    /// On AVX2 the first keeps the vector units busy and the second the scalar units and the
    /// stores, so one loop that does both is faster than two.
    #[inline(never)]
    pub fn translate_and_partition(
        self,
        table: &[u8; 256],
        bytes: &[u8],
        ranks: &mut [u8],
        pivot: u8,
        bitmap: &mut [u8],
        sides: &mut [u8],
    ) -> usize {
        #[cfg(x86_vectors)]
        if let Self::Avx2(isa) = self {
            return avx2::enable!(
                isa,
                #[inline(always)]
                |isa| shuffled::translate_and_partition(isa, table, bytes, pivot, bitmap, sides)
            );
        }
        self.translate(table, bytes, ranks);
        self.partition(ranks, pivot, bitmap, sides)
    }

    kernels! {
        /// Counts the bytes, each in any one of the `tallies`, which were zeros.
        fn count(bytes: &[u8], tallies: &mut Tallies);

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
        fn merge(bitmap: &[u8], run: Option<u8>, sides: &[u8], output: &mut [u8], ahead: &mut Ahead<'_>) -> usize;

        /// Packs each rank's distance from `first` into `bits` bits, lowest first. They all fit.
        fn pack(ranks: &[u8], first: u8, bits: u32, packed: &mut [u8]);

        /// Fills `output` with the symbols that the packed indices stand for.
        fn unpack(packed: &[u8], bits: u32, symbols: &Symbols, output: &mut [u8], ahead: &mut Ahead<'_>);

        /// Splits elements of two or more bytes into that many planes, laid end to end.
        fn split(elements: &[u8], shape: Shape, planes: &mut [u8]);

        /// Undoes [`Self::split`].
        fn join(planes: &[&[u8]; MAX_WIDTH], shape: Shape, elements: &mut [u8]);

        /// Subtracts from each number the one that is `distance` before it, if there is one.
        ///
        /// Here and below, the numbers have `size` bytes, and lie in that many planes.
        fn subtract(planes: &mut [u8], size: usize, distance: usize);

        /// Undoes [`Self::subtract`].
        fn accumulate(planes: &mut [u8], size: usize, distance: usize);

        /// Subtracts `centre` from each number. A `zigzag` then turns 0, -1, 1, -2 into 0, 1, 2, 3.
        fn centre(planes: &mut [u8], size: usize, centre: u64, zigzag: bool);

        /// Undoes [`Self::centre`], and then rounds of [`Self::subtract`] at distance 1. Numbers of 2, 4
        /// or 8 bytes may go to a `joined` buffer, whole and little-endian, and not back to the planes.
        fn restore(planes: &mut [u8], residual: Residual, joined: Option<&mut [u8]>);

        /// As [`Self::accumulate`], for such whole `numbers`. The distance is [`MIN_ROW_LEN`] bytes or more.
        fn add_rows(numbers: &mut [u8], size: usize, distance: usize);
    }
}

/// The bytes that `count` indices of `bits` bits fill.
pub(crate) const fn packed_len(count: usize, bits: u32) -> usize {
    (count * bits as usize).div_ceil(8)
}

/// A word with its lowest `count` bits set, or all of them.
pub(crate) const fn low_bits(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}
