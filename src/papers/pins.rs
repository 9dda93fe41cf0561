//! "Equals what we computed before", which is a check apart from "equals the paper".
//!
//! Pins are lines of `id | verdict | computed`. For the built-in papers they are the insta
//! snapshots in `snapshots/papers/`, so the tests and the command line share one record.

use std::collections::HashSet;
use std::fmt::{self, Display};

use serde::Serialize;

use super::{Claim, Effort};

const SEPARATOR: &str = " | ";

/// A claim whose value or verdict has left what was pinned.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Regression {
    /// The claim's id.
    pub claim: String,
    /// The pinned verdict and value, or `None` for a claim without a pin.
    pub pinned: Option<String>,
    /// The verdict and value now, or `None` for a claim that is gone.
    pub now: Option<String>,
}

impl Display for Regression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (pinned, now) =
            (self.pinned.as_deref().unwrap_or("nothing"), self.now.as_deref().unwrap_or("gone"));
        write!(f, "{}: pinned {pinned}, now {now}", self.claim)
    }
}

pub(super) fn render(claims: &[Claim]) -> String {
    claims
        .iter()
        .map(|claim| format!("{}{SEPARATOR}{}{SEPARATOR}{}\n", claim.id, claim.verdict, claim.computed_text))
        .collect()
}

/// The id, the verdict and the value. An editor may have trimmed the space before an empty one.
fn pin(line: &str) -> Option<(&str, &str, &str)> {
    let (id, rest) = line.split_once(SEPARATOR)?;
    let (verdict, computed) =
        rest.split_once(SEPARATOR).or(rest.strip_suffix(" |").map(|verdict| (verdict, "")))?;
    Some((id, verdict, computed.trim_end()))
}

/// The first line after the header that would be misread, as a merge leaves them, and what is wrong with it.
pub(super) fn flaw(pins: &str) -> Option<(usize, String)> {
    let mut ids = HashSet::new();
    (1..).zip(pins.lines()).skip(1).find_map(|(number, line)| match pin(line) {
        Some((id, ..)) => (!ids.insert(id)).then(|| (number, format!("`{id}` is pinned twice"))),
        None => ["<<<<<<<", "=======", ">>>>>>>"]
            .contains(&line.split(' ').next()?)
            .then(|| (number, "a merge has left a conflict here".into())),
    })
}

pub(super) fn regressions(pins: &str, claims: &[Claim], effort: Effort) -> Vec<Regression> {
    let pins: Vec<_> = pins.lines().filter_map(pin).collect();
    let describe = |pin: &(&str, &str, &str)| format!("{} ({})", pin.2, pin.1);
    let comparable = claims.iter().filter(|claim| effort == Effort::Quick || !claim.depends_on_effort);
    let changed = comparable.filter_map(|claim| {
        let pin = pins.iter().find(|pin| pin.0 == claim.id);
        let kept = pin.is_some_and(|pin| pin.1 == claim.verdict.to_string() && same_value(pin.2, claim));
        let now = Some(format!("{} ({})", claim.computed_text, claim.verdict));
        (!kept).then(|| Regression { claim: claim.id.clone(), pinned: pin.map(describe), now })
    });
    let gone = pins.iter().filter(|pin| claims.iter().all(|claim| claim.id != pin.0));
    changed
        .chain(gone.map(|pin| Regression { claim: pin.0.to_owned(), pinned: Some(describe(pin)), now: None }))
        .collect()
}

/// A number on the edge between two roundings may fall to either side on another machine.
fn same_value(pinned: &str, claim: &Claim) -> bool {
    let digits = pinned.trim_end_matches('%');
    let unit = 10f64.powi(-(digits.split_once('.').map_or(0, |(_, decimals)| decimals.len()) as i32));
    match (digits.parse::<f64>(), claim.computed.as_f64()) {
        (Ok(pinned), Some(computed)) => approx::abs_diff_eq!(pinned, computed, epsilon = 0.6 * unit),
        _ => pinned == claim.computed_text.trim_end(),
    }
}
