//! The files of a finished study.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::Results;
use crate::Result;
use crate::report::{Page, Table};

impl Results {
    /// Writes the tables as CSV, the profiles as SVG and a page with all of it, and returns that page's path.
    pub fn write(&self, out: impl AsRef<Path>) -> Result<PathBuf> {
        let out = out.as_ref();
        let (methods, summary, comparisons) = (self.methods()?, self.summary()?, self.comparisons()?);
        for (name, table) in [
            ("runs", &self.runs()?),
            ("methods", &methods),
            ("summary", &summary),
            ("comparisons", &comparisons),
        ] {
            table.write(out.join(format!("{name}.csv")))?;
        }
        let profiles = self.profiles()?;
        profiles.write(out.join("profiles.svg"))?;

        let mut page = Page::new(format!(
            "Study {}",
            self.design.file.file_stem().unwrap_or_default().to_string_lossy()
        ));
        for warning in self.warnings() {
            page.paragraph(&format!("Warning: {warning}"));
        }
        for refusal in self.refusals() {
            page.paragraph(&format!("Refused by {refusal}"));
        }
        page.tables([&methods]).tables(Some(&comparisons).filter(|_| self.design.methods.len() > 1));
        page.figure(&profiles).tables([&summary]).heading("How this was made").tables(&self.provenance());
        page.write(out.join("index.html"))?;
        Ok(out.join("index.html"))
    }

    fn provenance(&self) -> [Table; 2] {
        let design = &self.design;
        let list = |values: &BTreeSet<String>| values.iter().cloned().collect::<Vec<_>>().join("; ");
        let general = [
            ("wattshop", list(&self.versions)),
            ("machines", list(&self.machines)),
            ("seeds", format!("{:?}", design.seeds)),
        ];
        let budgets = design.methods.iter().map(|method| (method.name.as_str(), method.item.describe()));
        let instances = design.instances.iter().map(|instance| (&instance.name, &instance.sha256));
        [
            Table::facts("Version, seeds and budgets", general.into_iter().chain(budgets)),
            Table::facts("SHA-256 of each input; of an instance, as JSON", instances.chain(&design.files)),
        ]
    }
}
