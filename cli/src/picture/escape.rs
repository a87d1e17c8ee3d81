//! Keeping users' text text, in a terminal and in markup.

/// Whether a reader would act on the character or refuse it, instead of showing it.
fn is_unfit(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// The text with each such character written as Rust would escape it.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unfit(character) {
            shown.extend(character.escape_default())
        } else {
            shown.push(character)
        }
    }
    shown
}

/// The [`visible`] text, for an element or a quoted attribute of XML or HTML.
pub fn markup(text: &str) -> String {
    railroad::svg::encode_minimal(&visible(text)).into_owned()
}
