//! A record a line, with its name in the first column and its sequence in another, as `seqkit fx2tab` writes.

use anyhow::{Result, bail, ensure};

use super::scanner::{MAX_HEADER, Scanner, is_line_end, not_sequence};

/// The table's layout, and where in a line the parser is.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    /// A space stands for any run of spaces.
    separator: u8,
    sequence_column: u8,
    line: Line,
}

#[derive(Clone, Debug, PartialEq)]
enum Line {
    Unbegun,
    /// In the sequence or before it. `length` is that of the cell so far.
    Cell {
        column: u8,
        length: usize,
        is_quoted: bool,
    },
    /// A comment, or the columns after the sequence.
    Ignored,
}

impl State {
    pub fn new(separator: u8, sequence_column: u8) -> State {
        State { separator, sequence_column, line: Line::Unbegun }
    }

    pub fn feed(&mut self, scanner: &mut Scanner) -> Result<()> {
        while let Some(&byte) = scanner.bytes.get(scanner.at) {
            match &mut self.line {
                // A byte-order mark comes with each file that was appended.
                Line::Unbegun if is_line_end(byte) || matches!(byte, b' ' | 0xef | 0xbb | 0xbf) => {
                    scanner.skip_byte()
                }
                Line::Unbegun if byte == b'#' => self.line = Line::Ignored,
                Line::Unbegun => {
                    scanner.out.begin_record(scanner.at);
                    self.line = Line::Cell { column: 0, length: 0, is_quoted: false };
                }
                _ if is_line_end(byte) => {
                    self.finish()?;
                    self.line = Line::Unbegun;
                }
                Line::Ignored => drop(scanner.rest_of_line()?),
                Line::Cell { length, is_quoted, .. } if byte == b'"' && (*length == 0 || *is_quoted) => {
                    *is_quoted ^= true;
                    scanner.at += 1;
                }
                Line::Cell { length: 0, .. } if byte == b' ' => scanner.at += 1,
                Line::Cell { column, is_quoted: false, .. } if byte == self.separator => {
                    scanner.at += 1;
                    self.line = match *column == self.sequence_column {
                        true => Line::Ignored,
                        false => Line::Cell { column: *column + 1, length: 0, is_quoted: false },
                    };
                }
                Line::Cell { column, length, is_quoted } => {
                    let (whole, end) = (scanner.bytes, if *is_quoted { b'"' } else { self.separator });
                    let size = memchr::memchr3(end, b'\n', b'\r', &whole[scanner.at..]);
                    scanner.bytes = &whole[..size.map_or(whole.len(), |size| scanner.at + size)];
                    *length += scanner.bytes.len() - scanner.at;
                    if *column == self.sequence_column {
                        if let (_, Some(sign)) = scanner.sequence()? {
                            bail!(not_sequence(sign));
                        }
                    } else if let (name, 0) = (scanner.rest_of_line()?.0, *column) {
                        ensure!(*length <= MAX_HEADER, "the name is longer than a header may be");
                        scanner.out.push_title(name);
                    }
                    scanner.bytes = whole;
                }
            }
        }
        Ok(())
    }

    pub fn finish(&self) -> Result<()> {
        let is_short = matches!(self.line, Line::Cell { column, .. } if column < self.sequence_column);
        ensure!(
            !is_short,
            "the line ends before column {}, where the others have their sequence",
            self.sequence_column + 1
        );
        Ok(())
    }
}
