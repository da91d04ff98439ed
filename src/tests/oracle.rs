//! The matching rules, written from their definitions and sharing no code with the engines.

use super::{Found, Record};
use crate::input::Slice;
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

/// A spelling and its PAMs, as they read on the forward strand.
fn columns(query: &Query, letters: &[u8], [before, after]: [&[u8]; 2], strand: Strand) -> Vec<Column> {
    let (tolerance, rules, forward) = (query.tolerance, query.rules, [before, letters, after].concat());
    let is_free = |at: usize| {
        tolerance.errors > 0
            && at >= before.len() + tolerance.exact_start
            && at + tolerance.exact_end < before.len() + letters.len()
    };
    let mut known = [None; 128];
    let column = |(&letter, at): (&u8, usize)| {
        let row = || std::array::from_fn(|text| letters_match(letter, text as u8, rules));
        Column {
            letter: fold(letter, rules),
            matches: *known[letter as usize].get_or_insert_with(row),
            free: is_free(at),
        }
    };
    match strand {
        Strand::Reverse => {
            reverse_complement(&forward).iter().zip((0..forward.len()).rev()).map(column).collect()
        }
        _ => forward.iter().zip(0..).map(column).collect(),
    }
}

/// The ways to write a pattern on one strand that can cover the same site, each with the lengths of the PAMs
/// at its left and its right.
pub type Rivals = (Strand, Vec<(Vec<Column>, [usize; 2])>);

/// A pattern's spellings, with each PAM, for each strand that is searched.
pub fn strands(query: &Query, pattern: usize) -> Vec<Rivals> {
    let spellings: Vec<&[u8]> = query.patterns.spellings(pattern).collect();
    let of_group = |group: &[&[u8]]| {
        let [forward, reverse] = [Strand::Forward, Strand::Reverse].map(|strand| {
            let with_pams = group.iter().flat_map(|letters| {
                query.pams().map(move |pams @ [before, after]| {
                    let sides = if strand == Strand::Reverse { [after, before] } else { [before, after] };
                    (columns(query, letters, pams, strand), sides.map(<[u8]>::len))
                })
            });
            with_pams.collect::<Vec<_>>()
        });
        match query.strand {
            Strand::Forward => vec![(Strand::Forward, forward)],
            Strand::Reverse => vec![(Strand::Reverse, reverse)],
            Strand::Both
                if query.pams().count() == 1
                    && forward.iter().all(|one| reverse.iter().any(|other| one.0 == other.0)) =>
            {
                vec![(Strand::Both, forward)]
            }
            Strand::Both => vec![(Strand::Forward, forward), (Strand::Reverse, reverse)],
        }
    };
    spellings.chunk_by(|a, b| query.tolerance.indels || a.len() == b.len()).flat_map(of_group).collect()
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

/// Each site without its PAM gets the fewest errors of any spelling, and the first PAM that fits.
fn mismatch_sites((_, rivals): &Rivals, text: &[u8], allowed: usize) -> Vec<Site> {
    let mut sites = Vec::new();
    for (number, (columns, [left, _])) in rivals.iter().enumerate() {
        let guide = |(start, _, _): Site| start + left;
        sites.extend(
            windows(columns, text, allowed).into_iter().map(|site| (guide(site), site.2, number, site)),
        );
    }
    sites.sort();
    sites.dedup_by_key(|site| site.0);
    sites.into_iter().map(|site| site.3).collect()
}

fn edit_sites((_, rivals): &Rivals, text: &[u8], allowed: usize) -> Vec<Site> {
    let least: Vec<Vec<usize>> = rivals.iter().map(|(columns, _)| distances(columns, text, false)).collect();
    // Ends are compared without the PAM that follows them.
    let tail = |rival: usize| rivals[rival].1[1];
    let guide = |rival: usize| rivals[rival].0.len() - rivals[rival].1[0] - tail(rival);
    let errors_at =
        |rival: usize, at: usize| least[rival].get(at + tail(rival)).copied().unwrap_or(usize::MAX);
    let site = |(rival, at): (usize, usize)| {
        let ((columns, _), errors, end) = (&rivals[rival], errors_at(rival, at), at + tail(rival));
        let is_better = |other: usize, there: usize| match errors {
            0 => there == at && other < rival && errors_at(other, at) == 0 && guide(other) == guide(rival),
            _ => (errors_at(other, there), at, other) < (errors, there, rival),
        };
        let mut near = at.saturating_sub(allowed)..=at + allowed;
        if errors > allowed || near.any(|there| (0..rivals.len()).any(|other| is_better(other, there))) {
            return None;
        }
        let backwards: Vec<Column> = columns.iter().rev().copied().collect();
        let before: Vec<u8> = text[..end].iter().rev().take(columns.len() + allowed).copied().collect();
        let by_length = distances(&backwards, &before, true);
        let lengths = (0..by_length.len()).rev().filter(|&length| by_length[length] == errors);
        Some((end - lengths.min_by_key(|length| length.abs_diff(columns.len())).unwrap(), end, errors))
    };
    (0..rivals.len()).flat_map(|rival| (0..=text.len()).map(move |at| (rival, at))).filter_map(site).collect()
}

pub fn find(query: &Query, records: &[Record]) -> Vec<Found> {
    let needles: Vec<_> = (0..query.patterns.len()).map(|pattern| strands(query, pattern)).collect();
    let mut rows = Vec::new();
    for Record { name, letters } in records {
        let mut own = Vec::new();
        for (pattern, strands) in needles.iter().enumerate() {
            for rivals in strands {
                let sites = if query.tolerance.indels { edit_sites } else { mismatch_sites };
                for (start, end, errors) in sites(rivals, letters, query.tolerance.errors) {
                    let text = String::from_utf8_lossy(&letters[start..end]).into();
                    own.push(Found {
                        record: name.clone(),
                        start,
                        end,
                        strand: rivals.0,
                        pattern,
                        errors,
                        text,
                    });
                }
            }
        }
        own.sort();
        own.dedup_by_key(|row| (row.start, row.end, row.strand, row.pattern));
        rows.append(&mut own);
    }
    rows
}

/// Whether a hit lies in this slice of a record of this length.
pub fn is_inside(hit: &Found, Slice { start, end }: Slice, length: usize) -> bool {
    let place = |bound: i64| if bound < 0 { length as i64 + bound } else { bound };
    hit.start as i64 >= place(start) && hit.end as i64 <= end.map_or(i64::MAX, place)
}
