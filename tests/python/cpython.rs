//! Generated and formatted files, as judged by `ast.parse`, `ast.dump` and `tokenize`.

use crate::code_pages::CODE_PAGES;
use crate::{INVALID, VALID, cases, format, reprint};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const SAMPLED_FILES: usize = 40;
const DAMAGED_CASES: usize = 4_000;

/// What `script` prints for this standard input.
fn run_python(script: &str, input: &[u8]) -> String {
    let program = env::var_os("AMBIGRAM_PYTHON").expect("AMBIGRAM_PYTHON is set");
    let mut command = Command::new(program);
    command.args(["-X", "utf8", "-c", script]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

/// A line for each named source that we refuse, accept or change, where CPython does not.
fn disagreements(sources: impl Iterator<Item = (String, Vec<u8>)>) -> String {
    let mut input = Vec::new();
    for (name, source) in sources {
        let outcomes = [reprint(&source).map(String::into_bytes), format(&source)];
        let [generated, formatted] = outcomes.map(|outcome| match outcome {
            Ok(bytes) => [b"+", &bytes[..]].concat(),
            Err(error) => format!("-{error:?}").into_bytes(),
        });
        for field in [name.as_bytes(), &source, &generated, &formatted] {
            writeln!(input, "{}", field.len()).unwrap();
            input.extend(field);
        }
    }
    run_python(include_str!("oracle.py"), &input)
}

fn named(text: String) -> (String, Vec<u8>) {
    (format!("{text:?}"), text.into())
}

fn add_python_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("site-packages") {
            add_python_files(&path, files);
        } else if path.is_file() && path.extension().is_some_and(|extension| extension == "py") {
            files.push(path);
        }
    }
}

#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn the_cases_keep_their_meaning_with_any_line_end() {
    let texts =
        cases(VALID).chain(cases(INVALID)).flat_map(|text| [text.replace('\n', "\r\n"), text]);
    let found = disagreements(texts.map(named));
    assert!(found.is_empty(), "{found}");
}

#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn the_library_keeps_its_meaning_and_its_comments() {
    let chosen = env::var("AMBIGRAM_PYTHON_FILES").ok();
    let library = || run_python("import sysconfig; print(sysconfig.get_path('stdlib'))", b"");
    let mut files = Vec::new();
    add_python_files(chosen.clone().unwrap_or_else(library).trim_end().as_ref(), &mut files);
    assert!(!files.is_empty(), "the folder has no `.py` file");
    files.sort();
    if chosen.is_none() {
        fastrand::Rng::with_seed(1).shuffle(&mut files);
        files.truncate(SAMPLED_FILES);
    }
    println!("checking {} files", files.len());
    let sources = files.iter().map(|path| (path.display().to_string(), fs::read(path).unwrap()));
    let found = disagreements(sources);
    assert!(found.is_empty(), "{found}");
}

#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn each_byte_of_each_code_page_is_decoded() {
    let sources = CODE_PAGES.iter().flat_map(|(names, _)| *names).flat_map(|name| {
        let start = format!("# coding: {name}\n'");
        (0x80..=0xFF).map(move |byte| {
            (format!("{name} {byte}"), [start.as_bytes(), &[byte, b'\'']].concat())
        })
    });
    let found = disagreements(sources);
    assert!(found.is_empty(), "{found}");
}

/// `text` with a few characters taken out, or replaced by a few from `other`.
fn damage(text: &str, other: &str, random: &mut fastrand::Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let start = random.usize(..characters.len());
    let end = characters.len().min(start + random.usize(..3));
    let inserted = other.chars().skip(random.usize(..other.len())).take(random.usize(..4));
    characters.splice(start..end, inserted);
    characters.into_iter().collect()
}

#[needs::variable("AMBIGRAM_PYTHON")]
#[test]
fn damaged_cases_are_judged_as_cpython_does() {
    // The example does not know the names of characters.
    let texts: Vec<_> = cases(VALID).filter(|text| !text.contains("\\N{")).collect();
    let mut random = fastrand::Rng::with_seed(2);
    let damaged = (0..DAMAGED_CASES).map(|_| {
        let [text, other] = [(); 2].map(|()| &texts[random.usize(..texts.len())]);
        named(damage(text, other, &mut random))
    });
    let found = disagreements(damaged);
    // The covers let a few texts through, but no valid text may be refused or changed.
    assert!(found.lines().all(|line| line.starts_with("wrongly accepted")), "{found}");
    assert!(found.lines().count() <= DAMAGED_CASES / 500, "{found}");
}
