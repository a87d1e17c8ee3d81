//! The syntax tree that holds every byte.

use crate::support::on_small_stack;
use ambigram::{ParseError, ParseErrorKind, SyntaxKind, SyntaxNode, SyntaxTree};

ambigram::grammar! {
    mod script;
    skip r"\s+";
    skip "#.*";
    skip r"/\*[^*]*\*/";
    token name = "[a-z]+";
    token number: u8 = "[0-9]+";
    left "+";
    left "*";

    pub file = block;
    block = statement*;
    statement = flag name "=" sum ";" | "{" block "}" | error ";";
    flag = "!"?;
    pub sum = sum "+" sum | sum "*" sum | atom;
    atom = value | "(" sum ++ "," ")";
    value: u8 = number => { panic!("no action is run") } | name => { 0_u8 };
}

ambigram::grammar! {
    mod lines;
    contextual;
    indentation newline, indent, dedent outside "(" ")";
    skip r"[ \t]+";
    skip "#.*";
    token name = "[a-z]+";

    pub file = line*;
    line = name (%tight "(" name* ")")? newline | name ":" newline indent line+ dedent | error newline;
}

/// The node in brackets, without its white space.
fn outline(node: SyntaxNode<'_, '_>) -> String {
    let shown = node.children().filter(|child| child.kind() != SyntaxKind::Whitespace);
    match node.kind() {
        SyntaxKind::Nonterminal => {
            let children: String = shown.map(|child| format!(" {}", outline(child))).collect();
            format!("({}{children})", node.name())
        }
        SyntaxKind::Error => format!("<{}>", node.text()),
        _ if node.text().is_empty() => node.name().into(),
        _ => node.text().into(),
    }
}

/// Checks that the children of each node make up its text, and that every way to a node agrees.
pub fn assert_is_whole(tree: &SyntaxTree<'_>) {
    let text = tree.text();
    assert_eq!((tree.root().span(), tree.root().parent()), (0..text.len(), None));
    for node in tree.root().descendants() {
        let mut at = node.span().start;
        for child in node.children() {
            assert_eq!(
                (child.span().start, child.parent()),
                (at, Some(node)),
                "{text:?}\n{tree:?}"
            );
            at = child.span().end;
        }
        if node.kind() == SyntaxKind::Nonterminal {
            assert_eq!(at, node.span().end, "{text:?}\n{tree:?}");
        } else {
            node.span().for_each(|offset| assert_eq!(tree.leaf_at(offset), Some(node), "{text:?}"));
        }
    }
    assert_eq!(tree.leaf_at(text.len()), None);
}

#[test]
fn nodes_have_the_written_names_and_no_conversion_is_run() {
    let tree = script::file::syntax("# top\nx = 999 + /* in */ (a, b) * c; # end").unwrap();
    assert_is_whole(&tree);
    assert_eq!(
        outline(tree.root()),
        "(file # top (block (statement (flag) x = (sum (sum (atom (value 999))) + /* in */ (sum \
         (sum (atom ( (sum (atom (value a))) , (sum (atom (value b))) ))) * (sum (atom (value c))))) \
         ;)) # end)"
    );
    let names: Vec<_> = tree.leaf_at(11).unwrap().ancestors().map(SyntaxNode::name).collect();
    assert_eq!(names, ["value", "atom", "sum", "sum", "statement", "block", "file"]);
}

#[test]
fn debug_gives_a_line_for_each_node() {
    let tree = script::sum::syntax("\u{FEFF}1#c").unwrap();
    let lines = [
        "sum 0..6",
        "  whitespace 0..3 \"\\u{feff}\"",
        "  atom 3..4",
        "    value 3..4",
        "      number 3..4 \"1\"",
        "  comment 4..6 \"#c\"",
    ];
    assert_eq!(format!("{tree:?}").lines().collect::<Vec<_>>(), lines);
}

#[test]
fn the_tokens_of_indentation_have_no_text() {
    let tree = lines::file::syntax("a: # one\n  b(c\n d)\n  # two\ne").unwrap();
    assert_is_whole(&tree);
    assert_eq!(
        outline(tree.root()),
        "(file (line a : newline indent # one (line b ( c d ) newline) dedent) # two (line e newline))"
    );
}

#[test]
fn a_broken_text_has_a_tree_with_its_errors() {
    let tree = script::file::syntax("a = 1; = ? = ; b = 2;").unwrap();
    assert_eq!(tree.errors().iter().map(|error| error.span()).next(), Some(7..8));
    assert!(outline(tree.root()).contains("(statement <= ? => ;) (statement (flag) b"), "{tree:?}");
}

#[test]
fn any_text_at_all_is_whole_in_its_tree() {
    let pieces =
        ["a", "1", "=", ";", "+", "(", ")", "{", "}", ":", " ", "\n", "\n  ", "#é", "?", "/**/"];
    let mut random = fastrand::Rng::with_seed(15);
    for _ in 0..1500 {
        let count = random.usize(..14);
        let text: String = (0..count).map(|_| random.choice(pieces).unwrap()).collect();
        assert_is_whole(&script::file::syntax(&text).unwrap());
        assert_is_whole(&lines::file::syntax(&text).unwrap());
    }
}

#[test]
fn the_search_for_a_fix_ends_where_the_last_line_has_no_line_end() {
    let tree = lines::file::syntax(";(\n)?a) )+{\n  {").unwrap();
    let is_over_budget =
        |error: &ParseError| matches!(error.kind(), ParseErrorKind::TooMuchWork { .. });
    assert!(!tree.errors().is_empty() && !tree.errors().iter().any(is_over_budget));
}

#[test]
fn a_tree_may_have_any_depth() {
    on_small_stack(|| {
        let text = format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000));
        let tree = script::sum::syntax(&text).unwrap();
        assert_eq!(tree.root().leaves().count(), text.len());
        assert_eq!(tree.leaf_at(50_000).unwrap().ancestors().count(), 100_003);
    });
}

#[needs::full_package]
ambigram::grammar! {
    mod sums;
    ambiguous;
    pub sum = sum "+" sum | "n";
}

#[needs::full_package]
#[test]
fn an_ambiguous_grammar_needs_a_text_with_one_tree() {
    assert_eq!(outline(sums::sum::syntax(" n+n").unwrap().root()), "(sum (sum n) + (sum n))");
    let error = sums::sum::syntax("n + n + n").unwrap_err();
    assert!(matches!(error.kind(), ParseErrorKind::Ambiguous { .. }));
}
