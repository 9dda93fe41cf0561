//! evcxr's display protocol, the only printing outside the command line.

use super::Table;

const PREVIEW_ROWS: usize = 20;

/// Shows the first rows of each table that has any. A cell shows one HTML output, so they go as one.
pub(crate) fn preview(tables: &[Table]) {
    let html = tables.iter().map(|table| match table.frame().height() {
        0 => String::new(),
        1..=PREVIEW_ROWS => table.to_html(),
        rows => table.head(PREVIEW_ROWS).note(format!("The first {PREVIEW_ROWS} of {rows} rows.")).to_html(),
    });
    display("text/html", &html.collect::<String>());
}

/// Sends one representation of a value to the notebook.
pub(super) fn display(mime_type: &str, content: &str) {
    // A user's text must not be able to end the block early.
    let content = content.replace("EVCXR_END_CONTENT", "EVCXR&#95;END_CONTENT");
    println!("EVCXR_BEGIN_CONTENT {mime_type}\n{}\nEVCXR_END_CONTENT", content.trim_end());
}
