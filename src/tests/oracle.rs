//! The matching rules, written from their definitions and sharing no code with the engines.

use super::{Found, Record};
use crate::pattern::{Alphabet, Query, Rules, Strand};

const CODES: [(u8, &str); 15] = [
    (b'A', "A"),
    (b'C', "C"),
    (b'G', "G"),
    (b'T', "T"),
    (b'R', "AG"),
    (b'Y', "CT"),
    (b'K', "GT"),
    (b'M', "AC"),
    (b'S', "CG"),
    (b'W', "AT"),
    (b'B', "CGT"),
    (b'D', "AGT"),
    (b'H', "ACT"),
    (b'V', "ACG"),
    (b'N', "ACGT"),
];

pub fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let (from, to) = (b"ACGTURYKMBDHVacgturykmbdhv", b"TGCAAYRMKVHDBtgcaayrmkvhdb");
    letters
        .iter()
        .rev()
        .map(|letter| from.iter().position(|code| code == letter).map_or(*letter, |at| to[at]))
        .collect()
}

/// One spelling for the bytes that are the same letter.
pub fn fold(letter: u8, rules: Rules) -> u8 {
    match if rules.case_sensitive { letter } else { letter.to_ascii_uppercase() } {
        b'U' if rules.alphabet == Alphabet::Dna => b'T',
        b'u' if rules.alphabet == Alphabet::Dna => b't',
        other => other,
    }
}

pub fn letters_match(pattern: u8, text: u8, rules: Rules) -> bool {
    let (pattern, text) = (fold(pattern, rules), fold(text, rules));
    if pattern == text || rules.literal || pattern.is_ascii_lowercase() != text.is_ascii_lowercase() {
        return pattern == text;
    }
    if rules.alphabet == Alphabet::Protein {
        return pattern.eq_ignore_ascii_case(&b'X') && text.is_ascii_alphabetic();
    }
    let bases =
        |letter: u8| CODES.iter().find(|code| code.0 == letter.to_ascii_uppercase()).map(|code| code.1);
    let (Some(allowed), Some(bases)) = (bases(pattern), bases(text)) else { return false };
    let is_allowed = |base| allowed.contains(base);
    if rules.ambiguous_text { bases.chars().any(is_allowed) } else { bases.chars().all(is_allowed) }
}

/// A pattern letter: which text letters it matches, and whether it may be an error.
#[derive(Clone, Copy, PartialEq)]
pub struct Column {
    letter: u8,
    matches: [bool; 128],
    free: bool,
}

impl Column {
    pub fn accepts(&self, letter: u8) -> bool {
        self.matches[letter as usize]
    }
}

/// A pattern as it reads on the forward strand, for each strand that is searched.
pub fn strands(query: &Query, pattern: usize) -> Vec<(Strand, Vec<Column>)> {
    let (letters, tolerance, rules) = (query.patterns.letters(pattern), query.tolerance, query.rules);
    let forward = [letters, &query.pam].concat();
    let is_free = |at: usize| {
        tolerance.errors > 0 && at >= tolerance.exact_start && at + tolerance.exact_end < letters.len()
    };
    let mut known = [None; 128];
    let mut column = |(&letter, at): (&u8, usize)| {
        let row = || std::array::from_fn(|text| letters_match(letter, text as u8, rules));
        Column {
            letter: fold(letter, rules),
            matches: *known[letter as usize].get_or_insert_with(row),
            free: is_free(at),
        }
    };
    let reverse =
        reverse_complement(&forward).iter().zip((0..forward.len()).rev()).map(&mut column).collect();
    let forward = forward.iter().zip(0..).map(column).collect();
    match query.strand {
        Strand::Forward => vec![(Strand::Forward, forward)],
        Strand::Reverse => vec![(Strand::Reverse, reverse)],
        Strand::Both if forward == reverse => vec![(Strand::Both, forward)],
        Strand::Both => vec![(Strand::Forward, forward), (Strand::Reverse, reverse)],
    }
}

/// The start, end and errors of a hit.
pub type Site = (usize, usize, usize);

pub fn windows(columns: &[Column], text: &[u8], allowed: usize) -> Vec<Site> {
    let site = |(start, window): (usize, &[u8])| {
        let mut errors = 0;
        for (column, _) in columns.iter().zip(window).filter(|(column, letter)| !column.accepts(**letter)) {
            errors += 1;
            if !column.free || errors > allowed {
                return None;
            }
        }
        Some((start, start + columns.len(), errors))
    };
    text.windows(columns.len()).enumerate().filter_map(site).collect()
}

/// The least edits that turn the columns into the text up to each end, from its start or
/// from anywhere.
pub fn distances(columns: &[Column], text: &[u8], is_anchored: bool) -> Vec<usize> {
    const NEVER: usize = 1 << 20;
    let is_free = |at: usize| columns.get(at).is_some_and(|column| column.free);
    let cost = |is_allowed: bool| if is_allowed { 1 } else { NEVER };
    let mut row: Vec<usize> =
        (0..=text.len()).map(|end| if is_anchored { end * cost(is_free(0)) } else { 0 }).collect();
    for (at, column) in columns.iter().enumerate() {
        let mut next = vec![row[0] + cost(column.free)];
        for (end, &letter) in text.iter().enumerate() {
            let aligned = row[end] + if column.accepts(letter) { 0 } else { cost(column.free) };
            next.push(
                aligned
                    .min(row[end + 1] + cost(column.free))
                    .min(next[end] + cost(column.free || is_free(at + 1))),
            );
        }
        row = next;
    }
    row
}

pub fn edit_sites(columns: &[Column], text: &[u8], allowed: usize) -> Vec<Site> {
    let least = distances(columns, text, false);
    let backwards: Vec<Column> = columns.iter().rev().copied().collect();
    let site = |end: usize| {
        let errors = least[end];
        let mut near = end.saturating_sub(allowed)..=text.len().min(end + allowed);
        if errors > allowed
            || (errors > 0
                && near.any(|other| least[other] < errors || (least[other] == errors && other > end)))
        {
            return None;
        }
        let before: Vec<u8> = text[..end].iter().rev().take(columns.len() + allowed).copied().collect();
        let by_length = distances(&backwards, &before, true);
        let lengths = (0..by_length.len()).rev().filter(|&length| by_length[length] == errors);
        Some((end - lengths.min_by_key(|length| length.abs_diff(columns.len())).unwrap(), end, errors))
    };
    (0..=text.len()).filter_map(site).collect()
}

pub fn find(query: &Query, records: &[Record]) -> Vec<Found> {
    let needles: Vec<_> = (0..query.patterns.len()).map(|pattern| strands(query, pattern)).collect();
    let mut rows = Vec::new();
    for Record { name, letters } in records {
        let first = rows.len();
        for (pattern, strands) in needles.iter().enumerate() {
            for &(strand, ref columns) in strands {
                let sites = if query.tolerance.indels { edit_sites } else { windows };
                for (start, end, errors) in sites(columns, letters, query.tolerance.errors) {
                    let text = String::from_utf8_lossy(&letters[start..end]).into();
                    rows.push(Found { record: name.clone(), start, end, strand, pattern, errors, text });
                }
            }
        }
        rows[first..].sort();
    }
    rows
}
