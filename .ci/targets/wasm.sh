# shellcheck shell=bash disable=SC2154
# Sourced by .ci/cross, which sets the variables: WebAssembly under node.

# Leaves a module for each set of kernels in $out, and runs the benchmark of docs/performance.md on them.
check_wasm() {
    local target=${TARGETS[wasm]} kernels sign
    local package=(--manifest-path targets/Cargo.toml -p huffman-wasm --release --config profile.release.opt-level=3)
    (cd targets/wasm && npm ci --silent --ignore-scripts --no-audit --no-fund && npm run --silent lint)
    for kernels in portable simd128; do
        [[ $kernels == portable ]] && sign=- || sign=+
        export RUSTFLAGS=-Ctarget-feature=${sign}simd128
        cargo_for "$target" build "${package[@]}"
        cp "$out/$target/$target/release/huffman_wasm.wasm" "$out/$kernels.wasm"
        node targets/wasm/run.js "$out/$kernels.wasm" "$work/reference"
    done
    # No other lint sees the simd128 kernels.
    cargo_for "$target" clippy "${package[@]}" -- -D warnings
    cargo_for "$target" clippy -p huffman-core --no-default-features -- -D warnings
    node targets/wasm/bench.js "$out"/{portable,simd128}.wasm docs 1 > /dev/null
}
