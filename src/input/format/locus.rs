//! What the annotation of a GenBank or EMBL record says of its name, its length and its shape.

use crate::input::Chunk;

/// What programs write where a record has no accession yet, in lower case.
const PLACEHOLDERS: [&str; 9] =
    ["unknown", "<unknown", "xxx", "xxxxxxxx", "none", "null", "na", "n/a", "urn"];

/// Gathers the facts from a record's lines.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Locus {
    /// The best name so far.
    name: Vec<u8>,
    /// Whether that is the locus with its length run into it, as when it was too long for its columns.
    is_run_together: bool,
    /// The number of letters.
    pub length: Option<u64>,
}

fn number(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}

/// Whether a word tells its record from others, as `unknown.1`, `XXX` and a bare `1` do not.
fn is_accession(word: &[u8]) -> bool {
    let stem = word.split(|&byte| byte == b'.').next().unwrap_or_default();
    stem.iter().any(u8::is_ascii_alphabetic)
        && !PLACEHOLDERS.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(stem))
}

impl Locus {
    /// Takes the words of a line, and gives the last record in `out` what they tell.
    pub fn read(&mut self, words: &[&[u8]], out: &mut Chunk) {
        match *words {
            [b"LOCUS" | b"ID", ..] => {
                *self = Locus::begin(words);
                let is_circular = |word: &&[u8]| word.to_ascii_lowercase().ends_with(b"circular");
                if let Some(part) = out.parts.last_mut() {
                    part.says_circular = words.iter().skip(2).any(is_circular);
                }
            }
            [b"VERSION" | b"SV", version, ..] if is_accession(version) => {
                (self.name, self.is_run_together) = (version.into(), false);
            }
            // A submission names its entry so: AC * _contig1.
            [b"AC", b"*", name, ..] if !is_accession(&self.name) => {
                self.name = name.strip_prefix(b"_").unwrap_or(name).into()
            }
            [b"AC", name, ..] if !is_accession(&self.name) && is_accession(name) => self.name = name.into(),
            [b"SQ", _, length, b"BP" | b"AA", ..] => self.length = number(length),
            [b"source", span, ..] => self.part_from_length(span.strip_prefix(b"1..").unwrap_or_default()),
            // Assemblers put the length in the name: NODE_1_length_80_cov_5.
            [b"ORIGIN", ..] if self.is_run_together => {
                let fields: Vec<&[u8]> = self.name.split(|byte| b"_=".contains(byte)).collect();
                let length = fields.windows(2).find(|pair| matches!(pair[0], b"length" | b"len"));
                self.part_from_length(&length.map_or(Vec::new(), |pair| pair[1].into()));
            }
            _ => return,
        }
        out.retitle(&self.name);
    }

    fn begin(words: &[&[u8]]) -> Locus {
        let name = words.get(1).copied().unwrap_or_default().to_vec();
        match *words {
            [b"ID", accession, b"SV", version, ..]
                if number(version).is_some() && is_accession(accession) =>
            {
                Locus { name: [accession, version].join(&b'.'), ..Locus::default() }
            }
            [b"LOCUS", _, b"bp" | b"aa", ..] => Locus { name, is_run_together: true, length: None },
            [b"LOCUS", _, length, b"bp" | b"aa", ..] => {
                Locus { name, is_run_together: false, length: number(length) }
            }
            _ => Locus { name, ..Locus::default() },
        }
    }

    /// Takes these digits off a name that has run into them.
    fn part_from_length(&mut self, digits: &[u8]) {
        if self.is_run_together
            && number(digits).is_some()
            && self.name.len() > digits.len()
            && self.name.ends_with(digits)
        {
            self.name.truncate(self.name.len() - digits.len());
            (self.is_run_together, self.length) = (false, number(digits));
        }
    }
}
