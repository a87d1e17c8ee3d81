//! A category of a `.fcfg` file, such as `VP[+AUX, AGR=[NUM=?n]]/NP`, and the values within it.

use super::cursor::{Cursor, DEEPEST, Outcome, too_deep};
use super::{computed, string};
use ambigram_model::grammar::{Feature, Functor, Literal, Value, ValueKind};
use ambigram_model::source::Name;

/// The feature that holds what follows a slash.
pub(super) const SLASH: &str = "/";

/// The feature that holds the name of a structure where that may be unknown, as NLTK calls it.
pub const TYPE: &str = "*type*";

/// Where a category stands in its rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Mother,
    /// A daughter, or the start.
    Sought,
}

/// What the categories of a file have used, which decides what the others leave unsaid.
#[derive(Default)]
pub(super) struct Usage {
    /// Whether a category has had a slash.
    pub slash: bool,
    /// Whether a structure within a category has had one.
    pub nested_slash: bool,
    /// Whether such a structure has had a variable for its name.
    pub variable_name: bool,
    /// Whether one has had a name.
    pub named: bool,
    /// Whether one has had no name.
    pub nameless: bool,
    /// Whether there has been a tuple, a set or a formula.
    pub computed: bool,
    /// How many `(1)` there have been.
    pub labels: usize,
}

impl Usage {
    /// Whether a structure with a name may have to unify with one that has none yet.
    pub fn needs_names_as_features(&self) -> bool {
        self.variable_name || (self.named && self.nameless)
    }
}

/// A `(1)`. It is known only within its category.
struct Label<'a> {
    number: &'a str,
    /// The variable that stands for its structure, once that has ended.
    variable: Option<String>,
}

struct Reader<'a, 'r> {
    cursor: &'r mut Cursor<'a>,
    usage: &'r mut Usage,
    role: Role,
    labels: Vec<Label<'a>>,
    depth: usize,
}

pub(super) fn read(
    cursor: &mut Cursor<'_>,
    role: Role,
    usage: &mut Usage,
) -> Outcome<(Name, Vec<Feature>)> {
    let refusal = match cursor.peek() {
        b'?' => "a variable can name only a structure within a category, or after its slash",
        b'[' => "a category needs a name, with no space before its `[`",
        b'(' => "a whole category cannot be shared: label a structure within it",
        _ => {
            let name = cursor.word("a category")?;
            let mut reader = Reader { cursor, usage, role, labels: Vec::new(), depth: 0 };
            return Ok((name, reader.features()?));
        }
    };
    Err((cursor.here(), refusal.into()))
}

impl<'a> Reader<'a, '_> {
    /// The brackets and the slash after a name, either of which may be missing.
    fn features(&mut self) -> Outcome<Vec<Feature>> {
        let mut features = Vec::new();
        if self.cursor.byte(0) == b'[' {
            self.cursor.bump();
            while !self.cursor.eat_byte(b']') {
                let feature = self.feature()?;
                self.add(feature, &mut features)?;
                if !self.cursor.eat_byte(b',') && self.cursor.peek() != b']' {
                    return self.cursor.expected("`,` or `]`");
                }
            }
        }
        if self.cursor.peek() == b'/' {
            let name = Name { text: SLASH.into(), loc: self.cursor.here() };
            self.cursor.bump();
            let value = self.nested(Self::structure)?;
            self.add(Feature { name, value }, &mut features)?;
        }
        Ok(features)
    }

    fn add(&mut self, feature: Feature, features: &mut Vec<Feature>) -> Outcome<()> {
        let Name { text, loc } = &feature.name;
        if features.iter().any(|earlier| earlier.name.text == *text) {
            return Err((*loc, format!("the feature `{text}` is given twice")));
        }
        if text == SLASH && self.depth == 0 {
            self.usage.slash = true;
        } else if text == SLASH {
            self.usage.nested_slash = true;
        }
        features.push(feature);
        Ok(())
    }

    /// `+NAME`, `-NAME`, `NAME=value` or `NAME->(1)`.
    fn feature(&mut self) -> Outcome<Feature> {
        let sign = self.cursor.peek();
        let is_signed = sign == b'+' || sign == b'-';
        if is_signed {
            self.cursor.bump();
        }
        let name = self.cursor.feature_name()?;
        if let [b'/'] | [b'*', .., b'*'] = name.text.as_bytes() {
            let advice = "is reserved: write a name before the `[`, and a slash after the `]`";
            return Err((name.loc, format!("`{}` {advice}", name.text)));
        }
        let value = if is_signed {
            Value::new(ValueKind::Literal(Literal::Truth(sign == b'+')), name.loc)
        } else if self.cursor.eat_byte(b'=') {
            self.nested(Self::value)?
        } else if self.cursor.eat("->") {
            self.reference()?
        } else {
            return self.cursor.expected("`=`");
        };
        Ok(Feature { name, value })
    }

    /// What `read` reads, one level deeper.
    fn nested(&mut self, read: fn(&mut Self) -> Outcome<Value>) -> Outcome<Value> {
        self.cursor.peek();
        if self.depth >= DEEPEST {
            return too_deep(self.cursor.here());
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn value(&mut self) -> Outcome<Value> {
        if self.is_at_structure() {
            return if self.is_at_list() { self.labelled(Self::list) } else { self.structure() };
        }
        let start = self.cursor.offset();
        let first = self.cursor.peek();
        self.usage.computed |= matches!(first, b'(' | b'{' | b'<');
        let kind = match first {
            b'?' => self.variable()?,
            b'(' => self.collection(b')')?,
            b'{' => self.collection(b'}')?,
            b'<' => computed::formula(self.cursor, DEEPEST - self.depth)?,
            _ if string::is_next(self.cursor) => {
                ValueKind::Literal(Literal::Text(string::read(self.cursor)?))
            }
            _ => self.atom()?,
        };
        let value = Value::new(kind, self.cursor.loc(start));
        if self.role == Role::Sought && computed::is_pending(&value) {
            let message = "only the left side of a rule can compute a value; put a variable here";
            return Err((value.loc, message.into()));
        }
        Ok(value)
    }

    fn variable(&mut self) -> Outcome<ValueKind> {
        self.cursor.bump();
        if self.cursor.byte(0).is_ascii_whitespace() {
            return self.cursor.expected("the name of a variable");
        }
        Ok(ValueKind::Variable(self.cursor.word("the name of a variable")?.text))
    }

    /// A truth value, `None`, an integer, or a word without quotes.
    fn atom(&mut self) -> Outcome<ValueKind> {
        let Name { text, loc } = self.cursor.word("a value")?;
        let digits = text.strip_prefix('-').unwrap_or(&text);
        Ok(ValueKind::Literal(match text.as_bytes() {
            b"True" => Literal::Truth(true),
            b"False" => Literal::Truth(false),
            b"None" => return Ok(ValueKind::Compound(Functor::Named(text), Vec::new())),
            [b'-' | b'0'..=b'9', ..] => {
                if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                    return Err((loc, format!("`{text}` is no integer; put it in quotes")));
                }
                Literal::Number(match digits.trim_start_matches('0') {
                    "" => "0".into(),
                    shortest => [&text[..text.len() - digits.len()], shortest].concat(),
                })
            }
            _ => Literal::Text(text),
        }))
    }

    /// Whether a `[` follows, perhaps after a label and a name.
    fn is_at_structure(&self) -> bool {
        let mut ahead = *self.cursor;
        ahead.label();
        ahead.eat_byte(b'?');
        ahead.skip_word();
        ahead.byte(0) == b'['
    }

    /// Whether the brackets that follow have no name, and start with a value instead of a feature.
    fn is_at_list(&self) -> bool {
        let mut ahead = *self.cursor;
        ahead.label();
        ahead.eat_byte(b'[')
            && match ahead.peek() {
                b']' | b'+' | b'\n' => false,
                b'-' => matches!(ahead.byte(1), b'>' | b'0'..=b'9'),
                _ => ahead.feature_name().is_err() || !(ahead.eat("=") || ahead.eat("->")),
            }
    }

    fn structure(&mut self) -> Outcome<Value> {
        self.labelled(Self::record)
    }

    fn record(&mut self) -> Outcome<ValueKind> {
        let first = self.cursor.peek();
        let start = self.cursor.offset();
        Ok(match first {
            b'[' => {
                self.usage.nameless = true;
                ValueKind::Record(None, self.features()?)
            }
            // The variable stands for the name alone, so `VP/?x` passes no features on.
            b'?' => {
                self.usage.variable_name = true;
                let value = Value::new(self.variable()?, self.cursor.loc(start));
                let name = Name { text: TYPE.into(), loc: value.loc };
                let mut features = self.features()?;
                features.insert(0, Feature { name, value });
                ValueKind::Record(None, features)
            }
            _ => {
                self.usage.named = true;
                ValueKind::Record(Some(self.cursor.word("a category")?), self.features()?)
            }
        })
    }

    fn list(&mut self) -> Outcome<ValueKind> {
        self.cursor.eat_byte(b'[');
        let depth = self.depth;
        let mut items = Vec::new();
        while !self.cursor.eat_byte(b']') {
            let is_reference = self.cursor.eat("->");
            items.push(self.nested(if is_reference { Self::reference } else { Self::value })?);
            // A list is a chain, so each item lies deeper than the one before.
            self.depth += 1;
            if !self.cursor.eat_byte(b',') && self.cursor.peek() != b']' {
                return self.cursor.expected(if items.len() == 1 {
                    "`=`, `,` or `]`"
                } else {
                    "`,` or `]`"
                });
            }
        }
        self.depth = depth;
        let end = Value::compound(Functor::Nil, Vec::new(), self.cursor.here());
        let prepend = |rest: Value, item: Value| {
            let loc = item.loc;
            Value::compound(Functor::Cons, vec![item, rest], loc)
        };
        Ok(items.into_iter().rfold(end, prepend).kind)
    }

    /// A tuple or a set; with a `+` in it, a concatenation or a union.
    fn collection(&mut self, close: u8) -> Outcome<ValueKind> {
        self.cursor.bump();
        let mut items = Vec::new();
        let mut is_joined = false;
        let is_empty = self.cursor.eat_byte(b'/');
        while !self.cursor.eat_byte(close) {
            if is_empty {
                return self.cursor.expected(&format!("`{}`", char::from(close)));
            }
            items.push(self.nested(Self::value)?);
            if self.cursor.eat_byte(b'+') {
                is_joined = true;
            } else if !self.cursor.eat_byte(b',') && self.cursor.peek() != close {
                return self.cursor.expected(&format!("`,`, `+` or `{}`", char::from(close)));
            }
        }
        Ok(if close == b')' {
            computed::tuple(items, is_joined)
        } else {
            computed::set(items, is_joined)
        })
    }

    /// What `read` reads, after the `(1)` that it may have.
    fn labelled(&mut self, read: fn(&mut Self) -> Outcome<ValueKind>) -> Outcome<Value> {
        let start = self.cursor.offset();
        let Some(number) = self.cursor.label() else {
            return Ok(Value::new(read(self)?, self.cursor.loc(start)));
        };
        if self.labels.iter().any(|label| label.number == number) {
            return Err((self.cursor.loc(start), format!("`({number})` labels two structures")));
        }
        let index = self.labels.len();
        self.labels.push(Label { number, variable: None });
        let value = Value::new(read(self)?, self.cursor.loc(start));
        self.usage.labels += 1;
        let variable = format!("({})", self.usage.labels);
        self.labels[index].variable = Some(variable.clone());
        Ok(Value::new(ValueKind::Shared(variable, Box::new(value)), self.cursor.loc(start)))
    }

    /// The `(1)` after a `->`.
    fn reference(&mut self) -> Outcome<Value> {
        self.cursor.peek();
        let start = self.cursor.offset();
        let Some(number) = self.cursor.label() else {
            return self.cursor.expected("a label, such as `(1)`");
        };
        let loc = self.cursor.loc(start);
        let fault = match self.labels.iter().find(|label| label.number == number) {
            Some(Label { variable: Some(name), .. }) => return Ok(Value::variable(name, loc)),
            Some(_) => "lies within its own structure, and no structure may hold itself",
            None => {
                "labels nothing earlier in this category; use a variable to share a value between categories"
            }
        };
        Err((loc, format!("`({number})` {fault}")))
    }
}
