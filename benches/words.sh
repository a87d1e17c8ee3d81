#!/usr/bin/env bash
# Measures a lexicon of German nouns: a call of the command, a debug rebuild, its size, and the speed
# of parsing and generating beside a lexicon of 100 forms. It also checks every form in both directions.
#
# Usage: words.sh NOUNS.CSV [FORMS]
# NOUNS.CSV is the file of that name in the PyPI package `german-nouns`. FORMS is how many rows are
# taken for the measures, 200000 by default. The check is of all rows.
set -euo pipefail
export LC_ALL=C.UTF-8
here=$(realpath "$(dirname "$0")")
root=$(dirname "$here")
nouns=$(realpath "${1:?must name nouns.csv of the package german-nouns}")
forms=${2:-200000}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$here/words/src" "$here/words/nouns.gram" .
python3 "$here/words/convert.py" "$nouns" >all.tsv
head -n $((forms + 1)) all.tsv >nouns.tsv
head -n 101 all.tsv >few.tsv
printf '[package]\nname = "words"\nedition = "2024"\n\n[dependencies]\nambigram = { path = "%s" }\n' "$root" >Cargo.toml
for size in all few; do
    sed "s/nouns.tsv/$size.tsv/" nouns.gram >$size.gram
done

cargo build --quiet --release --manifest-path "$root/Cargo.toml" -p ambigram-cli
command=${CARGO_TARGET_DIR:-$root/target}/release/ambigram
table_bytes() { "$command" check "$1" | sed -n 's/^table bytes *//p'; }

echo "| $forms forms | |"
echo '| --- | --: |'
/usr/bin/time -f '| a call of the command | %e s, %M KB |' "$command" parse nouns.gram 'nom Aal' 2>&1 >/dev/null
echo "| bytes a form | $(python3 -c "print(round($(table_bytes nouns.gram) / $forms, 1))") |"
cargo build --quiet --bin rebuild
printf 'Neuwort\tNeuwort\tN\tNom\tSg\n' >>nouns.tsv
TIMEFORMAT='| a debug rebuild | %1R s |'
{ time cargo build --quiet --bin rebuild; } 2>&1
cargo run --quiet --release --bin speed
