//! A type that is known only by the path of a constructor may have a lifetime or arguments.

#[derive(Debug, PartialEq)]
pub enum Item<'a> {
    Blank,
    Name(&'a str),
}

#[derive(Debug, PartialEq)]
pub struct Labelled<'a>(Item<'a>);

#[derive(Debug, PartialEq)]
pub struct Line<'a>(Vec<Item<'a>>, Labelled<'a>);

#[derive(Debug, PartialEq)]
pub enum Tree<T> {
    Leaf(T),
    Row(Vec<Tree<T>>),
}

ambigram::grammar! {
    mod inferred;
    use super::{Item, Labelled, Line, Tree};
    token name: &'input str = "[a-z]+";
    token n: u32 = "[0-9]+";

    pub line: Line<'input>
        = items:("_" <=> Item::Blank | x:name <=> Item::Name(x))* ":" label:label <=> Line(items, label);
    label = "[" item:item "]" <=> Labelled(item);
    item = x:name <=> Item::Name(x);

    pub tree: Tree<u32> = "(" row:(x:n <=> Tree::Leaf(x))* ")" <=> Tree::Row(row);
}

#[test]
fn a_group_or_a_category_may_build_a_type_that_borrows() {
    let line = Line(vec![Item::Blank, Item::Name("a")], Labelled(Item::Name("b")));
    assert_eq!(inferred::line::generate(&line).unwrap(), "_ a : [ b ]");
    assert_eq!(inferred::line::parse("_ a: [b]"), Ok(line));
}

#[test]
fn a_group_in_a_list_may_build_a_generic_enum() {
    let tree = Tree::Row(vec![Tree::Leaf(1), Tree::Leaf(2)]);
    assert_eq!(inferred::tree::generate(&tree).unwrap(), "( 1 2 )");
    assert_eq!(inferred::tree::parse("(1 2)"), Ok(tree));
}
