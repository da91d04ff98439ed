//! Finds the hits with insertions and deletions in bands of diagonals.

use std::ops::Range;

use crate::input::Chunk;
use crate::matcher::Hit;
use crate::pattern::align::Aligner;
use crate::pattern::{LetterTable, Needle};

/// Working memory.
#[derive(Default)]
pub struct Edits {
    cells: Vec<u32>,
    ends: Vec<End>,
    aligner: Aligner,
}

/// A place where the needle ends within the allowed errors.
struct End {
    part: usize,
    at: usize,
    errors: u32,
}

impl Edits {
    /// `bands` ascend, and between them hold every alignment that matters.
    pub fn check(
        &mut self,
        needle: &Needle,
        table: &LetterTable,
        chunk: &Chunk,
        bands: impl Iterator<Item = Range<isize>>,
        hits: &mut Vec<Hit>,
    ) {
        self.ends.clear();
        for band in bands {
            let parts = chunk.parts.iter().enumerate().skip(chunk.part_at(band.start.max(0) as usize));
            for (index, part) in parts.take_while(|(_, part)| (part.letters.start as isize) < band.end) {
                let (text, origin) = (&chunk.letters()[part.letters.clone()], part.letters.start as isize);
                let band = (band.start - origin).max(-(needle.errors as isize))
                    ..(band.end - origin).min(text.len() as isize);
                let live = align_band(needle, table, text, band.clone(), &mut self.cells);
                let end = |cell: usize| End {
                    part: index,
                    at: (band.start + (cell + needle.letters.len()) as isize) as usize,
                    errors: self.cells[cell],
                };
                self.ends.extend(live.filter(|&cell| self.cells[cell] <= needle.errors as u32).map(end));
            }
        }
        for (index, end) in self.ends.iter().enumerate() {
            let is_near = |other: &&End| other.part == end.part && other.at.abs_diff(end.at) <= needle.errors;
            let is_beaten = end.errors > 0
                && (self.ends[index + 1..]
                    .iter()
                    .take_while(is_near)
                    .any(|later| later.errors <= end.errors)
                    || self.ends[..index]
                        .iter()
                        .rev()
                        .take_while(is_near)
                        .any(|earlier| earlier.errors < end.errors));
            if !is_beaten {
                let origin = chunk.parts[end.part].letters.start;
                let (text, errors) = (&chunk.letters()[origin..origin + end.at], end.errors as usize);
                let start = self.aligner.start(needle, table, text, errors);
                hits.extend(start.map(|start| {
                    Hit::new(origin + start..origin + end.at, needle.pattern, needle.strand, errors)
                }));
            }
        }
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
