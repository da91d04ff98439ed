//! The *gate*, which spares most lookups of seeds.
//!
//! It holds every shorter word inside a seed, marked with where it lies, so it need look at only every few
//! positions of the text.

use super::words::SeedShape;
use crate::matcher::table::{BloomFilter, Hash, Word};
use crate::simd::{Eight, Simd, block_at, low_bits, set_bits};

/// Positions of the gate in a tile.
pub const TILE: usize = 1024;
/// The longest word that one load gives wherever it begins.
pub const LONGEST: usize = 29;
pub const WIDEST_STRIDE: usize = 20;
/// Room for a tile's letters. A power of two, so that a mask serves as the check of bounds.
const BYTES: usize = (TILE * WIDEST_STRIDE / 4).next_power_of_two();
/// How many lookups in a large table are under way at once.
const AHEAD: usize = 48;

/// One thread's working memory.
pub struct Scratch {
    /// The tile's letters, four to a byte.
    packed: [u8; BYTES + 16],
    marks: [u32; TILE],
}

impl Default for Scratch {
    fn default() -> Scratch {
        Scratch { packed: [0; BYTES + 16], marks: [0; TILE] }
    }
}

/// An empty gate for so many seeds, if their shape has one.
pub fn new(shape: SeedShape, seeds: usize) -> Option<BloomFilter> {
    (shape.stride > 1).then(|| BloomFilter::with_room_for(seeds * shape.stride))
}

/// Adds seeds to a gate.
pub fn insert(gate: &mut BloomFilter, shape: SeedShape, seeds: impl Iterator<Item = Word> + Clone) {
    let mask = low_bits(2 * shape.gate_length());
    let inside = |word: Word, shift: usize| Hash::of(word >> (2 * shift) & mask);
    let mut ahead = seeds.clone();
    for word in ahead.by_ref().take(8) {
        (0..shape.stride).for_each(|shift| gate.prefetch(inside(word, shift)));
    }
    for word in seeds {
        let later = ahead.next().unwrap_or(word);
        for shift in 0..shape.stride {
            gate.prefetch(inside(later, shift));
            gate.insert(inside(word, shift), shape.stride - 1 - shift);
        }
    }
}

/// A stretch of text that is worked on at once.
pub struct Tile<'t> {
    pub text: &'t [u8],
    pub start: isize,
    /// Up to [`TILE`].
    pub strides: usize,
}

impl Tile<'_> {
    /// Calls `take` with each word that may be a seed, and its position, in order.
    #[inline(always)]
    pub fn pass<S: Simd>(
        &self,
        simd: S,
        gate: &BloomFilter,
        shape: SeedShape,
        Scratch { packed, marks }: &mut Scratch,
        mut take: impl FnMut(isize, Word),
    ) {
        let (SeedShape { stride, length, .. }, strides) = (shape, self.strides.min(TILE));
        // From one letter early, each word of the gate begins at a whole number of strides.
        let blocks = (self.start - 1..self.start + (strides * stride + length) as isize).step_by(64);
        for (packed, at) in packed.as_chunks_mut().0.iter_mut().zip(blocks) {
            *packed = simd.pack(block_at(self.text, at, &mut [0; 64]));
        }
        let gate_mask = low_bits(2 * shape.gate_length());
        if stride.is_multiple_of(4) {
            look_up(gate, &mut marks[..strides], |step| load(packed, step * (stride / 4)) as u64 & gate_mask);
        } else {
            let word = |at: usize| load(packed, at / 4) as u64 >> (2 * (at % 4)) & gate_mask;
            look_up(gate, &mut marks[..strides], |step| word(step * stride));
        }
        let all = (1 << stride) - 1;
        for (first, marks) in (0..strides).step_by(64).zip(marks.as_chunks::<64>().0) {
            let mut closed = 0;
            for (number, &eight) in marks.as_chunks().0.iter().enumerate() {
                closed |= u64::from((simd.eight(eight) & simd.eight([all; 8])).zeros()) << (8 * number);
            }
            for index in set_bits(!closed & low_bits(strides - first)) {
                for mark in set_bits((marks[index % 64] & all).into()) {
                    let at = (first + index) * stride + mark;
                    let word = (load(packed, (at + 1) / 4) >> (2 * ((at + 1) % 4))) as u64;
                    take(self.start + at as isize, word & low_bits(2 * length));
                }
            }
        }
    }
}

#[inline(always)]
fn load(packed: &[u8; BYTES + 16], byte: usize) -> u128 {
    u128::from_le_bytes(*packed[byte % BYTES..].first_chunk().expect("there is a margin"))
}

/// Gets the marks of the words from 1 on. No store's address depends on a lookup, so that they overlap.
#[inline(always)]
fn look_up(gate: &BloomFilter, marks: &mut [u32], word: impl Fn(usize) -> Word) {
    let (marks_of, prefetch) = (gate.marks(), gate.prefetcher());
    let hash = |index: usize| Hash::of(word(index + 1));
    if gate.is_large() {
        (0..AHEAD).for_each(|index| prefetch(hash(index)));
        for (index, marks) in marks.iter_mut().enumerate() {
            prefetch(hash(index + AHEAD));
            *marks = marks_of(hash(index)) as u32;
        }
    } else {
        for (index, marks) in marks.iter_mut().enumerate() {
            *marks = marks_of(hash(index)) as u32;
        }
    }
}
