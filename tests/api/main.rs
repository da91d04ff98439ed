//! The released library, used as another crate would use it.

mod options;
mod running;

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Read, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use dnafind::Strand::{Both, Forward, Reverse};
use dnafind::{Alphabet, Error, Hit, Search, SearchBuilder, Strand, Summary};
use flate2::write::GzEncoder;
use tempfile::TempDir;

/// Start, end, strand and errors.
type Place = (u64, u64, Strand, usize);

/// Enough of [`many_records`] to fill several blocks, so that threads share them.
const MANY: usize = 20_000;

fn pattern(letters: &str) -> SearchBuilder {
    Search::builder().pattern(letters)
}

fn places(builder: SearchBuilder, text: &str) -> Vec<Place> {
    let mut places = Vec::new();
    let receive = |hit: Hit| {
        places.push((hit.start(), hit.end(), hit.strand(), hit.errors()));
        Continue(())
    };
    builder.build().unwrap().run_reader(text.as_bytes(), receive).unwrap();
    places
}

fn starts(builder: SearchBuilder, text: &str) -> Vec<u64> {
    places(builder, text).into_iter().map(|place| place.0).collect()
}

fn site(hit: &Hit<'_>) -> (String, u64) {
    (String::from_utf8(hit.record().to_vec()).unwrap(), hit.start())
}

fn sites_in(search: &Search, path: impl AsRef<Path>) -> (Vec<(String, u64)>, Result<Summary, Error>) {
    let mut sites = Vec::new();
    let outcome = search.run_path(path, |hit| {
        sites.push(site(&hit));
        Continue(())
    });
    (sites, outcome)
}

/// Reads of 56 letters, and the one place in each where GAATTC is.
fn many_records() -> (String, Vec<(String, u64)>) {
    let sites: Vec<_> = (0..MANY).map(|n| (format!("r{n}"), n as u64 % 50)).collect();
    let read = |(name, start): &(String, u64)| {
        format!("@{name}\n{:C<56}\n+\n{}\n", "C".repeat(*start as usize) + "GAATTC", "I".repeat(56))
    };
    (sites.iter().map(read).collect(), sites)
}

fn testdata(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "testdata", name].iter().collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A lost trait or a changed signature fails to compile.
const _: () = {
    const fn shareable<T: Send + Sync + Unpin + Debug>() {}
    const fn plain_data<T: Clone + UnwindSafe + RefUnwindSafe + 'static>() {}
    const fn ordered<T: Copy + Eq + Ord + Hash>() {}
    const fn choice<T: Copy + Eq + Default>() {}
    const fn error<T: std::error::Error + Display + UnwindSafe + RefUnwindSafe + 'static>() {}
    shareable::<Search>();
    shareable::<SearchBuilder>();
    shareable::<Hit<'_>>();
    shareable::<Summary>();
    shareable::<Error>();
    shareable::<Strand>();
    shareable::<Alphabet>();
    plain_data::<SearchBuilder>();
    plain_data::<Summary>();
    plain_data::<Strand>();
    plain_data::<Alphabet>();
    ordered::<Strand>();
    choice::<Alphabet>();
    error::<Error>();

    const fn _covariant<'short, 'long: 'short>(hit: &'short Hit<'long>) -> &'short Hit<'short> {
        hit
    }
    let _: fn() -> ExitCode = dnafind::run_command_line;
};
