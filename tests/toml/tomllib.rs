//! The example and `tomllib` accept the same texts, and read the same values from them.
//!
//! `AMBIGRAM_TOML_TEXTS` sets how many texts each test tries.

use crate::SAMPLE;
use crate::document::Value;
use crate::grammar::toml::{document, lines};
use crate::table::{self, Item, Table};
use crate::time::{Date, Time};
use fastrand::Rng;
use serde_json::{Value as Json, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

fn count() -> usize {
    env::var("AMBIGRAM_TOML_TEXTS").map_or(2000, |count| count.parse().unwrap())
}

/// A table in the form that `compare.py` also gives to what `tomllib` reads.
fn describe_table(table: &Table<'_>) -> Json {
    table.items.iter().map(|(name, item)| (name.clone(), describe(item))).collect()
}

fn describe(item: &Item<'_>) -> Json {
    let date = |date: &Date| json!([date.year, date.month, date.day]);
    let time = |time: &Time| json!([time.hour, time.minute, time.second, time.nanosecond / 1000]);
    match item {
        Item::Table(table) => describe_table(table),
        Item::Tables(tables) => tables.iter().map(describe_table).collect(),
        Item::Array(items) => items.iter().map(describe).collect(),
        Item::Scalar(value) => Json::String(match value {
            Value::String(text, _) => format!("str {text}"),
            Value::Boolean(truth) => format!("bool {truth}"),
            Value::Integer(number) => format!("int {number}"),
            Value::Float(number) if number.is_nan() => "float nan".into(),
            Value::Float(number) => format!("float {:016x}", number.to_bits()),
            Value::Date(it) => format!("date {}", date(it)),
            Value::Time(it) => format!("time {}", time(it)),
            Value::DateTime(it) => {
                format!("datetime {}", json!([date(&it.date), time(&it.time), it.offset]))
            }
            Value::Array(_) | Value::InlineTable(_) => panic!("{value:?} is not a scalar"),
        }),
    }
}

/// What we make of `text`: its table and its reprint, or an error.
fn verdict(text: &str) -> Json {
    match document::parse(text) {
        Ok(lines) => json!({
            "text": text,
            "table": describe_table(&table::build(&lines).unwrap()),
            "reprint": document::generate(&lines).expect(text),
        }),
        Err(error) => json!({ "text": text, "error": error.to_string() }),
    }
}

/// Has Python check our verdict on each text, and gives the share of the texts that are valid.
fn compare(texts: impl Iterator<Item = String>) -> f64 {
    let mut python = Command::new(env::var_os("AMBIGRAM_PYTHON").expect("AMBIGRAM_PYTHON is set"));
    python.args(["-c", include_str!("compare.py")]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut python = python.spawn().expect("AMBIGRAM_PYTHON names a program");
    let mut input = python.stdin.take().unwrap();
    let mut valid = 0;
    let mut all = 0;
    for verdict in texts.map(|text| verdict(&text)) {
        valid += u32::from(verdict.get("table").is_some());
        all += 1;
        input.write_all(format!("{verdict}\n").as_bytes()).unwrap();
    }
    drop(input);
    let output = python.wait_with_output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{report}");
    println!("{valid} of {all} texts are valid; {report}");
    f64::from(valid) / f64::from(all)
}

/// Deletes, inserts or replaces something in up to three places.
fn damage(text: &str, random: &mut Rng) -> String {
    const PIECES: &str = "\n|\r|\r\n|\t| |#|=|.|,|[|]|[[|]]|{|}|\"|\"\"|'|''|\\|\\u|_|-|+|:|0|1|6|9|\
        e|E|T|z|x|0b|0o|inf|nan|true|\0|\x0C|\x7F|é|\u{A0}|\u{FEFF}";
    let pieces: Vec<_> = PIECES.split('|').collect();
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..=3) {
        let start = random.usize(..=characters.len());
        let end = characters.len().min(start + random.usize(..3));
        let piece = if random.u8(..4) == 0 { "" } else { pieces[random.usize(..pieces.len())] };
        characters.splice(start..end, piece.chars());
    }
    characters.into_iter().collect()
}

/// The manifests of the crates that Cargo has downloaded, as published and as written.
fn manifests() -> Vec<String> {
    let children = |path| fs::read_dir(path).into_iter().flatten().flatten().map(|it| it.path());
    let registry = PathBuf::from(env!("CARGO_HOME")).join("registry/src");
    let mut crates: Vec<_> = children(registry).flat_map(children).collect();
    crates.sort();
    crates.insert(0, env!("CARGO_MANIFEST_DIR").into());
    let paths = crates.iter().flat_map(|it| [it.join("Cargo.toml"), it.join("Cargo.toml.orig")]);
    paths.filter_map(|path| fs::read_to_string(path).ok()).take(count() / 20).collect()
}

#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn real_files() {
    assert!(compare(manifests().into_iter().chain([SAMPLE.into()])) > 0.9);
}

#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn damaged_files() {
    let mut random = Rng::with_seed(1);
    let manifests = manifests();
    let paragraphs: Vec<_> = manifests.iter().flat_map(|text| text.split("\n\n")).collect();
    let own: Vec<_> = SAMPLE.split("\n\n").chain(SAMPLE.lines()).collect();
    let texts = (0..count()).map(|_| {
        let source = if random.bool() { &paragraphs } else { &own };
        damage(source[random.usize(..source.len())], &mut random)
    });
    assert!((0.1..0.9).contains(&compare(texts)));
}

#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn sampled_sentences_whole_and_damaged() {
    // Long sentences are mostly keys and brackets, and it takes short ones to try many scalars.
    let of_size = |size| document::sample(2).size(size).control_characters().take(count() / 4);
    let samples = || of_size(3).chain(of_size(20)).map(Result::unwrap);
    assert_eq!(compare(samples()), 1.0);
    let mut random = Rng::with_seed(3);
    assert!(compare(samples().map(|text| damage(&text, &mut random))) < 0.9);
}

/// With only two names, keys and headers meet in every way.
#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn keys_and_headers_that_collide() {
    fn key(random: &mut Rng) -> String {
        let names = (0..random.usize(1..=3)).map(|_| ["a", "'a'", "b"][random.usize(..3)]);
        names.collect::<Vec<_>>().join(".")
    }
    fn pair(random: &mut Rng) -> String {
        let value = match random.u8(..8) {
            0 => format!("{{ {}, {} }}", pair(random), pair(random)),
            1 => format!("[{{ {} }}]", pair(random)),
            2 => "{}".into(),
            _ => "1".into(),
        };
        format!("{} = {value}", key(random))
    }
    fn line(random: &mut Rng) -> String {
        match random.u8(..5) {
            0 | 1 => format!("[{}]\n", key(random)),
            2 => format!("[[{}]]\n", key(random)),
            _ => pair(random) + "\n",
        }
    }
    let mut random = Rng::with_seed(4);
    let texts = (0..count()).map(|_| (0..random.u8(2..7)).map(|_| line(&mut random)).collect());
    let texts = texts.inspect(|text: &String| assert!(lines::parse(text).is_ok(), "{text}"));
    assert!((0.1..0.9).contains(&compare(texts)));
}
