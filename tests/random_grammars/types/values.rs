//! Random values of the types, as terms. Most can be said, and some have a part that cannot.

use super::{DefinitionId, Leaf, Type, Types};
use ambigram::Term;
use fastrand::Rng;

/// Below this depth a value is as small as its type allows.
const DEPTH: u32 = 5;

struct Values<'a> {
    types: &'a Types,
    /// The grammar's literals, which make awkward strings.
    words: &'a [String],
    rng: &'a mut Rng,
}

impl Types {
    pub fn random_value(&self, ty: &Type, words: &[String], rng: &mut Rng) -> Term {
        Values { types: self, words, rng }.value(ty, None, 0)
    }
}

impl Values<'_> {
    /// `argument` is the type that a parameter stands for.
    fn value(&mut self, ty: &Type, argument: Option<&Type>, depth: u32) -> Term {
        match ty {
            Type::Leaf(leaf) => self.leaf(*leaf),
            Type::Defined(id, argument) => self.variant(*id, argument.as_deref(), depth),
            Type::Alias(id) => self.variant(*id, None, depth),
            Type::Parameter => self.value(argument.expect("the enum is generic"), None, depth),
            Type::Tuple(parts) => Term::tuple(self.each(parts, argument, depth)),
            Type::Option(_) if depth >= DEPTH || self.rng.u8(..3) == 0 => Term::constant("None"),
            Type::Option(inner) => Term::compound("Some", [self.value(inner, argument, depth)]),
            Type::List(item) | Type::Slice(_, item) => {
                let count = if depth >= DEPTH { 1 } else { self.pick(&[0, 1, 1, 2, 2, 3]) };
                Term::list(self.each(&vec![(**item).clone(); count], argument, depth))
            }
            Type::Map(value) => {
                let keys = if depth >= DEPTH {
                    &[2][..]
                } else {
                    self.pick(&[&[][..], &[4], &[0, 7], &[2, 3]])
                };
                let entry =
                    |&key: &u32| Term::tuple([key.into(), self.value(value, argument, depth + 1)]);
                Term::list(keys.iter().map(entry).collect::<Vec<_>>())
            }
            Type::Pointer(_, inner) => self.value(inner, argument, depth),
        }
    }

    fn each(&mut self, types: &[Type], argument: Option<&Type>, depth: u32) -> Vec<Term> {
        types.iter().map(|ty| self.value(ty, argument, depth + 1)).collect()
    }

    fn variant(&mut self, id: DefinitionId, argument: Option<&Type>, depth: u32) -> Term {
        let variants = &self.types.0[id.0].variants;
        let index = if depth >= DEPTH { 0 } else { self.rng.usize(..variants.len()) };
        let name = self.types.variant_name(id, index);
        let parts = self.each(&variants[index].fields, argument, depth);
        match &variants[index].labels {
            Some(labels) => Term::record(&name, labels.iter().map(String::as_str).zip(parts)),
            None if parts.is_empty() => Term::constant(&name),
            None => Term::compound(&name, parts),
        }
    }

    fn leaf(&mut self, leaf: Leaf) -> Term {
        match leaf {
            Leaf::Bool => self.rng.bool().into(),
            Leaf::U8 => self.pick(&[0_u8, 7, 255]).into(),
            Leaf::U32 => self.pick(&[0, 2, 4, 7, 10, 254, u32::MAX]).into(),
            Leaf::U64 => self.pick(&[u64::MAX, u64::MAX, 1]).into(),
            Leaf::I64 => self.pick(&[-7, -7, 0, 5, i64::MIN]).into(),
            Leaf::F64 => self.pick(&[0.5, 2.0, 1e21, 1e-7, -1.5]).into(),
            Leaf::Char => self.pick(&['α', 'α', 'ω', 'a', '\n']).into(),
            Leaf::String | Leaf::SharedStr(_) | Leaf::Cow => self.text(&["a", "a", "xy", "`a`"]),
            Leaf::Quoted => self.text(&["", "a b", "it's", "\\"]),
            Leaf::Str => self.text(&["A", "Bob"]),
            Leaf::Tag => Term::compound("Tag", [self.text(&["@a", "@tag"])]),
            Leaf::Span => Term::compound("Span", [0.into(), 0.into()]),
            Leaf::Offset => Term::compound("Offset", [0.into()]),
        }
    }

    fn text(&mut self, usual: &[&str]) -> Term {
        let words = self.words;
        Term::text(match self.rng.u8(..16) {
            0 => self.pick(&["", "a b", "A1", " a", "é"]),
            1 => &words[self.rng.usize(..words.len())],
            _ => self.pick(usual),
        })
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
