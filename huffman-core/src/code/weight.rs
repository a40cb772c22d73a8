//! What may stand in the list that `from_weights` and `limited_lengths` take.

use super::CodeError;
use sealed::{Fractional, Label, Paired, Whole};
pub(super) use sealed::{Kind, Weigh};

/// An item in a list of weights, for `Codebook::from_weights` and `limited_lengths`. Their plain
/// forms, such as `Codebook::from_counts`, do without this trait.
///
/// | Item | Its weight | Its symbol in a codebook |
/// |---|---|---|
/// | `usize`, `i32`, `i64`, or anything that is `Into<u64>` | Itself | Its position |
/// | `f32`, `f64` | Its share of the sum, which need not be 1 | Its position |
/// | `(symbol, weight)` for a `u8`, `u16`, `u32` or `char` | `weight` | The symbol's own number |
/// | `(symbol, weight)` for a `str` or `String` | `weight` | Its position |
///
/// A weight that is negative, infinite or NaN is [`CodeError::BadWeight`]. Floats are rounded to
/// 2^-39 of the largest or finer, but never to zero.
///
/// The compiler infers the kind `K`, which only keeps the rows apart.
pub trait Weight<K>: Weigh<K> {
    /// Always `u8`: see [`Limit`].
    type Limit;
}

impl<K, W: Weigh<K>> Weight<K> for W {
    type Limit = u8;
}

/// A `u8`: the most bits that a codeword may have. This spelling also requires `W` to be a [`Weight`].
///
/// A plain bound would need `K` as a second type parameter, and `from_weights::<u32>` gives only one.
pub type Limit<W, K> = <W as Weight<K>>::Limit;

mod sealed {
    use super::CodeError;
    use core::marker::PhantomData;

    pub trait Weigh<K>: Sized {
        /// Whether an item's [`symbol`](Self::symbol) may differ from its position.
        const PAIRED: bool = false;

        fn symbol(&self, position: u32) -> u32 {
            position
        }

        /// Checks `all` the items, and returns what turns any of them into an integer.
        fn scale<'w>(
            all: impl ExactSizeIterator<Item = &'w Self>,
        ) -> Result<impl Fn(&Self) -> u64, CodeError>
        where
            Self: 'w;
    }

    /// `K: Kind<W>` says the same as `W: Weigh<K>`, in a form that `impl` can stand for. The
    /// compiler draws that conclusion only from a bound on an associated type, hence [`Echo`].
    pub trait Kind<W>: Sized + Echo<W, Is = W> + Echo<W, Is: Weigh<Self>> {}

    impl<K, W: Weigh<K>> Kind<W> for K {}

    pub trait Echo<W> {
        type Is;
    }

    impl<K, W> Echo<W> for K {
        type Is = W;
    }

    /// The first half of a pair.
    pub trait Label {
        fn symbol(&self, position: u32) -> u32;
    }

    // The standard library might one day make these types `Into<u64>`, so without a kind of their
    // own the compiler would take their implementations to overlap with the one for that.
    pub struct Whole;
    pub struct Fractional;
    pub struct Paired<K>(PhantomData<K>);
}

impl<W: Copy + Into<u64>> Weigh<W> for W {
    #[inline]
    fn scale<'w>(_: impl ExactSizeIterator<Item = &'w W>) -> Result<impl Fn(&W) -> u64, CodeError>
    where
        W: 'w,
    {
        Ok(|&weight: &W| weight.into())
    }
}

macro_rules! whole {
    ($($type:ty),*) => {$(
        impl Weigh<Whole> for $type {
            fn scale<'w>(
                mut all: impl ExactSizeIterator<Item = &'w Self>,
            ) -> Result<impl Fn(&Self) -> u64, CodeError> {
                match all.position(|&weight| u64::try_from(weight).is_err()) {
                    Some(index) => Err(CodeError::BadWeight { index }),
                    None => Ok(|&weight: &Self| weight as u64),
                }
            }
        }
    )*};
}
whole!(usize, i32, i64);

macro_rules! fractional {
    ($($type:ty),*) => {$(
        impl Weigh<Fractional> for $type {
            fn scale<'w>(
                all: impl ExactSizeIterator<Item = &'w Self>,
            ) -> Result<impl Fn(&Self) -> u64, CodeError> {
                let scale = scale_floats(all.map(|&weight| f64::from(weight)))?;
                Ok(move |&weight: &Self| scale(weight.into()))
            }
        }
    )*};
}
fractional!(f32, f64);

/// Makes the largest weight as large a power of two as keeps any sum within 2^63.
fn scale_floats(all: impl ExactSizeIterator<Item = f64>) -> Result<impl Fn(f64) -> u64, CodeError> {
    let top = ((1 << 63) / all.len().next_power_of_two() as u64) as f64;
    let largest = all.enumerate().try_fold(0.0, |largest, (index, weight)| {
        let valid = weight.is_finite() && weight >= 0.0;
        if valid { Ok(weight.max(largest)) } else { Err(CodeError::BadWeight { index }) }
    })?;
    Ok(move |weight: f64| if weight > 0.0 { ((weight / largest * top) as u64).max(1) } else { 0 })
}

impl<K, S: Label, W: Weigh<K>> Weigh<Paired<K>> for (S, W) {
    const PAIRED: bool = true;

    fn symbol(&self, position: u32) -> u32 {
        self.0.symbol(position)
    }

    fn scale<'w>(
        all: impl ExactSizeIterator<Item = &'w Self>,
    ) -> Result<impl Fn(&Self) -> u64, CodeError>
    where
        Self: 'w,
    {
        let scale = W::scale(all.map(|(_, weight)| weight))?;
        Ok(move |(_, weight): &Self| scale(weight))
    }
}

macro_rules! numbered {
    ($($type:ty),*) => {$(
        impl Label for $type {
            fn symbol(&self, _: u32) -> u32 {
                u32::from(*self)
            }
        }
    )*};
}
numbered!(u8, u16, u32, char);

impl Label for str {
    fn symbol(&self, position: u32) -> u32 {
        position
    }
}

#[cfg(feature = "alloc")]
impl Label for alloc::string::String {
    fn symbol(&self, position: u32) -> u32 {
        position
    }
}

impl<S: Label + ?Sized> Label for &S {
    fn symbol(&self, position: u32) -> u32 {
        S::symbol(self, position)
    }
}
