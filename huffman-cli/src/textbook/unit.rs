//! Weights are whole numbers of some unit, and are shown the way the table wrote them.

/// Rounded weights add up to at most ten to this power.
const ROUNDED_DIGITS: i32 = 18;
/// The significant digits that a rounded weight is shown with.
const SHOWN_DIGITS: usize = 6;

/// What the user is told, once, of rounding.
pub const ROUNDING: &str = "rounded the weights, which cannot all be held exactly in 64 bits";

/// What a weight of 1 stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// One over this number, which divides a power of ten.
    Decimal(u128),
    /// The same, shown as a percentage.
    Percent(u128),
    /// One over any number.
    Fraction(u128),
    /// Ten to this power. The weights are not exact.
    Rounded(i32),
}

impl Unit {
    /// Weights are plain counts.
    pub const COUNT: Self = Self::Decimal(1);

    /// Whole weights in nearly the proportions of `numbers`, or `None` if their sum is not finite.
    /// Each number comes with whether it is positive, and then stays so, however small it is.
    pub fn round(numbers: &[(f64, bool)]) -> Option<(Vec<u64>, Self)> {
        let sum: f64 = numbers.iter().map(|number| number.0).sum();
        let power = Some(sum).filter(|sum| sum.is_normal())?.log10().ceil() as i32;
        let weight = |&(number, positive): &(f64, bool)| {
            (scaled(number, ROUNDED_DIGITS - power).round() as u64).max(positive.into())
        };
        Some((numbers.iter().map(weight).collect(), Self::Rounded(power - ROUNDED_DIGITS)))
    }

    pub fn is_count(self) -> bool {
        matches!(self, Self::Decimal(1) | Self::Fraction(1))
    }

    /// The same unit, for amounts that are no share of anything.
    pub fn without_percent(self) -> Self {
        if let Self::Percent(denominator) = self { Self::Decimal(denominator) } else { self }
    }

    /// The nearest floating-point number to `weight` units.
    pub fn approximate(self, weight: u128) -> f64 {
        match self {
            Self::Decimal(under) | Self::Percent(under) | Self::Fraction(under) => {
                weight as f64 / under as f64
            }
            Self::Rounded(power) => scaled(weight, power),
        }
    }

    /// `weight` units: exactly, unless the weights were rounded.
    pub fn show(self, weight: u128) -> String {
        match self {
            Self::Decimal(under) => {
                decimal(weight, under).unwrap_or_else(|| fraction(weight, under))
            }
            Self::Percent(under) => (weight.checked_mul(100))
                .and_then(|weight| decimal(weight, under))
                .map_or_else(|| fraction(weight, under), |text| text + "%"),
            Self::Fraction(under) => fraction(weight, under),
            Self::Rounded(_) => {
                let short = format!("{:.*e}", SHOWN_DIGITS - 1, self.approximate(weight));
                let shown = short.parse::<f64>().map_or(short, |number| format!("{number:?}"));
                shown.trim_end_matches(".0").into()
            }
        }
    }
}

/// `number` times ten to `power`, with a single rounding.
fn scaled(number: impl std::fmt::Display, power: i32) -> f64 {
    format!("{number}e{power}").parse().unwrap_or(f64::NAN)
}

/// Long division, which ends because only decimal numbers went into the denominator.
fn decimal(over: u128, under: u128) -> Option<String> {
    let (mut text, mut remainder) = (format!("{}.", over / under), over % under);
    while remainder != 0 {
        remainder = remainder.checked_mul(10)?;
        text.push(char::from(b'0' + (remainder / under) as u8));
        remainder %= under;
    }
    Some(text.trim_end_matches('.').into())
}

/// A fraction in lowest terms.
fn fraction(over: u128, under: u128) -> String {
    match gcd(over, under) {
        common if common == under => (over / under).to_string(),
        common => format!("{}/{}", over / common, under / common),
    }
}

pub fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
