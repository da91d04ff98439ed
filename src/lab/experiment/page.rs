//! The report as one page that needs no other file. No text of the user's is in it.

use std::fmt::Write;

use anyhow::Result;

use super::chart::svg;
use super::findings::{duration, finding};
use super::{Measurement, Outcome};
use crate::text::grouped;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>String matching, measured</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 1040px; margin: 2em auto; padding: 0 1em; color: #222; }
h2 { margin: 2em 0 0; border-top: 1px solid #ddd; padding-top: 1em; }
svg { max-width: 100%; height: auto; }
.numbers { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; width: 100%; }
th, td { padding: 3px 8px; text-align: right; border-bottom: 1px solid #eee; vertical-align: top; }
th:first-child, td:first-child { text-align: left; }
small { color: #666; white-space: nowrap; font-size: 12px; }
</style>
<h1>String matching, measured</h1>
"#;

/// `setting` says how the run was made.
pub(super) fn html(outcomes: &[Outcome], setting: &str) -> Result<String> {
    let mut page = String::from(HEAD);
    writeln!(
        page,
        "<p>{setting} A comparison is one pattern letter against one text letter; hashing is not counted, and a count of \
         zero is left off a logarithmic plot. Times are for one thread and include preprocessing: the median of 3 to 9 runs \
         after a warm-up, with whiskers from the fastest to the slowest. <code>find</code> is dnafind's own engine, which \
         counts no comparisons. All algorithms agreed on every hit. Every number is in <code>results.csv</code>.</p>\n<ol>"
    )?;
    for Outcome { experiment, .. } in outcomes {
        writeln!(page, r##"<li><a href="#{}">{}</a></li>"##, experiment.name, experiment.question)?;
    }
    page += "</ol>\n";
    for outcome in outcomes {
        let experiment = outcome.experiment;
        writeln!(page, r#"<h2 id="{0}">{1} <small>{0}</small></h2>"#, experiment.name, experiment.question)?;
        writeln!(
            page,
            "<p><b>Theory.</b> {}</p>\n{}\n<p><b>Found in this run.</b></p>\n<ul>",
            experiment.theory,
            svg(outcome)?
        )?;
        for case in outcome.cases() {
            writeln!(page, "<li><i>{}.</i> {}</li>", case[0].case, finding(experiment, case))?;
        }
        page += "</ul>\n";
        write_numbers(&mut page, outcome)?;
    }
    Ok(page + "</html>\n")
}

fn write_numbers(page: &mut String, Outcome { experiment, measurements }: &Outcome) -> Result<()> {
    let names: Vec<&str> = experiment.contestants().map(|contestant| contestant.name()).collect();
    writeln!(page, r#"<div class="numbers"><table><caption>Comparisons, and median time</caption>"#)?;
    writeln!(page, "<tr><th>case<th>n<th>m<th>letters<th>hits<th>{}", names.join("<th>"))?;
    for trial in measurements.chunks(names.len()) {
        let Measurement { case, n, m, alphabet, hits, .. } = &trial[0];
        write!(
            page,
            "<tr><td>{case}<td>{}",
            [n, m, alphabet, hits].map(|&number| grouped(number as u64)).join("<td>")
        )?;
        for row in trial {
            write!(
                page,
                "<td>{}<br><small>{}</small>",
                row.comparisons.map_or("–".into(), grouped),
                duration(row.median())
            )?;
        }
        page.push('\n');
    }
    Ok(writeln!(page, "</table></div>")?)
}
