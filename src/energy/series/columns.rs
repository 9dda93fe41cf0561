//! Which column of a series holds the values, and in what unit.

use crate::input::sheets::plain;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Quantity {
    Price,
    Carbon,
}

/// A problem and its remedy.
type Unsettled = (String, String);

impl Quantity {
    /// The first word of its flags.
    pub fn flag(self) -> &'static str {
        match self {
            Quantity::Price => "price",
            Quantity::Carbon => "carbon",
        }
    }

    /// Picks from (column, heading). Where several could be meant, the error lists them.
    pub fn choose(self, candidates: &[(usize, String)], wish: Option<&str>) -> Result<usize, Unsettled> {
        let such_that = |test: &dyn Fn(&str) -> bool| {
            candidates.iter().filter(|candidate| test(&candidate.1)).collect::<Vec<_>>()
        };
        let all = such_that(&|_| true);
        let narrowed = match wish {
            Some(wish) => {
                let lower = wish.to_lowercase();
                let tests: [&dyn Fn(&str) -> bool; 3] = [
                    &|heading| heading == wish,
                    &|heading| plain(heading) == plain(wish) && !wish.contains(['(', '[']),
                    &|heading| heading.to_lowercase().contains(&lower),
                ];
                tests.into_iter().map(such_that).find(|found| !found.is_empty()).unwrap_or_default()
            }
            None => {
                let words: &[&str] = if self == Quantity::Price {
                    &["price", "preis", "prix", "/mwh", "/kwh", "per kwh", "per mwh"]
                } else {
                    &["carbon", "co2", "co₂", "intensity"]
                };
                Some(such_that(&|heading| words.iter().any(|word| heading.to_lowercase().contains(word))))
                    .filter(|found| !found.is_empty())
                    .unwrap_or(all.clone())
            }
        };
        let list = |found: &[&(usize, String)]| {
            found.iter().map(|candidate| format!("\n  {}", candidate.1)).collect::<String>()
        };
        let remedy = |found| {
            format!("choose one with --{}-column and a part of its heading:{}", self.flag(), list(found))
        };
        match (&narrowed[..], wish) {
            ([only], _) => Ok(only.0),
            _ if all.is_empty() => {
                Err(("no column holds numbers".into(), "give a column of times and one of values".into()))
            }
            ([], Some(wish)) => Err((format!("no column with values is called `{wish}`"), remedy(&all))),
            _ => Err(("several columns could be meant".into(), remedy(&narrowed))),
        }
    }

    /// What to divide by for a price per kWh or kg per kWh, and a note if that is an assumption.
    pub fn divisor(
        self,
        heading: &str,
        wish: Option<&str>,
        largest: f64,
    ) -> Result<(f64, Option<String>), Unsettled> {
        let units = if self == Quantity::Price { "kWh, MWh or ct/kWh" } else { "g/kWh or kg/kWh" };
        let remedy = format!("give --{}-unit {units}, or put the unit in the heading", self.flag());
        if let Some(wish) = wish {
            return self
                .divisor_in(wish)
                .map(|divisor| (divisor, None))
                .ok_or((format!("the unit `{wish}` is not known"), remedy));
        }
        // No grid emits 2 kg per kWh, and hardly any tariff asks 2 of a major currency.
        match (self.divisor_in(heading), self, largest <= 2.0) {
            (Some(divisor), ..) => Ok((divisor, None)),
            (None, Quantity::Price, true) => {
                Ok((1.0, Some("the prices have no unit, and are read as per kWh".into())))
            }
            (None, Quantity::Price, false) => Err((
                format!("`{heading}` has no unit, and {largest} could be per MWh, per kWh or cents"),
                remedy,
            )),
            (None, Quantity::Carbon, true) => {
                Ok((1.0, Some("the intensities have no unit, and are read as kg per kWh".into())))
            }
            (None, Quantity::Carbon, false) => {
                Ok((1000.0, Some("the intensities have no unit, and are read as g per kWh".into())))
            }
        }
    }

    fn divisor_in(self, text: &str) -> Option<f64> {
        let text = text
            .to_lowercase()
            .replace("co2eq", " ")
            .replace("co2e", " ")
            .replace("co2", " ")
            .replace("co₂eq", " ")
            .replace("co₂", " ");
        let has = |words: &[&str]| {
            text.split(|c: char| !c.is_alphanumeric() && c != '¢').any(|word| words.contains(&word))
        };
        let per = if text.contains("mwh") {
            1000.0
        } else if text.contains("kwh") {
            1.0
        } else {
            return None;
        };
        match self {
            Quantity::Price if has(&["ct", "c", "¢", "cent", "cents", "p", "pence", "rp", "öre", "øre"]) => {
                Some(100.0 * per)
            }
            Quantity::Price => Some(per),
            Quantity::Carbon => [
                (&["g", "grams"][..], 1000.0),
                (&["kg"], 1.0),
                (&["t", "tonnes"], 0.001),
                (&["lb", "lbs"], 2.204_622_621_8),
            ]
            .into_iter()
            .find(|unit| has(unit.0))
            .map(|unit| unit.1 * per),
        }
    }
}
