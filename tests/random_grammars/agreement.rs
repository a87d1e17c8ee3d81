//! One grammar has one behaviour: in the macro and in the command, typed and untyped.

use crate::inputs::Inputs;
use crate::linked::{Function, INVALID, Layout, MOST_MEANINGS};
use crate::source::lists_texts;
use crate::subject::{Fault, Results, Subject, with_flags, with_sorted_fields, without_rust};
use ambigram::Term;
use std::collections::BTreeSet;

/// Two subjects, each with what a finding calls it.
pub struct Pair<'a> {
    pub subjects: [&'a dyn Subject; 2],
    pub names: [&'static str; 2],
}

impl Pair<'_> {
    /// They give the same meanings, facts, errors and texts.
    pub fn agree(&self, inputs: &Inputs) -> Result<(), Fault> {
        let grammar = self.subjects[0].grammar();
        for text in inputs.texts().map(|text| Term::text(text)) {
            self.compare(Function::ParseAll, &text, Layout::OneLine, same_readings)?;
            if grammar.has("facts") {
                self.compare(Function::FactsAll, &text, Layout::OneLine, same_readings)?;
            }
        }
        let same_texts = if grammar.is_typed { same_texts } else { Results::eq };
        for value in inputs.values().map(with_sorted_fields) {
            // With features only a Rust type can say that an optional word is an `Option<()>`.
            if grammar.dialect.has_features() && grammar.has("flag") && with_flags(&value) != value
            {
                continue;
            }
            let value = &value;
            for layout in Layout::ALL {
                self.compare(Function::Generate, value, layout, same_texts)?;
            }
            if lists_texts(grammar) {
                self.compare(Function::GenerateAll, value, Layout::OneLine, same_texts)?;
            }
        }
        Ok(())
    }

    /// They accept the same texts and give the same syntax errors. The second runs no Rust code.
    pub fn agree_on_syntax(&self, inputs: &Inputs) -> Result<(), Fault> {
        // The command cannot scan a token.
        let mut texts = inputs.texts().filter(|text| !text.contains('`'));
        texts.try_for_each(|text| {
            self.compare(Function::ParseAll, &Term::text(text), Layout::OneLine, same_syntax)
        })
    }

    fn compare(
        &self,
        function: Function,
        argument: &Term,
        layout: Layout,
        is_same: fn(&Results, &Results) -> bool,
    ) -> Result<(), Fault> {
        let first = self.subjects[0].call(function, argument, layout)?;
        let second = self.subjects[1].call(function, argument, layout)?;
        if is_same(&first, &second) {
            return Ok(());
        }
        let [first_name, second_name] = self.names;
        Err(format!(
            "{function:?} of {argument} ({layout:?}) differs:\n  \
             {first_name}: {first:?}\n  {second_name}: {second:?}"
        ))
    }
}

fn is_invalid(results: &Results) -> bool {
    results.iter().any(|result| result.as_ref().is_err_and(|error| error.starts_with(INVALID)))
}

/// The order of readings is not fixed, and nor is how often each comes.
fn same_readings(first: &Results, second: &Results) -> bool {
    let set = |results: &Results| -> BTreeSet<_> {
        let plain = |meaning: Term| with_flags(&without_rust(&meaning));
        results.iter().cloned().map(|result| result.map(plain)).collect()
    };
    // LR converts each token as it goes, so in a text with two faults it may meet that one first.
    let has_two_faults = is_invalid(first) && !is_invalid(second) && matches!(second[..], [Err(_)]);
    has_two_faults || first.len().max(second.len()) == MOST_MEANINGS || set(first) == set(second)
}

fn same_syntax(first: &Results, second: &Results) -> bool {
    is_invalid(first) || first[0].as_ref().err() == second[0].as_ref().err()
}

/// The errors are not compared, since a typed grammar shows a value as its `Debug` does.
fn same_texts(first: &Results, second: &Results) -> bool {
    first.iter().map(|text| text.as_ref().ok()).eq(second.iter().map(|text| text.as_ref().ok()))
}
