use super::{ReduceError, encode, reduce};
use crate::term::Term;
use alloc::format;
use alloc::string::{String, ToString};

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn reduced(formula: &str) -> Result<String, ReduceError> {
    let result = reduce(encode(formula).unwrap())?;
    assert!(term(&result.to_string()) == result);
    Ok(result.to_string())
}

#[test]
fn formulas_are_read_and_printed_as_in_nltk() {
    for (text, printed) in [
        (r"\P. \Q.forall x y.(P(x)(y) implies not Q(x))", r"\P Q.all x y.(P(x,y) -> -Q(x))"),
        ("a and b ^ c or d => f <=> g", "((((a & b & c) | d) -> f) <-> g)"),
        ("a -> b -> c", "((a -> b) -> c)"),
        ("some x.x != y & !P(x)", "(exists x.-(x = y) & -P(x))"),
        (r"\x.P(x) == -y", r"(\x.P(x) = -y)"),
        ("(iota x.P(x)) = y", "((iota x.P(x)) = y)"),
        (r"\x.?P(x)(@y)", r"(\x.?P(x))(@y)"),
    ] {
        assert_eq!(term(&format!("<{text}>")).to_string(), format!("<{printed}>"));
    }
}

#[test]
fn reduction_captures_nothing() {
    for (formula, normal) in [
        (r"(\x y.see(x,y))(a,b)", "<see(a,b)>"),
        (r"(\x y.see(x,y))(y)", r"<\z1.see(y,z1)>"),
        (r"all x.(\y.exists x.R(x,y,z1))(x)", "<all x.exists z2.R(z2,x,z1)>"),
        (r"(\Q P e.Q(P,e))(R(P,e))", r"<\F1 e02.R(P,e,F1,e02)>"),
        (r"P(x) & all x.all x.Q(x)", "<(P(x) & all x x.Q(x))>"),
        (r"(\x.a)((\P.P(P))(\P.P(P)))", "<a>"),
        (r"(\P.P(@x,@y,@x))(?f)", "<?f(z1,z2,z1)>"),
    ] {
        assert_eq!(reduced(formula).unwrap(), normal);
    }
}

#[test]
fn a_formula_without_a_normal_form_is_an_error() {
    for formula in [r"(\P.P(P))(\P.P(P))", r"(\P.-P(P))(\P.-P(P))", r"(\P.P(P,P))(\P.P(P,P))"] {
        assert_eq!(reduced(formula), Err(ReduceError::Endless));
    }
    let error = reduce(term("`<not`([1])")).unwrap_err();
    assert_eq!(error.to_string(), "`[1]` is put into a formula, but is not one");
}

#[test]
fn depth_needs_no_stack() {
    let (open, close) = ("all x.-f(".repeat(20_000), ")".repeat(20_000));
    assert!(reduced(&format!(r"(\y.{open}y{close})(a)")).unwrap() == format!("<{open}a{close}>"));
    let chain = term(&format!("{}(){close}", "`<concatenation`(1, ".repeat(20_000)));
    assert_eq!(reduce(chain).unwrap().view().parts().len(), 20_000);
}

#[test]
fn concatenations_and_unions_are_flattened_by_one_level() {
    for (encoded, result) in [
        ("`<concatenation`(1, `<concatenation`((2, (3,)), ()), 4)", "(1, 2, (3,), 4)"),
        ("`<concatenation`((1,), x)", "Concatenation(1, x)"),
        (
            "R { a: `<union`(`<set`(2, 1), `<set`, 1), b: [1, ..x] }",
            "R { a: Set(1, 2), b: [1, ..x] }",
        ),
    ] {
        assert_eq!(reduce(term(encoded)).unwrap().to_string(), result);
    }
}

#[test]
fn errors_say_what_and_where() {
    for (text, message) in [
        ("F(<a -> b)", "1:3: this `<` is never closed"),
        ("<f(a b)>", "1:6: expected `,` or `)`, found `b`"),
        ("<a &>", "1:5: expected a formula, found the end of the formula"),
        (r"<\dog.a>", "1:3: expected a variable to bind, such as `x`, `P` or `e1`, found `dog`"),
    ] {
        assert_eq!(text.parse::<Term>().unwrap_err().to_string(), message);
    }
}

#[test]
fn every_small_formula_is_printed_so_that_it_reads_back() {
    let mut formulas = alloc::vec!["P(x)".to_string()];
    let forms = ["-(@)", "\\x.(@)", "all x.(@)", "(@)(y)", "Q(@)", "(@) & R", "(@) = y", "y = (@)"];
    for _ in 0..4 {
        let wrapped = formulas.iter().flat_map(|inner| forms.map(|form| form.replace('@', inner)));
        formulas = wrapped.collect();
        for text in &formulas {
            let Ok(term) = format!("<{text}>").parse::<Term>() else { continue };
            assert_eq!(term.to_string().parse().as_ref(), Ok(&term), "{text}");
        }
    }
    assert_eq!(term("<-((-P(x))(y))>").to_string(), "<-((-P(x))(y))>");
}
