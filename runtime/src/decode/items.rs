//! Finds the items of a list in each of the shapes that gateways give it.

use serde::de::{DeserializeSeed, Expected, SeqAccess};

use super::blank::Blank;
use super::document::{Document, Kind};
use super::reader::{Reader, Role, is_empty};
use super::session::Session;
use super::{DecodeError, Node};

pub(super) struct Items<'s, 'de> {
    session: &'s Session<'de>,
    next: usize,
    position: usize,
    count: usize,
    role: Role,
}

impl<'s, 'de> Items<'s, 'de> {
    pub(super) fn of(list: &Reader<'s, 'de>, expected: &dyn Expected) -> Result<Self, DecodeError> {
        if list.offered == Some(Blank::String) {
            return Err(DecodeError::unset());
        }
        let (next, count, role) = find(list.session.document, list.index)
            .filter(|&(_, _, role)| role != Role::OwnItem || list.role != Role::OwnItem)
            .ok_or_else(|| list.mismatch(expected))?;
        Ok(Self {
            session: list.session,
            next,
            position: 0,
            count,
            role,
        })
    }

    /// A tuple or an array stops at its own length, and must not drop the rest unseen.
    #[inline]
    pub(super) fn finish(&self) -> Result<(), DecodeError> {
        let (read, sent) = (self.position, self.count);
        if read == sent {
            return Ok(());
        }
        Err(DecodeError::new(format_args!(
            "expected {read} items, found {sent}"
        )))
    }

    #[cold]
    fn blame(&self, item: &Reader, error: DecodeError) -> DecodeError {
        item.conceal(error).under_index(self.position - 1)
    }
}

/// The index of the first item of the list at `index`, how many there are, and how they were found.
fn find(document: &Document<'_>, index: usize) -> Option<(usize, usize, Role)> {
    let slot = document.slot(index);
    let children = |array| Some((array + 1, document.slot(array).children(), Role::Plain));
    if slot.kind == Kind::Array || is_empty(document, slot) {
        return children(index);
    }
    // `<remarks>` holds its `<remark>`s as items, and not as notes.
    let is_note =
        |key| document.dialect.notes.contains(&key) && !document.key(index).starts_with(key);
    let mut members = document
        .children(index)
        .filter(|&member| !is_note(document.key(member)));
    match (slot.kind, members.next(), members.next()) {
        (Kind::XmlParent, None, _) => Some((index, 0, Role::Plain)),
        // A gateway may wrap a list in an object, under a key that depends on the items' type.
        (Kind::Object, Some(only), None) => {
            let inner = document.slot(only);
            children(only).filter(|_| inner.kind == Kind::Array || is_empty(document, inner))
        }
        (Kind::XmlParent, Some(only), None) if document.is_run(only) => children(only),
        // Without `list="true"`, nothing in XML tells a list of one from its item.
        (Kind::XmlParent, Some(only), None) => Some((only, 1, Role::OnlyChild { parent: index })),
        (Kind::XmlParent | Kind::XmlText, ..) => Some((index, 1, Role::OwnItem)),
        _ => None,
    }
}

impl<'a> Node<'a> {
    /// The items of a list, however it is wrapped. Any other value is a list of itself.
    pub(crate) fn rows(self) -> impl Iterator<Item = Node<'a>> {
        let Self { document, index } = self;
        let (first, count, _) = find(document, index).unwrap_or((index, 1, Role::OwnItem));
        let next = move |&row: &usize| Some(row + document.slot(row).width());
        let rows = std::iter::successors(Some(first), next).take(count);
        rows.map(move |row| Node::new(document, row))
    }
}

impl<'de> SeqAccess<'de> for Items<'_, 'de> {
    type Error = DecodeError;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DecodeError> {
        if self.position == self.count {
            return Ok(None);
        }
        let mut item = Reader::new(self.session, self.next);
        item.role = self.role;
        self.next += item.slot.width();
        self.position += 1;
        match seed.deserialize(&item) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(self.blame(&item, error)),
        }
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.count - self.position)
    }
}
