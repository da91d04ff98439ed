//! Decides whether a stretch of a needle fits at an end of a record.

use std::ops::Range;

use crate::pattern::align::Aligner;
use crate::pattern::{Needle, Needles};

/// An end of a record, as it is written.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Left,
    Right,
}

/// How a needle lies over a record that it runs off.
pub struct Fit {
    /// How many of its letters lie inside.
    pub inside: usize,
    /// The letters of the record that they cover.
    pub span: Range<usize>,
    pub errors: usize,
}

/// Working memory.
#[derive(Default)]
pub struct Fitter {
    aligner: Aligner,
    letters: Vec<u8>,
    text: Vec<u8>,
}

impl Fitter {
    /// How the needle fits with `inside` of its letters at this end of the text, if it does.
    pub fn at_end(
        &mut self,
        needles: &Needles,
        needle: &Needle,
        text: &[u8],
        end: End,
        inside: usize,
        least: usize,
    ) -> Option<Fit> {
        let (Fitter { aligner, letters, text: mirrored }, length) = (self, needle.letters.len());
        // The left end is the right end of the mirror images.
        let (needle, seen) = match end {
            End::Right => (needle.clone(), text),
            End::Left => {
                letters.clear();
                letters.extend(needle.letters.iter().rev().take(inside));
                mirrored.clear();
                mirrored.extend(text.iter().take(inside + needle.errors).rev());
                let free = length - needle.free.end..length - needle.free.start;
                (Needle { letters, free, ..*needle }, mirrored.as_slice())
            }
        };
        let allowed = needles.tolerance.errors_inside(inside, length);
        let (start, errors) = fit(aligner, needles, &needle.part(0..inside, allowed), seen, false)?;
        // A last letter that the text lacks is one that runs off, and no error.
        if needles.tolerance.indels && errors > 0 && inside > least {
            let shorter = needle.part(0..inside - 1, errors - 1);
            fit(aligner, needles, &shorter, seen, false).is_none().then_some(())?;
        }
        let covered = seen.len() - start;
        let span = if end == End::Left { 0..covered } else { start..text.len() };
        Some(Fit { inside, span, errors })
    }

    /// The longest and best way in which the needle runs off both ends of a short text.
    pub fn over_all(&mut self, needles: &Needles, needle: &Needle, text: &[u8], least: usize) -> Option<Fit> {
        let (length, tolerance) = (needle.letters.len(), needles.tolerance);
        let drift = tolerance.drift().min(tolerance.errors_inside(text.len() + tolerance.drift(), length));
        let lengths = text.len().saturating_sub(drift).max(least)..(text.len() + drift + 1).min(length - 1);
        lengths.rev().find_map(|inside| {
            let allowed = tolerance.errors_inside(inside, length);
            let parts = (1..length - inside).map(|start| needle.part(start..start + inside, allowed));
            let errors =
                parts.filter_map(|part| fit(&mut self.aligner, needles, &part, text, true)).map(|fit| fit.1);
            errors.min().map(|errors| Fit { inside, span: 0..text.len(), errors })
        })
    }
}

/// The start and the fewest errors of the needle where it ends with the text, and perhaps `covers_all` of it.
fn fit(
    aligner: &mut Aligner,
    needles: &Needles,
    needle: &Needle,
    text: &[u8],
    covers_all: bool,
) -> Option<(usize, usize)> {
    if !needles.tolerance.indels {
        let start = text.len().checked_sub(needle.letters.len())?;
        return Some((start, needle.mismatches(&text[start..], &needles.table).ok()?));
    }
    let mut start = |errors: usize| {
        aligner.starts(needle, &needles.table, text, errors).find(|&start| start == 0 || !covers_all)
    };
    let (mut best, mut too_few) = ((start(needle.errors)?, needle.errors), 0);
    while too_few < best.1 {
        let errors = too_few.midpoint(best.1);
        match start(errors) {
            Some(start) => best = (start, errors),
            None => too_few = errors + 1,
        }
    }
    Some(best)
}
