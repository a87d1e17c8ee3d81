//! The layout of signatures. A signature packs the constants of a phrase's features into 64 bits, so
//! that most unifications that would fail are refused by one comparison (Erbach, "A Bottom-Up
//! Algorithm for Parsing and Generation", section 4).

use super::Encoded;
use super::symbols::Symbols;
use ambigram_format::features::Op;
use ambigram_model::sets::{BitSet, CollectVec, MergeSort, empty_lists, sort_unique};

const BITS: u32 = 64;

/// The bits of a signature that hold one slot.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub slot: usize,
    /// Its offset, plus [`BITS`] times its width.
    pub code: u32,
}

pub(super) struct SignatureLayout {
    /// A code for each symbol, such that the values of one feature differ if they can.
    pub codes: Vec<u8>,
    /// For each sort, the slots that its signature has room for.
    pub fields: Vec<Vec<Field>>,
}

/// Gives codes to the `values` of each feature. Those with the fewest go first, and so get the
/// narrowest fields.
fn choose_codes(values: &[Vec<u32>], symbols: usize) -> Vec<u8> {
    let mut order = (0..values.len()).collect_vec();
    order.merge_sort_by_key(|&label| values[label].len());
    let mut codes = vec![0_u8; symbols];
    let mut has_code = BitSet::new(symbols);
    for label in order {
        let mut is_taken = [false; 256];
        for &symbol in &values[label] {
            is_taken[usize::from(codes[symbol as usize])] |= has_code.contains(symbol as usize);
        }
        let mut free = Vec::new();
        for code in 0..is_taken.len() {
            if free.len() == values[label].len() {
                break;
            } else if !is_taken[code] {
                free.push(code);
            }
        }
        // With too many values, some share a code. That only makes the filter weaker.
        let mut given = 0;
        for &symbol in &values[label] {
            if !free.is_empty() && has_code.insert(symbol as usize) {
                codes[symbol as usize] = free[given % free.len()] as u8;
                given += 1;
            }
        }
    }
    codes
}

impl SignatureLayout {
    pub fn new(rules: &[Encoded], symbols: &Symbols<'_>) -> Self {
        // For each feature, the symbols that rules give it, and how often they give it one.
        let mut values = empty_lists(symbols.labels.len());
        let mut uses = vec![0_u32; symbols.labels.len()];
        for rule in rules {
            for item in &rule.items {
                let Some((_, template)) = item.category() else { continue };
                let labels = &symbols.labelled[template.symbol()];
                for slot in 1..labels.len() {
                    if let Op::Atom(symbol) | Op::Structure(symbol) =
                        template.ops[template.starts[slot]]
                    {
                        values[labels[slot] as usize].push(symbol);
                        uses[labels[slot] as usize] += 1;
                    }
                }
            }
        }
        for symbols in &mut values {
            sort_unique(symbols);
        }
        let codes = choose_codes(&values, symbols.all.len());
        let mut widths = Vec::new();
        for symbols in &values {
            let mut all_bits = 0;
            for &symbol in symbols {
                all_bits |= codes[symbol as usize];
            }
            // A feature with one value never clashes.
            widths.push(if symbols.len() > 1 { u8::BITS - all_bits.leading_zeros() } else { 0 });
        }

        let mut all_fields = Vec::new();
        for labels in &symbols.labelled {
            // The features that are given most often get room first.
            let mut slots = (1..labels.len()).collect_vec();
            slots.merge_sort_by_key(|&slot| u32::MAX - uses[labels[slot] as usize]);
            let mut fields = Vec::new();
            let mut offset = 0;
            for slot in slots {
                let width = widths[labels[slot] as usize];
                if width > 0 && offset + width <= BITS {
                    fields.push(Field { slot, code: offset + BITS * width });
                    offset += width;
                }
            }
            all_fields.push(fields);
        }
        Self { codes, fields: all_fields }
    }
}
