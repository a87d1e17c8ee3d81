//! `contextual`, `prefer`, `indentation` and `%tight`: the declarations that tell tokens apart.

use super::checker::Checker;
use super::spelling;
use crate::read::syntax::{Brackets, Lexing, Mention};
use ambigram_model::grammar::{
    Grammar, Indentation, Layout, Preference, Symbol, TokenId, TokenKind,
};
use ambigram_model::source::{Loc, Name};

/// What messages call the three tokens that `indentation` names, unless the user says otherwise.
const DISPLAY_NAMES: [&str; 3] =
    ["the end of the line", "an indented line", "the end of the block"];

/// The two further tokens, which no rule has. Each is read where a line is indented wrongly, and its
/// name is the message.
const MISTAKES: [&str; 2] = [
    "this line is indented less than its block, but not like any block around it",
    "this line mixes tabs and spaces in another way than its block",
];

const INDENTATION_FORM: &str =
    "write `indentation newline, indent, dedent outside \"(\" \")\", \"[\" \"]\";`";

impl Checker<'_> {
    /// Enters as much of a declaration as the rules need, and keeps it for `check_lexing`.
    pub(super) fn declare_lexing(&mut self, declaration: Lexing, loc: Loc) {
        match &declaration {
            Lexing::Contextual => self.grammar.lexing.contextual = Some(loc),
            Lexing::Indentation(names, _) => self.declare_indentation(names, loc),
            Lexing::Guards(patterns) => self.grammar.lexing.conditions = Some(patterns.clone()),
            Lexing::Prefer(_) => {}
        }
        self.lexing.push((declaration, loc));
    }

    fn declare_indentation(&mut self, names: &[Name], loc: Loc) {
        let is_second = self.grammar.lexing.indentation.is_some();
        if is_second || names.len() != DISPLAY_NAMES.len() {
            if is_second {
                self.error(loc, "a grammar has one `indentation`");
            } else {
                self.error(loc, "`indentation` names three tokens").help(INDENTATION_FORM);
            }
            for name in names {
                self.maybe_defined.insert(name.text.clone());
            }
            return;
        }
        let newline = TokenId::new(self.grammar.tokens.len());
        for name in names {
            let token = self.grammar.add_token(name.clone(), TokenKind::Line);
            if self.names.insert(name.text.clone(), Symbol::Token(token)).is_some() {
                self.error(name.loc, format!("`{}` is defined twice", name.text));
            }
        }
        for &mistake in &MISTAKES {
            self.grammar.add_token(Name { text: mistake.into(), loc }, TokenKind::Line);
        }
        self.grammar.lexing.indentation = Some(Indentation { newline, brackets: Vec::new() });
    }

    /// Resolves the tokens that the declarations mention, once the rules have named their literals.
    pub(super) fn check_lexing(&mut self) {
        for (declaration, loc) in &std::mem::take(&mut self.lexing) {
            match declaration {
                Lexing::Contextual => self.check_contextual(*loc),
                Lexing::Guards(_) => {
                    self.require_own_contextual_lexer(*loc, "`%capital` or `#[before]`");
                }
                Lexing::Prefer(mentions) => self.add_preferences(mentions, *loc),
                Lexing::Indentation(_, brackets) => self.check_indentation(brackets.as_ref(), *loc),
            }
        }
        spelling::match_apostrophes(&mut self.grammar);
        if let Some(loc) = self.first_tight() {
            self.require_own_contextual_lexer(loc, "`%tight`");
        }
    }

    fn check_contextual(&mut self, loc: Loc) {
        let Grammar { lexicon, adjacency, splits_on_space, interface, .. } = &self.grammar;
        if lexicon.is_some()
            && (adjacency.is_some() || *splits_on_space || interface.tokens.is_some())
        {
            self.error(loc, "a `lexicon` cannot be used with `unspaced`, `extern` or an NLTK file")
                .note("its words are found by a contextual lexer, which reads text without spaces after `skip \"\";`");
        } else if self.grammar.adjacency.is_some() {
            self.error(loc, "a grammar cannot be both `contextual` and `unspaced`")
                .note("one takes the longest token at each place, and the other tries them all");
        } else if self.grammar.splits_on_space {
            self.error(loc, "a grammar that includes an NLTK file cannot be `contextual`")
                .note("its text is cut at white space, as NLTK does");
        }
    }

    /// The first rule or token that has a `%tight`.
    fn first_tight(&self) -> Option<Loc> {
        for rule in &self.grammar.rules {
            if rule.has_tight() {
                return Some(rule.loc);
            }
        }
        for (token, [before, after]) in &self.grammar.spacing {
            if before.contains(&Layout::TIGHT) || after.contains(&Layout::TIGHT) {
                return Some(self.grammar.token(*token).name.loc);
            }
        }
        None
    }

    fn require_own_contextual_lexer(&mut self, loc: Loc, what: &str) {
        if self.grammar.interface.tokens.is_some() {
            self.error(loc, format!("{what} cannot be used with `extern`"))
                .note("it is about the text between tokens, which only your own lexer sees");
        } else if !self.grammar.is_contextual() {
            self.error(loc, format!("{what} needs a contextual lexer")).help("add `contextual;`");
        }
    }

    fn check_indentation(&mut self, brackets: Option<&Brackets>, loc: Loc) {
        self.require_own_contextual_lexer(loc, "`indentation`");
        let Some(mut indentation) = self.grammar.lexing.indentation.take() else { return };
        for (index, &name) in DISPLAY_NAMES.iter().enumerate() {
            let token = &mut self.grammar.tokens[indentation.newline.index() + index];
            token.display.get_or_insert_with(|| name.into());
        }
        if let Some(Brackets { word, pairs }) = brackets {
            if word.text != "outside" {
                let message = format!("expected `outside`, found `{}`", word.text);
                self.error(word.loc, message).help(INDENTATION_FORM);
            }
            for pair in pairs {
                self.add_brackets(pair, &mut indentation.brackets);
            }
        }
        self.grammar.lexing.indentation = Some(indentation);
    }

    fn add_brackets(&mut self, pair: &[Mention], brackets: &mut Vec<[TokenId; 2]>) {
        let [opening, closing] = pair else {
            self.error(pair[0].loc(), "a pair of brackets is two tokens").help(INDENTATION_FORM);
            return;
        };
        let Some(opens) = self.token_with_text(opening) else { return };
        let Some(closes) = self.token_with_text(closing) else { return };
        brackets.push([opens, closes]);
        if brackets.iter().any(|&[first, second]| first == closes || second == opens) {
            self.error(closing.loc(), "a token cannot both open and close brackets");
        }
    }

    fn add_preferences(&mut self, mentions: &[Mention], loc: Loc) {
        if mentions.len() < 2 {
            self.error(loc, "`prefer` needs two tokens or more")
                .help("write `prefer first, second;`");
        }
        let mut ranked = Vec::new();
        for mention in mentions {
            match mention {
                Mention::Name(name) if name.text == "skip" && !self.names.contains_key("skip") => {
                    ranked.push(vec![None]);
                }
                Mention::Name(name) if !self.word_classes(name).is_empty() => {
                    ranked.push(self.word_classes(name));
                }
                _ => match self.token_with_text(mention) {
                    Some(token) => ranked.push(vec![Some(token)]),
                    None => return,
                },
            }
        }
        for later in 1..ranked.len() {
            let loc = mentions[later].loc();
            for &winner in &ranked[later - 1] {
                for &loser in &ranked[later] {
                    self.grammar.lexing.preferences.push(Preference { winner, loser, loc });
                }
            }
        }
    }

    /// The tokens of the `lexicon` with this name, if there is one, as a preference names them.
    fn word_classes(&self, name: &Name) -> Vec<Option<TokenId>> {
        let mut classes = Vec::new();
        for (index, token) in self.grammar.tokens.iter().enumerate() {
            if token.is_word_class() && token.name.text == name.text {
                classes.push(Some(TokenId::new(index)));
            }
        }
        classes
    }

    /// The literal or the pattern that a declaration mentions. Anything else is reported.
    fn token_with_text(&mut self, mention: &Mention) -> Option<TokenId> {
        let key = self.letter_case.key(mention);
        if key.is_literal && !self.literals.contains_key(&key.text) {
            self.report_unknown_literal(&key.text, mention.loc());
            return None;
        }
        let symbol = self.symbol(mention);
        let token = self.token_of(symbol);
        match token.map(|token| &self.grammar.token(token).kind) {
            Some(TokenKind::Literal | TokenKind::Pattern(_)) => return token,
            Some(TokenKind::StandIn) => {}
            _ => {
                let message =
                    format!("`{}` is neither a literal nor a token with a regex", key.text);
                self.error(mention.loc(), message);
            }
        }
        None
    }
}
