use std::path::Path;

use crate::find::ECORI;
use crate::folder;

#[test]
fn formats_are_told_by_content() {
    folder().run("gzip < lambda.fa | gzip > a.txt; dnafind GAATTC a.txt --format offsets").prints(ECORI);
    folder()
        .run("{ gzip < lambda.fa; head -c 512 /dev/zero; } | dnafind GAATTC --format offsets")
        .prints(ECORI);
    folder()
        .run("{ gzip < lambda.fa; head -c 512 /dev/zero; gzip < lambda.fa; } > a; dnafind -c A a")
        .fails("zeros");
    let embl =
        "ID   X56734; SV 1; linear; mRNA\nFT   /note=GAATTC\nSQ   Sequence 8 BP;\n     ttgaat tc   8\n//\n";
    folder().pipe(embl, "dnafind GAATTC").prints("X56734.1|2|8|GAATTC|0|.|gaattc\n");
    folder().pipe("@GAATTC\nAAAAAA\n+\nGAATTC\n", "dnafind GAATTC").finds_nothing();
    folder().pipe(">r\nA-.*GAATTC\n>r\nGAATTC", "dnafind GAATTC | cut -f 1,2").prints("r|4\nr|0\n");
}

#[test]
fn odd_files_get_a_warning() {
    folder()
        .pipe("my GAATTC notes\n>r\nGAATTC\n", "dnafind -c GAATTC")
        .prints("1\n")
        .says("above the first header");
    folder()
        .pipe(">a\nGAATTC>b\nGAATTC\n", "dnafind GAATTC | cut -f 1")
        .prints("a\nb\n")
        .says("line 2: a '>'");
    folder()
        .run("{ echo pUC19; tail -n +2 lambda.fa; } | dnafind -c GAATTC")
        .prints("5\n")
        .says("'p' is no nucleotide");
    folder()
        .pipe("LOCUS       X 20 bp\nORIGIN\n 1 gaattc\n//\n", "dnafind -c GAATTC")
        .prints("1\n")
        .says("not as long");
    let cut_marker = "dnafind filter A lambda.fa -o a.gz; head -c -28 a.gz | dnafind -c GAATTC";
    folder().run(cut_marker).prints("5\n").says("end marker");
}

#[test]
fn a_directory_is_searched_in_order() {
    let folder = folder()
        .with("d/b.fa", ">b\nGAATTC\n")
        .with("d/a/z.fq", "@z\nGAATTC\n+\nIIIIII\n")
        .with("d/b.fa.fai", "b\t6\t3\t6\t7\n")
        .with("d/notes.txt", "The site we want is GAATTC, as agreed.\n");
    let outcome = folder.run("dnafind GAATTC d | cut -f 1,8").prints("z|d/a/z.fq\nb|d/b.fa\n");
    assert_eq!(outcome.says("passed over 2 files").stderr.lines().count(), 1);
    folder.run("dnafind filter GAATTC d > d/z.out; grep -c GAATTC d/z.out").prints("2\n");
    folder.run("dnafind GAATTC d -o d/b.fa").fails("d/b.fa is also an input");
}

#[test]
fn damage_leaves_no_count_and_no_file() {
    let folder = folder();
    folder.run("gzip < lambda.fa > a.gz; head -c 9000 a.gz > cut.gz; { head -c 9000 a.gz; echo oops; tail -c +9006 a.gz; } > bad.gz");
    assert_eq!(folder.run("dnafind -c GAATTC cut.gz").fails("cut.gz: line").says("cut short").stdout, "");
    assert_eq!(folder.run("dnafind -c GAATTC bad.gz").fails("bad.gz: line").stdout, "");
    folder.run("dnafind GAATTC lambda.fa cut.gz -o out.bed").fails("cut.gz");
    assert!(!folder.path("out.bed").exists());
    folder
        .pipe("@a\nACGT\n+\nIII\n@b\nACGT\n+\nIIII\n", "dnafind -c A")
        .fails("record a: the quality has the wrong length");
}

#[test]
fn other_files_are_refused_by_name() {
    for (start, name) in [
        ("CRAM\x03\0", "samtools fastq"),
        ("##fileformat=VCFv4.2\n", "VCF"),
        ("##gff-version 3\n", "GFF"),
        ("PK\x03\x04..", "unzip"),
        ("PK\x03\x04..[Content_Types].xml", "Word"),
        ("{\\rtf1 ACGT}", "RTF"),
        ("%PDF-1.4", "PDF"),
        (" 2 4\ncat       ACGT\nrat       ACGA\n", "PHYLIP"),
        ("\n<!DOCTYPE html>", "HTML"),
        ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
    ] {
        folder().pipe(start, "dnafind ACGT").fails(name);
        folder().pipe(start, "gzip > a; dnafind ACGT a").fails(name);
    }
    folder().run("tar -czf a lambda.fa; dnafind ACGT a").fails("tar archive");
}

#[test]
fn limits_are_refused_without_reading_on() {
    folder().run("{ printf '>'; tr '\\0' x < /dev/zero || true; } | dnafind A").fails("limit of 16 MiB");
    folder().run("{ yes ACGT | sed '1i >p' || true; } | dnafind -f - lambda.fa").fails("limit of 10,000,000");
}

#[test]
fn a_file_that_shrinks_is_an_error() {
    // The rows fill the pipe, which holds the search back until the file is cut.
    let line = "head -c 9000000 /dev/zero | tr '\\0' A > a; dnafind -j 2 A a | { head -c 1; : > a; cat; } > /dev/null";
    folder().run(line).fails("shrank");
}

#[test]
fn outputs_are_compressed_by_name_and_spare_the_inputs() {
    let folder = folder();
    for (name, magic) in
        [("a.gz", &b"\x1f\x8b"[..]), ("a.zst", b"\x28\xb5"), ("a.xz", b"\xfd7z"), ("a.bz2", b"BZh")]
    {
        folder
            .run(&format!("dnafind filter A lambda.fa lambda.fa -o {name}; dnafind -c GAATTC {name}"))
            .prints("10\n");
        assert!(std::fs::read(folder.path(name)).unwrap().starts_with(magic));
    }
    folder.run("zcat a.gz | cmp - <(cat lambda.fa lambda.fa)").prints("");
    folder.run("ln -s lambda.fa link; dnafind A lambda.fa -o link").fails("also an input");
    folder.run("dnafind A lambda.fa >> lambda.fa").fails("also an input");
    folder.run("echo ACGT > p; dnafind -f p lambda.fa -o p").fails("also an input");
    folder.run("dnafind A lambda.fa -o no/such").fails("cannot write to no/such");
    folder.run("ln -s real to; dnafind -c GAATTC lambda.fa -o to; cat real").prints("5\n");
}

/// `DNAFIND_SPECIMENS` is a copy of BioJulia's FormatSpecimens.
#[test]
#[ignore = "needs seqkit and the specimens"]
fn specimens_read_as_other_parsers_read_them() {
    let Some(specimens) = std::env::var_os("DNAFIND_SPECIMENS") else {
        return eprintln!("skipped: no DNAFIND_SPECIMENS");
    };
    let (folder, mut checked) = (folder(), 0);
    for kind in ["FASTA", "FASTQ"].map(|kind| Path::new(&specimens).join(kind)) {
        for entry in std::fs::read_to_string(kind.join("index.yml")).unwrap().split("- filename: ").skip(1) {
            let name = entry.lines().next().unwrap().trim();
            let path = kind.join(name).display().to_string();
            let ours = folder.run(&format!("dnafind --alphabet protein X {path} | cut -f 7 | tr -d '\\n'"));
            if !entry.contains("valid: false") {
                // Neither of the other parsers knows comment lines.
                let plain = if name.ends_with("fastq") { "cat" } else { "grep -av '^[#;]'" };
                let bare = folder.run(&format!("{plain} {path}")).bytes;
                let theirs =
                    needletail_letters(&bare).unwrap_or_else(|| folder.pipe(bare, "seqkit seq -s").bytes);
                let theirs: Vec<u8> = theirs.into_iter().filter(u8::is_ascii_alphabetic).collect();
                assert!(ours.status < 2 && ours.bytes == theirs, "{name}: {}", ours.stderr);
                checked += 1;
            } else if name.ends_with("fastq") && !name.starts_with("error_qual_") {
                assert_eq!(ours.status, 2, "{name}");
            }
        }
    }
    assert!(checked > 50);
}

/// `None` for what needletail cannot read: wrapped FASTQ.
fn needletail_letters(text: &[u8]) -> Option<Vec<u8>> {
    let (mut reader, mut letters) = (needletail::parse_fastx_reader(text).ok()?, Vec::new());
    while let Some(record) = reader.next() {
        letters.extend_from_slice(&record.ok()?.seq());
    }
    Some(letters)
}
