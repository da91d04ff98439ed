//! Patterns in FASTA, FASTQ or any other format of records, which the input's own parsers read.

use anyhow::{Result, ensure};

use super::Take;
use crate::input::{Content, Record, Text};
use crate::pattern::notation::Syntax;
use crate::pattern::{Alphabet, MAX_KMER, MAX_PATTERN_LENGTH, MAX_REFERENCE_LETTERS, enzymes};
use crate::text::{counted, excerpt, is_plain_dna};

/// Whether the text holds records, and not a table.
pub fn are_in(text: &Text, syntax: Syntax) -> bool {
    let lines = || text.head().split(|byte| b"\n\r".contains(byte)).filter(|line| !line.is_empty());
    let has_line = |start: &str| lines().any(|line| line.trim_ascii_start().starts_with(start.as_bytes()));
    let begins = |start: &str| {
        lines().find(|line| !b"#;".contains(&line[0])).is_some_and(|line| line.starts_with(start.as_bytes()))
    };
    // A long read fills the head before its qualities come.
    let is_long_read =
        || text.is_longer_than_head() && lines().skip(1).flatten().all(u8::is_ascii_alphabetic);
    let is_fastq = begins("@") && (has_line("+") || is_long_read());
    if syntax.rules.alphabet == Alphabet::Text {
        return is_fastq || lines().next().is_some_and(|line| line[0] == b'>');
    }
    let is_flat = (has_line("LOCUS ") && (has_line("ORIGIN") || has_line("FEATURES")))
        || (begins("ID   ") && (has_line("XX") || has_line("SQ   ")));
    text.has_only_records() || has_line(">") || is_fastq || is_flat
}

pub fn read(text: &mut Text, syntax: Syntax, take: &mut Take, warn: &dyn Fn(String)) -> Result<()> {
    let content = match syntax {
        _ if syntax.rules.alphabet == Alphabet::Text => Content::Text,
        Syntax { regex: true, .. } => Content::Expression,
        _ => Content::Notation,
    };
    let (mut joined, mut empty, mut first_empty) = (Vec::new(), 0, None);
    let warnings = text.each_record(
        Some(content),
        MAX_PATTERN_LENGTH,
        &mut |Record { name, letters, is_verbatim, .. }| {
            // Among a record's letters a dash is a gap, and not a mark.
            ensure!(
                is_verbatim || !syntax.rules.reads_codes() || letters.iter().all(u8::is_ascii_alphabetic),
                "it has gap or stop signs; use --literal to search for it as it is"
            );
            let line = letters.trim_ascii();
            if content == Content::Notation && !line.is_empty() && is_plain_dna(line) {
                return take(name, &[line]);
            }
            join(letters, content, syntax, &mut joined);
            if joined.is_empty() {
                first_empty.get_or_insert_with(|| excerpt(name));
                empty += 1;
                return Ok(());
            }
            take(name, &[&joined])
        },
    )?;
    let skipped =
        first_empty.map(|name| format!("skipped {}, from {name} on", counted(empty, "empty record")));
    warnings.into_iter().chain(skipped).for_each(warn);
    Ok(())
}

/// Reads the records as any input's are read. Whatever is no base becomes N, and a circle goes on round its
/// origin for the words that cross it.
pub fn read_reference(text: &mut Text, take: &mut Take, warn: &dyn Fn(String)) -> Result<()> {
    let warnings = text.each_record(
        None,
        MAX_REFERENCE_LETTERS,
        &mut |Record { name, letters, says_circular, .. }| {
            let mut bases = needletail::sequence::normalize(letters, false).unwrap_or_else(|| letters.into());
            bases.iter_mut().for_each(|letter| *letter = if *letter == b'-' { b'N' } else { *letter });
            if says_circular {
                bases.extend_from_within(..bases.len().min(MAX_KMER - 1));
            }
            if bases.is_empty() { Ok(()) } else { take(name, &[&bases]) }
        },
    )?;
    warnings.into_iter().for_each(warn);
    Ok(())
}

/// Puts a record's lines together, without the numbers of their positions.
fn join(text: &[u8], content: Content, syntax: Syntax, joined: &mut Vec<u8>) {
    joined.clear();
    for line in text.split(|byte| b"\n\r".contains(byte)) {
        let line = if content == Content::Text {
            line
        } else {
            line.strip_suffix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii()
        };
        if content != Content::Notation || line.iter().all(u8::is_ascii_alphabetic) {
            joined.extend_from_slice(line);
            continue;
        }
        let has_end_label = line.windows(2).any(|pair| matches!(pair, [b'5' | b'3', b'\'' | 0xca | 0xe2]));
        let has_marks = line.iter().any(|sign| b"([{/-".contains(sign)) || enzymes::find(line).is_some();
        if has_end_label || (has_marks && syntax.rules.reads_codes()) {
            let is_position = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
            let mut words: Vec<&[u8]> = line.split(u8::is_ascii_whitespace).collect();
            words.pop_if(|last| is_position(last));
            joined.extend(
                words[usize::from(words.first().is_some_and(|first| is_position(first)))..].join(&b' '),
            );
        } else {
            line.split(u8::is_ascii_whitespace).for_each(|word| joined.extend(without_position(word)));
        }
    }
}

/// Digits among the letters, or after an N, are no position. They may count a repeat, so they stay and are refused.
fn without_position(mut word: &[u8]) -> &[u8] {
    while let [b'0'..=b'9', rest @ ..] = word {
        word = rest;
    }
    match word.iter().rposition(|sign| !sign.is_ascii_digit()) {
        Some(last) if !word[last].eq_ignore_ascii_case(&b'N') => &word[..=last],
        _ => word,
    }
}
