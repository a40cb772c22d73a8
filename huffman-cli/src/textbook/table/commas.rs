//! A comma between digits, which may end a cell or be part of a number.

use super::number::is_padded;
use super::{DecimalMark, Options, Remark, Result, Separator};

const SIGNS: [char; 3] = [':', '=', '|'];

pub fn are_between_digits(text: &str) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    text.match_indices(',')
        .all(|(at, _)| text[..at].ends_with(digit) && text[at + 1..].starts_with(digit))
}

/// The refusal of a text that reads both ways.
pub fn doubt(text: &str) -> Remark {
    let line = 1 + text.lines().take_while(|line| !line.contains(',')).count();
    Remark::at(line, "ambiguous: the comma may separate columns or be part of a number")
        .remedy("--separator comma", |options| options.separator = Some(Separator::Byte(b',')))
}

/// `web:80,5` is `web` and 80.5, or `web:80` and 5. Rows like it are read the first way, with a
/// remark, unless that would cut a time of day in two or leave a number such as `00,5`.
pub fn check_after_sign(text: &str, options: &Options) -> Result<Option<Remark>> {
    if options.separator.is_some() || options.decimal.is_some() {
        return Ok(None);
    }
    let is_title = |line: &&str| !line.contains(',') && !line.trim_end_matches(':').contains(SIGNS);
    let lines = text.lines().skip_while(is_title).filter(|line| !line.is_empty());
    let rows = |sign| lines.clone().map(|line| cut(line, sign)).collect::<Option<Vec<_>>>();
    let (sign, rows) = SIGNS.into_iter().find_map(|s| Some((s, rows(s)?))).unwrap_or_default();
    if rows.iter().all(|&(_, whole)| whole == "0") {
        return Ok(None);
    }
    let is_below = |two: &str, end| two.len() == 2 && two.parse().is_ok_and(|n: u8| n < end);
    let is_time = |&(before, minutes): &(&str, &str)| {
        before.rsplit([' ', 'T']).take(1).any(|hour| is_below(hour, 24)) && is_below(minutes, 60)
    };
    if sign == ':' && rows.iter().all(is_time) || rows.iter().any(|row| is_padded(row.1)) {
        return Err(doubt(text).remedy("--decimal comma", |o| o.decimal = Some(DecimalMark::Comma)));
    }
    let message = "took the commas for part of the numbers; --separator comma cuts at them";
    Ok(Some(Remark::new(message)))
}

/// What stands before `sign`, and the digits between it and the only comma of `line`.
fn cut(line: &str, sign: char) -> Option<(&str, &str)> {
    let (before, number) = line.trim_end().rsplit_once(sign)?;
    let (whole, decimals) = number.split_once(',')?;
    let are_digits = [whole, decimals].iter().all(|digits| digits.parse::<u64>().is_ok());
    (are_digits && !before.contains([',', ';', '\t'])).then_some((before, whole))
}
