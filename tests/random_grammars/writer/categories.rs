//! Whole categories. Each form defines one, and gives the daughter that uses it.

use super::daughters::Daughter;
use super::expressions::EXPRESSIONS;
use super::rules::{Mother, RULES};
use super::{Annotation, Forms, Writer, features, forms, require};
use crate::types::{Leaf, Type};

pub(super) const CATEGORIES: Forms<Daughter> = forms![
    6 enumeration,
    8 expression,
    2 structure,
    4 category_with_head,
    2 category_that_may_be_empty,
    1 category_with_two_heads,
    1 category_with_alias,
    2 inlined_category,
    1 tuple_category,
    1 recursive_list,
    1 option_category,
    1 literal_meanings,
    2 parameters,
    2 generic_type,
    12 category_with_features,
];

impl Writer {
    /// Defines the public category `start`, and gives its type.
    pub(super) fn start(&mut self) -> Type {
        // A twin is untyped only if it has a constructor, as an enum does.
        let Daughter { text, ty, .. } =
            if self.one_in(4) { self.choose(EXPRESSIONS) } else { self.enumeration() };
        let (rule, ty) = match self.rng.u8(..4) {
            0 => (format!("{text} ** {}", self.separator()), Type::list(ty)),
            _ => (text, ty),
        };
        self.define("pub start", Annotation::Written(ty.clone()), vec![rule]);
        ty
    }

    fn enumeration(&mut self) -> Daughter {
        let mother = Mother { name: self.name("c"), owner: self.types.open_enum() };
        let daughter = Daughter::closed(&mother.name, Type::Defined(mother.owner, None));
        let mut rules = vec![self.choose_for(RULES, &mother)];
        self.categories.push(daughter.clone());
        rules.push(self.choose_for(RULES, &mother));
        // The outermost category uses up the fuel.
        while self.categories[0].text == mother.name && self.fuel > 0 && rules.len() < 5 {
            rules.push(self.choose_for(RULES, &mother));
        }
        if self.one_in(5) {
            rules.push(self.brackets(&mother.name));
        }
        self.types.close(mother.owner);
        self.define_shuffled(&mother.name, &daughter.ty, rules);
        daughter
    }

    /// Defines a category with its rules in any order, and with weights if the grammar has them.
    pub(super) fn define_shuffled(&mut self, name: &str, ty: &Type, mut rules: Vec<String>) {
        self.rng.shuffle(&mut rules);
        if self.dialect.has_weights {
            for rule in &mut rules {
                *rule = format!("#[weight({})] {rule}", self.pick(&["0.5", "0.25", "1", "2"]));
            }
        }
        self.define(name, Annotation::Written(ty.clone()), rules);
    }

    /// A category that means an enum without fields.
    pub(super) fn words_with_meanings(&mut self) -> Daughter {
        let name = self.name("c");
        let owner = self.types.add_enum();
        let rules = vec![self.word_rule(owner), self.word_rule(owner)];
        self.define(&name, Annotation::None, rules);
        Daughter::closed(name, Type::Defined(owner, None))
    }

    fn perhaps_inline(&mut self) -> &'static str {
        if !self.dialect.has_features() && self.one_in(4) { "#[inline] " } else { "" }
    }

    /// Defines a category that may be used again.
    fn category(&mut self, ty: Type, rules: Vec<String>) -> Daughter {
        let daughter = Daughter::closed(self.name("c"), ty.clone());
        let left_side = format!("{}{}", self.perhaps_inline(), daughter.text);
        self.define(&left_side, Annotation::Written(ty), rules);
        self.categories.push(daughter.clone());
        daughter
    }
}

fn enumeration(writer: &mut Writer) -> Option<Daughter> {
    Some(writer.enumeration())
}

fn expression(writer: &mut Writer) -> Option<Daughter> {
    Some(writer.choose(EXPRESSIONS))
}

fn structure(writer: &mut Writer) -> Option<Daughter> {
    let owner = writer.types.add_struct();
    let rule =
        if writer.one_in(2) { writer.plain_rule(owner) } else { writer.rule_with_labels(owner) };
    Some(writer.category(Type::Defined(owner, None), vec![rule]))
}

fn category_with_head(writer: &mut Writer) -> Option<Daughter> {
    let head = writer.daughter();
    let rule = format!("{} ^{}", writer.word(), writer.closed(&head));
    if writer.one_in(2) {
        let name = writer.name("c");
        writer.define(&name, Annotation::None, vec![rule]);
        return Some(Daughter::closed(name, head.ty));
    }
    let ty = head.ty.with_pointers(&mut writer.rng);
    Some(writer.category(ty, vec![rule]))
}

fn category_that_may_be_empty(writer: &mut Writer) -> Option<Daughter> {
    let Daughter { text, ty, .. } = writer.item();
    let (rules, ty) = match writer.rng.u8(..3) {
        0 => (vec![format!("{text}*")], Type::list(ty)),
        1 => (vec![format!("^{text}?")], Type::option(ty)),
        _ => (vec!["() <=> None".into(), format!("x:{text} <=> Some(x)")], Type::option(ty)),
    };
    let name = writer.name("c");
    let ty = ty.with_pointers(&mut writer.rng);
    writer.define(&name, Annotation::Written(ty.clone()), rules);
    writer.categories.push(Daughter::open(&name, ty.clone()));
    Some(Daughter::open(name, ty))
}

/// A value passes through a category that keeps it behind a pointer, or goes round that.
fn category_with_two_heads(writer: &mut Writer) -> Option<Daughter> {
    let Daughter { text, ty, .. } = writer.item();
    let rule = format!("{} ^{text}", writer.new_word());
    let kept = ty.with_pointers(&mut writer.rng);
    let between = writer.category(kept.clone(), vec![rule]);
    let direct = format!("{} ^{text}", writer.new_word());
    Some(writer.category(kept, vec![between.text, direct]))
}

fn category_with_alias(writer: &mut Writer) -> Option<Daughter> {
    let owner = writer.types.add_enum();
    let rules = vec![writer.plain_rule(owner), writer.word_rule(owner)];
    Some(writer.category(Type::Alias(owner), rules))
}

fn inlined_category(writer: &mut Writer) -> Option<Daughter> {
    require(!writer.dialect.has_features())?;
    let name = writer.name("c");
    let owner = writer.types.add_enum();
    let rules = vec![writer.plain_rule(owner), writer.word_rule(owner)];
    let ty = Type::Defined(owner, None);
    writer.define(&format!("#[inline] {name}"), Annotation::Inferred(ty.clone()), rules);
    Some(Daughter::closed(name, ty))
}

fn tuple_category(writer: &mut Writer) -> Option<Daughter> {
    let row = writer.row(2);
    let rule = format!("{} <=> ({})", row.text, row.variables.join(", "));
    Some(writer.category(Type::Tuple(row.fields), vec![rule]))
}

fn recursive_list(writer: &mut Writer) -> Option<Daughter> {
    let name = writer.name("c");
    let Daughter { text, ty, .. } = writer.item();
    let longer = if writer.dialect.has_features() || writer.one_in(2) {
        format!("{} x:{text} rest:{name} <=> [x, ..rest]", writer.new_word())
    } else {
        format!("rest:{name} {} x:{text} <=> [..rest, x]", writer.new_word())
    };
    let rules = vec![longer, format!("{} <=> []", writer.new_word())];
    let ty = Type::list(ty);
    writer.define_shuffled(&name, &ty, rules);
    Some(Daughter::open(name, ty))
}

fn option_category(writer: &mut Writer) -> Option<Daughter> {
    let Daughter { text, ty, .. } = writer.item();
    let some = format!("{} x:{text} <=> Some(x)", writer.word());
    let none = format!("{} <=> None", writer.new_word());
    Some(writer.category(Type::option(ty), vec![some, none]))
}

fn literal_meanings(writer: &mut Writer) -> Option<Daughter> {
    let (leaf, literals) = writer.pick(&[
        (Leaf::Bool, ["true", "false"]),
        (Leaf::I64, ["-7", "0"]),
        (Leaf::F64, ["2.0", "0.5"]),
        (Leaf::Char, ["'α'", "'\\n'"]),
        (Leaf::String, ["\"a\"", "\"\""]),
    ]);
    let rules = literals.map(|literal| format!("{} <=> {literal}", writer.word()));
    Some(writer.category(Type::Leaf(leaf), rules.into()))
}

fn parameters(writer: &mut Writer) -> Option<Daughter> {
    let name = writer.name("t");
    let rule = format!("{} ^item ** sep {}", writer.word(), writer.word());
    let inline = writer.perhaps_inline();
    writer.define(&format!("{inline}{name}<item, sep>"), Annotation::None, vec![rule]);
    let item = writer.item();
    let text = format!("{name}<{}, {}>", item.text, writer.separator());
    Some(Daughter::closed(text, Type::list(item.ty)))
}

/// One rule with a parameter builds a generic enum, for two arguments.
fn generic_type(writer: &mut Writer) -> Option<Daughter> {
    let name = writer.name("t");
    let owner = writer.types.add_generic_enum();
    let field = Type::Parameter.perhaps_behind_pointer(&mut writer.rng);
    let full = format!("{} x:T <=> {}(x)", writer.word(), writer.variant(owner, vec![field]));
    let rules = vec![full, writer.word_rule(owner)];
    let instance = |argument| Type::Defined(owner, Some(Box::new(argument)));
    writer.define(&format!("{name}<T>"), Annotation::Written(instance(Type::Parameter)), rules);
    let [first, second] = [writer.leaf(), writer.leaf()];
    let text = format!("({name}<{}> {name}<{}>)", first.text, second.text);
    Some(Daughter::closed(text, Type::Tuple(vec![instance(first.ty), instance(second.ty)])))
}

fn category_with_features(writer: &mut Writer) -> Option<Daughter> {
    require(writer.dialect.has_features())?;
    Some(writer.choose(features::CATEGORIES))
}
