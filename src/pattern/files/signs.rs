//! What the signs in a line of a table do: part its cells, quote them, or belong to them.

/// Those that part cells in any line that lacks its file's own separator.
pub const USUAL: &[u8] = b"\t;,";

/// A quote anywhere but at a cell's start is an ordinary sign.
pub fn opens_quote(line: &[u8]) -> bool {
    memchr::memchr_iter(b'"', line).any(|at| at == 0 || USUAL.contains(&line[at - 1]))
}

/// Whether the sign at `at` is inside the brackets of `N{15,19}` or `(A|T)`.
pub fn is_in_notation(line: &[u8], at: usize) -> bool {
    let open = line[at.saturating_sub(8)..at].iter().rev().position(|sign| b"([{".contains(sign));
    let close = || line[at..].iter().take(9).position(|sign| b")]}".contains(sign));
    let Some((before, after)) = open.and_then(|before| Some((before, close()?))) else { return false };
    let is_member = |member: &[u8]| member.len() == 1 || member.iter().all(u8::is_ascii_digit);
    line[at - before..at + after].split(|&sign| sign == line[at]).map(<[u8]>::trim_ascii).all(is_member)
}

/// A cell of Markdown without the signs for code and emphasis.
pub fn without_markup(mut cell: &[u8]) -> &[u8] {
    while let [first @ (b'`' | b'*'), inner @ .., last] = cell
        && first == last
    {
        cell = inner;
    }
    cell
}

pub fn words(line: &[u8]) -> Vec<&[u8]> {
    split_at_runs(line, 1)
}

/// Cuts at each run of at least this many spaces.
pub fn split_at_runs(mut line: &[u8], spaces: usize) -> Vec<&[u8]> {
    let mut cells = Vec::new();
    while let rest @ [_, ..] = line.trim_ascii_start() {
        let end =
            rest.windows(spaces).position(|run| run.iter().all(|&byte| byte == b' ')).unwrap_or(rest.len());
        cells.push(&rest[..end]);
        line = &rest[end..];
    }
    cells
}
