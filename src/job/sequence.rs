//! The search of short sequences in memory, one after another.

use super::Search;
use crate::input::{Regions, is_gap};
use crate::pattern::Alphabet;
use crate::pipeline::OneRecord;
use crate::report::Row;
use crate::text::all_bytes;

/// Keeps its working memory from one sequence to the next.
pub struct SequenceSearch<'s> {
    search: &'s Search,
    record: OneRecord<'s>,
    /// Whether any bytes are letters.
    is_raw: bool,
}

impl Search {
    pub fn of_sequences(&self) -> SequenceSearch<'_> {
        let is_raw = self.subject.query().is_some_and(|query| query.rules.alphabet == Alphabet::Text);
        SequenceSearch { search: self, record: OneRecord::new(&*self.matcher, &self.options), is_raw }
    }

    pub fn regions(&self) -> Option<&Regions> {
        self.options.regions.as_deref()
    }
}

impl SequenceSearch<'_> {
    /// The rows of a record without a name. There are none for a text that has to be parsed, or has too many.
    pub fn rows(&mut self, text: &[u8]) -> Option<impl Iterator<Item = Row<'_>>> {
        let is_letter = |byte: u8| byte.is_ascii_alphabetic() | is_gap(byte) | (byte == b'*');
        (self.is_raw || all_bytes(text, is_letter)).then_some(())?;
        let (chunk, hits) = self.record.search(text).ok()?;
        Some(Row::all(chunk, hits, &*self.search.subject, None))
    }
}
