//! The notation's parser is checked in, so that users never build lalrpop.

use std::fs;
use std::path::Path;

#[test]
fn the_generated_parser_is_fresh() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/read");
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("notation");
    let mut lalrpop = lalrpop::Configuration::new();
    lalrpop
        .set_in_dir(&folder)
        .set_out_dir(&scratch)
        .force_build(true)
        .emit_whitespace(false)
        .log_quiet();
    lalrpop.process().expect("notation.lalrpop is sound");
    let generated = fs::read_to_string(scratch.join("notation.rs")).unwrap();
    let fresh = format!("// @generated from notation.lalrpop, which says how.\n{generated}");
    if std::env::var_os("AMBIGRAM_BLESS").is_some() {
        fs::write(folder.join("notation.rs"), &fresh).unwrap();
    }
    let checked_in = fs::read_to_string(folder.join("notation.rs")).unwrap();
    assert!(checked_in == fresh, "notation.rs is stale; see the top of notation.lalrpop");
}
