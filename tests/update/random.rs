//! Random edits of texts that have comments between any two tokens.
//!
//! A value is edited by way of its text: a node is replaced, removed, doubled or swapped with another,
//! and the outcome is parsed. That also gives a small change for `update` to be measured against.

use super::grammars::{blocks, calc, json};
use super::lua::grammar::lua;
use super::toml::grammar::toml;
use ambigram::{SyntaxKind, SyntaxTree};
use fastrand::Rng;
use std::ops::Range;

const ROUNDS: u64 = 60;

/// The functions of a start symbol. A value is stood for by a text that has it.
struct Language {
    syntax: fn(&str) -> Option<SyntaxTree<'_>>,
    generated: fn(&str) -> Option<String>,
    is_equal: fn(&str, &str) -> bool,
    update: fn(&str, &str) -> String,
    /// Forms of a comment, in which `@` stands for a mark that tells it from all others.
    comments: &'static [&'static str],
    /// Whether a node needs brackets to be one node in another place too.
    needs_brackets: bool,
}

macro_rules! language {
    ($($start:ident)::+, $comments:expr) => {{
        use $($start)::+ as start;
        Language {
            syntax: |text| start::syntax(text).ok(),
            generated: |text| start::generate(&start::parse(text).ok()?).ok(),
            is_equal: |a, b| start::parse(a).is_ok_and(|a| start::parse(b).is_ok_and(|b| a == b)),
            update: |text, wanted| start::update(text, &start::parse(wanted).unwrap()).unwrap(),
            comments: $comments,
 needs_brackets: false,
        }
    }};
}

fn splice(text: &str, span: Range<usize>, with: &str) -> String {
    format!("{}{with}{}", &text[..span.start], &text[span.end..])
}

impl Language {
    /// The name and the span of each node of a `kind` that has some text.
    fn nodes(&self, text: &str, kind: SyntaxKind) -> Vec<(String, Range<usize>)> {
        let tree = (self.syntax)(text).unwrap();
        let nodes = tree.root().descendants().skip(1);
        let nodes = nodes.filter(|node| node.kind() == kind && !node.text().trim().is_empty());
        nodes.map(|node| (node.name().to_owned(), node.span())).collect()
    }

    /// Plants comments after some tokens, wherever that leaves the value as it is.
    fn with_comments(&self, plain: &str, rng: &mut Rng) -> String {
        let mut text = plain.to_owned();
        let tokens = self.nodes(plain, SyntaxKind::Token);
        for (number, (_, token)) in tokens.into_iter().enumerate().rev() {
            if rng.u8(..5) == 0 {
                let comment =
                    rng.choice(self.comments).unwrap().replace('@', &format!("<{number}>"));
                let planted = splice(&text, token.end..token.end, &comment);
                if (self.is_equal)(&planted, plain) {
                    text = planted;
                }
            }
        }
        text
    }

    /// An edited text that may not parse, and the bytes of `text` that the edit spans.
    fn edit(&self, text: &str, rng: &mut Rng) -> (String, Range<usize>) {
        let nodes = self.nodes(text, SyntaxKind::Nonterminal);
        let Some((name, own)) = rng.choice(&nodes).cloned() else { return (text.into(), 0..0) };
        let alike: Vec<_> = nodes.iter().filter(|(other, _)| *other == name).collect();
        let other = rng.choice(alike).unwrap().1.clone();
        let separator = *rng.choice(&[",", "\n", " + "]).unwrap();
        match rng.u8(..4) {
            _ if self.needs_brackets => {
                (splice(text, own.clone(), &format!("({})", &text[other])), own)
            }
            0 => (splice(text, own.clone(), &text[other]), own),
            1 if text[own.end..].starts_with(',') => {
                (splice(text, own.start..own.end + 1, ""), own)
            }
            1 if name == "statement" || name == "expression" => {
                (splice(text, own.clone(), ""), own)
            }
            2 => (splice(text, own.end..own.end, &format!("{separator}{}", &text[other])), own),
            _ if own.end <= other.start => {
                let half = splice(text, other.clone(), &text[own.clone()]);
                (splice(&half, own.clone(), &text[other.clone()]), own.start..other.end)
            }
            _ => (text.into(), 0..0),
        }
    }

    fn check_laws(&self, text: &str, wanted: &str) -> String {
        let updated = (self.update)(text, wanted);
        assert!((self.is_equal)(&updated, wanted), "{text}\n----\n{wanted}\n----\n{updated}");
        updated
    }

    /// A number that changes changes nothing else.
    fn check_number(&self, text: &str, rng: &mut Rng) {
        let mut numbers = self.nodes(text, SyntaxKind::Token);
        numbers.retain(|(name, _)| name == "number" || name == "integer");
        if let Some((_, span)) = rng.choice(numbers) {
            let wanted = splice(text, span, "777");
            assert_eq!(self.check_laws(text, &wanted), wanted, "{text}");
        }
    }

    /// The comments stay that two tokens or more part from the `edited` bytes.
    fn check_comments(&self, text: &str, edited: Range<usize>, updated: &str) {
        let tokens = self.nodes(text, SyntaxKind::Token);
        for (_, span) in self.nodes(text, SyntaxKind::Comment) {
            let between = span.end.min(edited.end)..span.start.max(edited.start);
            let parting = tokens.iter().filter(|(_, token)| between.contains(&token.start)).count();
            let is_outside = span.end <= edited.start || edited.end <= span.start;
            let comment = &text[span];
            assert!(
                !is_outside || parting < 2 || updated.contains(comment),
                "{comment} is lost by an edit of {:?}\n{text}\n----\n{updated}",
                &text[edited]
            );
        }
    }

    fn check(&self, sample: &str) {
        let mut changed = 0;
        for seed in 0..ROUNDS {
            let rng = &mut Rng::with_seed(seed);
            let text = self.with_comments(sample, rng);
            assert_eq!((self.update)(&text, sample), text);
            self.check_number(&text, rng);

            let mut wanted = text.clone();
            let mut edits = 0;
            for _ in 0..8 {
                let (edited, span) = self.edit(&wanted, rng);
                if (self.generated)(&edited).is_none() || (self.is_equal)(&edited, &wanted) {
                    continue;
                }
                wanted = edited;
                edits += 1;
                let updated = self.check_laws(&text, &wanted);
                if edits == 1 {
                    self.check_comments(&text, span, &updated);
                    changed += 1;
                }
            }
        }
        assert!(changed > ROUNDS / 2);
    }
}

#[test]
fn json_is_updated_locally() {
    let language = language!(json::value, &[" /*@*/ ", " //@\n", "\n//@\n"]);
    language
        .check("{\n  a: [1, 0x2, [], 3,],\n  b: {c: null, d: [\n    4,\n    5\n  ]},\n  e: 6\n}");
}

#[test]
fn expressions_are_updated_locally() {
    let language =
        Language { needs_brackets: true, ..language!(calc::expr, &["/*@*/", "\n/*@*/ "]) };
    language.check("(1+02) * -3 - ((4)) or 5*(6-7) + (8*9)");
}

#[test]
fn blocks_are_updated_locally() {
    let language = language!(blocks::file, &[" #@", " #@\n", "\n#@"]);
    language.check("f(1, 02px)\nif a:\n  g()\n  if b:\n      h(3)\n\n  i(4)\nelse:\n  j(5)\nk()\n");
}

#[test]
fn lua_is_updated_locally() {
    language!(lua::chunk, &[" --[[@]] ", " --@\n", "\n--@\n"]).check(
        "local a, b = 1, 'x'\nf{2; k=3,}; (g) 'y'\nif a<4 then\n  h(a.b, 5)\nelse\n  return -6\nend\n",
    );
}

#[test]
fn toml_is_updated_locally() {
    language!(toml::lines, &[" #@", " #@\n"]).check(
        "a = 0x1\n\n[t.'u']\n  b.c = [\n    2,\n    [3, 4],\n  ]\n  \"d\" = {e=5, f='g'}\n[[v]]\nh = 6\n",
    );
}
