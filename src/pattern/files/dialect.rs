//! Cuts lines of text into cells, at whatever their file parts its columns with.

use std::collections::VecDeque;
use std::io::BufRead;

use anyhow::{Context, Result};
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::Expected;
use super::signs::{USUAL, is_in_notation, opens_quote, split_at_runs, without_markup, words};
use super::table::{Kind, Row, are_headings};
use crate::input::{Keep, Lines};
use crate::pattern::notation::Syntax;
use crate::pattern::{Alphabet, enzymes};
use crate::text::{Strings, count_usual_bases, excerpt};

/// How many lines tell the separator.
const SAMPLE: usize = 100;

/// How one file parts its cells.
struct Dialect {
    syntax: Syntax,
    are_primers: bool,
    separator: u8,
    /// Whether some line shows that spaces follow names in this file.
    has_spaced_names: bool,
    /// Whether a line that begins with a semicolon is a row with an empty first cell, and no comment.
    has_semicolon_rows: bool,
    /// For quoted cells, with its separator.
    quoted: Option<(u8, Reader)>,
}

/// The rows of a text.
pub fn rows<R: BufRead>(
    text: R,
    Expected { syntax, are_primers, .. }: Expected,
) -> Result<impl Iterator<Item = Result<Row>> + use<R>> {
    let keep = match syntax.rules.alphabet {
        Alphabet::Text => Keep::Everything,
        _ if syntax.regex || syntax.rules.literal => Keep::Signs,
        _ => Keep::Words,
    };
    let (mut lines, mut sample) = (Lines::new(text, keep), VecDeque::new());
    let mut size = 0;
    while sample.len() < SAMPLE
        && size < 1 << 16
        && let Some((number, line)) = lines.next()?
    {
        size += line.len();
        sample.push_back((number, line.to_vec()));
    }
    let stated = sample
        .front()
        .and_then(|(_, line)| line.strip_prefix(b"sep="))
        .map(|sign| *sign.first().unwrap_or(&b'\t'));
    sample.drain(..usize::from(stated.is_some()));
    let mut dialect = Dialect {
        syntax,
        are_primers,
        separator: b'\t',
        has_spaced_names: false,
        has_semicolon_rows: false,
        quoted: None,
    };
    if !syntax.is_verbatim() {
        dialect.learn(&sample.iter().map(|(_, line)| line.as_slice()).collect::<Vec<_>>(), stated);
    }
    let mut next_line = move |line: &mut Vec<u8>| match sample.pop_front() {
        Some((number, text)) => Ok(Some(number).inspect(|_| line.extend(text))),
        None => lines
            .next()
            .map(|next| next.inspect(|(_, text)| line.extend_from_slice(text)).map(|(number, _)| number)),
    };
    let mut line = Vec::new();
    let mut next_row = move || {
        line.clear();
        let Some(number) = next_line(&mut line)? else { return Ok(None) };
        while dialect.is_unfinished(&line) {
            line.push(b' ');
            let joint = line.len();
            next_line(&mut line)?
                .filter(|_| line.len() < 4096 && !dialect.is_whole_row(&line[joint..]))
                .with_context(|| format!("line {number}: a quote is never closed"))?;
        }
        dialect.row(number, &line).with_context(|| format!("line {number}")).map(Some)
    };
    Ok(std::iter::from_fn(move || next_row().transpose()))
}

impl Dialect {
    /// Takes the separator that most often sets sequence apart.
    fn learn(&mut self, lines: &[&[u8]], stated: Option<u8>) {
        let syntax = self.syntax;
        let rows = || lines.iter().copied().filter(|line| line[0] != b'#' && !line.starts_with(b"; "));
        let mut merit = |separator: u8| {
            let mut holds = |line: &[u8], least: Kind| {
                let cells = self.split(line, separator);
                cells.len() > 1 && cells.iter().any(|cell| Kind::of(cell, syntax) >= least)
            };
            let [sure, possible] = [Kind::Garbled, Kind::Enzyme]
                .map(|least| rows().filter(|line| line.contains(&separator) && holds(line, least)).count());
            // Of a comma and a semicolon, the one that comes first ends the name, and the other is in a note.
            let first = rows().filter_map(|line| line.iter().position(|&byte| byte == separator)).next_back();
            (
                sure,
                sure > 0 && separator == b'\t',
                possible * usize::from(sure == 0 && USUAL.contains(&separator)),
                sure > 0 && separator != b' ',
                USUAL.contains(&separator),
                first.map(std::cmp::Reverse),
            )
        };
        let is_drawn = rows().filter(|line| line[0] == b'|' && line.ends_with(b"|")).count() > 1;
        self.separator = stated
            .or(is_drawn.then_some(b'|'))
            .or(b"=: |,;\t".iter().copied().max_by_key(|&separator| merit(separator)))
            .unwrap_or(b'\t');
        let shows_name = |line: &[u8]| {
            let words = words(line);
            let is_pattern = |word: &&[u8]| {
                Kind::of(word, syntax) == Kind::Sequence
                    || (Kind::of(word, syntax) == Kind::Codes
                        && word.is_ascii()
                        && !word.iter().any(u8::is_ascii_lowercase))
            };
            words.len() == 2
                && !line.iter().any(|sign| USUAL.contains(sign))
                && (are_headings(words.iter().copied(), syntax)
                    || (is_name(words[0], syntax) && is_pattern(&words[1])))
        };
        self.has_spaced_names = rows().any(shows_name);
        self.has_semicolon_rows = self.separator == b';'
            && rows().any(|line| line.contains(&b';') && are_headings(self.split(line, b';').iter(), syntax));
    }

    /// Whether a quoted cell goes on in the next line.
    fn is_unfinished(&self, line: &[u8]) -> bool {
        !self.syntax.is_verbatim()
            && line[0] != b'#'
            && opens_quote(line)
            && memchr::memchr_iter(b'"', line).count() % 2 == 1
    }

    /// Whether a line has sequence in a cell of its own before any quote, which a quoted note would swallow.
    fn is_whole_row(&self, line: &[u8]) -> bool {
        let unquoted = line.split(|&sign| sign == b'"').next().unwrap_or_default();
        unquoted.contains(&self.separator)
            && self.separator != b' '
            && unquoted
                .split(|&sign| sign == self.separator)
                .any(|cell| Kind::of(cell, self.syntax) == Kind::Sequence)
    }

    fn row(&mut self, number: u64, line: &[u8]) -> Result<Row> {
        let is_comment = self.syntax.rules.alphabet != Alphabet::Text
            && (line[0] == b'#' || (line[0] == b';' && !self.has_semicolon_rows));
        let line = &line[usize::from(is_comment)..];
        if self.syntax.is_verbatim() {
            return Ok(Row { number, cells: line.split(|&byte| byte == b'\t').collect(), is_comment });
        }
        let others = line.iter().copied().filter(|sign| USUAL.contains(sign));
        let separator = Some(self.separator).filter(|own| *own != b' ' && line.contains(own));
        let separator = separator.or_else(|| {
            others
                .min_by_key(|&sign| sign != b'\t')
                .filter(|&sign| self.separator != b' ' || sign == b'\t' || !line.contains(&b' '))
        });
        let mut cells = self.split(
            line,
            separator.unwrap_or(if self.separator == b' ' && line.starts_with(b"\"") { b' ' } else { b'\t' }),
        );
        if cells.len() == 1 && line.contains(&b' ') && !opens_quote(line) {
            cells = if is_comment { words(line) } else { self.split_at_spaces(line)? }.into_iter().collect();
        }
        Ok(Row { number, cells, is_comment })
    }

    fn split(&mut self, mut line: &[u8], separator: u8) -> Strings {
        if separator == b' ' && !line.starts_with(b"\"") {
            return words(line).into_iter().collect();
        }
        if separator == b'|' {
            line = line.strip_prefix(b"|").map_or(line, |rest| rest.strip_suffix(b"|").unwrap_or(rest));
        }
        if opens_quote(line) {
            return self.split_quoted(line, separator);
        }
        let (mut cells, mut start) = (Strings::with_capacity(line.len()), 0);
        for end in memchr::memchr_iter(separator, line)
            .filter(|&at| separator == b'\t' || !is_in_notation(line, at))
            .chain([line.len()])
        {
            let cell = line[start..end].trim_ascii();
            cells.push(if separator == b'|' { without_markup(cell) } else { cell });
            start = end + 1;
        }
        cells
    }

    fn split_quoted(&mut self, mut line: &[u8], separator: u8) -> Strings {
        self.quoted.take_if(|(known, _)| *known != separator);
        let (_, reader) =
            self.quoted.get_or_insert_with(|| (separator, ReaderBuilder::new().delimiter(separator).build()));
        reader.reset();
        let (mut cells, mut cell, mut length) = (Strings::default(), vec![0; line.len() + 1], 0);
        loop {
            let (result, read, written) = reader.read_field(line, &mut cell[length..]);
            (line, length) = (&line[read..], length + written);
            match result {
                ReadFieldResult::Field { .. } => cells.push(cell[..std::mem::take(&mut length)].trim_ascii()),
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::OutputFull | ReadFieldResult::End => return cells,
            }
        }
    }

    /// Spaces may part a name from its pattern, or only group a pattern's letters, or be those of a note.
    fn split_at_spaces<'l>(&self, line: &'l [u8]) -> Result<Vec<&'l [u8]>> {
        let (words, kind) = (words(line), |cell: &[u8]| Kind::of(cell, self.syntax));
        let from = |word: &[u8]| &line[word.as_ptr().addr() - line.as_ptr().addr()..];
        if self.are_primers && words.iter().all(|word| word.len() > 3 || kind(word) < Kind::Codes) {
            return Ok(words);
        }
        if enzymes::find(line).is_some()
            || (self.separator != b' ' && words.len() > 2 && kind(line) < Kind::Garbled)
        {
            return Ok(vec![line]);
        }
        let has_name = is_name(words[0], self.syntax) || (self.has_spaced_names && words.len() == 2);
        if !has_name && kind(line) != Kind::Text {
            // Letters are grouped evenly, so the first group is never the shorter.
            let may_be_name = match words[..] {
                [name, pattern] => {
                    kind(pattern) > Kind::Word
                        && (name.len() < pattern.len() || 2 * count_usual_bases(name) < name.len())
                }
                [name, first, second, ..] => {
                    first.len() == second.len()
                        && name.len() != first.len()
                        && count_usual_bases(name) < name.len()
                }
                _ => false,
            };
            let is_doubtful = self.syntax.rules.alphabet == Alphabet::Dna
                && words[0].iter().all(u8::is_ascii_alphabetic)
                && may_be_name;
            anyhow::ensure!(
                !is_doubtful,
                "{} may be a name or part of the pattern; put a tab after a name",
                excerpt(words[0])
            );
            if kind(line) != Kind::Garbled || words.iter().all(|word| kind(word) != Kind::Text) {
                return Ok(vec![line]);
            }
        }
        // Where some spaces are wider, those part the columns.
        let wide: Vec<&[u8]> = split_at_runs(line, 2);
        if wide.len() > 1
            && !wide[0].contains(&b' ') | wide[1..].iter().any(|cell| kind(cell) == Kind::Sequence)
        {
            return Ok(wide);
        }
        let is_grouped = |rest: &[&[u8]]| {
            rest.len() > 1
                && rest[1..].iter().all(|word| word.len() <= 13)
                && kind(from(rest[0])) == Kind::Sequence
        };
        Ok(
            match (1..words.len().min(8))
                .find(|&first| !is_name(words[first], self.syntax) && is_grouped(&words[first..]))
            {
                Some(first) => [&words[..first], &[from(words[first])]].concat(),
                None => words,
            },
        )
    }
}

/// Whether a word cannot be the first of a pattern's.
fn is_name(word: &[u8], syntax: Syntax) -> bool {
    let is_mark = matches!(word, [b'/' | b'[' | b'(', ..] | [b'5', b'\'' | b'-' | 0x80.., ..]);
    !is_mark && !matches!(Kind::of(word, syntax), Kind::Codes | Kind::Sequence | Kind::Garbled)
}
