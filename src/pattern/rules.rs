//! Which text letters each pattern letter matches.

use super::iupac;
use crate::text::is_plain_dna;

/// What the letters of the patterns and the text are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// DNA or RNA, with IUPAC codes, on both strands.
    #[default]
    Dna,
    /// Amino acids. X in a pattern is any residue.
    Protein,
    /// Raw bytes: the input is one record, and nothing is skipped.
    Text,
}

/// The options that decide whether two letters match.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    pub alphabet: Alphabet,
    /// Letters stand only for themselves.
    pub literal: bool,
    pub case_sensitive: bool,
    /// Ignore case even in plain text.
    pub ignore_case: bool,
    /// One base in common is enough, so text N matches every code.
    pub ambiguous_text: bool,
}

impl Rules {
    pub fn ignores_case(&self) -> bool {
        !self.case_sensitive && (self.ignore_case || self.alphabet != Alphabet::Text)
    }

    /// Whether a pattern's letters are IUPAC codes.
    pub fn reads_codes(&self) -> bool {
        self.alphabet == Alphabet::Dna && !self.literal
    }

    /// One spelling for all the bytes that count as the same letter.
    #[inline(always)]
    pub fn fold(&self, byte: u8) -> u8 {
        let byte = if self.ignores_case() { byte.to_ascii_uppercase() } else { byte };
        let is_uracil = (self.alphabet == Alphabet::Dna) & (byte | 0x20 == b'u');
        byte - u8::from(is_uracil)
    }

    /// [`Rules::fold`] for a pattern, where inosine is N.
    pub fn fold_pattern(&self, byte: u8) -> u8 {
        match self.fold(byte) {
            b'I' if self.reads_codes() => b'N',
            b'i' if self.reads_codes() => b'n',
            other => other,
        }
    }

    /// The definition of a match between two letters.
    pub fn accepts(&self, pattern: u8, text: u8) -> bool {
        let (pattern, text) = (self.fold_pattern(pattern), self.fold(text));
        if pattern == text {
            return true;
        }
        if self.literal || pattern.is_ascii_lowercase() != text.is_ascii_lowercase() {
            return false;
        }
        match self.alphabet {
            Alphabet::Dna => {
                let (allowed, bases) = (iupac::bases(pattern), iupac::bases(text));
                bases & allowed != 0 && (self.ambiguous_text || bases & !allowed == 0)
            }
            Alphabet::Protein => pattern.eq_ignore_ascii_case(&b'X') && text.is_ascii_alphabetic(),
            Alphabet::Text => false,
        }
    }

    /// The text bytes that a pattern letter matches.
    pub fn class(&self, pattern: u8) -> Vec<u8> {
        (0..=255).filter(|&text| self.accepts(pattern, text)).collect()
    }

    /// How often a pattern letter matches a random letter of typical text.
    fn chance(&self, pattern: u8) -> f32 {
        match self.alphabet {
            Alphabet::Dna if self.literal => 0.25,
            Alphabet::Dna => iupac::bases(pattern).count_ones().max(1) as f32 / 4.0,
            Alphabet::Protein if !self.literal && pattern.eq_ignore_ascii_case(&b'X') => 1.0,
            Alphabet::Protein | Alphabet::Text => 0.1,
        }
    }
}

/// [`Rules`] as tables, for the inner loops.
pub struct LetterTable {
    accepts: Box<[[bool; 256]; 256]>,
    chances: [f32; 256],
    /// Eight pattern letters match eight of the text if they agree in these bits.
    pub significant_bits: u64,
}

impl LetterTable {
    /// Fills in only the rows of these pattern letters, which keeps start-up short.
    pub fn new(rules: Rules, letters: &[u8]) -> LetterTable {
        let mut accepts: Box<[_; 256]> = vec![[false; 256]; 256].try_into().expect("256 rows");
        let mut chances = [0.0; 256];
        let mut is_used = [false; 256];
        for letters in letters.chunks(256) {
            if !(b"ACGT".iter().all(|&base| is_used[base as usize]) && is_plain_dna(letters)) {
                letters.iter().for_each(|&letter| is_used[letter as usize] = true);
            }
        }
        for letter in (0..=255).filter(|&letter| is_used[letter as usize]) {
            chances[letter as usize] = rules.chance(letter);
            accepts[letter as usize] = std::array::from_fn(|text| rules.accepts(letter, text as u8));
        }
        let is_caseless = rules.ignores_case()
            && (0..=255_u8).all(|letter| chances[letter as usize] == 0.0 || letter.is_ascii_alphabetic());
        LetterTable {
            accepts,
            chances,
            significant_bits: u64::from_le_bytes([if is_caseless { !0x20 } else { !0 }; 8]),
        }
    }

    #[inline(always)]
    pub fn accepts(&self, pattern: u8, text: u8) -> bool {
        self.accepts[pattern as usize][text as usize]
    }

    /// How often a pattern letter matches a random letter of typical text.
    pub fn chance(&self, pattern: u8) -> f32 {
        self.chances[pattern as usize]
    }
}
