//! A view of one value in a reply.

use std::borrow::Cow;
use std::fmt;

use serde::de::DeserializeOwned;

use super::document::{self, Document, Kind, Slot};
use super::{DecodeError, Dialect, scalar, session};

/// One value in a scanned reply, JSON or XML alike.
///
/// A platform looks through nodes for its envelope and hands back the one that is the payload.
///
/// ```
/// use kaifang::platform::Node;
///
/// /// Opens `{"code": 0, "data": ...}`, where `data` may be left out.
/// fn payload(root: Node<'_>) -> Option<Node<'_>> {
///     (root.get("code")?.text()? == "0").then(|| root.get("data").unwrap_or(Node::empty()))
/// }
/// # assert!(payload(Node::empty()).is_none());
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) document: &'a Document<'a>,
    pub(super) index: usize,
}

/// Where a node is, in a form that outlives its document.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(super) index: usize,
    pub(crate) dialect: Dialect,
}

impl<'a> Node<'a> {
    pub(super) fn new(document: &'a Document<'a>, index: usize) -> Self {
        Self { document, index }
    }

    /// An absent payload. Like `null`, it decodes as `()`, `None`, an empty list or map, or a struct
    /// whose fields are all optional.
    pub fn empty() -> Self {
        document::EMPTY.root()
    }

    /// The first entry with this key, if this is an object and has one.
    pub fn get(self, key: &str) -> Option<Self> {
        self.entries()
            .find(|(name, _)| name == key)
            .map(|(_, node)| node)
    }

    /// An object's keys and values in the order sent. Anything else has none.
    pub fn entries(self) -> impl Iterator<Item = (Cow<'a, str>, Node<'a>)> {
        let Self { document, index } = self;
        let is_object = self.slot().kind.has_entries();
        document
            .children(index)
            .take_while(move |_| is_object)
            .map(move |child| {
                (
                    document.text(document.slot(child).key).into(),
                    Self::new(document, child),
                )
            })
    }

    /// A list's items. Anything else has none.
    pub fn items(self) -> impl Iterator<Item = Node<'a>> {
        let is_list = self.is_list();
        let children = self.document.children(self.index);
        (children.take_while(move |_| is_list)).map(move |child| Self::new(self.document, child))
    }

    /// The text of a string, a number or a boolean, as sent. `None` for null, objects and lists.
    pub fn text(self) -> Option<Cow<'a, str>> {
        let slot = self.document.agreed_copy(self.index).unwrap_or(self.slot());
        slot.kind
            .has_text()
            .then(|| self.document.text(slot.text).into())
    }

    /// The text under this key, or an empty one if there is none: most of an envelope is read so.
    pub fn text_of(self, key: &str) -> Cow<'a, str> {
        self.get(key).and_then(Self::text).unwrap_or_default()
    }

    /// `true`, `false`, `1` or `0`, quoted or not.
    pub(crate) fn boolean(self) -> Option<bool> {
        scalar::boolean(&self.text()?).ok()
    }

    /// The whole text that this was scanned from.
    pub(crate) fn source(self) -> &'a str {
        self.document.source
    }

    pub(crate) fn place(self) -> Place {
        Place {
            index: self.index,
            dialect: self.document.dialect,
        }
    }

    /// Whether this is `null`, or [`Node::empty`].
    pub fn is_null(self) -> bool {
        self.slot().kind == Kind::Null
    }

    /// Whether this is `null`, empty text, an empty list, or an object that holds only such things.
    pub(crate) fn is_blank(self) -> bool {
        let slot = self.slot();
        match slot.children() {
            0 => self.text().is_none_or(|text| text.trim_ascii().is_empty()),
            _ => slot.kind.has_entries() && self.entries().all(|(_, value)| value.is_blank()),
        }
    }

    /// Whether this is a list, or has one at any depth.
    pub(crate) fn holds_a_list(self) -> bool {
        let mut slots = self.index..self.index + self.slot().width();
        slots.any(|index| self.document.slot(index).kind == Kind::Array)
    }

    /// Whether this is a list.
    pub fn is_list(self) -> bool {
        self.slot().kind == Kind::Array
    }

    /// Whether this is a number that was sent without quotes.
    pub fn is_number(self) -> bool {
        self.slot().kind == Kind::Number
    }

    /// Whether this is `true` or `false`, sent without quotes.
    pub fn is_bool(self) -> bool {
        self.slot().kind == Kind::Bool
    }

    /// Whether this is a string, or the text of an XML element.
    pub fn is_string(self) -> bool {
        matches!(self.slot().kind, Kind::String | Kind::XmlText)
    }

    /// This value as compact, strictly valid JSON.
    pub fn to_json(self) -> String {
        super::compact::to_json(self.document, self.slot(), self.index)
    }

    /// Whether this is an object. An empty XML element counts as one, and as empty text too.
    pub fn is_object(self) -> bool {
        let slot = self.slot();
        slot.kind.has_entries()
            || (slot.kind == Kind::XmlText && self.document.text(slot.text).trim_ascii().is_empty())
    }

    /// Reads this value into `T`, with all the tolerance that replies get.
    pub fn decode<T: DeserializeOwned>(self) -> Result<T, DecodeError> {
        let _dialect = self.document.dialect.enter_reply();
        let mut value = None;
        // JSON text may lie in a flattened field, to which its failed attempts are no concern.
        let refused = DecodeError::replace_refused(None);
        let outcome = session::decode(self, &mut |reader| {
            value = Some(T::deserialize(reader)?);
            Ok(())
        });
        DecodeError::replace_refused(refused);
        outcome?;
        value.ok_or_else(|| DecodeError::new("nothing was read"))
    }

    pub(super) fn slot(self) -> &'a Slot {
        self.document.slot(self.index)
    }
}

/// Shows the kind of value only: a reply can hold tokens and buyers' addresses.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Node({})", self.slot().kind.described())
    }
}
