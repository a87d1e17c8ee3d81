//! A slow reading of a contextual grammar, straight from its written rules.
//!
//! A *branch* is one leftmost derivation of the text so far, run on to its next token. The branches
//! say which tokens are allowed at a place, and at the end of the text there is one for each tree.

use super::grammar::{Grammar, Symbol};
use regex::Regex;
use std::collections::BTreeSet;

/// The most tokens in a text that is read.
pub const LONGEST: usize = 7;

/// What a derivation has yet to do.
#[derive(Clone)]
enum Goal<'g> {
    Symbol(&'g Symbol),
    Token(usize),
    /// The rest of a list: nothing, or a separator and more items.
    More(usize, &'g [Symbol]),
    /// The end of a rule that may not start with this token. It matters if the rule is still empty.
    EndOfNotFirst(usize),
    NotNext(usize),
}

#[derive(Clone, Default)]
struct Branch<'g> {
    /// The next goal is the last.
    goals: Vec<Goal<'g>>,
    /// The next token, or `None` for the end of the text.
    next: Option<usize>,
    is_tight: bool,
    /// The tokens that `!token` forbids next.
    forbidden: Vec<usize>,
    /// How often it has used left recursion. Each time takes a token, so [`LONGEST`] bounds it.
    recursions: usize,
}

#[derive(PartialEq)]
enum Step {
    /// So many bytes are skipped.
    Skip(usize),
    /// So many bytes are each of these tokens.
    Tokens(usize, Vec<usize>),
    /// The text has ended, with so many trees.
    End(usize),
    Stuck,
}

pub struct Reader<'g> {
    pub grammar: &'g Grammar,
    pub is_ambiguous: bool,
}

/// The length of the longest start of `text` that `regex` matches, or 0.
fn longest_match(regex: &Regex, text: &str) -> usize {
    (1..=text.len()).rev().find(|&length| regex.is_match(&text[..length])).unwrap_or(0)
}

fn allowed(branches: &[Branch<'_>]) -> BTreeSet<usize> {
    branches.iter().filter_map(|branch| branch.next).collect()
}

impl<'g> Reader<'g> {
    /// The number of trees of `text`, or the place of its error.
    pub fn read(&self, text: &str) -> Result<usize, usize> {
        let mut branches = self.start();
        let mut at = 0;
        loop {
            let mut left = branches.clone();
            let mut start = at;
            let step = loop {
                let step = self.step(&left, &text[start..]);
                let Step::Skip(length) = step else { break step };
                left.retain(|branch| !branch.is_tight);
                start += length;
            };
            match step {
                Step::Tokens(length, tokens) => {
                    branches = self.after(&left, &tokens);
                    at = start + length;
                }
                Step::End(trees) => return Ok(trees),
                // Skipped text is at fault if what follows it would do without it.
                _ if self.step(&branches, &text[start..]) != Step::Stuck => return Err(at),
                _ => return Err(start),
            }
        }
    }

    /// What is read at the start of `text`.
    fn step(&self, branches: &[Branch<'g>], text: &str) -> Step {
        let trees = branches.iter().filter(|branch| branch.next.is_none()).count();
        if text.is_empty() && trees > 0 {
            return Step::End(trees);
        }
        let (length, mut tokens) = self.longest_tokens(branches, text);
        let may_skip = branches.iter().any(|branch| !branch.is_tight);
        let skips = self.grammar.skips.iter().filter(|_| may_skip);
        let skipped = skips.map(|skip| longest_match(skip, text)).max().unwrap_or(0);
        tokens = self.winners(&tokens);
        tokens.retain(|&token| skipped < length || Some(token) != self.grammar.yields_to_skip);
        if skipped > length || (skipped == length && skipped > 0 && tokens.is_empty()) {
            Step::Skip(skipped)
        } else if tokens.is_empty() {
            Step::Stuck
        } else {
            Step::Tokens(length, tokens)
        }
    }

    /// The length of the longest match of an allowed token, and the tokens that have it.
    fn longest_tokens(&self, branches: &[Branch<'g>], text: &str) -> (usize, Vec<usize>) {
        let length_of = |token| (token, self.match_length(token, branches, text));
        let lengths: Vec<_> = allowed(branches).into_iter().map(length_of).collect();
        let longest = lengths.iter().map(|pair| pair.1).max().unwrap_or(0);
        let is_reserved = |token: usize| {
            let mut words = self.grammar.tokens[token].reserved.iter();
            words.any(|&word| self.grammar.tokens[word].regex.is_match(&text[..longest]))
                && !self.splits_a_word(text, longest)
        };
        let tied = lengths.iter().filter(|pair| pair.1 == longest && longest > 0);
        (longest, tied.map(|pair| pair.0).filter(|&token| !is_reserved(token)).collect())
    }

    fn match_length(&self, token: usize, branches: &[Branch<'g>], text: &str) -> usize {
        let length = longest_match(&self.grammar.tokens[token].regex, text);
        let is_split = self.grammar.tokens[token].is_literal && self.splits_a_word(text, length);
        let is_tight_token = |branch: &Branch<'_>| branch.is_tight && branch.next.is_some();
        let precedes_tight = || self.after(branches, &[token]).iter().any(is_tight_token);
        if is_split && !precedes_tight() { 0 } else { length }
    }

    /// A grammar that skips nothing has no words.
    fn splits_a_word(&self, text: &str, at: usize) -> bool {
        !self.grammar.skips.is_empty()
            && text[..at].ends_with(char::is_alphanumeric)
            && text[at..].starts_with(char::is_alphanumeric)
    }

    /// Those of some tokens with one text that no other of them beats.
    pub fn winners(&self, tied: &[usize]) -> Vec<usize> {
        let rank = |token| self.grammar.preferred.iter().position(|&other| other == token);
        let is_outranked =
            |token| tied.iter().any(|&other| rank(other).is_some() && rank(other) < rank(token));
        let mut left: Vec<_> = tied.iter().copied().filter(|&one| !is_outranked(one)).collect();
        let is_literal = |token: &usize| self.grammar.tokens[*token].is_literal;
        if !self.is_ambiguous && left.iter().any(is_literal) {
            left.retain(is_literal);
        }
        left
    }

    /// The tokens that are allowed together, for each place within `depth` tokens of the start.
    pub fn places(&self, depth: usize) -> BTreeSet<BTreeSet<usize>> {
        let mut places = BTreeSet::new();
        let mut open = vec![(self.start(), 0)];
        while let Some((branches, read)) = open.pop() {
            let tokens = allowed(&branches);
            if read < depth {
                open.extend(tokens.iter().map(|&one| (self.after(&branches, &[one]), read + 1)));
            }
            places.insert(tokens);
        }
        places
    }

    fn start(&self) -> Vec<Branch<'g>> {
        let goals = vec![Goal::Symbol(&Symbol::Category(0))];
        self.run(vec![Branch { goals, ..Branch::default() }])
    }

    /// The branches after a text that is each of `tokens`.
    fn after(&self, branches: &[Branch<'g>], tokens: &[usize]) -> Vec<Branch<'g>> {
        let takes = |branch: &&Branch<'_>| branch.next.is_some_and(|next| tokens.contains(&next));
        self.run(branches.iter().filter(takes).map(|branch| self.shift(branch)).collect())
    }

    fn shift(&self, branch: &Branch<'g>) -> Branch<'g> {
        let mut goals = branch.goals.clone();
        goals.retain(|goal| !matches!(goal, Goal::EndOfNotFirst(_)));
        let is_tight = branch.next == self.grammar.tight_after;
        Branch { goals, is_tight, recursions: branch.recursions, ..Branch::default() }
    }

    /// Whether `!token` leaves a branch within `depth` tokens of the start no way to end. The lexer
    /// does not look that far ahead, so it may allow the tokens of such a branch.
    pub fn has_dead_end(&self, depth: usize) -> bool {
        let mut branches = self.start();
        for _ in 0..if self.grammar.has_restrictions() { depth } else { 0 } {
            if !branches.iter().all(|branch| self.can_end(branch)) {
                return true;
            }
            branches = self.after(&branches, &Vec::from_iter(allowed(&branches)));
            branches.truncate(200);
        }
        false
    }

    /// Tries the continuations with the fewest goals first, and gives up on an endless search.
    fn can_end(&self, branch: &Branch<'g>) -> bool {
        let mut open = vec![branch.clone()];
        for _ in 0..100 {
            let Some(branch) = open.pop() else { break };
            if branch.next.is_none() {
                return true;
            }
            let recursions = LONGEST - 1;
            open.extend(self.run(vec![Branch { recursions, ..self.shift(&branch) }]));
            open.sort_by_key(|one| std::cmp::Reverse((one.next.is_some(), one.goals.len())));
        }
        false
    }

    /// Runs branches on to their next tokens.
    fn run(&self, mut open: Vec<Branch<'g>>) -> Vec<Branch<'g>> {
        let mut ready = Vec::new();
        while let Some(mut branch) = open.pop() {
            match branch.goals.pop() {
                None => ready.push(branch),
                Some(Goal::Token(token)) if branch.forbidden.contains(&token) => {}
                Some(Goal::Token(token)) => {
                    branch.is_tight |= Some(token) == self.grammar.tight_before;
                    ready.push(Branch { next: Some(token), ..branch });
                }
                Some(goal) => self.pursue(goal, branch, &mut open),
            }
        }
        ready
    }

    fn pursue(&self, goal: Goal<'g>, mut branch: Branch<'g>, open: &mut Vec<Branch<'g>>) {
        match goal {
            Goal::Token(token) | Goal::Symbol(&Symbol::Token(token)) => {
                branch.goals.push(Goal::Token(token));
            }
            Goal::Symbol(&Symbol::Words(first, second)) => {
                branch.goals.extend([Goal::Token(second), Goal::Token(first)]);
            }
            Goal::Symbol(&Symbol::Category(category)) => {
                return self.expand(category, &branch, open);
            }
            Goal::Symbol(Symbol::Tight) => branch.is_tight = true,
            Goal::Symbol(Symbol::List(item, separator)) => {
                branch.goals.extend([Goal::More(*item, separator), Goal::Token(*item)]);
            }
            Goal::More(item, separator) => {
                open.push(branch.clone());
                branch.goals.extend([goal, Goal::Token(item)]);
                branch.goals.extend(separator.iter().rev().map(Goal::Symbol));
            }
            Goal::EndOfNotFirst(token) => {
                let index = branch.forbidden.iter().position(|&other| other == token);
                branch.forbidden.remove(index.unwrap());
            }
            Goal::NotNext(token) => branch.forbidden.push(token),
        }
        open.push(branch);
    }

    fn expand(&self, category: usize, branch: &Branch<'g>, open: &mut Vec<Branch<'g>>) {
        for rule in self.grammar.rules_of(category) {
            let mut branch = branch.clone();
            branch.recursions += usize::from(rule.is_left_recursive());
            branch.forbidden.extend(rule.not_first);
            branch.goals.extend(rule.not_next.map(Goal::NotNext));
            branch.goals.extend(rule.not_first.map(Goal::EndOfNotFirst));
            branch.goals.extend(rule.symbols.iter().rev().map(Goal::Symbol));
            // Two more are for the next token and the one after it.
            if branch.recursions <= LONGEST + 2 {
                open.push(branch);
            }
        }
    }
}
