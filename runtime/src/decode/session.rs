//! What the attempts to decode one node share.

use std::cell::{Cell, OnceCell, RefCell};

use super::Node;
use super::document::Document;
use super::flattened::Flattened;
use super::spelling::Spellings;
use super::unset::Refusal;

pub(super) struct Session<'de> {
    pub(super) document: &'de Document<'de>,
    /// The index of the value that is being decoded.
    pub(super) root: usize,
    /// The index of the one member of the root that has content, once that has mattered.
    wrapped: OnceCell<Option<usize>>,
    pub(super) spellings: Spellings<'de>,
    pub(super) flattened: Flattened,
    refusals: RefCell<Vec<Refusal>>,
    has_learned: Cell<bool>,
    skips_fields: Cell<bool>,
}

impl<'de> Session<'de> {
    pub(super) fn new(document: &'de Document<'de>, root: usize) -> Self {
        Self {
            document,
            root,
            wrapped: OnceCell::new(),
            spellings: Spellings::default(),
            flattened: Flattened::default(),
            refusals: RefCell::default(),
            has_learned: Cell::new(false),
            skips_fields: Cell::new(false),
        }
    }

    /// Whether the value at `index` is the reply itself, or all that the reply wraps.
    pub(super) fn is_outermost(&self, index: usize) -> bool {
        let wrapped = || Some(Node::new(self.document, self.root).wrapped()?.index);
        index == self.root || *self.wrapped.get_or_init(wrapped) == Some(index)
    }

    pub(super) fn knows(&self, refusal: Refusal) -> bool {
        self.refusals.borrow().contains(&refusal)
    }

    /// Whether any refusal is a field's, so that structs have to look at their values' blankness.
    #[inline]
    pub(super) fn skips_fields(&self) -> bool {
        self.skips_fields.get()
    }

    /// Notes an attempt's first refusal. Later ones are that same error on its way up.
    pub(super) fn learn(&self, refusal: Refusal) {
        if !self.has_learned.get() && !self.knows(refusal) {
            self.has_learned.set(true);
            self.skips_fields
                .set(self.skips_fields() || refusal.field.is_some());
            self.refusals.borrow_mut().push(refusal);
        }
    }

    /// Ends an attempt. If it taught something, what it read is worth nothing.
    pub(super) fn must_start_over(&self, has_failed: bool) -> bool {
        let has_learned =
            self.has_learned.take() || (has_failed && self.spellings.learn_of_twins(self.document));
        self.flattened.must_start_over(has_learned) || has_learned
    }
}
