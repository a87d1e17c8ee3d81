pub enum Expr {
    Number(u8),
    Name(String),
}

ambigram::grammar! {
    mod g;
    use super::Expr;
    token n: u8 = "[0-9]+";
    pub expr: Expr
        = "a" x:n <=> Expr::Name(x)
        | "b" x:n <=> Expr::Numbr(x)
        | "c" x:n "!"? => { Expr::Number(x.len()) };
}

fn main() {}
