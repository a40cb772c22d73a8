# shellcheck shell=bash disable=SC2154
# Sourced by .ci/promises, which sets the variables: the C header, and programs built with it.

# link_with FOLDER SOURCE PROGRAM FLAGS...: uses the release's header, and the library in the folder.
link_with() {
    cc -std=c99 -I"$release/include" "$2" -L"$1" -Wl,-rpath,"$1" "${@:4}" -pthread -ldl -lm -o "$3"
}

# Those of a header, but for its version and the sizes of workspaces, which may grow.
constants_of() {
    cc -E -dM "$1" | grep '^#define HUFFMAN_' | grep -Ev '^#define (HUFFMAN_VERSION_|\w*_WORKSPACE_SIZE)' | sort
}

constants_keep_their_values() {
    constants_of "$release/include/huffman.h" > "$work/constants"
    constants_of include/huffman.h | comm -23 "$work/constants" - > "$work/lost"
    [[ ! -s $work/lost ]] || fail "the header has lost or changed: $(< "$work/lost")"
}

# The release's tests and examples compile with today's header, and print the same with today's library.
programs_print_the_same() {
    local source name side arguments link
    for source in "$release"/{huffman-ffi/tests/c,examples-c}/*.c; do
        cc -std=c99 -Wall -Wextra -pedantic -Werror -fsyntax-only -Iinclude "$source"
        name=$(basename "$source" .c) arguments=() link=(-lhuffman)
        case $name in
            own_*_names) continue ;; # It has no main.
            # It asks for the header's own version, which no later library can have.
            version) sed -i 's/huffman_version_number() ==/huffman_version_number() >=/' "$source" ;;
            classic_driver) arguments=(97:5 98:9 99:12 100:13 101:16 102:45) ;;
            running_out_of_memory*) link=(-l:libhuffman.a '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free') ;;
        esac
        for side in old new; do
            link_with "${!side}" "$source" "$work/program" "${link[@]}"
            "$work/program" "${arguments[@]}" < LICENSE-MIT &> "$work/$side.out" ||
                fail "$name fails with the $side library: $(tail -n 5 "$work/$side.out")"
        done
        case $name in
            # Versions grow, and an encoder may choose other bytes.
            version) [[ $(< "$work/new.out") == "$version $("$new/huffman" --version | cut -d ' ' -f 2)" ]] ;;
            buffer | bare | messages) grep -q ' and back$' "$work/new.out" ;;
            gzip | stream | array_options) "$old/huffman" decompress < "$work/new.out" | cmp - LICENSE-MIT ;;
            *) cmp "$work/old.out" "$work/new.out" ;;
        esac || fail "$name prints something else"
    done
}

# Each library reads the saved codes, messages and bare blocks that the other writes.
libraries_read_each_other() {
    local side sample
    for side in old new; do
        link_with "${!side}" .ci/releases/exchange.c "$work/$side" -I"$release/huffman-ffi/tests/c" \
            -Wall -Wextra -pedantic -Werror -lhuffman
    done
    for sample in "$samples"/*; do
        "$work/old" write "$sample" | "$work/new" read "$sample"
        "$work/new" write "$sample" | "$work/old" read "$sample"
        # The release's macro for a workspace is enough for today's codings too.
        "$work/new" write-newest "$sample" | "$work/new" read "$sample"
    done
}

check_c() {
    constants_keep_their_values
    programs_print_the_same
    libraries_read_each_other
}
