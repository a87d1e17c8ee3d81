//! The example against a PostgreSQL server: it must read the same from a query and from each reprint.

use crate::dialect::{COMPACT, REFUSED, REPRINTS};
use crate::grammar::sql::statement;
use crate::modes;
use ambigram::Options;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

/// The lines that `psql` prints for `script`.
fn psql(script: &str) -> Vec<String> {
    // Each script makes the same schema, so a second one would only wait for the first.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let database = std::env::var_os("AMBIGRAM_POSTGRES").expect("AMBIGRAM_POSTGRES is set");
    let mut command = Command::new("psql");
    command.args(["--no-psqlrc", "--quiet", "--no-align", "--tuples-only"]);
    command.args(["--set=ON_ERROR_STOP=1", "--dbname"]).arg(database);
    command.env("PGCLIENTENCODING", "UTF8").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("`psql` is installed");
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(script.as_bytes()));
        child.wait_with_output().unwrap()
    });
    assert!(output.status.success(), "`psql` failed");
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

/// What the server reads from each query, by the function in `reading.sql`.
fn readings<'q>(queries: impl IntoIterator<Item = &'q str>) -> BTreeMap<&'q str, String> {
    let queries = BTreeSet::from_iter(queries);
    let mut script = String::from(include_str!("reading.sql"));
    for query in &queries {
        script += &format!("select to_json(reading($query${query}$query$));\n");
    }
    let lines = psql(&script);
    assert_eq!(lines.len(), queries.len());
    queries.into_iter().zip(lines.iter().map(|line| serde_json::from_str(line).unwrap())).collect()
}

fn is_syntax_error(reading: &str) -> bool {
    reading.starts_with("error: syntax error")
}

/// Checks the reprints of each of the `texts`, unless the example or the server finds a syntax error
/// in it. For each text that the example takes, it gives the server's reading.
fn check_reprints<'t>(texts: &'t [String], modes: &[Options]) -> BTreeMap<&'t str, String> {
    let mut reprints = Vec::new();
    for text in texts {
        let Ok(query) = statement::parse(text) else { continue };
        let print = |options| statement::generate_with(&query, options).expect(text);
        reprints.push((text.as_str(), Vec::from_iter(modes.iter().map(print))));
    }
    let queries = reprints.iter().flat_map(|(text, own)| own.iter().map(|it| &**it).chain([*text]));
    let readings = readings(queries);
    let mut differences = Vec::new();
    for (text, own) in reprints.iter().filter(|(text, _)| !is_syntax_error(&readings[text])) {
        let wanted = &readings[text];
        if let Some(reprint) = own.iter().find(|reprint| readings[&***reprint] != *wanted) {
            differences.push(format!("{text}\n{wanted}\n{reprint}\n{}", readings[&**reprint]));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
    reprints.iter().map(|(text, _)| (*text, readings[text].clone())).collect()
}

#[needs::variable("AMBIGRAM_POSTGRES")]
#[test]
fn the_fixed_cases_are_right() {
    let pairs = || REPRINTS.iter().chain(COMPACT);
    let queries = pairs().flat_map(|(text, printed)| [*text, *printed]);
    let readings = readings(queries.chain(REFUSED.iter().copied()));
    for (text, printed) in pairs() {
        assert!(!is_syntax_error(&readings[text]), "{text}");
        assert_eq!(readings[text], readings[printed]);
    }
    for text in REFUSED {
        assert!(readings[text].starts_with("error: "), "{text}");
    }
}

#[needs::variable("AMBIGRAM_POSTGRES")]
#[test]
fn every_keyword_keeps_its_meaning_in_every_place_with_and_without_quotes() {
    // Here the example takes no word that the server refuses.
    let exact_places = [
        "select # from t",
        "select 1 as #",
        "select t.# from t",
        "select #.a, #.* from t as #",
        "select 1 from #",
        "select 1 from t join t as u using (#)",
        "with # as (select 1) select * from #",
    ];
    let other_places = [
        "select 1 #",
        "select 1 from t #",
        "select cast('1' as #)",
        "select cast('1' as #(1))",
        "select #()",
        "select (#(a)) from t",
        "select (#(a, b)) from t",
        "select a in ((#(a))) from t",
        "select pg_catalog.#(a) from t",
        "select 1 from t group by #(a)",
        "select 1 from t group by (#(a))",
        "select (#) from (select 1 as #) as u order by (#) nulls first",
    ];
    let keywords = psql("select word from pg_get_keywords();");
    assert!(keywords.len() > 400);
    for place in exact_places.iter().chain(&other_places) {
        let bare = keywords.iter().map(|word| place.replace('#', word));
        let quoted = keywords.iter().map(|word| place.replace('#', &format!("\"{word}\"")));
        let texts: Vec<_> = bare.chain(quoted.clone()).collect();
        let taken = check_reprints(&texts, &[Options::new().compact()]);
        for text in quoted {
            assert!(taken.contains_key(&*text), "{text}");
        }
        if exact_places.contains(place) {
            let wrong: Vec<_> = taken.iter().filter(|it| is_syntax_error(it.1)).collect();
            assert!(wrong.is_empty(), "{wrong:#?}");
        }
    }
}

#[needs::variable("AMBIGRAM_POSTGRES")]
#[test]
fn sampled_queries_have_the_syntax_of_postgresql() {
    let samples = |seed| {
        statement::sample(seed).examples("parameter", [":p"]).examples("bare", ["a", "b", "t", "e"])
    };
    let covering = samples(1).covering().unwrap().sentences;
    let random = samples(2).size(40).take(300).map(Result::unwrap);
    let in_server_syntax = |text: String| text.replace(":p", "'p'").trim_end_matches(';').into();
    let texts: Vec<String> = covering.into_iter().chain(random).map(in_server_syntax).collect();
    let taken = check_reprints(&texts, &modes());
    for text in &texts {
        let reading = &taken[&**text];
        // The server never takes `NULLS FIRST` for a name and its alias, as the example may.
        assert!(!is_syntax_error(reading) || reading.ends_with("\"NULLS\""), "{text}\n{reading}");
    }
}

/// Writes a form with a random expression for each `E` and a random query for each `Q`. It pays no
/// heed to precedence, and puts random space or none between the tokens.
#[rustfmt::skip]
fn expand(form: &str, depth: u32, random: &mut Rng) -> String {
    const LEAVES: &[&str] = &["a", "b", "c", "true", "t . a"];
    const EXPRESSIONS: &[&str] = &[
        "( E )", "( E )", "( E )", "( E )", "( E )", "( E )", "E or E", "E and E", "not E", "E = E",
        "E != E", "E < E", "E >= E", "E || E", "E + E", "E - E", "E * E", "E / E", "E % E", "- E",
        "- E", "E is null", "E is not null", "E between E and E", "E not between E and E",
        "E like E", "E not like E", "E in ( E , E )", "E not in ( Q )", "E in ( ( Q ) )", "( Q )",
        "exists ( Q )", "two ( E , E )", "cast ( E as boolean )", "case E when E then E end",
    ];
    const QUERIES: &[&str] = &[
        "select E", "select E", "select E", "select E where E", "select distinct E from t",
        "select E from t join ( t u cross join t w ) on true", "( Q ) union ( Q )", "Q union all Q",
        "Q except ( Q )", "( Q ) intersect Q", "Q intersect Q", "Q order by 1 desc",
        "( Q ) order by 1", "Q limit 1", "( Q ) limit 2 offset 1", "with w as ( Q ) Q",
    ];
    const SPACES: &[&str] = &[" ", " ", "", "", "\n", "/* /* */ */", "--\r"];
    let mut text = String::new();
    for token in form.split(' ') {
        let forms = match (token, depth) {
            ("E", 0) => LEAVES,
            ("E", _) if random.u8(..4) == 0 => LEAVES,
            ("E", _) => EXPRESSIONS,
            ("Q", 0) => &QUERIES[..1],
            ("Q", _) => QUERIES,
            _ => &[],
        };
        let part = match random.choice(forms) {
            Some(form) => expand(form, depth.saturating_sub(1), random),
            None => token.into(),
        };
        let space = *random.choice(SPACES).unwrap();
        let words_touch =
            text.ends_with(char::is_alphanumeric) && part.starts_with(char::is_alphanumeric);
        text += if space.is_empty() && words_touch { " " } else { space };
        text += &part;
    }
    text
}

#[needs::variable("AMBIGRAM_POSTGRES")]
#[test]
fn random_queries_keep_their_meaning_in_every_layout() {
    let mut random = Rng::with_seed(5);
    let texts: Vec<_> = (0..3000).map(|_| expand("select E from t", 4, &mut random)).collect();
    let taken = check_reprints(&texts, &modes());
    for (text, reading) in &taken {
        assert!(!is_syntax_error(reading), "{text}\n{reading}");
    }
    let understood = taken.values().filter(|reading| !reading.starts_with("error: ")).count();
    assert!(understood > 1000, "only {understood} queries had a meaning to compare");
}
