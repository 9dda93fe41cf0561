//! `wattshop reproduce`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use wattshop::papers::{self, Effort, PAPERS, Paper, PaperFolder, Reproduction};
use wattshop::{Error, Result, write_atomically};

use super::output::{print, tell};
use super::progress;

#[derive(clap::Args)]
pub struct Args {
    /// Built-in papers, named as their models, or folders with a paper.toml [default: all five papers]
    #[arg(value_name = "PAPER or FOLDER")]
    papers: Vec<PathBuf>,
    /// The folder for the report
    #[arg(long, value_name = "DIR", default_value = "wattshop-report")]
    out: PathBuf,
    /// Give the built-in papers long limits instead of short, repeatable ones
    #[arg(long)]
    full: bool,
    /// Print the claims as JSON
    #[arg(long)]
    json: bool,
    /// Pin each folder's results, for later runs to be compared with
    #[arg(long)]
    update: bool,
    /// Also write JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write a summary in Markdown
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
}

enum Source {
    BuiltIn(Paper),
    Folder(PaperFolder),
}

impl Source {
    /// A built-in name wins over a folder of that name, which `./` then selects.
    fn named(name: &Path) -> Result<Source> {
        match Paper::named(&name.to_string_lossy()) {
            Err(_) if name.exists() || name.components().count() > 1 => {
                PaperFolder::open(name).map(Source::Folder)
            }
            paper => paper.map(Source::BuiltIn),
        }
    }

    fn reproduce(&self, args: &Args) -> Result<Reproduction> {
        let spinner =
            progress::spinner(if let Source::BuiltIn(paper) = self { paper.id() } else { "reproducing" });
        let folder = match self {
            Source::BuiltIn(paper) => {
                return paper.reproduce(if args.full { Effort::Full } else { Effort::Quick });
            }
            Source::Folder(folder) => folder,
        };
        let mut reproduction = folder.reproduce()?;
        spinner.finish_and_clear();
        reproduction
            .warnings()
            .iter()
            .for_each(|warning| tell(format!("warning: {} {warning}", reproduction.id())));
        if args.update {
            reproduction
                .regressions()
                .iter()
                .for_each(|change| tell(format!("updated: {} {change}", reproduction.id())));
            folder.pin(&mut reproduction)?;
            tell(format!("pinned {} claims of {}", reproduction.claims().len(), reproduction.id()));
        } else if !folder.is_pinned() {
            tell(format!(
                "warning: {} has no pinned results, so nothing can regress; pin them with --update",
                reproduction.id()
            ));
        }
        Ok(reproduction)
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut sources = args.papers.iter().map(|name| Source::named(name)).collect::<Result<Vec<_>>>()?;
    if sources.is_empty() {
        sources.extend(PAPERS.iter().copied().map(Source::BuiltIn));
    }
    if args.update && sources.iter().any(|source| matches!(source, Source::BuiltIn(_))) {
        return Err(Error::Usage(
            "--update pins folders only; the built-in papers' pins are part of wattshop".into(),
        ));
    }
    let mut reproductions = Vec::new();
    for source in &sources {
        let reproduction = source.reproduce(&args)?;
        if !args.json {
            print(format!("{}\n", reproduction.verdicts()?))?;
        }
        reproductions.push(reproduction);
    }
    if args.json {
        print(format!("{:#}\n", papers::to_json(&reproductions)))?;
    }
    let mut status = ExitCode::SUCCESS;
    for paper in &reproductions {
        for regression in paper.regressions() {
            tell(format!("regressed: {} {regression}", paper.id()));
            status = ExitCode::FAILURE;
        }
    }
    args.junit.iter().try_for_each(|path| write_atomically(path, papers::to_junit(&reproductions)))?;
    args.markdown.iter().try_for_each(|path| write_atomically(path, papers::to_markdown(&reproductions)))?;
    tell(format!("report: {}", papers::write_report(&reproductions, &args.out)?.display()));
    Ok(status)
}
