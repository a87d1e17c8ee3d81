//! The marks of layout that start with `%`.

use super::builder::Builder;
use super::syntax::Element;
use ambigram_format::script::Mark;
use ambigram_model::grammar::Layout;
use ambigram_model::source::Name;

/// Each mark by its name, with the one that ends it if it takes a block.
const MARKS: [(&str, Mark, Option<Mark>); 7] = [
    ("space", Mark::Space, None),
    ("break", Mark::Break, None),
    ("line", Mark::Line, None),
    ("blank", Mark::Blank, None),
    ("indent", Mark::Indent, Some(Mark::EndIndent)),
    ("group", Mark::Group, Some(Mark::End)),
    ("fill", Mark::Fill, Some(Mark::End)),
];

impl Builder<'_, '_> {
    /// The mark with this name and any that ends it, unless it is wrong with or without a block.
    fn find_mark(&mut self, name: &Name, has_block: bool) -> Option<(Mark, Option<Mark>)> {
        let Name { text, loc } = name;
        let Some(&(_, mark, end)) = MARKS.iter().find(|mark| mark.0 == text) else {
            let names = MARKS.map(|mark| format!("%{}", mark.0));
            self.diagnostics
                .error(*loc, format!("unknown mark `%{text}`"))
                .help(format!("the marks are `~`, `{}`", names.join("`, `")))
                .suggest(&format!("%{text}"), names.iter().map(String::as_str));
            return None;
        };
        if end.is_some() == has_block {
            return Some((mark, end));
        }
        let (verb, form) = if has_block { ("takes no", "") } else { ("needs a", " { … }") };
        self.diagnostics
            .error(*loc, format!("`%{text}` {verb} block"))
            .help(format!("write `%{text}{form}` among the daughters of a rule"));
        None
    }

    pub(super) fn mark(&mut self, name: &Name) -> Layout {
        self.find_mark(name, false).map_or(Layout::Glue, |(mark, _)| Layout::Mark(mark))
    }

    /// Adds a block to a row. Its daughters are the row's own, between two marks.
    pub(super) fn block(&mut self, row: &mut Vec<Element>, name: &Name, inner: Vec<Element>) {
        let (start, end) = self.find_mark(name, true).unzip();
        let element = |mark| Element::Layout(Layout::Mark(mark));
        row.extend(start.map(element).into_iter().chain(inner).chain(end.flatten().map(element)));
    }
}
