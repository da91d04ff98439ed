//! Primers with tails, and lists of primers whose names pair up.

use crate::{A, B, Outcome, with_abc};

/// The reverse complements of the second and the third 20-mer.
const B_BACK: &str = "TCGATAGCTCTAACGGTGCA";
const C_BACK: &str = "TGCAGATTCCGTCAACTAGG";
const TAIL: &str = "TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG";

fn products(list: String) -> Outcome {
    with_abc().with("p", list).run("dnafind amplicon --primers p t.fa | cut -f 2-4")
}

#[test]
fn only_the_end_of_a_tailed_primer_binds() {
    let run = |options: &str| {
        with_abc().run(&format!("dnafind amplicon {options} {TAIL}{A} {TAIL}{C_BACK} t.fa | cut -f 2,3"))
    };
    run("--anneal 20").prints("5|75\n").says_nothing();
    run("").finds_nothing().says("--anneal 16");
    run("--anneal 16").prints("9|71\n");
}

#[test]
fn primers_pair_up_by_their_names() {
    for (forward, reverse) in [
        ("_F", "_R"),
        ("_fwd", "_rev"),
        ("_LEFT", "_RIGHT"),
        ("-Fw", "-Rv"),
        ("F", "R"),
        ("_LEFT_1", "_RIGHT_1"),
    ] {
        products(format!(">amp1{reverse}\n{C_BACK}\n>amp1{forward}\n{A}\n"))
            .prints("5|75|amp1\n")
            .says_nothing();
        products(format!("Name,Sequence\namp1{forward},{A}\namp1{reverse},{C_BACK}\n"))
            .prints("5|75|amp1\n")
            .says_nothing();
    }
    let bed = [("LEFT", "+", A), ("LEFT_alt1", "+", B), ("RIGHT", "-", C_BACK), ("RIGHT_alt2", "-", B_BACK)];
    let bed =
        bed.map(|(side, strand, primer)| format!("t\t0\t20\tv_1_{side}\t1\t{strand}\t{primer}\n")).concat();
    products(bed).prints("5|50|v_1\n5|75|v_1\n30|50|v_1\n30|75|v_1\n");
    products(format!("a_F\t{A}\na_R\t{C_BACK}\na_probe\t{B}\n"))
        .prints("5|75|a\n")
        .says("without a partner: a_probe");
    products(format!("one\t{A}\ntwo\t{C_BACK}\n")).fails("no two of its primers pair up");
    products(format!("Gene,Reverse,,Forward,\n,Sequence,Tm,Sequence,Tm\ng,{C_BACK},60,{A},58\n"))
        .prints("5|75|g\n")
        .says_nothing();
}
