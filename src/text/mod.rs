//! Text that came from users: kept in little room, and made safe to print.

mod letters;
mod strings;

use std::borrow::Cow;
use std::fmt::Write;
use std::path::Path;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub use letters::{
    all_bytes, count_usual_bases, is_plain_dna, is_sequence_sign, is_usual_base, is_whole_number,
};
pub use strings::Strings;

/// Appends `bytes` with control characters spelled out, so that they cannot split a column or
/// command a terminal. Every other byte stays as it is, whatever its encoding.
#[inline(always)]
pub fn push_field(out: &mut Vec<u8>, bytes: &[u8]) {
    if all_bytes(bytes, |byte| matches!(byte, b' '..=b'~')) {
        push_short(out, bytes);
    } else {
        push_escaped(out, bytes);
    }
}

/// `extend_from_slice` for what is mostly a few bytes, where calling `memcpy` would be the cost.
#[inline(always)]
pub fn push_short(out: &mut Vec<u8>, bytes: &[u8]) {
    #[inline(always)]
    fn both_ends<const N: usize>(out: &mut Vec<u8>, bytes: &[u8]) {
        out.extend_from_slice(&bytes[..N]);
        out.truncate(out.len() + bytes.len() - 2 * N);
        out.extend_from_slice(&bytes[bytes.len() - N..]);
    }
    match bytes.len() {
        1 => out.push(bytes[0]),
        2..4 => both_ends::<2>(out, bytes),
        4..8 => both_ends::<4>(out, bytes),
        8..=16 => both_ends::<8>(out, bytes),
        _ => out.extend_from_slice(bytes),
    }
}

#[cold]
fn push_escaped(out: &mut Vec<u8>, bytes: &[u8]) {
    for piece in bytes.utf8_chunks() {
        out.extend_from_slice(printable(piece.valid().as_bytes()).as_bytes());
        out.extend_from_slice(piece.invalid());
    }
}

/// `bytes` as UTF-8, with control characters and invalid bytes spelled out.
pub fn printable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for letter in unicode(bytes).chars() {
        match letter {
            '\t' | '\n' | '\r' => text.extend(letter.escape_default()),
            _ if letter.is_control() => push_hex(&mut text, letter as u8),
            _ => text.push(letter),
        }
    }
    text
}

/// `bytes` as UTF-8, with invalid bytes spelled out so that different names stay different.
pub fn unicode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for piece in bytes.utf8_chunks() {
        text.push_str(piece.valid());
        piece.invalid().iter().for_each(|&byte| push_hex(&mut text, byte));
    }
    text
}

/// What `bytes` were meant to say: they are UTF-8, or else what Windows saves in the West.
pub fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}

fn push_hex(text: &mut String, byte: u8) {
    let _ = write!(text, "\\x{byte:02x}"); // writing to a String cannot fail
}

/// [`printable`], cut to a length that suits a message.
pub fn excerpt(bytes: &[u8]) -> String {
    const SHOWN: usize = 60;
    match bytes.get(..SHOWN) {
        Some(shown) if bytes.len() > SHOWN => printable(shown) + "...",
        _ => printable(bytes),
    }
}

/// A path, for a message.
pub fn shown(path: &Path) -> String {
    printable(path.as_os_str().as_encoded_bytes())
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// "1 hit", "1,200 hits".
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A byte as one column of a drawing.
pub fn one_column(byte: u8) -> char {
    if byte.is_ascii_graphic() || byte == b' ' { byte as char } else { '·' }
}

/// Breaks text into lines at its spaces.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.width() + 1 + word.width() <= width) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines
}

/// Fits text into so many columns. It takes out the middle, since names tend to differ at their ends.
pub fn shorten(text: String, width: usize) -> String {
    if text.width() <= width {
        return text;
    }
    let take = |letters: &mut dyn Iterator<Item = char>, mut room: usize| -> Vec<char> {
        letters
            .take_while(|letter| {
                room.checked_sub(letter.width().unwrap_or(0)).map(|left| room = left).is_some()
            })
            .collect()
    };
    let (front, back) = (take(&mut text.chars(), (width - 1) / 2), take(&mut text.chars().rev(), width / 2));
    front.into_iter().chain(['…']).chain(back.into_iter().rev()).collect()
}
