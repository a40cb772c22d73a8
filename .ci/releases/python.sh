# shellcheck shell=bash disable=SC2154
# Sourced by .ci/promises, which sets the variables: the Python package, and Zarr stores.

# Released tests that hold the package to more than was promised. Each has its reason.
readonly UNPROMISED_TESTS=(
    # It expects `open` to refuse gzip's `compresslevel`.
    test_files.py::test_a_bad_argument_empties_no_file
    # These pin the private hint that an array's shape makes, which changes only a frame's size.
    test_hints.py::test_type_order_and_shape_make_the_hint
    test_hints.py::test_other_buffers_have_hints_too
    test_hints.py::test_the_frame_is_the_commands_under_that_hint
)

# Runs in an environment with the versions of NumPy, Zarr and the rest that the release was tested with.
check_python() {
    [[ -d $release/huffman-py ]] || return 0
    local tools=$work/python/bin stores=$root/.ci/releases/stores.py
    export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
    python3 -m venv --clear "$work/python"
    "$tools/pip" install --no-compile --requirement "$release/huffman-py/requirements-dev.txt"
    export PATH=$tools:$PATH
    cd "$release/huffman-py" || return

    if [[ ! -d $old/wheel ]]; then
        maturin build --quiet --locked --target-dir "$shared" --out "$work/wheel"
        mv "$work/wheel" "$old"
    fi
    pip install "$old"/wheel/*.whl
    python "$stores" write "$work/stores-$version"

    # .ci/python uses the same folder, so the core is optimised once for both.
    CARGO_TARGET_DIR=$built/python pip install --force-reinstall --no-build-isolation "$root/huffman-py"
    python "$stores" read "$work/stores-$version"
    # Today's tests cover the outside files.
    unset HUFFMAN_DATA
    HUFFMAN_COMMAND=$new/huffman pytest --quiet -p no:cacheprovider "${UNPROMISED_TESTS[@]/#/--deselect=tests/}"

    # This folder's own Python is held to the package's rules.
    ruff format --quiet --check --no-cache --config pyproject.toml "$root/.ci/releases"
    ruff check --quiet --no-cache --config pyproject.toml "$root/.ci/releases"
    mypy --cache-dir "$work/mypy" "$root"/.ci/releases/*.py
}
