//! Why a reply could not be read, and where in it.

use std::cell::Cell;
use std::fmt::{self, Display};

use serde::de::{self, Expected, Unexpected};

use super::document::MAX_DEPTH;

thread_local! {
    /// serde drops an error inside a flattened `Option` or an untagged enum, so it is noted as it is made.
    static NAME_FAULT: Cell<Option<NameFault>> = const { Cell::new(None) };
    /// Likewise, the latest value that a type on this thread has refused.
    static REFUSED: Cell<Option<DecodeError>> = const { Cell::new(None) };
}

/// The latest objection of a type on this thread to an object's names.
#[derive(Clone, Copy)]
pub(super) enum NameFault {
    /// This field appears twice.
    Twice(&'static str),
    /// There is a member too many.
    Extra,
}

impl NameFault {
    pub(super) fn take() -> Option<Self> {
        NAME_FAULT.take()
    }

    pub(super) fn is_twice(name: &str) -> bool {
        matches!(NAME_FAULT.get(), Some(Self::Twice(field)) if field == name)
    }

    /// An enum goes on to its next variant, whose objection must not hide the one that says more.
    fn note_extra() {
        NAME_FAULT.set(NAME_FAULT.get().or(Some(Self::Extra)));
    }
}

/// A reply that is malformed, is over a limit, or does not fit the type it is read into.
///
/// It names the place, as in `trades[0].tid: expected u64, found text`, and never the value there,
/// which can be a token or a buyer's address.
#[derive(Clone, PartialEq, Eq)]
pub struct DecodeError(Box<Inner>);

#[derive(Clone, PartialEq, Eq)]
struct Inner {
    /// Each step is added in front as the error passes up through its container.
    path: String,
    message: String,
    origin: Origin,
    offset: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Decoder,
    /// A `Deserialize` implementation wrote the message, and may have put the value in it.
    Custom,
    /// An optional value turned out to be unset. It never reaches the caller.
    Unset,
}

impl DecodeError {
    fn with_origin(origin: Origin, message: String) -> Self {
        Self(Box::new(Inner {
            path: String::new(),
            message,
            origin,
            offset: None,
        }))
    }

    #[cold]
    pub(super) fn new(message: impl Display) -> Self {
        Self::with_origin(Origin::Decoder, message.to_string())
    }

    #[cold]
    pub(super) fn at_byte(message: impl Display, offset: usize) -> Self {
        let mut error = Self::new(format_args!("{message} at byte {offset}"));
        error.0.offset = Some(offset);
        error
    }

    #[cold]
    pub(super) fn too_deep() -> Self {
        Self::new(format_args!(
            "values nest deeper than the limit of {MAX_DEPTH} levels"
        ))
    }

    #[cold]
    pub(super) fn mismatch(expected: &dyn Expected, found: &str) -> Self {
        Self::new(format_args!("expected {expected}, found {found}"))
    }

    #[cold]
    pub(super) fn unset() -> Self {
        Self::with_origin(Origin::Unset, "the value is not set".to_owned())
    }

    /// Takes the note of the latest refused value, and leaves `next` in its place.
    pub(super) fn replace_refused(next: Option<Self>) -> Option<Self> {
        REFUSED.replace(next)
    }

    fn noted(self) -> Self {
        REFUSED.set(Some(self.clone()));
        self
    }

    pub(super) fn is_unset(&self) -> bool {
        self.0.origin == Origin::Unset
    }

    pub(super) fn with_advice(mut self, advice: &str) -> Self {
        self.0.message = format!("{}; {advice}", self.0.message);
        self
    }

    /// Marks a message from one of this crate's own types, which quote nothing.
    pub(super) fn vouched_for(mut self) -> Self {
        self.0.origin = Origin::Decoder;
        self
    }

    /// Takes `value`, the text that was being read, out of a message that someone else wrote.
    pub(super) fn without(mut self, value: &str) -> Self {
        // Anything shorter is no secret, and would match the message's own words.
        const SHORTEST_HIDDEN: usize = 4;

        let value = value.trim();
        if self.0.origin == Origin::Custom && value.len() >= SHORTEST_HIDDEN {
            let escaped = value.escape_debug().to_string();
            self.0.message = self.0.message.replace(value, "…").replace(&escaped, "…");
        }
        self
    }

    pub(super) fn under_key(self, key: &str) -> Self {
        self.under(shown_key(key))
    }

    pub(super) fn under_index(self, index: usize) -> Self {
        self.under(format!("[{index}]"))
    }

    fn under(mut self, mut step: String) -> Self {
        if !self.0.path.is_empty() && !self.0.path.starts_with('[') {
            step.push('.');
        }
        self.0.path.insert_str(0, &step);
        self
    }

    /// The way from the payload to the value at fault, such as `trades[0].tid`. It is empty when
    /// the fault is in the payload as a whole, or in the reply's syntax.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The byte at which the text stops being JSON or XML, if the fault is in its syntax.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }
}

impl Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.path.is_empty() {
            write!(f, "{}: ", self.0.path)?;
        }
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DecodeError")
            .field("path", &self.0.path)
            .field("message", &self.0.message)
            .finish()
    }
}

impl std::error::Error for DecodeError {}

/// serde's own wording of these errors quotes the value.
impl de::Error for DecodeError {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        // A message this long is quoting the reply, and each value would have to be sought in it.
        const LONGEST_KEPT: usize = 1024;

        match message.to_string() {
            message if message.len() > LONGEST_KEPT => {
                Self::new("the type refuses the value").noted()
            }
            // That none of an enum's variants came is no value's fault.
            message if !message.contains("variant") => {
                Self::with_origin(Origin::Custom, message).noted()
            }
            message => Self::with_origin(Origin::Custom, message),
        }
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::mismatch(expected, described(found)).noted()
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let error = Self::mismatch(expected, &format!("{} that does not fit", described(found)));
        // An enum with content takes an object of one member.
        if found == Unexpected::Map {
            NameFault::note_extra();
            return error;
        }
        error.noted()
    }

    #[cold]
    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::mismatch(expected, &format!("{length} items")).noted()
    }

    #[cold]
    fn unknown_variant(_: &str, expected: &'static [&'static str]) -> Self {
        Self::new(format_args!(
            "expected one of {expected:?}, found another value; an `#[open_enum]` would keep it"
        ))
        .noted()
    }

    #[cold]
    fn unknown_field(field: &str, _: &'static [&'static str]) -> Self {
        NameFault::note_extra();
        Self::new("the type denies unknown fields").under_key(field)
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        Self::new("missing or empty; if it can be, make it an `Option` or `#[serde(default)]`")
            .under_key(field)
    }

    #[cold]
    fn duplicate_field(field: &'static str) -> Self {
        NAME_FAULT.set(Some(NameFault::Twice(field)));
        Self::new("the field appears twice").under_key(field)
    }
}

/// Keys come from the reply, so they could be of any length or forge a log line.
pub(super) fn shown_key(key: &str) -> String {
    const LONGEST_SHOWN: usize = 64;

    key.chars()
        .take(LONGEST_SHOWN)
        .flat_map(char::escape_debug)
        .collect()
}

fn described(found: Unexpected<'_>) -> &'static str {
    match found {
        Unexpected::Bool(_) => "a boolean",
        Unexpected::Unsigned(_) | Unexpected::Signed(_) | Unexpected::Float(_) => "a number",
        Unexpected::Char(_) | Unexpected::Str(_) | Unexpected::Bytes(_) => "text",
        Unexpected::Unit | Unexpected::Option => "null",
        Unexpected::Seq => "a list",
        Unexpected::Map => "an object",
        _ => "another kind of value",
    }
}
