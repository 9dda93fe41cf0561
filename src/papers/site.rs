//! The report: an index and one self-contained page per paper, with CSV and SVG files beside them.

use std::path::{Path, PathBuf};

use polars::prelude::Column;
use serde_json::{Map, Value, json};

use super::reproduction::Exhibit;
use super::{Reproduction, Verdict};
use crate::files::write_atomically;
use crate::report::{Page, Table, escape};
use crate::{FORMAT_VERSION, Result};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const REGRESSED: &str = "<span class=\"verdict regressed\">regressed</span>";

/// What `wattshop reproduce --json` prints.
pub fn to_json(papers: &[Reproduction]) -> Value {
    let object = |pairs: &[(String, String)]| -> Map<String, Value> {
        pairs.iter().map(|(key, value)| (key.clone(), value.as_str().into())).collect()
    };
    let papers = papers.iter().map(|paper| {
        json!({
            "id": paper.id, "title": paper.title, "claims": paper.claims(), "regressions": paper.regressions(),
            "warnings": paper.warnings(),
            "budgets": object(&paper.budgets), "sha256": object(&paper.inputs),
        })
    });
    json!({ "format_version": FORMAT_VERSION, "version": VERSION, "papers": papers.collect::<Vec<_>>() })
}

/// Writes the report into `folder`, and returns the path of its index.
pub fn write_report(papers: &[Reproduction], folder: impl AsRef<Path>) -> Result<PathBuf> {
    let folder = folder.as_ref();
    if let Some((_, twice)) =
        papers.iter().enumerate().find(|(i, paper)| papers[..*i].iter().any(|earlier| earlier.id == paper.id))
    {
        return Err(crate::Error::Usage(format!(
            "two papers are called `{}`; rename a folder, or report on them apart",
            twice.id
        )));
    }
    for paper in papers {
        let files = folder.join(&paper.id);
        let sources: Vec<&str> = paper.claims().iter().map(|claim| claim.source.as_str()).collect();
        let claims = paper.reasons("")?.frame().hstack(&[Column::new("source".into(), sources)])?;
        write_atomically(&files.join("claims.csv"), Table::new("", claims).to_csv()?)?;
        for (name, exhibit) in &paper.exhibits {
            match exhibit {
                Exhibit::Table { ours, .. } => {
                    write_atomically(&files.join(format!("{name}.csv")), ours.to_csv()?)?
                }
                Exhibit::Figure(figure) => figure.write(files.join(format!("{name}.svg")))?,
            }
        }
        paper_page(paper).write(folder.join(format!("{}.html", paper.id)))?;
    }
    let index = folder.join("index.html");
    index_page(papers).write(&index)?;
    Ok(index)
}

fn index_page(papers: &[Reproduction]) -> Page {
    let mut page = Page::new("Which claims hold");
    page.paragraph(&format!("Each printed result, recomputed by wattshop {VERSION}. A claim has regressed if it has left the value or the verdict that was pinned for it."));
    let link = |paper: &Reproduction, text: &str| {
        format!("<a href=\"{}.html\">{}</a>", escape(&paper.id), escape(text))
    };
    let header =
        ["paper".to_owned()].into_iter().chain(Verdict::ALL.map(badge)).chain(["regressed".to_owned()]);
    let rows =
        papers.iter().map(|paper| [link(paper, &paper.id)].into_iter().chain(paper.counts()).collect());
    page.markup(&table(header, rows));
    for paper in papers {
        page.markup(&format!("<h2>{}</h2>", link(paper, &paper.title))).paragraph(&paper.summary);
        alerts(paper, &mut page);
    }
    page
}

fn paper_page(paper: &Reproduction) -> Page {
    let mut page = Page::new(&paper.title);
    page.markup("<p><a href=\"index.html\">All papers</a></p>")
        .paragraph(&paper.citation)
        .paragraph(&paper.summary)
        .heading(&format!("Verdicts: {}", paper.tally()));
    alerts(paper, &mut page);
    let rows = paper.claims().iter().map(|claim| {
        let about = format!(
            "{}<br><small>{} · {}</small>",
            escape(&claim.statement),
            escape(&claim.source),
            escape(&claim.id)
        );
        let regressed = paper.regressions().iter().any(|regression| regression.claim == claim.id);
        vec![
            badge(claim.verdict) + &if regressed { format!("<br>{REGRESSED}") } else { String::new() },
            about,
            escape(&claim.printed_text),
            escape(&claim.computed_text),
            escape(&claim.reason),
        ]
    });
    page.markup(&table(["verdict", "claim", "printed", "computed", "reason"].map(String::from), rows));
    page.heading("Tables and figures");
    for (_, exhibit) in &paper.exhibits {
        match exhibit {
            Exhibit::Table { ours, printed } => page.tables(printed.as_deref().into_iter().chain([ours])),
            Exhibit::Figure(figure) => page.figure(figure),
        };
    }
    page.heading("How this was made")
        .tables([&Table::facts("Version, seeds, budgets and inputs", paper.provenance())]);
    page
}

fn alerts(paper: &Reproduction, page: &mut Page) {
    for regression in paper.regressions() {
        page.markup(&format!("<p>{REGRESSED} {}</p>", escape(&regression.to_string())));
    }
    for warning in paper.warnings() {
        page.paragraph(&format!("Warning: {warning}"));
    }
}

fn badge(verdict: Verdict) -> String {
    format!("<span class=\"verdict {verdict}\">{verdict}</span>")
}

/// A table whose cells are HTML already.
fn table(header: impl IntoIterator<Item = String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let header: String = header.into_iter().map(|cell| format!("<th>{cell}</th>")).collect();
    let rows: String = rows.map(|cells| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))).collect();
    format!(
        "<div class=\"table\"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table></div>"
    )
}
