//! Bit planes that mark where a match may begin, so that the automaton reads little of the text.

use std::ops::Range;

use crate::matcher::tile::{PlaneFiller, STRIDE, TILE};
use crate::pattern::iupac;
use crate::simd::{Kernel, Level, MAX_WORDS, Simd};

/// More letters than this rule out little more.
const LETTERS: usize = 12;

/// A filter that passes every place where a match begins, and few others.
pub struct Starts {
    filler: PlaneFiller,
    /// The first word of a plane, and how far from `offset` its letter lies.
    steps: Vec<(usize, u32)>,
    offset: isize,
}

impl Starts {
    /// `letters` holds the bytes that each of a match's first letters, up to 64, can be.
    pub fn new(letters: &[Vec<u8>], is_reverse: bool) -> Starts {
        let mut order: Vec<usize> = (0..letters.len()).collect();
        order.sort_by_key(|&index| letters[index].len());
        let (mut classes, mut steps) = (Vec::<Vec<u8>>::new(), Vec::new());
        for index in order.into_iter().take(LETTERS) {
            let on_strand = |byte: u8| if is_reverse { iupac::complement(byte) } else { byte };
            let class: Vec<u8> =
                (0..=255).filter(|&byte| letters[index].contains(&on_strand(byte))).collect();
            let plane = classes.iter().position(|known| *known == class).unwrap_or_else(|| {
                classes.push(class);
                classes.len() - 1
            });
            steps.push((
                (plane + 1) * STRIDE,
                if is_reverse { letters.len() - 1 - index } else { index } as u32,
            ));
        }
        Starts {
            filler: PlaneFiller::of_classes(&classes),
            steps,
            offset: if is_reverse { 1 - letters.len() as isize } else { 0 },
        }
    }

    /// The places in `range` where a match's first letter may be. `tile` and `marks` are working memory.
    pub fn mark<'m>(
        &self,
        level: Level,
        text: &[u8],
        range: Range<usize>,
        tile: &mut Vec<u64>,
        marks: &'m mut Vec<u64>,
    ) -> Marks<'m> {
        marks.resize(range.len().div_ceil(64 * MAX_WORDS) * MAX_WORDS, 0);
        level.run(Mark {
            starts: self,
            text,
            first: range.start as isize + self.offset,
            tile: self.filler.tile(tile),
            marks,
        });
        Marks { words: marks, base: range.start }
    }
}

struct Mark<'a> {
    starts: &'a Starts,
    text: &'a [u8],
    first: isize,
    tile: &'a mut [u64],
    marks: &'a mut [u64],
}

impl Kernel for Mark<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Mark { starts, text, first, tile, marks } = self;
        for (marks, base) in marks.chunks_mut(TILE).zip((first..).step_by(64 * TILE)) {
            starts.filler.fill(simd, text, base, marks.len() + 1, tile);
            for (index, marks) in marks.chunks_exact_mut(S::WORDS).enumerate() {
                let mut alive = simd.ones();
                for &(plane, shift) in &starts.steps {
                    alive = simd.and(alive, simd.window(&tile[plane + index * S::WORDS..], shift));
                }
                marks.copy_from_slice(&simd.words(alive)[..S::WORDS]);
            }
        }
    }
}

/// A bit for each position from `base` on.
pub struct Marks<'m> {
    words: &'m [u64],
    base: usize,
}

impl Marks<'_> {
    pub fn first_in(&self, range: &Range<usize>) -> Option<usize> {
        let mut at = range.start - self.base;
        while at + self.base < range.end {
            match self.words[at / 64] >> (at % 64) {
                0 => at = (at | 63) + 1,
                bits => {
                    return Some(self.base + at + bits.trailing_zeros() as usize)
                        .filter(|at| range.contains(at));
                }
            }
        }
        None
    }

    pub fn last_in(&self, range: &Range<usize>) -> Option<usize> {
        let mut end = range.end.saturating_sub(self.base);
        while end + self.base > range.start {
            match self.words[(end - 1) / 64] << (63 - (end - 1) % 64) {
                0 => end = (end - 1) & !63,
                bits => {
                    return (self.base + end - 1)
                        .checked_sub(bits.leading_zeros() as usize)
                        .filter(|at| range.contains(at));
                }
            }
        }
        None
    }
}
