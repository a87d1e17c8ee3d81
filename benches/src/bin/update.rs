//! Compares `update` with `toml_edit` on the manifests of the crates that Cargo has downloaded, as
//! their authors wrote them: how many lines each changes, and how long it takes. Then it measures how
//! the time of `update` grows with the text. `memory` measures its heap.

use std::collections::HashMap;
use std::hint::black_box;
use std::process::ExitCode;

use ambigram_benches::table::{Table, milliseconds, ratio, throughput};
use ambigram_benches::timing::{Job, race};
use ambigram_benches::toml::{ITEMS, array, document, edit, grammar::toml, manifests, with_items};
use toml_edit::DocumentMut;

const ROUNDS: usize = 15;

/// A change to the table `package`.
#[derive(Clone, Copy)]
struct Edit {
    name: &'static str,
    key: &'static str,
    /// Without one, the key is removed.
    value: Option<&'static str>,
}

const EDITS: [Edit; 4] = [
    Edit { name: "Setting a key", key: "package.name", value: Some("\"other\"") },
    Edit { name: "Adding a key", key: "package.fresh", value: Some("true") },
    Edit { name: "Removing the first key", key: "package.name", value: None },
    Edit { name: "Removing another key", key: "package.description", value: None },
];

fn by_ambigram(text: &str, Edit { key, value, .. }: Edit) -> Option<String> {
    let mut lines = toml::lines::parse(text).ok()?;
    let key = toml::key::parse(key).ok()?;
    match value {
        Some(value) => edit::set(&mut lines, &key, toml::val::parse(value).ok()?),
        None => edit::remove(&mut lines, &key).then_some(())?,
    }
    toml::lines::update(text, &lines).ok()
}

fn by_toml_edit(text: &str, Edit { key, value, .. }: Edit) -> Option<String> {
    let mut document: DocumentMut = text.parse().ok()?;
    let (table, key) = key.split_once('.')?;
    let table = document.get_mut(table)?.as_table_mut()?;
    match value {
        Some(value) => table[key] = toml_edit::Item::Value(value.parse().ok()?),
        None => drop(table.remove(key).filter(toml_edit::Item::is_value)?),
    }
    Some(document.to_string())
}

/// How many lines one text has that the other lacks, and the other way round.
fn changed_lines(before: &str, after: &str) -> usize {
    let mut counts: HashMap<&str, isize> = HashMap::new();
    for (text, step) in [(before, 1), (after, -1)] {
        for line in text.split_inclusive('\n') {
            *counts.entry(line).or_default() += step;
        }
    }
    counts.values().map(|count| count.unsigned_abs()).sum()
}

fn lines(texts: &[String]) -> Result<Table, String> {
    let header = ["Edit", "Files", "Lines, `toml_edit`", "Lines, Ambigram", "Files with more"];
    let mut table = Table::new("Lines that change", &header);
    for edit in EDITS {
        let mut counts = [0; 4];
        for text in texts {
            let Some(theirs) = by_toml_edit(text, edit) else { continue };
            let ours = by_ambigram(text, edit).ok_or(format!("{}: it failed", edit.name))?;
            if ours.parse::<::toml::Table>() != theirs.parse() {
                return Err(format!("{}: the tables differ for\n{text}", edit.name));
            }
            let [theirs, ours] = [theirs, ours].map(|after| changed_lines(text, &after));
            for (count, more) in counts.iter_mut().zip([1, theirs, ours, (ours > theirs).into()]) {
                *count += more;
            }
        }
        table.row(edit.name, counts.map(|count| count.to_string()));
    }
    Ok(table)
}

fn speed(texts: &[String]) -> Table {
    let jobs = [by_toml_edit, by_ambigram].map(|editor| {
        Job::new(move || {
            texts.iter().map(|text| editor(black_box(text), EDITS[0])).collect::<Vec<_>>()
        })
    });
    let times = race(ROUNDS, jobs);
    let bytes = texts.iter().map(String::len).sum();
    let title = format!("Parsing, setting a key and printing {} manifests", texts.len());
    let mut table = Table::new(title, &["Editor", "ms", "MB/s", "Speed over `toml_edit`"]);
    for (name, &time) in ["`toml_edit`", "Ambigram"].iter().zip(&times) {
        table.row(name, [milliseconds(time), throughput(bytes, time), ratio(times[0], time)]);
    }
    table
}

fn growth() -> Table {
    let texts = ITEMS.map(array);
    let header = ["Edit", "ms", "ms, ten times as long", "Time"];
    let mut table = Table::new("Input ten times as long", &header);
    let set: fn(&mut [document::Value<'_>]) = |items| items[7] = document::Value::Boolean(true);
    for (name, change) in [("One item", set), ("A reversed list", |items| items.reverse())] {
        let jobs = texts.iter().map(|text| Job::new(move || with_items(text, change)));
        let times = race(ROUNDS, jobs);
        let [short, long] = [times[0], times[1]].map(milliseconds);
        table.row(name, [short, long, ratio(times[1], times[0])]);
    }
    table
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let mut texts = manifests("Cargo.toml.orig")?;
        texts.retain(|text| by_toml_edit(text, EDITS[0]).is_some());
        println!("{}", lines(&texts)?);
        println!("{}", speed(&texts));
        println!("{}", growth());
        Ok(())
    })
}
