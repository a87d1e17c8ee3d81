//! Small deterministic grammars, each with a feature that `update` must heed.

#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Null,
    Number(u32),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// Numbers are read in two bases, and printed in one.
pub mod numeral {
    pub fn parse(text: &str) -> Result<u32, std::num::ParseIntError> {
        text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u32::from_str_radix(hex, 16))
    }

    pub fn print(number: &u32, out: &mut String) -> std::fmt::Result {
        std::fmt::Write::write_fmt(out, format_args!("{number}"))
    }
}

ambigram::grammar! {
    pub mod json;
    use super::{Json, numeral};

    skip r"\s+";
    skip r"//[^\r\n]*";
    skip r"/\*[^*]*\*/";
    token number: u32 = "[0-9]+|0x[0-9a-f]+" with numeral;
    token name: String = "[a-z]+";
    layout ~ ",", ~ ":", "[" ~, ~ "]";

    pub value: Json
        = "null" <=> Json::Null
        | n:number <=> Json::Number(n)
        | "[" "]" <=> Json::Array([])
        | "[" items:value ++ "," ","? "]" <=> Json::Array(items)
        | "{" ~ "}" <=> Json::Object([])
        | "{" %indent { %line members:member ++ ("," %line) ","? %line } "}" <=> Json::Object(members);
    member: (String, Json) = key:name ":" value:value <=> (key, value);
}

ambigram::grammar! {
    pub mod calc;

    skip r"\s+";
    skip r"/\*[^*]*\*/";
    token number: u32 = "[0-9]+";
    left "or";
    left "+" "-";
    left "*";
    right unary;

    pub expr
        = a:expr "or" b:expr <=> Or(a, b)
        | a:expr "+" b:expr <=> Add(a, b)
        | a:expr "-" b:expr <=> Sub(a, b)
        | a:expr "*" b:expr <=> Mul(a, b)
        | #[prec(unary)] "-" ~ a:expr <=> Neg(a)
        | n:number <=> Number(n)
        | "(" ~ ^expr ~ ")";
}

ambigram::grammar! {
    pub mod blocks;

    contextual;
    indentation newline, indent, dedent outside "(" ")";
    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    keywords "if" "else";
    token name: String = "[a-z]+";
    token number: u32 = "[0-9]+";
    layout ~ ":", ~ ",", ~ "(" ~, ~ ")";

    pub file = statement*;
    statement
        = f:name "(" all:size ** "," ")" newline <=> Call(f, all)
        | "if" test:name body:block <=> If(test, body)
        | "if" test:name body:block "else" other:block <=> IfElse(test, body, other);
    block = ":" newline indent ^statement+ dedent;
    size = n:number %tight "px" <=> Pixels(n) | n:number <=> Plain(n);
}

ambigram::grammar! {
    pub mod maps;
    use super::numeral;
    use std::collections::{BTreeMap, HashMap};

    skip r"\s+";
    skip "#.*";
    token name: String = "[a-z]+";
    token number: u32 = "[0-9]+|0x[0-9a-f]+" with numeral;

    pub sorted: BTreeMap<String, u32> = entries:entry ** (%line) <=> entries;
    pub hashed: HashMap<String, u32> = entries:entry ** (%line) <=> entries;
    entry: (String, u32) = key:name "=" value:number <=> (key, value);
}

ambigram::grammar! {
    pub mod counted;

    context count: &mut usize;
    skip r"\s+";
    token number: u32 = "[0-9]+";

    pub row: Vec<Option<u32>> = item*;
    item: Option<u32> = n:number <=> Some(n) | "?" => { *count += 1; None };
}

ambigram::grammar! {
    pub mod directives;

    skip r"\s+";
    skip "#.*";
    token word: String = "[a-z0-9]+";

    pub file = (^directive %line)*;
    directive
        = key:word all:word* ~ ";" <=> Simple(key, all)
        | key:word all:word* "{" %indent { %line body:directive ** (%line) } %line "}"
            <=> Block(key, all, body);
}

ambigram::grammar! {
    pub mod nested;

    contextual;
    indentation newline, indent, dedent;
    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    token word: String = "[a-z0-9]+";

    pub file = entry*;
    entry
        = key:word ~ ":" value:word newline <=> Scalar(key, value)
        | key:word ~ ":" newline indent body:entry+ dedent <=> Mapping(key, body);
}
