//! Turns a tile of text into planes: one row of bits for each pattern letter, set where the text
//! may match it.

use crate::pattern::{Alphabet, LetterTable, Rules};
use crate::simd::{Classifier, MAX_WORDS, Simd, base_code, block_at};

/// Words of each plane that a tile reports on: small enough for the planes to stay in L1.
pub const TILE: usize = 256;
/// Words from one plane to the next: a tile, and room for the last vectors to overhang it.
pub const STRIDE: usize = TILE + 5 * MAX_WORDS;

/// Letters beyond this many share plane 0, which is all ones.
const MAX_PLANES: usize = 32;

/// The pattern letters that have a plane, in the order of their planes.
#[derive(Default)]
pub struct PlaneLetters(pub Vec<u8>);

impl PlaneLetters {
    /// The index of the first word of a letter's plane, which it is given if need be.
    pub fn plane(&mut self, letter: u8, table: &LetterTable) -> u32 {
        if !self.0.contains(&letter) && self.0.len() < MAX_PLANES && table.chance(letter) < 1.0 {
            self.0.push(letter);
        }
        (self.0.iter().position(|&other| other == letter).map_or(0, |index| index + 1) * STRIDE) as u32
    }
}

/// Fills the planes from 1 on. Plane 0 stays all ones.
pub enum PlaneFiller {
    /// Reduces each letter to two bits, which halves the work. Holds each plane's set of codes.
    Bases(Vec<u8>),
    /// Each classifier fills this many planes, up to eight.
    Classes(Vec<(Classifier, usize)>),
}

/// The set of [`base_code`]s that the text can have where it matches a pattern letter.
pub fn code_set(rules: Rules, letter: u8) -> u8 {
    rules.class(letter).into_iter().fold(0, |set, text| set | 1 << base_code(text))
}

impl PlaneFiller {
    pub fn new(rules: Rules, letters: &[u8]) -> PlaneFiller {
        let is_base = |letter: &u8| !rules.literal || b"ACGT".contains(letter);
        if rules.alphabet == Alphabet::Dna
            && rules.ignores_case()
            && !rules.ambiguous_text
            && letters.iter().all(is_base)
        {
            return PlaneFiller::Bases(letters.iter().map(|&letter| code_set(rules, letter)).collect());
        }
        PlaneFiller::of_classes(&letters.iter().map(|&letter| rules.class(letter)).collect::<Vec<_>>())
    }

    /// One plane for each set of bytes.
    pub fn of_classes(classes: &[Vec<u8>]) -> PlaneFiller {
        let classes: Vec<&[u8]> = classes.iter().map(Vec::as_slice).collect();
        PlaneFiller::Classes(classes.chunks(8).map(|eight| (Classifier::new(eight), eight.len())).collect())
    }

    /// Room for the planes, on a cache line: loads that straddle two are slower.
    pub fn tile<'m>(&self, memory: &'m mut Vec<u64>) -> &'m mut [u64] {
        let planes = match self {
            PlaneFiller::Bases(sets) => sets.len() + 2,
            PlaneFiller::Classes(classifiers) => 8 * classifiers.len(),
        };
        memory.resize((1 + planes) * STRIDE + MAX_WORDS, !0);
        let aligned = memory.as_ptr().align_offset(64).min(MAX_WORDS);
        &mut memory[aligned..]
    }

    /// Writes the first `words` words of each plane, for the text from `base` on.
    #[inline(always)]
    pub fn fill<S: Simd>(&self, simd: S, text: &[u8], base: isize, words: usize, tile: &mut [u64]) {
        self.fill_and_permute(simd, text, base, words, tile, |_| {});
    }

    /// The same, with each plane's bits in the order that `permute` gives them.
    #[inline(always)]
    pub fn fill_and_permute<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        base: isize,
        words: usize,
        tile: &mut [u64],
        permute: fn(&mut [u64]),
    ) {
        let rows = &mut tile[STRIDE..];
        match self {
            PlaneFiller::Bases(sets) => {
                let (rows, codes) = rows.split_at_mut(sets.len() * STRIDE);
                let (low, high) = codes.split_at_mut(STRIDE);
                code_planes(simd, text, base, &mut low[..words], &mut high[..words]);
                permute(low);
                permute(high);
                for (&set, row) in sets.iter().zip(rows.chunks_exact_mut(STRIDE)) {
                    let matches = [0, 1, 2, 3].map(|code| if set >> code & 1 == 1 { !0_u64 } else { 0 });
                    for ((word, &low), &high) in row[..words].iter_mut().zip(&*low).zip(&*high) {
                        *word = by_code(matches, low, high);
                    }
                }
            }
            PlaneFiller::Classes(classifiers) => {
                for ((classifier, count), rows) in classifiers.iter().zip(rows.chunks_mut(8 * STRIDE)) {
                    match count {
                        ..=4 => class_planes::<S, 4>(simd, classifier, text, base, words, rows),
                        _ => class_planes::<S, 8>(simd, classifier, text, base, words, rows),
                    }
                    for row in rows.chunks_exact_mut(STRIDE).take(*count) {
                        permute(row);
                    }
                }
            }
        }
    }
}

/// Takes each bit from the one of four words that the code with these low and high bits picks.
#[inline(always)]
pub fn by_code([a, c, g, t]: [u64; 4], low: u64, high: u64) -> u64 {
    a ^ (low & (a ^ c)) ^ (high & ((a ^ g) ^ (low & (a ^ c ^ g ^ t))))
}

/// The two bits of each letter's [`base_code`], for the text from `base` on.
#[inline(always)]
pub fn code_planes<S: Simd>(simd: S, text: &[u8], base: isize, low: &mut [u64], high: &mut [u64]) {
    let whole_blocks = text.get(base as usize..).unwrap_or_default().as_chunks().0;
    for ((low, high), block) in low.iter_mut().zip(&mut *high).zip(whole_blocks) {
        [*low, *high] = simd.base_codes(block);
    }
    for word in whole_blocks.len()..low.len() {
        [low[word], high[word]] = simd.base_codes(block_at(text, base + 64 * word as isize, &mut [0; 64]));
    }
}

#[inline(always)]
fn class_planes<S: Simd, const N: usize>(
    simd: S,
    classifier: &Classifier,
    text: &[u8],
    base: isize,
    words: usize,
    rows: &mut [u64],
) {
    // The copy tells the compiler that no store changes the tables.
    let (classifier, rows, mut padded) = (classifier.clone(), &mut rows[..N * STRIDE], [0; 64]);
    for word in 0..words.min(STRIDE) {
        let flags = simd.classify(&classifier, block_at(text, base + 64 * word as isize, &mut padded));
        for class in 0..N {
            rows[class * STRIDE + word] = simd.any(flags, 1 << class);
        }
    }
}
