//! The `lua` example, against Lua's own compiler.
//!
//! The tests that need `luac5.4` or real programs are ignored unless `AMBIGRAM_PENLIGHT` names the
//! folder of Penlight's `.lua` files.

#[path = "../../examples/lua/file.rs"]
mod file;
#[path = "../../examples/lua/formatter.rs"]
mod formatter;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/tokens/mod.rs"]
mod tokens;
#[path = "../../examples/lua/tree.rs"]
mod tree;

mod faults;
mod reprints;

/// The name and the text of each file of Penlight.
fn penlight() -> Vec<(String, String)> {
    let folder = std::env::var_os("AMBIGRAM_PENLIGHT").expect("AMBIGRAM_PENLIGHT is set");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "lua"))
        .map(|path| (path.display().to_string(), file::decode(&std::fs::read(path).unwrap())))
        .collect();
    assert!(!files.is_empty(), "AMBIGRAM_PENLIGHT names a folder with no `.lua` file");
    files.sort();
    files
}
