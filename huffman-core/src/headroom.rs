//! Guards for the calls of the standard library that abort the process when memory runs out, and
//! have no form that returns an error. Each guard first asks for the memory and gives it back.

use alloc::vec::Vec;

/// Whether `len` bytes can be allocated now.
fn has_room(len: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let reserved = probe.try_reserve_exact(len);
    // The compiler would otherwise drop an allocation that is never used.
    core::hint::black_box(&mut probe);
    reserved.is_ok()
}

/// Cuts `bytes` to `len`. The rest is freed unless an allocator that moves them would lack room.
pub(crate) fn trim(bytes: &mut Vec<u8>, len: usize) {
    bytes.truncate(len);
    if has_room(len) {
        bytes.shrink_to_fit();
    }
}

/// Whether there is room for a boxed error, a map's node or a thread's handles, which take a few
/// hundred bytes at most.
#[cfg(feature = "std")]
pub(crate) fn has_a_little_room() -> bool {
    has_room(1024)
}

/// An I/O error that holds `error`, or only the `kind` if there is no room for more.
#[cfg(feature = "std")]
pub(crate) fn io_error(
    kind: std::io::ErrorKind,
    error: impl core::error::Error + Send + Sync + 'static,
) -> std::io::Error {
    if has_a_little_room() { std::io::Error::new(kind, error) } else { kind.into() }
}
