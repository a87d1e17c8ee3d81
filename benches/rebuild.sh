#!/usr/bin/env bash
# Prints how long a crate that includes a large grammar takes to build again in the debug profile,
# with the macro unoptimised.
#
# Usage: rebuild.sh [FILE...]
# A FILE is a grammar in $AMBIGRAM_CORPUS/nltk.
set -euo pipefail
export LC_ALL=C
root=$(realpath "$(dirname "$0")/..")
corpus=$(realpath "${AMBIGRAM_CORPUS:?must name the folder of the corpus}")
(($# > 0)) || set -- atis.cfg commandtalk.cfg alvey.fcfg

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir src
printf '[package]\nname = "large"\nedition = "2024"\n\n[dependencies]\nambigram = { path = "%s" }\n' "$root" >Cargo.toml

echo '| Grammar | Debug rebuild, s |'
echo '| --- | --: |'
for file; do
    cp "$corpus/nltk/$file" "$file"
    chmod u+w "$file"
    cat >src/main.rs <<RUST
ambigram::grammar! { #[allow(deprecated)] mod large; include "$file"; }
fn main() { println!("{:?}", large::sigma::forest("")); }
RUST
    cargo build --quiet
    # A new word changes the tables, so that nothing of them is reused.
    start=$(sed -n 's/^%start *//p' "$file" | tr -d '\r')
    printf '\n%s -> "another_word"\n' "${start:-sigma}" >>"$file"
    TIMEFORMAT="| $file | %1R |"
    { time cargo build --quiet; } 2>&1
done
