# shellcheck shell=bash
# Sourced by the other scripts.

# Steps of .ci/run that run side by side take turns with apt, by locking this file.
APT_TURNS=$(realpath "${BASH_SOURCE[0]}")

# Installs those of the named Debian packages that are missing.
need_packages() {
    local missing=() package as_root=()
    if ! command -v dpkg-query > /dev/null; then
        echo "not Debian: assuming that these are installed: $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    flock --close "$APT_TURNS" "${as_root[@]}" apt-get update -qq
    flock --close "$APT_TURNS" "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-remove --no-install-recommends "${missing[@]}"
}
