ambigram::grammar! {
    mod g;
    skip r"\s+";
    token int = "[0-9]+";
    token float = r"[0-9]+(\.[0-9]+)?";
    token newline = r"\n";
    pub s = int | float | newline;
}

fn main() {}
