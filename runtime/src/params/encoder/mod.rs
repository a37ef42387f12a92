//! The serde serializer behind every parameter: flat text or JSON, with times and decimals spelled
//! the platform's way at any depth.

mod serializer;

use std::any::type_name;
use std::cell::Cell;
use std::fmt;

use serde::ser::{self, Serialize};
use serde_json::value::RawValue;

use super::Param;
use super::foreign::{self, Instant};
use super::{Encoding, Rules, TimeFormat, Unsendable};
use crate::value::write_quoted;
use crate::{File, Timestamp, ValueError};

/// Where the value being written stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// It is a flat parameter's whole text.
    Flat,
    /// It is one of a flat parameter's comma-separated elements.
    Element,
    /// It is JSON.
    Json,
    /// It is the key of a JSON object.
    Key,
}

/// What the scalar about to arrive really is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Disguise {
    Time,
    Decimal,
    RawJson,
}

/// Writes values into one buffer. `None` writes nothing, which is how its container leaves it out.
pub struct Encoder {
    pub(super) text: String,
    pub(super) rules: Option<Rules>,
    pub(super) place: Place,
    pub(super) disguise: Option<Disguise>,
    /// The containers entered, and how many of them are objects.
    pub(super) depth: usize,
    pub(super) objects: usize,
    pub(super) encoding: Encoding,
    /// Makes the next `is_human_readable` say no, at which our own types hand over their bare content.
    wants_content: Cell<bool>,
    file: Option<File>,
    /// Whether the whole value was `None` or a file, which an empty text or list is not.
    pub(super) is_unset: bool,
}

impl Encoder {
    pub(super) fn new(encoding: Encoding) -> Self {
        Self {
            text: String::with_capacity(384),
            rules: None,
            place: Place::Flat,
            disguise: None,
            depth: 0,
            objects: 0,
            encoding,
            wants_content: Cell::new(false),
            file: None,
            is_unset: false,
        }
    }

    pub(super) fn write(&mut self, value: &dyn Param, place: Place) -> Result<(), Unsendable> {
        (self.place, self.disguise, self.depth, self.objects) = (place, None, 0, 0);
        self.is_unset = false;
        value.encode(self)
    }

    /// The one way in for a value whose type is known, at any depth.
    pub(super) fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unsendable> {
        match foreign::instant(typeid::of::<T>()) {
            None => foreign::check_type(type_name::<T>())?,
            Some(Instant::Text) => self.disguise = Some(Disguise::Time),
            Some(Instant::Json(read)) => {
                let mut apart = Self::new(self.encoding);
                apart.place = Place::Json;
                value.serialize(&mut apart)?;
                return self.time(Ok(read(&apart.text).map_err(ser::Error::custom)?));
            }
        }
        value.serialize(self)
    }

    /// Writes what a value of the type `type_name` displays.
    fn displayed(&mut self, text: &str, type_name: &str) -> Result<(), Unsendable> {
        if self.disguise.is_none() && foreign::is_date_time(text) {
            if self.rules.as_ref().is_some_and(Rules::holds_times) {
                return self.time(text.parse());
            }
            foreign::check_date_time(type_name)?;
        }
        ser::Serializer::serialize_str(self, text)
    }

    pub(crate) fn file(&mut self, file: &File) -> Result<(), Unsendable> {
        if let Some(rules) = self.limits() {
            rules.check_file(file.bytes().len())?;
        }
        self.file = Some(file.clone());
        self.is_unset = true;
        Ok(())
    }

    pub(super) fn take_file(&mut self) -> Option<File> {
        self.file.take()
    }

    /// Turns all that was written from `start` on into one JSON string.
    pub(super) fn quote_from(&mut self, start: usize) {
        let json = self.text.split_off(start);
        write_quoted(&mut self.text, &json);
    }

    /// A field's limits reach its elements, but not into a struct.
    pub(super) fn limits(&self) -> Option<&Rules> {
        self.rules
            .as_ref()
            .filter(|rules| self.objects == 0 && !rules.for_member)
    }

    fn number(&mut self, digits: &str) -> Result<(), Unsendable> {
        if let Some(rules) = self.limits() {
            if rules.time.is_some() {
                return Err(Unsendable::because(
                    "it has the key `time`, but holds a number: write `kaifang::Timestamp`",
                ));
            }
            rules.check_number(digits)?;
        }
        self.bare(digits);
        Ok(())
    }

    fn float(&mut self, number: impl fmt::Display, is_finite: bool) -> Result<(), Unsendable> {
        if !is_finite {
            return Err(Unsendable::because(format!("{number} is not a number")));
        }
        self.number(&number.to_string())
    }

    /// Writes what JSON needs no quotes for, except as a key.
    fn bare(&mut self, text: &str) {
        if self.place == Place::Key {
            write_quoted(&mut self.text, text);
        } else {
            self.text.push_str(text);
        }
    }

    fn string(&mut self, text: &str) -> Result<(), Unsendable> {
        if let Some(rules) = self.limits() {
            if rules.time.is_some() {
                return self.time(text.parse());
            }
            rules.check_text(text)?;
        }
        match self.place {
            Place::Element if text.contains(',') => {
                return Err(Unsendable::because(
                    "an element holds a comma, which the platform would read as two elements",
                ));
            }
            Place::Flat | Place::Element => self.text.push_str(text),
            Place::Json | Place::Key => write_quoted(&mut self.text, text),
        }
        Ok(())
    }

    pub(super) fn time(&mut self, time: Result<Timestamp, ValueError>) -> Result<(), Unsendable> {
        let time = time.map_err(ser::Error::custom)?;
        let asked = self.rules.as_ref().and_then(|rules| rules.time);
        let format = asked.unwrap_or(self.encoding.time);
        let is_text = !matches!(format, TimeFormat::EpochMillis | TimeFormat::EpochSeconds);
        let quoted = self.place == Place::Key || (self.place == Place::Json && is_text);
        self.text.extend(quoted.then_some('"'));
        format.write(time, &mut self.text);
        self.text.extend(quoted.then_some('"'));
        Ok(())
    }

    /// Writes JSON that is already text, keeping every digit, by the same rules as any other value.
    fn raw_json(&mut self, json: &str) -> Result<(), Unsendable> {
        use ser::{Error, Serializer};
        match (self.place, json.as_bytes().first()) {
            (_, Some(b'-' | b'0'..=b'9')) => self.number(json),
            (_, Some(b'n')) => self.serialize_unit(),
            (Place::Json, _) | (_, Some(b't' | b'f')) | (Place::Flat, Some(b'{')) => {
                self.bare(json);
                Ok(())
            }
            (_, Some(b'"')) => {
                self.string(&serde_json::from_str::<String>(json).map_err(Error::custom)?)
            }
            (Place::Flat, _) => serde_json::from_str::<Vec<&RawValue>>(json)
                .map_err(Error::custom)?
                .serialize(self),
            (Place::Element | Place::Key, _) => Err(self.not_a_scalar()),
        }
    }

    fn json_text<T: Serialize + ?Sized>(&mut self, content: &T) -> Result<(), Unsendable> {
        if !matches!(self.place, Place::Flat | Place::Json) {
            return Err(self.not_a_scalar());
        }
        let (start, place) = (self.text.len(), self.place);
        self.place = Place::Json;
        self.objects += 1;
        self.wants_content.set(true);
        content.serialize(&mut *self)?;
        self.objects -= 1;
        self.place = place;
        let json = self.text.split_off(start);
        if self.wants_content.take() {
            // Nothing asked, so this is serde's copy of the value, which is already a string.
            return self.raw_json(&json);
        }
        if json.is_empty() {
            return Ok(());
        }
        self.string(&json)
    }

    pub(super) fn not_a_scalar(&self) -> Unsendable {
        match self.place {
            Place::Key => Unsendable::because("a map's keys must be text or numbers"),
            _ => Unsendable::nested(),
        }
    }
}

/// Shows no values: they can be buyers' details.
impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").finish_non_exhaustive()
    }
}
