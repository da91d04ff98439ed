//! Peels the wrappers off a stream until its text shows.

use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Result, bail};

use super::decode::bgzf::{self, Members};
use super::decode::{Stream, Wrapper};
use super::detect::{BYTE_ORDER_MARK, read_head};
use super::{open_file, unsupported};

/// Files do get compressed twice, but an archive that holds itself must not be endless.
const MAX_WRAPPERS: usize = 4;

/// A stream with no wrapper left on it.
pub struct Unwrapped<'a> {
    /// The first bytes of the text.
    pub head: Vec<u8>,
    rest: Stream<'a>,
    /// The whole text once more, in place of `rest`, if it can be decoded in parallel.
    pub bgzf: Option<Members<'a>>,
    pub was_two_bit: bool,
}

impl<'a> Unwrapped<'a> {
    pub fn new(mut stream: Stream<'a>, raw: bool, in_parallel: bool) -> Result<Unwrapped<'a>> {
        let mut was_two_bit = false;
        for _ in 0..=MAX_WRAPPERS {
            let (mut head, error) = read_head(&mut stream, raw);
            // An error is held back until the parser can say where it is.
            let rest = error.map_or(stream, |error| Box::new(Failing(error.to_string())));
            let Some(wrapper) = Wrapper::of(&head, raw) else {
                return Ok(Unwrapped { head, rest, bgzf: None, was_two_bit });
            };
            stream = rest;
            if in_parallel && bgzf::member_size(&head).is_some() {
                // Enough for a full head even if it does not compress. An error will come again.
                let _ = (&mut stream).take(1 << 17).read_to_end(&mut head);
                let (text, _) = read_head(&mut wrapper.decode(Box::new(head.as_slice()))?, raw);
                if Wrapper::of(&text, raw).is_none() && !text.is_empty() {
                    let bgzf = Some(Members::new(Box::new(Cursor::new(head).chain(stream))));
                    return Ok(Unwrapped { head: text, rest: Box::new(io::empty()), bgzf, was_two_bit });
                }
            }
            was_two_bit = wrapper == Wrapper::TwoBit;
            stream = wrapper.decode(Box::new(Cursor::new(head).chain(stream)))?;
        }
        bail!("it is compressed more than {MAX_WRAPPERS} times over");
    }

    /// The text, less its first `skipped` bytes.
    pub fn into_stream(self, skipped: usize) -> Stream<'a> {
        let mut head = Cursor::new(self.head);
        head.set_position(skipped as u64);
        Box::new(head.chain(self.rest))
    }
}

/// Opens a file of text that may be compressed or in UTF-16, and drops its byte-order mark.
pub fn open_text(path: &Path) -> Result<impl Read + Send + use<>> {
    let inner = Unwrapped::new(Box::new(open_file(path)?), false, false)?;
    let skipped = if inner.head.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    unsupported::by_magic(&inner.head[skipped..])?;
    Ok(inner.into_stream(skipped))
}

/// What is left of a stream after an error.
struct Failing(String);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other(self.0.clone()))
    }
}
