//! Daughters: tokens, categories, groups, options and lists.

use super::{Annotation, Forms, Writer, categories, forms, require, tokens};
use crate::types::Type;

/// A daughter that has a meaning.
#[derive(Clone)]
pub(super) struct Daughter {
    pub text: String,
    pub ty: Type,
    /// Whether it may be empty, or may go on where it could end. Then a word should follow it.
    pub is_open: bool,
}

impl Daughter {
    pub fn closed(text: impl Into<String>, ty: Type) -> Self {
        Self { text: text.into(), ty, is_open: false }
    }

    pub fn open(text: impl Into<String>, ty: Type) -> Self {
        Self { text: text.into(), ty, is_open: true }
    }
}

pub(super) const MEANINGFUL: Forms<Daughter> = forms![
    6 token,
    10 new_category,
    5 known_category,
    3 option,
    1 flag,
    3 list,
    3 separated_list,
    1 list_without_meanings,
    1 group_with_head,
    1 group_with_one_meaning,
    2 tuple_group,
    1 group_with_patterns,
];

/// Each of these gives the text of a daughter whose meaning, if it has any, is not used.
pub(super) const MEANINGLESS: Forms<String> = forms![
    2 choice_of_words,
    2 optional_word,
    1 repeated_word,
    1 token_without_type,
    1 category_without_meaning,
    1 unused_meaning,
    1 unused_text,
];

impl Writer {
    pub(super) fn daughter(&mut self) -> Daughter {
        self.choose(MEANINGFUL)
    }

    /// A token, or words with meanings in an unspaced grammar, where patterns have too many cuts.
    pub(super) fn leaf(&mut self) -> Daughter {
        if self.dialect.is_unspaced {
            self.words_with_meanings()
        } else {
            self.choose(tokens::TOKENS)
        }
    }

    /// A daughter that `?` or `*` may follow.
    pub(super) fn item(&mut self) -> Daughter {
        let inner = self.daughter();
        if !inner.is_open {
            return inner;
        }
        let text = format!("({} ^{})", self.word(), self.closed(&inner));
        Daughter::closed(text, inner.ty)
    }

    /// The text of a daughter, mostly with a word after it if it needs one.
    pub(super) fn closed(&mut self, daughter: &Daughter) -> String {
        let rarity = if self.dialect.is_deterministic() { 8 } else { 4 };
        if daughter.is_open && !self.one_in(rarity) {
            format!("{} {}", daughter.text, self.word())
        } else {
            daughter.text.clone()
        }
    }

    pub(super) fn separator(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => format!("({} | {})", self.new_word(), self.new_word()),
            1 => format!("(~ {} {})", self.word(), self.mark()),
            2 => format!("({})", self.mark()),
            3 => format!("({} {}?)", self.new_word(), self.new_word()),
            _ => self.word(),
        }
    }
}

fn token(writer: &mut Writer) -> Option<Daughter> {
    Some(writer.leaf())
}

fn new_category(writer: &mut Writer) -> Option<Daughter> {
    writer.spend()?;
    Some(writer.choose(categories::CATEGORIES))
}

/// This makes a grammar recursive, if the category is still being written.
fn known_category(writer: &mut Writer) -> Option<Daughter> {
    writer.rng.choice(&writer.categories).cloned()
}

fn option(writer: &mut Writer) -> Option<Daughter> {
    writer.spend()?;
    let item = writer.item();
    Some(Daughter::open(format!("{}?", item.text), Type::option(item.ty)))
}

fn flag(writer: &mut Writer) -> Option<Daughter> {
    Some(Daughter::open(format!("{}?", writer.word()), Type::option(Type::UNIT)))
}

fn list(writer: &mut Writer) -> Option<Daughter> {
    writer.spend()?;
    let item = writer.item();
    let sign = writer.pick(&["*", "+"]);
    Some(Daughter::open(format!("{}{sign}", item.text), Type::list(item.ty)))
}

fn separated_list(writer: &mut Writer) -> Option<Daughter> {
    writer.spend()?;
    let item = writer.item();
    let sign = writer.pick(&["**", "++"]);
    let text = format!("{} {sign} {}", item.text, writer.separator());
    Some(Daughter::open(text, Type::list(item.ty)))
}

fn list_without_meanings(writer: &mut Writer) -> Option<Daughter> {
    Some(Daughter::open(format!("{}*", writer.word()), Type::list(Type::UNIT)))
}

fn group_with_head(writer: &mut Writer) -> Option<Daughter> {
    writer.spend()?;
    let head = writer.daughter();
    let text = format!("({} ^{})", writer.word(), writer.closed(&head));
    Some(Daughter::closed(text, head.ty))
}

fn group_with_one_meaning(writer: &mut Writer) -> Option<Daughter> {
    let Daughter { text, ty, .. } = writer.leaf();
    let group = format!("({} {text} | {text} {})", writer.word(), writer.word());
    Some(Daughter::closed(group, ty))
}

fn tuple_group(writer: &mut Writer) -> Option<Daughter> {
    writer.spend()?;
    let parts = [(); 2].map(|()| writer.daughter());
    // Without a variable, an option or a list of words has no meaning.
    let parts = parts.map(|part| if part.ty.counts_words() { writer.leaf() } else { part });
    let [first, second] = parts.each_ref().map(|part| writer.closed(part));
    let text = format!("({} {first} {second})", writer.word());
    Some(Daughter::closed(text, Type::Tuple(parts.map(|part| part.ty).into())))
}

fn group_with_patterns(writer: &mut Writer) -> Option<Daughter> {
    let owner = writer.types.add_enum();
    let rules = [(); 2].map(|()| writer.word_rule(owner));
    Some(Daughter::closed(format!("({})", rules.join(" | ")), Type::Defined(owner, None)))
}

fn choice_of_words(writer: &mut Writer) -> Option<String> {
    Some(format!("({} | {} {})", writer.new_word(), writer.new_word(), writer.word()))
}

fn optional_word(writer: &mut Writer) -> Option<String> {
    Some(format!("{}?", writer.word()))
}

fn repeated_word(writer: &mut Writer) -> Option<String> {
    Some(format!("{}{} {}", writer.word(), writer.pick(&["*", "+"]), writer.word()))
}

fn token_without_type(writer: &mut Writer) -> Option<String> {
    Some(writer.untyped_token())
}

fn category_without_meaning(writer: &mut Writer) -> Option<String> {
    let name = writer.name("c");
    let nested = format!("{} {name} {}", writer.new_word(), writer.word());
    let rules = vec![nested, writer.new_word()];
    writer.define(&name, Annotation::None, rules);
    Some(name)
}

fn unused_meaning(writer: &mut Writer) -> Option<String> {
    // With features, a meaning that nothing binds cannot be generated.
    require(!writer.dialect.has_features())?;
    Some(writer.words_with_meanings().text)
}

fn unused_text(writer: &mut Writer) -> Option<String> {
    require(writer.has_token("name") && !writer.dialect.has_features())?;
    Some(format!("{} name", writer.word()))
}
