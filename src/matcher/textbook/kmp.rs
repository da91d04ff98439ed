//! Knuth-Morris-Pratt: read each text letter once, and on a mismatch keep the longest prefix of
//! the pattern that still matches.
//!
//! O(m) preprocessing, and between n and 2n comparisons.

use super::{Observer, Rule};

pub struct Kmp {
    pub pattern: Vec<u8>,
    /// `prefix[i]` is the length of the longest proper prefix of `pattern[..=i]` that also ends it.
    pub prefix: Vec<usize>,
}

impl Kmp {
    pub fn new(pattern: &[u8]) -> Kmp {
        let mut prefix = vec![0; pattern.len()];
        let mut matched = 0;
        for (i, &letter) in pattern.iter().enumerate().skip(1) {
            while matched > 0 && pattern[matched] != letter {
                matched = prefix[matched - 1];
            }
            matched += usize::from(pattern[matched] == letter);
            prefix[i] = matched;
        }
        Kmp { pattern: pattern.to_vec(), prefix }
    }

    /// Reports every hit, and returns the number of comparisons: one for each letter and one for
    /// each fallback. A full match falls back when the next letter is read.
    pub fn search(&self, text: &[u8], observer: &mut impl Observer) -> u64 {
        let (mut matched, mut comparisons) = (0, 0);
        for (position, letter) in text.iter().enumerate() {
            loop {
                let equal = self.pattern.get(matched) == Some(letter);
                comparisons += 1;
                observer.compared(matched, position, equal);
                if equal {
                    matched += 1;
                    break;
                }
                if matched == 0 {
                    observer.shifted(1, Rule::Next);
                    break;
                }
                observer.shifted(matched - self.prefix[matched - 1], Rule::Prefix { matched });
                matched = self.prefix[matched - 1];
            }
            if matched == self.pattern.len() {
                observer.hit(position + 1 - matched);
            }
        }
        comparisons
    }
}
