//! Where things lie in version 1 of the index file; `docs/index.md` describes it. Files that users
//! have stored depend on every detail here.

use super::blocks::PAYLOAD;

pub const VERSION: u32 = 1;
/// The magic number and the version.
pub const HEADER: u64 = 12;
pub const END_MAGIC: &[u8; 8] = b"DFI-END\n";
/// That magic number and the [`Layout::fields`]. The digest follows.
pub const TRAILER: usize = 40;
/// A record's first letter, and the first byte of its name.
pub const RECORD_ENTRY: u64 = 16;
pub const MAX_SHARD: u64 = i32::MAX as u64;
pub const SYMBOLS: usize = 5;

/// What suffixes are sorted by.
#[inline]
pub fn symbol(letter: u8) -> u8 {
    match letter | 0x20 {
        b'a' => 0,
        b'c' => 1,
        b'g' => 2,
        b't' | b'u' => 3,
        _ => 4,
    }
}

/// How many symbols a shard's table of prefixes tells apart.
pub fn prefix_length(letters: u64) -> usize {
    (letters / 32).max(1).ilog(SYMBOLS as u64).min(10) as usize
}

/// What the last block holds, from which all else follows.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub letters: u64,
    pub shard_letters: u64,
    pub records: u64,
    pub name_bytes: u64,
}

/// A stretch of the letters, with its suffixes.
pub struct Shard {
    pub first_letter: u64,
    pub length: u64,
    pub letters_at: u64,
}

impl Shard {
    pub fn suffixes_at(&self) -> u64 {
        self.letters_at + self.length.next_multiple_of(4)
    }

    pub fn prefixes_at(&self) -> u64 {
        self.suffixes_at() + 4 * self.length
    }

    fn end(&self) -> u64 {
        self.prefixes_at() + 4 * (SYMBOLS.pow(prefix_length(self.length) as u32) as u64 + 1)
    }
}

impl Layout {
    pub fn fields(&self) -> [u64; 4] {
        [self.letters, self.shard_letters, self.records, self.name_bytes]
    }

    pub fn shards(&self) -> u64 {
        self.letters.div_ceil(self.shard_letters)
    }

    pub fn shard(&self, number: u64) -> Shard {
        let (full, first_letter) = (
            Shard { first_letter: 0, length: self.shard_letters, letters_at: 0 },
            number * self.shard_letters,
        );
        Shard {
            first_letter,
            length: self.shard_letters.min(self.letters - first_letter),
            letters_at: HEADER + number * full.end(),
        }
    }

    pub fn records_at(&self) -> u64 {
        self.shards().checked_sub(1).map_or(HEADER, |last| self.shard(last).end())
    }

    pub fn names_at(&self) -> u64 {
        self.records_at() + RECORD_ENTRY * (self.records + 1)
    }

    pub fn blocks(&self) -> u64 {
        (self.names_at() + self.name_bytes).div_ceil(PAYLOAD) + 1
    }
}
