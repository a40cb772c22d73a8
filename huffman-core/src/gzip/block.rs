//! Writes one DEFLATE block (RFC 1951) in the shortest of its three forms.

use super::bit_writer::BitWriter;
use super::code::{Code, END_OF_BLOCK, MAX_CODE_LEN, SYMBOLS};
use super::description::Description;
use crate::histogram::Counts;

pub(super) const MAX_STORED_LEN: usize = u16::MAX as usize;
/// The form padded to a byte, the length, and its complement.
pub(super) const STORED_HEAD_LEN: usize = 5;
/// A block begins with a bit that marks the last one, and two for its form.
const HEAD_BITS: u32 = 3;

#[derive(Clone, Copy)]
enum Form {
    Stored = 0,
    FixedCode = 1,
    OwnCode = 2,
}

/// Writes `content`, whose bytes have these `counts`. It never takes more bytes than if stored.
pub(super) fn write(content: &[u8], counts: &Counts, last: bool, writer: &mut BitWriter<'_>) {
    let mut weights = [1; SYMBOLS];
    weights[..256].copy_from_slice(counts);
    let code = Code::optimal(&weights, MAX_CODE_LEN);
    let description = Description::of(&code);

    let own_bits = description.bits() + code.bits_for(&weights);
    let fixed_bits = Code::FIXED.bits_for(&weights);
    let stored_len = content.len() + stored_blocks(content) * STORED_HEAD_LEN;
    if (HEAD_BITS + own_bits.min(fixed_bits)) as usize >= 8 * stored_len {
        return write_stored(content, last, writer);
    }
    let code = if own_bits < fixed_bits {
        write_head(Form::OwnCode, last, writer);
        description.write(writer);
        &code
    } else {
        write_head(Form::FixedCode, last, writer);
        &Code::FIXED
    };
    writer.put_literals(content, code);
    let (bits, length) = code.get(END_OF_BLOCK);
    writer.put(bits, length);
}

/// Writes `content` as it is, in as many blocks as that takes.
pub(super) fn write_stored(mut content: &[u8], last: bool, writer: &mut BitWriter<'_>) {
    for _ in 0..stored_blocks(content) {
        let (part, rest) = content.split_at(content.len().min(MAX_STORED_LEN));
        write_head(Form::Stored, last && rest.is_empty(), writer);
        let len = part.len() as u16;
        writer.put_bytes([len.to_le_bytes(), (!len).to_le_bytes()].as_flattened());
        writer.put_bytes(part);
        content = rest;
    }
}

fn stored_blocks(content: &[u8]) -> usize {
    content.len().div_ceil(MAX_STORED_LEN).max(1)
}

fn write_head(form: Form, last: bool, writer: &mut BitWriter<'_>) {
    writer.put((form as u64) << 1 | u64::from(last), HEAD_BITS);
}
