//! Looks into a JSON result, by paths such as `breakdown.energy`, `rates.1`, `front.last.energy` or `front.count`.

use serde_json::Value;

use crate::input::suggest;

/// The value at `path`, in which lists count from 1. It is null where this result has none, as
/// beyond the end of a list. A path that could never lead anywhere gives a remedy.
pub(crate) fn value_at(result: &Value, path: &str) -> Result<Value, String> {
    let (step, rest) = path.split_once('.').map_or((path, None), |(step, rest)| (step, Some(rest)));
    let count;
    let next = match (result, step) {
        (Value::Null, _) => result,
        (Value::Array(list), "count") => {
            count = list.len().into();
            &count
        }
        (Value::Array(list), "last") => list.last().unwrap_or(&Value::Null),
        (Value::Array(_), _) => match step.parse::<usize>() {
            Ok(number @ 1..) => &result[number - 1],
            _ => return Err(format!("give a number from 1, `last` or `count` in place of `{step}`")),
        },
        (Value::Object(record), "objective")
            if record.contains_key("front") && !record.contains_key(step) =>
        {
            return Err("a front has none; give `hypervolume`, or a path such as front.1.makespan".into());
        }
        (Value::Object(record), _) => record
            .get(step)
            .ok_or_else(|| suggest(step, &record.keys().map(String::as_str).collect::<Vec<_>>()))?,
        _ => return Err(format!("end the path before `{step}`")),
    };
    rest.map_or_else(|| Ok(next.clone()), |rest| value_at(next, rest))
}

/// The remedy for a `path` that leads to `value`, where one number is wanted.
pub(crate) fn way_to_a_number(path: &str, value: &Value) -> String {
    match value {
        Value::Array(_) => format!("it is a list; go on to {path}.1, {path}.last or {path}.count"),
        Value::Object(record) => {
            let paths: Vec<String> = record.keys().map(|key| format!("{path}.{key}")).collect();
            format!("it is a table; go on to one of: {}", paths.join(", "))
        }
        _ => "give the path of a number".into(),
    }
}

/// Why a result has no valid plan, if it has none.
pub(crate) fn why_no_plan(result: &Value) -> Option<String> {
    let violations = result["violations"]
        .as_array()
        .map(|all| all.iter().filter_map(Value::as_str).take(3).collect::<Vec<_>>().join("; "));
    result["reason"].as_str().map(str::to_owned).or(violations)
}
