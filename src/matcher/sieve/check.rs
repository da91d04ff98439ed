//! Decides the places that the filters propose.

use std::ops::Range;

use super::edits::Edits;
use super::long;
use crate::chunk::{Chunk, Hit};
use crate::matcher::Crowded;
use crate::pattern::{LetterTable, Needle, Needles};

/// Needles up to this long are compared on the spot; longer ones share work between places.
const SHORT: usize = 64;

/// Neighbouring diagonals of one needle that await their check.
struct Candidate {
    needle: u32,
    diagonals: Range<isize>,
}

/// A checker's working memory.
#[derive(Default)]
pub struct Scratch {
    waiting: Vec<Candidate>,
    edits: Edits,
}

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
        let margin = 3 * needles.tolerance.drift() as isize;
        let diagonals = starts.start as isize - margin..starts.end as isize + margin;
        Checker { needles, chunk, diagonals, waiting, edits, hits, limit }
    }

    pub fn letters(&self) -> &'a [u8] {
        self.chunk.letters()
    }

    pub fn has_room(&self) -> Result<(), Crowded> {
        if self.hits.len() + self.waiting.len() > self.limit { Err(Crowded) } else { Ok(()) }
    }

    /// Takes a place where the needle may match. Places may come twice, and in any order.
    #[inline]
    pub fn propose(&mut self, index: u32, diagonal: isize) {
        if !self.diagonals.contains(&diagonal) {
            return;
        }
        let needle = self.needles.get(index);
        if self.needles.tolerance.indels && needle.errors > 0 {
            let drift = needle.errors as isize;
            return self.defer(index, diagonal - drift..diagonal + drift + 1);
        }
        if diagonal < 0 {
            return;
        }
        let span = diagonal as usize..diagonal as usize + needle.letters.len();
        let Some(window) = self.letters().get(span.clone()) else { return };
        let head = &window[..window.len().min(SHORT)];
        let Ok(errors) = mismatches(&needle, head, &self.needles.table) else { return };
        if window.len() <= SHORT {
            self.hits.push(Hit::new(span, needle.pattern, needle.strand, errors));
        } else {
            self.defer(index, diagonal..diagonal + 1);
        }
    }

    fn defer(&mut self, needle: u32, diagonals: Range<isize>) {
        let candidate = Candidate { needle, diagonals };
        if !self.waiting.last_mut().is_some_and(|last| last.absorb(&candidate)) {
            self.waiting.push(candidate);
        }
    }

    /// Checks the places that were put off, one needle at a time.
    pub fn finish(self) -> Result<(), Crowded> {
        self.waiting.sort_unstable_by_key(|candidate| (candidate.needle, candidate.diagonals.start));
        self.waiting.dedup_by(|next, kept| kept.absorb(next));
        for group in self.waiting.chunk_by(|a, b| a.needle == b.needle) {
            let needle = self.needles.get(group[0].needle);
            let diagonals = group.iter().map(|candidate| candidate.diagonals.clone());
            if self.needles.tolerance.indels && needle.errors > 0 {
                self.edits.check(&needle, &self.needles.table, self.chunk, diagonals, self.hits);
            } else {
                let starts = diagonals.flatten().map(|diagonal| diagonal as usize);
                long::check(&needle, self.needles, self.chunk.letters(), starts, self.hits);
            }
            if self.hits.len() > self.limit {
                return Err(Crowded);
            }
        }
        Ok(())
    }
}

impl Candidate {
    /// Grows to cover `next`, if that continues it.
    fn absorb(&mut self, next: &Candidate) -> bool {
        let touches = self.needle == next.needle
            && (self.diagonals.start..=self.diagonals.end).contains(&next.diagonals.start);
        if touches {
            self.diagonals.end = self.diagonals.end.max(next.diagonals.end);
        }
        touches
    }
}

/// What a check costs, in cycles, at a place that is no hit.
pub fn cost(needles: &Needles) -> f32 {
    match needles.tolerance.drift() {
        0 => 80.0,
        errors => 200.0 + 60.0 * (errors as f32).powi(2),
    }
}

/// The mismatches between `window` and the start of the needle, or else how many letters it
/// took to rule the window out.
#[inline]
pub fn mismatches(needle: &Needle, window: &[u8], table: &LetterTable) -> Result<usize, usize> {
    let mut errors = 0;
    let mut check = |at: usize| {
        let is_error = !table.accepts(needle.letters[at], window[at]);
        errors += usize::from(is_error);
        if is_error && (errors > needle.errors || !needle.free.contains(&at)) { Err(at + 1) } else { Ok(()) }
    };
    if window.len() < 8 {
        return (0..window.len()).try_for_each(check).map(|()| errors);
    }
    // Eight at a time, and only letters that are spelled differently need the table. The last eight overlap.
    let word =
        |letters: &[u8], at: usize| u64::from_le_bytes(*letters[at..].first_chunk().expect("eight letters"));
    for first in (0..window.len()).step_by(8) {
        let at = first.min(window.len() - 8);
        let mut different =
            ((word(window, at) ^ word(needle.letters, at)) & table.significant_bits) >> (8 * (first - at));
        while different != 0 {
            let letter = different.trailing_zeros() as usize / 8;
            check(first + letter)?;
            different &= !(0xff << (8 * letter));
        }
    }
    Ok(errors)
}
