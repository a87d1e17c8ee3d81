//! Reads inputs from the folder that `AMBIGRAM_CORPUS` names, and from Python's library.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// A test sentence, with its published number of trees.
pub struct Sentence {
    pub text: String,
    pub trees: u128,
}

/// The text of `json/FILE`.
pub fn json(file: &str) -> Result<String, String> {
    String::from_utf8(read(&format!("json/{file}"))?).map_err(|error| format!("{file}: {error}"))
}

/// The top-level modules of the standard library of the interpreter that `AMBIGRAM_PYTHON` names.
pub fn python_library() -> Result<Vec<String>, String> {
    let python = env::var_os("AMBIGRAM_PYTHON").ok_or("set AMBIGRAM_PYTHON to a Python 3.11")?;
    let script = "import glob, os; print(*sorted(glob.glob(os.path.dirname(os.__file__) + '/*.py')), sep='\\n')";
    let output = Command::new(python).args(["-c", script]).output();
    let paths = output.map_err(|error| format!("cannot run AMBIGRAM_PYTHON: {error}"))?.stdout;
    String::from_utf8_lossy(&paths)
        .lines()
        .map(|path| fs::read_to_string(path).map_err(|error| format!("{path}: {error}")))
        .collect()
}

/// The text of `nltk/NAME.cfg`.
pub fn grammar(name: &str) -> Result<String, String> {
    read_latin1(&format!("nltk/{name}.cfg"))
}

/// The sentences of `nltk/NAME_sentences.txt`.
pub fn sentences(name: &str) -> Result<Vec<Sentence>, String> {
    let file = format!("nltk/{name}_sentences.txt");
    read_latin1(&file)?
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
        .map(|line| sentence(line).ok_or_else(|| format!("{file}: no count in `{line}`")))
        .collect()
}

fn sentence(line: &str) -> Option<Sentence> {
    let (trees, text) = line.split_once(':')?;
    Some(Sentence { text: text.trim().to_owned(), trees: trees.trim().parse().ok()? })
}

fn read_latin1(file: &str) -> Result<String, String> {
    Ok(read(file)?.into_iter().map(char::from).collect())
}

/// Where a file of the corpus is.
pub fn path(file: &str) -> Result<PathBuf, String> {
    let folder = env::var_os("AMBIGRAM_CORPUS")
        .ok_or_else(|| format!("set AMBIGRAM_CORPUS to the folder that holds {file}"))?;
    Ok(PathBuf::from(folder).join(file))
}

fn read(file: &str) -> Result<Vec<u8>, String> {
    let path = path(file)?;
    fs::read(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))
}

/// The Lua files in the folder that `AMBIGRAM_PENLIGHT` names.
pub fn lua() -> Result<Vec<String>, String> {
    let folder =
        env::var_os("AMBIGRAM_PENLIGHT").ok_or("set AMBIGRAM_PENLIGHT to a folder of Lua files")?;
    let paths = fs::read_dir(folder)
        .map_err(|error| error.to_string())?
        .flatten()
        .map(|entry| entry.path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|own| own == "lua")).collect();
    paths.sort();
    paths
        .iter()
        .map(|path| {
            fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))
        })
        .collect()
}

/// One program with so many `copies` of all the Lua `texts`. Each is a block, since it may end in `return`.
pub fn lua_program(texts: &[String], copies: usize) -> String {
    texts.iter().map(|text| format!("do\n{text}\nend\n")).collect::<String>().repeat(copies)
}
