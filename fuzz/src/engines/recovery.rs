//! The loops of the deterministic parser agree with the general one: plain, recovering, and for prefixes.

use super::Case;
use ambigram_runtime::lexer::{ByTable, Lexer};
use ambigram_runtime::lr::{self, Lexed, Pop, RecoveringParse, Reduce, Reduction, Tables};
use ambigram_runtime::meaning::{Build, Fault, Spelling};
use ambigram_runtime::options::Options;

/// The state in which the first public category starts.
const START: u16 = 1;

/// Stands for emitted code that builds nothing.
#[derive(Default)]
struct NoMeanings;

impl<'input> Build<'input> for NoMeanings {
    type Scanner = ByTable;
    const DROP_RECURSES: bool = true;
    const CHAINS: bool = true;

    fn mark_tall(&mut self) {}

    fn shift(&mut self, _token: u32, spelling: Spelling<'input>) -> Result<(), Fault> {
        let _ = spelling.text();
        Ok(())
    }
}

impl<'input> Reduce<'input, &Tables<'_>> for NoMeanings {
    fn reduce(
        &mut self,
        step: u32,
        _spelling: Spelling<'input>,
        states: &mut impl Pop,
        tables: &mut &Tables<'_>,
    ) -> Result<Reduction, Fault> {
        let reduction = tables.reduction(step);
        states.pop(reduction);
        Ok(reduction)
    }
}

pub fn check(case: &Case<'_>, input: &str, is_sentence: bool) {
    let Some(compiled) = &case.compilation.compiled else { return };
    let Some(table) = compiled.lr_table().filter(|_| !case.grammar.uses.unspaced) else { return };
    let (lexer, tables) = (&Lexer::read(compiled.lexer_table()), &Tables::read(table));
    let options = Options::new();
    let quick = lr::parse((lexer, tables), START, input, &options, &mut NoMeanings, tables);
    assert_eq!(quick.is_ok(), is_sentence, "LR differs from GLR");
    assert_eq!(lr::recognise(lexer, tables, START, input).is_ok(), is_sentence);

    let recovery = case.compilation.checked.error_token().map(|token| token.index() as u32);
    let source = Lexed::new(lexer, input);
    let careful =
        RecoveringParse { tables: (lexer, tables), start: START, input, source, recovery };
    let recovered = careful.run(tables, &options, |_: &mut NoMeanings| ());
    assert_eq!(recovered.errors.is_empty(), is_sentence);
    assert!(recovered.meaning.is_some() || !is_sentence);
    assert!(recovered.errors.iter().all(|error| input.get(error.span()).is_some()));

    let ends = input.match_indices(' ').map(|space| space.0).chain([0, input.len()]);
    let longest = ends.filter(|&end| case.accepts(&input[..end]) == Some(true)).max();
    assert_eq!(lr::longest_prefix(lexer, tables, START, input).ok(), longest);
}
