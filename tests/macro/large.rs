//! A grammar with so many rules that its code is emitted in groups, and led to by tables.

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(u8),
    Add(Box<Expr>, Box<Expr>),
    Call(u8, u8, Vec<Expr>),
    Set(std::collections::BTreeSet<u8>),
}

mod complement {
    pub fn parse(byte: u8) -> Result<u8, String> {
        Ok(!byte)
    }

    pub fn print(byte: &u8) -> Option<u8> {
        Some(!byte)
    }
}

/// Declares the grammar, with a rule for each pair of the given words.
macro_rules! calls {
    ($($word:tt = $code:tt)*) => { calls!(@rows [$($word $code)*] $($word $code)*); };
    (@rows $all:tt $($word:tt $code:tt)*) => { calls!(@rules $($word $code $all)*); };
    (@rules $($first:tt $row:tt [$($second:tt $column:tt)*])*) => {
        ambigram::grammar! {
            mod large;
            use super::Expr;

            token number: u8 = "[0-9]+";
            left "+";

            pub expr: Expr
                = n:number <=> Expr::Number(n)
                | a:expr "+" b:expr <=> Expr::Add(a, b)
                | "(" ^expr ")"
                | "{" members:member* "}" <=> Expr::Set(members)
                $($(| $first $second "[" all:items "]" <=> Expr::Call($row, $column, all))*)*;
            member: u8 = "~" ^number with super::complement if u8::is_ascii;
            items = expr ++ ",";
        }
    };
}

calls!(
    "a" = 0 "b" = 1 "c" = 2 "d" = 3 "e" = 4 "f" = 5 "g" = 6 "h" = 7 "i" = 8 "j" = 9 "k" = 10 "l" = 11
    "m" = 12 "n" = 13 "o" = 14 "p" = 15 "q" = 16 "r" = 17 "s" = 18 "t" = 19 "u" = 20 "v" = 21 "w" = 22
);

#[test]
fn every_rule_is_parsed_and_generated() {
    let number = |n| Box::new(Expr::Number(n));
    let sum = Expr::Add(number(1), Box::new(Expr::Add(number(2), number(3))));
    for (first, row) in ('a'..='w').zip(0..) {
        for (second, column) in ('a'..='w').zip(0..) {
            let text = format!("{first} {second} [ 7 , 1 + ( 2 + 3 ) ]");
            let value = Expr::Call(row, column, vec![Expr::Number(7), sum.clone()]);
            assert_eq!(large::expr::parse(&text).unwrap(), value);
            assert_eq!(large::expr::generate(&value).unwrap(), text);
            assert_eq!(large::expr::generate_all(&value).count(), 1);
        }
    }
}

#[test]
fn conversions_conditions_and_sets_work_as_in_a_small_grammar() {
    let set = Expr::Set([0, 1].into());
    assert_eq!(large::expr::parse("{ ~254 ~255 }").unwrap(), set);
    assert_eq!(large::expr::generate(&set).unwrap(), "{ ~ 255 ~ 254 }");
    assert!(large::expr::generate(&Expr::Set([200].into())).is_err());
}

#[test]
fn what_no_rule_says_and_what_does_not_convert_are_errors() {
    assert!(large::expr::generate(&Expr::Call(23, 0, vec![Expr::Number(1)])).is_err());
    assert!(large::expr::generate(&Expr::Call(0, 0, Vec::new())).is_err());
    assert_eq!(large::expr::parse("w w [ 256 ]").unwrap_err().span(), 6..9);
}
