//! Patterns one a line, or in columns as a spreadsheet saves them.

use std::borrow::Cow;

use anyhow::{Result, ensure};

use super::{Expected, Take};
use crate::pattern::{Alphabet, Rules, clean};
use crate::text::{counted, excerpt};

/// Words that head a column of patterns, the surest first.
const PATTERN_WORDS: [&str; 5] = [
    "sequence sequences seq pattern patterns regex",
    "forward fwd left",
    "reverse rev right",
    "motif motifs barcode barcodes index kmer spacer protospacer site",
    "primer primers guide guides grna sgrna oligo oligos adapter adapters probe probes",
];
const NAME_WORDS: &str = "name names id label";

pub struct Table {
    expected: Expected,
    /// Known from the headings, if there are any.
    name: Option<usize>,
    patterns: Option<Vec<usize>>,
    /// Whether some row shows that spaces follow names in this file.
    has_spaced_names: bool,
}

impl Table {
    /// Also returns how many lines come before the first row.
    pub fn recognise(lines: &[Vec<u8>], expected: Expected) -> (Table, usize) {
        let mut table = Table { expected, name: None, patterns: None, has_spaced_names: false };
        let is_spaced = |line: &&Vec<u8>| {
            line.split(|&byte| byte == b' ').filter(|word| !word.is_empty()).count() == 2
                && table.cells(line).len() == 1
        };
        table.has_spaced_names =
            !table.is_verbatim() && lines.iter().filter(is_spaced).any(|line| table.check(&[line]).is_err());
        for (index, line) in lines.iter().enumerate().take(4) {
            if table.read_headings(line) {
                return (table, index + 1);
            }
            if !line.starts_with(b"sep=") && table.read_row(line, &mut |_, cells| table.check(cells)).is_ok()
            {
                break;
            }
        }
        let above = usize::from(lines.first().is_some_and(|line| line.starts_with(b"sep=")));
        if let Some(column) = lines.get(above).and_then(|row| table.surer_column(row)) {
            (table.name, table.patterns) = (Some(usize::from(column == 0)), Some(vec![column]));
        }
        (table, above)
    }

    /// A column that holds sequence, if the second, where it is expected, seems to hold a name.
    fn surer_column(&self, row: &[u8]) -> Option<usize> {
        let cells = self.cells(row);
        let usual = cells.get(1).filter(|usual| self.expected.width == 1 && !self.is_sequence(usual))?;
        let is_name = self.check(&[usual]).is_err() || is_mixed_case(usual);
        cells.iter().position(|cell| self.is_sequence(cell) && (is_name || cell.len() > usual.len().max(5)))
    }

    /// Whether a cell is DNA beyond doubt, and not a name that happens to be all codes.
    fn is_sequence(&self, cell: &[u8]) -> bool {
        let is_dna = self.expected.rules.alphabet == Alphabet::Dna && !self.expected.regex;
        is_dna && cell.len() >= 4 && is_mostly_bases(cell) && self.check(&[cell]).is_ok()
    }

    /// A warning, if the row holds sequence that will not be searched.
    pub fn unused_sequence(&self, row: &[u8]) -> Option<String> {
        let cells = self.cells(row);
        let (_, used) = self.columns(cells.len());
        let unused =
            (0..cells.len()).find(|column| !used.contains(column) && self.is_sequence(&cells[*column]))?;
        let used: Vec<String> = used.iter().map(|column| (column + 1).to_string()).collect();
        Some(format!(
            "column {} holds sequence too, but only column {} is searched",
            unused + 1,
            used.join(" with ")
        ))
    }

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

    fn read_headings(&mut self, line: &[u8]) -> bool {
        let cells: Vec<String> =
            self.cells(line).iter().map(|cell| String::from_utf8_lossy(cell).to_lowercase()).collect();
        let is_row = |word: &[u8]| self.is_sequence(word) && !is_mixed_case(word);
        if line.split(|byte| b" \t,;\"".contains(byte)).any(is_row) {
            return false;
        }
        let has_word = |column: usize, words: &str| {
            cells[column]
                .split(|letter: char| !letter.is_alphabetic())
                .any(|word| words.split(' ').any(|known| known == word))
        };
        let (is_name, width) = (|column: &usize| has_word(*column, NAME_WORDS), self.expected.width);
        // A name such as primer_1 has a known word too, so what decides is the cell where a pattern would be.
        let usual = usize::from(cells.len() > width);
        let is_heading = PATTERN_WORDS.iter().any(|words| has_word(usual, words)) || is_name(&usual);
        let is_sure = (0..cells.len()).any(|column| has_word(column, PATTERN_WORDS[0]))
            || self.check(&[cells[usual].as_bytes()]).is_err();
        let is_heading = is_heading && is_sure; // LEFT and SITE are peptides too
        let is_text = self.expected.rules.alphabet == Alphabet::Text;
        if !(is_heading || (usual > 0 && ["name", "id", "sample"].contains(&&*cells[0])))
            || (is_text && cells.len() == 1)
        {
            return false;
        }
        let mut columns: Vec<usize> = Vec::new();
        // A probe's sequence must not take the place of a primer.
        for words in PATTERN_WORDS[1..=2].iter().filter(|_| width == 2).chain(&PATTERN_WORDS) {
            let named = (0..cells.len()).filter(|column| has_word(*column, words) && !is_name(column));
            let new: Vec<usize> = named.filter(|column| !columns.contains(column)).collect();
            // Of "guide, primer" the first is the name.
            columns.extend(&new[usize::from(new.len() > width && new[0] == 0)..]);
        }
        columns.truncate(width);
        if columns.len() == width && cells.len() > 1 {
            let others = || (0..cells.len()).filter(|column| !columns.contains(column));
            self.name = others().find(is_name).or(others().next());
            self.patterns = Some(columns);
        }
        true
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
        let words: Vec<&[u8]> = line.split(|&byte| byte == b' ').filter(|word| !word.is_empty()).collect();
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
