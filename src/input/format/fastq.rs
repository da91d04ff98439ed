//! FASTQ, in four lines or wrapped. A quality line may begin with `@` or `+`, so only counting
//! tells where a record ends.

use anyhow::{Result, bail, ensure};

use super::reads::take_tidy_records;
use super::scanner::{MAX_HEADER, Scanner, is_line_end, not_sequence};
use crate::input::first_word;
use crate::text::{counted, excerpt};

/// The part of a record that is being read.
#[derive(Clone, Debug, PartialEq)]
pub enum State {
    Between,
    Comment,
    Header {
        length: usize,
    },
    Sequence {
        letters: u64,
    },
    /// `title` is what earlier blocks held of the `+` line.
    Plus {
        letters: u64,
        title: Vec<u8>,
    },
    Quality {
        letters: u64,
        missing: u64,
    },
}

impl State {
    pub fn feed(&mut self, scanner: &mut Scanner) -> Result<()> {
        while let Some(&byte) = scanner.bytes.get(scanner.at) {
            match self {
                State::Between => {
                    match byte {
                        b'@' if take_tidy_records(scanner) => continue,
                        b'@' => {
                            scanner.out.begin_record(scanner.at);
                            *self = State::Header { length: 0 };
                        }
                        b';' | b'#' => *self = State::Comment,
                        // The last three are a byte-order mark, from a file that was appended.
                        b'\n' | b'\r' | b' ' | b'\t' | 0xef | 0xbb | 0xbf => {}
                        _ => bail!("no '@' header follows the quality; is the quality of the wrong length?"),
                    }
                    scanner.skip_byte();
                }
                State::Comment => {
                    if scanner.rest_of_line()?.1 {
                        *self = State::Between;
                    }
                }
                State::Header { length } => {
                    if scanner.header(length)? {
                        *self = State::Sequence { letters: 0 };
                    }
                }
                State::Sequence { letters } => {
                    let (count, sign) = scanner.sequence()?;
                    *letters += count as u64;
                    match sign {
                        None => {}
                        Some(b'+') if scanner.place.at_line_start => {
                            scanner.at += 1;
                            *self = State::Plus { letters: *letters, title: Vec::new() };
                        }
                        Some(b'@') => bail!("the record is cut short: it has no '+' line and no quality"),
                        Some(byte) => bail!(not_sequence(byte)),
                    }
                }
                State::Plus { letters, title } => {
                    if (is_line_end(byte) && title.is_empty()) || read_title(scanner, title)? {
                        scanner.skip_byte();
                        *self = State::after_plus(*letters);
                    }
                }
                State::Quality { missing: 0, .. } if is_line_end(byte) => *self = State::Between,
                State::Quality { .. } if is_line_end(byte) => scanner.skip_byte(),
                State::Quality { letters, missing } => {
                    let (line, _) = scanner.rest_of_line()?;
                    let (quality, excess) = line.split_at((*missing).min(line.len() as u64) as usize);
                    *missing -= quality.len() as u64;
                    ensure!(
                        excess.trim_ascii().is_empty(),
                        "the quality has the wrong length for a sequence of {}",
                        counted(*letters, "letter")
                    );
                }
            }
        }
        Ok(())
    }

    fn after_plus(letters: u64) -> State {
        if letters == 0 { State::Between } else { State::Quality { letters, missing: letters } }
    }

    pub fn finish(&self) -> Result<()> {
        match *self {
            State::Between
            | State::Comment
            | State::Plus { letters: 0, .. }
            | State::Quality { missing: 0, .. } => Ok(()),
            State::Quality { letters, missing } if missing < letters => {
                bail!("the record is cut short: its quality has {} of {letters} signs", letters - missing)
            }
            _ => bail!("the record is cut short: the file ends before its quality"),
        }
    }
}

/// Reads more of the `+` line, and says whether it has ended. If it has a name, it is the record's.
fn read_title(scanner: &mut Scanner, title: &mut Vec<u8>) -> Result<bool> {
    let (mut text, ended) = scanner.rest_of_line()?;
    if !ended || !title.is_empty() {
        ensure!(title.len() + text.len() <= MAX_HEADER, "the '+' line is longer than a header may be");
        title.extend_from_slice(text);
        text = title;
    }
    let (name, expected) = (first_word(text), scanner.out.parts.last().map(|part| scanner.out.name(part)));
    ensure!(
        !ended || name.is_empty() || Some(name) == expected,
        "the '+' line names another record, {}",
        excerpt(name)
    );
    Ok(ended)
}

/// A point in the block where a record probably begins: an `@` line with a `+` line two below.
pub fn likely_record(block: &[u8], line_end: u8) -> Option<usize> {
    let starts: Vec<usize> = memchr::memchr_iter(line_end, block).take(8).map(|end| end + 1).collect();
    let is_record =
        |lines: &&[usize]| block.get(lines[0]) == Some(&b'@') && block.get(lines[2]) == Some(&b'+');
    starts.windows(3).find(is_record).map(|lines| lines[0])
}
