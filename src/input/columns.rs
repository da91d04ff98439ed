//! Tells a table of names and sequences from plain sequence, whose lines may have numbers and spaces too.

use super::Unsupported;
use super::format::Format;

/// How many rows and columns are looked at.
const ROWS: usize = 20;
const COLUMNS: usize = 30;

/// The table's format and its first row below any headings, if these lines are such a table.
pub fn find<'h>(lines: impl Iterator<Item = &'h [u8]>) -> Option<(Format, &'h [u8])> {
    let lines: Vec<&[u8]> = lines.take(ROWS).collect();
    b"\t,; ".iter().find_map(|&separator| {
        let mut rows: Vec<Vec<&[u8]>> = lines.iter().map(|line| cells(line, separator)).collect();
        // The last line may be cut before its sequence.
        rows.pop_if(|last| last.len() < 2 && lines.len() > 1);
        let headings = usize::from(rows.len() > 1 && rows[0].iter().any(|cell| is_heading(cell)));
        let (skipped, column) = (headings..rows.len().min(2)).find_map(|skipped| {
            let column = sequence_column(&rows[skipped..], headings > 0)?;
            let has_names = headings > 0 || has_names(&rows[skipped..], column, separator);
            // An unknown heading is a short word over the sequence.
            let is_heading = rows[0].get(column).is_some_and(|cell| cell.len() < 20 && !is_bases(cell));
            (has_names && (skipped == 0 || is_heading)).then_some((skipped, column))
        })?;
        Some((Format::Table { separator, column: column as u8 }, lines[skipped]))
    })
}

/// Refuses a table that names each record after its sequence. As plain sequence its names would be searched.
pub fn check_order<'h>(lines: impl Iterator<Item = &'h [u8]>) -> Result<(), Unsupported> {
    let lines: Vec<&[u8]> = lines.take(ROWS).collect();
    let is_name = |cell: &&[u8]| {
        let letters: Vec<u8> = cell.iter().copied().filter(u8::is_ascii_alphabetic).collect();
        let is_codes = cell.iter().all(|sign| b"ACGTUNRYKMSWBDHV-.* ".contains(&sign.to_ascii_uppercase()));
        // The last group of a line may have a position after it.
        let is_last_group = is_bases(&letters) && cell.contains(&b' ');
        !(letters.is_empty() || is_codes || is_last_group)
    };
    let is_turned = |&separator: &u8| {
        let is_row = |line: &&&[u8]| match cells(line, separator)[..] {
            [first, ref others @ ..] => first.len() >= 4 && is_bases(first) && others.iter().any(is_name),
            [] => false,
        };
        2 * lines.iter().filter(is_row).count() >= lines.len().max(1)
    };
    match b"\t,;".iter().any(is_turned) {
        true => Err(Unsupported(
            "a table with the sequence before its name; swap them with: awk -F '[\\t,;]' '{ print \">\" $2; print $1 }' FILE",
        )),
        false => Ok(()),
    }
}

fn cells(line: &[u8], separator: u8) -> Vec<&[u8]> {
    let mut is_quoted = false;
    let ends_cell = |&byte: &u8| {
        is_quoted ^= byte == b'"';
        byte == separator && !is_quoted
    };
    let cells =
        line.split(ends_cell).filter(|cell| separator != b' ' || !cell.is_empty()).map(<[u8]>::trim_ascii);
    let cells = cells.map(|cell| cell.strip_prefix(b"\"").unwrap_or(cell));
    cells.map(|cell| cell.strip_suffix(b"\"").unwrap_or(cell)).take(COLUMNS).collect()
}

fn is_heading(cell: &[u8]) -> bool {
    ["seq", "sequence", "sequences"].iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

fn is_bases(cell: &[u8]) -> bool {
    10 * cell.iter().filter(|letter| b"ACGTUNacgtun-.".contains(letter)).count() >= 8 * cell.len()
}

/// The first column after the names that holds bases, or else one that holds long words, as of protein.
fn sequence_column(rows: &[Vec<&[u8]>], has_headings: bool) -> Option<usize> {
    let holds = |column: &usize, shortest: usize, is_kind: &dyn Fn(&[u8]) -> bool| {
        let is_letters =
            |cell: &[u8]| cell.iter().all(|sign| sign.is_ascii_alphabetic() || b"-.*?~".contains(sign));
        let cells = || rows.iter().filter_map(|row| row.get(*column).copied());
        let fitting = cells().filter(|cell| is_letters(cell) && is_kind(cell)).count();
        // A flawed row further down is for the parser to report.
        rows[0].get(*column).is_some_and(|cell| is_letters(cell) && is_kind(cell))
            && 2 * fitting >= rows.len()
            && cells().any(|cell| cell.len() >= shortest && is_letters(cell))
    };
    let is_one_case = |cell: &[u8]| !cell.iter().any(u8::is_ascii_lowercase);
    let bases = (1..COLUMNS).find(|column| holds(column, 4, &is_bases));
    bases.or_else(|| {
        (1..COLUMNS).find(|column| holds(column, if has_headings { 4 } else { 12 }, &is_one_case))
    })
}

/// Whether the first cells are names, and neither sequence nor positions in it.
fn has_names(rows: &[Vec<&[u8]>], column: usize, separator: u8) -> bool {
    let number = |row: &Vec<&[u8]>| str::from_utf8(row[0]).ok()?.parse::<u64>().ok();
    let letters = |row: &Vec<&[u8]>| {
        row[1..].iter().flat_map(|cell| cell.iter()).filter(|sign| !sign.is_ascii_digit()).count() as u64
    };
    if let [first, second, ..] = rows
        && let (Some(from), Some(to)) = (number(first), number(second))
    {
        // Positions may count down, and leave out the gaps.
        return from.abs_diff(to) < letters(first).min(letters(second)) / 2;
    }
    let is_name = |row: &Vec<&[u8]>| {
        let (name, sequence) = (row[0], row.get(column).copied().unwrap_or_default());
        let word = &name[name.iter().take_while(|sign| sign.is_ascii_digit()).count()..];
        let is_spelled = word.iter().all(|sign| sign.is_ascii_alphabetic() || b"-.*?~".contains(sign));
        let is_mixed = word.iter().any(u8::is_ascii_lowercase) && word.iter().any(u8::is_ascii_uppercase);
        let is_codes = word.iter().all(|sign| b"ACGTUNRYKMSWBDHV-.*".contains(&sign.to_ascii_uppercase()));
        // Letters are grouped evenly, so the first group is never much the shorter.
        let is_short = separator != b' ' && 2 * name.len() < sequence.len();
        !word.is_empty()
            && (b",;".contains(&separator)
                || !is_spelled
                || is_short
                || (!is_codes && (is_mixed || is_bases(sequence))))
    };
    // Among words and spaces, a name is followed by one word of sequence.
    let is_prose = separator == b' ' && rows.iter().any(|row| row.len() > 2 && row[1].len() < 20);
    !is_prose && 2 * rows.iter().filter(|row| is_name(row)).count() >= rows.len()
}
