//! What people call the parts of a table. Each list has its words in order of preference.

/// Words in the name of a column of symbols. A plural counts too, and `*` stands for any letters.
pub const SYMBOLS: &str =
    "symbol* char character letter word keyword token byte *zeichen buchstabe* lettre alphabet";
/// The same for weights.
pub const WEIGHTS: &str = "count wordcount charcount weight *freq* occur* *anzahl *ufigkeit* prob \
    proba probabil* share percent* *fréq* *wahrsch*";
/// The same for codewords.
pub const CODES: &str = "codewor* code huffmancode bits bitstring";
/// Whole names of a column of symbols, which may just as well be symbols.
pub const SHORT_SYMBOLS: &str =
    "x s i k xi x_i si s_i ai a_i sym sig value values outcome outcomes message level";
/// The same for weights.
pub const SHORT_WEIGHTS: &str = "p f w n pi p_i pr fi f_i wi w_i pmf";
/// Whole names that make a line a header, though they do not tell what the column holds.
const OTHER_COLUMNS: &str = "key value name id label item index status number hits times code";
/// The verbs and particles of a sentence that gives weights.
const VERBS: &str =
    "have has having with whose occur occurs appear appears are is respectively times";

/// The place in `names` of the first one that is a word of `cell`: "count" is one of `wordCount`
/// and of "Counts (all)", but not of "Discount". A cumulative column has no such place.
pub fn rank(cell: &str, names: &str) -> Option<usize> {
    let mut spaced = String::new();
    for (c, before) in cell.chars().zip(" ".chars().chain(cell.chars())) {
        spaced.extend((c.is_uppercase() && before.is_lowercase()).then_some(' '));
        spaced.extend(c.to_lowercase());
    }
    let is_named = |word: &str, name: &str| match (name.starts_with('*'), name.ends_with('*')) {
        (true, _) => word.contains(name.trim_matches('*')),
        (_, true) => word.starts_with(name.trim_matches('*')),
        _ => matches!(word.strip_prefix(name), Some("" | "s")),
    };
    let words = Vec::from_iter(spaced.split(|c: char| !c.is_alphabetic()));
    let place = names.split(' ').position(|name| words.iter().any(|word| is_named(word, name)));
    place.filter(|_| !spaced.starts_with("cumul"))
}

/// Whether `cell` is one of `names`, apart from case, a colon and what follows in parentheses.
pub fn is(cell: &str, names: &str) -> bool {
    let cell = cell.split('(').next().unwrap_or(cell).trim_end_matches([':', '.', ' ']);
    let cell = cell.to_lowercase();
    names.split(' ').any(|name| name == cell)
}

pub fn names_symbols(cell: &str) -> bool {
    rank(cell, SYMBOLS).is_some()
}

/// Whether `cell` names weights or codewords.
pub fn names_values(cell: &str) -> bool {
    rank(cell, WEIGHTS).or(rank(cell, CODES)).is_some()
}

/// Whether `cell` may name values, if only with a part of a word, as `hitcount` does.
pub fn hints_at_values(cell: &str) -> bool {
    names_values(cell) || cell.to_lowercase().contains("count")
}

/// Whether `words` name values, or end in a letter that usually stands for weights.
pub fn names_weights(words: &str) -> bool {
    names_values(words) || words.rsplit(' ').next().is_some_and(|last| is(last, SHORT_WEIGHTS))
}

/// Whether `cell` is a usual name for any column.
pub fn names_column(cell: &str) -> bool {
    names_symbols(cell) || names_values(cell) || is(cell, OTHER_COLUMNS)
}

/// Whether `word` belongs to the frame of a sentence, such as "The symbols … occur with …".
pub fn is_frame(word: &str) -> bool {
    is(word, VERBS) || names_symbols(word)
}

/// Whether `cell` is one character, or the escape for one.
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
