# shellcheck shell=bash disable=SC2154
# Sourced by .ci/cross, which sets the variables: Windows, under wine.

readonly MINGW=x86_64-w64-mingw32
# Without the preloader, a program now and then fails to start: its heap is where Windows keeps data.
# shellcheck disable=SC2034
readonly WINDOWS_PACKAGES=({gcc,g++}-mingw-w64-x86-64-win32 wine wine64 wine64-preloader)

# Puts in a folder what Debian's Rust and wine 8 lack, and rustup's Rust and later wines have.
make_windows_extras() {
    local target=$1 extras=$2 name
    mkdir -p "$extras"
    "$MINGW-gcc" -Wall -Wextra -Werror -shared .ci/targets/process_prng.c -ladvapi32 \
        -o "$extras/bcryptprimitives.dll"
    ! rustup_has "$target" || return 0
    for name in rsbegin rsend; do
        RUSTC_BOOTSTRAP=1 /usr/bin/rustc --target "$target" --emit=obj -o "$extras/$name.o" \
            "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$name.rs"
    done
}

# Links each example with the static library, and runs it.
run_windows_examples() {
    local library=$1 build=$work/examples source compiler
    mkdir "$build"
    for source in examples-c/*.c examples-c/*.cpp; do
        compiler=("$MINGW-gcc" -std=c99)
        [[ $source == *.c ]] || compiler=("$MINGW-g++" -std=c++11)
        "${compiler[@]}" -Wall -Wextra -pedantic -Werror -static -Iinclude "$source" "$library" \
            -lntdll -luserenv -lws2_32 -ldbghelp -o "$build/example.exe"
        if [[ $source == */stream.c ]]; then
            # Any binary file will do, to show that the pipes are not in text mode.
            wine "$build/example.exe" < "$library" | wine "$build/example.exe" -d > "$build/back"
            cmp "$library" "$build/back"
        else
            wine "$build/example.exe" < /dev/null > /dev/null
        fi
        echo "$source: ok"
    done
}

check_windows() {
    local target=${TARGETS[windows]} extras=$out/windows-extras
    make_windows_extras "$target" "$extras"
    export WINEPREFIX=$work/wine WINEPATH=$extras WINEDEBUG=-all LC_ALL=C.UTF-8
    # One server stays up for all the programs. It is this prefix's own.
    mkdir "$WINEPREFIX"
    wineserver --persistent
    trap 'wineserver --kill' EXIT
    WINEDLLOVERRIDES='mscoree,mshtml=' wineboot --init &> /dev/null

    local settings=(--config "target.$target.runner = 'wine'"
        --config "target.$target.rustflags = ['-L', '$extras']")
    cargo_for "$target" test "${settings[@]}" -p huffman-core -p huffman-cli --tests --no-fail-fast
    cargo_for "$target" build "${settings[@]}" -p huffman-ffi
    run_windows_examples "$out/$target/$target/debug/libhuffman.a"
    installs_for_mingw "$extras"
    cargo_for "$target" clippy "${settings[@]}" -p huffman-cli --all-targets -- -D warnings
}
