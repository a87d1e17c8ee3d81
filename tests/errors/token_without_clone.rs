pub enum Token {
    Number(u32),
}

ambigram::grammar! {
    mod sums;
    use crate::Token;
    ambiguous;

    token number: u32;
    extern Token { number = Token::Number(value) };

    pub sum: u32 = a:sum b:sum => { a + b } | number;
}

fn main() {
    let _ = sums::sum::parse_tokens("", [(Token::Number(1), 0..1)]);
}
