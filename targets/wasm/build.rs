//! The module keeps all its buffers on the stack.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-link-arg=-zstack-size={}", 24 << 20);
}
