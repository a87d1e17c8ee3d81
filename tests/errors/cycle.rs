ambigram::grammar! {
    mod hidden;
    pub l = o | o l;
    o = "k" | ();
}

ambigram::grammar! {
    mod prioritised;
    left "k";
    pub x = "k" | #[prec("k")] x xs;
    xs = () | xs x;
}

ambigram::grammar! {
    mod repeated;
    pub s = ("a"?)* ".";
}

fn main() {}
