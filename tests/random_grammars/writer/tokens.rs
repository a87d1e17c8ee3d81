//! Tokens with a pattern. No two of the patterns here match one text.

use super::contextual::overlapping_token;
use super::daughters::Daughter;
use super::{Forms, Writer, forms, require};
use crate::types::{Leaf, Type};

pub(super) const TOKENS: Forms<Daughter> = forms![
    6 string_token,
    4 borrowed_token,
    6 integer_token,
    1 float_token,
    1 character_token,
    1 from_str_token,
    1 module_token,
    1 escaping_module_token,
    1 lossy_module_token,
    1 scanned_token,
    12 overlapping_token,
];

impl Writer {
    /// Declares a token. `rest` is its pattern, and what follows that.
    pub(super) fn token(&mut self, name: &'static str, leaf: Leaf, rest: &str) -> Option<Daughter> {
        self.token_with_attributes("", name, leaf, rest)
    }

    fn token_with_attributes(
        &mut self,
        attributes: &str,
        name: &'static str,
        leaf: Leaf,
        rest: &str,
    ) -> Option<Daughter> {
        let ty = Type::Leaf(leaf);
        if !self.has_token(name) {
            let spelt = self.types.spell(&ty, "'input");
            self.declare(format!("{attributes}token {name}: {spelt} = {rest}"));
            self.tokens.push((name, Some(ty.clone())));
        }
        Some(Daughter::closed(name, ty))
    }

    pub(super) fn has_token(&self, name: &str) -> bool {
        self.tokens.iter().any(|token| token.0 == name)
    }

    pub(super) fn untyped_token(&mut self) -> String {
        if !self.has_token("register") {
            self.declare(r#"token register = r"\$[0-9]""#);
            self.tokens.push(("register", None));
        }
        "register".into()
    }
}

fn string_token(writer: &mut Writer) -> Option<Daughter> {
    let example = writer.pick(&["", "", r#"#[example("anna")] "#]);
    writer.token_with_attributes(example, "name", Leaf::String, r#""[a-z]+""#)
}

fn borrowed_token(writer: &mut Writer) -> Option<Daughter> {
    require(writer.dialect.runs_rust())?;
    writer.token("label", Leaf::Str, r#""[A-Z][a-z]*""#)
}

fn integer_token(writer: &mut Writer) -> Option<Daughter> {
    let known = ["byte", "count", "signed"].into_iter().find(|name| writer.has_token(name));
    match known.unwrap_or_else(|| writer.pick(&["byte", "count", "signed"])) {
        "byte" => writer.token("byte", Leaf::U8, r#""[0-9]+""#),
        "count" => writer.token("count", Leaf::U32, r#""[0-9]+""#),
        _ => writer.token("signed", Leaf::I64, r#""-?[0-9]+""#),
    }
}

fn float_token(writer: &mut Writer) -> Option<Daughter> {
    writer.token("float", Leaf::F64, r#"r"[0-9]+\.[0-9]+""#)
}

fn character_token(writer: &mut Writer) -> Option<Daughter> {
    writer.token("greek", Leaf::Char, r#""[α-ω]""#)
}

fn from_str_token(writer: &mut Writer) -> Option<Daughter> {
    require(!writer.dialect.has_twin)?;
    writer.token("tag", Leaf::Tag, r#""@[a-z]+""#)
}

fn module_token(writer: &mut Writer) -> Option<Daughter> {
    writer.token("hex", Leaf::U32, r##""#[0-9a-f]{1,4}" with linked::hex"##)
}

fn escaping_module_token(writer: &mut Writer) -> Option<Daughter> {
    writer.token("quoted", Leaf::Quoted, r#"r"'([a-z ]|\\['\\])*'" with linked::quoted"#)
}

fn lossy_module_token(writer: &mut Writer) -> Option<Daughter> {
    writer.token("pairs", Leaf::U32, r#""§[0-9]{1,3}" with linked::pairs"#)
}

fn scanned_token(writer: &mut Writer) -> Option<Daughter> {
    let rest = r#""`" scan linked::backticks"#;
    writer.token_with_attributes(r#"#[example("`a b`")] "#, "code", Leaf::String, rest)
}
