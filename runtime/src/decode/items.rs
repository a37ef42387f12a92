//! Finds the items of a list in each of the shapes that gateways give it.

use serde::de::{DeserializeSeed, Expected, SeqAccess};

use super::DecodeError;
use super::document::Kind;
use super::reader::{Reader, Role};
use super::session::Session;
use super::unset::Blank;

pub(super) struct Items<'s, 'de> {
    session: &'s Session<'de>,
    next: usize,
    position: usize,
    count: usize,
    role: Role,
}

impl<'s, 'de> Items<'s, 'de> {
    pub(super) fn of(list: &Reader<'s, 'de>, expected: &dyn Expected) -> Result<Self, DecodeError> {
        let children = |array: &Reader| (array.index + 1, array.slot.children(), Role::Plain);
        let only_child = (list.slot.children() == 1).then(|| list.first_child());
        let (next, count, role) = match (list.slot.kind, &only_child) {
            (Kind::Array, _) => children(list),
            // A gateway may wrap a list in an object, under a key that depends on the items' type.
            (Kind::Object, Some(inner)) if inner.slot.kind == Kind::Array || inner.is_empty() => {
                children(inner)
            }
            (Kind::XmlParent, Some(inner)) if is_run(inner) => children(inner),
            // Without `list="true"`, nothing in XML tells a list of one from its item.
            (Kind::XmlParent, Some(inner)) => (inner.index, 1, Role::OnlyChild),
            _ if list.offered == Some(Blank::String) => return Err(DecodeError::unset()),
            _ if list.is_empty() => children(list),
            (Kind::XmlParent | Kind::XmlText, None) if list.role != Role::OwnItem => {
                (list.index, 1, Role::OwnItem)
            }
            _ => return Err(list.mismatch(expected)),
        };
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

/// Whether this array gathers XML siblings of one name, rather than being an element itself.
fn is_run(array: &Reader) -> bool {
    array.slot.kind == Kind::Array
        && array.slot.children() > 1
        && array.key() == array.first_child().key()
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
