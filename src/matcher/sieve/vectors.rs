//! The edit distances of a needle in a band of diagonals, by bit vectors of 64 of its letters.

use std::ops::Range;

use crate::pattern::{LetterTable, Needle};
use crate::simd::low_bits;

/// Working memory, which serves one needle at a time.
#[derive(Default)]
pub struct BitVectors {
    /// The text letters that have been met, each with its place in `matches`, from 1.
    places: Vec<u16>,
    /// For each of those, the needle letters that it matches.
    matches: Vec<u64>,
    blocks: Vec<Block>,
}

/// Up to 64 cells of a column.
#[derive(Clone, Copy)]
struct Block {
    /// Those that are greater than the one above, and those that are less.
    more: u64,
    less: u64,
    /// The value of the last.
    errors: usize,
}

impl BitVectors {
    /// Forgets the last needle.
    pub fn reset(&mut self) {
        self.places.clear();
        self.places.resize(256, 0);
        self.matches.clear();
    }

    /// Leaves in `cells` the least errors with which the needle ends on each diagonal of the band, where
    /// those are within bounds. Wu and Manber's way, for up to 64 letters and fewer than `N` errors.
    pub fn with_few_errors<const N: usize>(
        &mut self,
        needle: &Needle,
        table: &LetterTable,
        text: &[u8],
        band: Range<isize>,
        cells: &mut Vec<u32>,
    ) {
        let length = needle.letters.len();
        let free = low_bits(needle.free.end) & !low_bits(needle.free.start);
        // within[d] has the letters at which the needle can have come to with at most d errors.
        let (mut within, extra_letter) = ([0; N], free | free >> 1);
        (1..N).for_each(|errors| within[errors] = (within[errors - 1] << 1 | 1) & free);
        cells.clear();
        cells.resize(band.len(), N as u32);
        for at in columns(&band, length, text) {
            let place = self.place(text[at], needle, table);
            let (matches, mut before) = (self.matches[place], within[0]);
            within[0] = (before << 1 | 1) & matches;
            for errors in 1..N {
                let with_error = ((before | within[errors - 1]) << 1 | 1) & free | before & extra_letter;
                before = within[errors];
                within[errors] = (before << 1 | 1) & matches | with_error;
            }
            if let Some(cell) = cells.get_mut((at as isize + 1 - length as isize - band.start) as usize) {
                *cell = within.iter().map(|within| !within >> (length - 1) & 1).sum::<u64>() as u32;
            }
        }
    }

    /// The same in Myers' way, for any needle. Every letter admits errors here.
    pub fn with_many_errors(
        &mut self,
        needle: &Needle,
        table: &LetterTable,
        text: &[u8],
        band: Range<isize>,
        cells: &mut Vec<u32>,
    ) {
        let (length, allowed) = (needle.letters.len(), needle.errors);
        let (words, rows) = (length.div_ceil(64), |block: usize| (length - 64 * block).min(64));
        let below = |above: usize, block: usize| Block { more: !0, less: 0, errors: above + rows(block) };
        cells.clear();
        cells.resize(band.len(), allowed as u32 + 1);
        self.blocks.clear();
        self.blocks.extend((0..words.min(allowed / 64 + 1)).map(|block| below(64 * block, block)));
        for at in columns(&band, length, text) {
            // Only blocks that reach the band, and may be within bounds, are worked out.
            let first = (at as isize + 1 - band.end).max(0) as usize / 64;
            let last = self.blocks[self.blocks.len() - 1];
            if last.errors <= allowed && self.blocks.len() < words {
                self.blocks.push(below(last.errors, self.blocks.len()));
            }
            let place = self.place(text[at], needle, table);
            let (mut rises, mut falls) = (u64::from(first > 0), 0);
            let blocks = self.blocks.iter_mut().zip(&self.matches[place * words..]).enumerate();
            for (index, (block, matches)) in blocks.skip(first) {
                let (matches, last) =
                    (matches | falls, if index + 1 < words { 63 } else { (length - 1) % 64 });
                let as_diagonal =
                    ((matches & block.more).wrapping_add(block.more) ^ block.more) | matches | block.less;
                let (rising, falling) = (block.less | !(as_diagonal | block.more), block.more & as_diagonal);
                let (above_rising, above_falling) = (rising << 1 | rises, falling << 1 | falls);
                (rises, falls) = (rising >> last & 1, falling >> last & 1);
                *block = Block {
                    more: above_falling | !(as_diagonal | above_rising),
                    less: above_rising & as_diagonal,
                    errors: block.errors + rises as usize - falls as usize,
                };
            }
            if self.blocks.len() <= first {
                return;
            }
            let cell = cells.get_mut((at as isize + 1 - length as isize - band.start) as usize);
            if let (Some(cell), Some(block)) = (cell, self.blocks.get(words - 1)) {
                *cell = block.errors as u32;
            }
            while self.blocks.len() > 1 && self.blocks[self.blocks.len() - 1].errors >= allowed + 64 {
                self.blocks.pop();
            }
        }
    }

    /// Where in `matches` a text letter's words are, counted in letters.
    #[inline(always)]
    fn place(&mut self, letter: u8, needle: &Needle, table: &LetterTable) -> usize {
        if self.places[letter as usize] == 0 {
            self.learn(letter, needle, table);
        }
        usize::from(self.places[letter as usize]) - 1
    }

    #[cold]
    fn learn(&mut self, letter: u8, needle: &Needle, table: &LetterTable) {
        let word = |letters: &[u8]| {
            letters.iter().rfold(0, |word, &wanted| word << 1 | u64::from(table.accepts(wanted, letter)))
        };
        self.matches.extend(needle.letters.chunks(64).map(word));
        self.places[letter as usize] = (self.matches.len() / needle.letters.len().div_ceil(64)) as u16;
    }
}

/// The letters of the text that a needle of this length can cover in the band.
fn columns(band: &Range<isize>, length: usize, text: &[u8]) -> Range<usize> {
    band.start.max(0) as usize..(band.end + length as isize - 1).clamp(0, text.len() as isize) as usize
}
