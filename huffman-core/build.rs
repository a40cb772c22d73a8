//! Names the targets that have vector kernels, so that each condition is spelled out once, and
//! tells a build without optimisation.

use std::env;

fn main() {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |wanted: &str| target("FEATURE").split(',').any(|feature| feature == wanted);

    println!("cargo::rerun-if-changed=build.rs");
    println!(
        "cargo::rustc-check-cfg=cfg(vectors, x86_vectors, arm_vectors, wasm_vectors, fuzzing)"
    );
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    if env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
    // Kernel and firmware targets turn the vector registers off, whatever the CPU has.
    let family = match target("ARCH").as_str() {
        "x86" | "x86_64" if has("sse2") => "x86",
        "aarch64" if has("neon") && target("ENDIAN") == "little" => "arm",
        "wasm32" if has("simd128") => "wasm",
        _ => return,
    };
    println!("cargo::rustc-cfg=vectors\ncargo::rustc-cfg={family}_vectors");
}
