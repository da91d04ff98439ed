//! Chooses the stretch of a needle to look up, and spells it in the index's symbols.

use std::cell::OnceCell;
use std::ops::Range;

use super::layout::{SYMBOLS, symbol};
use crate::pattern::Rules;

const MAX_SEED: usize = 32;
const MAX_WORDS: f32 = 4096.0;

/// Picks the stretch of each needle that costs the least to look up.
pub struct SeedChooser {
    rules: Rules,
    sets: [OnceCell<Vec<u8>>; 256],
    /// What it would cost, in words, to read a place at every letter.
    everywhere: f32,
}

impl SeedChooser {
    pub fn new(rules: Rules, everywhere: f32) -> SeedChooser {
        SeedChooser { rules, sets: std::array::from_fn(|_| Default::default()), everywhere }
    }

    /// The symbols of the text letters that a needle letter matches.
    fn symbols(&self, letter: u8) -> &[u8] {
        self.sets[letter as usize].get_or_init(|| {
            let class = self.rules.class(letter);
            (0..SYMBOLS as u8).filter(|&wanted| class.iter().any(|&text| symbol(text) == wanted)).collect()
        })
    }

    /// The cheapest stretch of the piece, its number of words, and how often it occurs by chance.
    pub fn best_seed(&self, letters: &[u8], piece: Range<usize>) -> (Range<usize>, f32, f32) {
        let mut best = (piece.start..piece.start, 1.0, 1.0);
        for start in piece.clone().step_by(piece.len().div_ceil(64)) {
            let (mut words, mut chance) = (1.0, 1.0);
            for end in start + 1..=piece.end.min(start + MAX_SEED) {
                let symbols = self.symbols(letters[end - 1]);
                words *= symbols.len() as f32;
                chance *= symbols.len().min(4) as f32 / 4.0;
                // Of two that cost the same the longer is safer in a repeat.
                let cost = |words: f32, chance: f32| words + chance * self.everywhere;
                if words <= MAX_WORDS
                    && (cost(words, chance), best.0.len()) < (cost(best.1, best.2), end - start)
                {
                    best = (start..end, words, chance);
                }
            }
        }
        best
    }

    pub fn words(&self, letters: &[u8]) -> Vec<Vec<u8>> {
        letters.iter().fold(vec![Vec::new()], |words, &letter| {
            words
                .iter()
                .flat_map(|word| {
                    self.symbols(letter).iter().map(move |symbol| [word, &[*symbol][..]].concat())
                })
                .collect()
        })
    }
}
