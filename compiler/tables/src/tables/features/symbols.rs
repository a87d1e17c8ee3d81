//! Numbering constants and constructors, and writing values as templates.

use crate::tables::TableWriter;
use ambigram_format::features::{Kind, Op, SET_BITS};
use ambigram_model::grammar::{
    Feature, Functor, Grammar, Literal, MEANING, NAMELESS, Naming, Slots, Value, ValueKind,
};
use ambigram_model::sets::{CollectVec, FastMap, Interner};
use ambigram_model::source::Name;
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

    /// Where the value in a slot starts, after the variables that stand for it.
    #[inline(always)]
    fn value_start(&self, slot: usize) -> usize {
        let ops = &*self.ops;
        let mut start = self.starts[slot];
        while let Op::Shared(_) = ops[start] {
            start += 1;
        }
        start
    }

    /// The first word of the value in a slot.
    pub fn top(&self, slot: usize) -> Op {
        self.ops[self.value_start(slot)]
    }

    /// The variables that are the whole of a slot.
    pub fn top_variables(&self, slot: usize) -> Vec<u32> {
        let start = self.starts[slot];
        // Most slots are empty.
        if let Op::Any = self.ops[start] {
            return Vec::new();
        }
        variables_in(&self.ops[start..self.value_start(slot) + 1])
    }

    pub fn variables(&self) -> Vec<u32> {
        variables_in(&self.ops)
    }

    /// The symbol of its category.
    pub fn symbol(&self) -> usize {
        if let Op::Structure(symbol) = self.ops[0] { symbol as usize } else { 0 }
    }
}

fn variables_in(mut ops: &[Op]) -> Vec<u32> {
    let mut variables = Vec::new();
    while let [op, later @ ..] = ops {
        ops = later;
        if let Op::Variable(number) | Op::Shared(number) = *op {
            variables.push(number);
        }
    }
    variables
}

/// What tells one constant or constructor from another.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SymbolKey {
    /// The letter of its [`Kind`], and then its name.
    name: String,
    pub arity: usize,
    /// Its index among the constructors with that name and named fields.
    namesake: usize,
}

pub(super) struct Symbols<'g> {
    slots: &'g Slots,
    pub all: Interner<SymbolKey>,
    /// For each name that is resolved at run time, its symbol as it is written.
    pub written_names: Vec<u32>,
    /// For each symbol, its slots as indices into `labels`.
    pub labelled: Vec<Vec<u32>>,
    pub labels: Interner<String>,
    /// The slot of each label of each symbol.
    places: FastMap<(u32, &'g str), usize>,
    /// For each symbol, 1 if it is a named constructor that occurs in some meaning.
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
        // The constants of disjunctions come first, so that each has a bit in sets.
        for rule in &grammar.rules {
            for value in rule.values() {
                value.walk(&mut |part| {
                    if let ValueKind::Either(names) = &part.kind {
                        symbols.atoms(names);
                    }
                });
            }
        }
        // The forms of a word are merged into sets of the values that they differ in.
        for rule in &grammar.rules {
            if !grammar.category(rule.mother).means || !rule.categories().is_empty() {
                continue;
            }
            for feature in &rule.features {
                if feature.name.text != MEANING
                    && symbols.all.len() < SMALL_SET * SET_BITS
                    && let ValueKind::Compound(Functor::Named(name), parts) = &feature.value.kind
                    && parts.is_empty()
                {
                    symbols.symbol(Kind::Named, name, 0);
                }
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
        let symbol = self.all.intern(SymbolKey { name: key, arity, namesake });
        if symbol as usize == self.labelled.len() {
            let mut numbers = Vec::new();
            for label in labels {
                self.places.insert((symbol, label.as_str()), numbers.len());
                numbers.push(self.labels.intern(label.clone()));
            }
            self.labelled.push(numbers);
            self.builds_meaning.push(0);
        }
        symbol
    }

    fn words(&self) -> usize {
        self.finite.div_ceil(SET_BITS)
    }

    /// What is any of the constants and sets in `choices`, or anything if one has no bit.
    pub fn union(&mut self, choices: &[Op]) -> Op {
        let mut bits = vec![0; self.words()];
        for &choice in choices {
            match choice {
                Op::Atom(symbol) if (symbol as usize) < self.finite => {
                    bits[symbol as usize / SET_BITS] |= 1 << (symbol as usize % SET_BITS)
                }
                Op::Set(index) => {
                    for word in 0..bits.len() {
                        bits[word] |= self.sets.values[index as usize][word];
                    }
                }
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
            ValueKind::Literal(literal) => Op::Atom(self.literal(literal)),
            ValueKind::Either(names) => {
                let atoms = self.atoms(names);
                if atoms.iter().all(|atom| *atom == atoms[0]) {
                    atoms[0]
                } else {
                    self.union(&atoms)
                }
            }
            ValueKind::Record(name, features) => {
                let name = name.as_ref().map_or(NAMELESS, |name| &name.text);
                self.write_record(name, features, in_meaning, variables, ops);
                return;
            }
            ValueKind::Compound(functor, parts) => {
                let symbol = self.constructor(functor, parts.len());
                let is_named = matches!(functor, Functor::Named(_) | Functor::Fields(..));
                self.builds_meaning[symbol as usize] |= u8::from(in_meaning && is_named);
                let arity = self.all.values[symbol as usize].arity;
                let op = if arity == 0 { Op::Atom(symbol) } else { Op::Structure(symbol) };
                ops.push(self.resolve(value, op));
                for slot in 0..arity {
                    match self.part_in(symbol, slot, functor) {
                        Some(index) => self.write(&parts[index], in_meaning, variables, ops),
                        None => ops.push(Op::Any),
                    }
                }
                return;
            }
        };
        ops.push(self.resolve(value, op));
    }

    fn atoms(&mut self, names: &[Name]) -> Vec<Op> {
        let mut atoms = Vec::new();
        for name in names {
            atoms.push(Op::Atom(self.symbol(Kind::Named, &name.text, 0)));
        }
        atoms
    }

    fn literal(&mut self, literal: &Literal) -> u32 {
        match literal {
            Literal::Text(text) => self.symbol(Kind::Text, text, 0),
            Literal::Truth(true) => self.symbol(Kind::Named, "true", 0),
            Literal::Truth(false) => self.symbol(Kind::Named, "false", 0),
            Literal::Character(character) => {
                self.symbol(Kind::Character, &character.to_string(), 0)
            }
            Literal::Number(digits) => {
                let number = Term::number(digits);
                match number.as_ref().map(|number| number.view().kind()) {
                    Some(TermKind::Number(canonical)) => self.symbol(Kind::Number, canonical, 0),
                    _ => self.symbol(Kind::Number, digits, 0),
                }
            }
        }
    }

    /// The symbol of a functor that is written with so many `parts`.
    fn constructor(&mut self, functor: &Functor, parts: usize) -> u32 {
        match functor {
            Functor::Named(name) => self.symbol(Kind::Named, name, parts),
            Functor::Tuple => self.symbol(Kind::Tuple, "", parts),
            Functor::Nil | Functor::Cons => self.symbol(Kind::List, "", parts),
            Functor::Fields(name, written) => {
                let (namesake, fields) = self.slots.constructor(name, written);
                self.labelled_symbol(Kind::Fields, name, fields.len(), (namesake, fields))
            }
        }
    }

    /// Which written part of `functor` goes in a slot of its `symbol`. A field may be left out.
    fn part_in(&self, symbol: u32, slot: usize, functor: &Functor) -> Option<usize> {
        let Functor::Fields(_, written) = functor else { return Some(slot) };
        let label = &self.labels.values[self.labelled[symbol as usize][slot] as usize];
        written.iter().position(|field| field == label)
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
        let all = &self.all.values[..];
        let numbers = (0..all.len() as u32).collect_vec();
        table
            .number(self.words())
            .number(unit as usize)
            .flag(all.iter().any(|symbol| symbol.name.starts_with("c<")))
            .texts_by(all.len(), &|symbol| &all[symbol].name)
            .u32s_by(all.len(), &|symbol| all[symbol].arity as u32)
            .bytes(&self.builds_meaning)
            .lists(&self.labelled)
            .texts(&self.labels.values)
            .hash_table((2 * all.len() + 1).next_power_of_two(), &numbers, &|symbol| {
                &all[symbol as usize].name
            })
            .u32s(&self.sets.values.concat())
            .u32s(&self.written_names)
    }
}
