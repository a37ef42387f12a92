//! The flat tape that JSON and XML are both scanned into.

use std::{fmt, iter};

use super::tape::Tape;
use super::{DecodeError, Dialect, Node, Place, json, xml};

/// How deep values may nest. It bounds every recursion over a document.
pub(super) const MAX_DEPTH: usize = 128;

/// Keeps every offset, into the source or the unescaped text after it, within 32 bits.
const MAX_SIZE: usize = 1 << 30;

/// JSON that has been scanned as a reply is, to be looked through by its [`Node`]s.
///
/// Members stay in their order, and numbers keep every digit.
///
/// ```
/// let order = kaifang::platform::Document::json(br#"{"paid": 12.50}"#)?;
/// assert_eq!(order.root().text_of("paid"), "12.50");
/// # Ok::<(), kaifang::platform::DecodeError>(())
/// ```
pub struct Document<'a> {
    pub(super) source: &'a str,
    /// Text that held escapes or entities. Spans address it as if it followed `source`.
    pub(super) unescaped: String,
    /// One for each value, parents before their children.
    pub(super) slots: Tape,
    pub(super) dialect: Dialect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Null,
    Bool,
    Number,
    String,
    /// An XML element without children. If blank, it may as well be an empty object or list.
    XmlText,
    Array,
    Object,
    /// An XML element with children and no `list="true"`, which may still be a list of one.
    XmlParent,
}

impl Kind {
    #[inline]
    pub(super) fn has_text(self) -> bool {
        matches!(
            self,
            Self::Bool | Self::Number | Self::String | Self::XmlText
        )
    }

    #[inline]
    pub(super) fn has_children(self) -> bool {
        matches!(self, Self::Array | Self::Object | Self::XmlParent)
    }

    #[inline]
    pub(super) fn has_entries(self) -> bool {
        matches!(self, Self::Object | Self::XmlParent)
    }

    pub(super) fn described(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "a boolean",
            Self::Number => "a number",
            Self::String | Self::XmlText => "text",
            Self::Array => "a list",
            Self::Object | Self::XmlParent => "an object",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(super) const EMPTY: Self = Self { start: 0, end: 0 };

    #[expect(
        clippy::cast_possible_truncation,
        reason = "`MAX_SIZE` bounds every offset"
    )]
    pub(super) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    #[inline]
    pub(super) fn start(self) -> usize {
        self.start as usize
    }

    #[inline]
    pub(super) fn end(self) -> usize {
        self.end as usize
    }

    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// One value, with the key or element name that it stands under.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) kind: Kind,
    pub(super) key: Span,
    /// A scalar's text. A container keeps its two counts here instead, so that slots stay small.
    pub(super) text: Span,
}

impl Slot {
    const NULL: Self = Self {
        kind: Kind::Null,
        key: Span::EMPTY,
        text: Span::EMPTY,
    };

    pub(super) fn container(kind: Kind, key: Span, children: usize, descendants: usize) -> Self {
        Self {
            kind,
            key,
            text: Span::new(children, descendants),
        }
    }

    #[inline]
    pub(super) fn children(&self) -> usize {
        if self.kind.has_children() {
            self.text.start()
        } else {
            0
        }
    }

    /// How far along the tape the next sibling is.
    #[inline]
    pub(super) fn width(&self) -> usize {
        if self.kind.has_children() {
            1 + self.text.end()
        } else {
            1
        }
    }
}

/// The document behind [`Node::empty`].
pub(super) static EMPTY: Document<'static> = Document {
    source: "",
    unescaped: String::new(),
    slots: Tape::NONE,
    dialect: Dialect::PLAIN,
};

impl<'a> Document<'a> {
    /// Scans JSON, allowing raw control characters and half surrogate pairs in its strings.
    pub fn json(body: &'a [u8]) -> Result<Self, DecodeError> {
        json::scan(Self::unscanned(body)?)
    }

    /// Scans XML. The root is an object whose one entry is the root element.
    pub(crate) fn xml(body: &'a [u8]) -> Result<Self, DecodeError> {
        xml::scan(Self::unscanned(body)?)
    }

    /// Scans XML if the body opens with markup, and else JSON.
    pub(crate) fn scan(body: &'a [u8]) -> Result<Self, DecodeError> {
        if xml::looks_like_xml(body) {
            Self::xml(body)
        } else {
            Self::json(body)
        }
    }

    fn unscanned(body: &'a [u8]) -> Result<Self, DecodeError> {
        if body.len() > MAX_SIZE {
            return Err(DecodeError::new("the text is over the limit of 1 GiB"));
        }
        let source = simdutf8::compat::from_utf8(without_byte_order_mark(body))
            .map_err(|error| DecodeError::at_byte("invalid UTF-8", error.valid_up_to()))?;
        if source.trim_ascii_start().is_empty() {
            return Err(DecodeError::new("the text is empty"));
        }
        // A field of a real reply takes some 25 bytes, so the tape seldom has to grow.
        let slots = Tape::with_capacity(source.len() / 16 + 4);
        Ok(Self {
            source,
            unescaped: String::new(),
            slots,
            dialect: Dialect::PLAIN,
        })
    }

    pub(crate) fn in_dialect(self, dialect: Dialect) -> Self {
        let document = Self { dialect, ..self };
        // A note can stand between two items, and its senders write their XML by hand.
        if !dialect.notes.is_empty() && document.is_xml() {
            return document.with_namesakes_together();
        }
        document
    }

    /// The outermost value.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, 0)
    }

    /// The whole of JSON, or the root element of XML.
    pub(crate) fn content(&self) -> Node<'_> {
        Node::new(self, self.is_xml().into())
    }

    /// The node at a place that this reply gave, at this or an earlier scan.
    pub(crate) fn node(&self, place: Place) -> Node<'_> {
        Node::new(self, place.index)
    }

    pub(super) fn is_xml(&self) -> bool {
        xml::looks_like_xml(self.source.as_bytes())
    }

    /// The key or element name of the slot at `index`.
    #[inline]
    pub(super) fn key(&self, index: usize) -> &str {
        self.text(self.slot(index).key)
    }

    /// Whether the slot at `index` gathers XML siblings of one name, rather than being an element itself.
    pub(super) fn is_run(&self, index: usize) -> bool {
        let slot = self.slot(index);
        slot.kind == Kind::Array
            && slot.children() > 1
            && !slot.key.is_empty()
            && self.key(index) == self.key(index + 1)
    }

    /// For an XML element that is repeated, the copy that stands for all: they agree, or are empty.
    pub(super) fn agreed_copy(&self, index: usize) -> Option<&Slot> {
        if !self.is_run(index) {
            return None;
        }
        let text = |slot: &Slot| self.text(slot.text).trim_ascii();
        let mut copies = self.children(index).map(|copy| self.slot(copy));
        copies.try_fold(self.slot(index + 1), |agreed, copy| match copy.kind {
            Kind::XmlText if text(agreed).is_empty() => Some(copy),
            Kind::XmlText if text(copy).is_empty() || text(copy) == text(agreed) => Some(agreed),
            _ => None,
        })
    }

    #[inline]
    pub(super) fn slot(&self, index: usize) -> &Slot {
        self.slots.get(index).unwrap_or(&Slot::NULL)
    }

    /// The index of each child of the slot at `index`.
    pub(super) fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        iter::successors(Some(index + 1), |&child| {
            Some(child + self.slot(child).width())
        })
        .take(self.slot(index).children())
    }

    #[inline]
    pub(super) fn text(&self, span: Span) -> &str {
        match self.source.get(span.start()..span.end()) {
            Some(text) => text,
            None => self.unescaped_text(span),
        }
    }

    #[cold]
    fn unescaped_text(&self, span: Span) -> &str {
        let base = self.source.len();
        self.unescaped
            .get(span.start() - base..span.end() - base)
            .unwrap_or_default()
    }

    /// The offset that the next unescaped text will have.
    pub(super) fn unescaped_end(&self) -> usize {
        self.source.len() + self.unescaped.len()
    }
}

/// Shows no text, which can hold tokens and buyers' addresses.
impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").finish_non_exhaustive()
    }
}

pub(super) fn without_byte_order_mark(body: &[u8]) -> &[u8] {
    body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body)
}
