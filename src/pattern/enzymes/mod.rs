//! Restriction enzymes by name. `scripts/enzymes.py` makes the table from REBASE.

use std::collections::HashMap;
use std::sync::LazyLock;

/// No name is longer, even as it is sold: "FastDigest Eco1269I-HFv2®".
const LONGEST_NAME: usize = 32;

#[derive(Clone, Copy)]
pub struct Enzyme {
    pub name: &'static str,
    /// In IUPAC codes, without the cut.
    pub site: &'static str,
}

/// An enzyme, as someone named it.
pub struct Named {
    pub enzyme: Enzyme,
    /// Whether the name has REBASE's own capitals and numeral, whatever a vendor put round it.
    pub is_proper: bool,
}

/// Every commercially available enzyme, in the order of their names.
pub fn all() -> impl Iterator<Item = Enzyme> {
    let rows = include_str!("rebase.tsv").lines().filter_map(|line| line.split_once('\t'));
    rows.map(|(name, site)| Enzyme { name, site })
}

/// The enzyme that `text` names: `EcoRI`, `Eco RI`, `ecor1`, `EcoRl`, `EcoRI-HF®`, `Nt.BspQI`.
pub fn find(text: &[u8]) -> Option<Named> {
    static BY_NAME: LazyLock<HashMap<String, Enzyme>> =
        LazyLock::new(|| all().map(|enzyme| (enzyme.name.to_lowercase().replace('-', ""), enzyme)).collect());
    let is_bases = text.iter().all(|letter| b"ACGTN".contains(letter));
    let text = str::from_utf8(text).ok().filter(|_| text.len() <= LONGEST_NAME && !is_bases)?;
    let name = without_trade_marks(text);
    let key = name.to_ascii_lowercase();
    let enzyme = *BY_NAME.get(&key).or_else(|| BY_NAME.get(&with_roman_numeral(&key)))?;
    Some(Named { enzyme, is_proper: name == enzyme.name.replace('-', "") })
}

/// Improved and nicking versions have the site of the enzyme that they were made from.
fn without_trade_marks(text: &str) -> String {
    let mut name = text.replace(|sign: char| sign.is_whitespace() || "-‐‑–_®™αᵅ".contains(sign), "");
    for prefix in ["fastdigest", "nt.", "nb."] {
        if name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix)) {
            name.drain(..prefix.len());
        }
    }
    for suffix in ["v2", "hf"] {
        if name.to_ascii_lowercase().ends_with(suffix) {
            name.truncate(name.len() - suffix.len());
        }
    }
    name
}

/// Numerals get typed as `3`, `111` and `lll`.
fn with_roman_numeral(key: &str) -> String {
    let stem = key.trim_end_matches(['1', 'l']);
    let written = [('2', "ii"), ('3', "iii"), ('4', "iv"), ('5', "v")];
    let numeral =
        written.iter().find_map(|&(digit, roman)| Some(key.strip_suffix(digit)?.to_owned() + roman));
    numeral.unwrap_or_else(|| stem.to_owned() + &"i".repeat(key.len() - stem.len()))
}

/// Whether `text` is built like an enzyme's name: a capital, two small letters, a strain and a numeral.
pub fn is_like_name(text: &[u8]) -> bool {
    let genus = text.iter().rposition(|byte| b".-".contains(byte)).map_or(text, |prefix| &text[prefix + 1..]);
    matches!(genus, [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z', .., b'I' | b'V' | b'X'] if text.len() <= 12)
}

/// The enzyme whose name is one slip of the hand away.
pub fn nearest(text: &str) -> Option<Enzyme> {
    let distance = |enzyme: &Enzyme| strsim::osa_distance(&enzyme.name.to_lowercase(), &text.to_lowercase());
    all().filter(|enzyme| text.len() <= LONGEST_NAME && distance(enzyme) == 1).max_by_key(|enzyme| {
        enzyme.name.bytes().zip(text.bytes()).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
    })
}
