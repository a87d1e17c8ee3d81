ambigram::grammar! {
    mod g;
    pub file = list "." | block+;
    list = "x" "," list;
    block = "{" inner "}";
    inner = block ";";
}

fn main() {}
