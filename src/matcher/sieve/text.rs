//! A stretch of text as planes of bits, from which the letters at any site are a load away.

use std::ops::Range;

use crate::pattern::{Alphabet, Needles};
use crate::simd::{Classifier, Simd, block_at};

/// Each IUPAC code counts as one of its own bases, and any other byte as A.
static CLASSES: Classifier = Classifier::new(&[b"BCbc", b"STUYstuy", b"GKgk", b"TUtu", b"ACGacg"]);
/// The classes with the low bit of their code set, those with the high bit, and the plain bases.
const PLANES: [u8; 3] = [0b00011, 0b01100, 0b11000];

/// How many letters one load gives.
pub const LOADED: usize = 56;

/// A = 0, C = 1, G = 2, T = U = 3.
pub fn code(letter: u8) -> u8 {
    let has = |classes: u8| u8::from(CLASSES.flags(letter) & classes != 0);
    has(PLANES[0]) | has(PLANES[1]) << 1
}

/// Whether a plain base's code is all that decides which needle letters it matches.
pub fn is_decided_by_codes(needles: &Needles) -> bool {
    let is_alike = |letter: u8, base: u8| {
        needles.table.accepts(letter, base) == needles.table.accepts(letter, b"ACGT"[usize::from(code(base))])
    };
    needles.rules.alphabet == Alphabet::Dna
        && (0..=255).all(|letter| b"Uacgtu".iter().all(|&base| is_alike(letter, base)))
}

/// Positions count from its start.
#[derive(Default)]
pub struct Text {
    /// In bytes, lowest bit first, so that a load may begin at any.
    planes: [Vec<[u8; 8]>; 3],
}

impl Text {
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, letters: &[u8], range: Range<isize>) {
        let [low, high, plain] = &mut self.planes;
        for plane in [&mut *low, high, plain] {
            plane.resize(range.len().div_ceil(64), [0; 8]);
        }
        for (((low, high), plain), at) in low.iter_mut().zip(high).zip(plain).zip(range.step_by(64)) {
            let flags = simd.classify(&CLASSES, block_at(letters, at, &mut [0; 64]));
            *low = simd.any(flags, PLANES[0]).to_le_bytes();
            *high = simd.any(flags, PLANES[1]).to_le_bytes();
            *plain = simd.any(flags, PLANES[2]).to_le_bytes();
        }
    }

    /// Turns it round, so that it reads from its last letter to its first.
    #[inline(always)]
    pub fn reverse(&mut self) {
        for plane in &mut self.planes {
            plane.reverse();
            for word in plane {
                *word = u64::from_le_bytes(*word).reverse_bits().to_le_bytes();
            }
        }
    }

    /// For each 64 letters: the low and the high bits of their codes, and which are plain bases.
    #[inline(always)]
    pub fn words(&self) -> impl Iterator<Item = [u64; 3]> {
        let [low, high, plain] = &self.planes;
        let word = u64::from_le_bytes;
        low.iter()
            .zip(high)
            .zip(plain)
            .map(move |((&low, &high), &plain)| [word(low), word(high), word(plain)])
    }

    /// With the padding at its end.
    pub fn len(&self) -> usize {
        64 * self.planes[0].len()
    }

    #[inline(always)]
    fn load(&self, plane: usize, at: usize) -> u64 {
        let bytes = self.planes[plane].as_flattened()[at / 8..].first_chunk();
        u64::from_le_bytes(*bytes.expect("the text is padded")) >> (at % 8)
    }

    /// The low and the high bits of the codes of [`LOADED`] letters.
    #[inline(always)]
    pub fn codes(&self, at: usize) -> [u64; 2] {
        [self.load(0, at), self.load(1, at)]
    }

    /// Whether these letters, and perhaps a few around them, are all A, C, G, T or U.
    #[inline(always)]
    pub fn is_plain(&self, letters: Range<usize>) -> bool {
        self.planes[2][letters.start / 64..letters.end.div_ceil(64)].iter().all(|&word| word == [!0; 8])
    }

    /// How many of the letters from there on are A, C, G, T or U, if that is less than [`LOADED`].
    #[inline(always)]
    pub fn plain_letters(&self, at: usize) -> usize {
        self.load(2, at).trailing_ones() as usize
    }
}
