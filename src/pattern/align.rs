//! Aligns a needle with the text at one place, in time that grows with the square of the errors
//! and not with the needle's length times them (Landau and Vishkin).

use std::ops::Range;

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

    /// Where the needle starts, if it ends with `text` and has `errors` edits. Of several starts
    /// it is the one nearest to the needle's length, and of two such the earlier.
    pub fn start(
        &mut self,
        needle: &Needle,
        table: &LetterTable,
        text: &[u8],
        errors: usize,
    ) -> Option<usize> {
        let Range { start: head, end: tail } = needle.free;
        let (free, end) = (&needle.letters[head..tail], text.len() - (needle.letters.len() - tail));
        let room = (end - head).min(free.len() + errors);
        self.fill(free.len(), room, errors, |i, j| {
            table.accepts(free[free.len() - 1 - i], text[end - 1 - j])
        });
        let lengths =
            (0..=errors).flat_map(|off| [Some(free.len() + off), free.len().checked_sub(off)]).flatten();
        let starts = lengths.filter(|&length| length <= room && self.is_within(errors, free.len(), length));
        let has_head = |&start: &usize| {
            needle.letters[..head].iter().zip(&text[start..]).all(|(&a, &b)| table.accepts(a, b))
        };
        starts.map(|length| end - length - head).find(has_head)
    }
}

/// How a pattern lies over `text`, one of its hits as read on the hit's strand.
pub fn columns(query: &Query, pattern: usize, text: &[u8], errors: usize) -> Vec<Column> {
    let spellings = query.patterns.spellings(pattern).filter(|_| errors > 0);
    let mut needles = spellings.flat_map(|letters| query.pams().map(move |pam| (letters, pam)));
    let found = needles.find_map(|(letters, pam)| align(query, letters, pam, text, errors));
    found.unwrap_or_else(|| vec![Column::Match; text.len()])
}

/// `None` if this spelling and this PAM do not fit within the errors.
fn align(query: &Query, letters: &[u8], pam: &[u8], text: &[u8], mut errors: usize) -> Option<Vec<Column>> {
    let letters = [letters, pam].concat();
    let free = query.tolerance.free(letters.len(), pam.len(), Strand::Forward);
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
    } else {
        free.len() == text.len() && mismatches(free, text) <= errors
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
