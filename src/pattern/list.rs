//! The user's patterns, with their names.

use anyhow::{Result, ensure};

use crate::text::{Strings, grouped};

pub const MAX_PATTERN_LENGTH: usize = 10_000_000;
/// Of a reference, whose words are searched for: all its letters, in one pattern or in many.
pub const MAX_REFERENCE_LETTERS: usize = 250_000_000;
/// Each spelling counts.
const MAX_PATTERNS: usize = 20_000_000;
/// Of all the patterns and their names together.
const MAX_BYTES: usize = 1_000_000_000;

/// Patterns in the order given. Duplicates stay, since each keeps its own rows.
///
/// A pattern has one or more *spellings*: the lengths of its spacers, or a primer's alternatives.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    spellings: Strings,
    /// Where each pattern's spellings end. It is empty for as long as each has one.
    ends: Vec<u32>,
    names: Strings,
    is_reference: bool,
}

impl Patterns {
    /// None yet. A reference has other limits.
    pub fn new(is_reference: bool) -> Patterns {
        Patterns { is_reference, ..Patterns::default() }
    }

    /// Adds a pattern by its spellings, the shortest first. An empty name means that it has none.
    pub fn push(&mut self, name: &[u8], spellings: &[impl AsRef<[u8]>]) -> Result<()> {
        for letters in spellings.iter().map(AsRef::as_ref) {
            ensure!(
                !letters.is_empty(),
                "the pattern {} empty",
                if spellings.len() > 1 { "can be" } else { "is" }
            );
            ensure!(
                !self.is_reference || self.total_letters() + letters.len() <= MAX_REFERENCE_LETTERS,
                "the limit for --kmer is {} letters in all; screen against a part of them at a time",
                grouped(MAX_REFERENCE_LETTERS as u64)
            );
            ensure!(
                self.is_reference || letters.len() <= MAX_PATTERN_LENGTH,
                "the pattern is longer than the limit of {} letters",
                grouped(MAX_PATTERN_LENGTH as u64)
            );
            ensure!(
                self.spellings.len() < MAX_PATTERNS
                    && self.total_letters() + self.names.joined().len() < MAX_BYTES,
                "the limit is {} patterns, or {} bytes of patterns and names",
                grouped(MAX_PATTERNS as u64),
                grouped(MAX_BYTES as u64)
            );
            self.spellings.push(letters);
        }
        self.names.push(name);
        if self.spellings.len() > self.len() {
            self.ends.extend(self.ends.len() as u32 + 1..self.len() as u32);
            self.ends.push(self.spellings.len() as u32);
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// How many spellings all the patterns have.
    pub fn total_spellings(&self) -> usize {
        self.spellings.len()
    }

    pub fn total_letters(&self) -> usize {
        self.spellings.joined().len()
    }

    /// The shortest comes first.
    #[inline]
    pub fn spellings(&self, pattern: usize) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
        (self.start(pattern)..self.start(pattern + 1)).map(|spelling| self.spellings.get(spelling))
    }

    #[inline]
    fn start(&self, pattern: usize) -> usize {
        pattern.checked_sub(1).and_then(|before| self.ends.get(before)).map_or(pattern, |&end| end as usize)
    }

    /// The pattern's shortest spelling.
    pub fn letters(&self, pattern: usize) -> &[u8] {
        self.spellings.get(self.start(pattern))
    }

    /// The pattern's name, or its letters when it has none.
    #[inline]
    pub fn name(&self, pattern: usize) -> &[u8] {
        match self.names.get(pattern) {
            [] => self.letters(pattern),
            name => name,
        }
    }
}
