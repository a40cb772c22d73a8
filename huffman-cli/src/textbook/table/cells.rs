//! Cutting the lines of a grid into cells.

use super::kinds::{Kind, kind};
use super::names::{is_one_character, is_word};
use super::number::{is_fractional, join_fractions, looks_numeric};
use super::tokens::quoted_length;
use super::{MAX_CELLS, Remark, Result, Row, Separator, check_size};
use crate::textbook::spelling::unquote;
use unicode_width::UnicodeWidthStr;

/// The rows of `text` that are not empty.
pub fn split(text: &str, separator: Separator) -> Result<Vec<Row>> {
    let mut rows = match separator {
        Separator::Byte(byte) => split_csv(text, byte)?,
        Separator::Spaces => {
            check_size(0, text.split_whitespace().take(MAX_CELLS + 1).count())?;
            let text = join_fractions(text);
            let text = quote_phrases(&text).unwrap_or(text);
            let lines = text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty());
            lines.map(|(text, line)| Row { line, cells: split_words(text) }).collect()
        }
    };
    rows.retain(|row| row.filled().next().is_some());
    Ok(rows)
}

fn split_csv(text: &str, separator: u8) -> Result<Vec<Row>> {
    check_size(0, text.bytes().filter(|&byte| byte == separator).count())?;
    let text = protect_symbols(text, char::from(separator));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let (mut line, mut start) = (1, 0);
    while reader.read_record(&mut record).map_err(|error| Remark::at(line, error.to_string()))? {
        let end = reader.position().byte() as usize;
        let raw = text.get(start..end).unwrap_or_default();
        let source = raw.trim_start_matches('\n');
        let first_line = line + raw.len() - source.len();
        if source.trim_end().contains('\n') && source.matches('"').count() % 2 == 1 {
            refuse!(first_line, "a quotation mark is never closed or escaped (\\\")");
        }
        rows.push(Row { line: first_line, cells: tidy(&record, source) });
        line += raw.matches('\n').count();
        start = end;
    }
    restore_separator_symbol(&mut rows, separator);
    Ok(rows)
}

/// Escapes what CSV would misread: a lone `"` as in `",5`, `a, ","`, and Markdown's `\|`.
fn protect_symbols(text: &str, separator: char) -> String {
    let mut protected = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let lone = |rest: &str| {
            !rest.contains('"')
                && rest.trim_start_matches(' ').strip_prefix(separator).is_some_and(looks_numeric)
        };
        if line.strip_prefix('"').is_some_and(lone) && !protected.ends_with("\"\n") {
            protected.push('\\');
        }
        protected.push_str(line);
    }
    let (quoted, escaped) = (format!(" \"{separator}\""), format!(" \\x{:02x}", separator as u8));
    for end in [separator, ' ', '\n'] {
        protected = protected
            .replace(&format!("{separator}{quoted}{end}"), &format!("{separator}{escaped}{end}"));
    }
    if separator == '|' { protected.replace(" \\| ", " \\x7c ") } else { protected }
}

/// Trims the cells that were not quoted. A cell of a single space stays: it may be the symbol.
fn tidy(record: &csv::StringRecord, source: &str) -> Vec<String> {
    let mut rest = source;
    let tidy_cell = |cell: &str| {
        let quoted = rest.starts_with('"');
        let marks = if quoted { 2 + cell.matches('"').count() } else { 0 };
        // CSV counts the spaces after a closing mark as part of the cell.
        let typed = rest.get(..cell.len() + marks).filter(|_| quoted).unwrap_or_default();
        rest = rest.get(cell.len() + marks + 1..).unwrap_or_default();
        let cell = cell.strip_suffix(&typed[typed.trim_end().len()..]).unwrap_or(cell);
        let is_verbatim = quoted && !looks_numeric(cell) || cell == " ";
        String::from(if is_verbatim { cell } else { unquote(cell.trim()) })
    };
    record.iter().map(tidy_cell).collect()
}

/// In `,,5` among rows like `a,5`, the first comma is the symbol.
fn restore_separator_symbol(rows: &mut [Row], separator: u8) {
    let usual = rows.iter().rev().find(|row| !row.cell(0).is_empty() && row.has_number());
    let Some(width) = usual.map(|row| row.cells.len()) else { return };
    for row in rows {
        if row.cells.len() == width + 1
            && row.cell(0).is_empty()
            && row.cell(1).is_empty()
            && row.has_number()
        {
            row.cells.splice(..2, [char::from(separator).to_string()]);
        }
    }
}

fn split_words(line: &str) -> Vec<String> {
    // `uniq -c` prints a space or a tab as it is, one space after its count.
    if let Some((count, symbol @ (" " | "\t"))) = line.trim_start().split_once(' ') {
        return vec![count.into(), symbol.into()];
    }
    let mut cells: Vec<String> = Vec::new();
    let (mut rest, has_number) = (line.trim(), line.split_whitespace().any(looks_numeric));
    while !rest.is_empty() {
        let ends_word = |&at: &usize| rest[at..].chars().next().is_none_or(char::is_whitespace);
        let end = quoted_length(rest).filter(ends_word).or_else(|| rest.find(char::is_whitespace));
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = after.trim_start();
        // In a sentence, a number comes with punctuation: `a (5), b (9) and c (12).`
        let bare = word.trim_end_matches([',', ';', '.']);
        let bare = bare.strip_prefix('(').and_then(|bare| bare.strip_suffix(')')).unwrap_or(bare);
        let share = bare.strip_suffix(')').and_then(|pair| pair.split_once('('));
        let share =
            share.filter(|pair| !has_number && is_fractional(pair.1) && !pair.1.contains(','));
        let is_weight = |last: &str| {
            looks_numeric(bare)
                && (!looks_numeric(last) || word.starts_with('(') && bare.contains(['.', '/', '%']))
        };
        let follows_number = cells.len() > 1 && looks_numeric(&cells[cells.len() - 1]);
        let links = word == "=" || word == "and" && !rest.starts_with(char::is_numeric);
        let is_arrow = cells.len() <= 1 && matches!(word, "->" | "=>" | "→");
        match cells.last_mut() {
            // The symbol was a space, with no quotes.
            None if is_arrow && line.find(word) == Some(2) => cells.push(String::new()),
            Some(number) if follows_number && word == "%" => number.push('%'),
            Some(_) if !rest.is_empty() && (follows_number && links || is_arrow) => {}
            _ if share.is_some() => {
                cells.extend(share.into_iter().flat_map(|(a, b)| [a.into(), b.into()]))
            }
            Some(last) if is_weight(last) => cells.push(bare.into()),
            _ => cells.push(unquote(word).into()),
        }
    }
    cells
}

/// Puts quotes around the cells of several words, if `text` has any and is in aligned columns.
fn quote_phrases(text: &str) -> Option<String> {
    let has_number = |cells: &Vec<&str>| cells.len() > 1 && cells.iter().any(|c| looks_numeric(c));
    let last = text.lines().rfind(|line| has_number(&cut_at_gaps(line)))?;
    let (model, [start, end]) = (cut_at_gaps(last), last_word_columns(last));
    // The widest symbol may have a single space after it, if its number lines up with the others.
    let lines_up = |[from, to]: [usize; 2]| from == start || to == end;
    let cut = |line| match (cut_at_gaps(line), str::rsplit_once(line.trim(), ' ')) {
        (cells, Some((symbol, number))) if cells.len() == 1 && looks_numeric(number) => {
            if lines_up(last_word_columns(line)) { vec![symbol, number] } else { cells }
        }
        (cells, _) => cells,
    };
    let lines = Vec::from_iter(text.lines().map(cut));
    let rows = || lines.iter().filter(|cells| cells.len() == model.len());
    // `a occurs  5` has a symbol of one letter, and `cat 5  9` over `dog 3  7` has two numbers.
    let all_are = |holds: &dyn Fn((&str, &str)) -> bool| {
        rows().filter(|row| has_number(row)).all(|row| row[0].split_once(' ').is_some_and(holds))
    };
    let is_cut_wrongly = all_are(&|(first, _)| is_one_character(first))
        || all_are(&|(_, rest)| rest.split(' ').any(looks_numeric))
            && !all_are(&|(first, _)| model[0].starts_with(first));
    let is_phrase = |cell: &&str| {
        cell.contains(' ')
            && cell.split(' ').any(is_word)
            && cell.starts_with(char::is_alphanumeric)
            && cell.ends_with(|c: char| c.is_alphanumeric() || ".)".contains(c))
    };
    let line = |cells: &Vec<&str>| {
        // `Exercise 3` is set apart by not lining up.
        let is_cell = cells.len() > 1 || cells.iter().any(|line| kind(line) == Kind::Title);
        let marks = |cell| if is_cell && is_phrase(cell) { ["“", "” "] } else { ["", " "] };
        cells.iter().map(|cell| marks(cell).join(cell)).collect::<String>() + "\n"
    };
    (rows().flatten().any(is_phrase) && !is_cut_wrongly).then(|| lines.iter().map(line).collect())
}

/// Cuts `line` at each run of spaces.
fn cut_at_gaps(line: &str) -> Vec<&str> {
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

/// The columns of a terminal at which the last word of `line` starts and ends.
fn last_word_columns(line: &str) -> [usize; 2] {
    let line = line.trim_end();
    [line.trim_end_matches(|c| c != ' ').width(), line.width()]
}
