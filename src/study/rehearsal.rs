//! Finds a study's mistakes before its runs are done, or queued on a cluster.

use serde_json::Value;

use super::Study;
use super::design::Named;
use super::rows::measure_of;
use super::worker::attempt;
use crate::catalog::{AnyInstance, Recipe, why_no_plan};
use crate::{Budget, Diagnostic, Result};

impl Study {
    /// Tries each method with no time to spend. It fails on a setting, a file or a measure that no run could use.
    pub fn rehearse(&self) -> Result<()> {
        let results =
            self.0.methods.iter().map(|method| self.rehearse_method(method)).collect::<Result<Vec<_>>>()?;
        // A method without a plan does not show what its results hold.
        let (Some(measure), true) =
            (&self.0.measure, results.iter().all(|result| why_no_plan(result).is_none()))
        else {
            return Ok(());
        };
        let found = results.iter().map(|result| measure_of(&self.0, measure, result));
        found.reduce(Result::or).unwrap_or(Ok(None)).map(drop)
    }

    /// Its result on the first instance that it takes.
    fn rehearse_method(&self, method: &Named<Recipe>) -> Result<Value> {
        let try_on = |instance: &AnyInstance| {
            let mut request = method.item.without_outputs().request(self.0.folder(), 0);
            request.budget = Budget::seconds(0.0).threads(1);
            attempt(instance, request).map(|(result, _)| result)
        };
        let mut refusal = None;
        for instance in &self.0.instances {
            let result = try_on(&instance.item)?;
            if result["status"] != "refused" {
                return Ok(result);
            }
            refusal.get_or_insert((result, instance.item.model()));
        }
        // To refuse these instances is a finding. To refuse the model's example alike shows a mistake.
        let Some((refusal, model)) = refusal else { return Ok(Value::Null) };
        if try_on(&AnyInstance::parse(model.example)?).is_ok_and(|result| result == refusal) {
            let (place, reason) =
                (format!("method `{}`", method.name), refusal["reason"].as_str().unwrap_or_default());
            return Err(Diagnostic::new(
                Some(&self.0.file),
                place,
                reason,
                "no run of it can work until that is mended",
            )
            .into());
        }
        Ok(refusal)
    }
}
