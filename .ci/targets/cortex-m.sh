# shellcheck shell=bash disable=SC2154
# Sourced by .ci/cross, which sets the variables: a Cortex-M4 under qemu.

# shellcheck source=.ci/targets/makefile.sh
source .ci/targets/makefile.sh

# What decoding 4 KiB blocks, and coding messages, may take on a Cortex-M4 without mapped numbers, in bytes.
declare -rA BUDGET=(
    [decode-workspace]=8192 [decode-stack]=2048 [decode-flash]=24576
    [c-decode-workspace]=8192 [c-decode-stack]=2560 [c-decode-flash]=24576
    [c-message-workspace]=8192 [c-message-stack]=4096 [c-message-flash]=24576
)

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

# Builds the archives as docs/embedding.md says, and links the C firmware with nothing else.
build_c_firmware() {
    local target=$1 archive_dir=$out/c/libhuffman/$1 program half folder
    need_packages make gcc-arm-none-eabi
    make_for "$target" CROSS_COMPILE=arm-none-eabi-
    make_for "$target" CROSS_COMPILE=arm-none-eabi- MAPS=no
    cargo_for "$target" clippy -p huffman-ffi --no-default-features -- -D warnings
    arm-none-eabi-nm -g --defined-only "$archive_dir/libhuffman.a" | awk 'NF == 3 { print $3 }' | sort |
        diff - <(sort "$archive_dir/names")

    # The code is trained on the host.
    cargo build --quiet --locked -p huffman-ffi
    cc -Iinclude examples-c/messages.c "$host_target/debug/libhuffman.so" -o "$work/train"
    "$work/train" "$work/saved_code.h"

    while read -r program half folder; do
        arm-none-eabi-gcc -std=c99 -Wall -Wextra -pedantic -Werror -Os -mcpu=cortex-m4 -mthumb \
            -ffreestanding -nostdlib -ffunction-sections -Wl,--gc-sections,-z,noexecstack \
            -D"$half" -Iinclude -I"$work" -Ltargets/cortex-m -Ttargets/cortex-m/c/board.ld \
            targets/cortex-m/c/{firmware,board}.c "$archive_dir/$folder/libhuffman.a" -o "$images/$program"
    done << 'END'
c-firmware BOTH no-maps
c-decode ONLY_FRAMES no-maps
c-message ONLY_MESSAGES no-maps
maps-c-decode ONLY_FRAMES .
END
}

# decodes_with_maps FRAME CONTENT: from Rust and from C.
decodes_with_maps() {
    local program
    cp "$1" input.huf
    for program in maps-decode maps-c-decode; do
        rm -f output
        board "$program" | sed 's/^/maps-/' >> figures
        cmp "$2" output
    done
}

# decodes FRAME CONTENT: in every build.
decodes() {
    local program
    decodes_with_maps "$@"
    for program in decode c-decode c-firmware; do
        rm -f output
        board "$program" >> figures
        cmp "$2" output
    done
}

# refuses FRAME MESSAGE: the builds without maps do, and C gives that message.
refuses() {
    cp "$1" input.huf
    if board decode >> figures 2> refusal; then
        fail "$1 was accepted"
    fi
    grep -q 'the frame was refused' refusal
    if board c-decode 2> refusal; then
        fail "$1 was accepted from C"
    fi
    grep -q "$2" refusal
}

check_cortex-m() {
    local target=${TARGETS[cortex-m]} huffman=$host_target/debug/huffman
    local images=$out/$target/$target/release frame level program name bytes content
    local package=(--manifest-path targets/Cargo.toml -p huffman-cortex-m --release)
    cargo_for "$target" clippy "${package[@]}" -- -D warnings
    cargo_for "$target" build "${package[@]}"
    cp "$images/decode" "$images/maps-decode"
    cargo_for "$target" build "${package[@]}" --bin decode --features no-maps
    cargo build --quiet --locked -p huffman-cli
    build_c_firmware "$target"
    need_packages python3
    mkdir "$work/numbers"
    python3 .ci/releases/samples.py "$work/numbers"
    cd "$work" || return
    board same_bytes

    "$huffman" --block-size 4096 < sample > input.huf
    board example
    cmp input.huf output.huf

    cp sample input
    board compress > figures
    for level in 1 2 3; do
        "$huffman" --block-size 4096 "-$level" < sample | cmp - "output-$level.huf"
        decodes_with_maps "output-$level.huf" sample
        "$huffman" --block-size 4096 "-$level" --readable-by 1.1 < sample > unmapped.huf
        decodes unmapped.huf sample
    done
    decodes deepest.huf deepest
    for frame in too-deep-*.huf; do
        refuses "$frame" 'the input is damaged'
    done
    for content in numbers/*; do
        "$huffman" --block-size 4096 -3 < "$content" > mapped.huf
        decodes_with_maps mapped.huf "$content"
    done
    "$huffman" --block-size 4096 --element f64 < numbers/decimals > mapped.huf
    decodes_with_maps mapped.huf numbers/decimals
    refuses mapped.huf 'newer version'

    board c-message >> figures
    for program in {,maps-}{,c-}decode compress c-message c-firmware; do
        size "$images/$program" | awk -v name="$program-flash" 'NR == 2 { print name, $1 + $2 }'
    done >> figures

    # The largest of each figure.
    sort -k1,1 -k2,2nr figures | awk '!seen[$1]++' | tee largest
    for name in "${!BUDGET[@]}"; do
        bytes=$(awk -v name="$name" '$1 == name { print $2 }' largest)
        ((0 < bytes && bytes <= BUDGET[$name])) || fail "$name is $bytes bytes, of ${BUDGET[$name]} allowed"
    done
}
