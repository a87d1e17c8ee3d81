//! Precedence reads as a hand-written parser does, and brackets are printed only where needed.

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Leaf,
    Prefix(char, Box<Tree>),
    Postfix(Box<Tree>, char),
    Infix(Box<Tree>, char, Box<Tree>),
}

ambigram::grammar! {
    mod declared;
    use super::Tree;

    right "&";
    left "?";
    nonassoc "<";
    left "+";
    right "-";
    left "*";
    right "^";
    left "!";

    pub tree: Tree
        = a:tree op:("<" <=> '<' | "+" <=> '+' | "*" <=> '*' | "^" <=> '^') b:tree <=> Tree::Infix(a, op, b)
        | op:("&" <=> '&' | "-" <=> '-') a:tree <=> Tree::Prefix(op, a)
        | a:tree op:("?" <=> '?' | "!" <=> '!') <=> Tree::Postfix(a, op)
        | "x" <=> Tree::Leaf
        | "(" ^tree ")";
}

ambigram::grammar! {
    mod layered;
    use super::Tree;

    atom = "(" ^tree ")" | "x" <=> Tree::Leaf;
    pub tree: Tree = sum | a:sum "<" b:sum <=> Tree::Infix(a, '<', b);
    sum = signed | a:sum "+" b:signed <=> Tree::Infix(a, '+', b);
    signed = "-" a:signed <=> Tree::Prefix('-', a) | product;
    product = a:product "*" b:power <=> Tree::Infix(a, '*', b) | power;
    power = a:marked "^" b:power <=> Tree::Infix(a, '^', b) | marked;
    marked = a:marked "!" <=> Tree::Postfix(a, '!') | atom;
}

/// Precedence climbing, with operators that bind less tightly than `floor` left for the caller.
fn climb(tokens: &mut &[char], floor: usize) -> Option<Tree> {
    let level = |operator| "&?<+-*^!".find(operator);
    let mut tree = match *tokens.split_off_first()? {
        'x' => Tree::Leaf,
        '(' => climb(tokens, 0).filter(|_| tokens.split_off_first() == Some(&')'))?,
        operator @ ('&' | '-') => {
            Tree::Prefix(operator, Box::new(climb(tokens, level(operator)?)?))
        }
        _ => return None,
    };
    while let Some(&operator) =
        tokens.first().filter(|next| "?<+*^!".contains(**next) && level(**next) >= Some(floor))
    {
        tokens.split_off_first();
        tree = match operator {
            '?' | '!' => Tree::Postfix(Box::new(tree), operator),
            _ => Tree::Infix(
                Box::new(tree),
                operator,
                Box::new(climb(tokens, level(operator)? + usize::from(operator != '^'))?),
            ),
        };
        if operator == '<' && tokens.first() == Some(&'<') {
            return None;
        }
    }
    Some(tree)
}

fn random(rng: &mut Rng, depth: u32, operators: &str) -> Tree {
    let operator = rng.choice(operators.chars().collect::<Vec<_>>()).unwrap();
    if depth == 0 || rng.u32(..6) == 0 {
        return Tree::Leaf;
    }
    let mut sub = || Box::new(random(rng, depth - 1, operators));
    match operator {
        '&' | '-' => Tree::Prefix(operator, sub()),
        '?' | '!' => Tree::Postfix(sub(), operator),
        _ => Tree::Infix(sub(), operator, sub()),
    }
}

#[test]
fn declared_levels_read_as_precedence_climbing_does() {
    let (mut rng, mut accepted) = (Rng::with_seed(2), 0);
    for _ in 0..5000 {
        let text = declared::tree::generate(&random(&mut rng, 4, "&?<+-*^!"))
            .unwrap()
            .replace(['(', ')'], "");
        let tokens: Vec<_> = text.chars().filter(|token| *token != ' ').collect();
        let mut rest = &tokens[..];
        let by_hand = climb(&mut rest, 0).filter(|_| rest.is_empty());
        accepted += usize::from(by_hand.is_some());
        assert_eq!(declared::tree::parse(&text).ok(), by_hand, "{text}");
    }
    assert!(accepted > 3000);
}

fn assert_needs_each_bracket(text: &str, tree: &Tree, parse: impl Fn(&str) -> Option<Tree>) {
    assert_eq!(parse(text).as_ref(), Some(tree), "{text}");
    let mut open = Vec::new();
    for (at, token) in text.char_indices() {
        if token == '(' {
            open.push(at);
        } else if token == ')' {
            let start = open.pop().unwrap();
            let without = format!("{}{}{}", &text[..start], &text[start + 1..at], &text[at + 1..]);
            assert_ne!(parse(&without).as_ref(), Some(tree), "{text} could be {without}");
        }
    }
}

#[test]
fn no_printed_bracket_can_be_left_out() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..1500 {
        let tree = random(&mut rng, 4, "&?<+-*^!");
        assert_needs_each_bracket(&declared::tree::generate(&tree).unwrap(), &tree, |text| {
            declared::tree::parse(text).ok()
        });
        let tree = random(&mut rng, 4, "<+-*^!");
        assert_needs_each_bracket(&layered::tree::generate(&tree).unwrap(), &tree, |text| {
            layered::tree::parse(text).ok()
        });
    }
}

#[test]
fn operators_that_do_not_associate_are_not_offered_twice() {
    let error = declared::tree::parse("x < x < x").unwrap_err();
    assert_eq!((error.span(), crate::expected(&error)), (6..7, vec!["!", "*", "+", "?", "^", ""]));
}

#[derive(Debug, PartialEq)]
pub enum Lambda {
    Var(char),
    Apply(Box<Lambda>, Box<Lambda>),
    Fun(Vec<char>, Vec<Lambda>),
}

ambigram::grammar! {
    mod lambda;
    use super::Lambda;

    token var: char = "[a-z]";
    right ".";
    left application;

    pub term: Lambda
        = v:var <=> Lambda::Var(v)
        | #[prec(application)] f:term x:term <=> Lambda::Apply(f, x)
        | "\\" ~ vars:var+ ~ "." body:term <=> Lambda::Fun(vars, [body])
        | "(" ~ ^term ~ ")";
}

#[test]
fn juxtaposition_is_an_operator_too() {
    for text in [r"f x y", r"f (x y)", r"(\x y. x) z", r"f \x. x y", r"f (\x. x) y"] {
        assert_eq!(lambda::term::generate(&lambda::term::parse(text).unwrap()).unwrap(), text);
    }
}

#[derive(Debug, PartialEq)]
pub enum Statement {
    Go,
    If(Box<Statement>, Vec<Statement>, Option<Box<Statement>>),
    Match(Vec<Statement>),
}

ambigram::grammar! {
    mod dangling;
    use super::Statement;

    right "if" "elif" "else" "match" "|";

    pub s: Statement
        = "go" <=> Statement::Go
        | "if" first:s more:("elif" s)* last:otherwise? <=> Statement::If(first, more, last)
        | "match" arms:("|" s)+ <=> Statement::Match(arms)
        | "{" ^s "}";
    otherwise = "else" s;
}

#[test]
fn dangling_parts_go_to_the_nearest_rule_through_lists_and_helpers() {
    for (text, again) in [
        ("if { if go elif go else go }", "if if go elif go else go"),
        ("if { if go } elif go", "if { if go } elif go"),
        ("if go elif { if go elif go } else go", "if go elif { if go elif go } else go"),
        ("if { if go else go } else go", "if if go else go else go"),
        (
            "match | { match | go } | { match | go | go }",
            "match | { match | go } | match | go | go",
        ),
    ] {
        let tree = dangling::s::parse(text).unwrap();
        assert_eq!(dangling::s::generate(&tree).unwrap(), again);
        assert_eq!(dangling::s::parse(again), Ok(tree));
    }
}
