//! The words of a `lexicon` category: how many there are, and the forms of some as tables.

use crate::message::counted;
use crate::picture::escape::markup;
use ambigram_compiler::grammar::{FeatureCell, Lexicon, WordClass};
use ambigram_format::words::Words;

/// One form of a word, and its features.
struct Form<'l> {
    text: String,
    cells: &'l [FeatureCell],
}

impl Form<'_> {
    /// The values that it has for a feature, unless it leaves that open.
    fn values(&self, feature: &str) -> Option<&[String]> {
        Some(&self.cells.iter().find(|cell| cell.feature == feature)?.values)
    }

    fn fits(&self, &(feature, value): &(&str, &str)) -> bool {
        self.values(feature).is_none_or(|values| values.iter().any(|own| own == value))
    }
}

/// A feature, with the values that the forms of one word have, in the order of the forms.
struct Axis<'a> {
    feature: &'a str,
    values: Vec<&'a str>,
}

/// The classes of a category, each with its token.
fn classes<'l>(lexicon: &'l Lexicon, category: &str) -> impl Iterator<Item = (u32, &'l WordClass)> {
    (1..).zip(&lexicon.classes).filter(move |(_, class)| class.category.text == category)
}

/// The keys of the words of a category that have `word` as their lemma, their meaning or a form.
pub fn keys(lexicon: &Lexicon, category: &str, word: &str) -> Vec<String> {
    let word = lexicon.table.normalise(word);
    let mut keys = Vec::new();
    for (token, _) in classes(lexicon, category) {
        let itself = lexicon.table.form(token, &word).map(|_| word.clone());
        for key in itself.into_iter().chain(lexicon.table.key(token, &word)) {
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
    }
    keys
}

/// What the page says of a category's words, with tables for the `wanted` ones or else for models.
pub fn section(lexicon: &Lexicon, category: &str, wanted: &[String]) -> String {
    if classes(lexicon, category).next().is_none() {
        return String::new();
    }
    let count = classes(lexicon, category).map(|(_, class)| class.count).sum();
    let is_open = lexicon.open.iter().any(|open| open.name.text == category);
    let more = if is_open { ", which takes more at run time" } else { "" };
    let mut html = format!("<p>A lexicon of {}{more}.</p>\n", counted(count, "form"));
    for word in wanted {
        for key in keys(lexicon, category, word) {
            html += &table(lexicon, category, &key, None);
        }
    }
    if wanted.is_empty() {
        for model in lexicon.models.iter().filter(|model| model.category == category) {
            html += &table(lexicon, category, &model.key, model.paradigm.as_deref());
        }
    }
    html
}

fn axes<'a>(forms: &'a [Form<'_>]) -> Vec<Axis<'a>> {
    let mut axes: Vec<Axis<'_>> = Vec::new();
    for FeatureCell { feature, values } in forms.iter().flat_map(|form| form.cells) {
        let place = axes.iter().position(|axis| axis.feature == feature).unwrap_or(axes.len());
        if place == axes.len() {
            axes.push(Axis { feature, values: Vec::new() });
        }
        for value in values {
            if !axes[place].values.contains(&value.as_str()) {
                axes[place].values.push(value);
            }
        }
    }
    axes
}

/// Each way to give the features of some `axes` a value, for which there is a form.
fn choices<'a>(axes: &[Axis<'a>], forms: &[Form<'_>]) -> Vec<Vec<(&'a str, &'a str)>> {
    /// Forms that leave many features open would have more rows than anyone reads.
    const MOST: usize = 256;
    let mut all = vec![Vec::new()];
    for axis in axes {
        for shorter in std::mem::take(&mut all) {
            for &value in &axis.values {
                let choice = [&shorter[..], &[(axis.feature, value)]].concat();
                if all.len() < MOST && !fitting(forms, &choice).is_empty() {
                    all.push(choice);
                }
            }
        }
    }
    all
}

/// The different texts of the forms that have all these values.
fn fitting<'f>(forms: &'f [Form<'_>], choice: &[(&str, &str)]) -> Vec<&'f str> {
    let mut texts = Vec::new();
    for form in forms {
        if choice.iter().all(|value| form.fits(value)) && !texts.contains(&form.text.as_str()) {
            texts.push(&form.text);
        }
    }
    texts
}

fn heading(choice: &[(&str, &str)]) -> String {
    let shown: Vec<_> =
        choice.iter().map(|(feature, value)| format!("{feature}: {value}")).collect();
    markup(&shown.join(", "))
}

/// The forms of one word. The feature that varies least gives the columns, and the others the rows.
fn table(lexicon: &Lexicon, category: &str, key: &str, paradigm: Option<&str>) -> String {
    let mut forms = Vec::new();
    for (token, class) in classes(lexicon, category) {
        forms.extend(lexicon.table.form(token, key).map(|text| Form { text, cells: &class.cells }));
    }
    if forms.is_empty() {
        return String::new();
    }
    let is_shared = |axis: &Axis<'_>| {
        axis.values.len() == 1 && forms.iter().all(|form| form.values(axis.feature).is_some())
    };
    let (shared, mut varying): (Vec<_>, Vec<_>) = axes(&forms).into_iter().partition(is_shared);
    varying.sort_by_key(|axis| axis.values.len());
    let (across, down) = varying.split_at(varying.len().min(1));
    let columns = choices(across, &forms);

    let mut html = format!("<table class=\"forms\">\n<caption><b>{}</b>", markup(key));
    let mut notes: Vec<_> = shared.iter().map(|axis| (axis.feature, axis.values[0])).collect();
    notes.extend(paradigm.map(|name| ("paradigm", name)));
    html += &format!(" <small>{}</small></caption>\n", heading(&notes));
    if !across.is_empty() {
        let cells: String = columns.iter().map(|it| format!("<th>{}</th>", heading(it))).collect();
        html += &format!("<tr>{}{cells}</tr>\n", if down.is_empty() { "" } else { "<td></td>" });
    }
    for row in choices(down, &forms) {
        html += "<tr>";
        if !row.is_empty() {
            html += &format!("<th>{}</th>", heading(&row));
        }
        for column in &columns {
            let texts = fitting(&forms, &[&row[..], column].concat());
            html += &format!("<td dir=\"auto\">{}</td>", markup(&texts.join(", ")));
        }
        html += "</tr>\n";
    }
    html + "</table>\n"
}
