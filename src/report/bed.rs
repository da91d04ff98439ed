//! BED, and bare offsets.

use super::row::{Row, RowFormat, push_number};
use crate::text::push_field;

/// BED6, then the matched text and perhaps the file.
pub struct Bed;

impl RowFormat for Bed {
    fn row(&self, row: &Row, out: &mut Vec<u8>) {
        // BED has no empty columns.
        push_field(out, if row.record.is_empty() { b"." } else { row.record });
        out.push(b'\t');
        push_number(out, row.start);
        out.push(b'\t');
        push_number(out, row.end);
        out.push(b'\t');
        push_field(out, row.pattern);
        out.push(b'\t');
        push_number(out, row.hit.errors.into());
        out.extend_from_slice(&[b'\t', row.hit.strand.sign(), b'\t']);
        row.push_matched(out);
        if let Some(file) = row.file {
            out.push(b'\t');
            push_field(out, file);
        }
        out.push(b'\n');
    }
}

/// Each start, followed by this byte.
pub struct Offsets(pub u8);

impl RowFormat for Offsets {
    fn row(&self, row: &Row, out: &mut Vec<u8>) {
        push_number(out, row.start);
        out.push(self.0);
    }
}
