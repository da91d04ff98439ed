//! GenBank and EMBL flat files: annotation, of which little is kept, then sequence, then `//`.

use anyhow::{Result, bail, ensure};

use super::locus::Locus;
use super::scanner::{Scanner, is_line_end, not_sequence};

/// The keyword and the name are within this many bytes of a line's start.
const LINE_HEAD: usize = 1024;
const UNENDED: &str = "the record is cut short: it does not end with //";

/// Where in a record the parser is, and what was odd about the records so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    section: Section,
    /// The start of the annotation line being read.
    line: Vec<u8>,
    letters: u64,
    locus: Locus,
    /// How many records had another length than they state, as when lines were lost.
    pub wrong_lengths: u64,
    /// Whether reading stopped in the middle of a sequence line.
    is_in_line: bool,
    /// How many records had no sequence, as those that only list their contigs.
    pub empty_records: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Section {
    #[default]
    Between,
    FirstLine,
    /// The heading of a release file, of which several may have been joined.
    Heading,
    Annotation,
    Sequence,
    LastLine,
}

impl State {
    pub fn feed(&mut self, scanner: &mut Scanner) -> Result<()> {
        while let Some(&byte) = scanner.bytes.get(scanner.at) {
            match self.section {
                Section::Between if byte.is_ascii_whitespace() || !byte.is_ascii() => scanner.skip_byte(),
                Section::Between => {
                    scanner.out.begin_record(scanner.at);
                    (self.section, self.letters) = (Section::FirstLine, 0);
                }
                Section::Sequence => {
                    // Sequence lines are indented or numbered, so this is the next record's LOCUS or ID.
                    ensure!(self.is_in_line || !b"LI".contains(&byte), "{UNENDED}");
                    self.read_sequence(scanner)?;
                }
                _ if is_line_end(byte) => {
                    self.take_line(scanner)?;
                    scanner.skip_byte();
                }
                _ => {
                    let (text, _) = scanner.rest_of_line()?;
                    self.line.extend(text.iter().take(LINE_HEAD - self.line.len()));
                }
            }
        }
        Ok(())
    }

    /// Reads sequence up to the next byte that could end the record or begin another.
    fn read_sequence(&mut self, scanner: &mut Scanner) -> Result<()> {
        let whole = scanner.bytes;
        let stop =
            memchr::memchr3(b'/', b'L', b'I', &whole[scanner.at + 1..]).map(|stop| scanner.at + 1 + stop);
        scanner.bytes = &whole[..stop.unwrap_or(whole.len())];
        let (letters, sign) = scanner.sequence()?;
        scanner.bytes = whole;
        self.letters += letters as u64;
        self.is_in_line = sign.is_none() && !is_line_end(whole[scanner.at - 1]);
        match sign {
            None => {}
            Some(b'/') if scanner.place.at_line_start => self.section = Section::LastLine,
            Some(byte) => bail!(not_sequence(byte)),
        }
        Ok(())
    }

    fn take_line(&mut self, scanner: &mut Scanner) -> Result<()> {
        let is_read = self.line.first().is_some_and(|first| !first.is_ascii_whitespace())
            || self.line.starts_with(b"     source ");
        let line = if is_read { self.line.as_slice() } else { &[] };
        let words = line.split(|byte| byte.is_ascii_whitespace() || *byte == b';');
        let words: Vec<&[u8]> = words.filter(|word| !word.is_empty()).collect();
        self.section = match (self.section, words.as_slice()) {
            (Section::FirstLine | Section::Heading, [b"LOCUS" | b"ID", ..]) => Section::Annotation,
            (Section::FirstLine, [_, b"Genetic", b"Sequence", ..]) | (Section::Heading, _) => {
                Section::Heading
            }
            (Section::FirstLine, _) => bail!("a record should begin here, with LOCUS or ID"),
            (_, [b"//", ..]) => {
                self.empty_records += u64::from(self.letters == 0);
                self.wrong_lengths += u64::from(
                    self.letters > 0 && self.locus.length.is_some_and(|stated| stated != self.letters),
                );
                Section::Between
            }
            (Section::LastLine, _) => bail!(not_sequence(b'/')),
            (_, [b"LOCUS" | b"ID", ..]) => bail!(UNENDED),
            (_, [b"ORIGIN" | b"SQ", ..]) => Section::Sequence,
            _ => Section::Annotation,
        };
        if self.section != Section::Heading {
            self.locus.read(&words, scanner.out);
        }
        scanner.place.at_line_start = true;
        self.line.clear();
        Ok(())
    }

    pub fn finish(&mut self, scanner: &mut Scanner) -> Result<()> {
        if !self.line.is_empty() {
            self.take_line(scanner)?;
        }
        ensure!(self.section == Section::Between, UNENDED);
        Ok(())
    }
}
