//! Outputs that are pipes, links and devices.

use std::io::Read;
use std::process::Command;

use crate::{A, BINARY, folder, lambda, with_abc};

#[test]
fn only_a_closed_stdout_is_a_quiet_success() {
    let folder = folder();
    for options in ["", "-o /dev/stdout"] {
        folder.run(&format!("dnafind N lambda.fa {options} | head -c 2")).prints("NC").says_nothing();
    }
    for name in ["fifo", "fifo.gz"] {
        let line = format!(
            "mkfifo {name}; head -c 1 {name} >/dev/null & dnafind -e N -e NN -e NNN lambda.fa -o {name}"
        );
        folder.run(&line).fails(&format!("cannot write to {name}"));
    }
}

#[test]
fn links_are_written_through_as_a_shell_would() {
    let run = |before: &str, name: &str, after: &str| {
        with_abc().run(&format!("{before}; dnafind -c {A} t.fa -o {name} {after}"))
    };
    run("ln -s /dev/stdout a; ln -s a link; echo kept > log", "link", ">> log; cat log").prints("kept\n1\n");
    run("echo kept > log", "/proc/self/fd/3", "3>> log; cat log").prints("kept\n1\n");
    run("mkdir d; ln -s d/new link", "link", "&& test -L link && cat d/new").prints("1\n");
    run("echo a long text > a; ln a b", "a", "&& cat b").prints("1\n");
    run("echo old > a; ln a b", "a", "missing 2>/dev/null; cat b").prints("old\n");
    run("ln -s loop loop", "loop", "").fails("cannot write to loop");
    run(":", "/dev/full", "").fails("cannot write to /dev/full");
}

#[test]
fn a_name_may_be_as_long_as_the_file_system_allows() {
    let run =
        |name: &str| with_abc().run(&format!("dnafind -c {A} t.fa -o {name} && cat {name} && ls -A | wc -l"));
    run(&"n".repeat(255)).prints("1\n3\n");
    run(&"n".repeat(256)).fails("too long");
}

#[test]
fn a_stdout_that_does_not_block_loses_nothing() {
    let (folder, (mut reader, writer)) = (folder(), std::io::pipe().unwrap());
    rustix::io::ioctl_fionbio(&writer, true).unwrap();
    let mut child =
        Command::new(BINARY).args(["N", "lambda.fa"]).current_dir(&folder.0).stdout(writer).spawn().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(300));
    let mut rows = String::new();
    reader.read_to_string(&mut rows).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(rows.lines().count(), lambda().len());
}
