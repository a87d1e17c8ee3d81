//! Setting and removing a key in the lines of a document. `update` carries the change to the text.

use super::document::{Key, Line, Name, Pair, Value};

fn names<'a>(key: &Key<'a>) -> Vec<Name<'a>> {
    key.parents.iter().chain([&key.last]).cloned().collect()
}

/// The key for a `path` that is not empty.
fn key_of<'a>(path: &[Name<'a>]) -> Key<'a> {
    let (last, parents) = path.split_last().expect("a key has a name");
    Key { parents: parents.to_vec(), last: last.clone() }
}

/// The index of each header and pair, with its full name. Those in arrays of tables are left out.
fn paths<'a>(lines: &[Line<'a>]) -> Vec<(usize, Vec<Name<'a>>)> {
    let mut found = Vec::new();
    let mut arrays: Vec<Vec<Name<'a>>> = Vec::new();
    let mut table = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let path = match line {
            Line::Blank => continue,
            Line::Pair(pair) => [table.clone(), names(&pair.key)].concat(),
            Line::Table(key) | Line::ArrayTable(key) => {
                table = names(key);
                table.clone()
            }
        };
        if matches!(line, Line::ArrayTable(_)) && !arrays.contains(&path) {
            arrays.push(path);
        } else if !arrays.iter().any(|array| path.starts_with(array)) {
            found.push((index, path));
        }
    }
    found
}

/// Sets the `path` within a value. What is no inline table becomes one, if the path goes on.
fn set_within<'a>(mut place: &mut Value<'a>, mut path: &[Name<'a>], value: Value<'a>) {
    while !path.is_empty() {
        if !matches!(place, Value::InlineTable(_)) {
            *place = Value::InlineTable(Vec::new());
        }
        let Value::InlineTable(pairs) = place else { unreachable!("it was just made one") };
        let Some(index) = pairs.iter().position(|pair| path.starts_with(&names(&pair.key))) else {
            return pairs.push(Pair { key: key_of(path), value });
        };
        path = &path[pairs[index].key.parents.len() + 1..];
        place = &mut pairs[index].value;
    }
    *place = value;
}

/// Gives `key` this `value`. A new key goes after the last of its table, or in a new table at the end.
pub fn set<'a>(lines: &mut Vec<Line<'a>>, key: &Key<'a>, value: Value<'a>) {
    let wanted = names(key);
    // Where the new pair would go, and how many of its names the header there has.
    let mut place = key.parents.is_empty().then_some((0, 0));
    for (index, path) in paths(lines) {
        match &mut lines[index] {
            Line::Pair(pair) if wanted.starts_with(&path) => {
                return set_within(&mut pair.value, &wanted[path.len()..], value);
            }
            Line::Pair(pair) => {
                let header = path.len() - pair.key.parents.len() - 1;
                if header <= key.parents.len() && path.starts_with(&key.parents) {
                    place = Some((index + 1, header));
                }
            }
            _ if path == key.parents => place = Some((index + 1, path.len())),
            _ => {}
        }
    }
    if let Some((index, header)) = place {
        return lines.insert(index, Line::Pair(Pair { key: key_of(&wanted[header..]), value }));
    }
    if lines.last() != Some(&Line::Blank) {
        lines.push(Line::Blank);
    }
    let pair = Pair { key: key_of(&wanted[key.parents.len()..]), value };
    lines.extend([Line::Table(key_of(&key.parents)), Line::Pair(pair), Line::Blank]);
}

/// Removes the line that sets `key`, and says whether there was one.
pub fn remove(lines: &mut Vec<Line<'_>>, key: &Key<'_>) -> bool {
    let wanted = names(key);
    let is_wanted = |(index, path): &(usize, Vec<Name<'_>>)| {
        matches!(lines[*index], Line::Pair(_)) && *path == wanted
    };
    let found = paths(lines).into_iter().find(is_wanted);
    found.map(|(index, _)| lines.remove(index)).is_some()
}
