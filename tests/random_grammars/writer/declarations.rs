//! Items that hold for the whole grammar. They are written after its rules.

use super::contextual::reserved_against_one_token;
use super::{Engine, Forms, Writer, forms, require};
use crate::types::Type;

pub(super) const DECLARATIONS: Forms<()> = forms![
    1 reserved_words,
    1 comments,
    1 no_line_ends,
    1 skip_other_than_spaces,
    2 layout_of_tokens,
    1 ignore_case,
    4 keywords_as_names,
    1 display_names,
    1 second_public_category,
    1 conditional_item,
    1 unused_parts,
    1 dependent_category,
    1 local_module,
    2 own_lexer,
    4 reserved_against_one_token,
];

/// Each of these makes a grammar wrong.
pub(super) const MISTAKES: Forms<()> = forms![
    1 undefined_name,
    1 unused_variable,
    1 two_heads,
    1 patterns_that_tie,
    2 restriction_in_a_chart,
    2 context_with_ambiguity,
];

impl Writer {
    pub(super) fn declare_the_rest(&mut self) {
        match self.dialect.engine {
            Engine::Deterministic => {}
            Engine::Ambiguous => self.declare("ambiguous"),
            Engine::Glr => self.declare("ambiguous glr"),
            Engine::Chart => self.declare("ambiguous chart"),
            Engine::Features => self.declare("feature num: Sg | Du | Pl"),
        }
        if self.dialect.is_unspaced {
            self.declare("unspaced");
        } else if self.dialect.is_contextual {
            self.declare_contextual();
        }
        for _ in 0..self.rng.u8(..4) {
            // The user's own lexer needs all tokens to be known.
            if !self.forms.contains("own_lexer") {
                self.choose(DECLARATIONS);
            }
        }
        if self.one_in(10) {
            self.choose(MISTAKES);
        }
    }
}

fn reserved_words(writer: &mut Writer) -> Option<()> {
    let word = writer.new_word();
    writer.declare(format!("keywords {word}"));
    Some(())
}

fn comments(writer: &mut Writer) -> Option<()> {
    require(!writer.forms.contains("indented_block"))?;
    writer.declare(r#"skip r"\s+""#);
    writer.declare(r#"skip r"//[^\n]*""#);
    Some(())
}

fn no_line_ends(writer: &mut Writer) -> Option<()> {
    writer.declare(r#"skip "[ \t]+""#);
    Some(())
}

fn skip_other_than_spaces(writer: &mut Writer) -> Option<()> {
    writer.declare(r#"skip "_+""#);
    Some(())
}

fn layout_of_tokens(writer: &mut Writer) -> Option<()> {
    require(!writer.forms.contains("layout_of_tokens"))?;
    let word = writer.known_word()?;
    let item = format!("layout {} {word} {}", writer.mark(), writer.mark());
    writer.declare(item);
    Some(())
}

fn ignore_case(writer: &mut Writer) -> Option<()> {
    let word = if writer.one_in(2) { writer.known_keyword()? } else { String::new() };
    writer.declare(format!("keywords ignore_case {word}"));
    Some(())
}

fn keywords_as_names(writer: &mut Writer) -> Option<()> {
    require(writer.has_token("name"))?;
    let word = writer.known_keyword()?;
    writer.declare(format!("keywords as name {word}"));
    Some(())
}

fn display_names(writer: &mut Writer) -> Option<()> {
    require(!writer.forms.contains("display_names"))?;
    let category = writer.rng.choice(&writer.categories)?.text.clone();
    let word = writer.known_word()?;
    writer.declare(format!("display {category} = \"a phrase\""));
    writer.declare(format!("display {word} = \"a word\""));
    Some(())
}

fn second_public_category(writer: &mut Writer) -> Option<()> {
    require(!writer.forms.contains("second_public_category"))?;
    let category = writer.rng.choice(&writer.categories)?.text.clone();
    writer.declare(format!("pub {category}"));
    Some(())
}

fn conditional_item(writer: &mut Writer) -> Option<()> {
    writer.declare("#[cfg(is_not_set)] start = undefined");
    Some(())
}

/// These give warnings, which the macro must give too.
fn unused_parts(writer: &mut Writer) -> Option<()> {
    let word = writer.known_word()?;
    let category = writer.name("c");
    writer.declare(format!("{category} = {word}"));
    writer.declare("left unused_level");
    Some(())
}

fn dependent_category(writer: &mut Writer) -> Option<()> {
    require(writer.dialect.has_features())?;
    let category = writer.rng.choice(&writer.categories)?.text.clone();
    writer.declare(format!("dependent {category}"));
    Some(())
}

fn local_module(writer: &mut Writer) -> Option<()> {
    require(!writer.dialect.has_twin && !writer.forms.contains("renamed_import"))?;
    writer.opening = "#[local] mod g;";
    Some(())
}

fn own_lexer(writer: &mut Writer) -> Option<()> {
    require(!writer.dialect.has_features() && !writer.dialect.is_unspaced)?;
    require(!writer.forms.contains("keywords_as_names") && !writer.needs_built_in_lexer())?;
    let word = |word: &String| format!("{word:?} = linked::Token::Word({word:?})");
    let mut arms: Vec<_> = writer.words.iter().map(word).collect();
    for (name, ty) in &writer.tokens {
        let meaning = match ty {
            Some(Type::Leaf(leaf)) => format!("{leaf:?}({name:?}, value)"),
            _ => format!("Word({name:?})"),
        };
        arms.push(format!("{name} = linked::Token::{meaning}"));
    }
    writer.declare(format!("extern linked::Token<'input> {{ {} }}", arms.join(", ")));
    Some(())
}

fn undefined_name(writer: &mut Writer) -> Option<()> {
    writer.declare("pub wrong = undefined");
    Some(())
}

fn unused_variable(writer: &mut Writer) -> Option<()> {
    writer.declare("pub wrong = a:start b:start <=> a");
    Some(())
}

fn two_heads(writer: &mut Writer) -> Option<()> {
    writer.declare("pub wrong = ^start ^start");
    Some(())
}

fn patterns_that_tie(writer: &mut Writer) -> Option<()> {
    require(!writer.dialect.is_contextual)?;
    writer.declare(r#"token one = "%+"; token other = "%%?"; pub wrong = one other"#);
    Some(())
}

fn restriction_in_a_chart(writer: &mut Writer) -> Option<()> {
    require(matches!(writer.dialect.engine, Engine::Chart | Engine::Features))?;
    writer.declare(r#"pub wrong = "%" !"%""#);
    Some(())
}

fn context_with_ambiguity(writer: &mut Writer) -> Option<()> {
    require(!writer.dialect.is_deterministic())?;
    writer.declare("context calls: &mut u32");
    Some(())
}
