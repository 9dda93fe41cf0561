//! Finds a study's mistakes before its runs are done, or queued on a cluster.

use serde_json::Value;

use super::Study;
use super::design::Named;
use super::rows::measure_of;
use super::worker::attempt;
use crate::catalog::{AnyInstance, Recipe, why_no_plan};
use crate::{Budget, Diagnostic, Error, Result};

impl Study {
    /// Tries each method with no time to spend, and returns a warning for each that may not work.
    /// It fails on a missing file, on a measure that no result has, and if no method can work.
    pub fn rehearse(&self) -> Result<Vec<String>> {
        let (mut warnings, mut mistakes) = (Vec::new(), Vec::new());
        for method in &self.0.methods {
            let place = format!("method `{}`", method.name);
            match self.mistake(method) {
                Ok(None) => {}
                Ok(Some(reason)) => mistakes.push(Diagnostic::new(
                    Some(&self.0.file),
                    place,
                    reason,
                    "every run of it is refused",
                )),
                // A better plan may avoid it, as by ending before the prices do.
                Err(error @ Error::Input(_)) => {
                    warnings.push(format!("a trial of {place} failed, and its runs may too: {error}"))
                }
                Err(error) => return Err(error),
            }
        }
        if mistakes.len() == self.0.methods.len() {
            return Err(Error::Input(mistakes));
        }
        self.check_measure()?;
        Ok(mistakes.iter().map(Diagnostic::to_string).chain(warnings).collect())
    }

    fn try_out(&self, method: &Named<Recipe>, instance: &AnyInstance) -> Result<Value> {
        let mut request = method.item.without_outputs().request(self.0.folder(), 0);
        request.budget = Budget::seconds(0.0).threads(1);
        attempt(instance, request).map(|(result, _)| result)
    }

    /// To refuse the study's instances is a finding. To refuse the model's example alike shows a mistake.
    fn mistake(&self, method: &Named<Recipe>) -> Result<Option<String>> {
        let mut first = None;
        for instance in &self.0.instances {
            let result = self.try_out(method, &instance.item)?;
            if result["status"] != "refused" {
                return Ok(None);
            }
            first.get_or_insert((result, instance.item.model()));
        }
        let Some((refusal, model)) = first else { return Ok(None) };
        let alike =
            self.try_out(method, &AnyInstance::parse(model.example)?).is_ok_and(|result| result == refusal);
        Ok(why_no_plan(&refusal).filter(|_| alike))
    }

    fn check_measure(&self) -> Result<()> {
        let Some(measure) = &self.0.measure else { return Ok(()) };
        let mut found = Ok(None);
        for (instance, method) in self
            .0
            .instances
            .iter()
            .flat_map(|instance| self.0.methods.iter().map(move |method| (instance, method)))
        {
            match self.try_out(method, &instance.item) {
                Ok(result) if result["status"] == "refused" => continue,
                Ok(result) if why_no_plan(&result).is_none() => found = measure_of(&self.0, measure, &result),
                // Without a plan, it does not show what its results hold.
                _ => return Ok(()),
            }
            if found.is_ok() {
                break;
            }
        }
        found.map(drop)
    }
}
