//! Illumina's sample sheets, whose sections are headed `[Header]`, `[Data]` or `[BCLConvert_Data]`.

use std::collections::VecDeque;

use super::{Expected, Row};

fn section_name(row: &Row) -> Option<String> {
    let name = row.cell(0).strip_prefix(b"[")?.strip_suffix(b"]").filter(|_| row.filled() == 1)?;
    Some(String::from_utf8_lossy(name).to_lowercase())
}

fn is_of_samples(row: &Row) -> bool {
    section_name(row).is_some_and(|name| name == "data" || name.ends_with("_data"))
}

pub fn is_among(rows: &VecDeque<Row>) -> bool {
    rows.iter().any(is_of_samples)
}

/// The rows of the first section that lists samples with their indexes. The others have settings, such
/// as the adapters, or list the same samples for another program.
pub fn samples(rows: VecDeque<Row>, expected: Expected) -> VecDeque<Row> {
    let rows = Vec::from(rows);
    let mut sections =
        rows.chunk_by(|_, next| section_name(next).is_none()).filter(|section| is_of_samples(&section[0]));
    let first = sections.clone().next();
    let chosen = sections.find(|section| section.iter().any(|row| row.has_sequence(expected))).or(first);
    chosen.map_or(VecDeque::new(), |section| section[1..].iter().cloned().collect())
}
