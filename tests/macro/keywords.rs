//! Keywords that ignore case, that are reserved, or that are names elsewhere.

use ambigram::{Count, GenerateErrorKind};

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Alias(&'a str, &'a str),
    Set(&'a str, Vec<&'a str>),
}

macro_rules! on_engine {
    ($module:ident, $($engine:tt)*) => {
        ambigram::grammar! {
            mod $module;
            use super::Statement;
            $($engine)*

            keywords ignore_case "TYPE" "größe";
            keywords as name "type" "of";
            keywords "goto";
            token name: &'input str = r"\p{L}+";

            pub statement: Statement<'input>
                = "type" new:name "of" old:name <=> Statement::Alias(new, old)
                | target:name "=" values:name* "Größe"? <=> Statement::Set(target, values);
        }
    };
}

on_engine!(lr,);
on_engine!(chart, ambiguous chart;);

ambigram::grammar! {
    mod logic;
    keywords ignore_case;
    token name: String = "[A-Za-z_]+";
    left "or";
    left "and";

    pub test: String
        = a:test "OR" b:test => { format!("({a}|{b})") }
        | a:test "And" b:test => { format!("({a}&{b})") }
        | "k" "[" ^name "]"
        | name;
}

ambigram::grammar! {
    mod commands;
    feature num: Sg | Pl;
    keywords as word "say";
    token word: String = "[a-z]+";

    pub command: String = "say" ^thing[num: Sg];
    thing[num: Sg] = word;
    thing[num: Pl] = "the" "rest" <=> "rest";
}

#[test]
fn a_keyword_is_a_name_where_it_cannot_be_the_keyword() {
    for parse in [lr::statement::parse, chart::statement::parse] {
        assert_eq!(parse("type of of Type"), Ok(Statement::Alias("of", "Type")));
        assert_eq!(parse("tYpE = of x type"), Ok(Statement::Set("tYpE", vec!["of", "x", "type"])));
        assert_eq!(parse("types = Of GRÖẞE"), Ok(Statement::Set("types", vec!["Of"])));
        assert_eq!(parse("x = goto").unwrap_err().span(), 4..8);
    }
    let forest = lr::statement::forest("type = of").unwrap();
    assert_eq!(forest.count(), Count::Exact(1));
    assert_eq!(forest.tree(0).unwrap().to_string(), "(statement type = of)");
}

#[test]
fn the_generator_prints_a_soft_keyword_as_a_name_and_refuses_a_reserved_one() {
    let generate = lr::statement::generate;
    assert_eq!(generate(&Statement::Alias("type", "of")).unwrap(), "TYPE type of of");
    for word in ["goto", "GRÖßE"] {
        let error = generate(&Statement::Set("x", vec!["y", word])).unwrap_err();
        assert_eq!((error.kind(), error.part()), (&GenerateErrorKind::BadToken, Some(word)));
    }
}

#[test]
fn literals_that_differ_in_case_are_one_token_with_one_level() {
    assert_eq!(logic::test::parse("a oR b AND K[Oracle]").unwrap(), "(a|(b&Oracle))");
    assert_eq!(logic::test::parse("or_else").unwrap(), "or_else");
    assert!(logic::test::parse("\u{212A}[a]").is_err());
}

#[test]
fn soft_keywords_work_with_features() {
    assert_eq!(commands::command::parse("say say").unwrap(), "say");
    assert_eq!(commands::command::generate(&"say".to_owned()).unwrap(), "say say");
}
