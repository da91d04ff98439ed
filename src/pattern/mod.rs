//! What to look for: alphabets, IUPAC codes, strands and lists of patterns.

pub mod align;
pub mod files;
pub mod iupac;
mod list;
mod primers;
mod query;
mod rules;

pub use list::{MAX_PATTERN_LENGTH, Patterns, clean};
pub use primers::Primers;
pub use query::{Needle, Needles, Query, Strand, Tolerance};
pub use rules::{Alphabet, LetterTable, Rules};
