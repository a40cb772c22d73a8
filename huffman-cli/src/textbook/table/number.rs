//! Numbers as people write them: `1 250`, `0,05`, `5e-2`, `5%`, `1/20`, `¼`.

use crate::textbook::unit::gcd;

const VULGAR: &str =
    "½1/2 ⅓1/3 ⅔2/3 ¼1/4 ¾3/4 ⅕1/5 ⅖2/5 ⅗3/5 ⅘4/5 ⅙1/6 ⅚5/6 ⅐1/7 ⅛1/8 ⅜3/8 ⅝5/8 ⅞7/8 ⅑1/9 ⅒1/10";

/// The character before the decimals. The other one of the two may group thousands.
#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// A number that is not negative.
#[derive(Clone, Copy)]
pub struct Number {
    /// The numerator and the denominator in lowest terms, if they fit.
    pub exact: Option<(u128, u128)>,
    pub nearest: f64,
}

impl Number {
    pub fn is_zero(self) -> bool {
        matches!(self.exact, Some((0, _)))
    }

    fn over(self, divisor: Self) -> Option<Self> {
        let exact = self.exact.zip(divisor.exact).filter(|_| !divisor.is_zero());
        let exact = exact.and_then(|((a, b), (c, d))| a.checked_mul(d).zip(b.checked_mul(c)));
        let nearest = self.nearest / divisor.nearest;
        (!divisor.is_zero()).then(|| Self { exact: exact.map(lowest_terms), nearest })
    }
}

fn lowest_terms((over, under): (u128, u128)) -> (u128, u128) {
    (over / gcd(over, under), under / gcd(over, under))
}

/// `cell` with one way to type each digit, sign and gap between thousands.
pub fn plain(cell: &str) -> String {
    let cell = cell.trim().trim_start_matches(['=', '≈', ' ']);
    let is_vulgar = cell.chars().count() == 1 && !cell.is_ascii();
    let vulgar = is_vulgar.then(|| VULGAR.split(' ').find_map(|pair| pair.strip_prefix(cell)));
    let plain = |c: char| match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8).to_ascii_lowercase(),
        '−' | '–' => '-',
        '⁄' => '/',
        '\'' | '’' | '_' | '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        _ => c.to_ascii_lowercase(),
    };
    vulgar.flatten().unwrap_or(cell).chars().map(plain).collect()
}

/// Whether `cell` is meant as a number, though perhaps a negative or malformed one.
pub fn looks_numeric(cell: &str) -> bool {
    !cell.starts_with(char::is_alphabetic) && {
        let cell = plain(cell);
        cell.trim_start_matches(['+', '-', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
            && cell.chars().all(|c| c.is_ascii_digit() || "+-., e/%".contains(c))
    }
}

/// Whether `cell` is a number with decimals, a fraction or a percentage.
pub fn is_fractional(cell: &str) -> bool {
    looks_numeric(cell) && plain(cell).contains(['.', ',', '/', '%'])
}

/// Whether `cell` has a zero before its other digits, and no decimals.
pub fn is_padded(cell: &str) -> bool {
    cell.starts_with('0') && cell.len() > 1 && !is_fractional(cell)
}

/// `text` without the spaces around the bar of each fraction that is not in quotes.
pub fn join_fractions(text: &str) -> String {
    let (digit, mut joined) = (|c: char| c.is_ascii_digit(), String::new());
    let is_only_bar = text.matches('/').count() == 1;
    for line in text.split_inclusive('\n') {
        // No symbol comes twice, but in `* 3 / 2 + 5` a lone bar among many numbers is one.
        let is_symbol = is_only_bar && line.split(' ').filter(|w| looks_numeric(w)).count() > 2;
        let (mut quotes, are_paired) = (0, line.matches(['"', '\'']).count().is_multiple_of(2));
        for piece in line.split_inclusive('/') {
            let over = joined.strip_suffix('/').map(|over| over.trim_end_matches(' '));
            let under = piece.trim_start_matches(' ');
            let is_bar = !is_symbol && (quotes % 2 == 0 || !are_paired) && under.starts_with(digit);
            match over.filter(|over| is_bar && over.ends_with(digit)).map(str::len) {
                Some(length) => joined.replace_range(length.., &format!("/{under}")),
                None => joined += piece,
            }
            quotes += piece.matches(['"', '\'']).count();
        }
    }
    joined
}

/// Reads a [`plain`] number without a sign.
pub fn parse(text: &str, mark: DecimalMark) -> Option<Number> {
    match (text.strip_suffix('%'), text.split_once('/')) {
        (Some(percent), _) => decimal(percent, mark)?.over(decimal("100", mark)?),
        (None, Some((over, under))) => decimal(over, mark)?.over(decimal(under, mark)?),
        (None, None) => decimal(text, mark),
    }
}

fn decimal(text: &str, mark: DecimalMark) -> Option<Number> {
    let (mark, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (mantissa, exponent) = text.trim().split_once('e').unwrap_or((text.trim(), "0"));
    let (whole, decimals) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let groups: Vec<_> = whole.split([' ', grouping]).collect();
    let grouped_well = groups.len() == 1
        || (groups[1..].iter().all(|group| group.len() == 3))
            && ((1..=3).contains(&groups[0].len()) && !whole.starts_with('0'));
    let whole = groups.concat();
    if !grouped_well || !whole.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let nearest = format!("{whole}.{decimals}e{exponent}").parse().ok()?;
    let decimals = decimals.trim_end_matches('0');
    let exact = || match format!("0{whole}{decimals}").parse::<u128>().ok()? {
        0 => Some((0, 1)),
        digits => {
            let shift = i64::from(exponent.parse::<i32>().ok()?) - decimals.len() as i64;
            let scale = 10u128.checked_pow(shift.abs().try_into().ok()?)?;
            Some(if shift < 0 { (digits, scale) } else { (digits.checked_mul(scale)?, 1) })
        }
    };
    Some(Number { exact: exact().map(lowest_terms), nearest })
}
