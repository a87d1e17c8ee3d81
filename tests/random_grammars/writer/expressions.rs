//! Categories whose values may need brackets.

use super::daughters::Daughter;
use super::{Forms, Writer, forms, require};
use crate::types::Type;

pub(super) const EXPRESSIONS: Forms<Daughter> = forms![
    8 operators,
    1 operands_of_another_category,
    1 handwritten_levels,
    2 dangling_else,
    1 restriction_with_optional_end,
    2 start_restriction,
    1 conflict_settled_by_levels,
];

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

/// The levels of the outer category's operators bind operands of the inner one.
fn operands_of_another_category(writer: &mut Writer) -> Option<Daughter> {
    let [outer, inner] = [(); 2].map(|()| writer.name("c"));
    let [outer_owner, inner_owner] = [(); 2].map(|()| writer.types.add_enum());
    let [outer_type, inner_type] = [outer_owner, inner_owner].map(|id| Type::Defined(id, None));
    let mut outers = vec![writer.word_rule(outer_owner), writer.brackets(&outer)];
    let mut inners = vec![writer.word_rule(inner_owner), writer.brackets(&inner)];
    for _ in 0..2 {
        let operator = writer.operator();
        let right = Type::boxed(inner_type.clone());
        let path =
            writer.variant(outer_owner, vec![Type::boxed(outer_type.clone()), right.clone()]);
        outers.push(format!("a:{outer} {operator} b:{inner} <=> {path}(a, b)"));
        let path = writer.variant(inner_owner, vec![right.clone(), right]);
        inners.push(format!("a:{inner} {operator} b:{inner} <=> {path}(a, b)"));
    }
    writer.define_shuffled(&inner, &inner_type, inners);
    writer.define_shuffled(&outer, &outer_type, outers);
    Some(Daughter::open(outer, outer_type))
}

/// A statement must be ended by a word where the next one starts as it could go on.
fn restriction_with_optional_end(writer: &mut Writer) -> Option<Daughter> {
    require(writer.dialect.has_restrictions())?;
    let name = writer.name("c");
    let [word, next, end] = [(); 3].map(|()| writer.new_word());
    let owner = writer.types.add_enum();
    let rules = vec![
        format!("{word} (!{next} | {end}) <=> {}", writer.variant(owner, Vec::new())),
        format!("{word} {next} <=> {}", writer.variant(owner, Vec::new())),
        format!("{next} <=> {}", writer.variant(owner, Vec::new())),
    ];
    let ty = Type::Defined(owner, None);
    writer.define_shuffled(&name, &ty, rules);
    Some(Daughter::closed(format!("(^{name}+ {})", writer.new_word()), Type::list(ty)))
}
