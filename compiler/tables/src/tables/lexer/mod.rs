//! The lexer's tables.
//!
//! `patterns` reads the regular expressions into an NFA, and `subsets` makes a DFA of that. A literal
//! is then found in one of three ways:
//!
//! - If a pattern matches it too, it is a *keyword* of that pattern's token, its *host*. The lexer
//!   looks up each text of the host in a hash table.
//! - Else it gets states of its own in the DFA, which is then built again.
//! - If the other literals are many, most go into the `dictionary` instead.
//!
//! For a contextual grammar that is only the *plain* lexer. `roots` adds an automaton for each token
//! by itself, and `contextual` writes the table that goes with those. If it is deterministic,
//! `overlaps` finds the tokens that can match at one place, and `modes` makes its scanners.

mod alphabet;
pub(crate) mod characters;
mod contextual;
mod dfa;
mod dictionary;
#[cfg(feature = "general")]
mod equivalence;
mod examples;
pub(crate) mod guards;
mod labels;
mod modes;
mod nfa;
pub(crate) mod overlaps;
mod patterns;
mod preferences;
mod roots;
mod subsets;
mod table;
pub(crate) mod ties;

pub use dfa::Dfa;
pub use modes::{Mode, Modes};
pub(crate) use patterns::ends_as_word;

use super::TableWriter;
use ambigram_format::lexer::contextual::GuideTable;
use ambigram_format::lexer::{DEAD, SKIP, START};
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::{Diagnostic, Diagnostics};
use ambigram_model::grammar::{Grammar, TokenId, TokenKind, Types};
use ambigram_model::sets::{self, BitSet, empty_lists};
use ambigram_model::source::Loc;
use dictionary::{Dictionary, LONGEST_LISTED, Overlap};
use guards::ConditionTable;
use overlaps::Overlaps;
use patterns::Patterns;
use roots::{RootPlan, Roots};
use subsets::Matcher;

/// How many states the patterns may need together.
const MOST_STATES: usize = 4096;

/// How many more states each byte of a literal that ignores case may need.
const STATES_PER_CASELESS_BYTE: usize = 8;

/// The lexer of a grammar.
pub struct LexerTables {
    /// Its automaton.
    pub dfa: Dfa,
    /// For each token, the literals that its pattern also matches.
    pub keywords: Vec<Vec<u32>>,
    /// For each state, the characters by which a text that leads there may go on in a literal of the
    /// dictionary. A set has the ASCII codes, and that of DEL stands for all other characters too.
    pub continuations: Vec<BitSet>,
    /// For each token, a shortest text that is read as it.
    pub examples: Vec<Option<String>>,
    /// Short texts that are skipped, the plainest first.
    pub separators: Vec<String>,
    /// The table as the runtime reads it.
    pub table: Vec<u8>,
    /// The length of the table without its display names and its guide.
    unlabelled: usize,
    /// The automaton of each token by itself, in a contextual grammar.
    pub(crate) roots: Option<Roots>,
    /// The conditions, in a grammar with guards.
    conditions: Option<ConditionTable>,
    /// The tokens that can match at one place, in a contextual grammar that may be deterministic.
    pub(crate) overlaps: Option<Overlaps>,
    /// Whether a text that the DFA from `START` cuts into a sentence is sure to be read as that one.
    pub is_plain_enough: bool,
}

impl LexerTables {
    pub(crate) fn new(grammar: &Grammar, types: &Types, diagnostics: &mut Diagnostics) -> Self {
        let errors = diagnostics.error_count();
        let mut patterns = Patterns::read(grammar, diagnostics);
        let mut plan = RootPlan::new(grammar, &mut patterns);
        let most = if grammar.is_contextual() { 2 * MOST_STATES } else { MOST_STATES };
        let mut matcher = Matcher::new(&patterns.nfa, &plan.roots, most).unwrap_or_else(|| {
            let help = "use fewer counted repetitions, or split a token into rules";
            too_large(patterns.most_complex(grammar), most, diagnostics).help(help);
            patterns = Patterns::default();
            plan = RootPlan::new(grammar, &mut patterns);
            Matcher::empty(plan.roots.len())
        });
        if !grammar.is_contextual() {
            ties::report(grammar, &matcher, &patterns, diagnostics);
        }

        let (keywords, mut literals) = find_hosts(grammar, &patterns, &matcher);
        let dictionary = Dictionary::take_from(&mut literals, grammar);
        if !literals.is_empty() {
            let states = matcher.matches.len();
            matcher =
                with_literals(grammar, &mut patterns, &mut plan, &literals, states, diagnostics);
        }
        let mut dfa = matcher.into_dfa(&|matched| patterns.winners(matched));
        favour_openings(grammar, &mut dfa);

        let Overlap { continuations, mut hosted } = dictionary.overlap(&dfa);
        let mut most_hosted = 0;
        for token in 0..hosted.len() {
            hosted[token] += keywords[token].len();
            most_hosted = most_hosted.max(hosted[token]);
        }
        let plain =
            dictionary.write(table::write(grammar, types, &dfa, &keywords, &hosted)).finish();
        let mut lexer = Self {
            dfa,
            keywords,
            continuations,
            examples: Vec::new(),
            separators: Vec::new(),
            table: Vec::new(),
            unlabelled: 0,
            roots: plan.contextual_roots(grammar, &patterns),
            conditions: ConditionTable::new(grammar, diagnostics),
            overlaps: None,
            is_plain_enough: !grammar.is_contextual(),
        };

        // The table must be whole before it can be run to find the examples.
        lexer.write_table(&plain, grammar, &patterns, &plan);
        lexer.find_examples(grammar, most_hosted);
        lexer.take_examples(grammar, diagnostics);
        if grammar.is_contextual() {
            lexer.refuse_skipped_line_ends(grammar, diagnostics);
            if !grammar.is_ambiguous {
                lexer.overlaps = Overlaps::new(grammar, &lexer);
            }
            lexer.is_plain_enough = lexer.can_trust_plain(grammar);
            lexer.write_table(&plain, grammar, &patterns, &plan);
        }
        if diagnostics.error_count() == errors {
            lexer.warn_of_unread(grammar, diagnostics);
        }
        lexer
    }

    /// Makes the table of the `plain` part and the contextual one, with no display names or guide.
    fn write_table(
        &mut self,
        plain: &[u8],
        grammar: &Grammar,
        patterns: &Patterns,
        plan: &RootPlan<'_>,
    ) {
        let contextual = self.contextual_table(grammar, patterns, plan);
        self.table = TableWriter::after(plain.to_vec()).bytes(&contextual).finish();
        self.unlabelled = self.table.len();
        self.finish(&Grammar::default(), GuideTable::Lr(&[]));
    }

    /// Whether any literal is in the dictionary.
    pub fn has_dictionary(&self) -> bool {
        !self.continuations[usize::from(START)].is_empty()
    }

    /// Whether a space is skipped, so that it can be printed between tokens.
    pub(crate) fn skips_space(&self) -> bool {
        self.separators.first().is_some_and(|first| first == " ")
    }

    /// Ends the table with what only the `lowered` grammar gives: its display names and its guide.
    pub(crate) fn finish(&mut self, lowered: &Grammar, guide: GuideTable<'_>) {
        self.table.truncate(self.unlabelled);
        let table = labels::write(TableWriter::after(std::mem::take(&mut self.table)), lowered);
        let (GuideTable::Lr(bytes) | GuideTable::Earley(bytes)) = guide;
        self.table = table.flag(matches!(guide, GuideTable::Earley(_))).bytes(bytes).finish();
    }
}

fn too_large(loc: Loc, most: usize, diagnostics: &mut Diagnostics) -> &mut Diagnostic {
    diagnostics.error(loc, format!("the lexer would need more than {most} states"))
}

/// The keywords of each token, and the literals that have no host.
fn find_hosts(
    grammar: &Grammar,
    patterns: &Patterns,
    matcher: &Matcher,
) -> (Vec<Vec<u32>>, Vec<TokenId>) {
    let mut keywords = empty_lists(grammar.tokens.len());
    let mut unhosted = Vec::new();
    for id in grammar.token_ids() {
        let token = grammar.token(id);
        let (TokenKind::Literal, None, None) = (&token.kind, token.copy_of, &token.guarded) else {
            continue;
        };
        let state = matcher.dfa.run(&token.name.text);
        let [host, _] = patterns.winners(&matcher.matches[usize::from(state)]);
        if token.ignores_case {
            // The hash table finds only one spelling.
            unhosted.push(id);
        } else if patterns.preferences.prefers(host, id.0) {
            // The literal is never read.
        } else if let Some(hosted) = keywords.get_mut(host as usize) {
            hosted.push(id.0);
        } else if grammar.adjacency.is_none() {
            unhosted.push(id);
        }
    }
    (keywords, unhosted)
}

/// Adds `literals` to the `patterns`, which need so many `states` alone, and builds the DFA again.
fn with_literals(
    grammar: &Grammar,
    patterns: &mut Patterns,
    plan: &mut RootPlan<'_>,
    literals: &[TokenId],
    states: usize,
    diagnostics: &mut Diagnostics,
) -> Matcher {
    let mut room = states + 1;
    let mut longest = &grammar.token(literals[0]).name;
    for &id in literals {
        let literal = grammar.token(id);
        plan.roots[0].push(patterns.candidates.len() as u32);
        patterns.add_literal(id, literal);
        let length = literal.name.text.len();
        room += length * if literal.ignores_case { STATES_PER_CASELESS_BYTE } else { 1 };
        if length > longest.text.len() {
            longest = &literal.name;
        }
    }
    let most = room.min(u16::MAX.into());
    Matcher::new(&patterns.nfa, &plan.roots, most).unwrap_or_else(|| {
        let help = if longest.text.len() > LONGEST_LISTED {
            format!("split each literal of over {LONGEST_LISTED} bytes into several")
        } else {
            "use fewer counted repetitions, or fewer literals that ignore case".into()
        };
        too_large(longest.loc, most, diagnostics).help(help);
        Matcher::empty(plan.roots.len())
    })
}

/// Makes the opening of what a function scans beat any longer match of a plain `skip`, as that of a
/// long comment must beat the comment to the end of the line.
fn favour_openings(grammar: &Grammar, dfa: &mut Dfa) {
    let mut openings = Vec::new();
    let mut accepting_tokens = Vec::new();
    for state in 0..dfa.labels.len() {
        let [accepted, _] = dfa.labels[state];
        if accepted != SKIP && accepted != NONE {
            accepting_tokens.push(state);
            if grammar.token(TokenId(accepted)).scan.is_some() {
                openings.push(state);
            }
        }
    }
    if openings.is_empty() {
        return;
    }
    let leads_to_token = sets::reachable(&dfa.backwards(), accepting_tokens);
    let width = dfa.alphabet.size;
    for state in openings {
        for cell in state * width..(state + 1) * width {
            if !leads_to_token.contains(dfa.next[cell].into()) {
                dfa.next[cell] = DEAD;
            }
        }
    }
}
