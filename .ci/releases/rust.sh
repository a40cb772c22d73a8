# shellcheck shell=bash disable=SC2154
# Sourced by .ci/promises, which sets the variables: the Rust API.

readonly SEMVER_CHECKS=0.48.0

api_only_grows() {
    local features
    cargo semver-checks --version &> /dev/null ||
        CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --locked "cargo-semver-checks@$SEMVER_CHECKS" \
            --config 'profile.dev.package."*".opt-level=0' # It takes far longer to optimise than to run.
    for features in '' alloc std; do
        cargo semver-checks -p huffman-core --baseline-root "$release/huffman-core" --release-type minor \
            --only-explicit-features ${features:+--features "$features"} 2> "$work/log" || { cat "$work/log"; exit 1; }
        grep -E 'Checked .* [1-9][0-9]* pass' "$work/log"
    done
}

# cargo-semver-checks does not compare types. So the release's command, C library and examples must
# compile against today's core, and so must those of its tests that use nothing unstable.
callers_still_compile() {
    local tree=$work/callers-$version
    unpack_release "$tree"
    cd "$tree/huffman-core" || return
    rm -r src
    cp -r "$root"/huffman-core/{src,build.rs,Cargo.toml} .
    # Today's manifest may name examples that the release lacks.
    cp -r --no-clobber "$root/huffman-core/examples" . || true
    cargo check --quiet --target-dir "$shared" -p huffman-cli -p huffman-ffi
    cargo check --quiet --target-dir "$shared" --examples --test codes --test gzip --test io
}

check_rust() {
    api_only_grows
    callers_still_compile
}
