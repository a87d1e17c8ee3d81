ambigram::grammar! {
    mod g;
    token n: u8 = "[0-9]+";
    pub s: u8
        = ^n "+" ^n
        | n "-" n
        | "none"
        | "!" ^n <=> 1;
}

fn main() {}
