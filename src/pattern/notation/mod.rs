//! Reads a pattern as people write it: an enzyme's name, a site with its cuts, an oligo as it was
//! ordered, a motif with classes and spacers. Patterns, primers and PAMs all come through here.

mod faults;
mod modifications;
mod oligo;
mod remarks;
mod tokens;

use anyhow::{Result, bail, ensure};

use super::enzymes::{self, Named};
use super::{Alphabet, Rules, iupac};
use crate::text::{decoded, excerpt, is_plain_dna, is_sequence_sign};
use oligo::Oligo;
pub use remarks::Remarks;
use tokens::{DASHES, PRIMES};

/// What decides how a pattern is read.
#[derive(Clone, Copy, Default)]
pub struct Syntax {
    pub rules: Rules,
    pub regex: bool,
    /// Whether the engine compares letter for letter, though `--literal` was not asked for.
    pub is_textbook: bool,
}

/// What a pattern stands for.
#[derive(Default)]
pub struct ParsedPattern {
    /// The runs of letters that count as the pattern, the shortest first. A spacer makes several.
    pub spellings: Vec<Vec<u8>>,
    /// An enzyme's, or empty.
    pub name: Vec<u8>,
    /// The spellings as one word, if there are several.
    pub formula: Option<String>,
    /// Whether it differs from what was written by more than case and spaces.
    pub is_rewritten: bool,
    /// Says what else may have been meant.
    pub doubt: Option<String>,
}

impl From<Vec<u8>> for ParsedPattern {
    fn from(letters: Vec<u8>) -> ParsedPattern {
        ParsedPattern { spellings: vec![letters], ..ParsedPattern::default() }
    }
}

impl ParsedPattern {
    /// What is searched.
    pub fn letters(&self) -> &[u8] {
        self.formula.as_ref().map_or(&self.spellings[0], String::as_bytes)
    }

    /// What rows call it if it was given no name. It is empty if that is its one spelling.
    pub fn default_name(&self) -> &[u8] {
        if self.name.is_empty() && self.formula.is_some() { self.letters() } else { &self.name }
    }
}

impl Syntax {
    /// Whether commas, quotes and spaces are part of a pattern.
    pub fn is_verbatim(&self) -> bool {
        self.regex || self.rules.alphabet == Alphabet::Text
    }

    pub fn read(&self, typed: &[u8]) -> Result<ParsedPattern> {
        let mut reading = match self.rules {
            _ if self.is_verbatim() => return Ok(typed.to_vec().into()),
            rules if !rules.reads_codes() => bare_letters(typed, rules)?.into(),
            _ if self.is_textbook => read_for_textbook(typed, self.rules)?,
            _ => read_dna(typed)?,
        };
        if self.rules.ignores_case() {
            reading.spellings.iter_mut().for_each(|letters| letters.make_ascii_uppercase());
            reading.formula.iter_mut().for_each(|formula| formula.make_ascii_uppercase());
        }
        Ok(reading)
    }
}

/// Whether a byte is an IUPAC code or inosine.
pub fn is_code(letter: u8) -> bool {
    iupac::bases(letter) != 0 || letter.eq_ignore_ascii_case(&b'I')
}

fn read_dna(typed: &[u8]) -> Result<ParsedPattern> {
    let is_bare =
        |&letter: &u8| iupac::bases(letter) != 0 && !matches!(letter, b'r' | b'm' | b'd' | b'V' | b'v');
    if is_plain_dna(typed) || typed.iter().all(is_bare) {
        return Ok(typed.to_vec().into());
    }
    let (text, typed) = (decoded(typed), typed.trim_ascii());
    let is_codes = || text.bytes().all(|letter| is_code(letter) || letter.is_ascii_whitespace());
    let named = enzymes::find(text.as_bytes());
    if let Some(Named { enzyme, is_proper }) = named
        && (is_proper || !is_codes())
    {
        let is_as_sold = is_proper && !text.trim().contains(char::is_whitespace);
        let name = if is_as_sold { text.trim() } else { enzyme.name }.into();
        return Ok(ParsedPattern { name, is_rewritten: true, ..enzyme.site.as_bytes().to_vec().into() });
    }
    let reading = Oligo::parse(&text)?.into_reading(typed)?;
    let doubt = match named {
        Some(Named { enzyme, .. }) => Some(format!("for the enzyme write {}", enzyme.name)),
        None => {
            enzymes::is_like_name(typed).then(|| "dnafind knows no restriction enzyme by this name".into())
        }
    };
    let doubt = doubt.map(|doubt| format!("{} is searched as nucleotide codes; {doubt}", excerpt(typed)));
    Ok(ParsedPattern {
        doubt: doubt.or_else(|| doubt_of_anchor(typed, &reading)).or(reading.doubt),
        ..reading
    })
}

/// cutadapt and grep anchor a pattern with a caret, which REBASE puts where an enzyme cuts before its site.
fn doubt_of_anchor(typed: &[u8], reading: &ParsedPattern) -> Option<String> {
    let letters = reading.letters();
    let is_site = |enzyme: enzymes::Enzyme| enzyme.site.as_bytes().eq_ignore_ascii_case(letters);
    (typed.starts_with(b"^") && (letters.len() > 6 || !enzymes::all().any(is_site))).then(|| {
        format!(
            "the ^ of {} is read as a cut mark; to search only the start of each record use --strand + --within 0:{}",
            excerpt(typed),
            reading.spellings.last().map_or(0, Vec::len)
        )
    })
}

/// What a text can hold is taken as it stands. Anything else is read as by `find`, if it comes to plain bases.
fn read_for_textbook(typed: &[u8], rules: Rules) -> Result<ParsedPattern> {
    let letters = bare_letters(typed, Rules { literal: true, ..rules })?;
    let is_in_text = letters.iter().copied().all(is_sequence_sign);
    let reading = read_dna(typed).ok().filter(|reading| !is_in_text || !reading.name.is_empty());
    let Some(reading) = reading else { return Ok(letters.into()) };
    ensure!(
        !reading.spellings.iter().flatten().any(|&letter| iupac::is_ambiguous(letter)),
        "{} is {}, whose codes the textbook algorithms cannot read; use: dnafind find",
        excerpt(typed),
        excerpt(reading.letters())
    );
    Ok(reading)
}

/// Where there is no notation: the letters, without the spaces and the 5' and 3' that they were pasted with.
fn bare_letters(typed: &[u8], rules: Rules) -> Result<Vec<u8>> {
    if typed.iter().all(u8::is_ascii_alphabetic) {
        return Ok(typed.to_vec());
    }
    let mut text = decoded(typed).into_owned();
    text.retain(|letter| !tokens::is_space(letter));
    let after_label = |digit: char| text.strip_prefix(digit)?.strip_prefix(PRIMES);
    ensure!(after_label('3').is_none(), faults::backwards(&text));
    let letters = after_label('5').map_or(&*text, |rest| rest.trim_start_matches(DASHES));
    let before_label = letters.strip_suffix(PRIMES).and_then(|rest| rest.strip_suffix('3'));
    let letters = before_label.map_or(letters, |rest| rest.trim_end_matches(DASHES));
    match letters.find(|letter: char| !letter.is_ascii_alphabetic() && letter != '*') {
        Some(at) if !rules.literal => bail!(faults::bad_sign(letters, at, rules.alphabet)),
        _ => Ok(letters.into()),
    }
}
