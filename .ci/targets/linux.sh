# shellcheck shell=bash disable=SC2154
# Sourced by .ci/cross, which sets the variables: Linux on other CPUs.

# Salvage is tried on damage at every byte, which takes minutes under qemu and has no code of its own
# for any CPU. The host, i686 and Windows run those tests.
readonly UNDER_QEMU=(--tests -- --skip salvage::)

# linux_tests CPU RUNNER ARGUMENTS...
linux_tests() {
    local cpu=$1 runner=$2 target=${TARGETS[$1]}
    shift 2
    # An unoptimised std crawls under emulation. Overflow checks stay on: 32 bits is where they bite.
    cargo_for "$target" test -p huffman-core --config profile.dev.opt-level=1 \
        --config profile.dev.debug-assertions=false --config profile.dev.overflow-checks=true \
        --config "target.$target.linker = '$cpu-linux-gnu-gcc'" \
        --config "target.$target.runner = '$runner'" "$@"
}

check_aarch64() {
    local runner='qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu'
    HUFFMAN_EXPECT_KERNELS=neon linux_tests aarch64 "$runner" "${UNDER_QEMU[@]}"
    # No other lint sees the NEON kernels.
    cargo_for "${TARGETS[aarch64]}" clippy -p huffman-core --no-default-features -- -D warnings
}

check_s390x() {
    HUFFMAN_EXPECT_KERNELS=portable linux_tests s390x 'qemu-s390x -L /usr/s390x-linux-gnu' "${UNDER_QEMU[@]}"
}

check_i686() {
    local prefix=/usr/i686-linux-gnu
    local runner="$prefix/lib/ld-linux.so.2 --library-path $prefix/lib"
    # Most x86-64 kernels run 32-bit programs themselves.
    "$prefix/lib/ld-linux.so.2" --version &> /dev/null || runner="qemu-i386 $runner"
    echo "runner: $runner"
    linux_tests i686 "$runner" --tests
    linux_tests i686 "$runner" --test io -- --ignored more_than_four_gibibytes | expect_passes
}

# x86_tests MODEL KERNELS ARGUMENTS...
x86_tests() {
    echo "$1 should choose $2"
    # These are the binaries of `cargo test --workspace`, so .ci/run has built them already.
    HUFFMAN_EXPECT_KERNELS=$2 CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER="qemu-x86_64 -cpu $1,check=off" \
        cargo test --quiet --locked --workspace --lib --test same_bytes "${@:3}"
}

check_old-x86() {
    # These are the other tests that reach code chosen by the CPU.
    local others=(--test frames --test gzip)
    x86_tests qemu64 portable "${others[@]}"
    x86_tests Nehalem ssse3 "${others[@]}"
    x86_tests Haswell avx2
    # A hypervisor can hide any one feature.
    x86_tests Haswell,-bmi2 ssse3
    x86_tests Haswell,-popcnt portable
}
