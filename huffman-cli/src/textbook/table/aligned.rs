//! Spaces that do not end a cell: those of `New York` in aligned columns, and those of `1 / 2`.

use super::names::{is_one_character, is_word};
use super::number::looks_numeric;
use std::collections::HashSet;
use unicode_width::UnicodeWidthStr;

/// `text` without the spaces around the bar of each fraction.
pub fn join_fractions(text: &str) -> String {
    let is_bar = |before: &str, after: &str| {
        before.trim_end_matches(' ').ends_with(|c: char| c.is_ascii_digit())
            && after.trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit())
    };
    // No symbol comes twice, but in `* 3 / 2 + 5` a lone bar among many numbers is one.
    let numbers = |line: &str| line.split(' ').filter(|word| looks_numeric(word)).count();
    let mut barred = text.lines().filter(|line| line.contains('/'));
    if text.matches('/').count() == 1 && barred.any(|line| numbers(line) > 2) {
        return text.into();
    }
    let (mut joined, mut is_quoted) = (String::new(), false);
    for piece in text.split_inclusive(['/', '"', '\'', '\n']) {
        match joined.strip_suffix('/').filter(|before| !is_quoted && is_bar(before, piece)) {
            Some(before) => {
                joined.truncate(before.trim_end_matches(' ').len());
                joined.extend(["/", piece.trim_start_matches(' ')]);
            }
            None => joined += piece,
        }
        is_quoted = is_quoted != piece.ends_with(['"', '\'']) && !piece.ends_with('\n');
    }
    joined
}

/// If `text` is in aligned columns and has symbols of several words, it with quotes around those.
pub fn quote_phrases(text: &str) -> Option<String> {
    // Where the numbers start and end that follow a wide gap.
    let numbers = text.lines().flat_map(words).filter(|w| w.gap > 1 && looks_numeric(w.text));
    let edges: HashSet<_> = numbers.flat_map(Word::edges).collect();
    let lines = Vec::from_iter(text.lines().map(|line| cells(line, &edges)));
    let last = lines.iter().rfind(|cells| !cells.is_empty())?;
    let rows = || lines.iter().filter(|cells| cells.len() == last.len());
    let is_phrase = |cell: &&str| {
        cell.contains(' ')
            && cell.split(' ').any(is_word)
            && cell.starts_with(char::is_alphanumeric)
            && cell.ends_with(|c: char| c.is_alphanumeric() || ".)".contains(c))
    };
    // `a occurs  5` has a symbol of one letter, and `cat 5  9` over `dog 3  7` has two numbers.
    let data = || rows().filter(|cells| cells.iter().any(|cell| looks_numeric(cell)));
    let all_are = |holds: &dyn Fn(&str, &str) -> bool| {
        data().all(|cells| cells[0].split_once(' ').is_some_and(|(a, b)| holds(a, b)))
    };
    let is_cut_wrongly = all_are(&|first, _| is_one_character(first))
        || all_are(&|_, rest| rest.split(' ').any(looks_numeric))
            && !all_are(&|first, _| last[0].starts_with(first));
    let has_phrases = rows().flatten().any(is_phrase) && last.iter().any(|c| looks_numeric(c));
    let quote =
        |cell: &&str| if is_phrase(cell) { format!("“{cell}” ") } else { format!("{cell} ") };
    let line = |cells: &Vec<&str>| cells.iter().map(quote).collect::<String>() + "\n";
    (last.len() > 1 && has_phrases && !is_cut_wrongly).then(|| lines.iter().map(line).collect())
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    /// Where it starts in its line: in bytes, and in columns of a terminal.
    offset: usize,
    column: usize,
    /// The spaces before it. The first word of a line has none.
    gap: usize,
}

impl Word<'_> {
    /// Its first column, and the one after its last.
    fn edges(self) -> [(bool, usize); 2] {
        [(false, self.column), (true, self.column + self.text.width())]
    }
}

fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let (mut offset, mut column, mut end) = (0, 0, None);
    line.split(' ').filter_map(move |text| {
        let word = Word { text, offset, column, gap: end.map_or(0, |end| offset - end) };
        end = if text.is_empty() { end } else { Some(offset + text.len()) };
        (offset, column) = (offset + text.len() + 1, column + text.width() + 1);
        (!text.is_empty()).then_some(word)
    })
}

/// Cuts `line` at its wide gaps, and before each number that lines up with one of the `edges`.
fn cells<'a>(line: &'a str, edges: &HashSet<(bool, usize)>) -> Vec<&'a str> {
    let lines_up = |word: &Word| word.edges().iter().any(|edge| edges.contains(edge));
    let starts = words(line).filter(|w| w.gap != 1 || looks_numeric(w.text) && lines_up(w));
    let starts = Vec::from_iter(starts.map(|word| word.offset).chain([line.len()]));
    starts.windows(2).map(|two| line[two[0]..two[1]].trim()).collect()
}
