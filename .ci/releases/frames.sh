# shellcheck shell=bash disable=SC2154
# Sourced by .ci/promises, which sets the variables: golden files, and frames in both directions.

# The first release that has the options, a sample, and the options to compress it with at each level.
readonly FRAMES='1.0 mixed
1.0 mixed --block-size 4096
1.0 mixed --bit-stream-only
1.0 mixed --element i16
1.0 mixed --element f32
1.0 mixed --element rgb
1.1 mixed --element i24 --byte-order big --channels 2 --row-length 50
1.0 decimals
1.0 decimals --element f64
1.0 readings
1.0 readings --element f32
1.0 few
1.0 few --element f64
1.0 times
1.1 times --element i64
1.0 table
1.1 table --element f64 --channels 9'

# The first release that reads the frame which today's command writes of a sample, with some options.
readonly NEWER_FRAMES='1.1 mixed --block-size 4096
1.2 decimals
1.2 readings
1.2 few
1.2 times'

make_samples() {
    samples=$work/samples
    mkdir "$samples"
    HUFFMAN_RECORD=$work cargo test --quiet --locked --workspace --test same_bytes > /dev/null
    mv "$work/sample" "$samples/mixed"
    python3 .ci/releases/samples.py "$samples"
}

# The tests open these files. Here they must be as the release left them, but for lines added to lists.
check_golden() {
    local file
    (cd "$release" && find . -name '*.huf' -o -name '*.hcb') > "$work/golden"
    (($(wc -l < "$work/golden") > 50)) || fail "the golden files were not found"
    xargs -I FILE cmp "$release/FILE" FILE < "$work/golden"
    (cd "$release" && find . -path '*/golden/*.txt' -o -path '*/golden/*.csv') > "$work/lists"
    [[ -s $work/lists ]] || fail "the golden lists were not found"
    while read -r file; do
        cmp -n "$(wc -c < "$release/$file")" "$release/$file" "$file"
    done < "$work/lists"
}

# passes WRITER READER SAMPLE OPTIONS...: the first two are folders that hold a command.
passes() {
    "$1/huffman" compress -c "${@:4}" "$samples/$3" | "$2/huffman" decompress | cmp - "$samples/$3" ||
        fail "$2/huffman does not open what $1/huffman writes of: ${*:3}"
}

check_frames() {
    local row level
    while read -ra row; do
        for level in -1 -2 -3; do
            predates "${row[0]}" || passes "$old" "$new" "${row[@]:1}" "$level"
            passes "$new" "$old" "${row[@]:1}" "$level" --readable-by "${version%.*}"
        done
    done <<< "$FRAMES"

    # This also shows that --readable-by had something to leave out above.
    while read -ra row; do
        predates "${row[0]}" || continue
        "$new/huffman" compress -c "${row[@]:2}" "$samples/${row[1]}" > "$work/newer.huf"
        ! "$old/huffman" test "$work/newer.huf" 2> "$work/log" || fail "no newer coding is used for: ${row[*]:1}"
        grep -q 'newer version' "$work/log" || fail "${row[*]:1} is refused for another cause: $(< "$work/log")"
    done <<< "$NEWER_FRAMES"
}
