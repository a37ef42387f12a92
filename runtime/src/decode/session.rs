//! The attempts to decode one node, and what they share.
//!
//! serde gives a deserializer no second try at a value. So an attempt that learns something of the
//! type, such as that a field takes no `null`, is thrown away, and decoding starts over.

use std::cell::{Cell, OnceCell, RefCell};

use super::blank::{Declined, Offer};
use super::camel_case::Spellings;
use super::document::Document;
use super::flattened::HiddenFields;
use super::reader::Reader;
use super::{DecodeError, Node, probes};

/// Reads a value into the caller's type, so that nothing here need be generic.
pub(super) type Attempt<'a> = &'a mut dyn FnMut(&Reader<'_, '_>) -> Result<(), DecodeError>;

pub(super) struct Session<'de> {
    pub(super) document: &'de Document<'de>,
    /// The index of the value that is being decoded.
    pub(super) root: usize,
    /// The index of the one member of the root that has content, once that has mattered.
    wrapped: OnceCell<Option<usize>>,
    pub(super) spellings: Spellings<'de>,
    pub(super) hidden_fields: HiddenFields,
    pub(super) declined: RefCell<Declined>,
    /// Where this attempt first had a blank turned down.
    declined_at: Cell<Option<usize>>,
}

/// Makes attempts until one learns nothing, and gives the outcome of that one.
pub(super) fn decode(node: Node<'_>, attempt: Attempt<'_>) -> Result<(), DecodeError> {
    let session = Session::new(node.document, node.index);
    let reader = Reader::new(&session, node.index);
    // The slots that fresh starts may still read in vain.
    let mut allowance = Some(node.slot().width());
    loop {
        let outcome = attempt(&reader);
        let declined_at = session.declined_at.take();
        if let (Some(at), Some(left)) = (declined_at, allowance) {
            allowance = left.checked_sub(at - node.index);
            if allowance.is_none() {
                session.probe_blanks(attempt);
            }
        }
        let has_learned = declined_at.is_some()
            || (outcome.is_err() && session.spellings.find_doubles(node.document));
        if !(session.hidden_fields).must_start_over(has_learned, outcome.is_err())? && !has_learned
        {
            return outcome.map_err(|error| reader.conceal(error));
        }
    }
}

impl<'de> Session<'de> {
    fn new(document: &'de Document<'de>, root: usize) -> Self {
        Self {
            document,
            root,
            wrapped: OnceCell::new(),
            spellings: Spellings::default(),
            hidden_fields: HiddenFields::default(),
            declined: RefCell::default(),
            declined_at: Cell::new(None),
        }
    }

    /// Whether the value at `index` is the reply itself, or all that the reply wraps.
    pub(super) fn is_outermost(&self, index: usize) -> bool {
        let wrapped = || Some(Node::new(self.document, self.root).wrapped()?.index);
        index == self.root || *self.wrapped.get_or_init(wrapped) == Some(index)
    }

    pub(super) fn was_declined(&self, offer: Offer<'_>) -> bool {
        self.declined.borrow().contains(offer)
    }

    /// Notes the first offer that an attempt has turned down. Later ones are that error on its way up.
    pub(super) fn note_declined(&self, offer: Offer<'_>, index: usize) {
        if self.declined_at.get().is_none() && !self.was_declined(offer) {
            self.declined_at.set(Some(index));
            self.declined.borrow_mut().insert(offer);
        }
    }

    /// Offers each blank of the reply alone, which costs its depth and not a pass.
    #[cold]
    fn probe_blanks(&self, attempt: Attempt<'_>) {
        let (document, starts) = probes::of_blanks(self.document, self.root);
        let probing = Session::new(&document, 0);
        probing.hidden_fields.stop_asking();
        probing.declined.swap(&self.declined);
        for start in starts {
            // A probe lacks the other fields, so its outcome means nothing.
            _ = attempt(&Reader::new(&probing, start));
            probing.declined_at.take();
        }
        probing.declined.swap(&self.declined);
    }
}
