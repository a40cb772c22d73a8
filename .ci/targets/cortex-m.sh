# shellcheck shell=bash disable=SC2154
# Sourced by .ci/cross, which sets the variables: a Cortex-M4 under qemu.

# What decoding 4 KiB blocks may take on a Cortex-M4, in bytes.
declare -rA BUDGET=([decode-workspace]=8192 [decode-stack]=2048 [decode-flash]=24576)

# Installing the package can remove a newer qemu-utils, so only its libraries are installed.
unpack_qemu_system_arm() {
    PATH=$PATH:$out/qemu/usr/bin
    if qemu-system-arm --version &> /dev/null; then
        return
    fi
    command -v apt-get > /dev/null || fail "qemu-system-arm is not installed"
    local libraries
    # Where nothing has been installed yet, this also fetches the lists of packages.
    need_packages libfdt1 libslirp0
    mapfile -t libraries < <(apt-cache depends qemu-system-arm | awk '/Depends: lib/ { print $2 }')
    need_packages "${libraries[@]}"
    (cd "$work" && apt-get download -qq qemu-system-arm)
    dpkg -x "$work"/qemu-system-arm_*.deb "$out/qemu"
}

# Runs a Cortex-M program, whose files are those of the current folder.
board() {
    timeout 600 qemu-system-arm -M mps2-an386 -display none -monitor none -serial none \
        -semihosting-config enable=on,target=native -kernel "$images/$1" < /dev/null
}

check_cortex-m() {
    local target=${TARGETS[cortex-m]} huffman=$host_target/debug/huffman
    local images=$out/$target/$target/release frame level program name bytes
    local package=(--manifest-path targets/Cargo.toml -p huffman-cortex-m --release)
    cargo_for "$target" clippy "${package[@]}" -- -D warnings
    cargo_for "$target" build "${package[@]}"
    cargo build --quiet --locked -p huffman-cli
    cd "$work"
    board same_bytes

    "$huffman" --block-size 4096 < sample > input.huf
    board example
    cmp input.huf output.huf

    cp sample input
    board compress > figures
    for level in 1 2 3; do
        "$huffman" --block-size 4096 "-$level" < sample | cmp - "output-$level.huf"
        cp "output-$level.huf" input.huf
        board decode >> figures
        cmp sample output
    done
    cp deepest.huf input.huf
    board decode >> figures
    cmp deepest output
    for frame in too-deep-*.huf; do
        cp "$frame" input.huf
        if board decode >> figures 2> refusal; then
            fail "$frame was accepted"
        fi
        grep -q 'the frame was refused' refusal
    done
    for program in decode compress; do
        size "$images/$program" | awk -v name="$program-flash" 'NR == 2 { print name, $1 + $2 }'
    done >> figures

    # The largest of each figure.
    sort -k1,1 -k2,2nr figures | awk '!seen[$1]++' | tee largest
    for name in "${!BUDGET[@]}"; do
        bytes=$(awk -v name="$name" '$1 == name { print $2 }' largest)
        ((0 < bytes && bytes <= BUDGET[$name])) || fail "$name is $bytes bytes, of ${BUDGET[$name]} allowed"
    done
}
