//! Four classic algorithms, with the number of comparisons that each makes.
//!
//! Each has a plain form, which reads like its page in a book and defines the count, and a tuned
//! form that takes the same steps many at a time.

mod boyer_moore;
mod engine;
mod kmp;
mod naive;
mod rabin_karp;
mod tuned;

pub use boyer_moore::{BoyerMoore, common_suffixes};
pub use engine::Textbook;
pub use kmp::Kmp;
pub use naive::Naive;
pub use rabin_karp::RabinKarp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Naive,
    Kmp,
    BoyerMoore,
    RabinKarp,
}

impl Algorithm {
    pub const ALL: [Algorithm; 4] =
        [Algorithm::Naive, Algorithm::Kmp, Algorithm::BoyerMoore, Algorithm::RabinKarp];

    pub fn name(self) -> &'static str {
        match self {
            Algorithm::Naive => "naive",
            Algorithm::Kmp => "Knuth-Morris-Pratt",
            Algorithm::BoyerMoore => "Boyer-Moore",
            Algorithm::RabinKarp => "Rabin-Karp",
        }
    }

    /// Runs the plain form, and returns its comparisons.
    pub fn search(self, pattern: &[u8], text: &[u8], observer: &mut impl Observer) -> u64 {
        match self {
            Algorithm::Naive => Naive::new(pattern).search(text, observer),
            Algorithm::Kmp => Kmp::new(pattern).search(text, observer),
            Algorithm::BoyerMoore => BoyerMoore::new(pattern).search(text, observer),
            Algorithm::RabinKarp => RabinKarp::new(pattern).search(text, observer),
        }
    }

    /// The name of its command.
    pub fn key(self) -> &'static str {
        match self {
            Algorithm::Naive => "naive",
            Algorithm::Kmp => "kmp",
            Algorithm::BoyerMoore => "bm",
            Algorithm::RabinKarp => "rk",
        }
    }
}

/// Watches a plain algorithm at work. A closure watches only the hits, and the rest compiles away.
pub trait Observer {
    fn hit(&mut self, start: usize);

    /// The pattern's letter `index` was compared with the text's letter at `position`.
    fn compared(&mut self, _index: usize, _position: usize, _equal: bool) {}

    /// The pattern moves right.
    fn shifted(&mut self, _by: usize, _rule: Rule) {}
}

impl<F: FnMut(usize)> Observer for F {
    #[inline(always)]
    fn hit(&mut self, start: usize) {
        self(start);
    }
}

/// Why a pattern moved as far as it did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// On to the next alignment.
    Next,
    /// Rabin-Karp leaves a window that had this hash.
    Roll { hash: u64 },
    /// Knuth-Morris-Pratt falls back from this many matched letters.
    Prefix { matched: usize },
    /// Boyer-Moore takes the larger of two shifts.
    Larger { bad_character: usize, good_suffix: usize },
    /// Boyer-Moore after a match.
    Period,
}
