//! A printed result beside ours, and the rules that give the verdict.

use approx::abs_diff_eq;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::printed::Printed;
use crate::Result;
use crate::report::fixed;

/// How a printed result compares with what we compute.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// Equal at the printed precision, or a finding that holds on the paper's own data.
    Reproduced,
    /// A verified plan beats a printed optimum.
    Improved,
    /// The paper's own equations and data give another value.
    Differs,
    /// The paper's data is unpublished, and the claim holds on other instances.
    Supported,
    /// The paper's data is unpublished, and the claim fails on other instances.
    NotSupported,
    /// Nothing published allows a test.
    Untestable,
}

impl Verdict {
    pub(super) const ALL: [Verdict; 6] = [
        Self::Reproduced,
        Self::Improved,
        Self::Differs,
        Self::Supported,
        Self::NotSupported,
        Self::Untestable,
    ];
}

crate::display_as_serialized!(Verdict);

/// One printed result or finding, with its verdict.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// Its name, unique in its paper.
    pub id: String,
    /// Where the paper makes it.
    pub source: String,
    /// What it is about, in our words.
    pub statement: String,
    /// What the paper printed: a number or text.
    pub printed: Value,
    /// What we compute: a number, text, or null if it is untestable.
    pub computed: Value,
    /// How the two compare.
    pub verdict: Verdict,
    /// Why.
    pub reason: String,
    #[serde(skip)]
    pub(super) printed_text: String,
    /// Rounded so that it holds across machines. This is what is pinned.
    #[serde(skip)]
    pub(super) computed_text: String,
    #[serde(skip)]
    pub(super) depends_on_effort: bool,
}

impl Claim {
    /// Marks a claim that [`Effort::Full`](super::Effort::Full) may change.
    pub(super) fn depending_on_effort(self) -> Self {
        Claim { depends_on_effort: true, ..self }
    }
}

impl Printed {
    /// `reproduced` if `computed` rounds to the printed number, else `differs` because of `why_not`.
    pub fn equals(&self, computed: f64, why_not: impl Into<String>) -> Result<Claim> {
        self.compare(computed, Verdict::Differs, why_not.into())
    }

    /// For a printed minimum and the cost of a verified plan: as [`equals`](Self::equals), but
    /// `improved` if ours is lower.
    pub fn minimum(&self, computed: f64, why_not: impl Into<String>) -> Result<Claim> {
        let otherwise = if computed < self.value()? { Verdict::Improved } else { Verdict::Differs };
        self.compare(computed, otherwise, why_not.into())
    }

    /// For a printed plan that the evaluator costs at `printed_plan`: `improved` if `ours` is cheaper.
    pub fn is_optimal(
        &self,
        printed_plan: f64,
        ours: f64,
        decimals: usize,
        reason: impl Into<String>,
    ) -> Claim {
        let beaten = ours < printed_plan - 1e-9 * printed_plan.abs();
        let verdict = if beaten { Verdict::Improved } else { Verdict::Reproduced };
        self.judged(verdict, ours.into(), fixed(ours, decimals), reason.into())
    }

    /// `reproduced` if `computed` is the printed text, else `differs` because of `why_not`.
    pub fn reads(&self, computed: impl Into<String>, why_not: impl Into<String>) -> Claim {
        let computed = computed.into();
        let same = computed == self.text;
        self.holds(same, computed, if same { "The same as printed.".into() } else { why_not.into() })
    }

    /// A finding tested on the paper's own data: `reproduced` or `differs`.
    pub fn holds(&self, holds: bool, computed: impl Into<String>, reason: impl Into<String>) -> Claim {
        self.in_words(
            if holds { Verdict::Reproduced } else { Verdict::Differs },
            computed.into(),
            reason.into(),
        )
    }

    /// A finding tested on other instances, which `reason` names: `supported` or `not-supported`.
    pub fn holds_elsewhere(
        &self,
        holds: bool,
        computed: impl Into<String>,
        reason: impl Into<String>,
    ) -> Claim {
        self.in_words(
            if holds { Verdict::Supported } else { Verdict::NotSupported },
            computed.into(),
            reason.into(),
        )
    }

    /// `reason` says what is missing.
    pub fn untestable(&self, reason: impl Into<String>) -> Claim {
        self.judged(Verdict::Untestable, Value::Null, "-".into(), reason.into())
    }

    /// Whether `computed` is the printed number at the printed precision.
    pub fn matches(&self, computed: f64) -> Result<bool> {
        let half_unit = 0.5 * 10f64.powi(-(self.decimals() as i32));
        Ok(abs_diff_eq!(computed, self.value()?, epsilon = half_unit * (1.0 + 1e-9)))
    }

    fn compare(&self, computed: f64, otherwise: Verdict, why_not: String) -> Result<Claim> {
        let text = fixed(computed, self.decimals() + 1) + if self.text.ends_with('%') { "%" } else { "" };
        Ok(if self.matches(computed)? {
            self.judged(Verdict::Reproduced, computed.into(), text, "Equal at the printed precision.".into())
        } else {
            self.judged(otherwise, computed.into(), text, why_not)
        })
    }

    fn in_words(&self, verdict: Verdict, computed: String, reason: String) -> Claim {
        self.judged(verdict, computed.clone().into(), computed, reason)
    }

    pub(super) fn judged(
        &self,
        verdict: Verdict,
        computed: Value,
        computed_text: String,
        reason: String,
    ) -> Claim {
        Claim {
            id: self.id.clone(),
            source: self.source.clone(),
            statement: self.statement.clone(),
            printed: self.number().map_or_else(|| self.text.clone().into(), Value::from),
            computed,
            verdict,
            reason,
            printed_text: self.text.clone(),
            computed_text,
            depends_on_effort: false,
        }
    }
}
