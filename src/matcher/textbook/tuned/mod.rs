//! The tuned forms. Each finds the hits and the count of its plain form.
//!
//! Each step of these algorithms waits for the one before, which leaves a CPU mostly idle. So the
//! text is cut into lanes that advance together, or neighbouring alignments share a vector.

pub mod boyer_moore;
pub mod kmp;
pub mod naive;
pub mod rabin_karp;

/// Whether `length` letters are enough to be worth cutting into lanes.
fn is_long(length: usize, pattern: &[u8]) -> bool {
    length >= 512 + 32 * pattern.len()
}
