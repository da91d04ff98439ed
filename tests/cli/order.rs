//! What several inputs print, and in which order, however the work is divided.

use crate::{Folder, Outcome, SCHEDULES, folder};

/// `a` is by far the longest, so the others would finish before it.
fn mixed() -> Folder {
    folder()
        .with("a", format!(">a1\nAAC{}\nAAC\n>a2\nGTT\n", "C".repeat(3000)))
        .with("noted", "my notes\n>n\nCAAC\n")
        .with("cut", "@c1\nAAC\n+\nIII\n@c2\nCCC\n+\nI")
        .with("d/1", ">d1\nAAC\n")
        .with("d/2/joined", ">j1\nAACCCCCCCCCCCCCCCCCCCCCCCCCCCCCC>j2\nAAC\n")
        .with("d/3.fai", "d1\t3\t4\t3\t4\n")
        .with("d/4", ">d4\nCCC\n")
        .with("z", ">z\nCCAAC\n")
}

const MIXED: &str = "a noted missing cut d z";
const NOTED: &str = "dnafind: noted: warning: skipped 1 line";
const MISSING: &str = "dnafind: missing: No such file";
const CUT: &str = "dnafind: cut: line";
const JOINED: &str = "dnafind: d/2/joined: warning: line 2: a '>'";
const PASSED: &str = "dnafind: passed over 1 file";

impl Outcome {
    /// Asserts the status and the lines. A message need only begin as given.
    #[track_caller]
    fn shows(self, status: i32, expected: &[&str]) {
        let lines = self.stdout.replace('\t', "|");
        let fits = |(line, wanted): (&str, &&str)| {
            if wanted.starts_with("dnafind: ") { line.starts_with(wanted) } else { line == *wanted }
        };
        assert!(lines.lines().count() == expected.len() && lines.lines().zip(expected).all(fits), "{lines}");
        assert_eq!(self.status, status);
    }
}

#[test]
fn a_files_messages_follow_its_rows_and_precede_the_next_files() {
    let folder = mixed();
    for options in SCHEDULES {
        folder.run(&format!("dnafind AAC {MIXED} {options} 2>&1 | cut -f 1,2,8")).shows(
            2,
            &[
                "a1|0|a",
                "a1|3003|a",
                "a2|0|a",
                "n|1|noted",
                NOTED,
                MISSING,
                "c1|0|cut",
                CUT,
                "d1|0|d/1",
                "j1|0|d/2/joined",
                "j2|0|d/2/joined",
                JOINED,
                "z|2|z",
                PASSED,
            ],
        );
    }
}

#[test]
fn counts_and_names_keep_that_order_and_leave_out_a_damaged_file() {
    let folder = mixed();
    for options in SCHEDULES {
        let run = |flags: &str| folder.run(&format!("dnafind {flags} AAC {MIXED} {options} 2>&1"));
        for (flags, a) in [("-c", "a|3"), ("filter -c", "a|2")] {
            run(flags).shows(
                2,
                &[a, "noted|1", NOTED, MISSING, CUT, "d/1|1", "d/2/joined|2", JOINED, "d/4|0", "z|1", PASSED],
            );
        }
        for command in ["find", "filter"] {
            folder
                .run(&format!("dnafind {command} -l AAC z missing d/4 noted a {options} 2>&1"))
                .shows(2, &["z", MISSING, "noted", NOTED, "a"]);
        }
    }
}

#[test]
fn records_keep_that_order() {
    let folder = mixed();
    for options in SCHEDULES {
        folder.run(&format!("dnafind filter AAC z noted missing cut d/4 d/1 {options} 2>&1")).shows(
            2,
            &[">z", "CCAAC", ">n", "CAAC", NOTED, MISSING, "@c1", "AAC", "+", "III", CUT, ">d1", "AAC"],
        );
    }
}

#[test]
fn a_damaged_file_adds_no_count_that_could_be_too_low() {
    let folder = mixed();
    for options in SCHEDULES {
        let run =
            |flags: &str| folder.run(&format!("dnafind -e AAC -e TAT --count-by {flags} {options} 2>&1"));
        run("pattern a cut z").shows(2, &[CUT, "AAC|4", "TAT|0"]);
        run("pattern cut").shows(2, &[CUT]);
        run("record a cut z").shows(2, &["a1|2", "a2|1", "c1|1", CUT, "z|1"]);
        run("record -H cut d/4").shows(2, &["c1|1|cut", CUT, "d4|0|d/4"]);
        let apart = folder.run(&format!("dnafind AAC --count-by pattern -H a cut z {options}"));
        assert_eq!(apart.fails(CUT).stdout, "AAC\t3\ta\nAAC\t1\tz\n");
    }
}

#[test]
fn many_files_of_every_kind_come_in_sorted_order() {
    let (mut folder, mut expected) = (folder(), String::new());
    for n in 0..60 {
        let start = if n % 7 == 0 { 2000 } else { n };
        folder = folder.with(&format!("d/{n:02}"), format!(">r{n}\n{}AAC\n", "C".repeat(start)));
        expected += &format!("r{n}|{start}\n");
    }
    let line = "gzip d/?1 && for f in d/?2; do dnafind filter N $f -o $f.bgz && rm $f; done";
    folder.run(line).prints("");
    for options in ["-j 1", "-j 2", "-j 7", "-j 7 --chunk-size 50", "-j 2 --chunk-size 50 --mmap"] {
        folder.run(&format!("dnafind AAC d {options} 2>&1 | cut -f 1,2")).prints(&expected);
    }
}

#[test]
fn what_is_said_of_a_whole_run_is_said_once() {
    let folder = mixed().with("p", ">p\nMKLEEFPQ\n").with("q", ">q\nMKLEEFPQ\n");
    for options in SCHEDULES {
        folder
            .run(&format!("dnafind -c AAC z p q {options} 2>&1"))
            .shows(0, &["z|1", "p|0", "dnafind: p: warning: this looks like protein", "q|0"]);
        folder
            .run(&format!("dnafind AAC z z --format tsv {options} | cut -f 1,8"))
            .prints("record|file\nz|z\nz|z\n");
        folder
            .run(&format!("echo old > o; dnafind AAC z cut z -o o {options} 2>&1; echo $?; cat o"))
            .shows(0, &[CUT, "dnafind: o was not written", "2", "old"]);
    }
    folder.run("mkdir e; dnafind A e").finds_nothing().says("no files in the directory");
}

#[test]
fn stdin_given_twice_is_read_once() {
    let folder = mixed();
    for options in SCHEDULES {
        for line in ["cat a | dnafind", "< a dnafind", "gzip < a | dnafind", "gzip < a > g; < g dnafind"] {
            folder.run(&format!("{line} -c AAC - z - {options}")).prints("stdin|3\nz|1\nstdin|0\n");
        }
    }
}

#[test]
fn comparisons_are_summed_over_files_up_to_the_last_hit_wanted() {
    let folder = folder().with("a", "AAAAAAAAAA").with("c", "CCCCC");
    // A hit of AAA costs 3; KMP pays 3 for the first and 2 for each further one. In CCCCC naive fails
    // at 3 places, KMP reads 5 letters, Boyer-Moore fails once and shifts by 3, and no hash agrees.
    for (command, whole, two_hits, none) in
        [("naive", 24, 6, 3), ("kmp", 17, 5, 5), ("bm", 24, 6, 1), ("rk", 24, 6, 0)]
    {
        for options in ["-j 1", "-j 2 --chunk-size 1", "-j 7 --chunk-size 3"] {
            let run = |flags: &str| folder.run(&format!("dnafind {command} AAA {flags} {options} 2>&1"));
            run("-c a c a").prints(&format!("a|8\nc|0\na|8\ncomparisons: {}\n", 2 * whole + none));
            run("-c --max-count 2 a c a")
                .prints(&format!("a|2\nc|0\na|2\ncomparisons: {}\n", 2 * two_hits + none));
            run("-l a c a").prints(&format!("a\na\ncomparisons: {}\n", 6 + none));
            run("-q c a c a").prints(&format!("comparisons: {}\n", none + 3));
        }
    }
}

#[test]
fn stats_come_last_and_sum_the_files() {
    let folder = mixed();
    let labels = "engine\ninstruction set\nthreads\nletters\nhits\ntime\nof which in order\n";
    for command in ["find AAC", "filter AAC", "kmp AAC", "amplicon CC GT", "index -o i.dfi"] {
        let line = format!("dnafind {command} z d/1 --stats 2>&1 > /dev/null | cut -d : -f 1");
        let count = if command == "kmp AAC" { "comparisons\n" } else { "" };
        folder.run(&line).prints(&format!("{labels}{count}"));
    }
    for threads in [1, 2, 7] {
        folder
            .run(&format!(
                "dnafind -c AAC a z --stats -j {threads} --chunk-size 100 2>&1 | sed -n '1,2p;5,7p'"
            ))
            .prints(&format!("a|3\nz|1\nthreads: {threads}\nletters: 3014\nhits: 4\n"));
    }
    folder.run("DNAFIND_SIMD=portable dnafind -q AAC z --stats").says("\ninstruction set: portable\n");
}

#[test]
fn compressed_outputs_hold_the_rows_in_order() {
    // More rows than fit in one BGZF block or one buffer.
    let folder = folder().with("a", "A".repeat(40_000));
    let rows: String = (0..40_000).map(|start| format!("{start}\n")).collect::<String>().repeat(2);
    for (ending, threads) in [("gz", 1), ("gz", 7), ("bgz", 2), ("zst", 7), ("xz", 2), ("bz2", 7)] {
        let line = format!("dnafind A a a --format offsets -j {threads} --chunk-size 4K -o o.{ending}");
        folder.run(&line).prints("");
        let file = &std::fs::read(folder.path(&format!("o.{ending}"))).unwrap()[..];
        let text = match ending {
            "zst" => std::io::read_to_string(zstd::Decoder::new(file).unwrap()),
            "xz" => std::io::read_to_string(liblzma::read::XzDecoder::new_multi_decoder(file)),
            "bz2" => std::io::read_to_string(bzip2::read::MultiBzDecoder::new(file)),
            _ => {
                assert_eq!(&file[12..14], b"BC", "BGZF's extra field");
                std::io::read_to_string(flate2::read::MultiGzDecoder::new(file))
            }
        };
        assert!(text.unwrap() == rows, "{line}");
        let line = format!("dnafind filter C a -o e.{ending}; dnafind -c C e.{ending}; echo $?");
        assert_eq!(folder.run(&line).prints("0\n1\n").stderr, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_threads_are_the_cores_that_the_process_may_use() {
    let line = r"taskset -c $(taskset -pc $$ | grep -o '[0-9]*$') dnafind -c GAATTC lambda.fa --stats";
    folder().run(line).prints("5\n").says("threads: 1\n");
}
