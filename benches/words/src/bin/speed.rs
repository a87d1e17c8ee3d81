//! Checks every form in both directions, and times the same words in a large and a small lexicon.

use std::hint::black_box;
use std::time::Instant;

ambigram::grammar! { mod all; include "all.gram"; }
ambigram::grammar! { mod many; include "nouns.gram"; }
ambigram::grammar! { mod few; include "few.gram"; }

type Phrase = (String, String, bool);

/// The text and the meaning of each row of a table.
fn phrases(path: &str) -> Vec<(String, Phrase)> {
    let table = std::fs::read_to_string(path).unwrap();
    let phrase = |row: &str| {
        let cells: Vec<_> = row.split('\t').map(unquoted).collect();
        let [form, lemma, _, case, number] = &cells[..] else { panic!("a bad row: {row}") };
        let form = form.split_whitespace().collect::<Vec<_>>().join(" ");
        let sign = if number == "Pl" { " +" } else { "" };
        (format!("{}{sign} {form}", case.to_lowercase()), (lemma.clone(), case.clone(), number == "Pl"))
    };
    table.lines().skip(1).map(phrase).collect()
}

fn unquoted(cell: &str) -> String {
    let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.map_or(cell.into(), |inside| inside.replace("\"\"", "\"")).trim().into()
}

/// The least time that `work` takes for the large lexicon, over that for the small one.
fn ratio(work: impl Fn(bool)) -> f64 {
    let mut least = [f64::MAX; 2];
    for round in 0..400 {
        let start = Instant::now();
        work(round % 2 == 0);
        least[round % 2] = least[round % 2].min(start.elapsed().as_secs_f64());
    }
    least[0] / least[1]
}

fn main() {
    let sample = phrases("few.tsv");
    let parsing = ratio(|is_large| {
        let parse = if is_large { many::phrase::parse } else { few::phrase::parse };
        sample.iter().for_each(|(text, _)| drop(black_box(parse(text))));
    });
    let generating = ratio(|is_large| {
        let generate = if is_large { many::phrase::generate } else { few::phrase::generate };
        sample.iter().for_each(|(_, meaning)| drop(black_box(generate(meaning))));
    });
    println!("| parsing, time over 100 forms | {parsing:.2}× |");
    println!("| generating, time over 100 forms | {generating:.2}× |");

    let rows = phrases("all.tsv");
    for (text, meaning) in &rows {
        let mut readings = all::phrase::parse_all(text);
        assert!(readings.any(|own| own.as_ref() == Ok(meaning)), "{text} is not read");
        let mut texts = all::phrase::generate_all(meaning);
        assert!(texts.any(|own| own.as_ref() == Ok(text)), "{text} is not generated");
    }
    println!("| forms that are read and generated | all {} |", rows.len());
}
