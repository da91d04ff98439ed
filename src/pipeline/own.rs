//! The hits of a step. Engines may add some that belong to no record or to another step, or lie where none
//! are wanted, and those are dropped.

use std::ops::Range;

use super::Options;
use crate::input::{Chunk, RecordRegions};
use crate::matcher::{Hit, Matcher, Searcher, TooManyHits};

/// How many hits a search may hold before it gives up, and is asked again for fewer letters.
pub const MOST_HITS: usize = if cfg!(test) { 500 } else { 1 << 17 };
/// Fewer letters between two regions are searched sooner than a search is begun anew.
const SHORTEST_SKIP: usize = if cfg!(test) { 8 } else { 256 };

/// Fills `hits` with those that begin in `starts`, in the order of the rows if that matters.
pub fn find_own_hits(
    matcher: &dyn Matcher,
    searcher: &mut dyn Searcher,
    options: &Options,
    chunk: &Chunk,
    starts: Range<usize>,
    hits: &mut Vec<Hit>,
) -> Result<(), TooManyHits> {
    let limit = if starts.len() > 1 { MOST_HITS } else { usize::MAX };
    match options.regions.as_ref().filter(|_| matcher.can_skip()) {
        Some(regions) => {
            let gap = SHORTEST_SKIP + matcher.reach().before + matcher.reach().after;
            search_stretches(searcher, chunk, regions.stretches(chunk, starts.clone(), gap), hits, limit)?
        }
        None => searcher.search(chunk, starts.clone(), hits, limit)?,
    }
    let needs_order = !options.takes_any_order() || matcher.may_repeat();
    keep_own_hits(chunk, starts, options, hits, needs_order);
    Ok(())
}

/// The hits in a few short texts, in order. A hit's part is the number of its text.
pub fn search_texts<'t>(matcher: &dyn Matcher, texts: impl Iterator<Item = &'t [u8]>) -> Vec<Hit> {
    let (mut chunk, mut hits) = (Chunk::default(), Vec::new());
    chunk.clear();
    for text in texts {
        chunk.push_part(b"").closed = true;
        chunk.push_letters(text);
    }
    if !chunk.owned().is_empty() {
        let _unlimited = matcher.searcher().search(&chunk, chunk.owned(), &mut hits, usize::MAX);
        keep_own_hits(&chunk, chunk.owned(), &Options::default(), &mut hits, true);
    }
    hits
}

/// Notes each hit's part, and drops those that are not this step's to report.
fn keep_own_hits(
    chunk: &Chunk,
    starts: Range<usize>,
    options: &Options,
    hits: &mut Vec<Hit>,
    needs_order: bool,
) {
    if needs_order {
        hits.sort(); // merges the sorted runs that engines tend to give
        // Where several spellings fit, the first is the one with the fewest errors.
        hits.dedup_by_key(|hit| (hit.start, hit.end, hit.strand, hit.pattern));
    }
    let mut own = OwnLetters { chunk, starts, options, part: 0, owned: 0..0, end: 0, regions: None };
    if needs_order {
        return hits.retain_mut(|hit| own.claim(hit));
    }
    let mut done = 0;
    while let Some(foreign) = hits[done..].iter_mut().position(|hit| !own.claim(hit)) {
        done += foreign;
        hits.swap_remove(done);
    }
}

/// Where a step's hits may lie in the part that had the last one.
struct OwnLetters<'a> {
    chunk: &'a Chunk,
    starts: Range<usize>,
    options: &'a Options,
    part: usize,
    /// Where they may start.
    owned: Range<usize>,
    end: usize,
    regions: Option<&'a RecordRegions>,
}

impl OwnLetters<'_> {
    /// Notes the hit's part, and tells whether it is this step's.
    #[inline(always)]
    fn claim(&mut self, hit: &mut Hit) -> bool {
        if !self.owned.contains(&hit.start) && !self.move_to(hit.start) {
            return false;
        }
        hit.part = self.part as u32;
        hit.end <= self.end
            && self
                .regions
                .is_none_or(|regions| regions.hold(&self.chunk.parts[self.part], hit.start..hit.end))
    }

    /// Turns to the part that has this letter, and tells whether a hit may start there.
    fn move_to(&mut self, start: usize) -> bool {
        let OwnLetters { chunk, ref starts, options: Options { within, regions, .. }, .. } = *self;
        if !starts.contains(&start) {
            return false;
        }
        // Reads come with a hit or so each, mostly in order.
        let is_next = chunk.parts.get(self.part + 1).is_some_and(|next| next.letters.contains(&start));
        self.part = if is_next { self.part + 1 } else { chunk.part_at(start) };
        let part = &chunk.parts[self.part];
        let (own, slice) = (part.owned(), within.map_or(part.letters.clone(), |slice| slice.of(part)));
        self.owned = own.start.max(starts.start).max(slice.start)..own.end.min(starts.end);
        self.end = slice.end;
        self.regions = regions.as_ref().map(|regions| regions.of(chunk.name(part)));
        self.owned.contains(&start)
    }
}

/// Like [`Searcher::search`], for only these stretches of starts.
fn search_stretches(
    searcher: &mut dyn Searcher,
    chunk: &Chunk,
    stretches: Vec<Range<usize>>,
    hits: &mut Vec<Hit>,
    limit: usize,
) -> Result<(), TooManyHits> {
    let mut found = Vec::new();
    for stretch in stretches {
        searcher.search(
            chunk,
            stretch.clone(),
            &mut found,
            limit.checked_sub(hits.len()).ok_or(TooManyHits)?,
        )?;
        hits.extend(found.drain(..).filter(|hit| stretch.contains(&hit.start)));
    }
    Ok(())
}
