//! Rabin-Karp: roll a hash over the text, and compare letters only where it equals the pattern's.
//!
//! O(m) preprocessing. About m comparisons for each hit, so n · m when the pattern occurs
//! everywhere. The hash is the window read as a number in base [`RabinKarp::BASE`], modulo 2⁶⁴.

use super::naive::compare;
use super::{Observer, Rule};

pub struct RabinKarp {
    pub pattern: Vec<u8>,
    pub hash: u64,
    /// BASE to the power m: the weight of a letter as it leaves the window.
    pub leaving_weight: u64,
}

impl RabinKarp {
    /// Fixed, so that counts repeat. It is odd, so that no letter's weight becomes zero.
    pub const BASE: u64 = 1_000_003;

    pub fn new(pattern: &[u8]) -> RabinKarp {
        let leaving_weight = RabinKarp::BASE.wrapping_pow(pattern.len() as u32);
        RabinKarp { pattern: pattern.to_vec(), hash: RabinKarp::hash_of(pattern), leaving_weight }
    }

    pub fn hash_of(window: &[u8]) -> u64 {
        window.iter().fold(0, |hash, &letter| hash.wrapping_mul(RabinKarp::BASE).wrapping_add(letter.into()))
    }

    /// The hash of the next window.
    #[inline(always)]
    pub fn roll(&self, hash: u64, leaving: u8, entering: u8) -> u64 {
        let change = u64::from(entering).wrapping_sub(self.leaving_weight.wrapping_mul(leaving.into()));
        hash.wrapping_mul(RabinKarp::BASE).wrapping_add(change)
    }

    /// Reports every hit, and returns the number of comparisons.
    pub fn search(&self, text: &[u8], observer: &mut impl Observer) -> u64 {
        let m = self.pattern.len();
        let Some(mut hash) = text.get(..m).map(RabinKarp::hash_of) else { return 0 };
        let mut comparisons = 0;
        for (start, window) in text.windows(m).enumerate() {
            if hash == self.hash {
                comparisons += compare(&self.pattern, window, start, observer);
            }
            observer.shifted(1, Rule::Roll { hash });
            if let Some(&entering) = text.get(start + m) {
                hash = self.roll(hash, window[0], entering);
            }
        }
        comparisons
    }
}
