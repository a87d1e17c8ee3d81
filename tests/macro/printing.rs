//! The texts that are printed for tokens, and the check that they are read back.

use ambigram::GenerateErrorKind;

/// A module with a fault: `print` does not escape a backslash.
mod careless {
    use std::fmt::{self, Write};

    pub fn parse(text: &str) -> Result<String, std::convert::Infallible> {
        Ok(text[1..text.len() - 1].replace("\\n", "\n"))
    }

    pub fn print(value: &str, out: &mut String) -> fmt::Result {
        write!(out, "'{}'", value.replace('\n', "\\n"))
    }
}

ambigram::grammar! {
    mod checked;
    token string: String = "'[^']*'" with super::careless;
    pub text = string;
}

ambigram::grammar! {
    mod trusted;
    #[trusted]
    token string: String = "'[^']*'" with super::careless;
    pub text = string;
}

#[test]
fn a_module_is_checked_unless_it_is_trusted() {
    let backslash = String::from(r"a\n");
    assert_eq!(checked::text::generate(&"a\n".into()).unwrap(), r"'a\n'");
    let error = checked::text::generate(&backslash).unwrap_err();
    assert_eq!((error.kind(), error.wanted()), (&GenerateErrorKind::BadToken, "string"));
    assert_eq!(trusted::text::generate(&backslash).unwrap(), r"'a\n'");
    // The lexer still has its say.
    assert!(trusted::text::generate(&"it's".into()).is_err());
}

/// Checks the texts of numbers as a token with this type and pattern: typed, untyped, and with features.
macro_rules! spells {
    ($test:ident, $ty:ty, $pattern:literal, $($value:expr => $text:expr),*) => {
        mod $test {
            ambigram::grammar! { mod typed; token n: $ty = $pattern; pub s = n; }
            ambigram::grammar! { mod untyped; token n: $ty = $pattern; pub s = x:n <=> N(x); }
            #[needs::full_package]
            ambigram::grammar! { mod unified; token n: $ty = $pattern; pub s: $ty = ^w[f: A]; w[f: A] = n; }

            #[test]
            fn typed_and_untyped() {$(
                let value: $ty = $value;
                let text: Option<&str> = $text;
                let term = ambigram::Term::compound("N", [value.into()]);
                assert_eq!(typed::s::generate(&value).ok().as_deref(), text);
                assert_eq!(untyped::s::generate(&term).ok().as_deref(), text);
            )*}

            #[needs::full_package]
            #[test]
            fn with_features() {$(
                let text: Option<&str> = $text;
                assert_eq!(unified::s::generate(&$value).ok().as_deref(), text);
            )*}
        }
    };
}

spells!(a_point, f64, r"[0-9]+\.[0-9]+", 2.0 => Some("2.0"), 2.5 => Some("2.5"), -2.0 => None);
spells!(cents, f64, r"[0-9]+\.[0-9]{2}", 2.5 => Some("2.50"), 2.125 => None);
spells!(no_whole_part, f32, r"\.[0-9]+|[0-9]+\.", 0.5 => Some(".5"), 3.0 => Some("3."));
spells!(a_width_and_a_sign, i8, "[+-][0-9]{3}", 7 => Some("+007"), -12 => Some("-012"));
spells!(an_exponent, f64, r"[0-9]\.[0-9]+E[+-][0-9]{2}", 1250.0 => Some("1.25E+03"), 0.02 => Some("2.0E-02"));

ambigram::grammar! {
    mod either;
    token float: f64 = r"[0-9]+\.[0-9]+";
    token whole: f64 = "[0-9]+";
    token code: String = "0[a-z]+[0-9]";
    pub number = float | whole;
    pub label = code;
}

#[test]
fn a_rule_that_takes_the_usual_spelling_is_preferred() {
    assert_eq!(either::number::generate(&2.0).unwrap(), "2");
    assert!(either::label::generate(&"7".into()).is_err());
}

ambigram::grammar! {
    mod greeting;
    #[example("Anna")]
    token name: String = "[A-Z][a-z]+";
    pub s = "hello" ^name;
}

#[needs::full_package]
#[test]
fn the_example_of_a_token_stands_for_it_in_samples() {
    assert!(greeting::s::sample(1).take(5).all(|text| text.unwrap() == "hello Anna"));
    let mut overruled = greeting::s::sample(1).examples("name", ["Bo"]);
    assert_eq!(overruled.next().unwrap().unwrap(), "hello Bo");
}
