# shellcheck shell=bash disable=SC2154
# Sourced by .ci/cross, which sets the variables: macOS, for which nothing here can link or run.

check_macos() {
    cargo_for "${TARGETS[macos]}" clippy --workspace --all-targets -- -D warnings
}
