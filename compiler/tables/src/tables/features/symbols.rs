//! Numbering constants and constructors, and writing values as templates.

use crate::tables::TableWriter;
use ambigram_format::features::{Kind, Op, SET_BITS};
use ambigram_format::{hash, table::NONE};
use ambigram_model::grammar::{
    Feature, Functor, Grammar, Literal, MEANING, NAMELESS, Naming, Slots, Value, ValueKind,
};
use ambigram_model::sets::{CollectVec, FastMap, Interner};
use ambigram_terms::term::{Term, TermKind};

/// Constants get bits beyond those that disjunctions need while a set stays within this many words.
const SMALL_SET: usize = 3;

/// A category with its features, in preorder, and where each slot starts.
#[derive(Clone, Default)]
pub(super) struct Template {
    pub ops: Vec<Op>,
    pub starts: Vec<usize>,
}

impl Template {
    pub fn slot(&self, slot: usize) -> &[Op] {
        &self.ops[self.starts[slot]..self.starts.get(slot + 1).copied().unwrap_or(self.ops.len())]
    }

    /// The variables that a slot is, and what else it is known to be.
    pub fn top(&self, slot: usize) -> (impl Iterator<Item = u32> + '_, Op) {
        let ops = &self.ops[self.starts[slot]..];
        let last = ops.iter().position(|op| !matches!(op, Op::Shared(_))).unwrap_or(0);
        (ops[..=last].iter().filter_map(variable), ops[last])
    }

    pub fn variables(&self) -> impl Iterator<Item = u32> + '_ {
        self.ops.iter().filter_map(variable)
    }

    /// The symbol of its category.
    pub fn symbol(&self) -> usize {
        if let Op::Structure(symbol) = self.ops[0] { symbol as usize } else { 0 }
    }
}

fn variable(op: &Op) -> Option<u32> {
    if let Op::Variable(number) | Op::Shared(number) = *op { Some(number) } else { None }
}

pub(super) struct Symbols<'g> {
    slots: &'g Slots,
    /// Each symbol's name after its kind, its number of parts, and its index among the constructors
    /// with that name and named fields.
    pub all: Interner<(String, usize, usize)>,
    /// For each name that is resolved at run time, its symbol as it is written.
    pub written_names: Vec<u32>,
    /// For each symbol, its slots as indices into `labels`.
    pub labelled: Vec<Vec<u32>>,
    pub labels: Interner<String>,
    places: FastMap<(u32, &'g str), usize>,
    builds_meaning: Vec<u8>,
    /// How many symbols have a bit in sets. They are the first.
    finite: usize,
    sets: Interner<Vec<u32>>,
}

impl<'g> Symbols<'g> {
    pub fn new(grammar: &Grammar, slots: &'g Slots) -> Self {
        let mut symbols = Self {
            slots,
            all: Interner::default(),
            written_names: vec![0; grammar.typing.resolutions.len()],
            labelled: Vec::new(),
            labels: Interner::default(),
            places: FastMap::default(),
            builds_meaning: Vec::new(),
            finite: 0,
            sets: Interner::default(),
        };
        for rule in &grammar.rules {
            rule.values().for_each(|value| {
                value.walk(&mut |part| {
                    if let ValueKind::Either(names) = &part.kind {
                        names
                            .iter()
                            .for_each(|name| _ = symbols.symbol(Kind::Named, &name.text, 0));
                    }
                })
            });
        }
        // The forms of a word are merged into sets of the values that they differ in.
        let words = grammar.rules.iter().filter(|rule| {
            grammar.category(rule.mother).means
                && rule.symbols().all(|symbol| symbol.category().is_none())
        });
        for feature in
            words.flat_map(|rule| &rule.features).filter(|feature| feature.name.text != MEANING)
        {
            if symbols.all.len() < SMALL_SET * SET_BITS
                && let ValueKind::Compound(Functor::Named(name), parts) = &feature.value.kind
                && parts.is_empty()
            {
                symbols.symbol(Kind::Named, name, 0);
            }
        }
        symbols.finite = symbols.all.len();
        symbols
    }

    pub fn symbol(&mut self, kind: Kind, name: &str, arity: usize) -> u32 {
        let labels = if kind == Kind::Record { self.slots.of(name) } else { &[] };
        self.labelled_symbol(kind, name, arity, (0, labels))
    }

    /// The symbol for the namesake with an index, whose slots have these `labels`.
    fn labelled_symbol(
        &mut self,
        kind: Kind,
        name: &str,
        arity: usize,
        (namesake, labels): (usize, &'g [String]),
    ) -> u32 {
        let mut key = String::with_capacity(name.len() + 1);
        key.push(char::from(kind as u8));
        key.push_str(name);
        let symbol = self.all.intern((key, arity, namesake));
        if symbol as usize == self.labelled.len() {
            self.places.extend(
                labels.iter().enumerate().map(|(slot, label)| ((symbol, label.as_str()), slot)),
            );
            self.labelled
                .push(labels.iter().map(|label| self.labels.intern(label.clone())).collect_vec());
            self.builds_meaning.push(0);
        }
        symbol
    }

    fn words(&self) -> usize {
        self.finite.div_ceil(SET_BITS)
    }

    /// What is any of the constants and sets in `choices`, or anything if one has no bit.
    pub fn union(&mut self, choices: impl IntoIterator<Item = Op>) -> Op {
        let mut bits = vec![0; self.words()];
        for choice in choices {
            match choice {
                Op::Atom(symbol) if (symbol as usize) < self.finite => {
                    bits[symbol as usize / SET_BITS] |= 1 << (symbol as usize % SET_BITS)
                }
                Op::Set(index) => bits
                    .iter_mut()
                    .zip(&self.sets.values[index as usize])
                    .for_each(|(own, other)| *own |= other),
                _ => return Op::Any,
            }
        }
        Op::Set(self.sets.intern(bits))
    }

    /// The template of a category or structure.
    pub fn record<'v>(
        &mut self,
        name: &str,
        features: &'v [Feature],
        variables: &mut Interner<&'v str>,
    ) -> Template {
        let mut template = Template::default();
        template.starts = self.write_record(name, features, false, variables, &mut template.ops);
        template
    }

    /// The template of a token's meaning, as the only slot of nothing.
    pub fn lone<'v>(
        &mut self,
        value: Option<&'v Value>,
        variables: &mut Interner<&'v str>,
    ) -> Template {
        let mut template = Template { ops: Vec::new(), starts: vec![0] };
        match value {
            Some(value) => self.write(value, true, variables, &mut template.ops),
            None => template.ops.push(Op::Any),
        }
        template
    }

    /// The template of a fact, as the only slot of nothing.
    pub fn fact<'v>(&mut self, fact: &'v Value, variables: &mut Interner<&'v str>) -> Template {
        let mut ops = Vec::new();
        self.write(fact, false, variables, &mut ops);
        Template { ops, starts: vec![0] }
    }

    fn write_record<'v>(
        &mut self,
        name: &str,
        features: &'v [Feature],
        in_meaning: bool,
        variables: &mut Interner<&'v str>,
        ops: &mut Vec<Op>,
    ) -> Vec<usize> {
        let count = self.slots.of(name).len();
        let symbol = self.symbol(Kind::Record, name, count);
        let mut values = vec![None; count];
        for feature in features {
            values[self.places[&(symbol, feature.name.text.as_str())]] = Some(&feature.value);
        }
        ops.push(Op::Structure(symbol));
        let mut starts = Vec::with_capacity(count);
        for value in values {
            starts.push(ops.len());
            match value {
                Some(value) => self.write(value, in_meaning || starts.len() == 1, variables, ops),
                None => ops.push(Op::Any),
            }
        }
        starts
    }

    fn write<'v>(
        &mut self,
        value: &'v Value,
        in_meaning: bool,
        variables: &mut Interner<&'v str>,
        ops: &mut Vec<Op>,
    ) {
        let op = match &value.kind {
            ValueKind::Any => Op::Any,
            ValueKind::Variable(name) => Op::Variable(variables.intern(name)),
            ValueKind::Shared(name, value) => {
                ops.push(Op::Shared(variables.intern(name)));
                return self.write(value, in_meaning, variables, ops);
            }
            ValueKind::Literal(literal) => Op::Atom(match literal {
                Literal::Text(text) => self.symbol(Kind::Text, text, 0),
                Literal::Truth(truth) => {
                    self.symbol(Kind::Named, if *truth { "true" } else { "false" }, 0)
                }
                Literal::Character(character) => {
                    self.symbol(Kind::Character, &character.to_string(), 0)
                }
                Literal::Number(digits) => match Term::number(digits)
                    .as_ref()
                    .map(|number| number.view().kind())
                {
                    Some(TermKind::Number(canonical)) => self.symbol(Kind::Number, canonical, 0),
                    _ => self.symbol(Kind::Number, digits, 0),
                },
            }),
            ValueKind::Either(names) => {
                let atoms = names
                    .iter()
                    .map(|name| Op::Atom(self.symbol(Kind::Named, &name.text, 0)))
                    .collect_vec();
                if atoms.iter().all(|atom| *atom == atoms[0]) {
                    atoms[0]
                } else {
                    self.union(atoms)
                }
            }
            ValueKind::Record(name, features) => {
                return drop(self.write_record(
                    name.as_ref().map_or(NAMELESS, |name| &name.text),
                    features,
                    in_meaning,
                    variables,
                    ops,
                ));
            }
            ValueKind::Compound(functor, parts) => {
                let mut constructor = (0, &[][..]);
                let (kind, name, parts): (_, &str, Vec<_>) = match functor {
                    Functor::Named(name) => {
                        (Kind::Named, name, parts.iter().map(Some).collect_vec())
                    }
                    Functor::Tuple => (Kind::Tuple, "", parts.iter().map(Some).collect_vec()),
                    Functor::Nil | Functor::Cons => {
                        (Kind::List, "", parts.iter().map(Some).collect_vec())
                    }
                    Functor::Fields(name, fields) => {
                        let part = |field| {
                            fields.iter().position(|own| own == field).map(|index| &parts[index])
                        };
                        constructor = self.slots.constructor(name, fields);
                        (Kind::Fields, name, constructor.1.iter().map(part).collect_vec())
                    }
                };
                let symbol = self.labelled_symbol(kind, name, parts.len(), constructor);
                self.builds_meaning[symbol as usize] |=
                    u8::from(in_meaning && matches!(kind, Kind::Named | Kind::Fields));
                let op = if parts.is_empty() { Op::Atom(symbol) } else { Op::Structure(symbol) };
                ops.push(self.resolve(value, op));
                for part in parts {
                    match part {
                        Some(part) => self.write(part, in_meaning, variables, ops),
                        None => ops.push(Op::Any),
                    }
                }
                return;
            }
        };
        ops.push(self.resolve(value, op));
    }

    /// The word that starts `value`, which is `written` unless its name is resolved at run time.
    fn resolve(&mut self, value: &Value, written: Op) -> Op {
        match (value.naming, written) {
            (Naming::Resolved(index), Op::Atom(symbol) | Op::Structure(symbol)) => {
                self.written_names[index as usize] = symbol;
                Op::Resolved(index)
            }
            _ => written,
        }
    }

    pub fn write_to(&mut self, table: TableWriter) -> TableWriter {
        let unit = self.symbol(Kind::Tuple, "", 0);
        let names = self.all.values.iter().map(|symbol| symbol.0.as_str());
        let mut by_name = vec![NONE; (2 * self.all.len() + 1).next_power_of_two()];
        for (symbol, name) in (0..).zip(names.clone()) {
            let mut slot = hash::of_bytes(name.as_bytes()) as usize % by_name.len();
            while by_name[slot] != NONE {
                slot = (slot + 1) % by_name.len();
            }
            by_name[slot] = symbol;
        }
        table
            .number(self.words())
            .number(unit as usize)
            .number(names.clone().any(|name| name.starts_with("c<")).into())
            .texts_by(self.all.len(), &|symbol| &self.all.values[symbol].0)
            .u32s(&self.all.values.iter().map(|symbol| symbol.1 as u32).collect_vec())
            .bytes(&self.builds_meaning)
            .lists(&self.labelled)
            .texts(&self.labels.values)
            .u32s(&by_name)
            .u32s(&self.sets.values.concat())
            .u32s(&self.written_names)
    }
}
