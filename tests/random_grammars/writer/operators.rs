//! Categories with operators and levels of precedence.

use super::daughters::Daughter;
use super::rules::Mother;
use super::{Annotation, FormsFor, Writer, forms, require};
use crate::types::Type;

/// Each of these gives a rule, and declares its level as the tightest so far.
pub(super) const OPERATORS: FormsFor<Mother, String> = forms![
    4 infix,
    2 prefix,
    2 postfix,
    1 mixfix,
    2 levels_of_operands,
    1 list_of_operands,
    1 optional_operand,
    1 operator_as_parameter,
    1 juxtaposition,
    1 operators_in_group,
    1 inlined_operators,
    1 operator_in_own_category,
];

impl Writer {
    pub(super) fn operators(&mut self) -> Daughter {
        let mother = Mother { name: self.name("c"), owner: self.types.open_enum() };
        let daughter = Daughter::open(&mother.name, Type::Defined(mother.owner, None));
        let mut rules = vec![self.plain_rule(mother.owner)];
        self.categories.push(daughter.clone());
        for _ in 0..self.rng.usize(1..=3) {
            rules.push(self.choose_for(OPERATORS, &mother));
        }
        if !self.one_in(6) {
            rules.push(self.brackets(&mother.name));
        }
        self.types.close(mother.owner);
        self.define_shuffled(&mother.name, &daughter.ty, rules);
        daughter
    }

    /// Declares a level for some tokens or a name. An ambiguous grammar may do without.
    pub(super) fn level(&mut self, members: &str) {
        let associativity = self.pick(&["left", "left", "right", "nonassoc"]);
        if self.dialect.is_deterministic() || !members.starts_with('"') || !self.one_in(5) {
            self.declare(format!("{associativity} {members}"));
        }
    }

    /// A new word with a level of its own.
    pub(super) fn operator(&mut self) -> String {
        let word = self.new_word();
        self.level(&word);
        word
    }

    /// Adds a variant that has `count` operands and then the `others`, and gives its path.
    pub(super) fn operation(&mut self, mother: &Mother, count: usize, others: &[Type]) -> String {
        let operand = Type::Defined(mother.owner, None);
        let mut fields: Vec<_> = (0..count).map(|_| self.field(&operand)).collect();
        fields.extend_from_slice(others);
        self.variant(mother.owner, fields)
    }

    /// The rules of two operators that mean an enum, and its type.
    fn operator_rules(&mut self) -> (Vec<String>, Type) {
        let owner = self.types.add_enum();
        let mut rule = || format!("{} <=> {}", self.operator(), self.variant(owner, Vec::new()));
        (vec![rule(), rule()], Type::Defined(owner, None))
    }
}

fn infix(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    let path = writer.operation(mother, 2, &[]);
    Some(format!("a:{name} {} {} b:{name} <=> {path}(a, b)", writer.mark(), writer.operator()))
}

fn prefix(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    let path = writer.operation(mother, 1, &[]);
    if writer.one_in(2) {
        return Some(format!("{} ~ a:{name} <=> {path}(a)", writer.operator()));
    }
    let level = writer.name("level");
    writer.level(&level);
    Some(format!("#[prec({level})] {} a:{name} <=> {path}(a)", writer.word()))
}

fn postfix(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    let path = writer.operation(mother, 1, &[]);
    Some(format!("a:{name} {} <=> {path}(a)", writer.operator()))
}

fn mixfix(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    let path = writer.operation(mother, 3, &[]);
    let [first, second] = [(); 2].map(|()| writer.new_word());
    writer.level(&format!("{first} {second}"));
    Some(format!("a:{name} {first} b:{name} {second} c:{name} <=> {path}(a, b, c)"))
}

/// `a between b and c`, where `and` is an operator too.
fn levels_of_operands(
    writer: &mut Writer,
    mother @ Mother { name, .. }: &Mother,
) -> Option<String> {
    let [and, between] = [(); 2].map(|()| writer.new_word());
    writer.declare(format!("left {and}"));
    writer.declare(format!("nonassoc {between}"));
    let pair = format!("a:{name} {and} b:{name} <=> {}(a, b)", writer.operation(mother, 2, &[]));
    let bounds = format!("#[above({and})] b:{name} {and} #[above({between})] c:{name}");
    let path = writer.operation(mother, 3, &[]);
    Some(format!("{pair} | #[prec({between})] a:{name} {between} {bounds} <=> {path}(a, b, c)"))
}

fn list_of_operands(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    let list = writer.field(&Type::list(Type::Defined(mother.owner, None)));
    let path = writer.operation(mother, 1, &[list]);
    let separator = writer.separator();
    let [opening, closing] = [writer.operator(), writer.new_word()];
    Some(format!("a:{name} {opening} b:{name} ** {separator} {closing} <=> {path}(a, b)"))
}

fn optional_operand(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    let option = writer.field(&Type::option(Type::Defined(mother.owner, None)));
    let path = writer.operation(mother, 1, &[option]);
    Some(format!("a:{name} {} b:{name}? <=> {path}(a, b)", writer.operator()))
}

fn operator_as_parameter(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let template = writer.name("t");
    let path = writer.operation(mother, 2, &[]);
    let rules = vec![format!("#[prec(op)] a:side op b:side <=> {path}(a, b)")];
    let ty = Annotation::Written(Type::Defined(mother.owner, None));
    writer.define(&format!("{template}<side, op>"), ty, rules);
    let operator = writer.new_word();
    writer.declare(format!("left {operator}"));
    Some(format!("{template}<{}, {operator}>", mother.name))
}

fn juxtaposition(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    let path = writer.operation(mother, 2, &[]);
    let level = writer.name("level");
    writer.level(&level);
    Some(format!("#[prec({level})] a:{name} b:{name} <=> {path}(a, b)"))
}

fn operators_in_group(
    writer: &mut Writer,
    mother @ Mother { name, .. }: &Mother,
) -> Option<String> {
    let (rules, ty) = writer.operator_rules();
    let path = writer.operation(mother, 2, &[ty]);
    Some(format!("a:{name} op:({}) b:{name} <=> {path}(a, b, op)", rules.join(" | ")))
}

fn inlined_operators(writer: &mut Writer, mother @ Mother { name, .. }: &Mother) -> Option<String> {
    require(!writer.dialect.has_features())?;
    let (rules, ty) = writer.operator_rules();
    let operator = writer.name("c");
    writer.define(&format!("#[inline] {operator}"), Annotation::None, rules);
    let path = writer.operation(mother, 2, &[ty]);
    Some(format!("a:{name} op:{operator} b:{name} <=> {path}(a, b, op)"))
}

fn operator_in_own_category(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let name = writer.name("c");
    let rule = infix(writer, mother)?;
    writer.define(&name, Annotation::Inferred(Type::Defined(mother.owner, None)), vec![rule]);
    Some(name)
}
