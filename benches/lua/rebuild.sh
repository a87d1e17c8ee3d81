#!/usr/bin/env bash
# Prints how long a program that parses Lua takes to build again in the debug profile after one rule is
# edited, by Ambigram and by lalrpop, and how much of Ambigram's time is the unoptimised macro.
set -euo pipefail
export LC_ALL=C
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}

mkdir "$scratch/benches" "$scratch/examples"
cp -r "$root/examples/lua" "$scratch/examples"
cp -r "$root/benches/lua" "$root/benches/Cargo.lock" "$scratch/benches"
cd "$scratch/benches"
printf '[workspace]\nmembers = ["lua/ambigram", "lua/lalrpop"]\nresolver = "3"\n[workspace.package]\nedition = "2024"\nlicense = "MIT"\npublish = false\n' >Cargo.toml
sed -i "s|\"../../..\"|\"$root\"|" lua/ambigram/Cargo.toml

# The median of three builds of a package, each after a new word is put in one of its rules.
rebuild() {
    echo "fn main() { println!(\"{:?}\", lua_$1::parse(&std::env::args().collect::<String>())); }" >"lua/$1/src/main.rs"
    cargo build --quiet --package "lua-$1"
    for edit in '"goto" "do"' '"goto" "in"' '"goto" "or"'; do
        sed -i -E "s/\"goto\"( \"[a-z]+\")? (<|name)/$edit \2/" "$2"
        TIMEFORMAT=%2R
        { time cargo build --quiet --package "lua-$1"; } 2>&1
    done | sort -n | sed -n 2p
}

ours=$(rebuild ambigram ../examples/lua/grammar.rs)
theirs=$(rebuild lalrpop lua/lalrpop/src/lua.lalrpop)
# Only a flag for compiler developers shows the time of macros alone.
expanding=$(RUSTC_BOOTSTRAP=lua_ambigram cargo rustc --quiet --package lua-ambigram --lib -- -Ztime-passes 2>&1 |
    awk '/macro_expand_crate/ { print $2 + 0 }')

echo '| Lua, in the debug profile | s |'
echo '| --- | --: |'
echo "| expanding the grammar | $expanding |"
echo "| rebuild, Ambigram | $ours |"
echo "| rebuild, lalrpop | $theirs |"
awk "BEGIN { printf \"| time over lalrpop's | %.2f× |\n\", $ours / $theirs }"
