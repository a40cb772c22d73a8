//! Numbers as people write them, read exactly: `1 250`, `0,05`, `5e-2`, `5%`, `1/20`.

/// The character before the decimals. The other one of the two may group thousands.
#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    fn of(c: char) -> Self {
        if c == ',' { Self::Comma } else { Self::Point }
    }

    pub fn other(self) -> Self {
        if self == Self::Comma { Self::Point } else { Self::Comma }
    }

    pub fn char(self) -> char {
        if self == Self::Comma { ',' } else { '.' }
    }
}

/// What a number says about the decimal mark of its table.
pub enum Evidence {
    None,
    /// `1,250` is a thousand and more, or one and a quarter.
    Ambiguous,
    For(DecimalMark),
}

/// A fraction in lowest terms.
#[derive(Clone, Copy, PartialEq)]
pub struct Ratio {
    pub numerator: u128,
    pub denominator: u128,
}

impl Ratio {
    /// `denominator` must not be 0.
    pub fn new(numerator: u128, denominator: u128) -> Self {
        let common = gcd(numerator, denominator);
        Self { numerator: numerator / common, denominator: denominator / common }
    }

    fn divided_by(self, divisor: Self) -> Result<Self, Fault> {
        if divisor.numerator == 0 {
            return Err(Fault::Malformed);
        }
        let numerator = self.numerator.checked_mul(divisor.denominator).ok_or(Fault::Inexact)?;
        Ok(Self::new(
            numerator,
            self.denominator.checked_mul(divisor.numerator).ok_or(Fault::Inexact)?,
        ))
    }
}

pub fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Why a cell is no weight.
pub enum Fault {
    Malformed,
    Negative,
    /// Too large or too fine for 128 bits.
    Inexact,
}

/// Whether `cell` is meant as a number, though perhaps a negative or malformed one.
pub fn looks_numeric(cell: &str) -> bool {
    let mut chars = cell.trim().chars().map(plain).skip_while(|c| "+-.,".contains(*c));
    chars.next().is_some_and(|c| c.is_ascii_digit())
        && chars.all(|c| c.is_ascii_digit() || "+-., e/%".contains(c))
}

/// Maps the many ways to type a digit, a sign or a gap between thousands to one of each.
fn plain(c: char) -> char {
    match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8).to_ascii_lowercase(),
        '−' | '–' => '-',
        '⁄' => '/',
        '\'' | '’' | '_' | '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        _ => c.to_ascii_lowercase(),
    }
}

pub fn evidence(cell: &str) -> Evidence {
    let cell: String = cell.chars().map(plain).collect();
    let Some(at) = cell.rfind(['.', ',']).filter(|_| looks_numeric(&cell)) else {
        return Evidence::None;
    };
    let mark = char::from(cell.as_bytes()[at]);
    let before =
        cell[..at].rsplit('/').next().unwrap_or_default().trim_start_matches(['+', '-', ' ']);
    let decimals = cell[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
    let could_group = decimals == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
    if before.contains(mark) {
        Evidence::For(DecimalMark::of(mark).other())
    } else if could_group && !cell.contains(['e', '%']) {
        Evidence::Ambiguous
    } else {
        Evidence::For(DecimalMark::of(mark))
    }
}

pub fn is_percentage(cell: &str) -> bool {
    cell.ends_with(['%', '％'])
}

pub fn parse(cell: &str, mark: DecimalMark) -> Result<Ratio, Fault> {
    let text: String = cell.chars().map(plain).collect();
    let (negative, text) = match text.strip_prefix('-') {
        Some(magnitude) => (true, magnitude),
        None => (false, text.strip_prefix('+').unwrap_or(&text)),
    };
    let number = match (text.strip_suffix('%'), text.split_once('/')) {
        (Some(percent), _) => decimal(percent, mark)?.divided_by(Ratio::new(100, 1))?,
        (None, Some((over, under))) => decimal(over, mark)?.divided_by(decimal(under, mark)?)?,
        (None, None) => decimal(text, mark)?,
    };
    if negative && number.numerator != 0 { Err(Fault::Negative) } else { Ok(number) }
}

fn decimal(text: &str, mark: DecimalMark) -> Result<Ratio, Fault> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.trim().split_once('e').unwrap_or((text.trim(), "0"));
    let (whole, decimals) = mantissa.split_once(mark.char()).unwrap_or((mantissa, ""));
    let groups = || whole.split([' ', mark.other().char()]);
    let grouped_well = groups().nth(1).is_none()
        || (groups().skip(1).all(|group| group.len() == 3)
            && groups()
                .take(1)
                .all(|group| (1..=3).contains(&group.len()) && !group.starts_with('0')));
    let power = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let complete = whole.len() + decimals.len() > 0 && !power.is_empty();
    if !(complete && grouped_well && groups().chain([decimals, power]).all(is_digits)) {
        return Err(Fault::Malformed);
    }
    let decimals = decimals.trim_end_matches('0');
    let append =
        |number: u128, digit: u8| number.checked_mul(10)?.checked_add(u128::from(digit - b'0'));
    let digits = groups()
        .chain([decimals])
        .flat_map(str::bytes)
        .try_fold(0, append)
        .ok_or(Fault::Inexact)?;
    if digits == 0 {
        return Ok(Ratio::new(0, 1));
    }
    let shift =
        i64::from(exponent.parse::<i32>().map_err(|_| Fault::Inexact)?) - decimals.len() as i64;
    let scale = u32::try_from(shift.abs())
        .ok()
        .and_then(|places| 10u128.checked_pow(places))
        .ok_or(Fault::Inexact)?;
    if shift < 0 {
        Ok(Ratio::new(digits, scale))
    } else {
        Ok(Ratio::new(digits.checked_mul(scale).ok_or(Fault::Inexact)?, 1))
    }
}
