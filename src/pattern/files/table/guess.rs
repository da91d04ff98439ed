//! Works out from a table's first lines which columns hold the names and the patterns.

use super::{Expected, Table, is_mixed_case, is_mostly_bases, words};
use crate::pattern::Alphabet;

/// Words that head a column of patterns, the surest first.
const PATTERN_WORDS: [&str; 5] = [
    "sequence sequences seq pattern patterns regex",
    "forward fwd left",
    "reverse rev right",
    "motif motifs barcode barcodes index kmer spacer protospacer site",
    "primer primers guide guides grna sgrna oligo oligos adapter adapters probe probes",
];
const NAME_WORDS: &str = "name names id label";

impl Table {
    /// Also returns how many lines come before the first row.
    pub fn recognise(lines: &[Vec<u8>], expected: Expected) -> (Table, usize) {
        let mut table = Table { expected, name: None, patterns: None, has_spaced_names: false };
        let shows_name = |line: &Vec<u8>| match words(line)[..] {
            [_, pattern] => {
                table.cells(line).len() == 1
                    && table.check(&[line]).is_err()
                    && table.check(&[pattern]).is_ok()
            }
            _ => false,
        };
        table.has_spaced_names = !table.is_verbatim() && lines.iter().any(shows_name);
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
        self.has_spaced_names |= cells.len() == 1 && is_name(&0) && words(line).len() == 2;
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
}
