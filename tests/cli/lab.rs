use serde_json::{Value, json};

use crate::folder;

fn explained(words: &str) -> Value {
    serde_json::from_str(&folder().run(&format!("dnafind explain {words} --json")).stdout).unwrap()
}

#[test]
fn tables_are_those_of_the_books() {
    assert_eq!(explained("kmp ATATACA")["tables"]["prefix"]["values"], json!([0, 0, 1, 2, 3, 0, 1]));
    assert!(folder().run("dnafind explain kmp ATATACA").stdout.contains("0 0 1 2 3 0 1"));
    // Gusfield works this pattern out: N(3) = 2, N(6) = 5 and L'(8) = 3.
    let tables = &explained("bm cabdabdab")["tables"];
    assert_eq!(tables["N"]["values"], json!([0, 0, 2, 0, 0, 5, 0, 0, 9]));
    assert_eq!(tables["L_prime"]["values"], json!([0, 0, 0, 0, 6, 0, 0, 3, 0]));
    assert_eq!(tables["rightmost"]["values"], json!({"A": 8, "B": 9, "C": 1, "D": 7}));
    assert_eq!(explained("bm ACAACA")["tables"]["l_prime"]["values"], json!([6, 3, 3, 3, 1, 1]));
    assert_eq!(explained("rk AC")["tables"]["hash"]["value"], (65 * 1_000_003 + 67).to_string());
}

#[test]
fn the_running_count_ends_at_that_of_the_search() {
    for algorithm in ["naive", "kmp", "bm", "rk"] {
        for (pattern, text) in
            [("AAA", "AAAAAAAAAA"), ("GCAGAGAG", &"GCATCgcagagagUATACAGTACG".repeat(9)), ("ACGT", "AC")]
        {
            let searched = folder().pipe(text, &format!("dnafind {algorithm} {pattern} --format offsets"));
            let data = explained(&format!("{algorithm} {pattern} {text}"));
            assert_eq!(format!("comparisons: {}\n", data["comparisons"]), searched.stderr);
            assert_eq!(
                data["hits"].as_array().unwrap().iter().map(|hit| format!("{hit}\n")).collect::<String>(),
                searched.stdout
            );
            assert!(
                folder()
                    .run(&format!("dnafind explain {algorithm} {pattern} {text}"))
                    .stdout
                    .ends_with(&searched.stderr)
            );
        }
    }
}

#[test]
fn an_experiment_repeats_for_its_seed() {
    let folder = folder();
    let counts = |options: &str| {
        folder
            .run(&format!(
                "dnafind experiment --quick -o r {options} && grep -v ^text, r/results.csv | cut -d, -f 1-7"
            ))
            .stdout
    };
    let first = counts("alphabet --text lambda.fa");
    assert!(
        first.starts_with("experiment,algorithm,case,n,m,hits,comparisons\nalphabet,naive,")
            && first.lines().count() == 61
    );
    let page = std::fs::read_to_string(folder.path("r/index.html")).unwrap();
    assert!(
        page.matches("<svg").count() == 2 && page.contains("48,502") && folder.path("r/text.svg").exists()
    );
    assert_eq!(counts("alphabet"), first);
    assert_ne!(counts("alphabet --seed 2"), first);
}

#[test]
fn a_bad_experiment_is_refused_before_any_work() {
    let folder = folder();
    folder.run("dnafind experiment --list | wc -l | tr -d ' '").prints("8\n");
    folder.run("dnafind experiment size -o r").fails("choose from text-size");
    folder.run("dnafind experiment --text missing -o r").fails("missing: No such file");
    assert!(!folder.path("r").exists());
    assert_eq!(
        folder.run("dnafind experiment -o lambda.fa/r").fails("cannot make").stderr.lines().count(),
        1
    );
}
