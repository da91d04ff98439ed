//! Patterns one a line, or in columns as a spreadsheet saves them.

mod guess;

use std::borrow::Cow;

use anyhow::{Result, ensure};

use super::{Expected, Take};
use crate::pattern::{Alphabet, Rules, clean};
use crate::text::{counted, excerpt};

pub struct Table {
    expected: Expected,
    /// Known from the headings, if there are any.
    name: Option<usize>,
    patterns: Option<Vec<usize>>,
    /// Whether some row shows that spaces follow names in this file.
    has_spaced_names: bool,
}

impl Table {
    /// Where the name and the patterns are in a row of this many cells.
    fn columns(&self, cells: usize) -> (Option<usize>, Vec<usize>) {
        let first = usize::from(cells > self.expected.width);
        match &self.patterns {
            Some(columns) => (self.name, columns.clone()),
            None => ((first > 0).then_some(0), (first..first + self.expected.width).collect()),
        }
    }

    /// Whether a quoted cell goes on in the next line.
    pub fn is_unfinished(&self, row: &[u8]) -> bool {
        !self.is_verbatim() && opens_quote(row) && row.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
    }

    /// Commas, quotes and spaces mean something else in an expression or in text.
    fn is_verbatim(&self) -> bool {
        self.expected.regex || self.expected.rules.alphabet == Alphabet::Text
    }

    /// Whether these read as patterns. With `--literal` anything would, so that is left aside.
    fn check(&self, patterns: &[&[u8]]) -> Result<()> {
        ensure!(patterns.iter().all(|pattern| !pattern.is_empty()));
        let mut typed = patterns.iter().filter(|_| !self.expected.regex);
        typed
            .try_for_each(|pattern| clean(pattern, Rules { literal: false, ..self.expected.rules }).map(drop))
    }

    pub fn read_row(&self, line: &[u8], take: &mut Take) -> Result<()> {
        let width = self.expected.width;
        if width == 1 && self.patterns.is_none() && line.iter().all(u8::is_ascii_alphabetic) {
            return take(b"", &[line]);
        }
        let cells = self.cells(line);
        let mut cells: Vec<&[u8]> = cells.iter().map(AsRef::as_ref).collect();
        if let [only] = cells[..] {
            cells = self.split_at_spaces(only)?;
        }
        let (name, columns) = self.columns(cells.len());
        let patterns: Vec<&[u8]> = columns.iter().filter_map(|&column| cells.get(column).copied()).collect();
        let needed = columns.iter().max().map_or(0, |last| last + 1);
        ensure!(
            patterns.len() == width,
            "expected {}, and found {}",
            counted(needed as u64, "column"),
            cells.len()
        );
        take(name.and_then(|column| cells.get(column).copied()).unwrap_or_default(), &patterns)
    }

    /// Spaces may part a name from its pattern, or only group a pattern's letters.
    fn split_at_spaces<'l>(&self, line: &'l [u8]) -> Result<Vec<&'l [u8]>> {
        let words = words(line);
        if self.expected.width > 1 {
            return Ok(words);
        }
        let &[name, pattern] = &words[..] else { return Ok(vec![line]) };
        if self.has_spaced_names || self.check(&[line]).is_err() {
            return Ok(words);
        }
        let is_doubtful = match self.expected.rules.alphabet {
            // Letters are grouped evenly, so the first group is never the shorter.
            Alphabet::Dna => {
                !is_mostly_bases(name)
                    || (name.len() < pattern.len() && name.iter().all(u8::is_ascii_alphabetic))
            }
            _ => is_mixed_case(line),
        };
        if self.is_verbatim() || !is_doubtful {
            return Ok(vec![line]);
        }
        // BamHI happens to be all codes, but no one writes a pattern that way.
        ensure!(
            is_mixed_case(name),
            "{} may be a name or part of the pattern; put a tab after a name",
            excerpt(name)
        );
        Ok(words)
    }

    fn cells<'l>(&self, line: &'l [u8]) -> Vec<Cow<'l, [u8]>> {
        let is_verbatim = self.is_verbatim();
        let is_quoted = !is_verbatim && opens_quote(line);
        let delimiters: &[u8] = if is_verbatim { b"\t" } else { b"\t;," };
        let outside_quotes = || line.split(|&byte| is_quoted && byte == b'"').step_by(2);
        let has = |delimiter: &&u8| outside_quotes().any(|text| text.contains(delimiter));
        // Of a comma and a semicolon, the one that comes first ends the name, and the other is in a note.
        let found = delimiters
            .iter()
            .filter(has)
            .min_by_key(|&&sign| (sign != b'\t', outside_quotes().flatten().position(|&byte| byte == sign)));
        let delimiter = *found.unwrap_or(&b'\t');
        let trim = |cell: &'l [u8]| Cow::from(if is_verbatim { cell } else { cell.trim_ascii() });
        let mut cells: Vec<Cow<[u8]>> = if is_quoted {
            let mut reader =
                csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(line);
            let record = reader.byte_records().next().and_then(Result::ok).unwrap_or_default();
            record.iter().map(|cell| cell.trim_ascii().to_vec().into()).collect()
        } else {
            line.split(|&byte| byte == delimiter).map(trim).collect()
        };
        // A spreadsheet pads its rows, but a name's missing pattern must still show.
        while cells.len() > self.expected.width + 1 && cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
        if cells.is_empty() {
            cells.push(Cow::default());
        }
        cells
    }
}

/// A quote anywhere but at a cell's start is an ordinary sign.
fn opens_quote(row: &[u8]) -> bool {
    row.starts_with(b"\"") || row.windows(2).any(|pair| matches!(pair, [b'\t' | b',' | b';', b'"']))
}

fn is_mostly_bases(word: &[u8]) -> bool {
    let letters = || word.iter().filter(|letter| letter.is_ascii_alphabetic());
    2 * letters().filter(|letter| b"ACGTUNacgtun".contains(letter)).count() >= letters().count()
}

fn is_mixed_case(word: &[u8]) -> bool {
    word.iter().any(u8::is_ascii_uppercase) && word.iter().any(u8::is_ascii_lowercase)
}

fn words(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| byte == b' ').filter(|word| !word.is_empty()).collect()
}
