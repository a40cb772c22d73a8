//! What people call the parts of a table. Each list has its words in order of preference.

/// Parts of the names of columns.
pub const SYMBOLS: &str = "symbol char letter word token byte zeichen buchstabe lettre alphabet";
pub const WEIGHTS: &str = "count weight freq occur anzahl ufigkeit prob share percent fréq wahrsch";
pub const CODES: &str = "codeword code bits";
/// Whole names, which may just as well be symbols.
pub const SHORT_SYMBOLS: &str =
    "x s i k xi x_i si s_i ai a_i sym sig value values outcome outcomes message level";
pub const PLAIN_WEIGHTS: &str = "count weight freq frequency probability";
pub const OTHER_COLUMNS: &str = "key value name id label item index status number hits times code";
pub const SHORT_WEIGHTS: &str = "p f w n pi p_i pr fi f_i wi w_i pmf";
pub const TOTALS: &str = "total totals sum summe gesamt somme totale suma σ ∑ 合計 合计 итого";
/// Other rows that sum up a table.
pub const SUMMARIES: &str = "total sum subtotal mean average entropy";
/// What is numbered in a title.
pub const TITLES: &str = "exercise problem question example table figure fig task homework \
    assignment quiz exam lab week sheet chapter section part page aufgabe tabelle exercice";
/// What leads from the symbols of a sentence to their weights.
pub const LINKS: &str =
    "have has having with whose occur occurs appear appears are is respectively times";
/// What programs write where a number is missing.
pub const NOT_NUMBERS: &str = "nan inf infinity na n/a #n/a null none - ?";

/// The place in `names` of the first one that `cell` contains.
pub fn rank(cell: &str, names: &str) -> Option<usize> {
    // These hold a name, and are something else.
    let cell = cell.to_lowercase().replace("problem", "").replace("weighted", "");
    names.split(' ').position(|name| cell.contains(name) && !cell.starts_with("cumul"))
}

/// Whether `cell` is one of `names`, apart from case, a colon and what follows in parentheses.
pub fn is(cell: &str, names: &str) -> bool {
    let cell = cell.split('(').next().unwrap_or(cell).trim_end_matches([':', '.', ' ']);
    let cell = cell.to_lowercase();
    names.split(' ').any(|name| name == cell)
}

pub fn names_values(cell: &str) -> bool {
    rank(cell, WEIGHTS).or(rank(cell, CODES)).is_some()
}

pub fn names_symbols(cell: &str) -> bool {
    rank(cell, SYMBOLS).is_some()
}

/// Whether `cell` is beyond doubt the name of a column. "Country" only has "count" in it.
pub fn names_column(cell: &str) -> bool {
    names_symbols(cell) || is(cell, PLAIN_WEIGHTS) || is(cell, OTHER_COLUMNS)
}

/// Whether `words` name weights, or end in a letter that usually does.
pub fn names_weights(words: &str) -> bool {
    names_values(words) || words.rsplit(' ').next().is_some_and(|last| is(last, SHORT_WEIGHTS))
}

pub fn is_one_character(cell: &str) -> bool {
    cell.chars().nth(1).is_none() || cell.starts_with('\\')
}

/// Whether `cell` is a word, unlike `a`, `s1` and `P(a)`.
pub fn is_word(cell: &str) -> bool {
    cell.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2
}

/// Whether the cells number something: 0, 1, 2 or 1, 2, 3, and so on.
pub fn count_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2).any(|first| cells.clone().zip(first..).all(|(cell, n)| cell.parse::<usize>() == Ok(n)))
}

/// The words and numbers within a cell.
pub fn words(cell: &str) -> impl DoubleEndedIterator<Item = &str> {
    cell.split(|c| " \t,;:=|()[]{}".contains(c)).filter(|word| !word.is_empty())
}
