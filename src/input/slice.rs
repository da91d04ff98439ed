//! A stretch of each record, to which hits can be confined.

use std::ops::Range;
use std::str::FromStr;

use super::Part;

/// 0-based and half-open. A negative bound counts from the record's end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slice {
    pub start: i64,
    pub end: Option<i64>,
}

impl Slice {
    /// With this many letters more in view, an open record is known to end too far away to matter.
    pub fn look_ahead(&self) -> usize {
        self.start.min(self.end.unwrap_or(0)).min(0).unsigned_abs() as usize
    }

    /// Those of the part's letters that lie in the slice.
    #[inline]
    pub fn of(&self, part: &Part) -> Range<usize> {
        let length = part.record_length().map_or(i64::MAX / 2, |length| length as i64);
        let position = |bound: i64| {
            let place = if bound < 0 { length + bound } else { bound };
            part.letters.start + (place - part.offset).clamp(0, part.letters.len() as i64) as usize
        };
        position(self.start)..self.end.map_or(part.letters.end, position)
    }

    /// How many letters it has, if that does not depend on the record.
    pub fn width(&self) -> Option<usize> {
        let end = self.end.or((self.start < 0).then_some(0))?;
        ((self.start < 0) == (end <= 0)).then_some((end - self.start).max(0) as usize)
    }
}

impl FromStr for Slice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Slice, &'static str> {
        const FORM: &str = "expected START:END, such as 0:20 for the first 20 letters or -20: for the last";
        let bound = |text: &str| match text.trim() {
            "" => Ok(None),
            number => {
                number.parse().ok().filter(|bound: &i64| bound.unsigned_abs() < 1 << 60).map(Some).ok_or(FORM)
            }
        };
        let (start, end) = text.split_once(':').ok_or(FORM)?;
        match (bound(start)?.unwrap_or(0), bound(end)?) {
            (start, Some(end)) if end == 0 || ((start < 0) == (end < 0) && end <= start) => {
                Err("the slice is empty; for the rest of a record leave the end out, as in -20:")
            }
            (start, end) => Ok(Slice { start, end }),
        }
    }
}
