//! The syntax of an OPL data file: `name = value;`, where a value is a number or a nested list.

use std::collections::HashMap;
use std::path::Path;

use crate::input::suggest;
use crate::{Diagnostic, Error, Result};

const MAX_DEPTH: usize = 8;

pub(super) struct Assignments<'a> {
    path: &'a Path,
    values: HashMap<&'a str, Value>,
}

/// The numbers in reading order, and for each depth the line and the length of each list.
struct Value {
    line: usize,
    numbers: Vec<f64>,
    lists: [Vec<(usize, usize)>; MAX_DEPTH],
}

/// Words and punctuation with their lines. Comments and commas are dropped.
fn tokens(mut text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut line = 1;
    std::iter::from_fn(move || {
        loop {
            let first = text.chars().next()?;
            let separates = |c: char| c.is_whitespace() || "[]=;,/".contains(c);
            let (length, skipped) = if text.starts_with("//") {
                (text.find('\n').unwrap_or(text.len()), true)
            } else if text.starts_with("/*") {
                (text.find("*/").map_or(text.len(), |end| end + 2), true)
            } else if separates(first) {
                (first.len_utf8(), first.is_whitespace() || first == ',')
            } else {
                (text.find(separates).unwrap_or(text.len()), false)
            };
            let token;
            (token, text) = text.split_at(length);
            line += token.matches('\n').count();
            if !skipped {
                return Some((line, token));
            }
        }
    })
}

impl<'a> Assignments<'a> {
    pub fn parse(path: &'a Path, text: &'a str, names: &[&str]) -> Result<Self> {
        let error = |line: usize, problem: String, remedy: &str| {
            Error::from(Diagnostic::new(Some(path), format!("line {line}"), problem, remedy))
        };
        let (mut tokens, mut values) = (tokens(text), HashMap::new());
        while let Some((line, name)) = tokens.find(|token| token.1 != ";") {
            if !names.contains(&name) {
                return Err(error(line, format!("`{name:.40}` is not a known name"), &suggest(name, names)));
            }
            if tokens.next().is_none_or(|token| token.1 != "=") {
                return Err(error(line, format!("no `=` follows `{name}`"), "write `name = value;`"));
            }
            let mut value = Value { line, numbers: Vec::new(), lists: Default::default() };
            let mut open: Vec<(usize, usize)> = Vec::new();
            loop {
                let (line, token) = tokens.next().ok_or_else(|| {
                    error(line, format!("the file ends inside `{name}`"), "close its brackets")
                })?;
                if let Some(list) = open.last_mut().filter(|_| token != "]") {
                    list.1 += 1;
                }
                if token == "[" && open.len() < MAX_DEPTH {
                    open.push((line, 0));
                } else if let Some(list) = open.pop_if(|_| token == "]") {
                    value.lists[open.len()].push(list);
                } else {
                    let number =
                        token.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
                    value.numbers.push(number.ok_or_else(|| {
                        error(
                            line,
                            format!("`{name}` holds `{token:.40}`"),
                            "give a number, 0 or more, and check the brackets",
                        )
                    })?);
                }
                if open.is_empty() {
                    break;
                }
            }
            if values.insert(name, value).is_some() {
                return Err(error(line, format!("`{name}` is given twice"), "keep one"));
            }
        }
        Ok(Assignments { path, values })
    }

    pub fn error(&self, name: &str, problem: impl std::fmt::Display, remedy: &str) -> Error {
        let place = self.values.get(name).map(|value| format!("line {}", value.line));
        Diagnostic::new(Some(self.path), place.unwrap_or_default(), format!("`{name}` {problem}"), remedy)
            .into()
    }

    /// The numbers of a list with exactly these dimensions, in reading order.
    pub fn array(&self, name: &str, dimensions: &[usize]) -> Result<&[f64]> {
        let value = self.values.get(name).ok_or_else(|| self.error(name, "is missing", "add it"))?;
        let remedy = if dimensions.is_empty() {
            "give one number".to_owned()
        } else {
            format!("give a list of the dimensions {dimensions:?}")
        };
        let mut expected: usize = 1;
        for (depth, lists) in value.lists.iter().enumerate() {
            let length = dimensions.get(depth);
            if let Some((line, found)) =
                lists.iter().find(|list| length.is_some_and(|length| list.1 != *length))
            {
                return Err(Diagnostic::new(
                    Some(self.path),
                    format!("line {line}"),
                    format!("a list in `{name}` has {found} entries"),
                    remedy,
                )
                .into());
            }
            if lists.len() != length.map_or(0, |_| expected) {
                return Err(self.error(name, "has the wrong shape", &remedy));
            }
            expected = expected.saturating_mul(length.copied().unwrap_or(1));
        }
        Ok(&value.numbers)
    }

    pub fn count(&self, name: &str, most: usize) -> Result<usize> {
        let count = self.array(name, &[])?[0];
        if count.fract() != 0.0 || !(1.0..=most as f64).contains(&count) {
            return Err(self.error(
                name,
                format!("is {count}"),
                &format!("give a whole number from 1 to {most}"),
            ));
        }
        Ok(count as usize)
    }
}
