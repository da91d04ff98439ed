//! BAM and SAM, written here from the specification, give the reads as they were sequenced.

use fastrand::Rng;

use super::random::{self, pick};
use super::{Record, assert_same, find, for_seeds, formats, oracle, search};
use crate::matcher;
use crate::pattern::Rules;

const CODES: &[u8] = b"=ACMGRSVTWYHKDBN";
const TEXT: &str = "@HD\tVN:1.6\n@SQ\tSN:chr\tLN:99999\n";

/// Leaves only the letters that BAM can hold.
pub fn storable(records: &mut [Record]) {
    for letter in records.iter_mut().flat_map(|record| &mut record.letters) {
        *letter = Some(letter.to_ascii_uppercase()).filter(|letter| CODES.contains(letter)).unwrap_or(b'N');
    }
}

pub fn header(is_binary: bool) -> Vec<u8> {
    let size = |number: usize| (number as u32).to_le_bytes();
    let binary =
        [&b"BAM\x01"[..], &size(TEXT.len()), TEXT.as_bytes(), &size(1), &size(4), b"chr\0", &size(99999)];
    if is_binary { binary.concat() } else { TEXT.into() }
}

/// One record, on either strand, with or without qualities and with a tag of any length.
pub fn alignment(rng: &mut Rng, Record { name, letters }: &Record, flags: u16, is_binary: bool) -> Vec<u8> {
    let flags = flags | pick(rng, &[0, 0x4, 0x10]);
    let letters = if flags & 0x10 == 0 { letters.clone() } else { oracle::reverse_complement(letters) };
    let (has_qualities, tag) =
        (rng.bool() && !letters.is_empty(), "ACGT".repeat(random::size(rng, &[1, 5, 500])));
    if !is_binary {
        let sequence = if letters.is_empty() { "*".into() } else { String::from_utf8_lossy(&letters) };
        let qualities = if has_qualities { "@".repeat(letters.len()) } else { "*".into() };
        return format!("{name}\t{flags}\tchr\t7\t60\t*\t*\t0\t0\t{sequence}\t{qualities}\tXY:Z:{tag}\n")
            .into();
    }
    let code = |letter: Option<&u8>| CODES.iter().position(|code| Some(code) == letter).unwrap_or(0) as u8;
    let mut body = [0_i32, 6].map(i32::to_le_bytes).concat();
    body.extend([name.len() as u8 + 1, 60, 0x49, 0x12, 1, 0]);
    body.extend(flags.to_le_bytes());
    body.extend([letters.len() as i32, -1, -1, 0].map(i32::to_le_bytes).concat());
    body.extend([name.as_bytes(), b"\0", &((letters.len() as u32) << 4).to_le_bytes()].concat());
    body.extend(letters.chunks(2).map(|pair| code(pair.first()) << 4 | code(pair.get(1))));
    body.extend(letters.iter().map(|_| if has_qualities { 30 } else { 0xff }));
    body.extend(format!("XYZ{tag}\0").bytes());
    [&(body.len() as u32).to_le_bytes()[..], &body].concat()
}

#[test]
fn primary_reads_are_searched_and_a_cut_is_loud() {
    for_seeds(300, |rng| {
        let (mut records, is_binary) = (random::records(rng, 20_000), rng.bool());
        storable(&mut records);
        let (mut file, mut last) = (header(is_binary), 0);
        for record in &mut records {
            if rng.u8(..4) == 0 {
                let flags = pick(rng, &[0x100, 0x800]);
                file.extend(alignment(rng, record, flags, is_binary));
            }
            let (flags, mate) = pick(rng, &[(0, ""), (0x41, "/1"), (0x81, "/2"), (0x40, ""), (0xc1, "")]);
            last = file.len();
            file.extend(alignment(rng, record, flags, is_binary));
            record.name += mate;
        }
        let is_cut = rng.u8(..4) == 0;
        if is_cut {
            file.truncate(last + rng.usize(1..20));
            records.pop();
        }
        let file = if rng.bool() { formats::compress(rng, &file).concat() } else { file };
        let pattern = random::letters(rng, b"ACGT", 3);
        let (query, reading) = (find::query(rng, &[pattern], Rules::default()), random::reading(rng));
        let matcher = matcher::plan(&query, reading.level).unwrap();
        let (found, summary) = search(&file, &*matcher, &reading, random::options(rng, &file));
        assert_same(&found, &oracle::find(&query, &records), is_binary);
        assert_eq!(summary.fault.is_some(), is_cut, "{:?}", summary.fault);
        assert_eq!(
            summary.records,
            records.iter().filter(|record| !record.letters.is_empty()).count() as u64
        );
    });
}
