//! From a request's fields to the text that is signed and sent.

mod compound;
mod empty;
mod encoder;
mod encoding;
mod flatten;
mod foreign;
mod param;
mod rules;
mod spelling;
#[cfg(test)]
mod tests;
mod unsendable;
mod writer;
mod xml;

use std::fmt;

pub use self::empty::Empty;
pub use self::encoder::Encoder;
pub use self::encoding::Encoding;
pub use self::flatten::Flattener;
pub use self::param::Param;
pub use self::rules::Rules;
pub use self::unsendable::Unsendable;
pub use self::writer::Writer;
use crate::{Error, File, Timestamp};

/// How a platform spells a [`Timestamp`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeFormat {
    /// `2016-01-01 12:00:00`, in GMT+8.
    Local,
    /// `2016-01-01T12:00:00+08:00`.
    Iso8601,
    /// Milliseconds since 1970; a number in JSON.
    EpochMillis,
    /// Seconds since 1970; a number in JSON.
    EpochSeconds,
    /// `2016-01-01`, the day in GMT+8.
    Date,
}

impl TimeFormat {
    /// Spells `time` this way, dropping any finer part.
    pub fn format(self, time: Timestamp) -> String {
        let mut text = String::with_capacity(32);
        self.write(time, &mut text);
        text
    }

    fn write(self, time: Timestamp, text: &mut String) {
        let mut digits = itoa::Buffer::new();
        match self {
            Self::Local => time.write_local(text),
            Self::Iso8601 => time.write_iso(text),
            Self::Date => {
                time.write_local(text);
                text.truncate(text.len() - " 12:00:00".len());
            }
            Self::EpochMillis => text.push_str(digits.format(time.unix_millis())),
            Self::EpochSeconds => {
                text.push_str(digits.format(time.unix_millis().div_euclid(1_000)));
            }
        }
    }
}

/// A request's business parameters, written in its platform's [`Encoding`].
#[derive(Clone, Default)]
pub struct Params {
    /// The JSON object, or every name and value back to back.
    text: String,
    pairs: Vec<Pair>,
    files: Vec<(String, File)>,
    xml: Option<String>,
    /// The JSON object's empty members that have no key `empty`, and whether each may be left out.
    empties: Vec<(String, bool)>,
}

/// Where a name and its value lie in [`Params::text`].
#[derive(Clone, Copy)]
struct Pair {
    start: usize,
    middle: usize,
    end: usize,
}

impl Pair {
    fn name(self, text: &str) -> &str {
        &text[self.start..self.middle]
    }
}

/// The order of names' bytes. Most differ in the first, which spares a call to compare the rest.
pub(crate) fn order(name: &str) -> (Option<u8>, &str) {
    (name.bytes().next(), name)
}

impl Params {
    /// A flat encoding's names and values, sorted by the bytes of the name, before any URL-encoding.
    ///
    /// A value is empty only where the request [asks to send it so](Empty::Send).
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        let pairs = self.pairs.iter();
        pairs.map(|pair| (pair.name(&self.text), &self.text[pair.middle..pair.end]))
    }

    /// [`pairs`](Self::pairs) merged with the platform's `own`, which must be sorted by name too.
    ///
    /// This is the order in which most gateways sign.
    pub fn pairs_with<'a>(
        &'a self,
        own: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        let (mut own, mut business) = (own.into_iter().peekable(), self.pairs().peekable());
        std::iter::from_fn(move || match (own.peek(), business.peek()) {
            (Some(first), Some(second)) if order(second.0) < order(first.0) => business.next(),
            (Some(_), _) => own.next(),
            (None, _) => business.next(),
        })
    }

    /// A JSON encoding's object, or `None` if the request has no parameters.
    pub fn json(&self) -> Option<&str> {
        (self.pairs.is_empty() && !self.text.is_empty()).then_some(&self.text)
    }

    /// An XML encoding's document, which has its root even if the request has no parameters.
    pub fn xml(&self) -> Option<&str> {
        self.xml.as_deref()
    }

    /// The files to upload, each with its parameter's name.
    pub fn files(&self) -> impl ExactSizeIterator<Item = (&str, &File)> + Clone {
        self.files.iter().map(|(name, file)| (name.as_str(), file))
    }

    /// Whether an empty member of the JSON object is sent where it can only be a name with no value.
    pub(crate) fn sends_as_empty_text(&self, name: &str) -> Result<bool, Error> {
        match self.empties.iter().find(|(empty, _)| empty == name) {
            None => Ok(true),
            Some((_, true)) => Ok(false),
            Some((_, false)) => Err(writer::refusal(name, &empty::ADVICE)),
        }
    }

    fn sort(&mut self) {
        let name = |pair: &Pair| &self.text.as_bytes()[pair.start..pair.middle];
        self.pairs
            .sort_unstable_by_key(|pair| (name(pair).first(), name(pair)));
    }

    /// Parameters whose JSON is spelled as a published example spells it.
    #[cfg(test)]
    pub(crate) fn from_json(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            ..Self::default()
        }
    }
}

/// Flat parameters, from names and values in any order.
impl<'a> FromIterator<(&'a str, &'a str)> for Params {
    fn from_iter<I: IntoIterator<Item = (&'a str, &'a str)>>(pairs: I) -> Self {
        let mut params = Self::default();
        for (name, value) in pairs {
            let start = params.text.len();
            params.text.extend([name, value]);
            let (middle, end) = (start + name.len(), params.text.len());
            params.pairs.push(Pair { start, middle, end });
        }
        params.sort();
        params
    }
}

/// Shows no values: they can be buyers' details, or a refresh token.
impl fmt::Debug for Params {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Params").finish_non_exhaustive()
    }
}
