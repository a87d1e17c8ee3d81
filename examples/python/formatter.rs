//! Formatting a Python text. The grammar's marks lay it out, and its syntax tree shows where
//! PEP 8 asks for white space that no mark gives.

use super::grammar::python::module;
use ambigram::{Options, ParseError, SyntaxKind, SyntaxNode};

const WIDTH: usize = 88;

/// White space to add, and the offset where it goes.
type Insertion = (usize, String);

/// The formatted `text`, whose line ends must be `\n`.
pub fn format(text: &str) -> Result<String, ParseError> {
    let tree = module::syntax(text)?;
    let breaks = tree.root().descendants().filter_map(|node| break_for(text, node));
    let text = insert(text, breaks.collect());

    let text = module::format_with(&text, &Options::new().width(WIDTH))?;

    let tree = module::syntax(&text)?;
    let mut insertions = second_blank_lines(&text, tree.root());
    insertions.extend(tree.root().descendants().filter_map(|node| space_for(&text, node)));
    Ok(insert(&text, insertions))
}

fn insert(text: &str, mut insertions: Vec<Insertion>) -> String {
    insertions.sort_unstable();
    let mut spaced = String::with_capacity(text.len() + insertions.len());
    let mut copied = 0;
    for (offset, space) in insertions {
        spaced.push_str(&text[copied..offset]);
        spaced.push_str(&space);
        copied = offset;
    }
    spaced + &text[copied..]
}

/// A new line for a body that follows its colon, unless it is `...`. `format` would leave it there,
/// since the line end and the indentation are tokens.
fn break_for(text: &str, node: SyntaxNode<'_, '_>) -> Option<Insertion> {
    if node.name() != "line" || node.text() == "..." {
        return None;
    }
    let block = node.parent().filter(|parent| parent.name() == "block")?;
    let is_owner =
        |above: &SyntaxNode<'_, '_>| matches!(above.name(), "compound" | "definition" | "case");
    let before = &text[..block.ancestors().find(is_owner)?.span().start];
    let (above, margin) = before.rsplit_once('\n').unwrap_or(("", before));
    // After a backslash, a line's margin is not its indentation.
    let start = node.span().start;
    let is_continued = above.ends_with('\\') || text[block.span().start..start].contains('\\');
    (!is_continued).then(|| (start, format!("\n{margin} ")))
}

/// A function or class at the top level has two blank lines around it, of which the marks give one.
fn second_blank_lines(text: &str, module: SyntaxNode<'_, '_>) -> Vec<Insertion> {
    let is_definition =
        |statement: &SyntaxNode<'_, '_>| statement.children().any(|own| own.name() == "definition");
    let statements: Vec<_> = module.children().filter(|node| node.name() == "statement").collect();
    let mut insertions = Vec::new();
    for pair in statements.windows(2) {
        let start = pair[0].span().end;
        let gap = &text[start..pair[1].span().start];
        // An indented comment still belongs to the first statement.
        let blanks = gap.match_indices("\n\n").map(|(at, _)| at);
        let blanks: Vec<_> = blanks.filter(|at| !gap[at + 2..].starts_with(' ')).collect();
        let after_first = blanks.first().filter(|_| is_definition(&pair[0]));
        let before_second = blanks.last().filter(|_| is_definition(&pair[1]));
        insertions.extend(
            after_first.into_iter().chain(before_second).map(|at| (start + at, "\n".into())),
        );
    }
    insertions.dedup();
    insertions
}

/// A second space before a comment that follows code, a space after a `match` that was read as a
/// name, or the line that Python wants after a last backslash.
fn space_for(text: &str, node: SyntaxNode<'_, '_>) -> Option<Insertion> {
    let start = node.span().start;
    if node.kind() == SyntaxKind::Comment && node.text().starts_with('#') {
        let before = text[..start].trim_end_matches(' ');
        (!before.is_empty() && !before.ends_with('\n')).then_some((start, " ".into()))
    } else if node.kind() == SyntaxKind::Comment && &text[start..] == "\\\n" {
        Some((text.len(), "\n".into()))
    } else if node.name() == "match_line" {
        let subject = node.text().strip_prefix("match")?;
        subject.starts_with(['(', '[']).then_some((start + "match".len(), " ".into()))
    } else {
        None
    }
}
