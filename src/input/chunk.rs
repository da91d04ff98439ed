//! What a parser makes of a block of bytes: bare sequence, and the records that it belongs to.

use std::num::NonZero;
use std::ops::Range;

use crate::text::{all_bytes, push_short};

/// Space kept in front of a chunk's letters, so that the overlap can be put there without a move.
const HEADROOM: usize = 16 * 1024;

/// The letters of one or more records, end to end, with headers and line breaks removed.
///
/// Every position in a [`Part`] or a hit indexes [`Chunk::letters`].
#[derive(Debug, Default)]
pub struct Chunk {
    /// Longer than the letters, so that it is zeroed once and not for each use.
    buffer: Vec<u8>,
    used: Range<usize>,
    titles: Vec<u8>,
    pub parts: Vec<Part>,
}

/// The stretch of one record that a chunk holds.
#[derive(Clone, Debug)]
pub struct Part {
    pub letters: Range<usize>,
    /// How many letters at the front are context only: hits that start there belong elsewhere.
    pub lead: usize,
    /// The same, at the back.
    pub lag: usize,
    /// The record coordinate of the first letter; negative where a circular record wraps.
    pub offset: i64,
    /// Whether the record ends with the letters that this part owns.
    pub closed: bool,
    /// Where the record begins in the block of raw bytes, if it begins in this one.
    pub first_byte: Option<u32>,
    /// The record's length, if it is known before its end, as it is in an index.
    pub length: Option<NonZero<u64>>,
    /// Whether the record declares itself a circle.
    pub says_circular: bool,
    title: Range<u32>,
    /// A header's name ends at white space; a file's does not.
    is_header: bool,
}

impl Part {
    /// Where the hits that this chunk reports may start.
    pub fn owned(&self) -> Range<usize> {
        self.letters.start + self.lead..self.letters.end - self.lag
    }

    /// The record coordinate of a position in the chunk.
    pub fn coordinate(&self, position: usize) -> u64 {
        (self.offset + (position - self.letters.start) as i64) as u64
    }

    /// The length of the record, if that is known yet.
    pub fn record_length(&self) -> Option<u64> {
        self.length.map(u64::from).or_else(|| self.closed.then(|| self.coordinate(self.owned().end)))
    }
}

impl Chunk {
    pub fn clear(&mut self) {
        self.used = HEADROOM..HEADROOM;
        self.spare(0);
        self.titles.clear();
        self.parts.clear();
    }

    /// The letters. Those outside every part mean nothing.
    pub fn letters(&self) -> &[u8] {
        &self.buffer[..self.used.end]
    }

    /// From the first position where a hit may start to the last.
    pub fn owned(&self) -> Range<usize> {
        match (self.parts.first(), self.parts.last()) {
            (Some(first), Some(last)) => first.owned().start..last.owned().end,
            _ => 0..0,
        }
    }

    /// The index of the part that holds `position`.
    pub fn part_at(&self, position: usize) -> usize {
        self.parts.partition_point(|part| part.letters.end <= position)
    }

    /// Each part that owns some of `starts`, with its share of them.
    pub fn shares(&self, starts: Range<usize>) -> impl Iterator<Item = (&Part, Range<usize>)> {
        self.parts[self.part_at(starts.start)..]
            .iter()
            .take_while(move |part| part.letters.start < starts.end)
            .map(move |part| {
                let owned = part.owned();
                (part, owned.start.max(starts.start)..owned.end.min(starts.end))
            })
            .filter(|(_, share)| !share.is_empty())
    }

    /// The name of the part's record.
    pub fn name(&self, part: &Part) -> &[u8] {
        let title = self.title(part);
        if part.is_header { first_word(title) } else { title }
    }

    /// The part's header line, without its sign.
    pub fn header(&self, part: &Part) -> &[u8] {
        let title = self.title(part);
        &title[..memchr::memchr(b'\n', title).unwrap_or(title.len())]
    }

    /// Keeps bytes with the last record, below its header.
    #[inline]
    pub fn attach(&mut self, bytes: &[u8]) {
        self.push_title(b"\n");
        self.push_title(bytes);
    }

    /// What was attached to a part.
    pub fn attachment(&self, part: &Part) -> &[u8] {
        self.title(part).get(self.header(part).len() + 1..).unwrap_or_default()
    }

    fn title(&self, part: &Part) -> &[u8] {
        &self.titles[part.title.start as usize..part.title.end as usize]
    }

    /// Room to write at least `length` more letters, which [`Chunk::commit`] then keeps.
    #[inline]
    pub fn spare(&mut self, length: usize) -> &mut [u8] {
        if self.buffer.len() < self.used.end + length {
            self.buffer.resize(self.used.end + length, 0);
        }
        &mut self.buffer[self.used.end..]
    }

    #[inline]
    pub fn commit(&mut self, length: usize) {
        self.used.end += length;
        if let Some(part) = self.parts.last_mut() {
            part.letters.end = self.used.end;
        }
    }

    /// Adds letters to the last record.
    pub fn push_letters(&mut self, letters: &[u8]) {
        self.spare(letters.len())[..letters.len()].copy_from_slice(letters);
        self.commit(letters.len());
    }

    /// Closes the last record and begins one that its header will name.
    #[inline(always)]
    pub fn begin_record(&mut self, first_byte: usize) {
        self.close();
        let part = self.push_part(b"");
        (part.first_byte, part.is_header) = (Some(first_byte as u32), true);
    }

    /// Closes the last record and begins one with exactly this name.
    pub fn begin_named(&mut self, name: &[u8]) {
        self.close();
        self.push_part(name).first_byte = Some(0);
    }

    /// Adds an open part with exactly this name, and no letters yet.
    #[inline(always)]
    pub fn push_part(&mut self, name: &[u8]) -> &mut Part {
        let title = self.titles.len() as u32;
        self.titles.extend_from_slice(name);
        self.parts.push(Part {
            letters: self.used.end..self.used.end,
            lead: 0,
            lag: 0,
            offset: 0,
            closed: false,
            first_byte: None,
            length: None,
            says_circular: false,
            title: title..self.titles.len() as u32,
            is_header: false,
        });
        self.parts.last_mut().expect("a part was just added")
    }

    /// Adds to the last record's header.
    #[inline(always)]
    pub fn push_title(&mut self, text: &[u8]) {
        if let Some(part) = self.parts.last_mut() {
            push_short(&mut self.titles, text);
            part.title.end = self.titles.len() as u32;
        }
    }

    /// Replaces the last record's header.
    pub fn retitle(&mut self, text: &[u8]) {
        if let Some(part) = self.parts.last_mut() {
            part.title.start = self.titles.len() as u32;
        }
        self.push_title(text);
    }

    /// Marks the last record as ended.
    #[inline]
    pub fn close(&mut self) {
        if let Some(part) = self.parts.last_mut() {
            part.closed = true;
        }
    }

    /// Takes the gap signs out of the letters. The first `done` of them are known to have none.
    pub fn remove_gaps(&mut self, done: usize) {
        let Some(first) = self.parts.first() else { return };
        let (mut start, mut end) = (first.letters.start, first.letters.start + done);
        let mut from = end;
        for part in &mut self.parts {
            for at in from..part.letters.end {
                self.buffer[end] = self.buffer[at];
                end += usize::from(!is_gap(self.buffer[at]));
            }
            (from, part.letters, start) = (part.letters.end, start..end, end);
        }
        self.used.end = end;
    }

    /// The memory that it takes up.
    pub fn footprint(&self) -> usize {
        self.buffer.len() + self.titles.capacity() + self.parts.capacity() * size_of::<Part>()
    }

    /// Adds a part with the name and state of `part` in `from`, and no letters yet.
    pub fn push_like(&mut self, from: &Chunk, part: &Part) -> &mut Part {
        let title = self.titles.len() as u32;
        self.titles.extend_from_slice(from.title(part));
        self.parts.push(Part {
            letters: self.used.end..self.used.end,
            title: title..self.titles.len() as u32,
            ..*part
        });
        self.parts.last_mut().expect("a part was just added")
    }

    /// Puts `front` before this chunk, whose letters outside any part continue `front`'s last
    /// record. Whichever is likely the smaller gets copied, and `front` is left undefined.
    pub fn prepend(&mut self, front: &mut Chunk) {
        let continued = self.parts.first().map_or(self.used.end, |part| part.letters.start) - self.used.start;
        if let Some(last) = front.parts.last_mut() {
            last.letters.end += continued;
            last.closed |= !self.parts.is_empty();
        }
        if front.used.len() <= self.used.start {
            self.used.start -= front.used.len();
            self.buffer[self.used.start..][..front.used.len()]
                .copy_from_slice(&front.buffer[front.used.clone()]);
            let moved = front.parts_moved_to(self.used.start, self.titles.len());
            self.parts.splice(..0, moved);
            self.titles.extend_from_slice(&front.titles);
        } else {
            let (end, letters) = (front.used.end, &self.buffer[self.used.clone()]);
            front.spare(letters.len())[..letters.len()].copy_from_slice(letters);
            front.used.end += letters.len();
            front.parts.extend(self.parts_moved_to(end, front.titles.len()));
            front.titles.extend_from_slice(&self.titles);
            std::mem::swap(self, front);
        }
    }

    /// The parts as they are once the letters and the titles have been copied to these places.
    fn parts_moved_to(&self, letters: usize, titles: usize) -> impl Iterator<Item = Part> {
        let moved = move |position: usize| position - self.used.start + letters;
        self.parts.iter().map(move |part| Part {
            letters: moved(part.letters.start)..moved(part.letters.end),
            title: part.title.start + titles as u32..part.title.end + titles as u32,
            ..*part
        })
    }
}

/// What an alignment has where its sequence has no letter.
pub fn is_gap(letter: u8) -> bool {
    matches!(letter, b'-' | b'.')
}

/// The first run of bytes that are not white space, no-break spaces (in UTF-8) included.
pub fn first_word(mut text: &[u8]) -> &[u8] {
    const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();
    while let Some(rest) = text.trim_ascii_start().strip_prefix(NO_BREAK_SPACE) {
        text = rest;
    }
    text = text.trim_ascii_start();
    let is_space = |at: &usize| text[*at].is_ascii_whitespace() || text[*at..].starts_with(NO_BREAK_SPACE);
    // Sixteen bytes at a time are passed over while none of them can begin a space.
    let is_word = |bytes: &&[u8; 16]| all_bytes(*bytes, |byte| byte as i8 > b' ' as i8);
    let passed = 16 * text.as_chunks().0.iter().take_while(is_word).count();
    let is_whole = passed + 16 > text.len() && text.last_chunk().is_some_and(|last| is_word(&last));
    &text[..(if is_whole { text.len() } else { passed }..text.len()).find(is_space).unwrap_or(text.len())]
}
