#!/usr/bin/env bash
# Prints how long a program with a two-line grammar takes to build from an empty target folder, with
# each package and with lalrpop, and how long the README's first command takes.
#
# Usage: clean_build.sh [ROUNDS]
# The contestants take turns, and each figure is the median of the rounds. Cargo compiles a path
# dependency incrementally, which takes longer than a registry's. CARGO_INCREMENTAL=0 evens that out.
set -euo pipefail
export LC_ALL=C RUSTC_WRAPPER=''
root=$(realpath "$(dirname "$0")/..")
rounds=${1:-3}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Makes a package with a name, the tables of its dependencies, and the text of its main file.
package() {
    mkdir -p "$1/src"
    printf '[package]\nname = "with-%s"\nedition = "2024"\n\n%b\n' "$1" "$2" >"$1/Cargo.toml"
    echo "$3" >"$1/src/main.rs"
    cargo fetch --quiet --manifest-path "$1/Cargo.toml"
}

program='grammar! { mod sums; token n: u32 = "[0-9]+"; pub sum = n ++ "+"; }
fn main() { println!("{:?}", sums::sum::parse("1+2")); }'
package ambigram "[dependencies]\nambigram = { path = '$root' }" "ambigram::$program"
package ambigram-lite "[dependencies]\nambigram-lite = { path = '$root/lite' }" "ambigram_lite::$program"
package lalrpop '[dependencies]\nlalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }
[build-dependencies]\nlalrpop = "0.23"' 'lalrpop_util::lalrpop_mod!(sums);
fn main() { println!("{:?}", sums::SumParser::new().parse("1+2")); }'
echo 'fn main() { lalrpop::process_root().unwrap() }' >lalrpop/build.rs
echo 'grammar; N: u32 = r"[0-9]+" => <>.parse().unwrap();
pub Sum: Vec<u32> = <mut all:(<N> "+")*> <last:N> => { all.push(last); all };' >lalrpop/src/sums.lalrpop

# Adds the time of a build to the file of a contestant. The other arguments are for cargo.
measure() {
    local TIMEFORMAT=%R
    rm -rf target
    { time cargo build --quiet --frozen --target-dir target "${@:2}" 2>&3; } 3>&2 2>>"$1.times"
}

median() {
    sort -n "$1.times" | sed -n "$(((rounds + 1) / 2))p"
}

for _ in $(seq "$rounds"); do
    for name in lalrpop ambigram-lite ambigram; do
        measure "$name-debug" --manifest-path "$name/Cargo.toml"
        measure "$name-release" --manifest-path "$name/Cargo.toml" --release
    done
    measure readme-release --manifest-path "$root/Cargo.toml" --release --example json
done

echo '| Clean build | s | Over lalrpop |'
echo '| --- | --: | --: |'
for build in {lalrpop,ambigram-lite,ambigram}-{debug,release} readme-release; do
    echo "${build%-*} ${build##*-} $(median "$build") $(median "lalrpop-${build##*-}")" |
        awk '{ printf "| %s, %s | %.1f | %.2f× |\n", $1, $2, $3, $3 / $4 }'
done
