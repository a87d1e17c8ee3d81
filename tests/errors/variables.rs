pub struct Pair(u8, u8);

ambigram::grammar! {
    mod g;
    use super::Pair;
    token n: u8 = "[0-9]+";
    token word = "[a-z]+";
    pub pair: Pair
        = "1" first:n second:n <=> Pair(first, secnod)
        | "2" a:n b:n <=> Pair(a, 0)
        | "3" a:n b:n => { Pair(a, 0) }
        | "4" a:n a:n <=> Pair(a, a)
        | "5" a:n <=> Pair(a, _)
        | "6" a:n w:word <=> Pair(a, w);
}

fn main() {}
