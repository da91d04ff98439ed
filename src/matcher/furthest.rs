//! Whether short needles are within a few edits of the text, eight at a time and one letter to a bit.

use crate::simd::{Eight, Simd};

pub const MAX_EDITS: usize = 5;

/// How many of a needle's letters can be compared with 32 of the text, on every diagonal.
pub fn room(edits: usize) -> usize {
    32 - 2 * edits
}

/// Eight needles, each with the text from so many letters before its place as it may have edits.
pub trait Pairs<E> {
    /// The letters of each that differ from the text `shift` letters on.
    fn differences(&self, shift: u32) -> E;
}

/// Those that may be within `edits`. An anchored needle must begin right at its place.
#[inline(always)]
pub fn within<S: Simd, const IS_ANCHORED: bool>(simd: S, pairs: &impl Pairs<S::Eight>, edits: usize) -> u8 {
    // Constant sizes unroll the loops.
    match edits {
        1 => on_diagonals::<S, 3, IS_ANCHORED>(simd, pairs),
        2 => on_diagonals::<S, 5, IS_ANCHORED>(simd, pairs),
        3 => on_diagonals::<S, 7, IS_ANCHORED>(simd, pairs),
        4 => on_diagonals::<S, 9, IS_ANCHORED>(simd, pairs),
        _ => on_diagonals::<S, 11, IS_ANCHORED>(simd, pairs),
    }
}

#[inline(always)]
fn on_diagonals<S: Simd, const N: usize, const IS_ANCHORED: bool>(
    simd: S,
    pairs: &impl Pairs<S::Eight>,
) -> u8 {
    // Each diagonal keeps the letters that are not aligned yet: all from a difference on.
    #[inline(always)]
    fn from_first<E: Eight>(differences: E) -> E {
        differences | differences.negated()
    }
    let all = simd.eight([!0; 8]);
    let (mut different, mut rest) = ([all; N], [all; N]);
    for diagonal in 0..N {
        different[diagonal] = pairs.differences(diagonal as u32) & all >> (N as u32 - 1);
        rest[diagonal] = if IS_ANCHORED && diagonal != N / 2 { all } else { from_first(different[diagonal]) };
    }
    for edits in 1..N / 2 + 1 {
        let before = rest;
        for diagonal in 0..N {
            let (left, right) = (before[diagonal.saturating_sub(1)], before[(diagonal + 1).min(N - 1)]);
            let next = from_first((before[diagonal] & right).doubled() & left & different[diagonal]);
            rest[diagonal] = if IS_ANCHORED && diagonal.abs_diff(N / 2) > edits { all } else { next };
        }
    }
    let mut best = all;
    for rest in rest {
        best = best & rest;
    }
    best.zeros()
}
