//! Sizes as people type them.

use huffman_core::BlockSize;

/// Reads `4096`, `4K`, `4KB` or `4KiB`. As in zstd and xz, every unit is a power of 1024.
pub fn bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a whole number of bytes, such as 4096, 4K or 2GiB";
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let power = match unit.trim_start().to_ascii_lowercase().as_str() {
        _ if digits.is_empty() => return Err(EXPECTED),
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(EXPECTED),
    };
    let size = digits.parse().ok().and_then(|count| 1024_u64.pow(power).checked_mul(count));
    size.ok_or("the size does not fit in 64 bits")
}

pub fn block_size(text: &str) -> Result<BlockSize, String> {
    usize::try_from(bytes(text)?).ok().and_then(BlockSize::new).ok_or_else(|| {
        let (min, max) = (BlockSize::MIN.bytes(), BlockSize::MAX.bytes());
        format!("expected a power of two from {min} to {max} bytes")
    })
}
