ambigram::grammar! {
    mod g;
    pub s = "[" item* "]";
    item = "x" => { 1 };
}

fn main() {}
