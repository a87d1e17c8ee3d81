//! The table of a contextual lexer (see `ambigram_format::lexer::contextual`).

use super::LexerTables;
use super::patterns::Patterns;
use super::roots::{self, BLANK_ROOT, RootPlan, SKIP_ROOT};
use crate::tables::TableWriter;
use ambigram_format::lexer::contextual::{
    ANY_APOSTROPHE, CLOSES, Line, NEEDS_BOUNDARY, OPENS, PRECEDES_TIGHT, RESERVED, STARTS_LINE,
};
use ambigram_format::lexer::{DEAD, Lexer, SKIP};
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{FirstSets, Grammar, Shortest, Text, TokenId, TokenKind};
use ambigram_model::sets::BitSet;

/// The written tokens that a tight copy can follow.
pub(super) fn before_tight(grammar: &Grammar) -> BitSet {
    let mut found = BitSet::new(grammar.tokens.len());
    if grammar.lexing.copies.is_empty() {
        return found;
    }
    // These sets have one member at most, which stands for any copy.
    let add = |set: &mut BitSet, token: TokenId| {
        if grammar.token(token).copy_of.is_some() {
            set.insert(0);
        }
    };
    let shortest = Shortest::new(grammar);
    let mut followers = vec![BitSet::new(1); grammar.tokens.len()];
    FirstSets::with(grammar, &shortest, 1, &add).follow_with(
        grammar,
        &shortest,
        None,
        &add,
        &mut followers,
    );
    for token in grammar.token_ids() {
        if followers[token.index()].contains(0) {
            found.insert(grammar.written_token(token).index());
        }
    }
    found
}

/// The written tokens that can be the first of a line.
fn line_starts(grammar: &Grammar, newline: TokenId) -> BitSet {
    let add = |set: &mut BitSet, token: TokenId| {
        set.insert(grammar.written_token(token).index());
    };
    let shortest = Shortest::new(grammar);
    let first = FirstSets::with(grammar, &shortest, grammar.tokens.len(), &add);
    let mut starts = BitSet::new(grammar.tokens.len());
    let mut followers = vec![starts.clone(); grammar.tokens.len()];
    first.follow_with(grammar, &shortest, None, &add, &mut followers);
    for &line in &[Line::Newline, Line::Indent, Line::Dedent] {
        starts.union(&followers[newline.index() + line as usize]);
    }
    for entry in &grammar.entries {
        starts.union(&first.0[entry.category.index()]);
    }
    starts
}

fn traits(grammar: &Grammar, patterns: &Patterns) -> Vec<u8> {
    let mut traits = Vec::new();
    for token in &grammar.tokens[..grammar.written_tokens()] {
        traits.push(
            u8::from(patterns.needs_boundary(token)) * NEEDS_BOUNDARY
                + u8::from(token.takes_any_apostrophe) * ANY_APOSTROPHE,
        );
    }
    for token in before_tight(grammar).members() {
        traits[token] |= PRECEDES_TIGHT;
    }
    for reservation in &grammar.lexing.reserved {
        if reservation.pattern.is_none() {
            traits[reservation.literal.index()] |= RESERVED;
        }
    }
    if let Some(indentation) = &grammar.lexing.indentation {
        for token in line_starts(grammar, indentation.newline).members() {
            traits[token] |= STARTS_LINE;
        }
        for &[opening, closing] in &indentation.brackets {
            traits[opening.index()] |= OPENS;
            traits[closing.index()] |= CLOSES;
        }
        for index in 0..traits.len() {
            traits[index] |=
                traits[grammar.base_token(TokenId::new(index)).index()] & (OPENS | CLOSES);
        }
    }
    traits
}

impl LexerTables {
    /// It is empty unless the grammar is contextual.
    pub(super) fn contextual_table(
        &self,
        grammar: &Grammar,
        patterns: &Patterns,
        plan: &RootPlan<'_>,
    ) -> Vec<u8> {
        let (Some(roots), Some(dictionary)) = (&self.roots, &plan.dictionary) else {
            return Vec::new();
        };
        let lexing = &grammar.lexing;
        let mut rooted = Vec::new();
        for (token, &root) in roots.of_tokens.iter().enumerate() {
            if root != DEAD && !matches!(grammar.tokens[token].kind, TokenKind::Line) {
                rooted.push(token as u32);
            }
        }
        let mut copies = Vec::new();
        for own in &lexing.copies {
            copies.push(own.tight.map_or(NONE, |token| token.0));
            copies.push(own.joint.map_or(NONE, |token| token.0));
        }
        let mut originals = Vec::new();
        for index in grammar.written_tokens()..grammar.tokens.len() {
            originals.push(grammar.written_token(TokenId::new(index)).0);
        }
        let mut reservations = Vec::new();
        for reservation in &lexing.reserved {
            if let Some(pattern) = reservation.pattern {
                reservations.extend_from_slice(&[reservation.literal.0, pattern.0]);
            }
        }
        let mut with_apostrophes = Vec::new();
        for literal in roots::literals(grammar) {
            if grammar.token(literal).takes_any_apostrophe
                && roots.of_tokens[literal.index()] == DEAD
            {
                with_apostrophes.push(literal.0);
            }
        }
        let guards = self.conditions.as_ref().map(|own| own.with_guards(grammar));
        let table = TableWriter::default()
            .bytes(&traits(grammar, patterns))
            .u16s(&roots.of_tokens)
            .u32s(&rooted)
            .number(SKIP_ROOT.into())
            .number(BLANK_ROOT.into());
        dictionary
            .write(table)
            .u32s(&copies)
            .u32s(&originals)
            .u32s(&reservations)
            .u32s(roots.preferences.0.as_flattened())
            .flag(lexing.keeps_ties)
            .flag(self.is_plain_enough)
            .number(lexing.indentation.as_ref().map_or(0, |own| own.newline.index()))
            .u32s(&with_apostrophes)
            .bytes(&guards.unwrap_or_default())
            .finish()
    }

    /// Whether the plain lexer tries all that a context could allow, and settles ties as that would.
    /// Then a token that it reads and the rules allow is the one that is read in context.
    pub(super) fn can_trust_plain(&self, grammar: &Grammar) -> bool {
        let lexing = &grammar.lexing;
        let has_broad = self.roots.as_ref().is_some_and(|roots| !roots.broad.is_empty());
        if has_broad
            || lexing.conditions.is_some()
            || grammar.tokens.iter().any(|token| token.takes_any_apostrophe)
            || grammar.lexicon.is_some()
            || !lexing.copies.is_empty()
            || lexing.indentation.is_some()
            || !lexing.preferences.is_empty()
            || grammar.skips_nothing()
        {
            return false;
        }
        // The generator does not check the fixed text of a token, nor what it prints between two.
        let lexer = Lexer::read(&self.table);
        for id in grammar.token_ids() {
            if let Some(example) = &self.examples[id.index()]
                && grammar.token(id).scan.is_none()
                && lexer.classify(example) != Some(id.0)
            {
                return false;
            }
        }
        self.separators.iter().all(|text| lexer.classify(text) == Some(SKIP))
    }

    /// Whether the whole of `text` is one match of a plain `skip`, in a contextual grammar.
    pub(super) fn is_skipped_in_context(&self, text: &str) -> bool {
        let mut state = SKIP_ROOT;
        for character in text.chars() {
            state = self.dfa.step(state, character);
        }
        self.dfa.labels[usize::from(state)][0] != NONE
    }

    /// Reports a `skip` that would hide the line ends from `indentation`.
    pub(super) fn refuse_skipped_line_ends(
        &self,
        grammar: &Grammar,
        diagnostics: &mut Diagnostics,
    ) {
        let is_hidden = ["\n", " \n", "\r\n"].iter().any(|text| self.is_skipped_in_context(text));
        if !is_hidden || grammar.lexing.indentation.is_none() {
            return;
        }
        let mentions_line_end =
            |skip: &&Text| skip.value.contains("\\s") || skip.value.contains("\\n");
        let mut culprits = grammar.skips.iter().filter(mentions_line_end);
        let culprit = culprits.find(|skip| !skip.value.contains('^')).or(grammar.skips.first());
        diagnostics
            .error(
                culprit.map(|skip| skip.loc).unwrap_or_default(),
                "a `skip` matches a line end, which `indentation` must see",
            )
            .help(r#"skip only the white space within a line, as `skip r"[ \t]+";` does"#);
    }
}
