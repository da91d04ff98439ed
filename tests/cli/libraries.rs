//! What the users of guides, barcodes and adapters ask.

use crate::{A, B, SCHEDULES, folder, with_abc};

#[test]
fn a_pam_may_lie_on_either_side() {
    // A has TTTTT before it and AGG after it, and B has AGGTT and TAG.
    let run = |options: &str| with_abc().run(&format!("dnafind -e {A} -e {B} t.fa {options} | cut -f 2,3"));
    run("--pam5 TTTT").prints("1|25\n").says_nothing();
    run("--pam5 TTTT,GGTT").prints("1|25\n26|50\n");
    run("--pam5 TT --pam NAG").prints("28|53\n");
    // The two choices of PAMs put the pattern at different places in the same five letters.
    folder().pipe("CAAAG", "dnafind -c --strand + --pam5 C,CA --pam AG,G AA").prints("1\n");
    let turned = folder().with("t.fa", ">t\nGGTTCAAAC\n");
    turned.run("dnafind -m 1 --pam5 TTT CAACC t.fa | cut -f 2,3,5-7").prints("0|8|1|-|TTTGAACC\n");
    turned.run("dnafind -m 1 --pam5 TTT --exact-start 1 CAACC t.fa").finds_nothing();
    with_abc().run(&format!("dnafind --pam5 TTTV TTTV{A} t.fa")).says("already begins with a PAM");
    with_abc().run("dnafind -r --pam5 TTTV A+ t.fa").fails("cannot be combined");
}

#[test]
fn hits_are_counted_by_their_errors() {
    let folder = folder().with("a", ">x\nAACCGAACTGATTTG\n").with("b", ">y\nAACCG\n");
    let run = |options: &str| folder.run(&format!("dnafind --strand + --count-by errors {options}"));
    run("-m 2 -e AACCG -e CCCCCC a b").prints("AACCG|2|1|0\nCCCCCC|0|0|0\n");
    run("-m 1 -H AACCG a b").prints("AACCG|1|1|a\nAACCG|1|0|b\n");
    run("AAC a").prints("AAC|2\n");
    folder.run("dnafind amplicon -m 1 --count-by errors AACCG CAAAA a").prints("AACCG/CAAAA|0|1|1\n");
}

#[test]
fn only_a_records_best_hits_are_kept() {
    let filler = "T".repeat(300);
    let folder =
        folder().with("f", format!(">one\nAACCGC{filler}AACGGA{filler}\n>two\nAACCGC{filler}AACCGA\n"));
    folder.run("dnafind index f -o f.dfi");
    for options in SCHEDULES {
        for file in ["f", "f.dfi"] {
            let run = |more: &str| {
                folder.run(&format!("dnafind --best -m 1 --strand + AACCGA {file} {options} {more}"))
            };
            run("| cut -f 1,2,5").prints("one|0|1\none|306|1\ntwo|306|0\n");
            run("--count-by record").prints("one|2\ntwo|1\n");
            run("--max-count 1 --flank 2 --format fasta | tail -n 1").prints("AACCGCTT\n");
        }
        folder.run(&format!("dnafind filter --best -m 1 AACCGA f {options} | cmp - f")).prints("");
    }
}

#[test]
fn a_pattern_may_run_off_a_record() {
    let reads = format!(
        ">end\nCCCC{}\n>short\nCCCC{}\n>start\n{}CCCC\n>slip\nCCCCGATTACTGGCTT\n",
        &A[..8],
        &A[..5],
        &A[13..]
    );
    let folder = folder().with("f", reads);
    let run = |options: &str| folder.run(&format!("dnafind --strand + --overhang 6 {A} f {options}"));
    run("| cut -f 1-3,5").prints("end|4|12|0\nstart|0|7|0\n");
    run("-m 2 | cut -f 1-3,5").prints("end|4|12|0\nstart|0|7|0\nslip|4|16|1\n");
    run("-k 2 --format tsv | cut -f 1,8 | tail -n 1").prints("slip|6=1X5=\n");
    folder.run(&format!("dnafind filter -c --overhang 6 {A} f")).prints("2\n");
    for (options, words) in
        [("--circular", "no end"), ("--pam NGG", "PAM must lie whole"), ("-r", "matches exactly")]
    {
        run(options).fails(words);
    }
}
