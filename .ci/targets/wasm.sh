# shellcheck shell=bash disable=SC2154
# Sourced by .ci/cross, which sets the variables: WebAssembly under node.

check_wasm() {
    local target=${TARGETS[wasm]}
    local package=(--manifest-path targets/Cargo.toml -p huffman-wasm --release)
    (cd targets/wasm && npm ci --silent --ignore-scripts --no-audit --no-fund && npm run --silent lint)
    cargo_for "$target" clippy "${package[@]}" -- -D warnings
    cargo_for "$target" build "${package[@]}"
    node targets/wasm/run.js "$out/$target/$target/release/huffman_wasm.wasm" "$work/reference"
}
