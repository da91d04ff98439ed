//! Decides the places that the filters propose.

use std::ops::Range;

use super::edits::Edits;
use super::long;
use crate::input::Chunk;
use crate::matcher::Hit;
use crate::matcher::TooManyHits;
use crate::pattern::{Needle, Needles};

/// Needles up to this long are compared on the spot; longer ones share work between places.
const SHORT: usize = 64;

/// Neighbouring diagonals of one needle that await their check.
struct Candidate {
    /// The needle above [`DIAGONAL_BITS`] for the first diagonal, so that one comparison sorts by both.
    key: u64,
    count: u64,
}

const DIAGONAL_BITS: u32 = 38;

/// A checker's working memory.
#[derive(Default)]
pub struct Scratch {
    waiting: Vec<Candidate>,
    edits: Edits,
}

/// Turns the places that are proposed in one chunk into hits. None is lost once [`Checker::finish`] has run.
pub struct Checker<'a> {
    pub needles: &'a Needles,
    chunk: &'a Chunk,
    /// The diagonals that the filters must cover.
    pub diagonals: Range<isize>,
    waiting: &'a mut Vec<Candidate>,
    edits: &'a mut Edits,
    hits: &'a mut Vec<Hit>,
    limit: usize,
}

impl<'a> Checker<'a> {
    pub fn new(
        needles: &'a Needles,
        chunk: &'a Chunk,
        starts: Range<usize>,
        Scratch { waiting, edits }: &'a mut Scratch,
        hits: &'a mut Vec<Hit>,
        limit: usize,
    ) -> Checker<'a> {
        waiting.clear();
        // A hit ends within K diagonals of its start, its rivals end within K of that, and they
        // stray by K more.
        let margin = (3 * needles.tolerance.drift() + needles.spread) as isize;
        let diagonals = starts.start as isize - margin..starts.end as isize + margin;
        Checker { needles, chunk, diagonals, waiting, edits, hits, limit }
    }

    pub fn letters(&self) -> &'a [u8] {
        self.chunk.letters()
    }

    pub fn has_room(&self) -> Result<(), TooManyHits> {
        if self.hits.len() + self.waiting.len() > self.limit { Err(TooManyHits) } else { Ok(()) }
    }

    /// Takes hits that need no check.
    #[inline(always)]
    pub fn accept(&mut self, hits: impl Iterator<Item = Hit>) {
        self.hits.extend(hits);
    }

    /// Takes a place where the needle may match. Places may come twice, and in any order.
    #[inline]
    pub fn propose(&mut self, index: u32, diagonal: isize) {
        if !self.diagonals.contains(&diagonal) {
            return;
        }
        let needle = self.needles.get(index);
        if self.needles.tolerance.indels {
            let drift = needle.errors as isize;
            return self.defer(index, diagonal - drift..diagonal + drift + 1);
        }
        if diagonal < 0 {
            return;
        }
        let span = diagonal as usize..diagonal as usize + needle.letters.len();
        let Some(window) = self.letters().get(span.clone()) else { return };
        let head = &window[..window.len().min(SHORT)];
        let Ok(errors) = needle.mismatches(head, &self.needles.table) else { return };
        if window.len() > SHORT {
            self.defer(index, diagonal..diagonal + 1);
        } else {
            self.hits.extend(hit(self.needles, &needle, self.chunk, span, errors));
        }
    }

    fn defer(&mut self, needle: u32, diagonals: Range<isize>) {
        let candidate = Candidate::new(needle, diagonals);
        if !self.waiting.last_mut().is_some_and(|last| last.absorb(&candidate)) {
            self.waiting.push(candidate);
        }
    }

    /// Checks the places that were put off, one pattern and strand at a time.
    pub fn finish(self) -> Result<(), TooManyHits> {
        self.waiting.sort_unstable_by_key(|candidate| candidate.key);
        self.waiting.dedup_by(|next, kept| kept.absorb(next));
        let needles = self.needles;
        for rivals in self.waiting.chunk_by(|a, b| needles.are_rivals(a.needle(), b.needle())) {
            for group in rivals.chunk_by(|a, b| a.needle() == b.needle()) {
                let (index, diagonals) = (group[0].needle(), group.iter().map(Candidate::diagonals));
                if needles.tolerance.indels {
                    self.edits.add_ends(needles, index, self.chunk, diagonals);
                } else {
                    let starts = diagonals.flatten().map(|diagonal| diagonal as usize);
                    let needle = needles.get(index);
                    long::check(&needle, needles, self.chunk.letters(), starts, |start, errors| {
                        let span = start..start + needle.letters.len();
                        self.hits.extend(hit(needles, &needle, self.chunk, span, errors));
                    });
                }
            }
            self.edits.take_hits(needles, self.chunk, self.hits);
            if self.hits.len() > self.limit {
                return Err(TooManyHits);
            }
        }
        Ok(())
    }
}

/// The hit of a needle that matches there, unless the site's row belongs to an earlier PAM.
#[inline(always)]
fn hit(needles: &Needles, needle: &Needle, chunk: &Chunk, span: Range<usize>, errors: usize) -> Option<Hit> {
    (needle.pam == 0 || !has_earlier_pam(needles, needle, chunk, span.clone()))
        .then(|| Hit::new(span, needle.pattern, needle.strand, errors))
}

#[cold]
fn has_earlier_pam(needles: &Needles, needle: &Needle, chunk: &Chunk, span: Range<usize>) -> bool {
    let record = chunk.parts.get(chunk.part_at(span.start)).map_or(0..0, |part| part.letters.clone());
    let within = |at: usize| at.saturating_sub(record.start);
    record.contains(&span.start)
        && needles.has_earlier_pam(
            needle,
            &chunk.letters()[record.clone()],
            within(span.start)..within(span.end),
        )
}

impl Candidate {
    /// Makes every diagonal positive.
    const BIAS: isize = 1 << (DIAGONAL_BITS - 4);

    fn new(needle: u32, diagonals: Range<isize>) -> Candidate {
        let key = u64::from(needle) << DIAGONAL_BITS | (diagonals.start + Candidate::BIAS) as u64;
        Candidate { key, count: diagonals.len() as u64 }
    }

    fn needle(&self) -> u32 {
        (self.key >> DIAGONAL_BITS) as u32
    }

    fn diagonals(&self) -> Range<isize> {
        let start = (self.key % (1 << DIAGONAL_BITS)) as isize - Candidate::BIAS;
        start..start + self.count as isize
    }

    /// Grows to cover `next`, if that continues it.
    fn absorb(&mut self, next: &Candidate) -> bool {
        let touches = (self.key..=self.key + self.count).contains(&next.key);
        if touches {
            self.count = self.count.max(next.key + next.count - self.key);
        }
        touches
    }
}

/// What a check costs, in cycles, at a place that is no hit.
pub fn cost(needles: &Needles) -> f32 {
    match needles.tolerance.drift() {
        0 => 80.0,
        errors => 200.0 + (60.0 * (errors as f32).powi(2)).min(3000.0 + (errors as f32).powi(2)),
    }
}
