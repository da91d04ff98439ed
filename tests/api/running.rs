//! Runs over readers, files and folders: their order, their stops and their errors.

use super::*;
use std::ops::ControlFlow;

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
    assert_eq!(search.warnings(), [format!("{}: skipped 1 empty record, from empty on", path.display())]);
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
