//! Whole categories. Each form defines one, and gives the daughter that uses it.

use super::daughters::Daughter;
use super::rules::{Mother, RULES};
use super::{Annotation, Forms, Writer, features, forms, require};
use crate::types::{Leaf, Type};

pub(super) const CATEGORIES: Forms<Daughter> = forms![
    6 enumeration,
    4 operators,
    1 handwritten_levels,
    2 dangling_else,
    2 start_restriction,
    1 conflict_settled_by_levels,
    2 structure,
    3 category_with_head,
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
        let Daughter { text, ty, .. } = self.enumeration();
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

    /// Defines a category that may be used again.
    fn category(&mut self, ty: Type, rules: Vec<String>) -> Daughter {
        let daughter = Daughter::closed(self.name("c"), ty.clone());
        self.define(&daughter.text, Annotation::Written(ty), rules);
        self.categories.push(daughter.clone());
        daughter
    }
}

fn enumeration(writer: &mut Writer) -> Option<Daughter> {
    Some(writer.enumeration())
}

fn operators(writer: &mut Writer) -> Option<Daughter> {
    Some(writer.operators())
}

/// Two categories have an operator and their operands in common, and the brackets lead to one.
fn handwritten_levels(writer: &mut Writer) -> Option<Daughter> {
    let [outer, inner, atom] = [(); 3].map(|()| writer.name("c"));
    let owner = writer.types.add_enum();
    let ty = Type::Defined(owner, None);
    let atoms = vec![writer.word_rule(owner), writer.brackets(&inner)];
    let boxed = Type::boxed(ty.clone());
    let postfix = format!("{} <=> {}(a)", writer.new_word(), writer.variant(owner, vec![boxed]));
    let inners = vec![format!("a:{inner} {postfix}"), atom.clone(), writer.word_rule(owner)];
    writer.define_shuffled(&inner, &ty, inners);
    writer.define_shuffled(&outer, &ty, vec![format!("a:{outer} {postfix}"), atom.clone()]);
    writer.define_shuffled(&atom, &ty, atoms);
    Some(Daughter::open(outer, ty))
}

/// It is settled by `!`, by precedence, or not at all in an ambiguous grammar.
fn dangling_else(writer: &mut Writer) -> Option<Daughter> {
    let name = writer.name("c");
    let [then, otherwise] = [(); 2].map(|()| writer.new_word());
    let owner = writer.types.add_enum();
    let ty = Type::Defined(owner, None);
    let mut rules = vec![writer.word_rule(owner), writer.brackets(&name)];
    let boxed = Type::boxed(ty.clone());
    let path = writer.variant(owner, vec![boxed.clone(), Type::option(boxed)]);
    if writer.dialect.has_restrictions() && !writer.one_in(3) {
        rules.push(format!("{then} a:{name} !{otherwise} <=> {path}(a, None)"));
        rules.push(format!("{then} a:{name} {otherwise} b:{name} <=> {path}(a, Some(b))"));
    } else {
        rules.push(format!("{then} a:{name} ({otherwise} b:{name})? <=> {path}(a, b)"));
        if writer.dialect.is_deterministic() || writer.one_in(2) {
            writer.declare(format!("right {then} {otherwise}"));
        }
    }
    writer.define_shuffled(&name, &ty, rules);
    Some(Daughter::open(name, ty))
}

/// A statement may not start as a block does, though its expression may.
fn start_restriction(writer: &mut Writer) -> Option<Daughter> {
    let [statement, expression] = [(); 2].map(|()| writer.name("c"));
    let opening = writer.new_word();
    let inner = writer.types.add_enum();
    let ty = Type::Defined(inner, None);
    let mut rules = vec![writer.word_rule(inner), writer.brackets(&expression)];
    rules.push(format!("{opening} <=> {}", writer.variant(inner, Vec::new())));
    let postfix = writer.variant(inner, vec![Type::boxed(ty.clone())]);
    rules.push(format!("a:{expression} {} <=> {postfix}(a)", writer.new_word()));
    writer.define_shuffled(&expression, &ty, rules);

    let outer = writer.types.add_enum();
    let end = writer.new_word();
    let block = format!("{opening} {end} <=> {}", writer.variant(outer, Vec::new()));
    let plain =
        format!("!{opening} a:{expression} {end} <=> {}(a)", writer.variant(outer, vec![ty]));
    let ty = Type::Defined(outer, None);
    writer.define_shuffled(&statement, &ty, vec![block, plain]);
    Some(Daughter::closed(statement, ty))
}

/// A rule may end before a word or take it, and levels decide in either direction, as in yacc.
fn conflict_settled_by_levels(writer: &mut Writer) -> Option<Daughter> {
    require(writer.dialect.has_restrictions())?;
    let [name, level] = ["c", "level"].map(|prefix| writer.name(prefix));
    let [first, next] = [(); 2].map(|()| writer.new_word());
    let mut levels = [&level, &next];
    writer.rng.shuffle(&mut levels);
    levels.iter().for_each(|member| writer.declare(format!("nonassoc {member}")));
    let owner = writer.types.add_enum();
    let short = format!("#[prec({level})] {first} <=> {}", writer.variant(owner, Vec::new()));
    let long = format!("{first} {next} <=> {}", writer.variant(owner, Vec::new()));
    let ty = Type::Defined(owner, None);
    writer.define_shuffled(&name, &ty, vec![short, long]);
    Some(Daughter::closed(format!("(^{name} {next})"), ty))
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
    let inline = if !writer.dialect.has_features() && writer.one_in(3) { "#[inline] " } else { "" };
    writer.define(&format!("{inline}{name}<item, sep>"), Annotation::None, vec![rule]);
    let item = writer.leaf();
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
