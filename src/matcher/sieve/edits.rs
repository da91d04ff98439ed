//! Finds the hits with insertions and deletions in bands of diagonals.

use std::cmp::Reverse;
use std::ops::Range;

use super::vectors::BitVectors;
use crate::input::Chunk;
use crate::matcher::Hit;
use crate::pattern::align::Aligner;
use crate::pattern::{LetterTable, Needle, Needles};

/// Working memory.
#[derive(Default)]
pub struct Edits {
    cells: Vec<u32>,
    ends: Vec<End>,
    aligner: Aligner,
    vectors: BitVectors,
}

/// A place where a needle ends within the allowed errors.
struct End {
    part: usize,
    /// Leaving out a PAM that follows, so that needles with different ones can be compared.
    at: usize,
    needle: u32,
    errors: u32,
}

impl Edits {
    /// `bands` ascend, and between them hold every alignment of the needle that matters.
    pub fn add_ends(
        &mut self,
        needles: &Needles,
        number: u32,
        chunk: &Chunk,
        bands: impl Iterator<Item = Range<isize>>,
    ) {
        let needle = &needles.get(number);
        let length = needle.letters.len() - usize::from(needle.pam_lengths[1]);
        self.vectors.reset();
        for band in bands {
            let parts = chunk.parts.iter().enumerate().skip(chunk.part_at(band.start.max(0) as usize));
            for (index, part) in parts.take_while(|(_, part)| (part.letters.start as isize) < band.end) {
                let (text, origin) = (&chunk.letters()[part.letters.clone()], part.letters.start as isize);
                let band = (band.start - origin).max(-(needle.errors as isize))
                    ..(band.end - origin).min(text.len() as isize);
                let live = self.align(needle, &needles.table, text, band.clone());
                let end = |cell: usize| End {
                    part: index,
                    at: (band.start + (cell + length) as isize) as usize,
                    needle: number,
                    errors: self.cells[cell],
                };
                self.ends.extend(live.filter(|&cell| self.cells[cell] <= needle.errors as u32).map(end));
            }
        }
    }

    /// Does what [`align_band`] does, by the quickest way.
    fn align(
        &mut self,
        needle: &Needle,
        table: &LetterTable,
        text: &[u8],
        band: Range<isize>,
    ) -> Range<usize> {
        let (length, errors) = (needle.letters.len(), needle.errors);
        let (way, knows_exact_letters): (fn(&mut _, &_, &_, &_, _, &mut _), _) = match (length, errors) {
            (..=64, ..=1) => (BitVectors::with_few_errors::<2>, true),
            (..=64, ..=3) => (BitVectors::with_few_errors::<4>, true),
            (..=64, ..=5) => (BitVectors::with_few_errors::<6>, true),
            (_, ..=5) => return align_band(needle, table, text, band, &mut self.cells),
            _ => (BitVectors::with_many_errors, false),
        };
        way(&mut self.vectors, needle, table, text, band.clone(), &mut self.cells);
        if knows_exact_letters
            || needle.free.len() == length
            || self.cells.iter().all(|&cell| cell > errors as u32)
        {
            return 0..band.len();
        }
        align_band(needle, table, text, band, &mut self.cells)
    }

    /// Makes hits of the best ends that were added, which must all be of one pattern and strand.
    pub fn take_hits(&mut self, needles: &Needles, chunk: &Chunk, hits: &mut Vec<Hit>) {
        // Of two that are as good the later wins, so the first needle comes last.
        self.ends.sort_by_key(|end| (end.part, end.at, Reverse(end.needle)));
        for (index, end) in self.ends.iter().enumerate() {
            let is_near = |other: &&End| {
                other.part == end.part && other.at.abs_diff(end.at) <= needles.tolerance.errors
            };
            let (earlier, later) = (self.ends[..index].iter().rev(), self.ends[index + 1..].iter());
            let is_beaten = end.errors > 0
                && (later.take_while(is_near).any(|later| later.errors <= end.errors)
                    || earlier.take_while(is_near).any(|earlier| earlier.errors < end.errors));
            if is_beaten {
                continue;
            }
            let (needle, record) = (needles.get(end.needle), chunk.parts[end.part].letters.clone());
            let (text, last) =
                (&chunk.letters()[record.clone()], end.at + usize::from(needle.pam_lengths[1]));
            // Most hits have only mismatches, and no start can be nearer to the needle's length than theirs.
            let has_mismatches = |&start: &usize| {
                needle.mismatches(&text[start..last], &needles.table) == Ok(end.errors as usize)
            };
            let start = last.checked_sub(needle.letters.len()).filter(has_mismatches);
            let start = start.or_else(|| {
                self.aligner.starts(&needle, &needles.table, &text[..last], end.errors as usize).next()
            });
            if let Some(start) =
                start.filter(|&start| end.errors > 0 || !needles.has_earlier_pam(&needle, text, start..last))
            {
                let span = record.start + start..record.start + last;
                hits.push(Hit::new(span, needle.pattern, needle.strand, end.errors as usize));
            }
        }
        self.ends.clear();
    }
}

/// Dynamic programming, one needle letter at a time. Leaves in `cells` the least errors with which
/// the needle ends on each diagonal of the band, and returns the range that may be within bounds.
fn align_band(
    needle: &Needle,
    table: &LetterTable,
    text: &[u8],
    band: Range<isize>,
    cells: &mut Vec<u32>,
) -> Range<usize> {
    let (dead, width) = (needle.errors as u32 + 1, band.len());
    cells.clear();
    cells.extend(band.clone().map(|start| if start < 0 { dead } else { 0 }));
    cells.push(dead);
    let mut live = 0..width;
    for (row, &letter) in needle.letters.iter().enumerate() {
        let cost = |is_allowed: bool| if is_allowed { 1 } else { dead };
        let (error, extra_letter) = (
            cost(needle.free.contains(&row)),
            cost((needle.free.start..=needle.free.end).contains(&(row + 1))),
        );
        let (mut next, mut left) = (width..0, dead);
        for cell in live.start.saturating_sub(1)..width {
            let mut best = cells[cell + 1] + error;
            if let Some(&found) = text.get((band.start + (cell + row) as isize) as usize) {
                best = best
                    .min(cells[cell] + if table.accepts(letter, found) { 0 } else { error })
                    .min(left + extra_letter);
            }
            left = best.min(dead);
            cells[cell] = left;
            if left < dead {
                next = next.start.min(cell)..cell + 1;
            } else if cell + 1 >= live.end {
                break;
            }
        }
        live = next;
        if live.is_empty() {
            break;
        }
    }
    live
}
