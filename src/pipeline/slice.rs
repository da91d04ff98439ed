//! A stretch of each record, to which hits can be confined.

use std::str::FromStr;

use crate::input::Part;
use crate::matcher::Hit;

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

    pub fn holds(&self, part: &Part, hit: &Hit) -> bool {
        let length = part.record_length().map_or(i64::MAX, |length| length as i64);
        let place = |bound: i64| if bound < 0 { length + bound } else { bound };
        part.coordinate(hit.start) as i64 >= place(self.start)
            && self.end.is_none_or(|end| part.coordinate(hit.end) as i64 <= place(end))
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
