# shellcheck shell=bash
# Sourced by the other scripts.

fail() {
    echo "$0: $*" >&2
    exit 1
}

# Copies the output of tests, and fails if a filter left none to run.
expect_passes() {
    awk '{ print } /^test result: ok. [1-9]/ { passed = 1 }
        END { if (!passed) print "no test matched, or none passed"; exit !passed }'
}
