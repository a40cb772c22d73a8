# shellcheck shell=bash disable=SC2154
# Sourced within .ci/cross, which sets the variables: the C library's Makefile, for other targets.

# make_for TARGET ARGUMENTS...
# The Makefile gets whichever cargo has the target, and builds in $out/c.
make_for() {
    local target=$1 cargo=$work/cargo-$1
    shift
    cat > "$cargo" << END
#!/usr/bin/env bash
$(declare -p out; declare -f rustup_has cargo_for)
cargo_for $target "\$@"
END
    chmod +x "$cargo"
    make -s -C huffman-ffi CARGO="$cargo" CARGO_TARGET_DIR="$out/c" CARGO_BUILD_TARGET="$target" "$@"
}

# installs_for_mingw EXTRAS: that is a folder for the linker. Wine must be ready to run programs.
installs_for_mingw() {
    local target=x86_64-pc-windows-gnu tool=x86_64-w64-mingw32- prefix=$work/mingw flags source
    local variables=(CROSS_COMPILE="$tool" PREFIX="$prefix")
    need_packages make pkg-config
    RUSTFLAGS="-L $1" make_for $target install "${variables[@]}"
    for source in examples-c/{buffer,classic,messages}.c; do
        read -ra flags < <(PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig pkg-config --cflags --libs huffman)
        "${tool}gcc" "$source" "${flags[@]}" -o "$prefix/shared.exe"
        WINEPATH="$WINEPATH;$prefix/bin" wine "$prefix/shared.exe" > /dev/null
        read -ra flags < <(PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig pkg-config --static --cflags --libs huffman)
        "${tool}gcc" -static "$source" "${flags[@]}" -o "$prefix/static.exe"
        wine "$prefix/static.exe" > /dev/null
    done
    "${tool}gcc" -static huffman-ffi/tests/c/maths.c "${flags[@]}" -o "$prefix/static.exe"
    wine "$prefix/static.exe"

    rm "$prefix"/*.exe
    make_for $target uninstall "${variables[@]}"
    [[ -z $(find "$prefix" ! -type d) ]] || fail "files remain in $prefix"
}
