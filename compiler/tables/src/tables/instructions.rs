//! What each rule builds, in the form by which a forest tells which readings mean the same (see
//! `ambigram_format::forest::Instruction`).

use super::rules::has_meaning;
use ambigram_format::forest::Instruction;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Meaning, Pattern, PatternKind, Role, Rule, Shape};
use ambigram_model::sets::Interner;

#[derive(Default)]
pub(super) struct Instructions {
    /// For each rule, the index of its list, or `NONE` if it passes on the only meaning that it has.
    pub of_rules: Vec<u32>,
    pub lists: Interner<Vec<u32>>,
    /// The constructors, literals and actions, as they are written without their parts.
    shapes: Interner<String>,
    /// For each daughter of the rule at hand, its position among those that have a meaning.
    positions: Vec<Option<u32>>,
    /// The instructions of that rule so far.
    list: Vec<u32>,
}

/// The shape of the empty list. Any other is that of its start, applied to its last item.
const EMPTY_LIST: &str = "[]";

impl Instructions {
    pub fn new(grammar: &Grammar) -> Self {
        let mut instructions = Self::default();
        for rule in &grammar.rules {
            let list = instructions.of_rule(grammar, rule);
            instructions.of_rules.push(list);
        }
        instructions
    }

    fn of_rule(&mut self, grammar: &Grammar, rule: &Rule) -> u32 {
        if matches!(rule.meaning, Meaning::None) {
            return NONE;
        }
        let mut count = 0;
        self.positions.clear();
        for symbol in rule.symbols() {
            let is_meaningful = has_meaning(grammar, symbol);
            self.positions.push(is_meaningful.then_some(count));
            count += u32::from(is_meaningful);
        }
        self.list.clear();
        match &rule.meaning {
            Meaning::Pattern(_) if rule.head().is_some() && count == 1 => return NONE,
            Meaning::Pattern(pattern) => {
                self.write_pattern(pattern);
                // The meanings of free daughters reach the pattern through the helper that gathers them.
                for (daughter, symbol) in rule.symbols().enumerate() {
                    if symbol.category().is_some_and(|own| grammar.category(own).role == Role::Free)
                    {
                        self.apply_to(daughter..daughter + 1);
                    }
                }
            }
            Meaning::FirstItem => {
                self.write_shape(EMPTY_LIST.into());
                self.apply_to(0..rule.daughters.len());
            }
            Meaning::NextItem => {
                self.write_daughter(0);
                self.apply_to(rule.daughters.len() - 1..rule.daughters.len());
            }
            // Rules that gather alike share their source.
            Meaning::Gathering(_) | Meaning::None => {
                let Some(source) = rule.source else { return NONE };
                self.write_shape(format!("$gather{}", source.0));
                self.apply_to(0..rule.daughters.len());
            }
        }
        self.lists.intern(self.list.clone())
    }

    fn write(&mut self, instruction: Instruction) {
        self.list.push(instruction.encode());
    }

    fn write_shape(&mut self, shape: String) {
        let number = self.shapes.intern(shape);
        self.write(Instruction::Shape(number));
    }

    fn write_daughter(&mut self, daughter: usize) {
        match self.positions[daughter] {
            Some(position) => self.write(Instruction::Daughter(position)),
            None => self.write_shape("()".into()),
        }
    }

    fn apply_to(&mut self, daughters: std::ops::Range<usize>) {
        for daughter in daughters {
            self.write_daughter(daughter);
            self.write(Instruction::Apply);
        }
    }

    fn write_pattern(&mut self, pattern: &Pattern) {
        let (shape, mut parts) = match &pattern.kind {
            PatternKind::Variable(daughter) => return self.write_daughter(*daughter),
            PatternKind::Node(shape, parts) => (shape, &parts[..]),
        };
        match shape {
            Shape::List(None) => self.write_shape(EMPTY_LIST.into()),
            Shape::List(Some(0)) => {
                self.write_pattern(&parts[0]);
                parts = &parts[1..];
            }
            _ => self.write_shape(shape.show(vec!["_".into(); parts.len()])),
        }
        if matches!(shape, Shape::Place(..)) {
            self.write(Instruction::Place);
            self.write(Instruction::Apply);
        }
        for part in parts {
            self.write_pattern(part);
            self.write(Instruction::Apply);
        }
    }
}
