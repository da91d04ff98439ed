//! FASTA, and plain sequence, which is FASTA without its first header.

use anyhow::{Result, bail};

use super::reads::take_tidy_records;
use super::scanner::{Place, Scanner, not_sequence};

/// The kind of line that is being read.
#[derive(Clone, Debug, PartialEq)]
pub enum State {
    Sequence,
    Header { length: usize },
    Comment,
}

impl State {
    pub fn feed(&mut self, scanner: &mut Scanner) -> Result<()> {
        while !scanner.is_done() {
            match self {
                State::Sequence => match scanner.sequence()?.1 {
                    None => {}
                    Some(b'>') => {
                        if !scanner.place.at_line_start {
                            scanner.place.first_join.get_or_insert(scanner.place.lines);
                        }
                        if take_tidy_records(scanner) {
                            continue;
                        }
                        scanner.out.begin_record(scanner.at);
                        scanner.at += 1;
                        *self = State::Header { length: 0 };
                    }
                    Some(b';' | b'#') if scanner.place.at_line_start => *self = State::Comment,
                    Some(byte) => bail!(not_sequence(byte)),
                },
                State::Header { length } => {
                    if scanner.header(length)? {
                        *self = State::Sequence;
                    }
                }
                State::Comment => {
                    if scanner.rest_of_line()?.1 {
                        *self = State::Sequence;
                    }
                }
            }
        }
        Ok(())
    }
}

/// A point in the block where the state is probably [`State::Sequence`]: any line's start, or
/// else the block's, since so long a line is hardly a header.
pub fn likely_sequence(block: &[u8], place: &mut Place) -> usize {
    let line_end = memchr::memchr(place.line_end, &block[..block.len().min(4096)]);
    place.at_line_start = line_end.is_some();
    line_end.map_or(0, |end| end + 1)
}
