//! Syntax trees and formatting, which need no meanings and so no Rust code but that of `scan`.

use crate::{ENTRY, InputError, Interpreter};
use ambigram_engines::syntax::only_tree;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{ByTable, Scan};
use ambigram_runtime::syntax::{Syntax, SyntaxTree};
use ambigram_runtime::{formatter, generate, lr};

/// The scanner of a contextual grammar that leaves everything to the tables.
struct InContext;

impl Scan for InContext {
    const IS_CONTEXTUAL: bool = true;
}

impl Interpreter<'_> {
    /// The tree that holds every byte of `input`.
    pub fn syntax<'a>(&'a self, input: &'a str) -> Result<SyntaxTree<'a>, InputError> {
        self.tree(input).map_err(InputError::from)
    }

    /// The tokens and comments of `input`, laid out as [`laying_out`](Self::laying_out) has said.
    pub fn format(&self, input: &str) -> Result<String, InputError> {
        let tables = generate::Tables::read(&self.compiled.generator.table);
        formatter::format(self, &|own, text| own.tree(text), &tables, input, &self.printing)
            .map_err(InputError::from)
    }

    pub(super) fn tree<'a>(&'a self, input: &'a str) -> Result<SyntaxTree<'a>, ParseError> {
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
