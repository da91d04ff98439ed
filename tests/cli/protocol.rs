use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::{BINARY, folder, testdata};

#[test]
fn answers_the_samples_byte_for_byte() {
    let inputs = std::fs::read_dir(testdata("protocol")).unwrap().map(|entry| entry.unwrap().path());
    let inputs: Vec<_> = inputs.filter(|path| path.extension().unwrap() == "in").collect();
    assert_eq!(inputs.len(), 8);
    for input in inputs {
        let expected = std::fs::read_to_string(input.with_extension("out")).unwrap();
        for line in ["dnafind protocol", "dnafind protocol -j 3 --chunk-size 7"] {
            folder().pipe(std::fs::read(&input).unwrap(), line).prints(&expected);
        }
    }
}

#[test]
fn tolerates_what_editors_do() {
    folder().pipe("\u{feff}t AAAAAAAAAA \r\n\r\nk AAA", "dnafind protocol").prints("0 1 2 3 4 5 6 7 \n17 \n");
}

#[test]
fn an_error_names_its_line_and_earlier_answers_stand() {
    assert_eq!(
        folder().pipe("T ACA\nN A\nQ A\n", "dnafind protocol").fails("line 3: unknown command").stdout,
        "0 2 \n"
    );
    folder().pipe("T ACA\n\nK\n", "dnafind protocol").fails("line 3: the pattern is empty");
    folder().pipe("B A\n", "dnafind protocol").fails("line 1: there is no text");
}

#[test]
fn answers_before_it_awaits_more() {
    let mut child =
        Command::new(BINARY).arg("protocol").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"T ACA\nN A\n").unwrap();
    let answer = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(answer, "0 2 ");
    assert!(child.wait().unwrap().success());
}

#[test]
fn any_line_ends_and_utf_16() {
    let script = "T AAA\r\nN AA\r\n\r\nQ\r\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [
        script.replace('\n', "").into(),
        utf16(&format!("\u{feff}{script}"), u16::to_le_bytes),
        utf16(script, u16::to_be_bytes),
    ] {
        assert_eq!(
            folder().pipe(bytes, "dnafind protocol").fails("line 4: unknown command Q").stdout,
            "0 1 \n"
        );
    }
}
