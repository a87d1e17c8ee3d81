ambigram::grammar! {
    mod g;
    token number: u8 = "[0-9]+";
    pub sum: u8 = a:trem "+" b:term => { a + b } | trem;
    term = number | "(" ^summ ")";
}

fn main() {
    let _: u8 = g::sum::parse("1").unwrap();
}
