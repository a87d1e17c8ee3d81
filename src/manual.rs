//! The manual, one topic a page. It holds no code.

/// Tests run the snippets of each page as it is on disk. Readers get it with rustdoc's links.
macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[cfg_attr(doctest, doc = include_str!(concat!("../", $path)))]
        #[cfg_attr(not(doctest), doc = ambigram_macro::page!($path))]
        pub mod $name {}
    )*};
}

pages! {
    actions "docs/actions.md"
    architecture "docs/architecture.md"
    command_line "docs/command-line.md"
    comparison "docs/comparison.md"
    conflicts "docs/conflicts.md"
    contextual "docs/contextual.md"
    spelling "docs/spelling.md"
    conversions "docs/conversions.md"
    embedding "docs/embedding.md"
    facts "docs/facts.md"
    features "docs/features.md"
    formatting "docs/formatting.md"
    plurals "docs/plurals.md"
    glossary "docs/glossary.md"
    index "docs/index.md"
    language "docs/language.md"
    lattices "docs/lattices.md"
    layout "docs/layout.md"
    lexing "docs/lexing.md"
    library "docs/library.md"
    limits "docs/limits.md"
    lite "docs/lite.md"
    migrating "docs/migrating.md"
    nltk "docs/nltk.md"
    notation "docs/notation.md"
    performance "docs/performance.md"
    ranking "docs/ranking.md"
    recipes "docs/recipes.md"
    recovery "docs/recovery.md"
    repair "docs/repair.md"
    reuse "docs/reuse.md"
    training "docs/training.md"
    tutorial_formal "docs/tutorial-formal.md"
    tutorial_natural "docs/tutorial-natural.md"
    updating "docs/updating.md"
    word_order "docs/word-order.md"
    words "docs/words.md"
    workbench "docs/workbench.md"
}
