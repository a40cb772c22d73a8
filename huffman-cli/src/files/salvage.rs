//! `--salvage`: decompressing what is left of a damaged file, and listing what is not.

use super::action::READING;
use super::source::{Flaw, Source};
use crate::message::complain;
use huffman_core::io::Loss;
use std::io::{self, Write};

/// Returns how many bytes were written. Losses do not spoil those, so they are noted in `source`.
pub fn salvage(source: &mut Source, output: &mut dyn Write) -> io::Result<u64> {
    // The list of losses would break up the bar.
    source.progress = None;
    let name = source.stream.name.clone();
    let (mut zeros, mut is_damaged, mut doubt) = (0, false, None);
    let totals = READING.salvage(&mut *source, output, |loss| {
        complain(format_args!("{name}: {}", describe(&loss)));
        zeros += loss.output.end - loss.output.start;
        is_damaged = true;
        doubt = doubt.or((!loss.exact).then_some(loss.output.end));
    })?;
    source.flaw = is_damaged.then_some(Flaw::Losses {
        salvaged: totals.written - zeros,
        zeros,
        doubt: doubt.filter(|&offset| offset < totals.written),
    });
    Ok(totals.written)
}

fn describe(Loss { input, output, exact, .. }: &Loss) -> String {
    let (start, len) = (output.start, output.end - output.start);
    let lost = match (len, exact) {
        (0, true) => format!("lost nothing at byte {start}"),
        (0, false) => format!("lost an unknown length at byte {start}"),
        (_, true) => format!("lost bytes {start} to {} ({len} zeros)", output.end - 1),
        (_, false) => {
            format!("lost bytes {start} to {} ({len} zeros, an estimate)", output.end - 1)
        }
    };
    let cause = if input.is_empty() {
        format!("the input breaks at byte {}", input.start)
    } else {
        format!("input bytes {} to {} are damaged or cut", input.start, input.end - 1)
    };
    format!("{lost}: {cause}")
}
