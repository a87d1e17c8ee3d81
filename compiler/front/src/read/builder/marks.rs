//! The marks of layout that start with `%`.

use super::Builder;
use crate::read::syntax::Element;
use ambigram_format::lexer::guards::Guard;
use ambigram_format::script::Mark;
use ambigram_model::grammar::Layout;
use ambigram_model::source::Name;

const NAMES: [&str; 9] =
    ["%space", "%tight", "%capital", "%break", "%line", "%blank", "%indent", "%group", "%fill"];

/// What a name after `%` stands for.
enum Form {
    Single(Layout),
    /// The marks that stand before and after the elements of a block.
    Block(Mark, Mark),
}

impl Builder<'_, '_> {
    fn find_mark(&mut self, name: &Name) -> Option<Form> {
        Some(match name.text.as_str() {
            "space" => Form::Single(Layout::Mark(Mark::Space)),
            "tight" => Form::Single(Layout::Mark(Mark::Tight)),
            "capital" => {
                Form::Single(Layout::Guard(Guard { is_capital: true, ..Guard::default() }))
            }
            "break" => Form::Single(Layout::Mark(Mark::Break)),
            "line" => Form::Single(Layout::Mark(Mark::Line)),
            "blank" => Form::Single(Layout::Mark(Mark::Blank)),
            "indent" => Form::Block(Mark::Indent, Mark::EndIndent),
            "group" => Form::Block(Mark::Group, Mark::End),
            "fill" => Form::Block(Mark::Fill, Mark::End),
            text => {
                self.error(name.loc, &format!("unknown mark `%{text}`"))
                    .help(format!("the marks are `~`, `{}`", NAMES.join("`, `")))
                    .suggest_among(&format!("%{text}"), &NAMES);
                return None;
            }
        })
    }

    pub(in crate::read) fn mark(&mut self, name: &Name) -> Layout {
        match self.find_mark(name) {
            Some(Form::Single(mark)) => return mark,
            Some(Form::Block(..)) => {
                let text = &name.text;
                self.error(name.loc, &format!("`%{text}` needs a block"))
                    .help(format!("write `%{text} {{ … }}` among the daughters of a rule"));
            }
            None => {}
        }
        Layout::Glue
    }

    /// Adds a block to the `elements` of a rule. Its daughters are the rule's own, between two marks.
    pub(in crate::read) fn block(
        &mut self,
        mut elements: Vec<Element>,
        name: Name,
        mut inner: Vec<Element>,
    ) -> Vec<Element> {
        match self.find_mark(&name) {
            Some(Form::Block(start, end)) => {
                elements.push(Element::Layout(Layout::Mark(start)));
                inner.push(Element::Layout(Layout::Mark(end)));
            }
            Some(Form::Single(_)) => {
                let text = &name.text;
                self.error(name.loc, &format!("`%{text}` takes no block"))
                    .help(format!("write `%{text}` among the daughters of a rule"));
            }
            None => {}
        }
        elements.append(&mut inner);
        elements
    }
}
