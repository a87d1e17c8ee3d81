//! The README and the pages in `docs/`: their snippets, transcripts and links.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap().replace('\r', "")
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

/// The paths of the pages from the root, the README first.
fn pages() -> Vec<String> {
    let names = files("docs").map(|path| path.file_name().unwrap().to_str().unwrap().to_owned());
    let pages = names.filter(|name| name.ends_with(".md")).map(|name| format!("docs/{name}"));
    ["README.md".into()].into_iter().chain(pages).collect()
}

/// The lines outside the blocks of code, and each block after its language.
fn split(page: &str) -> (Vec<&str>, Vec<(&str, String)>) {
    let (mut lines, mut prose, mut blocks) = (page.lines(), Vec::new(), Vec::new());
    while let Some(line) = lines.next() {
        match line.trim_start().strip_prefix("```") {
            Some(language) => {
                let code = lines.by_ref().take_while(|line| line.trim_start() != "```");
                blocks.push((language, code.flat_map(|line| [line, "\n"]).collect()));
            }
            None => prose.push(line),
        }
    }
    (prose, blocks)
}

#[test]
fn every_page_is_a_doctest_and_is_in_the_readme() {
    let (modules, readme) = (read("src/manual.rs"), read("README.md"));
    assert!(read("src/lib.rs").contains(r#"include_str!("../README.md")"#));
    for path in &pages()[1..] {
        let module = path["docs/".len()..path.len() - ".md".len()].replace('-', "_");
        let line = format!("    {module} {path:?}\n");
        assert!(modules.contains(&line), "add to src/manual.rs: {line}");
        assert!(readme.contains(&format!("]({path}) |")), "{path} is not in the README's table");
    }
}

#[test]
fn no_snippet_escapes_the_tests() {
    for path in pages() {
        for (language, code) in split(&read(&path)).1 {
            match language {
                "rust" | "rust,compile_fail" | "console" | "sh" | "toml" | "lalrpop" => {}
                "text" => assert!(!code.trim_end().ends_with(';'), "{path} must run:\n{code}"),
                _ => panic!("{path}: nothing runs a block marked `{language}`"),
            }
        }
    }
    let (script, readme) = (read(".ci/run"), read("README.md"));
    for (_, calls) in split(&readme).1.iter().filter(|block| block.0 == "sh") {
        for call in calls.lines().map(|line| line.split('#').next().unwrap().trim()) {
            assert!(script.contains(call), ".ci/run does not run `{call}`");
        }
    }
}

/// The name by which links know a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let (mut count, mut broken) = (0, Vec::new());
    for path in pages() {
        let page = read(&path);
        let prose = split(&page).0.join("\n");
        let outside_code: String = prose.split('`').step_by(2).collect();
        for rest in outside_code.split("](").skip(1) {
            let link = rest.split_once(')').unwrap().0;
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let own = root().join(&path);
            let target = if file.is_empty() { own } else { own.with_file_name(file) };
            let has_heading = || {
                let page = read(&target);
                let mut headings = split(&page).0.into_iter().filter(|line| line.starts_with('#'));
                headings.any(|line| anchor(line.trim_start_matches('#')) == place)
            };
            if !(file.contains("://") || target.exists() && (place.is_empty() || has_heading())) {
                broken.push(format!("{path}: {link}"));
            }
            count += 1;
        }
    }
    assert!(count > 100 && broken.is_empty(), "of {count}: {broken:#?}");
}

/// The transcripts of each page run in a folder of their own, with the grammars of the tests and
/// examples. `cat` of a file that is not there yet writes it. Calls of `cargo` are passed over.
#[test]
#[cfg(unix)]
fn every_transcript_is_what_a_shell_prints() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_ambigram")).parent().unwrap();
    let search = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let (mut count, mut wrong) = (0, String::new());
    for path in pages() {
        let folder = tempfile::tempdir().unwrap();
        for file in files("cli/tests/cli/grammars").chain(files("examples/grammars")) {
            fs::copy(&file, folder.path().join(file.file_name().unwrap())).unwrap();
        }
        for name in ["examples", "tests"] {
            std::os::unix::fs::symlink(root().join(name), folder.path().join(name)).unwrap();
        }
        let page = read(&path);
        let blocks = split(&page).1.into_iter().filter(|block| block.0 == "console");
        let transcript = blocks.fold(String::from("\n"), |all, block| all + &block.1);
        for exchange in transcript.split("\n$ ").skip(1).filter(|call| !call.starts_with("cargo")) {
            let (call, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let file = call.strip_prefix("cat ").map(|name| folder.path().join(name));
            if let Some(file) = file.filter(|file| !file.exists()) {
                fs::write(file, format!("{}\n", shown.trim_end())).unwrap();
                continue;
            }
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", call]).current_dir(&folder).env("PATH", &search);
            let done = shell.env_remove("CLICOLOR_FORCE").output().unwrap();
            let printed = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
            if printed.trim_end() != shown.trim_end() {
                wrong += &format!("{path}: `{call}` prints\n{printed}\n");
            }
            count += 1;
        }
    }
    assert!(count > 25 && wrong.is_empty(), "of {count}:\n{wrong}");
}
