//! Collects a request's fields, one `put` each.

use std::collections::HashSet;

use super::Param;
use super::encoder::{Encoder, Place};
use super::{Empty, Encoding, Flattener, Pair, Params, Rules, Unsendable, empty};
use crate::decode::canonical;
use crate::value::write_quoted;
use crate::{Error, File};

/// Writes fields into one buffer. It keeps the first failure, so that generated code has no branches.
#[derive(Debug)]
pub struct Writer {
    encoder: Encoder,
    encoding: Encoding,
    params: Params,
    failure: Option<Error>,
    /// The names sent so far, where the macro could not compare them all.
    names: Option<HashSet<String>>,
}

pub(super) fn refusal(name: &str, why: &dyn std::fmt::Display) -> Error {
    Error::invalid(format!("`{name}` cannot be sent: {why}"))
}

#[doc(hidden)]
impl Writer {
    pub(crate) fn new(encoding: Encoding) -> Self {
        Self {
            encoder: Encoder::new(encoding),
            encoding,
            params: Params {
                pairs: Vec::with_capacity(if encoding.flat { 16 } else { 0 }),
                ..Params::default()
            },
            failure: None,
            names: None,
        }
    }

    pub fn is_camel_case(&self) -> bool {
        self.encoding.camel_case
    }

    /// Sets the rules of the next `put`.
    pub fn rules(&mut self, rules: Rules) -> &mut Self {
        self.encoder.rules = Some(rules);
        self
    }

    pub fn put_optional<T: Param>(&mut self, name: &str, value: &Option<T>) {
        match value {
            Some(value) => self.put(name, value),
            None => self.encoder.rules = None,
        }
    }

    pub fn put(&mut self, name: &str, value: &dyn Param) {
        let (start, files) = (self.encoder.text.len(), self.params.files.len());
        let written = if self.encoding.flat {
            self.put_flat(name, value)
        } else {
            self.put_member(name, value)
        };
        let written = written.and_then(|()| match self.encoder.take_file() {
            Some(file) => self.put_file(name, file),
            None => Ok(()),
        });
        self.encoder.rules = None;
        if let Err(why) = written {
            self.encoder.text.truncate(start);
            return self.refuse(name, &why);
        }
        if let Some(names) = &mut self.names
            && (self.encoder.text.len() > start || self.params.files.len() > files)
            && !names.insert(name.to_owned())
        {
            self.refuse(name, &"it is given twice, once by a field with `flatten`");
        }
    }

    /// From here on, a name that is sent twice fails the request.
    pub fn refuse_clashes(&mut self) {
        self.names = Some(HashSet::new());
    }

    /// Puts each member of what `serialize` writes. Only errors show `name`.
    pub fn flatten_with(
        &mut self,
        name: &str,
        serialize: &dyn Fn(Flattener<'_>) -> Result<(), Unsendable>,
    ) {
        let rules = self.encoder.rules.take();
        if let Err(why) = serialize(Flattener::new(self, rules)) {
            self.refuse(name, &why);
        }
    }

    /// A flattened map's key as a parameter's name.
    pub(super) fn spell_key(&mut self, key: &dyn Param) -> Result<String, Unsendable> {
        let start = self.encoder.text.len();
        let written = self.encoder.write(key, Place::Key);
        let quoted = self.encoder.text.split_off(start);
        written?;
        serde_json::from_str(&quoted).map_err(serde::ser::Error::custom)
    }

    pub(crate) fn refuse(&mut self, name: &str, why: &dyn std::fmt::Display) {
        self.failure.get_or_insert_with(|| refusal(name, why));
    }

    fn put_flat(&mut self, name: &str, value: &dyn Param) -> Result<(), Unsendable> {
        let start = self.encoder.text.len();
        self.encoder.text.push_str(name);
        let middle = self.encoder.text.len();

        let place = if self.wants_json_text() {
            Place::Json
        } else {
            Place::Flat
        };
        match self.encoder.write(value, place) {
            Err(why) if why.is_nested() => {
                self.encoder.text.truncate(middle);
                self.encoder.write(value, Place::Json)?;
            }
            written => written?,
        }

        if self.encoding.canonical
            && self.encoder.place == Place::Json
            && self.encoder.text.len() > middle
        {
            let json = self.encoder.text.split_off(middle);
            let json = canonical(&json).map_err(|why| Unsendable::because(why.to_string()))?;
            self.encoder.text.push_str(&json);
        }

        let end = self.encoder.text.len();
        if self.is_sent(middle, end == middle)? {
            self.params.pairs.push(Pair { start, middle, end });
        } else {
            self.encoder.text.truncate(start);
        }
        Ok(())
    }

    /// Whether the value that was written from `start` on is sent. `vanishes` says that the
    /// platform could not tell it from one that is not given.
    fn is_sent(&self, start: usize, vanishes: bool) -> Result<bool, Unsendable> {
        let Encoder { text, rules, .. } = &self.encoder;
        let written = &text[start..];
        if written.is_empty() && self.encoder.is_unset {
            return Ok(false);
        }
        let is_json = self.encoder.place == Place::Json;
        if !(vanishes || is_json && matches!(written, r#""""# | "[]" | "{}")) {
            return Ok(true);
        }
        let rules = rules.unwrap_or(Rules::NONE);
        match rules.empty {
            Some(empty) => Ok(empty == Empty::Send),
            None if vanishes && !rules.may_vanish => Err(Unsendable::because(empty::ADVICE)),
            None => Ok(!vanishes),
        }
    }

    fn put_member(&mut self, name: &str, value: &dyn Param) -> Result<(), Unsendable> {
        let text = &mut self.encoder.text;
        let start = text.len();
        text.push(if start == 0 { '{' } else { ',' });
        write_quoted(text, name);
        text.push(':');
        let middle = text.len();

        self.encoder.write(value, Place::Json)?;
        if self.encoding.comma_lists
            && !self.wants_json_text()
            && self.encoder.text[middle..].starts_with('[')
        {
            self.join_with_commas(middle, value)?;
        }
        // In XML a list is its element repeated, so an empty one leaves nothing, as with commas.
        let vanishes = (self.encoding.xml_root.is_some() || self.encoding.comma_lists)
            && self.encoder.text[middle..] == *"[]"
            && !self.wants_json_text();
        if self.encoder.text.len() == middle || !self.is_sent(middle, vanishes)? {
            self.encoder.text.truncate(start);
        } else if vanishes {
            self.encoder.text.replace_range(middle.., r#""""#);
        } else if self.wants_json_text() {
            self.encoder.quote_from(middle);
        } else if matches!(&self.encoder.text[middle..], r#""""# | "[]") {
            let rules = self.encoder.rules.unwrap_or(Rules::NONE);
            if rules.empty.is_none() {
                self.params.empties.push((name.into(), rules.may_vanish));
            }
        }
        Ok(())
    }

    /// Replaces the list at `start` with one text, unless it is empty or holds more than scalars.
    fn join_with_commas(&mut self, start: usize, list: &dyn Param) -> Result<(), Unsendable> {
        let json = self.encoder.text.split_off(start);
        match self.encoder.write(list, Place::Flat) {
            Err(why) if !why.is_nested() => return Err(why),
            // JSON that was written elsewhere comes out the same in both places.
            Ok(()) if json != "[]" && self.encoder.text[start..] != json => {
                self.encoder.quote_from(start);
            }
            _ => self.encoder.text.replace_range(start.., &json),
        }
        Ok(())
    }

    fn put_file(&mut self, name: &str, file: File) -> Result<(), Unsendable> {
        if !self.encoding.files {
            return Err(Unsendable::because("this platform takes no files"));
        }
        self.params.files.push((name.to_owned(), file));
        Ok(())
    }

    fn wants_json_text(&self) -> bool {
        self.encoder.rules.as_ref().is_some_and(|rules| rules.json)
    }

    pub(crate) fn finish(self) -> Result<Params, Error> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        let (mut params, mut text) = (self.params, self.encoder.text);
        if !self.encoding.flat && !text.is_empty() {
            text.push('}');
            if self.encoding.canonical {
                text = canonical(&text).map_err(|why| {
                    Error::invalid(format!("the parameters cannot be sent: {why}"))
                })?;
            }
        }
        if let Some(root) = self.encoding.xml_root {
            params.xml = Some(super::xml::document(root, &text)?);
        }
        params.text = text;
        params.sort();
        Ok(params)
    }
}
