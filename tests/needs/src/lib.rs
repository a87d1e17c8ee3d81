//! Attributes that show a test as ignored where the machine lacks what the test needs.
//!
//! Rust decides at compile time whether a test is ignored. A build script could make that decision,
//! but every user of the package would then run it. Only the tests depend on this crate.

use proc_macro::{TokenStream, TokenTree};
use std::env;

/// `#[needs::variable("NAME")]`, above `#[test]`, ignores the test unless that environment variable
/// is set.
#[proc_macro_attribute]
pub fn variable(name: TokenStream, test: TokenStream) -> TokenStream {
    let name = string(name);
    let is_set = env::var_os(&name).is_some();
    // Cargo compiles a crate again when a variable that it reads with `option_env!` changes.
    let mut items = code(&format!("const _: Option<&str> = option_env!({name:?});"));
    items.extend(ignored_unless(is_set, &format!("{name} is not set"), test));
    items
}

/// `#[needs::program("name")]`, above `#[test]`, ignores the test unless that program is on the `PATH`.
#[proc_macro_attribute]
pub fn program(name: TokenStream, test: TokenStream) -> TokenStream {
    let name = string(name);
    let path = env::var_os("PATH").unwrap_or_default();
    let is_installed = env::split_paths(&path).any(|folder| folder.join(&name).is_file());
    ignored_unless(is_installed, &format!("{name} is not installed"), test)
}

/// `#[needs::full_package]` leaves an item out where the tests are run on `ambigram-lite`.
#[proc_macro_attribute]
pub fn full_package(_: TokenStream, item: TokenStream) -> TokenStream {
    let is_lite = env::var("CARGO_PKG_NAME").is_ok_and(|name| name == "ambigram-lite-tests");
    if is_lite { TokenStream::new() } else { item }
}

fn ignored_unless(can_run: bool, reason: &str, test: TokenStream) -> TokenStream {
    if can_run {
        return test;
    }
    let mut ignored = code(&format!("#[ignore = {reason:?}]"));
    ignored.extend(test);
    ignored
}

/// The text of the one string literal in `argument`.
fn string(argument: TokenStream) -> String {
    match &Vec::from_iter(argument)[..] {
        [TokenTree::Literal(literal)] => literal.to_string().trim_matches('"').into(),
        _ => panic!("expected a name in quotes"),
    }
}

fn code(text: &str) -> TokenStream {
    text.parse().expect("it is Rust")
}
