//! Categories with features and gaps.

use super::daughters::Daughter;
use super::{Annotation, Forms, Writer, forms, require};
use crate::types::{Leaf, Type};

pub(super) const CATEGORIES: Forms<Daughter> = forms![
    3 agreement,
    1 agreement_in_a_structure,
    2 plural_of_a_token,
    2 meaning_through_a_feature,
    1 complements_in_a_list,
    2 gap,
];

impl Writer {
    /// A word that must agree with a head. `features` gives the features for a value.
    fn agreeing(&mut self, features: fn(&str) -> String, values: [&str; 3]) -> Daughter {
        let [phrase, article, head] = [(); 3].map(|()| self.name("c"));
        let owner = self.types.add_enum();
        for value in values {
            let rule = if self.one_in(3) { self.plain_rule(owner) } else { self.word_rule(owner) };
            self.define(&format!("{head}[{}]", features(value)), Annotation::None, vec![rule]);
        }
        for value in ["Sg", "Pl"] {
            let rules = vec![self.word()];
            self.define(&format!("{article}[{}]", features(value)), Annotation::None, rules);
        }
        let rule = format!("{article}[{0}] ^{head}[{0}]", features("n"));
        self.phrase(&phrase, Type::Defined(owner, None), vec![rule])
    }

    fn phrase(&mut self, name: &str, ty: Type, rules: Vec<String>) -> Daughter {
        self.define(name, Annotation::Inferred(ty.clone()), rules);
        Daughter::closed(name, ty)
    }
}

fn agreement(writer: &mut Writer) -> Option<Daughter> {
    writer.declare("feature num: Sg | Du | Pl");
    Some(writer.agreeing(|value| format!("num: {value}"), ["Sg", "Du | Pl", "_"]))
}

fn agreement_in_a_structure(writer: &mut Writer) -> Option<Daughter> {
    Some(writer.agreeing(|value| format!("agr: {{number: {value}, person: 3}}"), ["Sg", "Pl", "_"]))
}

fn plural_of_a_token(writer: &mut Writer) -> Option<Daughter> {
    let [phrase, noun] = [(); 2].map(|()| writer.name("c"));
    let ty = Type::Leaf(Leaf::String);
    if !writer.has_token("amount") {
        writer.declare(r#"token amount[plural: cardinal("ru")]: String = "№[0-9]{1,3}""#);
        writer.tokens.push(("amount", Some(ty.clone())));
    }
    writer.declare("feature plural: One | Few | Many | Other");
    for value in ["One", "Few", "Many | Other"] {
        let rules = vec![writer.word()];
        writer.define(&format!("{noun}[plural: {value}]"), Annotation::None, rules);
    }
    Some(writer.phrase(&phrase, ty, vec![format!("^amount[plural: n] {noun}[plural: n]")]))
}

fn meaning_through_a_feature(writer: &mut Writer) -> Option<Daughter> {
    let [phrase, verb] = [(); 2].map(|()| writer.name("c"));
    let subject = writer.item();
    let owner = writer.types.add_enum();
    let field = writer.field(&subject.ty);
    let rule = format!("{} <=> {}(a)", writer.word(), writer.variant(owner, vec![field]));
    writer.define(&format!("{verb}[subj: a]"), Annotation::None, vec![rule]);
    let rule = format!("a:{} ^{verb}[subj: a]", subject.text);
    Some(writer.phrase(&phrase, Type::Defined(owner, None), vec![rule]))
}

fn complements_in_a_list(writer: &mut Writer) -> Option<Daughter> {
    let [phrase, verb] = [(); 2].map(|()| writer.name("c"));
    let Daughter { text: object, ty, .. } = writer.words_with_meanings();
    let owner = writer.types.add_enum();
    let path = writer.variant(owner, vec![ty.clone(), ty]);
    let word = format!("{} <=> {path}(a, b)", writer.word());
    let entry = format!("{verb}[comps: [a:{object}[], b:{object}[]]]");
    writer.define(&entry, Annotation::None, vec![word]);
    let rule = format!("^{verb}[comps: [next, ..rest]] @next");
    writer.define(&format!("{verb}[comps: rest]"), Annotation::None, vec![rule]);
    Some(writer.phrase(&phrase, Type::Defined(owner, None), vec![format!("^{verb}[comps: []]")]))
}

fn gap(writer: &mut Writer) -> Option<Daughter> {
    require(!writer.forms.contains("gap"))?;
    let [phrase, clause] = [(); 2].map(|()| writer.name("c"));
    let Daughter { text: noun, ty, .. } = writer.words_with_meanings();
    writer.declare(format!("gap {noun}"));
    let owner = writer.types.add_enum();
    let other = writer.item();
    let fields = vec![writer.field(&ty), writer.field(&other.ty)];
    let path = writer.variant(owner, fields);
    let rule = format!("{} a:{noun} b:{} <=> {path}(a, b)", writer.word(), other.text);
    writer.define(&clause, Annotation::None, vec![rule]);
    let fronted = format!("x:{noun} {} ^{clause}/(x:{noun}[])", writer.word());
    if writer.one_in(2) {
        writer.declare(format!("island {phrase}"));
    }
    Some(writer.phrase(&phrase, Type::Defined(owner, None), vec![fronted, format!("^{clause}")]))
}
