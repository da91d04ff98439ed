//! Runs the examples in the manual: in a `console` block, each `$` line must print what follows it.

use std::path::Path;

use crate::folder;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_examples_print_what_they_show() {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for page in pages.chain([Path::new(ROOT).join("README.md")]).filter(|path| path.is_file()) {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), folder());
        std::os::unix::fs::symlink(Path::new(ROOT).join("testdata"), folder.path("testdata")).unwrap();
        for block in text.split("```console").skip(1) {
            for example in block.split("\n```").next().unwrap().split("\n$ ").skip(1) {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                let printed = folder.run(&format!("export COLUMNS=100; {{ {line}; }} 2>&1")).stdout;
                assert_eq!(printed.trim_end(), shown.trim_end(), "{}: {line}", page.display());
                examples += 1;
            }
        }
    }
    assert!(examples > 10);
}

#[test]
#[ignore = "needs Snakemake"]
fn the_workflow_gives_the_rows_of_one_direct_run() {
    let folder = folder()
        .with("none.fa", ">n\nCCCC\n")
        .with("my reads.fq", "@r\nGGATCC\n+\nIIIIII\n")
        .with("enzymes.tsv", "EcoRI\tGAATTC\nBamHI\tGGATCC\n")
        .with("samples.tsv", "sample\tpath\nphage\tlambda.fa\nnone\tnone.fa\nreads\tmy reads.fq\n");
    let snakemake = format!(
        "snakemake -s {ROOT}/docs/workflow/Snakefile --cores 2 --config patterns=enzymes.tsv options='-m 1' 2>&1"
    );
    // The first run stops after one sample, and the second must not do that one again.
    let outcome = folder.run(&format!("{snakemake} -- results/samples/phage.bed"));
    assert_eq!(outcome.status, 0, "{}", outcome.stdout);
    let resumed = folder.run(&snakemake);
    assert!(
        resumed.status == 0
            && !resumed.stdout.contains("sample=phage")
            && resumed.stdout.contains("sample=none"),
        "{}",
        resumed.stdout
    );
    let direct = "dnafind -m 1 -f enzymes.tsv lambda.fa none.fa 'my reads.fq'";
    folder.run(&format!("{direct} | cmp - results/hits.bed && {direct} -c | cut -f 2 | cmp - <(cut -f 2 results/counts.tsv)")).prints("");
}
