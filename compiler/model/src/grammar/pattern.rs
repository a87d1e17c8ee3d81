//! Meanings as they are written after `<=>`.

use super::HookId;
use crate::index::index_types;
use crate::source::{Fragment, Loc, Name};
use std::fmt;
use std::ops::Range;

index_types! {
    /// A one-way action.
    ActionId,
}

/// A meaning built from those of daughters. `V` names a daughter: by its variable as it is read,
/// and by its position once that is resolved.
#[derive(Clone, Debug)]
pub struct Pattern<V = usize> {
    /// Its form.
    pub kind: PatternKind<V>,
    /// Where it was written.
    pub loc: Loc,
}

/// The forms of [`Pattern`].
#[derive(Clone, Debug)]
pub enum PatternKind<V = usize> {
    /// The meaning of a daughter.
    Variable(V),
    /// A shape, with one pattern for each of its holes.
    Node(Shape, Vec<Pattern<V>>),
}

/// What is built round the parts of a pattern.
#[derive(Clone, Debug)]
pub enum Shape {
    /// `_`, or `..` among fields.
    Wildcard,
    /// A number, string, character or truth value.
    Literal(Literal, Fragment),
    /// A constant, or a variant or struct without fields.
    Constant(Path),
    /// A variant or struct with numbered fields.
    Positional(Path),
    /// A variant or struct with these fields.
    Named(Path, Vec<Name>),
    /// A tuple.
    Tuple,
    /// A list. The part at this position, if there is one, is a list that is spliced in.
    List(Option<usize>),
    /// `Some` with one part, or `None` with none.
    Optional,
    /// Whether something without a meaning is there.
    Flag(bool),
    /// A one-way action, with a part for each of its variables.
    Action(ActionId),
    /// A conversion or a condition, whose one part is the value that it is given.
    Hook(HookId),
    /// Where the daughters at these positions stand in the text. The generator ignores it.
    Place(Edge, Range<usize>),
}

/// What is wanted of a stretch of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// `@span`: its range of bytes.
    Both,
    /// `@start`: the offset of its first byte.
    Start,
    /// `@end`: the offset after its last.
    End,
}

impl Edge {
    /// The one that is written so after `@`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "span" => Some(Self::Both),
            "start" => Some(Self::Start),
            "end" => Some(Self::End),
            _ => None,
        }
    }
}

/// The value of a literal.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// A string.
    Text(String),
    /// A character.
    Character(char),
    /// A number in decimal, with no suffix.
    Number(String),
    /// `true` or `false`.
    Truth(bool),
}

/// The path of a constructor.
#[derive(Clone, Debug)]
pub struct Path {
    /// Its tokens.
    pub rust: Fragment,
    /// Its names.
    pub segments: Vec<String>,
}

impl Path {
    /// The last name.
    pub fn name(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }
}

impl<V> Pattern<V> {
    /// The meaning of one daughter.
    pub fn variable(variable: V, loc: Loc) -> Self {
        Self { kind: PatternKind::Variable(variable), loc }
    }

    /// A shape with a part for each of its holes.
    pub fn node(shape: Shape, parts: Vec<Self>, loc: Loc) -> Self {
        Self { kind: PatternKind::Node(shape, parts), loc }
    }

    /// Replaces each variable by a pattern, and splices written lists into one another.
    pub fn substitute<W>(&self, replace: &mut dyn FnMut(&V, Loc) -> Pattern<W>) -> Pattern<W> {
        let (shape, parts) = match &self.kind {
            PatternKind::Variable(variable) => return replace(variable, self.loc),
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let mut shape = shape.clone();
        let rest = if let Shape::List(rest) = shape { rest } else { None };
        let mut replaced = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let mut part = part.substitute(replace);
            match &mut part.kind {
                // `[a, ..[b, ..c]]` becomes `[a, b, ..c]`.
                PatternKind::Node(Shape::List(inner_rest), inner) if rest == Some(index) => {
                    shape = Shape::List(inner_rest.map(|inner_rest| index + inner_rest));
                    replaced.append(inner);
                }
                _ => replaced.push(part),
            }
        }
        Pattern::node(shape, replaced, self.loc)
    }

    /// The pattern for a rule whose daughters have moved. `moved` gives the new position of each
    /// boundary between daughters at which an `@span`, `@start` or `@end` starts or ends.
    pub fn with_places(mut self, moved: &dyn Fn(usize) -> usize) -> Self {
        self.move_places(moved);
        self
    }

    fn move_places(&mut self, moved: &dyn Fn(usize) -> usize) {
        if let PatternKind::Node(shape, parts) = &mut self.kind {
            if let Shape::Place(_, daughters) = shape {
                *daughters = moved(daughters.start)..moved(daughters.end);
            }
            for part in parts {
                part.move_places(moved);
            }
        }
    }

    /// Whether it holds a place in the text.
    pub(crate) fn has_places(&self) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= matches!(part.kind, PatternKind::Node(Shape::Place(..), _)));
        found
    }

    /// The same pattern without its conversions and conditions.
    pub fn without_hooks(&self) -> Self
    where
        V: Clone,
    {
        match &self.kind {
            PatternKind::Variable(_) => self.clone(),
            PatternKind::Node(Shape::Hook(_), parts) => parts[0].without_hooks(),
            PatternKind::Node(shape, parts) => {
                let mut plain = Vec::new();
                for part in parts {
                    plain.push(part.without_hooks());
                }
                Self::node(shape.clone(), plain, self.loc)
            }
        }
    }

    /// Shows `visit` this pattern and all within it, outermost first.
    pub fn walk<'p>(&'p self, visit: &mut dyn FnMut(&'p Self)) {
        visit(self);
        if let PatternKind::Node(_, parts) = &self.kind {
            for part in parts {
                part.walk(visit);
            }
        }
    }

    /// The variables from left to right, each with its place.
    pub fn variables(&self) -> Vec<(&V, Loc)> {
        let mut found = Vec::new();
        self.walk(&mut |part| {
            if let PatternKind::Variable(variable) = &part.kind {
                found.push((variable, part.loc));
            }
        });
        found
    }

    /// Whether it can be matched, which an action cannot.
    pub fn is_reversible(&self) -> bool {
        let mut reversible = true;
        self.walk(&mut |part| {
            reversible &= !matches!(part.kind, PatternKind::Node(Shape::Action(_), _))
        });
        reversible
    }

    /// Whether it has a conversion or a condition, and so may refuse what the daughters derive.
    pub fn has_hook(&self) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= matches!(part.kind, PatternKind::Node(Shape::Hook(_), _)));
        found
    }

    /// The pattern as it would be written, with `name` naming its variables.
    pub fn show(&self, name: &dyn Fn(&V) -> String) -> String {
        let (shape, parts) = match &self.kind {
            PatternKind::Variable(variable) => return name(variable),
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let mut shown = Vec::new();
        for part in parts {
            shown.push(part.show(name));
        }
        shape.show(shown)
    }
}

impl Shape {
    /// The shape as it would be written round these `parts`.
    pub fn show(&self, mut parts: Vec<String>) -> String {
        match self {
            Self::List(Some(rest)) => parts[*rest] = format!("..{}", parts[*rest]),
            Self::Named(_, fields) => {
                for (index, part) in parts.iter_mut().enumerate() {
                    if fields[index].text != *part {
                        *part = format!("{}: {part}", fields[index].text);
                    }
                }
            }
            _ => {}
        }
        let inside = parts.join(", ");
        match self {
            Self::Wildcard => "_".into(),
            Self::Literal(literal, _) => literal.to_string(),
            Self::Constant(path) => path.segments.join("::"),
            Self::Positional(path) => format!("{}({inside})", path.segments.join("::")),
            Self::Named(path, _) => format!("{} {{ {inside} }}", path.segments.join("::")),
            Self::Tuple => format!("({inside})"),
            Self::List(_) => format!("[{inside}]"),
            Self::Optional if parts.is_empty() => "None".into(),
            Self::Optional => format!("Some({inside})"),
            Self::Flag(present) => present.to_string(),
            Self::Place(Edge::Both, daughters) => format!("@span({daughters:?})"),
            Self::Place(Edge::Start, daughters) => format!("@start({})", daughters.start),
            Self::Place(Edge::End, daughters) => format!("@end({})", daughters.end),
            Self::Action(action) => format!("{{ action {} of {inside} }}", action.0),
            Self::Hook(hook) => format!("{{ hook {} of {inside} }}", hook.0),
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Character(character) => write!(f, "{character:?}"),
            Self::Number(digits) => f.write_str(digits),
            Self::Truth(truth) => write!(f, "{truth}"),
        }
    }
}

/// A use of a constructor in a grammar whose meanings are terms, for rustc to check.
#[derive(Clone, Debug)]
pub struct Constructor {
    /// Its path and fields.
    pub shape: Shape,
    /// How many parts it is given.
    pub arity: usize,
    /// Where it stands.
    pub loc: Loc,
}
