//! Aligns a needle with the text at one place, in time that grows with the square of the errors
//! and not with the needle's length times them (Landau and Vishkin).

use std::ops::Range;

use super::needle::clipped;
use super::{LetterTable, Needle, Query, Strand};

/// One column of an alignment. The values are those of a CIGAR string, with the text as reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Match = b'=' as isize,
    Mismatch = b'X' as isize,
    /// A pattern letter that the text lacks.
    Insertion = b'I' as isize,
    /// A text letter that the pattern lacks.
    Deletion = b'D' as isize,
}

/// For each number of errors and each diagonal, the most pattern letters that can be aligned.
#[derive(Default)]
pub struct Aligner {
    /// With `e` errors, diagonal `d` (text letters less pattern letters) is at `e * e + e + d`.
    furthest: Vec<i32>,
}

impl Aligner {
    fn fill(&mut self, m: usize, n: usize, errors: usize, matches: impl Fn(usize, usize) -> bool) {
        self.furthest.clear();
        for e in 0..=errors as i32 {
            for d in -e..=e {
                let from = |d: i32| self.get(e - 1, d);
                let reached = if e == 0 { 0 } else { (from(d) + 1).max(from(d + 1) + 1).max(from(d - 1)) };
                let last = (m as i32).min(n as i32 - d);
                let mut i = reached.min(last);
                if i < 0 || i + d < 0 {
                    self.furthest.push(i32::MIN);
                    continue;
                }
                while i < last && matches(i as usize, (i + d) as usize) {
                    i += 1;
                }
                self.furthest.push(i);
            }
        }
    }

    fn get(&self, errors: i32, diagonal: i32) -> i32 {
        if diagonal.abs() > errors {
            i32::MIN
        } else {
            self.furthest[(errors * errors + errors + diagonal) as usize]
        }
    }

    /// Whether the first `i` pattern letters are within `errors` edits of the first `j` of the text.
    fn is_within(&self, errors: usize, i: usize, j: usize) -> bool {
        self.get(errors as i32, j as i32 - i as i32) >= i as i32
    }

    /// Where the needle can start, if it ends with `text` and has up to `errors` edits: first the place
    /// nearest to the needle's length, and of two such the earlier.
    pub fn starts<'s>(
        &'s mut self,
        needle: &'s Needle,
        table: &'s LetterTable,
        text: &'s [u8],
        errors: usize,
    ) -> impl Iterator<Item = usize> + 's {
        let Range { start: head, end: tail } = needle.free;
        let fits = move |letters: &[u8], start: usize| {
            letters.iter().zip(&text[start..]).all(|(&letter, &found)| table.accepts(letter, found))
        };
        let end = text.len().checked_sub(needle.letters.len() - tail);
        let end = end.filter(|&end| end >= head && fits(&needle.letters[tail..], end));
        let (free, has_tail, end) = (&needle.letters[head..tail], end.is_some(), end.unwrap_or(head));
        let room = (end - head).min(free.len() + errors);
        self.fill(free.len(), room, errors, |i, j| {
            table.accepts(free[free.len() - 1 - i], text[end - 1 - j])
        });
        let lengths =
            (0..=errors).flat_map(|off| [Some(free.len() + off), free.len().checked_sub(off)]).flatten();
        let lengths = lengths
            .filter(move |&length| has_tail && length <= room && self.is_within(errors, free.len(), length));
        lengths
            .map(move |length| end - length - head)
            .filter(move |&start| fits(&needle.letters[..head], start))
    }
}

/// How a pattern lies over `text`, one of its hits as read on the hit's strand. Letters that run off the
/// record are left out.
pub fn columns(query: &Query, pattern: usize, text: &[u8], errors: usize) -> Vec<Column> {
    let spellings = query.patterns.spellings(pattern).filter(|_| errors > 0);
    let needles = spellings.flat_map(|letters| query.pams().map(move |pams| (letters, pams))).map(
        |(letters, [before, after])| {
            let letters = [before, letters, after].concat();
            (query.tolerance.free(letters.len(), [before.len(), after.len()], Strand::Forward), letters)
        },
    );
    let whole = needles.clone().find_map(|(free, letters)| align(query, &letters, free, text, errors));
    let overhanging = |(free, letters): (Range<usize>, Vec<u8>)| {
        let lengths =
            (text.len().saturating_sub(errors).max(1)..letters.len().min(text.len() + errors + 1)).rev();
        let length = letters.len();
        // First the stretches at its ends, and then those that a short record leaves of its middle.
        let at_ends = lengths.clone().flat_map(|inside| [0..inside, length - inside..length]);
        let inner = lengths.flat_map(|inside| (1..length - inside).map(move |start| start..start + inside));
        at_ends
            .chain(inner)
            .find_map(|inside| align(query, &letters[inside.clone()], clipped(&free, &inside), text, errors))
    };
    let found = whole.or_else(|| needles.filter(|_| query.overhang.is_some()).find_map(overhanging));
    found.unwrap_or_else(|| vec![Column::Match; text.len()])
}

/// `None` unless the letters fit with just that many errors, all among the `free` ones.
fn align(
    query: &Query,
    letters: &[u8],
    free: Range<usize>,
    text: &[u8],
    mut errors: usize,
) -> Option<Vec<Column>> {
    let (head, tail) = (free.start, letters.len() - free.end);
    let inner = head..text.len().checked_sub(tail).filter(|&end| end >= head)?;
    let mismatches = |letters: &[u8], text: &[u8]| {
        letters.iter().zip(text).filter(|&(&letter, &found)| !query.rules.accepts(letter, found)).count()
    };
    let are_ends_exact =
        mismatches(&letters[..head], text) + mismatches(&letters[free.end..], &text[inner.end..]) == 0;
    let (free, text) = (&letters[free], &text[inner]);
    let matches = |i: usize, j: usize| query.rules.accepts(free[i], text[j]);
    let mut aligner = Aligner::default();
    let fits = if query.tolerance.indels {
        aligner.fill(free.len(), text.len(), errors, matches);
        aligner.is_within(errors, free.len(), text.len())
            && !aligner.is_within(errors - 1, free.len(), text.len())
    } else {
        free.len() == text.len() && mismatches(free, text) == errors
    };
    (are_ends_exact && fits).then_some(())?;
    let (mut columns, mut i, mut j) = (vec![Column::Match; tail], free.len(), text.len());
    while i + j > 0 {
        let fewer = errors.saturating_sub(1);
        let column = match (i, j) {
            (1.., 1..) if matches(i - 1, j - 1) => Column::Match,
            (1.., 1..) if !query.tolerance.indels || aligner.is_within(fewer, i - 1, j - 1) => {
                Column::Mismatch
            }
            (1.., _) if j == 0 || aligner.is_within(fewer, i - 1, j) => Column::Insertion,
            _ => Column::Deletion,
        };
        errors = if column == Column::Match { errors } else { fewer };
        i -= usize::from(column != Column::Deletion);
        j -= usize::from(column != Column::Insertion);
        columns.push(column);
    }
    columns.extend(std::iter::repeat_n(Column::Match, head));
    columns.reverse();
    Some(columns)
}
