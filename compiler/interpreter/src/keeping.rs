//! Syntax trees and formatting, which need no meanings and so no Rust code but that of `scan`.

use crate::{ENTRY, InputError, InputErrorKind, Interpreter};
use ambigram_engines::syntax::only_tree;
use ambigram_runtime::error::{ParseError, ParseErrorKind, Quoted};
use ambigram_runtime::lexer::{ByTable, Scan};
use ambigram_runtime::lr;
use ambigram_runtime::syntax::{Syntax, SyntaxTree};

/// The scanner of a contextual grammar that leaves everything to the tables.
struct InContext;

impl Scan for InContext {
    const IS_CONTEXTUAL: bool = true;
}

impl Interpreter<'_> {
    /// The tree that holds every byte of `input`.
    pub fn syntax<'a>(&'a self, input: &'a str) -> Result<SyntaxTree<'a>, InputError> {
        self.tree(input).map_err(without_scanner)
    }

    fn tree<'a>(&'a self, input: &'a str) -> Result<SyntaxTree<'a>, ParseError> {
        let parser = self.parser();
        let options = &self.parse_options();
        let syntax = Syntax { lexer: parser.lexer, tables: &self.syntax, entry: ENTRY };
        match &self.compiled.lr_table().map(lr::Tables::read) {
            Some(lr) if parser.lexer.is_contextual() => {
                syntax.by_lr::<InContext>(lr, input, options)
            }
            Some(lr) => syntax.by_lr::<ByTable>(lr, input, options),
            None => syntax.tree(input, |text| only_tree(&parser.forest(ENTRY, text, options)?)),
        }
    }
}

/// The error as it is to be told here, where no function finds the end of a token.
fn without_scanner(error: ParseError) -> InputError {
    if *error.kind() != ParseErrorKind::UnfinishedToken {
        return error.into();
    }
    let opening = Quoted(error.found().unwrap_or_default());
    let message = format!("only a `scan` function in Rust can find what closes this {opening}");
    let note = Some("the command runs no Rust code, so use the grammar from a program".into());
    InputError { note, ..InputError::new(InputErrorKind::Invalid, message).at(error.span()) }
}
