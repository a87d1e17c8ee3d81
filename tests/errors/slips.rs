//! Each module has one mistake.

#[derive(ambigram::Meaning)]
pub enum Expr { Number(u32), Negate(Box<Expr>), Pair { left: u32, right: u32 } }

pub enum Who { Ann }

ambigram::grammar! {
    mod no_semicolon;
    token n: u32 = "[0-9]+"
    number = n;
    pub s = number;
}

ambigram::grammar! {
    mod angle_brackets;
    use crate::Expr;
    pub e: Expr = "-" <a:e> <=> Expr::Negate(a) | "1" <=> Expr::Number(1);
}

ambigram::grammar! {
    mod boxed;
    use crate::Expr;
    pub e: Expr = "-" a:e <=> Expr::Negate(Box::new(a)) | "1" <=> Expr::Number(1);
}

ambigram::grammar! {
    mod no_derive;
    use crate::Who;
    pub np: Who = ^name[num: Sg];
    name[num: Sg] = "Ann" <=> Who::Ann;
}

#[derive(ambigram::Meaning)]
pub enum Fact { Sleep(Who), See(Who, Who) }

ambigram::grammar! {
    mod no_field;
    use crate::Expr;
    token n: u32 = "[0-9]+";
    pub e: Expr = left:n "!"? <=> Expr::Pair { left };
}

ambigram::grammar! {
    mod no_field_with_features;
    use crate::Expr;
    token n: u32 = "[0-9]+";
    pub e: Expr = left:n end[k: A] <=> Expr::Pair { left };
    end[k: A] = "!";
}

ambigram::grammar! {
    mod no_part;
    use crate::Expr;
    pub e: Expr = "zero" <=> Expr::Number();
}

ambigram::grammar! {
    mod no_meaning;
    token key: String = "[a-z]+";
    token n: u32 = "[0-9]+";
    pub pair = key "=" n;
}

fn main() {
    let _: u32 = no_semicolon::s::parse("1").unwrap();
    let _: Expr = angle_brackets::e::parse("1").unwrap();
    let _ = no_derive::np::generate(&Who::Ann);
}
