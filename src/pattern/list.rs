//! The user's patterns: cleaned, checked and named.

use anyhow::{Result, bail, ensure};

use super::{Alphabet, Rules, iupac};
use crate::text::Strings;
use crate::text::{excerpt, grouped};

pub const MAX_PATTERN_LENGTH: usize = 10_000_000;
const MAX_PATTERNS: usize = 20_000_000;
/// Of all the patterns and their names together.
const MAX_BYTES: usize = 1_000_000_000;

/// Patterns in the order given. Duplicates stay, since each keeps its own rows.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    letters: Strings,
    names: Strings,
}

impl Patterns {
    /// Adds a pattern as it was typed or pasted. An empty name means that it has none.
    pub fn push(&mut self, name: &[u8], typed: &[u8], rules: Rules) -> Result<()> {
        self.push_verbatim(name, &clean(typed, rules)?)
    }

    /// Adds a pattern byte for byte.
    pub fn push_verbatim(&mut self, name: &[u8], letters: &[u8]) -> Result<()> {
        ensure!(!letters.is_empty(), "the pattern is empty");
        ensure!(
            letters.len() <= MAX_PATTERN_LENGTH,
            "the pattern is longer than the limit of {} letters",
            grouped(MAX_PATTERN_LENGTH as u64)
        );
        ensure!(
            self.len() < MAX_PATTERNS && self.letters.joined().len() + self.names.joined().len() < MAX_BYTES,
            "the limit is {} patterns, or {} bytes of patterns and names",
            grouped(MAX_PATTERNS as u64),
            grouped(MAX_BYTES as u64)
        );
        self.letters.push(letters);
        self.names.push(name);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }

    pub fn total_letters(&self) -> usize {
        self.letters.joined().len()
    }

    pub fn letters(&self, pattern: usize) -> &[u8] {
        self.letters.get(pattern)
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

/// The letters of a pattern, without the spaces and end labels that it was pasted with.
pub fn clean(typed: &[u8], rules: Rules) -> Result<Vec<u8>> {
    if rules.alphabet == Alphabet::Text {
        return Ok(typed.to_vec());
    }
    let mut letters = typed.to_vec();
    if !typed.iter().all(u8::is_ascii_alphabetic) {
        let mut text = String::from_utf8_lossy(typed).into_owned();
        text.retain(|letter| !letter.is_whitespace() && !matches!(letter, '\u{200b}' | '\u{feff}'));
        letters = without_end_labels(&text)?.into();
    }
    if let Some(at) = letters.iter().position(|&letter| !is_pattern_letter(letter, rules)) {
        bail!(describe_bad_letter(&letters, at, rules.alphabet));
    }
    if rules.ignores_case() {
        letters.make_ascii_uppercase();
    }
    Ok(letters)
}

/// Strips `5'-` and `-3'`, in whatever primes and dashes a word processor chose.
fn without_end_labels(text: &str) -> Result<&str> {
    const PRIMES: [char; 6] = ['\'', '′', '’', '‘', '´', 'ʹ'];
    const DASHES: [char; 6] = ['-', '‐', '‑', '–', '—', '−'];
    let after_label = |digit: char| text.strip_prefix(digit)?.strip_prefix(PRIMES);
    ensure!(
        after_label('3').is_none(),
        "the pattern {} is written 3' to 5'; write it 5' to 3'",
        excerpt(text.as_bytes())
    );
    let text = after_label('5').map_or(text, |rest| rest.trim_start_matches(DASHES));
    let before_label = text.strip_suffix(PRIMES).and_then(|rest| rest.strip_suffix('3'));
    Ok(before_label.map_or(text, |rest| rest.trim_end_matches(DASHES)))
}

fn is_pattern_letter(letter: u8, rules: Rules) -> bool {
    match rules.alphabet {
        _ if rules.literal => true,
        Alphabet::Dna => iupac::bases(letter) != 0 || letter.eq_ignore_ascii_case(&b'I'),
        Alphabet::Protein => letter.is_ascii_alphabetic() || letter == b'*',
        Alphabet::Text => true,
    }
}

fn describe_bad_letter(letters: &[u8], at: usize, alphabet: Alphabet) -> String {
    let letter = String::from_utf8_lossy(&letters[at..]).chars().next().unwrap_or_default();
    let kind = if alphabet == Alphabet::Dna { "nucleotide" } else { "amino acid" };
    let way_out = if b"[(|{^$+.*?".contains(&letters[at]) {
        "use --regex for a regular expression, or --literal to search for it as it is"
    } else if letters.iter().all(u8::is_ascii_alphabetic) {
        "use --alphabet protein for a protein, or --literal to search for it as it is"
    } else {
        "use --literal to search for it as it is, or --alphabet text for any text"
    };
    format!(
        "{letter:?} at position {} of the pattern {} is no {kind} code; {way_out}",
        at + 1,
        excerpt(letters)
    )
}
