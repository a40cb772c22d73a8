# shellcheck shell=bash disable=SC2154
# Sourced by .ci/promises, which sets the variables: the command's JSON has only gained members.

# The first release that has a command, and its arguments.
readonly JSON_COMMANDS='1.0 info --json older.huf
1.0 codes --format json --table counts
1.0 codes --format json --table shares --canonical
1.0 codes --format json --text abracadabra --max-length 3
1.0 tree --format json --table counts
1.0 tree --format json --table shares --steps
1.0 stats --format json --table counts
1.0 stats --format json --table shares
1.0 stats --format json --text abracadabra
1.0 encode --format json --text abracadabra
1.0 decode --format json --table counts 11001101
1.0 decode --format json --codes clash 0101
1.1 codes --format json --table counts --ties min-variance
1.1 codes --format json --table counts --radix 3
1.1 tree --format json --table counts --radix 3 --steps
1.1 stats --format json --table shares --extension 2
1.1 stats --format json --table shares --codes answer'

# Whether the first of two documents is part of the second.
# shellcheck disable=SC2016 # These are jq's variables.
readonly WITHIN='def within($new):
    . as $old | if type != ($new | type) then false
    elif type == "object" then all(keys[]; . as $key | ($new | has($key)) and ($old[$key] | within($new[$key])))
    elif type == "array" then length == ($new | length) and all(keys[]; . as $at | $old[$at] | within($new[$at]))
    else . == $new end;
    length == 2 and (.[1] as $new | .[0] | within($new))'

check_json() {
    local since line command side status
    cd "$work" || return
    "$old/huffman" compress --block-size 4096 < "$samples/mixed" > older.huf
    echo 'a=5 b=9 c=12 d=13 e=16 f=45' > counts
    printf 'x,0.5\ny,0.25\nz,0.25\n' > shares
    printf 'a: 0\nb: 01\nc: 1\n' > clash
    printf 'x: 0\ny: 10\nz: 11\n' > answer
    while read -r since line; do
        ! predates "$since" || continue
        read -ra command <<< "$line"
        # A clash has a status of 1, and JSON all the same.
        for side in old new; do
            "${!side}/huffman" "${command[@]}" < /dev/null 2> /dev/null > "$side.json" && status=0 || status=$?
            echo "$status" > "$side.status"
        done
        cmp old.status new.status
        jq --exit-status --slurp "$WITHIN" old.json new.json > /dev/null || fail "$line has lost or changed a member"
    done <<< "$JSON_COMMANDS"
}
