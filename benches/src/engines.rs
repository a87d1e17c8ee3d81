//! The grammar of the `json` example, declared ambiguous in each way.

use json_value::Value;

macro_rules! declared {
    ($name:ident $($engine:ident)?) => {
        ambigram::grammar! {
            mod $name;
            ambiguous $($engine)?;
            include "../examples/json/grammar.rs";
        }
    };
}

declared!(chosen);
declared!(glr glr);
declared!(chart chart);

pub type Parse = fn(&str) -> Result<Value<'_>, ambigram::ParseError>;

/// Each parser by its declaration. The first is the yardstick.
pub const ENGINES: [(&str, Parse); 4] = [
    ("none", |text| json_ambigram::parse(text)),
    ("`ambiguous;`", |text| chosen::text::parse(text)),
    ("`ambiguous glr;`", |text| glr::text::parse(text)),
    ("`ambiguous chart;`", |text| chart::text::parse(text)),
];

ambigram::grammar! {
    mod glr_chain;
    ambiguous glr;
    pub chain = "n" "+" chain | "n";
}

ambigram::grammar! {
    mod chart_chain;
    ambiguous chart;
    pub chain = items "+" "n" ".";
    items = "n" "+" items | "n";
}

/// Something to do with an input of so many items.
pub struct Growing {
    pub name: &'static str,
    pub input: fn(usize) -> String,
    pub parse: fn(&str) -> bool,
}

fn records(count: usize) -> String {
    format!("[{}]", vec![r#"{"id": 7, "tags": ["a", null]}"#; count / 10].join(","))
}

/// Unambiguous inputs, whose cost should grow in step with their length.
pub const GROWING: [Growing; 4] = [
    Growing { name: "JSON, GLR", input: records, parse: |text| glr::text::parse(text).is_ok() },
    Growing { name: "JSON, chart", input: records, parse: |text| chart::text::parse(text).is_ok() },
    Growing {
        name: "right recursion, GLR",
        input: |count| "n + ".repeat(count) + "n",
        parse: |text| glr_chain::chain::parse(text).is_ok(),
    },
    Growing {
        name: "right recursion that the next word does not end, chart",
        input: |count| "n + ".repeat(count) + "n .",
        parse: |text| chart_chain::chain::parse(text).is_ok(),
    },
];

/// The numbers of items at which they are compared.
pub const LENGTHS: [usize; 2] = [20_000, 200_000];
