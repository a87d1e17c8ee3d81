ambigram::grammar! {
    mod g;
    token n: u8 = "[0-9]+";
    pub a: u8 = x:n => x + 1;
    pub b: u8 = n ** ;
    c = "c"
    d = "d";
    pub e = a b c d #[prec(high)] missing;
    pub f = #[prec(high)] "f" missing;
}

fn main() {
    let _: u8 = g::a::parse("1").unwrap();
}
