//! What the instances of all models can do.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::schema::{Field, UnknownKeys};
use super::{Document, FORMAT_VERSION, Problems, text};
use crate::files::write_atomically;
use crate::{Error, Result};

/// What a model tells the input layer. Not nameable outside the crate, which seals [`Instance`].
pub trait Described: Serialize + DeserializeOwned + Clone {
    /// The value of the `model` key.
    const MODEL: &'static str;
    /// Every key but `model` and `format_version`.
    const FIELDS: &'static [Field];
    /// A commented TOML instance to edit.
    const EXAMPLE: &'static str;

    /// The rules that span several keys. Called only when each key is valid by itself.
    fn check_rules(&self, problems: &mut Problems);

    /// Reads a benchmark format, with a note for each value that it had to assume.
    /// `None` if the file is not in a format of this model.
    fn read_benchmark(_path: &Path, _text: &str) -> Option<Result<(Self, Vec<String>)>> {
        None
    }

    fn from_document(mut document: Document) -> Result<Self> {
        let model = document.value.as_object_mut().and_then(|top| top.shift_remove("model"));
        if let Some(model) = model.filter(|model| model != Self::MODEL) {
            let remedy = format!("give a `{}` instance", Self::MODEL);
            return Err(document.error("/model", format!("the model is {model}"), remedy));
        }
        let instance: Self = document.decode(Self::FIELDS, UnknownKeys::Refuse)?;
        let mut problems = Problems::default();
        instance.check_rules(&mut problems);
        document.refuse(problems)?;
        Ok(instance)
    }

    /// The instance as it is stored, with `model` and `format_version` first.
    fn to_stored(&self) -> Result<Value> {
        let mut top = Map::new();
        top.insert("model".into(), Self::MODEL.into());
        top.insert("format_version".into(), FORMAT_VERSION.into());
        if let Value::Object(fields) = serde_json::to_value(self).map_err(Error::internal)? {
            top.extend(fields);
        }
        Ok(top.into())
    }
}

/// Reading, checking and writing, alike for the five models.
///
/// An instance's fields are public, so that a notebook can change them. Every method and
/// evaluator therefore calls [`validate`](Instance::validate) first.
pub trait Instance: Described {
    /// Reads a file in any format that the model has, and reports all its errors together.
    fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = text::read(path)?;
        match Self::read_benchmark(path, &text) {
            Some(read) => Ok(read?.0),
            None => Self::from_document(Document::parse(&text, Some(path))?),
        }
    }

    /// Reads TOML or JSON text.
    fn parse(text: &str) -> Result<Self> {
        Self::from_document(Document::parse(text, None)?)
    }

    /// The small instance that `wattshop example` prints.
    fn example() -> Self {
        Self::parse(Self::EXAMPLE).expect("the tests read every example")
    }

    /// Applies the checks that a file goes through.
    fn validate(&self) -> Result<()> {
        let mut document = Document::of(self)?;
        document.check(Self::FIELDS, UnknownKeys::Refuse)?;
        let mut problems = Problems::default();
        self.check_rules(&mut problems);
        document.refuse(problems)
    }

    /// The instance as TOML.
    fn to_toml(&self) -> Result<String> {
        self.validate()?;
        toml::to_string(&self.to_stored()?).map_err(Error::internal)
    }

    /// The instance as JSON.
    fn to_json(&self) -> Result<String> {
        self.validate()?;
        Ok(format!("{:#}\n", self.to_stored()?))
    }

    /// Writes the instance atomically, in the format that the path's extension names.
    fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        write_atomically(path, if json { self.to_json()? } else { self.to_toml()? })
    }
}

impl<T: Described> Instance for T {}
