//! Patterns as people write them.

use crate::{A, B, folder, lambda, with_abc};

#[test]
fn an_enzyme_is_its_site() {
    let count = |site: &str| lambda().matches(site).count();
    for (written, name, sites) in [
        ("BamHI", "BamHI", count("GGATCC")),
        ("BamH1", "BamHI", count("GGATCC")),
        ("HindIII", "HindIII", count("AAGCTT")),
        ("hind3", "HindIII", count("AAGCTT")),
        ("SmaI", "SmaI", count("CCCGGG")),
        ("TaqαI", "TaqαI", count("TCGA")),
        ("ecori", "EcoRI", count("GAATTC")),
        ("Eco RI", "EcoRI", count("GAATTC")),
        ("BsaI-HFv2", "BsaI-HFv2", count("GGTCTC") + count("GAGACC")),
        ("Nt.BspQI", "Nt.BspQI", count("GCTCTTC") + count("GAAGAGC")),
    ] {
        let outcome = folder().run(&format!("dnafind --count-by pattern '{written}' lambda.fa"));
        assert_eq!(
            outcome.prints(&format!("{name}|{sites}\n")).says("is searched as").stderr.lines().count(),
            1
        );
    }
    folder().run("dnafind kmp -c BamHI lambda.fa").prints("5\n");
    folder().pipe("CACAG", "dnafind --strand + -c BAMHI").prints("1\n").says("for the enzyme write BamHI");
    folder().run("dnafind -F BamHI lambda.fa").finds_nothing().says_nothing();
    folder().run("dnafind EcoRII2 lambda.fa").fails("no nucleotide code");
    folder().run("dnafind XhpI lambda.fa").fails("did you mean XhoI?");
}

#[test]
fn every_enzyme_at_once() {
    let counts = folder().run("dnafind --enzymes --count-by pattern lambda.fa").says_nothing().stdout;
    assert!(counts.lines().count() > 500);
    assert!(["EcoRI\t5", "HindIII\t6", "NotI\t0"].iter().all(|row| counts.lines().any(|line| line == *row)));
    folder().run("dnafind -F --enzymes lambda.fa").fails("cannot be combined");
}

#[test]
fn marks_and_labels_leave_the_bases() {
    for written in [
        "GATT^ACAGGCTTCAGTCCAT",
        "GATT/ACAGGCTTCAGTCC_AT",
        "GAT-TAC-AGG-CTT-CAG-TCC-AT",
        "GATTACAGGCTTCAGTCCAT(1/5)",
        "/5Phos/G*A*TTACAGG+CTTCAGTCCAT[BHQ1]",
        "/56-FAM/GATTACAGG/ZEN/CTTCAGTCCAT/3IABkFQ/",
        "5′-FAM-GATTACAGGCTTCAGTCCAT-BHQ-1-3′",
        "GATTA/iMe-dC/AGGCT/ideoxyU/CAGTCCAT",
        "rGrArUrUrArCrArGrGrCrUrUrCrArGrUrCrCrArU",
        "mG*mA*mU*rUrArCrArGrGrCrUrUrCrArGrUrC*mC*mA*mU",
        "GA[CT]TACAGG(A/C)TTCAGTCCAT",
        "GAT{2}ACAG(2)CTTCAGTCCAT",
        "5'-d(GATTACAGGCTTCAGTCCAT)-3'",
        "5´...GATT▼ACAGGCTTCAGTCC▲AT...3´",
        "ABY-GATTACAGGCTTCAGTCCAT-TAM",
        "[SH]GATTACAGG(N:00500050)TTCAGTCCAT",
    ] {
        let outcome = with_abc().run(&format!("dnafind \"{written}\" t.fa | cut -f 2,3")).prints("5|25\n");
        assert_eq!(outcome.says("is searched as").stderr.lines().count(), 1, "{written}");
    }
    with_abc().run("dnafind 'gat tac agg ctt cag tcc at' t.fa | cut -f 2,3").prints("5|25\n").says_nothing();
    with_abc().run("dnafind GAyTACAGGmTTCAGTCCAT t.fa | cut -f 2,3").prints("5|25\n").says_nothing();
    with_abc().run("dnafind GATTACAGGmTTCAGTCCAT t.fa | cut -f 2,3").prints("5|25\n").says("IUPAC code M");
    for second in ["KRAS", B] {
        with_abc().run(&format!("dnafind '{A} {second}' t.fa")).finds_nothing().says("is searched joined to");
    }
    with_abc().run("dnafind GATTA/iFoo/AGGC t.fa").fails("/iFoo/ in the pattern");
    with_abc().run("dnafind \"3'-TACCTG-5'\" t.fa").fails("3' to 5'");
}

#[test]
fn each_length_of_a_spacer_is_a_hit() {
    let run = |options: &str| {
        folder().pipe(">r\nGGCATATATCC\n", &format!("dnafind --strand + {options} | cut -f 2-5"))
    };
    run("'GCN{1,5}T'").prints("1|5|GCN{1,5}T|0\n1|7|GCN{1,5}T|0\n1|9|GCN{1,5}T|0\n").says_nothing();
    run("'GGC(AT){2,4}CC'").prints("0|11|GGC(AT){2,4}CC|0\n");
    run("-m 1 'GGGN(5,7)CC'").prints("0|11|GGGN{5,7}CC|1\n");
    run("'AN{5,2}T'").fails("smaller count comes first");
    run("'AN{0,200}CN{0,200}T'").fails("the limit for spacers");
    run("'A{99999999999}'").fails("limit");
}

#[test]
fn any_of_several_pams_and_one_row_for_a_site() {
    for pams in ["--pam NGG --pam NAG", "--pam NGG,NAG", "--pam 'N[AG]G'", "--pam NGG,NRG,AGGT"] {
        with_abc().run(&format!("dnafind -e {A} -e {B} {pams} t.fa | cut -f 2,3")).prints("5|28\n30|53\n");
    }
    with_abc().run(&format!("dnafind {A}NGG --pam NGG t.fa")).finds_nothing().says("already ends in a PAM");
}

#[test]
fn a_file_of_rewritten_patterns_gets_one_line() {
    let outcome =
        folder().with("p", "G^AATTC\n".repeat(5000)).run("dnafind -c -f p lambda.fa").prints("25000\n");
    assert_eq!(outcome.says("4,997 more").stderr.lines().count(), 1);
}

#[test]
fn a_hint_leads_to_a_command_that_works() {
    let text = ">r\nCAGCAGNNNMKLE\n";
    for (pattern, flags) in [
        ("N+", "--regex --literal"),
        ("(CAG)+", "--regex"),
        ("MKLE", "--alphabet protein"),
        ("MK[LI]E", "--regex --alphabet protein"),
    ] {
        let refusal = folder().pipe(text, &format!("dnafind '{pattern}'"));
        assert!(
            refusal.status == 2 && flags.split(' ').all(|flag| refusal.stderr.contains(flag)),
            "{}",
            refusal.stderr
        );
        folder().pipe(text, &format!("dnafind -c {flags} '{pattern}'")).prints("1\n");
    }
}

/// Each would take minutes if its time grew with the square of the text.
#[test]
fn expressions_take_linear_time_beyond_the_automaton_and_round_a_circle() {
    let folder = folder().with("long", lambda().repeat(4));
    folder.run("timeout 60 dnafind -r 'ATG.*A.{20}GCGGCCGCGGCC' long").finds_nothing();
    let folder = folder.with("ring", "ATGC".repeat(100_000) + "GGGGG");
    folder.run("timeout 60 dnafind --circular --strand + -r 'ATG.*GGGGG.*GGGGG' ring").finds_nothing();
}
