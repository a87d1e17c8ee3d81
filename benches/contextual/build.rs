//! Copies the grammars of two examples, with `contextual;` added.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo names the folder"));
    for name in ["json", "lua"] {
        let path = format!("../../examples/{name}/grammar.rs");
        println!("cargo::rerun-if-changed={path}");
        let text = fs::read_to_string(&path).expect("the example is in the repository");
        let module = format!("pub mod {name};");
        let start = text.find("ambigram::grammar!").expect("the file has a grammar");
        let grammar = text[start..].replacen(&module, &format!("{module} contextual;"), 1);
        assert!(grammar.contains("contextual;"), "{path} has no `{module}`");
        fs::write(folder.join(format!("{name}.rs")), grammar).expect("the folder is writable");
    }
}
