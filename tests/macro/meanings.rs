//! Each form of meaning, both ways.

#![allow(clippy::arc_with_non_send_sync, reason = "one type holds every kind of pointer")]

use std::rc::Rc;
use std::sync::Arc;

/// Asserts that `text` means `value` and that `value` is said as `text`.
macro_rules! both_ways {
    ($($module:ident)::+, $text:expr, $value:expr) => {{
        let value = $value;
        assert_eq!($($module)::+::parse($text).as_ref(), Ok(&value));
        assert_eq!($($module)::+::generate(&value).as_deref(), Ok($text));
    }};
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Leaf(u8),
    Shared(Rc<Node>, Arc<Node>),
    Maybe(Option<Box<Node>>),
    Many(Vec<Rc<Node>>),
    Slice(Box<[Node]>),
    Text(Rc<str>),
    Pair(Box<(Node, i8)>),
}

ambigram::grammar! {
    mod nodes;
    use super::Node;

    token byte: u8 = "[0-9]+";
    token word: String = "[A-Z]+";

    pub node: Node
        = "twice" a:node <=> Node::Shared(a, a)
        | "seven" <=> Node::Maybe(Some(Node::Leaf(7)))
        | "hello" <=> Node::Text("hi there")
        | n:byte <=> Node::Leaf(n)
        | w:word <=> Node::Text(w)
        | "share" a:node b:node <=> Node::Shared(a, b)
        | "(" a:node? ")" <=> Node::Maybe(a)
        | "[" items:node* "]" <=> Node::Many(items)
        | "<" first:node "|" rest:node* "|" last:node ">" <=> Node::Slice([first, ..rest, last])
        | "below" a:node <=> Node::Pair((a, -1));
}

#[test]
fn pointers_are_added_and_looked_through() {
    let leaf = Node::Leaf;
    both_ways!(nodes::node, "share 1 2", Node::Shared(Rc::new(leaf(1)), Arc::new(leaf(2))));
    both_ways!(nodes::node, "( 1 )", Node::Maybe(Some(Box::new(leaf(1)))));
    both_ways!(nodes::node, "( )", Node::Maybe(None));
    both_ways!(
        nodes::node,
        "[ 1 [ ] ]",
        Node::Many(vec![Rc::new(leaf(1)), Rc::new(Node::Many(Vec::new()))])
    );
    both_ways!(nodes::node, "AB", Node::Text("AB".into()));
}

#[test]
fn patterns_nest_and_hold_literals_lists_and_repeated_variables() {
    let leaf = Node::Leaf;
    both_ways!(nodes::node, "seven", Node::Maybe(Some(Box::new(leaf(7)))));
    both_ways!(nodes::node, "hello", Node::Text("hi there".into()));
    both_ways!(nodes::node, "below 3", Node::Pair(Box::new((leaf(3), -1))));
    both_ways!(nodes::node, "twice 3", Node::Shared(Rc::new(leaf(3)), Arc::new(leaf(3))));
    both_ways!(nodes::node, "< 1 | 2 3 | 4 >", Node::Slice([1, 2, 3, 4].map(leaf).into()));
    both_ways!(nodes::node, "< 1 | | 4 >", Node::Slice([1, 4].map(leaf).into()));
}

#[derive(Debug, Default, PartialEq)]
pub struct Function<'a> {
    flags: (bool, bool, bool, bool, bool, bool, bool, Option<()>),
    name: &'a str,
    parameters: Vec<(&'a str, Option<u8>)>,
    result: Option<Box<u8>>,
    bangs: Vec<()>,
}

ambigram::grammar! {
    mod functions;
    use super::Function;

    token name: &'input str = "[a-z]+";
    token size: u8 = "[0-9]+";

    pub function: Function<'input>
        = a:"A"? b:"B"? c:"C"? d:"D"? e:"E"? f:"F"? g:"G"? h:"H"?
          name:name "(" parameters:(name ("=" size)?) ** "," ")" ("->" result:size)? bangs:"!"*
          <=> Function { flags: (a, b, c, d, e, f, g, h), name, parameters, result, bangs };
}

#[test]
fn options_groups_and_flags_work_however_many_a_rule_has() {
    both_ways!(functions::function, "f ( )", Function { name: "f", ..Function::default() });
    let flags = (true, false, false, false, false, true, true, Some(()));
    let parameters = vec![("x", None), ("y", Some(2))];
    both_ways!(
        functions::function,
        "A F G H f ( x , y = 2 ) -> 8 ! !",
        Function { flags, name: "f", parameters, result: Some(Box::new(8)), bangs: vec![(), ()] }
    );
}

/// Neither `Debug` nor anything else is derived.
pub struct Bare(u8, Option<Box<Bare>>);

ambigram::grammar! {
    mod bare;
    use super::Bare;
    token n: u8 = "[1-9]";
    pub chain: Box<Bare> = left:n right:tail <=> Bare(left, right);
    tail: Option<Bare> = <=> None | "then" n:n <=> Some(Bare(n, None));
}

#[test]
fn no_derive_is_needed() {
    let chain = bare::chain::parse("1 then 2").unwrap();
    assert_eq!(bare::chain::generate(&chain).unwrap(), "1 then 2");
    let longer = Box::new(Bare(3, Some(chain)));
    assert_eq!(bare::chain::generate(&longer).unwrap_err().part(), None);
}

ambigram::grammar! {
    mod lists;
    token n: u8 = "[0-9]";
    pub rightward: Vec<u8> = "." <=> [] | first:n rest:rightward <=> [first, rest @ ..];
    pub leftward: Vec<u8> = "." <=> [] | front:leftward last:n <=> [..front, last];
    pub table = (n+) ** ";";
}

#[test]
fn lists_can_be_built_by_rules() {
    both_ways!(lists::rightward, "1 2 3 .", vec![1, 2, 3]);
    both_ways!(lists::leftward, ". 1 2 3", vec![1, 2, 3]);
    both_ways!(lists::table, "1 2 ; 3", vec![vec![1, 2], vec![3]]);
}

ambigram::grammar! {
    mod actions;
    token digits: &str = "[0-9]+";
    pub value: u8
        = "direct" d:digits =>? { d.parse() }
        | "question" d:digits =>? { Ok(d.parse::<u8>()? / 2) }
        | "both" d:digits =>? { let n: u8 = d.parse()?; if n > 0 { Ok(n) } else { Err("zero") } }
        | "early" d:digits =>? { if d == "0" { return Err(format!("{d} is zero")); } Ok(1) }
        | "into" d:digits =>? { if d == "0" { return Err("zero".into()); } Ok(d.parse()?) }
        | "count" items:digits* extra:"!"? => { items.extend(extra.map(|()| "")); items.len() as u8 };
}

#[test]
fn fallible_actions_take_any_error_that_can_be_shown() {
    let message = |text| actions::value::parse(text).unwrap_err().to_string();
    assert_eq!(
        ["direct 7", "question 14", "both 7", "into 7", "count 1 2 3 4 5 6 !"]
            .map(|text| actions::value::parse(text).unwrap()),
        [7; 5]
    );
    assert_eq!(
        message("question 300"),
        "1:1: number too large to fit in target type, in `question 300`"
    );
    assert_eq!(message(" both 0"), "1:2: zero, in `both 0`");
    assert_eq!(message("early 0"), "1:1: 0 is zero, in `early 0`");
    assert!(actions::value::generate(&7).is_err());
}

ambigram::grammar! {
    mod included;
    use super::Node;
    include "tests/macro/leaves.gram";
    pub many: Node = items:leaf+ <=> Node::Many(items);
}

#[test]
fn rules_come_from_included_files() {
    both_ways!(
        included::many,
        "1 \"x\"",
        Node::Many(vec![Rc::new(Node::Leaf(1)), Rc::new(Node::Text("é\t".into()))])
    );
    assert_eq!(included::r#type::parse("type"), Ok(()));
}

ambigram::grammar! {
    mod exits;
    token s: &str = "[0-9]+";
    pub value: u8
        = "a" s:s =>? { if s == "0" { return Ok(0) } s.parse::<u8>() }
        | "b" s:s =>? { s.parse::<u8>().map_err(|error| error.to_string()).and_then(|x| if x > 0 { Ok(x) } else { Err("0".into()) }) }
        | "c" s:s =>? { match s.parse::<u8>() { Ok(0) => Ok(1), other => other } }
        | "d" s:s =>? { let x: u8 = s.parse()?; if x == 0 { return Err("zero"); } Ok(x) }
        | "e" s:s =>? { if s == "0" { Err("zero")? } Ok(7) }
        | "f" s:s =>? { match s.parse() { Ok(x) => Ok(x), Err(_) => { Ok(0) } } }
        | "g" a:s b:s c:s d:s e:s f:s g:s h:s => { [a, b, c, d, e, f, g, h].len() as u8 - 1 };
}

#[test]
fn the_error_type_of_an_action_is_found_whichever_way_it_ends() {
    assert_eq!(
        ["a 7", "b 7", "c 7", "d 7", "e 7", "f 7", "g 1 1 1 1 1 1 1 1"]
            .map(|text| exits::value::parse(text).unwrap()),
        [7; 7]
    );
    assert_eq!(exits::value::parse("d 0").unwrap_err().to_string(), "1:1: zero, in `d 0`");
}

#[derive(Debug, PartialEq)]
pub enum Sum {
    Leaf,
    Add(Box<Sum>, Box<Sum>),
    All(Vec<Sum>),
}

pub type Boxed = Box<Sum>;
pub type Plain = Sum;

ambigram::grammar! {
    mod aliased;
    use super::{Boxed, Plain, Sum};
    token n: u8 = "[0-9]";

    pub Sum: Box<Sum> = term | a:Sum "+" b:term <=> Sum::Add(a, b);
    term: Plain = "x" <=> Sum::Leaf | "(" ^Sum ")" | "[" items:Sum* "]" <=> Sum::All(items);
    pub boxed: Boxed = term;
    pub pair = (n "/" n);
}

#[test]
fn aliases_boxed_categories_and_a_category_named_as_its_type_work() {
    let text = "x + [ x x + x ] + ( x + x )";
    assert_eq!(aliased::Sum::generate(&aliased::Sum::parse(text).unwrap()).unwrap(), text);
    both_ways!(aliased::boxed, "x", Box::new(Sum::Leaf));
    both_ways!(aliased::pair, "1 / 2", (1, 2));
}
