//! Primer pairs, and the products to look for.

use std::ops::RangeInclusive;

use super::{Query, Strand};
use crate::text::Strings;

/// A whole question for `amplicon`.
pub struct Primers {
    /// Pair `i` is the patterns `2 * i`, its forward primer, and `2 * i + 1`. Both strands are searched.
    pub query: Query,
    pub names: Strings,
    /// A product is on the forward strand if its forward primer is.
    pub strand: Strand,
    /// Of a product with its primers.
    pub lengths: RangeInclusive<usize>,
    /// Whether hits leave the primers out.
    pub trim: bool,
}

impl Primers {
    pub fn pair(&self, pair: usize) -> [&[u8]; 2] {
        [2 * pair, 2 * pair + 1].map(|pattern| self.query.patterns.letters(pattern))
    }
}
