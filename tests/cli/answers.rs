use crate::{Folder, folder};

fn two_files() -> Folder {
    folder().with("a", ">x\nAACAAC\n>empty\n>y\nGGG\n>z\nAAC\n").with("b", ">w\nCCC\n")
}

#[test]
fn counts_by_pattern_and_by_record_include_zeros() {
    let folder = two_files();
    for options in ["", "--chunk-size 2 -j 3"] {
        folder
            .run(&format!("dnafind AAC a b --count-by record {options}"))
            .prints("x|2\nempty|0\ny|0\nz|1\nw|0\n");
        folder.run(&format!("dnafind AAC a --count-by record --max-count 1 {options}")).prints("x|1\n");
    }
    folder.run("dnafind -e AAC -e CCC -e TAT a b --count-by pattern").prints("AAC|3\nCCC|2\nTAT|0\n");
    folder.run("dnafind -H AAC a b --count-by pattern").prints("AAC|3|a\nAAC|0|b\n");
}

#[test]
fn the_habits_of_grep() {
    let folder = two_files();
    folder.run("dnafind -il aac b a").prints("a\n");
    folder.run("dnafind -H -c AAC a").prints("a|3\n");
    folder.run("dnafind --max-count 2 AAC a a --format offsets").prints("0\n3\n0\n3\n");
    folder.run("dnafind --max-count 0 AAC a").finds_nothing();
    folder.run("dnafind -q AAC a missing").prints("");
    folder.run("dnafind -q AAC b").finds_nothing();
    for (flag, expected) in [("-q", ""), ("-l", "stdin\n"), ("filter -q", ""), ("-c --max-count 9", "9\n")] {
        folder.run(&format!("{{ yes AAC || true; }} | dnafind {flag} AAC")).prints(expected);
    }
}

#[test]
fn an_interrupted_run_leaves_no_file() {
    let line = "mkdir out; mkfifo in; dnafind A -o out/a.bed < in & exec 3> in
        head -c 3000000 /dev/zero | tr '\\0' A >&3; kill -9 $!; wait; ls out";
    folder().run(line).prints("");
}

#[test]
fn circles_and_slices() {
    let run = |text: &str, line: &str| folder().pipe(text, &format!("dnafind {line} | cut -f 2,3,6,7"));
    run("TTCAAGAA", "GAATTC --circular").prints("5|11|.|GAATTC\n");
    run("TTCAAGAA", "bm GAATTC --circular").prints("5|11|+|GAATTC\n");
    run("AC", "ACACA --circular").prints("0|5|+|ACACA\n");
    run("NNACGNN", "-Fr 'N+' --circular").prints("5|9|.|NNNN\n");
    run("NNN", "-Fr 'N+' --circular").prints("0|3|.|NNN\n");
    run("GCTGAACTGCT", "-r '(CAG)+' --circular").prints("6|15|-|CAGCAGCAG\n");
    run("AAAAA", "-r 'AA' --circular").prints("1|3|+|AA\n4|6|+|AA\n");
    run("A", "-r '^A' --circular").fails("no ends");
    run("AACAACAAC", "AAC --within :5").prints("0|3|+|AAC\n");
    run("AACAACAAC", "AAC --within -4:").prints("6|9|+|AAC\n");
    run("", "AAC --within 5:2").fails("empty");
}

#[test]
fn products_in_either_orientation() {
    let folder = folder()
        .with("t", ">t\nAACCGttttGATTC\n>u\nGAATCccCGGTT\n")
        .with("p", "name,forward,reverse\npair,AACCG,GAATC\n");
    folder
        .run("dnafind amplicon AACCG GAATC t")
        .prints("t|0|14|AACCG/GAATC|0|+|AACCGttttGATTC\nu|0|12|AACCG/GAATC|0|-|AACCGggGATTC\n");
    folder
        .run("dnafind amplicon --primers p t --trim --format fasta --min-length 13")
        .prints(">t:5-9(+) pattern=pair errors=0\ntttt\n");
    folder.run("dnafind amplicon ATCCG GTATC -m 1 t --max-length 12 --strand - | cut -f 1,5").prints("u|2\n");
    folder.run("dnafind amplicon AACCG lambda.fa").fails("lambda.fa is a file");
}

#[test]
fn mistakes_get_advice() {
    for (line, advice) in [
        ("dnafind", "Examples:"),
        ("dnafind fitler ACGT lambda.fa", "did you mean: dnafind filter"),
        ("dnafind locate ACGT lambda.fa", "did you mean: dnafind find"),
        ("dnafind lambda.fa GAATTC", "the pattern comes first"),
        ("dnafind GAATTC GGATCC lambda.fa", "-e"),
        ("dnafind -j 2 kmp ACGT lambda.fa", "the command comes before"),
        ("dnafind -v ACGT lambda.fa", "which is for filter"),
        ("dnafind kmp -m 1 ACGT lambda.fa", "which is for find"),
        ("dnafind GAATTC,GGATCC lambda.fa", "its own -e"),
        ("dnafind -f GAATTC lambda.fa", "with -e"),
        ("cp lambda.fa b.fa; dnafind index -o b.fa lambda.fa", "holds sequence"),
        ("dnafind MKLE lambda.fa", "--alphabet protein"),
        ("dnafind -d -p GAWTC lambda.fa", "seqkit"),
        ("dnafind '(CAG)+' lambda.fa", "--regex"),
    ] {
        folder().run(line).fails(advice);
    }
}
