//! Rows of daughters with their variables and layout marks.

use super::contextual::tight_mark;
use super::daughters::{Daughter, MEANINGLESS};
use super::{FormsFor, Writer, forms, require};
use crate::types::Type;

/// The right side of a rule.
pub(super) struct Row {
    pub text: String,
    pub variables: Vec<String>,
    /// The type of a field that can keep each variable.
    pub fields: Vec<Type>,
}

/// Each of these gives a daughter that binds the given variable.
pub(super) const BINDINGS: FormsFor<String, Daughter> = forms![
    10 variable,
    1 variable_in_group,
    2 variable_in_option,
    1 variable_in_list,
    1 variable_in_alternatives,
];

/// Each of these lays out some daughters.
pub(super) const LAYOUT: FormsFor<String, String> = forms![
    4 no_marks,
    3 mark_before,
    2 block,
    2 tight_mark,
];

impl Writer {
    /// A word, and then `count` daughters with variables.
    pub(super) fn row(&mut self, count: usize) -> Row {
        let mut row = Row { text: self.word(), variables: Vec::new(), fields: Vec::new() };
        for _ in 0..count {
            let daughter = self.bind(&mut row);
            let text = self.closed(&daughter);
            row.text += &format!(" {}", self.choose_for(LAYOUT, &text));
            if self.one_in(6) {
                row.text += &format!(" {}", self.choose(MEANINGLESS));
            }
        }
        row
    }

    /// A daughter whose variable is added to `row`. Its text is not.
    pub(super) fn bind(&mut self, row: &mut Row) -> Daughter {
        let variable = self.name("v");
        let daughter = self.choose_for(BINDINGS, &variable);
        row.variables.push(variable);
        row.fields.push(self.field(&daughter.ty));
        daughter
    }

    /// The type of a field that keeps a meaning of the type `ty`.
    pub(super) fn field(&mut self, ty: &Type) -> Type {
        self.types.field_for(ty, self.dialect.runs_rust(), &mut self.rng)
    }

    pub(super) fn mark(&mut self) -> &'static str {
        if self.dialect.has_layout {
            self.pick(&["~", "%space", "%break", "%break", "%line", "%blank"])
        } else {
            "~"
        }
    }
}

fn variable(writer: &mut Writer, name: &String) -> Option<Daughter> {
    let daughter = writer.daughter();
    Some(Daughter { text: format!("{name}:{}", daughter.text), ..daughter })
}

fn variable_in_group(writer: &mut Writer, name: &String) -> Option<Daughter> {
    let inner = variable(writer, name)?;
    let text = format!("({} {})", writer.word(), writer.closed(&inner));
    Some(Daughter::closed(text, inner.ty))
}

fn variable_in_option(writer: &mut Writer, name: &String) -> Option<Daughter> {
    let group = variable_in_group(writer, name)?;
    Some(Daughter::open(format!("{}?", group.text), Type::option(group.ty)))
}

fn variable_in_list(writer: &mut Writer, name: &String) -> Option<Daughter> {
    let group = variable_in_group(writer, name)?;
    Some(Daughter::open(format!("{}*", group.text), Type::list(group.ty)))
}

fn variable_in_alternatives(writer: &mut Writer, name: &String) -> Option<Daughter> {
    let Daughter { text, ty, .. } = writer.leaf();
    let group = format!("({} {name}:{text} | {name}:{text} {})", writer.word(), writer.word());
    Some(Daughter::closed(group, ty))
}

#[expect(clippy::ptr_arg, reason = "all the forms of one choice have one signature")]
fn no_marks(_: &mut Writer, daughters: &String) -> Option<String> {
    Some(daughters.clone())
}

fn mark_before(writer: &mut Writer, daughters: &String) -> Option<String> {
    Some(format!("{} {daughters}", writer.mark()))
}

fn block(writer: &mut Writer, daughters: &String) -> Option<String> {
    require(writer.dialect.has_layout)?;
    let kind = writer.pick(&["%indent", "%group", "%fill"]);
    Some(format!("{kind} {{ {} {daughters} {} }}", writer.mark(), writer.mark()))
}
