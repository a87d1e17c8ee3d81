#!/usr/bin/env bash
# Prints what each JSON parser adds to a stripped release binary, and how long its program takes
# to build from nothing in the debug profile.
#
# Usage: footprint.sh [NAME...]
# A NAME is a folder in json/; the default is all of them. lalrpop, the yardstick, is always built.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
cd "$(dirname "$0")"

if (($# == 0)); then
    for program in json/*/src/main.rs; do
        folder=${program#json/}
        set -- "$@" "${folder%%/*}"
    done
fi
names=(lalrpop)
for name; do
    if [[ ! -f json/$name/src/main.rs ]]; then
        echo "error: there is no program in json/$name" >&2
        exit 2
    fi
    [[ $name == lalrpop || $name == baseline ]] || names+=("$name")
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# One package a call, since cargo would merge the features of packages built together.
build() {
    cargo build --quiet --frozen --package "json-$1" "${@:2}"
}

stripped_bytes() {
    local target=${CARGO_TARGET_DIR:-target}
    build "$1" --release --target-dir "$target"
    strip -o "$scratch/stripped" "$target/release/json-$1"
    wc -c <"$scratch/stripped"
}

clean_build_seconds() {
    local TIMEFORMAT=%R
    rm -rf "$scratch/target"
    # A compiler cache would make the build anything but clean.
    { time RUSTC_WRAPPER='' build "$1" --target-dir "$scratch/target" 2>&3; } 3>&2 2>"$scratch/time"
    cat "$scratch/time"
}

cargo fetch --quiet --locked
baseline=$(stripped_bytes baseline)

echo '| Parser | Added to a stripped binary, KiB | Over lalrpop | Clean debug build, s | Over lalrpop |'
echo '| --- | --: | --: | --: | --: |'
for name in "${names[@]}"; do
    bytes=$(stripped_bytes "$name")
    seconds=$(clean_build_seconds "$name")
    added=$((bytes - baseline))
    : "${lalrpop_added:=$added}" "${lalrpop_seconds:=$seconds}"
    echo "$name $added $lalrpop_added $seconds $lalrpop_seconds" |
        awk '{ printf "| %s | %.0f | %.3f× | %.1f | %.3f× |\n", $1, $2 / 1024, $2 / $3, $4, $4 / $5 }'
done
