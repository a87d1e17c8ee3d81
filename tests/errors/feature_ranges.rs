#[derive(ambigram::Meaning)]
pub struct Age(u8);

ambigram::grammar! {
    mod ages;
    use crate::Age;
    pub age: Age = word[k: A] <=> Age(300);
    word[k: A] = "ancient";
}

fn main() {}
