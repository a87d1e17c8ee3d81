//! The actions of `notation.lalrpop`: from stretches of tokens to pieces of syntax.

use super::Conditions;
use super::syntax::{
    Alternative, Attributes, DaughterAttribute, Element, Item, Meaning, Mention, Primary, Rules,
    TokenAttributes,
};
use super::token::{Kind, Token};
use super::tree::Tree;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Feature, Layout, Literal, Module, Path, Pattern, PatternKind, Shape, Text,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Fragment, Loc, Name, Sources};
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;

/// An entry between the brackets of a pattern.
pub(crate) enum Field {
    Plain(Pattern<Name>),
    Labelled(Name, Pattern<Name>),
    Rest(Option<Name>, Loc),
}

pub(crate) struct Builder<'b, 't> {
    pub(super) tokens: &'b [Token<'t>],
    pub(super) sources: &'b mut Sources,
    pub(super) conditions: &'b mut Conditions,
    pub(super) diagnostics: &'b mut Diagnostics,
}

pub(super) fn name_of(tree: &Tree) -> Name {
    let text = tree.token.to_string();
    Name { text: text.strip_prefix("r#").unwrap_or(&text).into(), loc: tree.loc }
}

pub(super) fn string_of(tree: &Tree) -> Option<Text> {
    let literal: syn::LitStr = syn::parse2(tree.token.clone().into()).ok()?;
    Some(Text { value: literal.value(), loc: tree.loc })
}

fn mention_of(tree: &Tree) -> Option<Mention> {
    match tree.token {
        TokenTree::Ident(_) => Some(Mention::Name(name_of(tree))),
        _ => string_of(tree).map(Mention::Literal),
    }
}

fn wildcard(loc: Loc) -> Pattern<Name> {
    Pattern::node(Shape::Wildcard, Vec::new(), loc)
}

impl Builder<'_, '_> {
    /// Where some tokens stand. For none, that is the token before.
    pub(super) fn loc(&self, range: Range<usize>) -> Loc {
        let last = self.tokens[range.end.clamp(1, self.tokens.len()) - 1].loc;
        if range.is_empty() { last } else { self.tokens[range.start].loc.to(last) }
    }

    fn stream(&self, range: Range<usize>) -> TokenStream {
        let (mut stream, mut depth) = (TokenStream::new(), 0);
        for token in self.tokens.get(range).unwrap_or_default() {
            if depth == 0 {
                let is_inner = |tree: &&Tree| token.kind == Kind::Attribute && tree.is_punct('!');
                stream.extend(
                    token
                        .trees
                        .iter()
                        .filter(|tree| !is_inner(tree))
                        .map(|tree| tree.token.clone()),
                );
            }
            match token.kind {
                Kind::Fixed("(" | "[" | "{") => depth += 1,
                Kind::Fixed(")" | "]" | "}") => depth -= 1,
                _ => {}
            }
        }
        stream
    }

    pub(super) fn fragment(&mut self, range: Range<usize>) -> Fragment {
        self.sources.add_fragment(self.stream(range))
    }

    pub(super) fn name(&self, index: usize) -> Name {
        name_of(&self.tokens[index].trees[0])
    }

    pub(super) fn text(&mut self, index: usize) -> Text {
        let token = &self.tokens[index];
        string_of(&token.trees[0]).unwrap_or_else(|| {
            self.diagnostics.error(token.loc, "this string is malformed");
            Text { value: "?".into(), loc: token.loc }
        })
    }

    pub(super) fn path(&mut self, range: Range<usize>) -> Path {
        let names = range.clone().filter(|&index| self.tokens[index].kind != Kind::Fixed("::"));
        Path {
            segments: names.map(|index| self.name(index).text).collect_vec(),
            rust: self.fragment(range),
        }
    }

    fn inside(&self, attribute: usize) -> &[Tree] {
        self.tokens[attribute].trees.last().map_or(&[], |brackets| &brackets.children)
    }

    pub(super) fn module(
        &mut self,
        prefix: Range<usize>,
        attributes: &[usize],
        name: Name,
    ) -> Item {
        let documented = attributes
            .iter()
            .any(|&index| self.inside(index).first().is_some_and(|tree| tree.is_word("doc")));
        let is_mark =
            |&index: &usize| matches!(self.inside(index), [word] if word.is_word("local"));
        let mark = attributes.iter().copied().find(is_mark);
        let mut kept = self.stream(prefix.start..mark.unwrap_or(prefix.end));
        kept.extend(mark.map(|mark| self.stream(mark + 1..prefix.end)));
        let prefix = self.sources.add_fragment(kept);
        Item::Module(Module { name, prefix, documented, is_local: mark.is_some() })
    }

    pub(super) fn attributes(&mut self, indices: &[usize]) -> Attributes {
        let tokens = indices.iter().map(|&index| &self.tokens[index]);
        let is_left_out = !self.conditions.admit(tokens, self.diagnostics);
        let mut attributes = Attributes { is_left_out, ..Attributes::default() };
        for &index in indices {
            let loc = self.tokens[index].loc;
            let name =
                self.inside(index).first().map(|tree| tree.token.to_string()).unwrap_or_default();
            let argument = match self.inside(index) {
                [_, brackets] if brackets.children.len() == 1 => brackets.children.first(),
                _ => None,
            };
            match name.as_str() {
                "doc" => attributes.docs.push(self.fragment(index..index + 1)),
                "cfg" => {}
                "free" => attributes.is_free = true,
                "inline" => attributes.is_inline = true,
                "prec" => {
                    attributes.precedence = argument.and_then(mention_of);
                    if attributes.precedence.is_none() {
                        self.diagnostics
                            .error(loc, "`prec` takes the name of a level or a token")
                            .help("write `#[prec(name)]`");
                    }
                }
                "weight" => {
                    let number = argument.and_then(|tree| {
                        tree.token.to_string().replace('_', "").parse::<f64>().ok()
                    });
                    attributes.weight = number.filter(|weight| weight.is_finite());
                    if attributes.weight.is_none() {
                        self.diagnostics
                            .error(loc, "`weight` takes a number that is not negative")
                            .help("write `#[weight(0.3)]`");
                    }
                }
                _ => {
                    _ = self.diagnostics.error(loc, format!("unknown attribute `{name}`")).suggest(
                        &name,
                        [
                            "above",
                            "cfg",
                            "conjunct",
                            "free",
                            "inline",
                            "island",
                            "prec",
                            "scattered",
                            "weight",
                        ],
                    )
                }
            }
        }
        attributes
    }

    /// An attribute that stands before a daughter.
    pub(super) fn daughter_attribute(&mut self, index: usize) -> Element {
        let loc = self.tokens[index].loc;
        let name = name_of(&self.inside(index)[0]).text;
        let attribute = match name.as_str() {
            "conjunct" => DaughterAttribute::Conjunct,
            "island" => DaughterAttribute::Island,
            "scattered" => DaughterAttribute::Scattered,
            _ => return self.above(index),
        };
        if self.inside(index).len() > 1 {
            self.diagnostics
                .error(loc, format!("`{name}` takes no argument"))
                .help(format!("write `#[{name}]` before a daughter"));
        }
        Element::Attribute(attribute, loc)
    }

    /// `#[above(level)]`, or a mark that asks for nothing if it is malformed.
    fn above(&mut self, index: usize) -> Element {
        let level = match self.inside(index) {
            [_, brackets] if brackets.children.len() == 1 => mention_of(&brackets.children[0]),
            _ => None,
        };
        if level.is_none() {
            self.diagnostics
                .error(self.tokens[index].loc, "`above` takes the name of a level or a token")
                .help("write `#[above(name)]`");
        }
        level.map_or(Element::Layout(Layout::Glue), Element::Above)
    }

    pub(super) fn token_attributes(&mut self, indices: &[usize]) -> TokenAttributes {
        let mut attributes = TokenAttributes::default();
        for &index in indices {
            let loc = self.tokens[index].loc;
            let name = self.inside(index).first().map(|tree| tree.token.to_string());
            match name.unwrap_or_default().as_str() {
                "example" => attributes.example = attributes.example.or(self.example(index)),
                "trusted" => attributes.is_trusted = true,
                "doc" | "cfg" => {}
                name => {
                    let message = format!("the attribute `{name}` has no effect on a token");
                    self.diagnostics.warning(loc, message).suggest(name, ["example", "trusted"]);
                }
            }
        }
        attributes
    }

    /// The text of the attribute `#[example("…")]`.
    fn example(&mut self, index: usize) -> Option<Text> {
        let text = match self.inside(index) {
            [_, brackets] if brackets.children.len() == 1 => string_of(&brackets.children[0]),
            _ => None,
        };
        if text.is_none() {
            self.diagnostics
                .error(self.tokens[index].loc, "`example` takes one text of the token")
                .help("write `#[example(\"…\")]`");
        }
        text
    }

    /// Attributes before the name of a category hold for each of the rules that follow.
    pub(super) fn rules(
        &mut self,
        attributes: &[usize],
        features: &[Feature],
        mut rules: Rules,
    ) -> Item {
        rules
            .alternatives
            .iter_mut()
            .for_each(|alternative| alternative.features = features.to_vec());
        let shared = self.attributes(attributes);
        for Alternative { attributes: own, loc, .. } in &mut rules.alternatives {
            if std::mem::replace(&mut own.is_inline, shared.is_inline) {
                self.diagnostics
                    .error(*loc, "`#[inline]` is for a whole category")
                    .help("put it before the category's name");
            }
            own.precedence = own.precedence.take().or_else(|| shared.precedence.clone());
            own.is_free |= shared.is_free;
            own.weight = own.weight.or(shared.weight);
        }
        rules.alternatives.iter_mut().for_each(Alternative::gather_weights);
        Item::Rules(Rules { docs: shared.docs, ..rules })
    }

    pub(super) fn template(
        &mut self,
        parameters: Vec<Name>,
        attributes: &[usize],
        features: &[Feature],
        rules: Rules,
    ) -> Item {
        match self.rules(attributes, features, rules) {
            Item::Rules(rules) => Item::Template(parameters, rules),
            other => other,
        }
    }

    pub(super) fn group(&mut self, rules: Vec<Alternative>, range: Range<usize>) -> Primary {
        let loc = self.loc(range);
        if !rules.is_empty() {
            return Primary::Group(rules, loc);
        }
        self.diagnostics
            .error(loc, "`cfg` leaves this group without a rule")
            .help("put the `cfg` on the rule that holds the group");
        Primary::Symbol(Mention::Literal(Text { value: "?".into(), loc }))
    }

    pub(super) fn action(&mut self, index: usize) -> Meaning {
        let trees = self.tokens[index].trees;
        let block = &trees[trees.len() - 1];
        let code = self.sources.add_fragment(block.token.clone().into());
        Meaning::Action { code, fallible: trees[2].is_punct('?'), loc: block.loc }
    }

    pub(super) fn literal(&mut self, range: Range<usize>) -> Pattern<Name> {
        let loc = self.loc(range.clone());
        let literal = match syn::parse2(self.stream(range.clone())) {
            Ok(syn::Lit::Str(text)) => Literal::Text(text.value()),
            Ok(syn::Lit::Char(character)) => Literal::Character(character.value()),
            Ok(syn::Lit::Byte(byte)) => Literal::Number(byte.value().to_string()),
            Ok(syn::Lit::Int(number)) => Literal::Number(number.base10_digits().into()),
            Ok(syn::Lit::Float(number)) if number.base10_digits().contains(['.', 'e']) => {
                Literal::Number(number.base10_digits().into())
            }
            Ok(syn::Lit::Float(number)) => Literal::Number(format!("{}.0", number.base10_digits())),
            Ok(syn::Lit::Bool(truth)) => Literal::Truth(truth.value),
            _ => {
                self.diagnostics.error(
                    loc,
                    "a literal in a meaning is a number, a string, a character or a `bool`",
                );
                Literal::Truth(false)
            }
        };
        Pattern::node(Shape::Literal(literal, self.fragment(range)), Vec::new(), loc)
    }

    pub(super) fn constant(&mut self, path: Path, range: Range<usize>) -> Pattern<Name> {
        let loc = self.loc(range);
        match path.segments.as_slice() {
            [name] if name == "None" => Pattern::node(Shape::Optional, Vec::new(), loc),
            [name] if !name.starts_with(char::is_uppercase) => {
                Pattern::variable(Name { text: name.clone(), loc }, loc)
            }
            _ => Pattern::node(Shape::Constant(path), Vec::new(), loc),
        }
    }

    fn unlabelled(&mut self, field: Field) -> Pattern<Name> {
        match field {
            Field::Plain(pattern) => pattern,
            Field::Rest(None, loc) => wildcard(loc),
            Field::Rest(Some(name), loc) => {
                self.diagnostics.error(loc, "only a list has a rest");
                Pattern::variable(name, loc)
            }
            Field::Labelled(label, pattern) => {
                self.diagnostics.error(label.loc, "named fields go in braces");
                pattern
            }
        }
    }

    pub(super) fn positional(
        &mut self,
        path: Option<Path>,
        fields: Vec<Field>,
        range: Range<usize>,
    ) -> Pattern<Name> {
        let mut parts = fields.into_iter().map(|field| self.unlabelled(field)).collect_vec();
        let shape = match path {
            Some(path) if path.segments == ["Some"] && parts.len() == 1 => Shape::Optional,
            Some(path) => Shape::Positional(path),
            None if parts.len() == 1 && self.tokens[range.end - 2].kind != Kind::Fixed(",") => {
                return parts.remove(0);
            }
            None => Shape::Tuple,
        };
        Pattern::node(shape, parts, self.loc(range))
    }

    pub(super) fn named(
        &mut self,
        path: Path,
        fields: Vec<Field>,
        range: Range<usize>,
    ) -> Pattern<Name> {
        let label = |field| match field {
            Field::Labelled(label, pattern) => (label, pattern),
            Field::Plain(Pattern { kind: PatternKind::Variable(name), loc }) => {
                (name.clone(), Pattern::variable(name, loc))
            }
            Field::Rest(None, loc) => (Name { text: "..".into(), loc }, wildcard(loc)),
            field => {
                let pattern = self.unlabelled(field);
                self.diagnostics
                    .error(pattern.loc, "this field needs a name")
                    .help("write `field: pattern`");
                (Name { text: "field".into(), loc: pattern.loc }, pattern)
            }
        };
        let (labels, parts) = fields.into_iter().map(label).unzip();
        Pattern::node(Shape::Named(path, labels), parts, self.loc(range))
    }

    pub(super) fn list(&mut self, fields: Vec<Field>, range: Range<usize>) -> Pattern<Name> {
        let (mut rest, mut parts) = (None, Vec::new());
        for field in fields {
            parts.push(match field {
                Field::Rest(name, loc) => {
                    if rest.replace(parts.len()).is_some() {
                        self.diagnostics.error(loc, "a list has at most one rest");
                    }
                    name.map_or_else(
                        || wildcard(loc),
                        |name| Pattern::variable(name.clone(), name.loc),
                    )
                }
                field => self.unlabelled(field),
            });
        }
        Pattern::node(Shape::List(rest), parts, self.loc(range))
    }
}
