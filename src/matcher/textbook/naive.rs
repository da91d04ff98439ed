//! The naive algorithm: try every alignment, left to right, until a letter differs.
//!
//! No preprocessing. At most (n − m + 1) · m comparisons, and about 4n / 3 on random DNA.

use super::{Observer, Rule};

pub struct Naive {
    pub pattern: Vec<u8>,
}

impl Naive {
    pub fn new(pattern: &[u8]) -> Naive {
        Naive { pattern: pattern.to_vec() }
    }

    /// Reports every hit, and returns the number of comparisons.
    pub fn search(&self, text: &[u8], observer: &mut impl Observer) -> u64 {
        let mut comparisons = 0;
        for (start, window) in text.windows(self.pattern.len()).enumerate() {
            comparisons += compare(&self.pattern, window, start, observer);
            observer.shifted(1, Rule::Next);
        }
        comparisons
    }
}

/// Tries one alignment, and returns the number of comparisons.
#[inline]
pub fn compare(pattern: &[u8], window: &[u8], start: usize, observer: &mut impl Observer) -> u64 {
    for (index, (wanted, letter)) in pattern.iter().zip(window).enumerate() {
        observer.compared(index, start + index, wanted == letter);
        if wanted != letter {
            return index as u64 + 1;
        }
    }
    observer.hit(start);
    pattern.len() as u64
}
