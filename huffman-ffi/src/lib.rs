//! The C interface to `huffman-core`.
