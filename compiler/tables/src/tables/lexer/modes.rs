//! The scanners that guess the tokens of a contextual grammar for the LR parser.
//!
//! A *mode* is a set of tokens, which has at least those of each row of the LR table that uses it. Any
//! such set gives right results, since the parser checks each guess. A wrong guess is only slow. So rows
//! share a mode unless one has a token that would often take the text of a token of the other, as
//! the contents of a string would that of a name. Most programming languages need just one mode.
//!
//! The modes are roots of one DFA, which is only ever emitted as code. Where a mode cannot tell what
//! is read, its state accepts nothing, and the runtime's tables decide.

use super::contextual::before_tight;
use super::dfa::Accepts;
use super::dictionary::MOST_IN_STATES;
use super::overlaps::Overlaps;
use super::patterns::{Candidate, Patterns, Rank};
use super::subsets::Matcher;
use super::{Dfa, LexerTables, MOST_STATES, favour_openings, roots};
use crate::tables::lr::contextual::Guesses;
use ambigram_format::lexer::{SKIP, START};
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, TokenId, TokenKind};
use ambigram_model::sets::{self, BitSet, CollectVec, Interner, MergeSort, empty_lists};

/// Past so many modes, a row that fits none joins the last.
const MOST_MODES: usize = 64;

/// One scanner.
pub struct Mode {
    /// The state of the DFA that it starts in.
    pub root: u16,
    /// For each written token, the form of it that the scanner gives: itself or its tight copy. It is
    /// `NONE` if the mode has both or neither.
    pub forms: Vec<u32>,
    /// For each written token, the literals that its pattern also matches, and that have no states.
    pub keywords: Vec<Vec<u32>>,
}

/// The scanners of a grammar.
pub struct Modes {
    /// The automaton of them all.
    pub dfa: Dfa,
    /// The first is that of the row with the most tokens.
    pub all: Vec<Mode>,
    /// The mode of each row.
    pub of_rows: Vec<u8>,
}

/// A token, and those whose texts it would often take.
struct Thief {
    token: usize,
    victims: BitSet,
}

/// A written token or skipped text, and its tight copy.
fn both_forms(grammar: &Grammar, token: u32) -> Vec<usize> {
    let mut forms = vec![token as usize];
    if let Some(copy) = grammar.copies(TokenId(token)).tight {
        forms.push(copy.index());
    }
    forms
}

fn thieves(grammar: &Grammar, overlaps: &Overlaps) -> Vec<Thief> {
    let skip = grammar.tokens.len();
    let mut tokens = Interner::default();
    let mut thieves = Vec::new();
    let mut add = |token: usize, victim: usize| {
        let index = tokens.intern(token as u32) as usize;
        if index == thieves.len() {
            thieves.push(Thief { token, victims: BitSet::new(skip + 1) });
        }
        thieves[index].victims.insert(victim);
    };
    for &[thief, victim] in &overlaps.thefts {
        for &token in &both_forms(grammar, thief) {
            for &form in &both_forms(grammar, victim) {
                add(token, form);
            }
        }
    }
    for (written, copies) in grammar.lexing.copies.iter().enumerate() {
        let Some(copy) = copies.tight else { continue };
        // A scanner that had both forms could not tell which to give.
        add(written, copy.index());
        add(copy.index(), written);
        let meets_skip = overlaps.rivals[written].contains(&(skip as u32))
            || overlaps.rivals[skip].contains(&(written as u32));
        if meets_skip {
            add(skip, copy.index());
        }
    }
    thieves
}

/// Whether a mode with both sets would guess as well as one for each.
fn are_compatible(first: &BitSet, second: &BitSet, thieves: &[Thief]) -> bool {
    for Thief { token, victims } in thieves {
        let robbed = match (first.contains(*token), second.contains(*token)) {
            (true, false) => second,
            (false, true) => first,
            _ => continue,
        };
        if victims.intersects(robbed) {
            return false;
        }
    }
    true
}

/// The tokens of each mode, and the mode of each of the `sets`.
fn group(sets: &[BitSet], thieves: &[Thief]) -> (Vec<BitSet>, Vec<u8>) {
    let mut sizes = Vec::new();
    for set in sets {
        sizes.push(set.len());
    }
    let mut order = (0..sets.len()).collect_vec();
    order.merge_sort_by(|&first, &second| sizes[second].cmp(&sizes[first]));
    let mut modes: Vec<BitSet> = Vec::new();
    let mut mode_of = vec![0; sets.len()];
    for index in order {
        let set = &sets[index];
        let fitting = modes.iter().position(|mode| are_compatible(mode, set, thieves));
        let mode = fitting.unwrap_or(modes.len().min(MOST_MODES - 1));
        if mode == modes.len() {
            modes.push(set.emptied());
        }
        modes[mode].union(set);
        mode_of[index] = mode as u8;
    }
    (modes, mode_of)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    overlaps: &'a Overlaps,
    /// It has a candidate for every literal.
    patterns: Patterns,
    /// The literals that may end within a word.
    before_tight: BitSet,
}

impl Modes {
    /// The modes for the rows of a table, unless their automaton would be too large or of no use.
    pub fn new(grammar: &Grammar, lexer: &LexerTables, guesses: &Guesses) -> Option<Self> {
        // Guarded tokens are left to the tables, and with them the whole text.
        let has_guarded = grammar.tokens.iter().any(|token| token.guarded.is_some());
        let overlaps = lexer.overlaps.as_ref().filter(|_| !has_guarded)?;
        let (sets, of_sets) = group(&guesses.sets, &thieves(grammar, overlaps));
        let mut patterns = Patterns::read(grammar, &mut Diagnostics::default());
        for literal in roots::literals(grammar) {
            patterns.add_literal(literal, grammar.token(literal));
        }
        let builder = Builder { grammar, overlaps, patterns, before_tight: before_tight(grammar) };

        let mut all = Vec::new();
        let mut roots = Vec::new();
        for set in &sets {
            let (mode, candidates) = builder.mode(set, START + all.len() as u16);
            all.push(mode);
            roots.push(candidates);
        }
        let matcher = Matcher::new(&builder.patterns.nfa, &roots, 4 * MOST_STATES)?;
        let mut dfa = matcher.into_dfa(&|matched| builder.winners(matched));
        favour_openings(grammar, &mut dfa);
        distrust_skips_past_openings(grammar, &mut dfa);
        let mut of_rows = Vec::new();
        for &set in &guesses.set_of_rows {
            of_rows.push(of_sets[set as usize]);
        }
        Some(Self { dfa, all, of_rows })
    }
}

/// An opening that a function scans beats a longer `skip`, but not a longer token. So a scanner may
/// run past one on the way to a token. If it ends in a `skip` instead, the tables must decide.
fn distrust_skips_past_openings(grammar: &Grammar, dfa: &mut Dfa) {
    let mut openings = Vec::new();
    let mut edges = Vec::new();
    for state in 0..dfa.labels.len() {
        if grammar.tokens.get(dfa.labels[state][0] as usize).is_some_and(|own| own.scan.is_some()) {
            openings.push(state);
        }
        let mut targets = Vec::new();
        for &next in dfa.row(state as u16) {
            targets.push(next.into());
        }
        edges.push(targets);
    }
    for state in sets::reachable(&edges, openings).members() {
        if dfa.labels[state].contains(&SKIP) {
            dfa.labels[state] = [NONE; 2];
        }
    }
}

impl Builder<'_> {
    /// The mode for a `set` of tokens, and the candidates of its root.
    fn mode(&self, set: &BitSet, root: u16) -> (Mode, Vec<u32>) {
        let grammar = self.grammar;
        let skips = set.contains(grammar.tokens.len());
        let mut forms = vec![NONE; grammar.written_tokens()];
        let mut is_tried = BitSet::new(grammar.tokens.len());
        for token in grammar.token_ids() {
            let written = grammar.written_token(token).index();
            let is_blank = roots::is_blank(grammar, token.0);
            let is_in_set = if is_blank { skips } else { set.contains(token.index()) };
            if is_in_set {
                forms[written] = if is_tried.insert(written) { token.0 } else { NONE };
            }
        }
        // A reserved word is looked for wherever it could be taken for a pattern. The parser then
        // refuses it.
        for reservation in &grammar.lexing.reserved {
            let literal = reservation.literal;
            let hosts = &self.overlaps.hosts[literal.index()];
            let is_barred = |&host: &u32| {
                is_tried.contains(host as usize) && grammar.reserves(literal, TokenId(host))
            };
            if hosts.iter().any(is_barred) && is_tried.insert(literal.index()) {
                forms[literal.index()] = literal.0;
            }
        }

        let mut mode = Mode { root, forms, keywords: empty_lists(grammar.written_tokens()) };
        let mut candidates = Vec::new();
        let mut literal_bytes = 0;
        for (index, &Candidate { token, rank, .. }) in self.patterns.candidates.iter().enumerate() {
            let is_wanted = if token == SKIP { skips } else { is_tried.contains(token as usize) };
            if !is_wanted {
                continue;
            }
            if rank.is_literal() {
                if let Some(host) = self.sole_host(TokenId(token), &is_tried, &mode) {
                    mode.keywords[host].push(token);
                    continue;
                }
                literal_bytes += grammar.token(TokenId(token)).name.text.len();
            }
            candidates.push(index as u32);
        }
        // The runtime's dictionary serves so many literals better. With no candidate, the mode leaves
        // every token to the tables.
        if literal_bytes > MOST_IN_STATES {
            candidates.clear();
        }
        (mode, candidates)
    }

    /// The pattern among whose texts a mode can pick out `literal`, if nothing else has a say in that.
    fn sole_host(&self, id: TokenId, is_tried: &BitSet, mode: &Mode) -> Option<usize> {
        let literal = self.grammar.token(id);
        let mut tried_hosts = Vec::new();
        for &host in &self.overlaps.hosts[id.index()] {
            if is_tried.contains(host as usize) {
                tried_hosts.push(host);
            }
        }
        let [host] = tried_hosts[..] else { return None };
        let ends_as_usual =
            self.patterns.needs_boundary(literal) && !self.before_tight.contains(id.index());
        let preferences = &self.patterns.preferences;
        let is_simple = ends_as_usual
            && !literal.ignores_case
            && !literal.takes_any_apostrophe
            && !preferences.mentions(id.0)
            && !preferences.prefers(SKIP, host)
            && self.grammar.token(TokenId(host)).scan.is_none()
            && mode.forms[id.index()] != NONE;
        is_simple.then_some(host as usize)
    }

    /// What a state accepts in which these candidates have `matched`. It is nothing where the winner
    /// among them all might not be the winner among those that are allowed.
    fn winners(&self, matched: &[u32]) -> Accepts {
        let mut accepts = self.patterns.winners(matched);
        let mut literals = 0;
        for &index in matched {
            let Candidate { token, rank, .. } = self.patterns.candidates[index as usize];
            literals += usize::from(rank.is_literal());
            // Whether `h` may end before the `3` of `1h30m` depends on the parser's stack.
            if rank == Rank::Word && self.before_tight.contains(token as usize) {
                accepts[1] = NONE;
            }
        }
        for before_word in 0..2 {
            let mut unbeaten_literals = 0;
            let mut unbeaten_patterns = 0;
            for candidate in &self.patterns.unbeaten(matched, before_word == 1) {
                unbeaten_literals += usize::from(candidate.rank.is_literal());
                let token = self.grammar.tokens.get(candidate.token as usize);
                unbeaten_patterns +=
                    usize::from(token.is_some_and(|own| matches!(own.kind, TokenKind::Pattern(_))));
            }
            // Two literals tie only if one ignores case. A literal that `prefer` beats still wins where
            // the preferred token is not allowed. Of two patterns, only the stack says which is.
            let has_beaten_literal = before_word == 0 && unbeaten_literals < literals;
            if literals > 1
                || has_beaten_literal
                || (unbeaten_literals == 0 && unbeaten_patterns > 1)
            {
                accepts[before_word] = NONE;
            }
        }
        accepts
    }
}
