//! Takes the matches of one strand of one record, from its 5′ end on.

use std::ops::Range;

use super::starts::Marks;
use super::walk::Walker;
use crate::pattern::{Strand, iupac};

/// Its *places* count along the strand, from the 5′ end of `letters`.
pub struct Reader<'a> {
    pub text: &'a [u8],
    /// The positions of the record's letters in the text, and of those at which a match may start.
    pub letters: Range<usize>,
    pub owned: Range<usize>,
    pub marks: &'a Marks<'a>,
    pub strand: Strand,
}

impl Reader<'_> {
    /// Turns places into positions in the chunk.
    fn positions(&self, places: Range<usize>) -> Range<usize> {
        let Range { start: front, end: back } = self.letters;
        if self.strand == Strand::Reverse {
            back - places.end..back - places.start
        } else {
            front + places.start..front + places.end
        }
    }

    #[inline(always)]
    fn letter(&self, place: usize) -> u8 {
        match self.strand {
            Strand::Reverse => iupac::complement(self.text[self.letters.end - 1 - place]),
            _ => self.text[self.letters.start + place],
        }
    }

    fn owned(&self) -> Range<usize> {
        let first = if self.strand == Strand::Reverse {
            self.letters.end - self.owned.end
        } else {
            self.owned.start - self.letters.start
        };
        first..first + self.owned.len()
    }

    /// Reports the matches that start in `places`, where `end_of` gives the end of each.
    #[inline(always)]
    fn each_match(
        &self,
        mut places: Range<usize>,
        mut end_of: impl FnMut(usize) -> usize,
        mut found: impl FnMut(Range<usize>),
    ) {
        while !places.is_empty() {
            let positions = self.positions(places.clone());
            let marked = match self.strand {
                Strand::Reverse => self.marks.last_in(&positions).map(|at| self.letters.end - 1 - at),
                _ => self.marks.first_in(&positions).map(|at| at - self.letters.start),
            };
            let Some(start) = marked else { return };
            let end = end_of(start);
            if end > start {
                found(start..end);
            }
            places.start = end.max(start + 1);
        }
    }

    pub fn search_line(&self, walker: &mut Walker, mut found: impl FnMut(Range<usize>)) {
        walker.begin_text();
        let length = self.letters.len();
        let end_of = |start| walker.walk(start..length, length, |place| self.letter(place));
        self.each_match(self.owned(), end_of, |places| found(self.positions(places)));
    }

    /// A match goes round at most once. One that crosses the origin wins over those that it overlaps.
    pub fn search_circle(&self, walker: &mut Walker, mut found: impl FnMut(Range<usize>)) {
        let (owned, turn) = (self.owned(), self.owned().len());
        let letter = |place: usize| self.letter(if place < owned.end { place } else { place - turn });
        let mut matches: Vec<Range<usize>> = Vec::new();
        walker.begin_text();
        let end_of = |start: usize| walker.walk(start..start + turn, owned.end + turn, letter);
        self.each_match(owned.clone(), end_of, |places| matches.push(places));
        if let Some(last) = matches.pop_if(|last| last.end > owned.end) {
            matches.clear();
            walker.begin_text();
            self.each_match(
                last.end - turn..last.start,
                |start| walker.walk(start..last.start, last.start, letter),
                |places| matches.push(places),
            );
            // Rows start before the origin, which on the reverse strand is a turn further back.
            let first = self.positions(last.start..last.start);
            found(match self.strand {
                Strand::Reverse => first.end + turn - last.len()..first.end + turn,
                _ => self.positions(last),
            });
        }
        matches.into_iter().for_each(|places| found(self.positions(places)));
    }
}
