//! The released library, used as another crate would use it.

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

#[test]
fn strands_are_three_and_ordered() {
    // No wildcard arm: a new variant would break such a match in a user's crate.
    let sign = |strand| match strand {
        Forward => '+',
        Reverse => '-',
        Both => '.',
    };
    let mut strands = [Both, Forward, Reverse];
    strands.sort();
    assert_eq!(strands.map(sign), ['+', '-', '.']);
    assert_eq!(format!("{strands:?}"), "[Forward, Reverse, Both]");
}

#[test]
fn a_hit_tells_all_about_itself() {
    let search = pattern("GGGGG").pattern(Vec::from(b"TTACG")).mismatches(1).build().unwrap();
    let mut hits = Vec::new();
    let receive = |hit: Hit<'_>| {
        let (record, matched): (&[u8], Vec<u8>) = (hit.record(), hit.matched());
        let numbers: (u64, u64, usize, usize) = (hit.start(), hit.end(), hit.pattern(), hit.errors());
        hits.push((record.to_vec(), numbers, hit.strand(), matched));
        assert!(format!("{hit:?}").contains("two"));
        Continue(())
    };
    let summary = search.run_reader(&b">one\nAA\n>two words\nAAcg\nTCAAA\n"[..], receive).unwrap();
    assert_eq!(hits, [(b"two".to_vec(), (2, 7, 1, 1), Reverse, b"TGAcg".to_vec())]);
    let Summary { letters, warnings, .. } = summary;
    assert_eq!((letters, warnings), (11_u64, Vec::<String>::new()));
}

#[test]
fn hits_come_by_start_end_strand_and_pattern() {
    let search = pattern("AACC").pattern("GTT").pattern("AAC").pattern("AAM").pattern("AA").build().unwrap();
    let mut patterns = Vec::new();
    let receive = |hit: Hit| {
        patterns.push((hit.record().len(), hit.pattern()));
        Continue(())
    };
    search.run_reader("AACC".as_bytes(), receive).unwrap();
    // Sequence without a header has an empty name.
    assert_eq!(patterns, [(0, 4), (0, 2), (0, 3), (0, 1), (0, 0)]);
}

#[test]
fn alphabets() {
    assert_eq!(Alphabet::default(), Alphabet::Dna);
    assert_eq!(starts(pattern("AAY").alphabet(Alphabet::Dna), "aauCGTT"), [0, 4]);
    assert_eq!(places(pattern("KXE").alphabet(Alphabet::Protein), ">p\nMkLE\n"), [(1, 4, Forward, 0)]);
    assert_eq!(places(pattern("a\nb").alphabet(Alphabet::Text), ">a\nbA\nb"), [(1, 4, Forward, 0)]);
}

#[test]
fn strands() {
    let (forward, reverse) = ((0, 3, Forward, 0), (4, 7, Reverse, 0));
    assert_eq!(places(SearchBuilder::default().pattern("AAC"), "AACCGTT"), [forward, reverse]);
    assert_eq!(places(pattern("AAC").strand(Both), "AACCGTT"), [forward, reverse]);
    assert_eq!(places(pattern("AAC").strand(Forward), "AACCGTT"), [forward]);
    assert_eq!(places(pattern("AAC").strand(Reverse), "AACCGTT"), [reverse]);
    assert_eq!(places(pattern("GAATTC"), "GAATTC"), [(0, 6, Both, 0)]);
}

#[test]
fn mismatches_and_edits_replace_each_other() {
    let (probe, changed, shortened) = (pattern("ACGCTCA"), "TTACGGTCATT", "TTACGTCATT");
    assert_eq!(places(probe.clone(), changed), []);
    assert_eq!(places(probe.clone().mismatches(1), changed), [(2, 9, Forward, 1)]);
    assert_eq!(places(probe.clone().mismatches(0).edits(1), shortened), [(2, 8, Forward, 1)]);
    assert_eq!(places(probe.clone().edits(1).mismatches(1), shortened), []);
    assert_eq!(places(probe.mismatches(1).edits(0), changed), []);
}

#[test]
fn exact_ends_and_pams() {
    // The mismatch is the fourth letter of seven, and the PAM is TGG.
    let (probe, text) = (pattern("ACGCTCA").mismatches(1), "TTACGGTCATGG");
    assert_eq!(starts(probe.clone().exact_start(3), text), [2]);
    assert_eq!(places(probe.clone().exact_start(4), text), []);
    assert_eq!(starts(probe.clone().exact_end(3), text), [2]);
    assert_eq!(places(probe.clone().exact_end(4), text), []);
    // Here it is the first letter, which tells the two ends apart.
    assert_eq!(places(probe.clone().exact_start(1), "TCGCTCA"), []);
    assert_eq!(starts(probe.clone().exact_end(1), "TCGCTCA"), [0]);
    assert_eq!(places(probe.clone().pam("NGG"), text), [(2, 12, Forward, 1)]);
    assert_eq!(places(probe.mismatches(2).pam(b"NGA"), text), []);
}

#[test]
fn switches_go_on_and_off() {
    type Switch = fn(SearchBuilder, bool) -> SearchBuilder;
    let check = |switch: Switch, letters: &str, text: &str, on: &[u64], off: &[u64]| {
        let builder = pattern(letters).strand(Forward);
        assert_eq!(starts(builder.clone(), text), off);
        assert_eq!(starts(switch(builder.clone(), true), text), on);
        assert_eq!(starts(switch(switch(builder, true), false), text), off);
    };
    check(SearchBuilder::literal, "AN", "ACAN", &[2], &[0, 2]);
    check(SearchBuilder::case_sensitive, "AC", "acAC", &[2], &[0, 2]);
    check(SearchBuilder::ambiguous_text, "AC", "ACAYAR", &[0, 2], &[0]);
    check(SearchBuilder::regex, "AA", "AAAA", &[0, 2], &[0, 1, 2]);
    check(SearchBuilder::circular, "AC", "CACA", &[1, 3], &[1]);
    assert_eq!(
        places(pattern("(CAG)+").regex(true), "CAGCAGTCTG"),
        [(0, 6, Forward, 0), (7, 10, Reverse, 0)]
    );
    assert_eq!(places(pattern("GAATTC").circular(true), "TTCAAGAA"), [(5, 11, Both, 0)]);
}

#[test]
fn bad_options_are_errors() {
    for (builder, cause) in [
        (Search::builder(), "no pattern"),
        (pattern(""), "empty"),
        (pattern("ACJT"), "'J' at position 3"),
        (pattern("ACGT").pam("J"), "'J'"),
        (pattern("ACGT").mismatches(4), "match everywhere"),
        (pattern("ACGT").mismatches(1).exact_end(5), "exact end"),
        (pattern("ACGT").regex(true).edits(1), "cannot be combined"),
        (pattern("(AC").regex(true), "unclosed group"),
        (pattern("MK").alphabet(Alphabet::Protein).strand(Reverse), "only DNA"),
    ] {
        let error: Box<dyn std::error::Error + Send + Sync> = builder.build().unwrap_err().into();
        assert!(error.is::<Error>() && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn the_reader_and_the_receiver_may_borrow_and_need_not_be_sync() {
    struct Counting<'a>(&'a [u8], &'a mut std::cell::Cell<usize>);
    impl Read for Counting<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(buffer).inspect(|count| self.1.set(self.1.get() + count))
        }
    }
    let (text, expected) = many_records();
    for threads in [0, 1, 2, 7] {
        let search = pattern("GAATTC").threads(threads).build().unwrap();
        let (mut bytes, mut sites) = (std::cell::Cell::new(0), std::cell::RefCell::new(Vec::new()));
        let borrowed = &mut sites;
        let summary = search.run_reader(Counting(text.as_bytes(), &mut bytes), move |hit| {
            borrowed.borrow_mut().push(site(&hit));
            Continue(())
        });
        assert_eq!((summary.unwrap().letters, bytes.get()), (56 * MANY as u64, text.len()));
        assert!(sites.into_inner() == expected, "{threads} threads");
    }
}

#[test]
fn one_search_serves_several_threads_and_runs_within_itself() {
    let (text, _) = many_records();
    let search = pattern("GAATTC").threads(2).build().unwrap();
    let count = || {
        let (mut hits, mut inner) = (0, Vec::new());
        let receive = |_: Hit| {
            hits += 1;
            if hits == MANY / 2 {
                inner = sites_in(&search, testdata("lambda.fa")).0;
            }
            Continue(())
        };
        search.run_reader(text.as_bytes(), receive).unwrap();
        (hits, inner.len())
    };
    std::thread::scope(|scope| {
        for run in [scope.spawn(count), scope.spawn(count), scope.spawn(count)] {
            assert_eq!(run.join().unwrap(), (MANY, 5));
        }
    });
}

#[test]
fn the_receiver_is_not_called_after_it_stops() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("damaged at its end");
    std::fs::write(&path, many_records().0 + "@cut\nAC").unwrap();
    for (threads, wanted) in [(1, 1), (2, 1), (7, 1), (1, 9000), (2, 9000), (7, 9000)] {
        let search = pattern("GAATTC").pattern("AAAAAA").threads(threads).build().unwrap();
        let stop = |calls: &mut usize| {
            *calls += 1;
            if *calls < wanted { Continue(()) } else { Break(()) }
        };
        let (mut from_file, mut from_endless) = (0, 0);
        search.run_path(&path, |_| stop(&mut from_file)).unwrap();
        search.run_reader(io::repeat(b'A'), |_| stop(&mut from_endless)).unwrap();
        assert_eq!((from_file, from_endless), (wanted, wanted));
    }
}

#[test]
fn a_panic_in_the_receiver_reaches_the_caller() {
    let (text, _) = many_records();
    for threads in [1, 7] {
        let search = pattern("GAATTC").threads(threads).build().unwrap();
        let receive = |hit: Hit| if hit.record() == b"r9000" { panic!("on purpose") } else { Continue(()) };
        let run = std::panic::AssertUnwindSafe(|| search.run_reader(text.as_bytes(), receive));
        assert!(std::panic::catch_unwind(run).is_err());
        assert_eq!(sites_in(&search, testdata("lambda.fa")).0.len(), 5);
    }
}

#[test]
fn files_may_be_plain_or_compressed() {
    let (folder, search) = (TempDir::new().unwrap(), pattern("GAATTC").threads(3).build().unwrap());
    let (text, expected) = many_records();
    let packed = gzip(text.as_bytes());
    for bytes in [text.as_bytes(), &packed, &zstd::encode_all(text.as_bytes(), 1).unwrap()] {
        std::fs::write(folder.path().join("reads"), bytes).unwrap();
        let (sites, summary) = sites_in(&search, folder.path().join("reads"));
        assert!(sites == expected && summary.unwrap().letters == 56 * MANY as u64);
    }
    assert_eq!(search.run_reader(&packed[..], |_| Continue(())).unwrap().letters, 56 * MANY as u64);

    let bare = folder.path().join("bare").to_str().unwrap().to_owned();
    std::fs::write(&bare, "CGAATTC\n").unwrap();
    assert_eq!(sites_in(&search, bare.as_str()).0, [(bare, 1)]);
}

#[test]
fn an_index_gives_the_hits_of_its_sources() {
    // A long pattern is looked up, and a short one is scanned for.
    for letters in ["AGATCGGAAGAGC", "AC"] {
        let search = pattern(letters).build().unwrap();
        let expected = ["scaffold.fa", "reads.fq"].map(|name| sites_in(&search, testdata(name)).0).concat();
        let (sites, summary) = sites_in(&search, testdata("scaffold.v1.dfi"));
        assert!(!sites.is_empty() && summary.unwrap().warnings.is_empty());
        assert_eq!(sites, expected);
    }
}

#[test]
fn oddities_are_warnings() {
    let search = pattern("GAATTC").build().unwrap();
    let summary = search.run_reader("my notes\n>r\nGAATTC\n".as_bytes(), |_| Continue(())).unwrap();
    assert_eq!((summary.letters, summary.warnings.len()), (6, 1));
    assert!(summary.warnings[0].contains("above the first header"));
    assert_eq!(search.run_reader(io::empty(), |_| panic!("a hit in nothing")).unwrap().letters, 0);
}

#[test]
fn hits_before_an_error_stand() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the line is down"))
        }
    }
    let (folder, (text, expected)) = (TempDir::new().unwrap(), many_records());
    let path = folder.path().join("cut.fq");
    std::fs::write(&path, format!("{text}@last\nCCCC\n+\nII")).unwrap();
    for threads in [1, 2, 7] {
        let search = pattern("GAATTC").threads(threads).build().unwrap();
        let (sites, outcome) = sites_in(&search, &path);
        let message = outcome.unwrap_err().to_string();
        assert!(sites == expected);
        assert!(
            ["cut.fq", "record last", "cut short"].iter().all(|part| message.contains(part)),
            "{message}"
        );

        let mut sites = Vec::new();
        let outcome = search.run_reader(text.as_bytes().chain(Broken), |hit| {
            sites.push(site(&hit));
            Continue(())
        });
        assert!(outcome.unwrap_err().to_string().contains("the line is down"));
        assert!(sites == expected);
    }
}

#[test]
fn an_unreadable_path_is_named() {
    let search = pattern("A").build().unwrap();
    for (name, cause) in [("missing", "missing: No such file"), ("protocol", "protocol: is a directory")] {
        let (sites, outcome) = sites_in(&search, testdata(name));
        assert!(sites.is_empty() && outcome.unwrap_err().to_string().contains(cause), "{name}");
    }
}

#[test]
fn a_pattern_file_gives_names_and_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sites.fa");
    std::fs::write(&path, ">empty\n>EcoRI\nGAATTC\n").unwrap();
    let search = pattern("CCG").pattern_file(&path).build().unwrap();
    assert_eq!(
        search.warnings(),
        [format!("{}: line 1, record empty: skipped, since it is empty", path.display())]
    );
    let mut hits = Vec::new();
    let receive = |hit: Hit| {
        hits.push((hit.start(), hit.pattern(), hit.pattern_name().to_vec(), hit.file().to_owned()));
        ControlFlow::Continue(())
    };
    search.run_reader(&b"CCGAATTC"[..], receive).unwrap();
    assert_eq!(hits, [(0, 0, b"CCG".into(), "".into()), (2, 1, b"EcoRI".into(), "".into())]);
    let error = Search::builder().pattern_file("missing.tsv").build().unwrap_err();
    assert!(error.to_string().starts_with("missing.tsv: No such file"));
}

#[test]
fn several_paths_are_searched_in_order_until_a_stop_or_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::create_dir(path("d")).unwrap();
    for (name, text) in
        [("z", "notes\n>z\nAAC\n"), ("d/a", ">a\nCAAC\n"), ("d/b", ">b\nAAC\n"), ("d/c.pdf", "%PDF-")]
    {
        std::fs::write(path(name), text).unwrap();
    }
    let search = pattern("AAC").build().unwrap();
    let run = |names: &[&str], most: usize| {
        let mut files = Vec::new();
        let summary = search.run_paths(names.iter().map(|name| path(name)), |hit| {
            files.push(hit.file().to_owned());
            if files.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        (files, summary)
    };
    let (files, summary) = run(&["z", "d"], 9);
    let Summary { letters, warnings, .. } = summary.unwrap();
    assert_eq!((files, letters, warnings.len()), (["z", "d/a", "d/b"].map(path).into(), 10, 2));
    assert!(warnings[0].starts_with(&format!("{}: skipped 1 line", path("z").display())));
    assert!(warnings[1].starts_with("passed over 1 file"));

    let (files, summary) = run(&["d", "missing", "z"], 1);
    assert!(files == [path("d/a")] && summary.is_ok());
    let (files, summary) = run(&["d/b", "missing", "z"], 9);
    assert!(files == [path("d/b")] && summary.unwrap_err().to_string().contains("missing: No such file"));
    assert_eq!(run(&[], 9).1.unwrap().letters, 0);
}
