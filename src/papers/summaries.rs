//! Results for a CI system to show. A test case fails when it regresses, whatever its verdict.

use super::{Reproduction, Verdict};
use crate::Error;
use crate::report::escape;

const OPENING: &str =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"wattshop reproduce\">\n";

/// JUnit XML, with a suite per paper and a case per claim.
pub fn to_junit(papers: &[Reproduction]) -> String {
    let mut xml = OPENING.to_owned();
    for paper in papers {
        let regression = |id: &str| paper.regressions().iter().find(|regression| regression.claim == id);
        let gone = paper
            .regressions()
            .iter()
            .filter(|regression| regression.now.is_none())
            .map(|gone| (gone.claim.as_str(), None));
        let (mut cases, mut skipped) = (Vec::new(), 0);
        for (id, claim) in paper.claims().iter().map(|claim| (claim.id.as_str(), Some(claim))).chain(gone) {
            let outcome = match (regression(id), claim) {
                (Some(regression), _) => {
                    format!("<failure message=\"{}\"/>", escape(&regression.to_string()))
                }
                (_, Some(claim)) if claim.verdict == Verdict::Untestable => {
                    skipped += 1;
                    format!("<skipped message=\"{}\"/>", escape(&claim.reason))
                }
                _ => String::new(),
            };
            let detail = claim.map(|claim| {
                format!(
                    "{}: printed {}, computed {}. {}",
                    claim.verdict, claim.printed_text, claim.computed_text, claim.reason
                )
            });
            cases.push(format!(
                "<testcase classname=\"{}\" name=\"{}\">{outcome}<system-out>{}</system-out></testcase>\n",
                escape(&paper.id),
                escape(id),
                escape(&detail.unwrap_or_default())
            ));
        }
        let warnings = paper.warnings().iter().map(|warning| ("warning".to_owned(), warning.clone()));
        let properties: String = paper
            .provenance()
            .chain(warnings)
            .map(|(name, value)| {
                format!("<property name=\"{}\" value=\"{}\"/>\n", escape(&name), escape(&value))
            })
            .collect();
        let counts = format!(
            "tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{skipped}\"",
            cases.len(),
            paper.regressions().len()
        );
        xml += &format!(
            "<testsuite name=\"{}\" {counts}>\n<properties>\n{properties}</properties>\n{}</testsuite>\n",
            escape(&paper.id),
            cases.concat()
        );
    }
    xml + "</testsuites>\n"
}

/// JUnit XML for a check that ended in an error, so that no earlier result stays in its place.
pub fn error_to_junit(error: &Error) -> String {
    format!(
        "{OPENING}<testsuite name=\"wattshop\" tests=\"1\" failures=\"0\" errors=\"1\" skipped=\"0\">\n\
         <testcase classname=\"wattshop\" name=\"reproduce\"><error message=\"{}\"/></testcase>\n</testsuite>\n</testsuites>\n",
        escape(&error.to_string())
    )
}

/// The same in Markdown.
pub fn error_to_markdown(error: &Error) -> String {
    let lines: String = error.to_string().lines().map(|line| format!("- {}\n", literal(line))).collect();
    format!("## The claims could not be checked\n\n{lines}")
}

/// Markdown: the counts, any regressions, and each paper's claims folded away.
pub fn to_markdown(papers: &[Reproduction]) -> String {
    let row = |cells: Vec<String>| {
        format!("| {} |\n", cells.iter().map(|cell| literal(cell)).collect::<Vec<_>>().join(" | "))
    };
    let header = ["paper".to_owned()]
        .into_iter()
        .chain(Verdict::ALL.map(|verdict| verdict.to_string()))
        .chain(["regressed".to_owned()]);
    let mut text = format!(
        "## Which claims hold\n\n{}|---|{}\n",
        row(header.collect()),
        "--:|".repeat(Verdict::ALL.len() + 1)
    );
    for paper in papers {
        text += &row([paper.id.clone()].into_iter().chain(paper.counts()).collect());
    }
    for paper in papers {
        text += &format!("\n### {}\n\n", literal(&paper.title));
        text.extend(
            paper
                .regressions()
                .iter()
                .map(|regression| format!("- **Regressed:** {}\n", literal(&regression.to_string()))),
        );
        text.extend(paper.warnings().iter().map(|warning| format!("- Warning: {}\n", literal(warning))));
        text += &format!(
            "\n<details><summary>{}</summary>\n\n| claim | printed | computed | verdict | source | statement | reason |\n|---|---|---|---|---|---|---|\n",
            paper.tally()
        );
        text.extend(paper.claims().iter().map(|claim| {
            row(vec![
                claim.id.clone(),
                claim.printed_text.clone(),
                claim.computed_text.clone(),
                claim.verdict.to_string(),
                claim.source.clone(),
                claim.statement.clone(),
                claim.reason.clone(),
            ])
        }));
        text.push('\n');
        text.extend(
            paper.provenance().map(|(name, value)| format!("- {}: {}\n", literal(&name), literal(&value))),
        );
        text += "\n</details>\n";
    }
    text
}

/// `text` with nothing that Markdown or HTML would act on.
fn literal(text: &str) -> String {
    text.replace(char::is_control, " ")
        .chars()
        .flat_map(|c| "\\`*_[]<>|&~$!#".contains(c).then_some('\\').into_iter().chain([c]))
        .collect()
}
