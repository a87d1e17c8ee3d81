//! Measures the heap that each JSON parser needs, and how it grows for some other parsers.

use std::process::ExitCode;

use ambigram_benches::corpus;
use ambigram_benches::engines::{GROWING, LENGTHS};
use ambigram_benches::heap::Meter;
use ambigram_benches::json::{FILES, PARSERS, agreed_value};
use ambigram_benches::table::{Table, ratio};
use ambigram_benches::toml;

#[global_allocator]
static HEAP: Meter = Meter::new();

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        for file in FILES {
            println!("{}", usage(file, &corpus::json(file)?)?);
        }
        let mut table = Table::new(
            "Input ten times as long",
            &["Input", "Peak KiB", "Peak KiB, ten times as long", "Memory"],
        );
        for growing in GROWING {
            let [short, long] = LENGTHS
                .map(growing.input)
                .map(|input| HEAP.measure(|| (growing.parse)(&input)).peak);
            table.row(growing.name, growth(short, long));
        }
        let [short, long] =
            toml::COPIES.map(toml::lock_file).map(|text| HEAP.measure(|| toml::parse(&text)).peak);
        table.row("TOML, a lock file", growth(short, long));
        let reverse = |text: &str| toml::with_items(text, |items| items.reverse());
        let [short, long] =
            toml::ITEMS.map(toml::array).map(|text| HEAP.measure(|| reverse(&text)).peak);
        table.row("TOML, `update` of a reversed array", growth(short, long));
        match corpus::python_library() {
            Ok(texts) => {
                let inputs = [1, 10].map(|copies| texts.concat().repeat(copies));
                let [short, long] =
                    inputs.map(|text| HEAP.measure(|| python_ambigram::parse(&text)).peak);
                table.row("Python, the library as one file", growth(short, long));
            }
            Err(message) => eprintln!("warning: Python is left out: {message}"),
        }
        match corpus::lua() {
            Ok(texts) => {
                let inputs = [1, 10].map(|copies| corpus::lua_program(&texts, copies));
                let [short, long] =
                    inputs.each_ref().map(|text| HEAP.measure(|| lua_ambigram::syntax(text)).peak);
                table.row("Lua, `syntax`", growth(short, long));
                let [short, long] =
                    inputs.each_ref().map(|text| HEAP.measure(|| lua_ambigram::format(text)).peak);
                table.row("Lua, `format`", growth(short, long));
            }
            Err(message) => eprintln!("warning: Lua is left out: {message}"),
        }
        println!("{table}");
        Ok(())
    })
}

fn growth(short: usize, long: usize) -> [String; 3] {
    [(short / 1024).to_string(), (long / 1024).to_string(), ratio(long as f64, short as f64)]
}

fn usage(file: &str, text: &str) -> Result<Table, String> {
    // This also lets each parser set itself up before it is measured.
    let value = agreed_value(text)?;
    // A clone has no spare capacity, so it is the least that any parser could hold.
    let least = HEAP.measure(|| value.clone()).held;

    let mut table = Table::new(
        format!("Heap while parsing {file}"),
        &["Parser", "Peak KiB", "Value KiB", "Peak over its value", "Peak over the smallest value"],
    );
    for parser in PARSERS {
        let usage = HEAP.measure(|| (parser.parse)(text));
        let figures = [
            (usage.peak / 1024).to_string(),
            (usage.held / 1024).to_string(),
            ratio(usage.peak as f64, usage.held as f64),
            ratio(usage.peak as f64, least as f64),
        ];
        table.row(parser.name, figures);
    }
    Ok(table)
}
