//! Times the chart generator: on 30 facts, on two nouns with ever more modifiers, and on words.

use std::process::ExitCode;

use ambigram::{Term, TermRef};
use ambigram_benches::table::{Table, milliseconds};
use ambigram_benches::timing::{Job, race};

const ROUNDS: usize = 31;

/// A sentence of three clauses, in which three nouns have three modifiers each.
const STORY: &str = "Newspaper(n), Polish(n), Reports(n), Say(s), Past(s), Arg1(s, n), Arg2(s, t), \
    Name(j, John), Say(t), Past(t), Arg1(t, j), Arg2(t, e), Def(p), Tall(p), Young(p), Polish(p), \
    Athlete(p), See(e), Past(e), Arg1(e, p), Arg2(e, d), Def(d), Tall(d), Young(d), Polish(d), \
    Dog(d), Fast(e), Fast(t), Fast(s), Young(n)";

const WORDS: &str = "Polish athlete fast newspaper ran reports said tall the young";

ambigram::grammar! {
    mod english;
    include "../tests/facts/english.gram";
}

ambigram::grammar! {
    mod modifiers;
    token number: u32 = "[0-9]+";

    pub s = n[x: x] vp[x: x];
    vp[x: x] = "saw" n[x: y] says See(x, y);
    n[x: x] = "dog" says Dog(x) | k:number n[x: x] says Is(x, k);
}

fn terms(facts: &str) -> Result<Vec<Term>, String> {
    let list = format!("[{facts}]").parse::<Term>().map_err(|error| error.to_string())?;
    Ok(list.view().parts().map(TermRef::to_term).collect())
}

/// Adds a row for a job that gives a number of texts, unless it fails.
fn time(
    table: &mut Table,
    name: &str,
    job: impl Fn() -> Result<usize, ambigram::GenerateError>,
) -> Result<(), String> {
    let count = job().map_err(|error| error.to_string())?;
    table.row(name, [count.to_string(), milliseconds(race(ROUNDS, [Job::new(job)])[0])]);
    Ok(())
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let mut table = Table::new("Saying facts and ordering words", &["Input", "Texts", "ms"]);
        let story = terms(STORY)?;
        let name = format!("{} facts", story.len());
        time(&mut table, &format!("{name}, first text"), || english::s::say(&story).map(|_| 1))?;
        time(&mut table, &format!("{name}, all texts"), || {
            english::s::say_all(&story).try_fold(0, |count, text| text.map(|_| count + 1))
        })?;
        for each in [4, 8, 12] {
            let more: String = (0..each).map(|k| format!(", Is(a, {k}), Is(b, {k})")).collect();
            let facts = terms(&format!("See(a, b), Dog(a), Dog(b){more}"))?;
            let name = format!("two nouns with {each} modifiers each, first text");
            time(&mut table, &name, || modifiers::s::say(&facts).map(|_| 1))?;
        }
        time(&mut table, "10 words, all orders", || {
            english::s::order_all(WORDS).try_fold(0, |count, text| text.map(|_| count + 1))
        })?;
        println!("{table}");
        Ok(())
    })
}
