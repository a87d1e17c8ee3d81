//! The rules that can never be parsed, because two of their daughters always run together.
//!
//! Skipped text keeps any two tokens apart, so this concerns only a grammar that skips nothing.
//! Sets of characters are those of [`Lexicon::onward`].

use super::{Direction, Unusable, derivable};
use crate::tables::lexer::Lexicon;
use ambigram_format::lexer::START;
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Daughter, FirstSets, Grammar, Rule, Shortest, Symbol, Token, TokenKind,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet};

/// The size of a set of characters, whose last member stands for all that are not ASCII.
const CHARACTERS: usize = 128;
const NOT_ASCII: usize = CHARACTERS - 1;

fn set_where(is_member: impl Fn(usize) -> bool) -> BitSet {
    let mut set = BitSet::new(CHARACTERS);
    (0..CHARACTERS).filter(|&code| is_member(code)).for_each(|code| _ = set.insert(code));
    set
}

/// The characters that can start a token, and those that can come straight after it.
struct Edges {
    first: BitSet,
    next: BitSet,
}

/// The characters that do not always make a longer token of a text that leads to `state`.
fn may_follow(lexicon: &Lexicon, state: u16) -> BitSet {
    let accepts = |state: u16| lexicon.dfa.labels[usize::from(state)][1] != NONE;
    let lengthening = lexicon.onward(state, accepts);
    set_where(|code| code == NOT_ASCII || !lengthening.contains(code))
}

fn literal_edges(token: &Token, lexicon: &Lexicon) -> Edges {
    let text = &token.name.text;
    let initial = text.chars().next().unwrap_or_default();
    let first = set_where(|code| match initial.is_ascii() {
        true if token.ignores_case => initial.eq_ignore_ascii_case(&char::from(code as u8)),
        true => initial as usize == code,
        false => code == NOT_ASCII,
    });
    let unlengthened = may_follow(lexicon, lexicon.dfa.run(text));
    let is_word = text.ends_with(char::is_alphanumeric);
    let next = set_where(|code| {
        unlengthened.contains(code) && !(is_word && (code as u8).is_ascii_alphanumeric())
    });
    Edges { first, next }
}

fn edges(grammar: &Grammar, lexicon: &Lexicon) -> Vec<Edges> {
    let dfa = &lexicon.dfa;
    let backwards = dfa.backwards();
    let of_token = |(index, token): (usize, &Token)| match token.kind {
        TokenKind::Literal => literal_edges(token, lexicon),
        TokenKind::Pattern(_) if token.scan.is_none() => {
            let is_end = |state: &usize| dfa.labels[*state].contains(&(index as u32));
            let ends = (0..dfa.labels.len()).filter(is_end).collect_vec();
            let mut next = BitSet::new(CHARACTERS);
            ends.iter().for_each(|&state| _ = next.union(&may_follow(lexicon, state as u16)));
            let on_the_way = sets::reachable(&backwards, ends);
            Edges { first: lexicon.onward(START, |state| on_the_way.contains(state.into())), next }
        }
        _ => Edges { first: set_where(|_| true), next: set_where(|_| true) },
    };
    grammar.tokens.iter().enumerate().map(of_token).collect_vec()
}

/// The [`Edges`] of every symbol.
struct Joints {
    shortest: Shortest,
    tokens: Vec<Edges>,
    first: FirstSets,
    next: FirstSets,
}

impl Joints {
    fn new(grammar: &Grammar, lexicon: &Lexicon) -> Self {
        let shortest = Shortest::new(grammar);
        let tokens = edges(grammar, lexicon);
        let add_first = |set: &mut BitSet, token: usize| _ = set.union(&tokens[token].first);
        let first = FirstSets::with(grammar, &shortest, CHARACTERS, &add_first);
        // What a category ends with is what it starts with when the rules are read backwards.
        let mut mirrored = grammar.clone();
        mirrored.rules.iter_mut().for_each(|rule| rule.daughters.reverse());
        let add_next = |set: &mut BitSet, token: usize| _ = set.union(&tokens[token].next);
        let next = FirstSets::with(&mirrored, &shortest, CHARACTERS, &add_next);
        Self { shortest, tokens, first, next }
    }

    fn run_together(&self, before: Symbol, after: Symbol) -> bool {
        let next = match before {
            Symbol::Token(token) => &self.tokens[token.index()].next,
            Symbol::Category(category) => &self.next.0[category.index()],
        };
        let first = match after {
            Symbol::Token(token) => &self.tokens[token.index()].first,
            Symbol::Category(category) => &self.first.0[category.index()],
        };
        let has_text = |symbol| matches!(self.shortest.length(symbol), Some(1..));
        has_text(before) && has_text(after) && first.len() > 0 && !next.intersects(first)
    }

    /// The first two neighbours in `rule` that always run together.
    fn clash<'r>(&self, rule: &'r Rule) -> Option<&'r [Daughter]> {
        rule.daughters.windows(2).find(|pair| self.run_together(pair[0].symbol, pair[1].symbol))
    }
}

pub(super) fn find(
    grammar: &Grammar,
    lexicon: &Lexicon,
    diagnostics: &mut Diagnostics,
) -> Vec<Unusable> {
    // Unspaced text is cut in every way. Gaps and free order give daughters other neighbours.
    let is_as_written =
        grammar.adjacency.is_none() && grammar.gaps.is_empty() && grammar.orders.is_empty();
    if !lexicon.separators.is_empty() || !is_as_written {
        return Vec::new();
    }
    let joints = Joints::new(grammar, lexicon);
    let mut causes = Vec::new();
    for rule in &grammar.rules {
        let Some([before, after]) = joints.clash(rule) else { continue };
        let [before_text, after_text] = [before, after].map(|own| grammar.show(own.symbol));
        let reason = format!("`{before_text}` always runs into `{after_text}`");
        let warning =
            diagnostics.warning(after.loc, format!("this rule can never be parsed: {reason}"));
        warning.note(
            "nothing is skipped, the longest token wins, and a literal that ends in a letter or \
             digit does not match before another",
        );
        warning.help("make one token of the two, or declare `unspaced;` to try every cut");
        causes.push((rule.mother, reason, after.loc));
    }
    let parsable = derivable(grammar, |rule| {
        joints
            .clash(rule)
            .is_none()
            .then(|| rule.symbols().filter_map(Symbol::category).collect_vec())
    });
    let uses = grammar.uses_graph();
    let entries = grammar.entries.iter().map(|entry| entry.category);
    let unusable =
        entries.filter(|entry| !parsable.contains(entry.index())).filter_map(|category| {
            let below = sets::reachable(&uses, [category.index()]);
            let (_, reason, loc) = causes.iter().find(|cause| {
                below.contains(cause.0.index()) && !parsable.contains(cause.0.index())
            })?;
            let name = &grammar.category(category).name.text;
            let message = format!("`{name}` can never be parsed: {reason}");
            Some(Unusable { category, direction: Direction::Parse, message, loc: *loc })
        });
    unusable.collect_vec()
}
