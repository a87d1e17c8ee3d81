//! One text as a change of another: "cities" gives "city" by dropping three bytes and adding "y".
//!
//! Words that inflect alike have the same edit, so an automaton stores it once. An edit is four
//! parts in a row: how many bytes are dropped at the front, how many at the back, the bytes that
//! are added at the back, and, after a zero, any that are added at the front.

use alloc::string::String;
use alloc::vec::Vec;

/// As the count of dropped bytes, this drops all.
const ALL: u8 = u8::MAX;

/// A stretch of bytes that two texts have in common.
#[derive(Clone, Copy, Default)]
struct Shared {
    in_source: usize,
    in_target: usize,
    length: usize,
}

#[inline]
fn shared_at(source: &[u8], target: &[u8], in_source: usize, in_target: usize) -> Shared {
    let mut length = 0;
    while in_source + length < source.len()
        && in_target + length < target.len()
        && source[in_source + length] == target[in_target + length]
    {
        length += 1;
    }
    Shared { in_source, in_target, length }
}

/// The common prefix, or else the longest common stretch that starts near the front of both.
#[inline]
fn shared(source: &[u8], target: &[u8]) -> Shared {
    const NEAR: usize = 12;
    let mut best = shared_at(source, target, 0, 0);
    if best.length > 0 {
        return best;
    }
    let mut in_source = 0;
    while in_source < NEAR && in_source + best.length < source.len() {
        let mut in_target = 0;
        while in_target < NEAR && in_target + best.length < target.len() {
            if source[in_source] == target[in_target] {
                let other = shared_at(source, target, in_source, in_target);
                best = if other.length > best.length { other } else { best };
            }
            in_target += 1;
        }
        in_source += 1;
    }
    best
}

/// Adds to `out` the edit that makes `target` of `source`. Neither has a zero byte.
#[inline]
pub fn write(source: &[u8], target: &[u8], out: &mut Vec<u8>) {
    let Shared { in_source, in_target, length } = shared(source, target);
    let dropped = source.len() - in_source - length;
    if length == 0 || dropped >= usize::from(ALL) {
        out.extend_from_slice(&[0, ALL]);
        return out.extend_from_slice(target);
    }
    out.extend_from_slice(&[in_source as u8, dropped as u8]);
    out.extend_from_slice(&target[in_target + length..]);
    if in_target > 0 {
        out.push(0);
        out.extend_from_slice(&target[..in_target]);
    }
}

/// The text that `edit` makes of `source`.
#[inline]
pub fn apply(edit: &[u8], source: &[u8]) -> Option<String> {
    let (&[front, back], added) = edit.split_first_chunk()?;
    let end = if back == ALL { 0 } else { source.len().checked_sub(back.into())? };
    let mut parts = added.split(|&byte| byte == 0);
    let suffix = parts.next()?;
    let prefix = parts.next().unwrap_or_default();
    String::from_utf8([prefix, source.get(front.into()..end)?, suffix].concat()).ok()
}
