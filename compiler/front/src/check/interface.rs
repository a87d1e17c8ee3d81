//! The declarations that need the rules: display names, contexts, the error type, the user's own tokens.

use super::Checker;
use crate::read::syntax::{self, Mention, Setting, Type};
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{
    Arm, ContextArgument, Extern, Rule, Symbol, Text, TokenId, TokenKind,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Loc, Name};

/// The other arguments of the emitted functions.
const ARGUMENTS: [&str; 3] = ["input", "options", "tokens"];

impl Checker<'_> {
    pub(super) fn check_interface(&mut self) {
        for setting in std::mem::take(&mut self.settings) {
            match setting {
                Setting::Context(name, ty) => self.add_context(name, ty),
                Setting::ErrorType(path, loc) => {
                    if self.grammar.interface.error.replace(path).is_some() {
                        self.context.diagnostics.error(loc, "a grammar has one error type");
                    }
                }
                Setting::Display(mentions, text) => {
                    mentions.into_iter().for_each(|mention| self.display(mention, &text));
                }
                Setting::Extern(ty, arms) => self.add_extern(ty, arms),
                Setting::Keywords(..) => {}
            }
        }
        if let Some(error) = self.grammar.error_token() {
            self.require_lr(self.grammar.tokens[error.index()].name.loc, "recovery by `error`");
        }
        for token in &mut self.grammar.tokens {
            if matches!(token.kind, TokenKind::Extern) && self.grammar.interface.tokens.is_none() {
                let (name, help) =
                    (&token.name, "add `= r\"…\"`, or declare your own tokens with `extern`");
                let message = format!("the token `{}` has no pattern", name.text);
                self.context.diagnostics.error(name.loc, message).help(help);
                token.kind = TokenKind::StandIn;
            }
        }
    }

    /// Reports `what` if the grammar may need a general engine. A caller that forces an engine
    /// only builds forests, and runs none of it.
    fn require_lr(&mut self, loc: Loc, what: &str) {
        if self.grammar.is_ambiguous && !self.is_engine_forced {
            self.context
                .diagnostics
                .error(loc, format!("{what} needs the deterministic parser"))
                .note("that rules out `ambiguous`, features, gaps, `#[free]` and `unspaced`");
        }
    }

    fn add_context(&mut self, name: Name, ty: Type) {
        self.require_lr(name.loc, "a context");
        let (contexts, diagnostics) =
            (&mut self.grammar.interface.contexts, &mut self.context.diagnostics);
        if let Err(error) = crate::types::parse(self.context.sources.fragment(ty.rust).clone()) {
            diagnostics.error(ty.loc, format!("this is not a type: {error}"));
        } else if ARGUMENTS.contains(&name.text.as_str())
            || contexts.iter().any(|other| other.name.text == name.text)
        {
            let message = format!("the emitted functions already have an argument `{}`", name.text);
            diagnostics.error(name.loc, message).help("give the context another name");
        } else {
            contexts.push(ContextArgument { name, ty: ty.rust });
        }
    }

    /// The symbol of a mention outside the rules. A literal that no rule has is reported.
    fn known_symbol(&mut self, mention: Mention) -> Option<Symbol> {
        let (is_literal, key) = self.keywords.key(&mention);
        if is_literal && !self.literals.contains_key(&key) {
            if self.context.diagnostics.error_count() == 0 {
                self.context
                    .diagnostics
                    .error(mention.loc(), format!("no rule has the literal {key:?}"))
                    .suggest(&key, self.literals.keys().map(String::as_str));
            }
            return None;
        }
        Some(self.symbol(mention)).filter(|&symbol| !self.is_stand_in(symbol))
    }

    fn display(&mut self, mention: Mention, text: &Text) {
        let loc = mention.loc();
        let slot = match self.known_symbol(mention) {
            Some(Symbol::Token(token)) => &mut self.grammar.tokens[token.index()].display,
            Some(Symbol::Category(id)) => &mut self.grammar.categories[id.index()].display,
            None => return,
        };
        if slot.replace(text.value.clone()).is_some() {
            self.context.diagnostics.error(loc, "this already has a display name");
        }
    }

    fn arm(&mut self, syntax::Arm { token, pattern, rust }: syntax::Arm) -> Option<Arm> {
        let loc = token.loc();
        let symbol = Some(self.symbol(token)).filter(|&symbol| !self.is_stand_in(symbol))?;
        let shown = self.grammar.show(symbol);
        let Some(token) = self.keywords.token(symbol) else {
            self.context.diagnostics.error(loc, format!("`{shown}` is a category, not a token"));
            return None;
        };
        let variables = pattern.variables().into_iter().map(|(name, _)| name.clone()).collect_vec();
        match (self.grammar.tokens[token.index()].ty, variables.first()) {
            (Some(_), None) => {
                let message = format!("`{shown}` has a meaning, but no variable here names it");
                self.context.diagnostics.error(pattern.loc, message);
            }
            (None, Some(name)) => {
                let message = format!("`{shown}` has no meaning for this variable to name");
                self.context
                    .diagnostics
                    .error(name.loc, message)
                    .help("write `_`, or give the token a type");
            }
            _ => {}
        }
        Some(Arm { token, pattern: rust, variables })
    }

    fn add_extern(&mut self, written: Type, arms: Vec<syntax::Arm>) {
        self.require_lr(written.loc, "a stream of your own tokens");
        let arms = arms.into_iter().filter_map(|arm| self.arm(arm)).collect_vec();
        let mut is_lacking = vec![false; self.grammar.tokens.len()];
        for symbol in self.grammar.rules.iter().flat_map(Rule::symbols) {
            if let Symbol::Token(token) = symbol {
                let kind = &self.grammar.tokens[token.index()].kind;
                is_lacking[token.index()] = !matches!(kind, TokenKind::Error | TokenKind::StandIn);
            }
        }
        arms.iter().for_each(|arm| is_lacking[arm.token.index()] = false);
        let lacking = (0..is_lacking.len()).filter(|&token| is_lacking[token]);
        let show = |token| format!("`{}`", self.grammar.show(Symbol::Token(TokenId::new(token))));
        let lacking = listed(lacking.map(show), "or");
        if !lacking.is_empty() {
            self.context
                .diagnostics
                .error(written.loc, format!("none of these tokens is {lacking}"))
                .help("add an arm such as `\"+\" = Token::Plus` for each");
        }
        let Some(ty) = self.written_type(written) else { return };
        if self.grammar.interface.tokens.replace(Extern { ty, arms }).is_some() {
            self.context.diagnostics.error(written.loc, "a grammar has one `extern`");
        }
    }
}
