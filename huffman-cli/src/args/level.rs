//! Levels of several digits, which clap would take for several levels of one.

use std::ffi::OsString;

/// The short options that take a value, which may follow them in the same word.
const TAKE_VALUES: [char; 2] = ['o', 'T'];

/// `args` with each level, such as the one in `-k19`, written as one digit.
pub fn shorten(mut args: Vec<OsString>) -> Vec<OsString> {
    for arg in args.iter_mut().take_while(|arg| *arg != "--") {
        let flags = arg.to_str().and_then(|arg| arg.strip_prefix('-'));
        if let Some(flags) = flags.filter(|flags| !flags.starts_with('-')) {
            let (flags, value) = flags.split_at(flags.find(TAKE_VALUES).unwrap_or(flags.len()));
            *arg = format!("-{}{value}", with_single_digits(flags)).into();
        }
    }
    args
}

fn with_single_digits(flags: &str) -> String {
    let flags: Vec<_> = flags.chars().collect();
    let one = |flag: &[char]| match &flag[flag.iter().take_while(|&&c| c == '0').count()..] {
        [] => '0',
        [only] => *only,
        _ => '9',
    };
    flags.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(one).collect()
}
