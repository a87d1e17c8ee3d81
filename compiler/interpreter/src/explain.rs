//! The clashes of features behind an error.

use crate::{ENTRY, InputError, InputErrorKind, Interpreter, Machinery};
use ambigram_engines::explain::Clash;
use ambigram_model::source::Loc;

impl Interpreter<'_> {
    /// The clashes for which `input` was refused with `error`, each with the place of its rule.
    pub fn clashes(&self, input: &str, error: &InputError) -> Vec<(Clash, Option<Loc>)> {
        let Machinery::Features(features) = &self.machinery else { return Vec::new() };
        let (InputErrorKind::Syntax, Some(span)) = (error.kind, &error.span) else {
            return Vec::new();
        };
        let clashes = features.grammar().clashes(ENTRY, input, span.start, &self.limits.options());
        let place = |clash: Clash| {
            let rule = clash.lowered_rule().map(|rule| &self.compiled.grammar.rules[rule as usize]);
            (clash, rule.map(|rule| rule.loc))
        };
        clashes.into_iter().map(place).collect()
    }
}
