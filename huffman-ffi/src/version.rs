//! The version, at compile time and at run time.

use core::ffi::{c_char, c_int};

/// The major version of this header. It is also the number in the soname.
pub const HUFFMAN_VERSION_MAJOR: c_int = 1;
/// The minor version of this header.
pub const HUFFMAN_VERSION_MINOR: c_int = 2;
/// The patch version of this header.
pub const HUFFMAN_VERSION_PATCH: c_int = 0;
/// The version of this header, as one number that grows with each release.
pub const HUFFMAN_VERSION_NUMBER: c_int =
    HUFFMAN_VERSION_MAJOR * 10000 + HUFFMAN_VERSION_MINOR * 100 + HUFFMAN_VERSION_PATCH;

/// The version of the library in use, as a static string such as "1.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn huffman_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The version of the library in use, to compare with `HUFFMAN_VERSION_NUMBER`.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_version_number() -> c_int {
    HUFFMAN_VERSION_NUMBER
}
