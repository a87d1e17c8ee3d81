//! Rules with parameters, inlined categories, `cfg`, and grammars in several files.

#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    Add,
    Sub,
    Mul,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(u32),
    Neg(Box<Expr>),
    Binary(Box<Expr>, Op, Box<Expr>),
}

#[derive(Debug, PartialEq)]
pub enum Tree<T> {
    Leaf(T),
    Node(Vec<Tree<T>>),
}

ambigram::grammar! {
    mod generic;
    use super::{Op, Tree};
    use std::collections::BTreeMap;

    token number: u32 = "[0-9]+";
    token name: &'input str = "[a-z]+";
    layout ~ ",", "(" ~, ~ ")";

    list<item, sep>: Vec<item> = ^item ** sep;
    pair<a, b> = a:a "=" b:b <=> (a, b);
    tree<leaf>: Tree<leaf> = x:leaf <=> Tree::Leaf(x);
    tree<x> = "(" inner:list<tree<x>, ","> ")" <=> Tree::Node(inner);
    map<key, value>: BTreeMap<key, value> = all:pair<key, value>* => { all.into_iter().collect() };
    same<x>: x = "<" ^x ">";
    flip<a, b> = a flip<b, a> | ".";

    pub numbers = tree<number>;
    pub settings = list<pair<name, tree<("+" <=> Op::Add | "-" <=> Op::Sub)>>, (~ ";")>;
    pub rows = list<(name ":" number+), "|">;
    pub stars = list<"*", ",">;
    pub lookup = map<name, same<number>>;
    pub flips = same<flip<"+", "-">>;
    pub either = list<(^name "!"), ","> "?" | list<(^name "!"), ","> ".";
}

#[test]
fn instances_have_the_types_of_their_arguments_and_read_both_ways() {
    let tree = Tree::Node(vec![Tree::Leaf(1), Tree::Node(vec![]), Tree::Leaf(2)]);
    assert_eq!(generic::numbers::generate(&tree).unwrap(), "(1, (), 2)");
    assert_eq!(generic::numbers::parse("(1,(),2)"), Ok(tree));

    let settings = vec![("a", Tree::Leaf(Op::Add)), ("b", Tree::Node(vec![Tree::Leaf(Op::Sub)]))];
    assert_eq!(generic::settings::generate(&settings).unwrap(), "a = +; b = (-)");
    assert_eq!(generic::settings::parse("a=+;b=(-)"), Ok(settings));

    assert_eq!(generic::rows::parse("a: 1 2 | b: 3"), Ok(vec![("a", vec![1, 2]), ("b", vec![3])]));
    assert_eq!(generic::stars::parse("*, *"), Ok(vec![(), ()]));
    assert_eq!(generic::lookup::parse("b = <2> a = <1>"), Ok([("a", 1), ("b", 2)].into()));
    assert_eq!(generic::either::parse("a!, b! ."), Ok(vec!["a", "b"]));
}

#[test]
fn an_instance_may_use_another_with_its_arguments_changed_round() {
    assert_eq!(generic::flips::parse("< + - + . >"), Ok(()));
    assert!(generic::flips::parse("< + + . >").is_err());
}

#[test]
fn trees_and_errors_name_an_instance_as_it_is_used() {
    let forest = generic::numbers::forest("(1)").unwrap();
    assert_eq!(
        forest.trees().next().unwrap().to_string(),
        r#"(numbers (tree<number> \( (list<tree<number>,","> (tree<number> 1)) \)))"#
    );
    let error = generic::settings::generate(&vec![("a", Tree::Leaf(Op::Mul))]).unwrap_err();
    assert_eq!(error.part(), Some("Leaf(Mul)"));
    assert_eq!(error.wanted(), r#"tree<("+" <=> Op::Add | "-" <=> Op::Sub)>"#);
}

ambigram::grammar! {
    mod inlined;
    use super::{Expr, Op};

    token number: u32 = "[0-9]+";
    left "+" "-";
    left "*";
    right negation;

    pub expr: Expr
        = binary<operator>
        | prefix<negation, "-">
        | n:number <=> Expr::Number(n)
        | "(" ~ ^expr ~ ")";
    #[inline]
    binary<op> = a:expr op:op b:expr <=> Expr::Binary(a, op, b);
    #[inline]
    prefix<level, sign> = #[prec(level)] sign ~ a:expr <=> Expr::Neg(a);
    #[inline]
    operator = additive | "*" <=> Op::Mul;
    #[inline]
    pub additive = "+" <=> Op::Add | "-" <=> Op::Sub;

    // Without inlining, the parser would have to choose between these before it sees the difference.
    pub call: u32 = a:doubled "!" "x" => { a } | a:even "!" "y" => { a + 1 };
    #[inline]
    doubled: u32 = n:number => { 2 * n };
    #[inline]
    even: u32 = n:number =>? { if n % 2 == 0 { Ok(n) } else { Err("odd") } };
    pub checked = "check" even "." <=> ();

    #[inline]
    boxed<x>: Box<x> = ^x;
    pub negated: Expr = "not" e:boxed<expr> => { Expr::Neg(e) };
    pub signs = additive+;
}

ambigram::grammar! {
    mod written_out;
    use super::{Expr, Op};

    token number: u32 = "[0-9]+";
    left "+" "-";
    left "*";
    right negation;

    pub expr: Expr
        = a:expr "+" b:expr <=> Expr::Binary(a, Op::Add, b)
        | a:expr "-" b:expr <=> Expr::Binary(a, Op::Sub, b)
        | a:expr "*" b:expr <=> Expr::Binary(a, Op::Mul, b)
        | #[prec(negation)] "-" ~ a:expr <=> Expr::Neg(a)
        | n:number <=> Expr::Number(n)
        | "(" ~ ^expr ~ ")";
}

#[test]
fn inlined_operators_act_as_if_they_were_written_out() {
    for text in written_out::expr::sample(3).take(300) {
        let text = text.unwrap();
        let tree = written_out::expr::parse(&text).unwrap();
        assert_eq!(inlined::expr::parse(&text).as_ref(), Ok(&tree));
        assert_eq!(inlined::expr::generate(&tree), written_out::expr::generate(&tree));
    }
    assert_eq!(inlined::signs::generate(&vec![Op::Sub, Op::Add]).unwrap(), "- +");
    assert_eq!(inlined::additive::parse("-"), Ok(Op::Sub));
}

#[test]
fn the_actions_of_an_inlined_category_run() {
    assert_eq!(inlined::call::parse("3 ! x"), Ok(6));
    assert_eq!(inlined::call::parse("4 ! y"), Ok(5));
    assert!(inlined::call::parse("3 ! y").is_err());
    assert!(inlined::checked::parse("check 3 .").is_err());
    assert_eq!(inlined::negated::parse("not 1"), Ok(Expr::Neg(Box::new(Expr::Number(1)))));
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Who {
    Ann,
    Boys,
}

ambigram::grammar! {
    mod agreeing;
    use super::Who;
    pub all: Vec<Who> = joined<clause<np, verb>> | "only" ^joined<np[num: Pl]>;
    joined<item>: Vec<item> = item ++ "and";
    clause<subject, predicate> = ^subject[num: n] predicate[num: n];
    np[num: Sg] = "Ann" <=> Who::Ann;
    np[num: Pl] = "boys" <=> Who::Boys;
    verb[num: Sg] = "sings";
    verb[num: Pl] = "sing";
}

#[test]
fn a_parameter_may_be_given_features() {
    let text = agreeing::all::generate(&vec![Who::Ann, Who::Boys]).unwrap();
    assert_eq!(text, "Ann sings and boys sing");
    assert_eq!(agreeing::all::parse("only boys"), Ok(vec![Who::Boys]));
    assert!(agreeing::all::parse("Ann sing").is_err() && agreeing::all::parse("only Ann").is_err());
}

ambigram::grammar! {
    mod placed;
    use std::ops::Range;

    token name: &'input str = "[a-z]+";
    pub calls = "do" ^located<greedy<name, "(">>*;
    located<x>: (x, Range<usize>) = x:x at:@span <=> (x, at);
    greedy<head, open> = call<head, open> !open | open ^call<head, open> ")" !open;
    call<head, open> = head | ^call<head, open> open ")";
}

#[test]
fn rules_with_parameters_may_have_spans_and_restrictions() {
    assert_eq!(placed::calls::parse("do (f) g ()"), Ok(vec![("f", 3..6), ("g", 7..11)]));
    assert!(placed::calls::parse("do f (g)").is_err());
}

ambigram::grammar! {
    mod conditional;

    #[cfg(test)]
    token word: String = "[a-z]+";
    #[cfg(not(test))]
    token word: Missing = "[A-Z]+";
    #[cfg(any(target_os = "none", not(test)))]
    include "missing.gram";

    pub word_or_sign: String
        = #[cfg(all(test, not(target_os = "none")))] word
        | #[cfg(target_os = "none")] "bare" <=> "keyword"
        | (#[cfg(debug_assertions)] "+" | #[cfg(not(debug_assertions))] "-") <=> "sign";
}

#[test]
fn cfg_sees_the_configuration_of_the_crate() {
    assert_eq!(conditional::word_or_sign::parse("bare").unwrap(), "bare");
    assert_eq!(conditional::word_or_sign::parse("+").is_ok(), cfg!(debug_assertions));
    assert_eq!(conditional::word_or_sign::parse("-").is_ok(), !cfg!(debug_assertions));
}

#[test]
fn cfg_works_in_a_function_and_in_a_macro() {
    macro_rules! words {
        ($name:ident, $predicate:meta) => {
            ambigram::grammar! {
                mod $name;
                pub word: u8 = "a" <=> 1 | #[cfg($predicate)] "b" => { let two = 2; two };
            }
        };
    }
    words!(with, test);
    words!(without, not(test));
    assert_eq!(with::word::parse("b"), Ok(2));
    assert!(without::word::parse("b").is_err());
}

ambigram::grammar! {
    mod composed;
    include "tests/macro/parts/sums.gram";
    include "tests/macro/parts/products.gram";
    pub arguments = "call" ~ ^parenthesised<expr ** ",">;
}

#[test]
fn files_share_tokens_imports_and_categories() {
    let arguments = composed::arguments::parse("call((1+2)*3, 1+(2*3))").unwrap();
    assert_eq!(composed::arguments::generate(&arguments).unwrap(), "call((1 + 2) * 3, 1 + 2 * 3)");
    assert_eq!(composed::expr::parse("1 + 2 * 3").as_ref(), Ok(&arguments[1]));
    assert!(composed::expr::parse("call(1)").is_err());
}
