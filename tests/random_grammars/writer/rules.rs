//! The rules of a category that means an enum. Most of them add a variant.

use super::contextual::{indented_block, tight_rule, words_in_one_literal};
use super::daughters::Daughter;
use super::rows::Row;
use super::{Annotation, FormsFor, Writer, forms, require};
use crate::types::{DefinitionId, Leaf, Type, Variant};

/// The category that a rule is written for.
pub(super) struct Mother {
    pub name: String,
    pub owner: DefinitionId,
}

/// Each of these gives one rule or several.
pub(super) const RULES: FormsFor<Mother, String> = forms![
    2 unit_variant,
    8 numbered_fields,
    4 named_fields,
    1 rule_that_starts_with_a_token,
    3 nested_pattern,
    1 repeated_variable,
    1 synonyms,
    1 more_forms_than_are_written_out,
    1 constant,
    1 renamed_import,
    1 head_of_another_category,
    1 group_that_builds_an_enum,
    4 free_rule,
    3 free_group,
    2 spans,
    1 span_of_a_free_rule,
    1 action,
    1 fallible_action,
    1 action_with_context,
    2 conversion,
    2 condition,
    1 list_as_map,
    1 list_as_string,
    2 error_rule,
    1 conditional_rules,
    3 facts,
    4 tight_rule,
    3 words_in_one_literal,
    4 indented_block,
];

impl Writer {
    /// Adds a variant with numbered fields, and gives its path.
    pub(super) fn variant(&mut self, owner: DefinitionId, fields: Vec<Type>) -> String {
        self.add_variant(owner, fields, None)
    }

    pub(super) fn add_variant(
        &mut self,
        owner: DefinitionId,
        fields: Vec<Type>,
        labels: Option<Vec<String>>,
    ) -> String {
        let name = self.types.add_variant(owner, Variant { fields, labels });
        if self.is_typed { self.types.path(owner, &name) } else { name }
    }

    /// Adds a variant for the variables of `row`, and gives its pattern.
    pub(super) fn pattern(&mut self, owner: DefinitionId, row: &Row) -> String {
        format!("{}({})", self.variant(owner, row.fields.clone()), row.variables.join(", "))
    }

    pub(super) fn word_rule(&mut self, owner: DefinitionId) -> String {
        format!("{} <=> {}", self.word(), self.variant(owner, Vec::new()))
    }

    pub(super) fn plain_rule(&mut self, owner: DefinitionId) -> String {
        let count = self.rng.usize(1..=2);
        let row = self.row(count);
        format!("{} <=> {}", row.text, self.pattern(owner, &row))
    }

    pub(super) fn rule_with_labels(&mut self, owner: DefinitionId) -> String {
        let row = self.row(2);
        let labels = vec![row.variables[0].clone(), "other".into()];
        let path = self.add_variant(owner, row.fields, Some(labels));
        format!("{} <=> {path} {{ other: {}, {} }}", row.text, row.variables[1], row.variables[0])
    }

    /// Daughters for `#[free]`, perhaps with a constraint on their order.
    fn free_row(&mut self) -> Row {
        let mut row = Row { text: self.new_word(), variables: Vec::new(), fields: Vec::new() };
        let first = row.text.clone();
        for _ in 0..self.rng.usize(1..=2) {
            let daughter = self.bind(&mut row);
            let mark = if self.one_in(4) { self.mark() } else { "" };
            row.text += &format!(" {mark} {}", daughter.text);
        }
        if self.one_in(3) {
            let last = self.new_word();
            row.text += &format!(" {last}{}", self.pick(&["", "?"]));
            let orders = [[&*first, &*last], [&*last, &*first], ["_", &*last]];
            let order = self.pick(&orders).join(" < ");
            self.declare(format!("order {order}"));
        }
        row
    }

    /// A rule with an action, and a reversible one that can say the same values.
    fn rule_with_action(&mut self, mother: &Mother, action: fn(&str) -> String) -> Option<String> {
        require(self.dialect.runs_rust())?;
        let Daughter { text, ty, .. } = self.item();
        let field = self.types.sized(ty.clone(), &mut self.rng);
        let built = if field == ty { "x" } else { "x.into()" };
        let value = self.variant(mother.owner, vec![field]);
        let one_way = format!("{} x:{text} {}", self.word(), action(&format!("{value}({built})")));
        Some(format!("{one_way} | {} x:{text} <=> {value}(x)", self.word()))
    }
}

fn unit_variant(writer: &mut Writer, mother: &Mother) -> Option<String> {
    Some(writer.word_rule(mother.owner))
}

fn numbered_fields(writer: &mut Writer, mother: &Mother) -> Option<String> {
    Some(writer.plain_rule(mother.owner))
}

fn named_fields(writer: &mut Writer, mother: &Mother) -> Option<String> {
    Some(writer.rule_with_labels(mother.owner))
}

fn rule_that_starts_with_a_token(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let Daughter { text, ty, .. } = writer.leaf();
    let field = writer.field(&ty);
    Some(format!("x:{text} <=> {}(x)", writer.variant(mother.owner, vec![field])))
}

fn nested_pattern(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let Row { text, variables, fields } = writer.row(1);
    let inner = &variables[0];
    let field = fields[0].clone();
    let (pattern, ty) = match writer.rng.u8(..4) {
        0 => (format!("Some({inner})"), Type::option(field)),
        1 => (format!("[{inner}]"), Type::list(field)),
        2 => (format!("({inner}, -7)"), Type::Tuple(vec![field, Type::Leaf(Leaf::I64)])),
        _ => (format!("(\"a\", {inner})"), Type::Tuple(vec![Type::Leaf(Leaf::String), field])),
    };
    let ty = ty.perhaps_behind_pointer(&mut writer.rng);
    Some(format!("{text} <=> {}({pattern})", writer.variant(mother.owner, vec![ty])))
}

fn repeated_variable(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let mut row = writer.row(1);
    row.variables.extend_from_within(..);
    row.fields.extend_from_within(..);
    Some(format!("{} <=> {}", row.text, writer.pattern(mother.owner, &row)))
}

fn synonyms(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let row = writer.row(1);
    let pattern = writer.pattern(mother.owner, &row);
    Some(format!("{0} <=> {pattern} | {1} {0} <=> {pattern}", row.text, writer.new_word()))
}

/// The words use up the forms, so the daughters after them stay categories.
fn more_forms_than_are_written_out(writer: &mut Writer, mother: &Mother) -> Option<String> {
    // Such a rule is slow to compile.
    require(writer.one_in(4))?;
    let first = writer.new_word();
    let choices = [(); 3].map(|()| [(); 4].map(|()| writer.new_word()).join(" | "));
    let row = writer.row(1);
    let pattern = writer.pattern(mother.owner, &row);
    Some(format!("{first} ({}) {} <=> {pattern}", choices.join(") ("), row.text))
}

fn constant(writer: &mut Writer, mother: &Mother) -> Option<String> {
    // Only a type without fields can be matched against a constant in every case.
    require(!writer.dialect.has_twin)?;
    let inner = writer.types.add_enum();
    let name = writer.types.add_constant(inner);
    let path =
        writer.variant(mother.owner, vec![Type::Defined(inner, None), Type::Leaf(Leaf::U64)]);
    Some(format!("{} <=> {path}({name}, u64::MAX)", writer.word()))
}

fn renamed_import(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(!writer.dialect.has_twin)?;
    let row = writer.row(1);
    let pattern = writer.pattern(mother.owner, &row);
    let (owner, variant) = pattern.split_once("::").expect("a variant has a path");
    let renamed = writer.name("Renamed");
    writer.declare(format!("use super::{owner} as {renamed}"));
    Some(format!("{} <=> {renamed}::{variant}", row.text))
}

fn head_of_another_category(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let name = writer.name("c");
    let rules = vec![writer.plain_rule(mother.owner)];
    writer.define(&name, Annotation::Inferred(Type::Defined(mother.owner, None)), rules);
    Some(if writer.one_in(2) { name } else { format!("{} ^{name}", writer.word()) })
}

/// The group has no type of its own, so it may build one that has a lifetime.
fn group_that_builds_an_enum(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let inner = writer.types.add_enum();
    let Daughter { text, ty, .. } = writer.leaf();
    let first = format!("x:{text} <=> {}(x)", writer.variant(inner, vec![ty]));
    let group = format!("({first} | {})", writer.word_rule(inner));
    let field = writer.field(&Type::Defined(inner, None));
    Some(format!(
        "{} y:{group} <=> {}(y)",
        writer.word(),
        writer.variant(mother.owner, vec![field])
    ))
}

fn free_rule(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(!writer.dialect.is_deterministic())?;
    let row = writer.free_row();
    Some(format!("#[free] {} <=> {}", row.text, writer.pattern(mother.owner, &row)))
}

fn free_group(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(!writer.dialect.is_deterministic())?;
    let row = writer.free_row();
    let pattern = writer.pattern(mother.owner, &row);
    Some(format!("{} (#[free] {}) {} <=> {pattern}", writer.word(), row.text, writer.word()))
}

fn spans(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.runs_rust())?;
    let mut row = writer.row(1);
    let (text, leaf) = match writer.rng.u8(..4) {
        0 => (format!("{} at:@span", row.text), Leaf::Span),
        1 => (format!("{} ({} at:@span)", writer.word(), row.text), Leaf::Span),
        2 => (format!("{} at:@start {}", writer.word(), row.text), Leaf::Offset),
        _ => (format!("{} at:@end {}", row.text, writer.word()), Leaf::Offset),
    };
    row.variables.push("at".into());
    row.fields.push(Type::Leaf(leaf));
    Some(format!("{text} <=> {}", writer.pattern(mother.owner, &row)))
}

fn span_of_a_free_rule(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.runs_rust() && !writer.dialect.is_deterministic())?;
    let mut row = writer.free_row();
    row.variables.push("at".into());
    row.fields.push(Type::Leaf(Leaf::Span));
    Some(format!("#[free] {} at:@span <=> {}", row.text, writer.pattern(mother.owner, &row)))
}

fn action(writer: &mut Writer, mother: &Mother) -> Option<String> {
    writer.rule_with_action(mother, |value| format!("=> {{ {value} }}"))
}

fn fallible_action(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let rules =
        writer.rule_with_action(mother, |value| format!("=>? {{ linked::vet({value}) }}"))?;
    if writer.one_in(2) {
        writer.declare("error linked::Refusal");
    }
    Some(rules)
}

fn action_with_context(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.is_deterministic())?;
    let rules =
        writer.rule_with_action(mother, |value| format!("=> {{ *calls += 1; {value} }}"))?;
    writer.declare("context calls: &mut u32");
    Some(rules)
}

/// A category whose two parts are swapped by a module.
fn conversion(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.runs_rust())?;
    let name = writer.name("c");
    let first = writer.item();
    let second = writer.leaf();
    let rule = format!(
        "{} x:{} {} y:{} <=> (x, y) with linked::swap",
        writer.word(),
        first.text,
        writer.word(),
        second.text
    );
    let ty = Type::Tuple(vec![second.ty, first.ty]);
    writer.define(&name, Annotation::Written(ty.clone()), vec![rule]);
    let field = writer.types.sized(ty, &mut writer.rng);
    Some(format!("x:{name} <=> {}(x)", writer.variant(mother.owner, vec![field])))
}

/// A rule with a condition, and perhaps a later one for the values that it refuses.
fn condition(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.runs_rust())?;
    let row = writer.row(1);
    let rule = format!("{} <=> {}", row.text, writer.pattern(mother.owner, &row));
    let other = if writer.one_in(2) {
        format!("{} {rule}", writer.new_word())
    } else {
        writer.word_rule(mother.owner)
    };
    Some(format!("{rule} if linked::is_lucky | {other}"))
}

impl Writer {
    /// A category with a word for each of these `values` of a `leaf`.
    fn words_for(&mut self, leaf: Leaf, values: &[&str]) -> String {
        let name = self.name("c");
        let rules = values.iter().map(|value| format!("{} <=> {value}", self.new_word())).collect();
        self.define(&name, Annotation::Written(Type::Leaf(leaf)), rules);
        name
    }

    /// A rule that keeps a list of some `item` in a `field`.
    fn collecting_rule(&mut self, mother: &Mother, item: &str, field: Type) -> String {
        let repeat = match self.pick(&["*", "+", "**", "++"]) {
            sign if sign.len() == 2 => format!("{sign} {}", self.separator()),
            sign => sign.into(),
        };
        let path = self.variant(mother.owner, vec![field]);
        format!("{} x:{item} {repeat} {} <=> {path}(x)", self.word(), self.word())
    }
}

fn list_as_map(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.runs_rust())?;
    let key = writer.words_for(Leaf::U32, &["0", "2", "4", "7", "10"]);
    let value = writer.item();
    let name = writer.name("c");
    let entry = Type::Tuple(vec![Type::Leaf(Leaf::U32), value.ty.clone()]);
    let rule = format!("k:{key} v:{} <=> (k, v)", value.text);
    writer.define(&name, Annotation::Written(entry), vec![rule]);
    Some(writer.collecting_rule(mother, &name, Type::Map(Box::new(value.ty))))
}

fn list_as_string(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.runs_rust())?;
    let item = if writer.one_in(2) {
        writer.words_for(Leaf::Char, &["'a'", "'x'", "'y'"])
    } else {
        writer.words_for(Leaf::String, &["\"a\"", "\"xy\""])
    };
    Some(writer.collecting_rule(mother, &item, Type::Leaf(Leaf::String)))
}

fn error_rule(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.is_deterministic())?;
    let sound = writer.word_rule(mother.owner);
    let unread = writer.variant(mother.owner, Vec::new());
    Some(format!("{sound} | {} error {} <=> {unread}", writer.word(), writer.word()))
}

fn conditional_rules(writer: &mut Writer, mother: &Mother) -> Option<String> {
    let kept = writer.plain_rule(mother.owner);
    let left_out = format!("#[cfg(is_not_set)] {} undefined", mother.name);
    Some(format!("#[cfg(all(is_set, not(is_not_set)))] {kept} | {left_out}"))
}

fn facts(writer: &mut Writer, mother: &Mother) -> Option<String> {
    require(writer.dialect.has_features())?;
    let fact = writer.name("Fact");
    Some(format!("{} says {fact}(1), {fact}(2)", writer.plain_rule(mother.owner)))
}
