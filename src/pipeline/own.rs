//! Engines may add hits that belong to no record or to another step. Here those are dropped.

use std::ops::Range;

use crate::input::{Chunk, Slice};
use crate::matcher::Hit;

/// Notes each hit's part, and drops those that are not this step's to report.
pub fn keep_own_hits(
    chunk: &Chunk,
    starts: Range<usize>,
    within: Option<Slice>,
    hits: &mut Vec<Hit>,
    needs_order: bool,
) {
    let (mut index, mut owned, mut end) = (0, 0..0, 0);
    let mut is_own = |hit: &mut Hit| {
        if !owned.contains(&hit.start) {
            if !starts.contains(&hit.start) {
                return false;
            }
            // Reads come with a hit or so each, mostly in order.
            let is_next = chunk.parts.get(index + 1).is_some_and(|next| next.letters.contains(&hit.start));
            index = if is_next { index + 1 } else { chunk.part_at(hit.start) };
            let part = &chunk.parts[index];
            let (own, slice) = (part.owned(), within.map_or(part.letters.clone(), |slice| slice.of(part)));
            (owned, end) = (own.start.max(starts.start).max(slice.start)..own.end.min(starts.end), slice.end);
        }
        hit.part = index as u32;
        owned.contains(&hit.start) && hit.end <= end
    };
    if needs_order {
        return hits.retain_mut(is_own);
    }
    let mut done = 0;
    while let Some(foreign) = hits[done..].iter_mut().position(|hit| !is_own(hit)) {
        done += foreign;
        hits.swap_remove(done);
    }
}
