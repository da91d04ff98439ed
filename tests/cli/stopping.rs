//! Answers that must not wait for the end of the input. `timeout` turns a hang into a failure.

use crate::{Folder, SCHEDULES, folder};

const THREADS: [&str; 3] = ["-j 1", "-j 2", "-j 7 --chunk-size 16"];

fn files() -> Folder {
    folder().with("hit", ">h\nAACAAC\n").with("none", ">n\nCCC\n")
}

#[test]
fn an_endless_input_is_left_for_the_next_file() {
    let folder = files();
    for options in THREADS {
        for (flags, expected) in [
            ("-q", ""),
            ("-l", "stdin\nhit\n"),
            ("--max-count 3 --format offsets", "0\n0\n0\n0\n3\n"),
            ("--max-count 3 --count-by pattern", "AAC|5\n"),
            ("bm -c --max-count 3", "stdin|3\nnone|0\nhit|2\n"),
            ("filter -l", "stdin\nhit\n"),
            ("filter --max-count 2", ">r\nAAC\n>r\nAAC\n>h\nAACAAC\n"),
        ] {
            let line = format!("timeout 60 dnafind {flags} AAC - none hit {options} < <(yes $'>r\\nAAC')");
            folder.run(&line).prints(expected);
        }
        let line = format!("timeout 60 dnafind -l AAC - hit {options} < <(yes AAC | gzip -1)");
        folder.run(&line).prints("stdin\nhit\n");
    }
}

#[test]
fn a_pipe_that_falls_silent_is_not_waited_for() {
    let folder = files();
    // The shell keeps the FIFO open for writing, so its end never comes.
    let silent = "rm -f in; mkfifo in; exec 3<> in; printf '>r\\nAAC\\n>s\\nCCC\\n>t\\nCCCCCCCC\\n' >&3";
    for options in THREADS {
        for (flags, expected) in [
            ("-q AAC in", ""),
            ("-l AAC - hit < in", "stdin\nhit\n"),
            ("--max-count 1 AAC in", "r|0|3|AAC|0|+|AAC\n"),
            ("filter --max-count 1 AAC in", ">r\nAAC\n"),
            ("filter -v -q AAC in", ""),
        ] {
            folder.run(&format!("{silent}; timeout 60 dnafind {flags} {options}")).prints(expected);
        }
    }
}

#[test]
fn nothing_after_the_file_that_settles_quiet_matters() {
    let folder = files().with("noted", "my notes\n>n\nAAC\n");
    // Opening a FIFO that has no writer blocks.
    folder.run("mkfifo fifo").prints("");
    for options in SCHEDULES {
        for command in ["find", "filter"] {
            let run =
                |files: &str| folder.run(&format!("timeout 60 dnafind {command} -q AAC {options} {files}"));
            assert_eq!(run("none hit fifo missing noted").prints("").stderr, "");
            folder
                .pipe("unread\n", &format!("dnafind {command} -q AAC {options} hit - && cat"))
                .prints("unread\n");
            run("missing hit fifo").fails("missing: No such file");
        }
    }
}

#[test]
fn fifos_that_one_producer_fills_in_turn_are_read_in_turn() {
    let folder = files();
    folder.run("mkfifo p q").prints("");
    for options in THREADS {
        let line = format!(
            "timeout 60 sh -c 'cat hit > p; cat none > q' & timeout 60 dnafind -c AAC p hit q {options}"
        );
        folder.run(&line).prints("p|2\nhit|2\nq|0\n");
    }
}

#[test]
fn damage_beyond_the_answer_is_not_seen() {
    let folder = files().with("cut", "@r\nAAC\n+\nIII\n".repeat(50) + "@last\nAC");
    for options in SCHEDULES {
        let run = |flags: &str| folder.run(&format!("dnafind {flags} AAC cut hit {options}"));
        for (flags, expected) in [
            ("-q", ""),
            ("-l", "cut\nhit\n"),
            ("-c --max-count 2", "cut|2\nhit|2\n"),
            ("filter -c --max-count 2", "cut|2\nhit|1\n"),
        ] {
            assert_eq!(run(flags).prints(expected).stderr, "");
        }
        assert_eq!(run("-c --max-count 51").fails("cut short").stdout, "hit\t2\n");
    }
}

#[test]
fn a_slow_producers_hits_appear_before_its_end() {
    let folder = files();
    folder.run("mkfifo in out").prints("");
    for options in THREADS {
        for (flags, first, rest) in [
            ("--format offsets", "1", "0\n"),
            ("--count-by record", "r|1", "s|0\nt|1\n"),
            ("filter", ">r", "CAAC\n>t\nAAC\n"),
            ("-c hit -", "hit|2", "stdin|2\n"),
        ] {
            // The producer goes on only once it has seen the first line.
            let line = format!(
                r#"timeout 60 dnafind {flags} -e AAC {options} < in > out & exec 3> in 4< out
                printf '>r\nCAAC\n>s\nCCCCCCCC\n' >&3; read -r first <&4; echo "$first"
                printf '>t\nAAC\n' >&3; exec 3>&-; cat <&4; wait $!"#
            );
            folder.run(&line).prints(&format!("{first}\n{rest}"));
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_run_and_leaves_no_other_file() {
    let folder = files();
    folder.run("mkfifo fifo").prints("");
    for options in THREADS {
        for (flags, first) in
            [("--format offsets --plot side.svg", "0\n"), ("filter --interleaved -O side.svg", ">r\n")]
        {
            let line =
                format!("timeout 60 dnafind {flags} AAC - fifo {options} < <(yes $'>r\\nAAC') | head -n 1");
            assert_eq!(folder.run(&line).prints(first).stderr, "");
            assert!(!folder.path("side.svg").exists());
        }
    }
}

#[test]
fn a_plot_shows_every_hit_even_if_the_answer_needs_only_one() {
    let folder = files();
    for options in SCHEDULES {
        for (flags, expected, hits) in [
            ("-q", "", 4),
            ("-l", "hit\nhit\n", 4),
            ("-q --max-count 1", "", 2),
            ("--count-by pattern", "AAC|4\n", 4),
        ] {
            folder.run(&format!("dnafind {flags} AAC hit none hit --plot p.svg {options}")).prints(expected);
            let svg = std::fs::read_to_string(folder.path("p.svg")).unwrap();
            assert!(svg.contains(&format!("AAC: {hits} hits")), "{flags} {options}");
        }
    }
    folder.run("dnafind -q AAC hit missing --plot q.svg").fails("q.svg was not written");
    assert!(!folder.path("q.svg").exists());
}

#[test]
fn one_producer_may_fill_both_pipes_of_a_pair_and_one_consumer_drain_both() {
    let reads: String = (0..30_000).map(|n| format!(">r{n}\nAAC{}\n", "C".repeat(n % 200))).collect();
    let folder = folder().with("reads", &reads);
    folder.run("mkfifo i1 i2 o1 o2").prints("");
    for threads in [1, 2, 7] {
        let line = format!(
            "timeout 60 tee i1 < reads > i2 & timeout 60 dnafind filter AAC --paired i1 i2 -o o1 -O o2 -j {threads} &
            timeout 60 paste o1 o2 | wc -l | tr -d ' '; wait $!"
        );
        folder.run(&line).prints("60000\n");
    }
}
