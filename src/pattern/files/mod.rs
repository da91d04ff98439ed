//! Files of patterns: FASTA, FASTQ, one pattern a line, or a table of names and patterns.

mod lines;
mod table;

use std::io::{BufReader, Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use needletail::parser::{FastqReader, FastxReader};

use crate::input::{self, FileError, first_word};
use crate::pattern::{Alphabet, MAX_PATTERN_LENGTH, Rules};
use crate::text::{counted, excerpt};
use lines::Lines;
use table::Table;

/// What a file is expected to hold.
#[derive(Clone, Copy)]
pub struct Expected {
    pub rules: Rules,
    pub regex: bool,
    /// Patterns for each name: two for primer pairs.
    pub width: usize,
}

/// Receives a name, which may be empty, and its patterns as they were written.
pub type Take<'t> = dyn FnMut(&[u8], &[&[u8]]) -> Result<()> + 't;

/// Hands over each name and its patterns, in the file's order. An error is a [`FileError`].
pub fn read(path: &Path, expected: Expected, take: &mut Take, warn: &dyn Fn(String)) -> Result<()> {
    let mut count = 0;
    let mut counting = |name: &[u8], patterns: &[&[u8]]| {
        count += 1;
        take(name, patterns)
    };
    let parsed = input::open_text(path).and_then(|text| parse(text, expected, &mut counting, warn));
    let checked = parsed.and_then(|()| if count > 0 { Ok(()) } else { bail!("it holds no patterns") });
    Ok(checked.map_err(|cause| FileError { path: path.into(), cause })?)
}

/// [`read`], for text that is already decompressed.
pub fn parse(
    mut text: impl Read + Send,
    expected: Expected,
    take: &mut Take,
    warn: &dyn Fn(String),
) -> Result<()> {
    let mut head = Vec::new();
    text.by_ref().take(64 * 1024).read_to_end(&mut head)?;
    let is_text = expected.rules.alphabet == Alphabet::Text;
    let mut first_lines = Vec::new();
    let mut lines = Lines::new(head.as_slice(), is_text);
    while let Some((_, line)) = lines.next()? {
        first_lines.push(line.to_vec());
    }
    let is_fasta =
        first_lines.iter().take(if is_text { 1 } else { usize::MAX }).any(|line| line.starts_with(b">"));
    let is_fastq = head.starts_with(b"@") && first_lines.iter().any(|line| line.starts_with(b"+"));
    ensure!(
        expected.width == 1 || !(is_fasta || is_fastq),
        "expected a table with a name and two primers on each line"
    );
    ensure!(
        is_fasta || is_text || !(head.starts_with(b"LOCUS ") || head.starts_with(b"ID   ")),
        "patterns cannot be read from GenBank or EMBL; convert it with: seqret FILE out.fa"
    );
    let text = Cursor::new(head).chain(text);
    if is_fastq {
        return read_fastq(text, take);
    }
    let mut lines = Lines::new(BufReader::with_capacity(1 << 16, text), is_text);
    if is_fasta {
        return read_fasta(&mut lines, expected, take, warn);
    }
    let (table, above) = Table::recognise(&first_lines, expected);
    for _ in 0..above {
        lines.next()?;
    }
    if above > 1 && !first_lines[0].starts_with(b"sep=") {
        warn(format!("skipped {} of text above the column headings", counted(above as u64 - 1, "line")));
    }
    first_lines.get(above).and_then(|row| table.unused_sequence(row)).into_iter().for_each(warn);
    // Under such headings a line that begins with a semicolon is a row without a name.
    if above > 0 && first_lines[above - 1].contains(&b';') {
        lines.comment_signs = b"#";
    }
    while let Some((number, line)) = lines.next()? {
        let mut row = line.to_vec();
        while table.is_unfinished(&row) {
            let more = lines.next()?.filter(|_| row.len() < 4096);
            row.extend(
                [b" ", more.with_context(|| format!("line {number}: a quote is never closed"))?.1].concat(),
            );
        }
        table.read_row(&row, take).with_context(|| format!("line {number}"))?;
    }
    Ok(())
}

fn read_fastq(text: impl Read + Send, take: &mut Take) -> Result<()> {
    let mut reader = FastqReader::new(text);
    while let Some(record) = reader.next().transpose()? {
        take(first_word(record.id()), &[&record.seq()])
            .with_context(|| format!("line {}", record.start_line_number()))?;
    }
    Ok(())
}

fn read_fasta(
    lines: &mut Lines<impl std::io::BufRead>,
    expected: Expected,
    take: &mut Take,
    warn: &dyn Fn(String),
) -> Result<()> {
    let is_sequence = !expected.regex && expected.rules.alphabet != Alphabet::Text;
    let (mut name, mut letters, mut header_line, mut above) = (Vec::new(), Vec::new(), 0, 0);
    let mut end_record = |header_line: u64, name: &[u8], letters: &[u8]| {
        let place = || format!("line {header_line}, record {}", excerpt(name));
        match (header_line, letters) {
            (0, _) => {}
            (_, []) => warn(format!("{}: skipped, since it is empty", place())),
            _ => take(name, &[letters]).with_context(place)?,
        }
        anyhow::Ok(())
    };
    while let Some((number, line)) = lines.next()? {
        let header = line
            .iter()
            .position(|&byte| byte == b'>')
            .filter(|&at| at == 0 || (is_sequence && header_line > 0));
        let sequence = &line[..header.unwrap_or(line.len())];
        if header_line == 0 {
            above += u64::from(header.is_none());
        } else if is_sequence && !sequence.iter().all(u8::is_ascii_alphabetic) && !has_end_label(sequence) {
            letters
                .extend(sequence.iter().filter(|byte| !byte.is_ascii_digit() && !byte.is_ascii_whitespace()));
        } else {
            letters.extend_from_slice(sequence);
        }
        if letters.len() > MAX_PATTERN_LENGTH {
            end_record(header_line, &name, &letters)?;
            bail!("line {number}: the pattern is too long");
        }
        let Some(at) = header else { continue };
        if at > 0 {
            warn(format!("line {number}: a '>' in the middle of a line was taken to start a record"));
        }
        end_record(header_line, &name, &letters)?;
        letters.clear();
        first_word(&line[at + 1..]).clone_into(&mut name);
        header_line = number;
    }
    if above > 0 {
        warn(format!("skipped {} of text above the first header", counted(above, "line")));
    }
    end_record(header_line, &name, &letters)
}

/// Whether a 5 or a 3 is followed by a prime, and so is no position number.
fn has_end_label(line: &[u8]) -> bool {
    line.windows(2).any(|pair| matches!(pair, [b'5' | b'3', b'\'' | 0xca | 0xe2]))
}
