//! The declarations that need the rules: display names, contexts, the error type, the user's own tokens.

use super::checker::Checker;
use crate::read::syntax::{self, Mention, Setting, Type};
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{Arm, ContextArgument, Extern, Symbol, Text, TokenId, TokenKind};
use ambigram_model::source::{Loc, Name};

/// The other arguments of the emitted functions.
const ARGUMENTS: [&str; 3] = ["input", "options", "tokens"];

impl Checker<'_> {
    pub(super) fn check_interface(&mut self) {
        for setting in &std::mem::take(&mut self.settings) {
            match setting {
                Setting::Context(name, ty) => self.add_context(name, *ty),
                Setting::ErrorType(path, loc) => {
                    if self.grammar.interface.error.replace(*path).is_some() {
                        self.error(*loc, "a grammar has one error type");
                    }
                }
                Setting::Display(mentions, text) => {
                    for mention in mentions {
                        self.add_display_name(mention, text);
                    }
                }
                Setting::Extern(ty, arms) => self.add_extern(*ty, arms),
                Setting::Keywords(..) => {}
            }
        }
        if let Some(error) = self.grammar.error_token() {
            self.require_lr(self.grammar.tokens[error.index()].name.loc, "recovery by `error`");
        }
        if self.grammar.interface.tokens.is_none() {
            self.require_patterns();
        }
    }

    fn require_patterns(&mut self) {
        for token in &mut self.grammar.tokens {
            if matches!(token.kind, TokenKind::Extern) {
                let message = format!("the token `{}` has no pattern", token.name.text);
                let error = self.context.diagnostics.error(token.name.loc, message);
                error.help("add `= r\"…\"`, or declare your own tokens with `extern`");
                token.kind = TokenKind::StandIn;
            }
        }
    }

    /// Reports `what` if the grammar may need a general engine. A caller that forces an engine
    /// only builds forests, and runs none of it.
    fn require_lr(&mut self, loc: Loc, what: &str) {
        if self.grammar.is_ambiguous && !self.is_engine_forced {
            self.error(loc, format!("{what} needs the deterministic parser"))
                .note("that rules out `ambiguous`, features, gaps, `#[free]` and `unspaced`");
        }
    }

    fn add_context(&mut self, name: &Name, ty: Type) {
        self.require_lr(name.loc, "a context");
        if !self.check_type(ty) {
            return;
        }
        let contexts = &mut self.grammar.interface.contexts;
        let is_taken = ARGUMENTS.contains(&name.text.as_str())
            || contexts.iter().any(|other| other.name.text == name.text);
        if is_taken {
            let message = format!("the emitted functions already have an argument `{}`", name.text);
            self.error(name.loc, message).help("give the context another name");
        } else {
            contexts.push(ContextArgument { name: name.clone(), ty: ty.rust });
        }
    }

    fn add_display_name(&mut self, mention: &Mention, text: &Text) {
        let key = self.letter_case.key(mention);
        if key.is_literal && !self.literals.contains_key(&key.text) {
            return self.report_unknown_literal(&key.text, mention.loc());
        }
        let display = match self.symbol(mention) {
            symbol if self.is_stand_in(symbol) => return,
            Symbol::Token(token) => &mut self.grammar.tokens[token.index()].display,
            Symbol::Category(category) => &mut self.grammar.categories[category.index()].display,
        };
        if display.replace(text.value.clone()).is_some() {
            self.error(mention.loc(), "this already has a display name");
        }
    }

    pub(super) fn report_unknown_literal(&mut self, text: &str, loc: Loc) {
        // The literal may be in a rule that an error has lost.
        if self.has_errors() {
            return;
        }
        let mut known = Vec::new();
        for literal in self.literals.keys() {
            known.push(literal.as_str());
        }
        let message = format!("no rule has the literal {text:?}");
        self.context.diagnostics.error(loc, message).suggest_among(text, &known);
    }

    fn arm(&mut self, written: &syntax::Arm) -> Option<Arm> {
        let symbol = self.symbol(&written.token);
        if self.is_stand_in(symbol) {
            return None;
        }
        let shown = self.grammar.show(symbol);
        let Some(token) = self.token_of(symbol) else {
            self.error(written.token.loc(), format!("`{shown}` is a category, not a token"));
            return None;
        };
        let mut variables = Vec::new();
        for &(name, _) in &written.pattern.variables() {
            variables.push(name.clone());
        }
        match (self.grammar.tokens[token.index()].ty, variables.first()) {
            (Some(_), None) => {
                let message = format!("`{shown}` has a meaning, but no variable here names it");
                self.error(written.pattern.loc, message);
            }
            (None, Some(name)) => {
                self.error(name.loc, format!("`{shown}` has no meaning for this variable to name"))
                    .help("write `_`, or give the token a type");
            }
            _ => {}
        }
        Some(Arm { token, pattern: written.rust, variables })
    }

    fn add_extern(&mut self, written: Type, written_arms: &[syntax::Arm]) {
        self.refuse_what_needs_text(written.loc);
        let mut arms = Vec::new();
        for arm in written_arms {
            if let Some(arm) = self.arm(arm) {
                arms.push(arm);
            }
        }
        self.require_arms(&arms, written.loc);
        let Some(ty) = self.written_type(written) else { return };
        if self.grammar.interface.tokens.is_some() {
            self.error(written.loc, "a grammar has one `extern`");
        }
        self.grammar.interface.tokens = Some(Extern { loc: written.loc, ty, arms });
    }

    /// Reports an `extern` in a grammar whose parser cannot do without the text of the tokens.
    fn refuse_what_needs_text(&mut self, loc: Loc) {
        if self.is_engine_forced {
            return;
        }
        if self.grammar.has_features {
            self.error(loc, "`extern` cannot be used in a grammar that is parsed by unification")
                .note(
                    "features and gaps need unification, and so do untyped rules under a Rust type",
                );
        } else if self.grammar.adjacency.is_some() {
            self.error(loc, "`extern` cannot be used with `unspaced`")
                .note("that tries each way to cut a text, and your own lexer gives only one");
        }
    }

    /// Reports the tokens that some rule reads and no arm gives.
    fn require_arms(&mut self, arms: &[Arm], loc: Loc) {
        let mut is_lacking = self.tokens_in_rules();
        for arm in arms {
            is_lacking[arm.token.index()] = false;
        }
        let mut lacking = Vec::new();
        for (index, token) in self.grammar.tokens.iter().enumerate() {
            if is_lacking[index] && !matches!(token.kind, TokenKind::Error | TokenKind::StandIn) {
                let shown = self.grammar.show(Symbol::Token(TokenId::new(index)));
                lacking.push(format!("`{shown}`"));
            }
        }
        if !lacking.is_empty() {
            self.error(loc, format!("none of these tokens is {}", listed(lacking, "or")))
                .help("add an arm such as `\"+\" = Token::Plus` for each");
        }
    }
}
