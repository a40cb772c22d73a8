//! Lookup tables that are computed at compile time.

/// Builds an array at compile time: `tabulate![i in 16 => i as u8]`.
macro_rules! tabulate {
    ($index:ident in $len:expr => $entry:expr) => {{
        let mut table = [{
            let $index: usize = 0;
            $entry
        }; $len];
        let mut $index = 1;
        while $index < $len {
            table[$index] = $entry;
            $index += 1;
        }
        table
    }};
}
pub(crate) use tabulate;
