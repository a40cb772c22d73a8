//! Tables without a grid: pairs, records and lists, in a sentence or in any programming language.

use super::lists::{self, List};
use super::names::{self, is_frame, is_word, names_symbols, names_weights, words};
use super::number::{is_fractional, join_fractions, looks_numeric};
use super::tokens::{self, Gap, Token, Tokens, is_key};
use super::{Notes, Options, Remark, Result, Row, Table, check_size};
use super::{pairs, records, titles, with_a_row_each};
use crate::textbook::spelling::{quote, unquote};

/// The most lists in one text.
const MAX_LISTS: usize = 64;

/// The table in `text`, or `None` if it has none of these shapes and may be a grid.
pub fn read(text: &str, options: &Options, notes: &mut Notes) -> Result<Option<Table>> {
    let text = &join_fractions(text);
    let code = code_line(text);
    let is_grid = options.header || options.columns.is_some() || are_rows_of_two(text);
    if options.separator.is_some() || code.is_none() && is_grid {
        return Ok(None);
    }
    let table = tokens::read(text).and_then(|tokens| {
        let mut found = Found { options: *options, is_code: code.is_some(), ..Found::default() };
        found.gather(&tokens, "", "")?;
        let table = found.table(code.unwrap_or(1))?;
        notes.append(&mut found.notes);
        Ok(table)
    });
    // What is too long as a list may still fit as rows.
    let may_be_grid = |refusal: &Remark| refusal.line.is_some() || text.trim().contains('\n');
    if code.is_none() && table.as_ref().is_err_and(may_be_grid) {
        return Ok(None);
    }
    table.map(Some)
}

/// Whether the numbers stand two to a line, in lines that end alike. `0.9 0.1` alone is a list.
fn are_rows_of_two(text: &str) -> bool {
    let numbers = |line| words(line).filter(|word| looks_numeric(unquote(word))).take(3).count();
    let is_row = |line| {
        numbers(line) == 2 && !line.contains(|c: char| c.is_alphabetic() || "=:([".contains(c))
    };
    let ending = |line: &str| line.trim_end().ends_with([',', ';']);
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    match Vec::from_iter(lines.clone().skip_while(|line| numbers(line) < 2))[..] {
        [] => false,
        [row] => is_row(row) && lines.count() == 1 && !words(row).take(1).any(is_fractional),
        ref rows => rows.iter().all(|row| is_row(row) && ending(row) == ending(rows[0])),
    }
}

/// The line of the first bracket that opens data, as opposed to one that is a symbol of a grid.
pub fn code_line(text: &str) -> Option<usize> {
    let opens_data = |&(at, _): &(usize, &str)| {
        let (before, inside) = (text[..at].trim_end_matches(' '), &text[at + 1..]);
        let nests = inside.trim_start().starts_with(['"', '\'', '{', '[', '(']);
        let counts = inside.trim_start_matches([' ', '.']).starts_with(char::is_numeric);
        let is_assigned = before.len() > 1 && before.ends_with(['=', '(']) && (nests || counts);
        is_assigned || before.trim_end().is_empty() && (nests || inside.starts_with("0."))
    };
    let (at, _) = text.match_indices(['[', '{']).find(opens_data)?;
    // In a table of the words of a program, its line has a count at one end, as the last line has.
    let is_row = |line: &str| {
        let mut ends =
            [line.split([' ', '\t']).next(), line.rsplit([' ', '\t', ',', ';']).next()].into_iter();
        ends.any(|end| end.is_some_and(|count| count.parse::<u64>().is_ok()))
    };
    let above = text[..at].matches('\n').count();
    let rows = [text.lines().nth(above), text.trim().rsplit_once('\n').map(|cut| cut.1)];
    (!rows.into_iter().all(|line| line.is_some_and(is_row))).then_some(1 + above)
}

/// Every token ends up in a table, in a list or in `rest`.
#[derive(Default)]
struct Found<'a> {
    options: Options,
    tables: Vec<Table>,
    is_code: bool,
    has_records: bool,
    has_range: bool,
    lists: Vec<List>,
    /// A token that is no data, as its place among its neighbours.
    rest: Vec<(Tokens<'a>, usize)>,
    notes: Notes,
}

impl<'a> Found<'a> {
    /// Sorts the whole text, or what is inside a `bracket` that the words `name` stand before.
    fn gather(&mut self, tokens: Tokens<'a>, name: &str, bracket: &str) -> Result<()> {
        let is_item = |at: usize| tokens[at].group.is_none() && !is_key(tokens, at);
        let range = if matches!(bracket, "" | "{") { 0 } else { self.range(tokens, name)? };
        if range > 0 {
            self.statements(&tokens[range..], "")?;
        } else if let Some((rows, around)) = pairs::read(tokens, bracket)? {
            self.tables.push(Table::new(vec!["symbol".into()], rows));
            around.iter().try_for_each(|tokens| self.statements(tokens, name))?;
        } else if let Some(mut table) = records::read(tokens, bracket)? {
            if table.header.is_empty() {
                table = with_a_row_each(table, &self.options, &mut self.notes)?;
            }
            self.tables.push(table);
            self.has_records = true;
        } else if !bracket.is_empty() && tokens.len() > 1 && (0..tokens.len()).all(is_item) {
            check_size(tokens.len(), 0)?;
            self.lists.push(List::new(tokens, name, true)?);
        } else {
            self.statements(tokens, name)?;
        }
        Ok(())
    }

    /// Takes a range of symbols, as in `s = 0:3`, from the start of `tokens`. Returns its length.
    fn range(&mut self, tokens: Tokens, name: &str) -> Result<usize> {
        let is_named = names_symbols(name) || names::is(name, names::SHORT_SYMBOLS);
        if name.is_empty() || self.has_range || !(self.is_code || is_named) {
            return Ok(0);
        }
        let Some((list, length)) = List::range(tokens, name)? else { return Ok(0) };
        self.lists.push(list);
        self.has_range = true;
        Ok(length)
    }

    /// Looks for groups, and for lists without brackets, among other words.
    fn statements(&mut self, tokens: Tokens<'a>, name: &str) -> Result<()> {
        let (mut at, mut name) = (0, name.to_owned());
        while let Some(token) = tokens.get(at) {
            let is_title = name.rsplit(' ').take(1).any(|word| token.numbers_title(word));
            let length = if is_title { 1 } else { lists::length(&tokens[at..], &name) };
            let is_assigned = token.gap == Gap::Sign && token.sign != ':';
            let range = if is_assigned { self.range(&tokens[at..], &name)? } else { 0 };
            if range > 0 {
                (at, name) = (at + range, String::new());
                continue;
            }
            if let Some(group) = &token.group {
                // A type or a target comes before a sign, and a call only passes names on.
                let is_declared = is_key(tokens, at) && !tokens[at + 1].is_number();
                let are_names = group.iter().all(|t| t.text.starts_with(char::is_alphabetic));
                if !(is_declared || token.text == "(" && token.gap != Gap::Sign && are_names) {
                    self.gather(group, &std::mem::take(&mut name), token.text)?;
                }
            } else if length > 1 {
                check_size(length, 0)?;
                // "A, B and C have …" needs no words before it.
                let next = tokens.get(at + length).filter(|next| next.gap == Gap::Space);
                if name.is_empty() && !token.is_number() && next.is_some_and(|t| is_frame(t.text)) {
                    name = "symbols".into();
                }
                let name = std::mem::take(&mut name);
                self.lists.push(List::new(&tokens[at..at + length], &name, false)?);
            } else {
                self.rest.push((tokens, at));
                let goes_on = matches!(token.gap, Gap::Space | Gap::Sign) && name.len() < 100;
                name = if goes_on { format!("{name} {}", token.cell()) } else { token.cell() };
            }
            if self.lists.len() > MAX_LISTS {
                refuse!(token.line, "there are more than {MAX_LISTS} lists");
            }
            at += length;
        }
        Ok(())
    }

    /// The one table that was found, if no number is left over.
    fn table(&mut self, line: usize) -> Result<Table> {
        let table = self.tables.pop().map_or_else(|| self.parallel_lists(line), Ok)?;
        let lists = self.lists.iter().map(|list| &list.row).filter(|row| row.has_number());
        if let Some(row) = self.tables.iter().flat_map(|other| &other.rows).chain(lists).next() {
            refuse!(row.line, "there is more than one table or list of numbers");
        }
        check_size(table.rows.len(), 0)?;
        lists::check_covered(&self.lists, &table)?;
        let size = table.rows.len().to_string();
        for &(tokens, at) in self.rest.iter().filter(|&&(tokens, at)| tokens[at].has_number()) {
            let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
            let (name, number, next) = (text(at.wrapping_sub(1)), text(at), text(at + 1));
            // `n = 4`, "4 symbols", "Exercise 3", a member beside JSON's records, and C.
            let names_size =
                names::is(name, "n") || names::rank(name, "*size* *len* *num*").is_some();
            let is_size = number == size && (names_size || names_symbols(next));
            let is_member = self.has_records && name.starts_with('"') && is_word(&name[1..]);
            let is_program = name == "return" || text(at.wrapping_sub(2)) == "#define";
            if !(is_size || is_member || is_program || tokens[at].numbers_title(name)) {
                refuse!(tokens[at].line, "cannot tell what {} belongs to", quote(number));
            }
            let phrase = format!("{name} {number}");
            self.notes.push(Remark::skipped(tokens[at].line, "the number in", phrase.trim()));
        }
        Ok(table)
    }

    fn parallel_lists(&mut self, line: usize) -> Result<Table> {
        let mut lists = std::mem::take(&mut self.lists);
        if !lists.iter().any(List::is_numbers) {
            refuse!(line, "found neither pairs nor a list of numbers");
        }
        // A string is a list of characters.
        let is_string = |&&(tokens, at): &&(Tokens, usize)| {
            let goes_on = tokens.get(at + 1).is_some_and(|t| t.gap == Gap::Space && t.is_quoted());
            tokens[at].is_quoted() && tokens[at].gap == Gap::Sign && !goes_on
        };
        let string = self.rest.iter().rfind(is_string).map(|&(tokens, at)| &tokens[at]);
        if let Some(string) = string.filter(|_| lists.len() == 1) {
            let cells = string.cell().replace("\\\\", "\\").chars().map(String::from).collect();
            let row = Row { line: string.line, cells };
            lists.push(List { name: "symbols".into(), row, is_bracketed: true });
        }
        if let [list] = &lists[..]
            && self.may_have_symbols(list)
        {
            refuse!(list.row.line, "cannot tell which symbols these numbers belong to");
        }
        lists::side_by_side(&lists)
    }

    /// Weights are numbered only if nothing else could be their symbols.
    fn may_have_symbols(&self, List { name, row, is_bracketed }: &List) -> bool {
        let (size, mut items, mut joints, mut above) = (row.cells.len(), 0, 0, Vec::new());
        for &(tokens, at) in &self.rest {
            let Token { text, gap, line, .. } = tokens[at];
            if !is_key(tokens, at) {
                items +=
                    usize::from(text.len() == 1 && !tokens[at].is_number() || gap == Gap::Comma);
                // "red, green or blue" has one joint fewer than it has items.
                joints += usize::from(gap == Gap::Comma || text == "or");
            } else if names_symbols(text) && tokens[at + 1].text.starts_with(char::is_alphabetic) {
                return true;
            }
            // "Red green blue have" has no commas to count.
            let subject = tokens[..at].last().filter(|_| names::is(text, "have occur appear"));
            if subject.is_some_and(|subject| !names_symbols(subject.text)) {
                return true;
            }
            above.extend((line < row.line).then_some(text));
        }
        let announces = |text: &str| names_weights(text) || titles::announces(text);
        let is_short = above.len() + joints < size;
        let is_under_title = above.is_empty() || is_short && announces(&above.join(" "));
        let are_symbols = names_symbols(name) && !names_weights(name);
        let is_pair = |two: &[String]| two.iter().map(|cell| is_fractional(cell)).eq([false, true]);
        are_symbols
            || size > 2 && row.cells.chunks(2).all(is_pair)
            || items.max(joints + 1) >= size
            || !(*is_bracketed || self.rest.is_empty() || announces(name) && is_under_title)
    }
}
