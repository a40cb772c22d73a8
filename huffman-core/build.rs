//! Names the targets that have vector kernels, so that each condition is spelled out once.

use std::env;

fn main() {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |wanted: &str| target("FEATURE").split(',').any(|feature| feature == wanted);

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(x86_vectors, arm_vectors)");
    // Kernel and firmware targets turn the vector registers off, whatever the CPU has.
    match target("ARCH").as_str() {
        "x86" | "x86_64" if has("sse2") => println!("cargo::rustc-cfg=x86_vectors"),
        "aarch64" if has("neon") && target("ENDIAN") == "little" => {
            println!("cargo::rustc-cfg=arm_vectors");
        }
        _ => {}
    }
}
