//! The forms that need `contextual;`. Their tokens overlap with most others.

use super::daughters::Daughter;
use super::rules::Mother;
use super::{Writer, require};
use crate::types::{Leaf, Type};

impl Writer {
    /// Declares `contextual`, and mostly settles every tie between patterns.
    pub(super) fn declare_contextual(&mut self) {
        self.declare("contextual");
        let mut names: Vec<_> = self.tokens.iter().map(|token| token.0).collect();
        if names.len() > 1 && (self.dialect.is_deterministic() || self.one_in(2)) {
            self.rng.shuffle(&mut names);
            self.declare(format!("prefer {}", names.join(", ")));
        }
    }

    /// Whether only the grammar's own lexer can read it.
    pub(super) fn needs_built_in_lexer(&self) -> bool {
        let forms = ["tight_mark", "tight_rule", "indented_block", "words_in_one_literal"];
        forms.iter().any(|form| self.forms.contains(form))
    }
}

pub(super) fn overlapping_token(writer: &mut Writer) -> Option<Daughter> {
    require(writer.dialect.is_contextual)?;
    let (name, pattern) = writer.pick(&[
        ("key", r#""[A-Za-z0-9-]+""#),
        ("signs", r#""[-+*<=>]{1,3}""#),
        ("path", r#""[a-z]+(::[a-z]+)*""#),
        ("unicode", r#""[a-zé-öα-ω]+""#),
    ]);
    writer.token(name, Leaf::String, pattern)
}

pub(super) fn tight_mark(writer: &mut Writer, daughters: &String) -> Option<String> {
    require(writer.dialect.is_contextual)?;
    Some(format!("%tight {daughters}"))
}

/// A text in quotes, which may have anything that is otherwise skipped.
pub(super) fn tight_rule(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.is_contextual)?;
    let Daughter { text, ty, .. } = writer.token("chars", Leaf::String, r#""[ -~&&[^%()`]]+""#)?;
    let path = writer.variant(mother.owner, vec![ty]);
    let end = writer.pick(&["", "", "%tight"]);
    Some(format!(r#"{} %tight x:{text} %tight "%" {end} <=> {path}(x)"#, writer.new_word()))
}

pub(super) fn words_in_one_literal(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.is_contextual)?;
    let first = writer.new_word();
    let second = writer.word();
    let literal = format!("{} {}", first.trim_end_matches('"'), &second[1..]);
    Some(format!("{literal} <=> {}", writer.variant(mother.owner, Vec::new())))
}

pub(super) fn indented_block(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.is_contextual)?;
    writer.declare("indentation newline, indent, dedent");
    writer.declare(r#"skip "[ \t]+""#);
    let Daughter { text, ty, .. } = writer.leaf();
    let field = writer.field(&Type::list(ty));
    let path = writer.variant(mother.owner, vec![field]);
    let lines = format!("x:(^{text} newline)+");
    Some(format!("{} newline indent {lines} dedent {} <=> {path}(x)", writer.word(), writer.word()))
}

pub(super) fn reserved_against_one_token(writer: &mut Writer) -> Option<()> {
    require(writer.dialect.is_contextual)?;
    let token = writer.rng.choice(&writer.tokens)?.0;
    let word = writer.known_keyword()?;
    writer.declare(format!("keywords not {token} {word}"));
    Some(())
}
