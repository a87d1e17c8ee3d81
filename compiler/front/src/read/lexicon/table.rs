//! Writing the table of words (see `ambigram_format::words::table`).

use super::automaton::Builder;
use super::classes::Entry;
use ambigram_format::words::edit;
use ambigram_format::words::table::SEPARATOR;
use ambigram_model::grammar::Lexicon;
use ambigram_model::sets::{BitSet, MergeSort};
use ambigram_model::writer::TableWriter;
use unicode_normalization::char::{compose, decompose_canonical};

/// The accented letters of the Latin, Greek and Cyrillic scripts, which words that are added at run
/// time may have.
const EUROPEAN: [std::ops::Range<char>; 2] = ['\u{C0}'..'\u{500}', '\u{1E00}'..'\u{1F00}'];

/// Adds the strings of one direction to the automaton, and gives their root. `sides` gives the
/// text that a word is looked up by and the text that is found, unless it is left out.
fn add_direction(
    builder: &mut Builder,
    entries: &[Entry<'_>],
    sides: for<'w> fn(&Entry<'w>) -> Option<[&'w str; 2]>,
) -> usize {
    let mut bytes = Vec::new();
    let mut ends = Vec::with_capacity(entries.len());
    for entry in entries {
        let Some([source, target]) = sides(entry) else { continue };
        let [.., high, low] = entry.token.to_be_bytes();
        bytes.extend_from_slice(source.as_bytes());
        bytes.extend_from_slice(&[SEPARATOR, high, low]);
        edit::write(source.as_bytes(), target.as_bytes(), &mut bytes);
        ends.push(bytes.len());
    }
    let mut strings = Vec::with_capacity(ends.len());
    let mut start = 0;
    for end in ends {
        strings.push(&bytes[start..end]);
        start = end;
    }
    strings.merge_sort();
    builder.add_set(&strings)
}

/// The steps by which the characters of the forms are composed of letters and marks, in order.
fn compositions(entries: &[Entry<'_>], is_open: bool) -> Vec<[u32; 3]> {
    let mut alphabet = BitSet::new(char::MAX as usize + 1);
    for entry in entries {
        if !entry.form.is_ascii() {
            for character in entry.form.chars() {
                alphabet.insert(character as usize);
            }
        }
    }
    for character in EUROPEAN.into_iter().flatten().filter(|_| is_open) {
        alphabet.insert(character as usize);
    }
    let mut steps = Vec::new();
    for code in alphabet.members() {
        let mut so_far = None;
        decompose_canonical(char::from_u32(code as u32).unwrap_or_default(), |part| {
            let composed = so_far.and_then(|letter| compose(letter, part));
            if let (Some(letter), Some(composed)) = (so_far, composed) {
                steps.push([letter, part, composed].map(u32::from));
            }
            so_far = composed.or(Some(part));
        });
    }
    steps.merge_sort();
    steps.dedup();
    steps
}

/// The table for the `entries`, whose classes the `lexicon` has already.
pub(super) fn write(entries: &[Entry<'_>], lexicon: &Lexicon) -> Vec<u8> {
    let classes = &lexicon.classes;
    let mut builder = Builder::new();
    let forms = add_direction(&mut builder, entries, |entry| Some([entry.form, entry.key]));
    let keys = add_direction(&mut builder, entries, |entry| {
        entry.is_generated.then_some([entry.key, entry.form])
    });
    let mut senses = Vec::new();
    for class in classes {
        senses.push(class.sense as u8);
    }
    TableWriter::default()
        .bytes(&builder.bytes)
        .number(forms)
        .number(keys)
        .u32s(compositions(entries, !lexicon.open.is_empty()).as_flattened())
        .bytes(&senses)
        .texts_by(classes.len(), &|class| classes[class].example.as_deref().unwrap_or_default())
        .finish()
}
