//! Large LR grammars: `ambigram check` beside bison, and debug rebuilds of a crate that holds one.
//!
//! ```text
//! cargo run --release --bin large -- [RULES TOKENS]
//! ```
//!
//! The grammar is that of the yacc file in `AMBIGRAM_YACC` if that is set. Otherwise it is a seeded
//! one, by default of the size of PostgreSQL's. Everything is written to `target/large`.

#[path = "../../../../tests/synthetic/mod.rs"]
mod synthetic;
mod yacc;

use ambigram_benches::table::Table;
use ambigram_benches::timing::{Job, race};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, fs};
use synthetic::{Grammar, Meanings, Rule, Symbol};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The size of PostgreSQL 16's grammar.
const RULES: usize = 3329;
const TOKENS: usize = 528;

/// The command that each rebuild adds to the grammar, so that no table is reused.
const NEW_COMMAND: &str = "another0";

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let mut grammar = grammar()?;
        let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/large");
        fs::create_dir_all(folder.join("src")).map_err(|error| error.to_string())?;
        println!("{}", checking(&grammar, &folder)?);
        println!("{}", rebuilding(&mut grammar, &folder)?);
        Ok(())
    })
}

fn grammar() -> Result<Grammar, String> {
    if let Ok(path) = env::var("AMBIGRAM_YACC") {
        return yacc::read(&fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?);
    }
    let sizes: Result<Vec<usize>, _> = env::args().skip(1).map(|size| size.parse()).collect();
    match sizes.as_deref() {
        Ok([]) => Ok(Grammar::of_commands(RULES, TOKENS, 1)),
        Ok(&[rules, tokens]) if tokens >= 100 && (3..20).contains(&(rules / tokens)) => {
            Ok(Grammar::of_commands(rules, tokens, 1))
        }
        _ => Err("give RULES and TOKENS: 100 tokens or more, and 3 to 20 rules for each".into()),
    }
}

fn write(folder: &Path, name: &str, text: &str) -> Result<(), String> {
    fs::write(folder.join(name), text).map_err(|error| format!("{name}: {error}"))
}

/// What a program prints when it is run in `folder`, unless it fails.
fn run(folder: &Path, program: &str, arguments: &[&str]) -> Result<String, String> {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder).env_remove("CARGO_TARGET_DIR");
    let output = command.output().map_err(|error| format!("{program}: {error}"))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => Err(format!("{program}: {}", String::from_utf8_lossy(&output.stderr))),
    }
}

/// The rest of the line of `text` that starts with `label`.
fn figure(text: &str, label: &str) -> String {
    text.lines().find_map(|line| line.strip_prefix(label)).unwrap_or("?").trim().into()
}

fn checking(grammar: &Grammar, folder: &Path) -> Result<Table, String> {
    run(Path::new(ROOT), "cargo", &["build", "--quiet", "--release", "--package", "ambigram-cli"])?;
    write(folder, "rules.gram", &grammar.notation(Meanings::None))?;
    write(folder, "terms.gram", &grammar.notation(Meanings::Terms))?;
    write(folder, "rules.y", &grammar.yacc())?;
    let ambigram = format!("{ROOT}/target/release/ambigram");
    let contestants: [(&str, &str, &[&str]); 4] = [
        ("`check`", &ambigram, &["check", "rules.gram"]),
        ("`check`, with meanings", &ambigram, &["check", "terms.gram"]),
        ("`check --engine glr`", &ambigram, &["check", "--engine", "glr", "rules.gram"]),
        ("bison", "bison", &["--output=rules.c", "rules.y"]),
    ];
    let mut states = Vec::new();
    for (_, program, arguments) in contestants {
        let printed = run(folder, program, arguments)?;
        states.push(match program {
            "bison" => {
                let code = fs::read_to_string(folder.join("rules.c")).unwrap_or_default();
                figure(&code, "#define YYNSTATES")
            }
            _ => figure(&printed, "parser states"),
        });
    }
    let job = |(_, program, arguments)| Job::cold(move || run(folder, program, arguments));
    let times = race(5, contestants.map(job));
    let title = format!("Building the tables of {} rules", grammar.rule_count());
    let mut table = Table::new(title, &["Tool", "States", "s"]);
    for (((name, ..), states), time) in contestants.into_iter().zip(states).zip(times) {
        table.row(name, [states, format!("{time:.2}")]);
    }
    Ok(table)
}

/// Writes a program that parses its argument and generates it again.
fn write_crate(
    grammar: &Grammar,
    engine: &str,
    meanings: Meanings,
    folder: &Path,
) -> Result<(), String> {
    let manifest = format!(
        "[package]\nname = \"large\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [dependencies]\nambigram = {{ path = {ROOT:?} }}\n"
    );
    let types = if meanings == Meanings::Types { grammar.types() } else { String::new() };
    let program = format!(
        r#"{types}
ambigram::grammar! {{ #[allow(deprecated)] mod large; {engine} include "large.gram"; }}
fn main() {{
    let meaning = large::c0::parse(&std::env::args().nth(1).unwrap()).unwrap();
    print!("{{}}", large::c0::generate(&meaning).unwrap());
}}"#
    );
    write(folder, "Cargo.toml", &manifest)?;
    write(folder, "large.gram", &grammar.notation(meanings))?;
    write(folder, "src/main.rs", &program)
}

fn rebuilding(grammar: &mut Grammar, folder: &Path) -> Result<Table, String> {
    let mut table = Table::new("A debug rebuild after a rule is added", &["Grammar", "s"]);
    for (name, engine, meanings) in [
        ("LR, typed", "", Meanings::Types),
        ("LR, with terms", "", Meanings::Terms),
        ("GLR, typed", "ambiguous glr;", Meanings::Types),
        ("GLR, with terms", "ambiguous glr;", Meanings::Terms),
    ] {
        write_crate(grammar, engine, meanings, folder)?;
        run(folder, "cargo", &["build", "--quiet"])?;
        // A rule and a token at the very front change the numbers of all the others.
        let daughters = vec![Symbol::Literal(NEW_COMMAND.into())];
        grammar.categories[0].insert(0, Rule { daughters, precedence: None });
        write_crate(grammar, engine, meanings, folder)?;
        grammar.categories[0].remove(0);
        let start = Instant::now();
        run(folder, "cargo", &["build", "--quiet"])?;
        table.row(name, [format!("{:.1}", start.elapsed().as_secs_f64())]);

        let mut sentences = vec![NEW_COMMAND.to_owned()];
        // Only the seeded grammars have patterns, and only their sentences are sure to end.
        if !grammar.patterns.is_empty() {
            let mut rng = fastrand::Rng::with_seed(1);
            sentences.extend((0..20).map(|_| grammar.sentence(&mut rng)));
        }
        // The generator drops the brackets that are not needed.
        let words = |text: &str| text.replace(['(', ')', ' ', '\n'], "");
        let program = folder.join("target/debug/large").display().to_string();
        for sentence in sentences {
            let again = run(folder, &program, &[&sentence])?;
            if words(&again) != words(&sentence) {
                return Err(format!("{name}: `{sentence}` came back as `{again}`"));
            }
        }
    }
    Ok(table)
}
