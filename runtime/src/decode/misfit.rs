//! Notices a reply whose content stands under other names than its reader looks for.
//!
//! Optional fields and lists that may be left out would otherwise read it as empty.

use super::document::Kind;
use super::{DecodeError, Node};

const MOST_NAMES_SHOWN: usize = 32;

impl<'a> Node<'a> {
    /// The members that are objects or lists with something in them.
    fn contents(self) -> impl Iterator<Item = Node<'a>> {
        let notes = self.document.dialect.notes;
        let members = self.entries().filter(|(name, _)| !notes.contains(&&**name));
        let members = members.map(|(_, member)| member);
        members.filter(|member| member.slot().kind.has_children() && !member.is_blank())
    }

    /// The first member that is an object or a list with something in it.
    pub(crate) fn content(self) -> Option<Self> {
        self.contents().next()
    }

    /// The one member that has content, if this is a wrapper around it.
    pub(super) fn wrapped(self) -> Option<Self> {
        let mut contents = self.contents();
        contents.next().filter(|_| contents.next().is_none())
    }

    /// Whether a member's content has one of the names that this object was expected to have.
    pub(super) fn wraps(self, is_field: impl Fn(&str) -> bool) -> bool {
        self.contents().any(|content| {
            let first = (content.slot().kind == Kind::Array).then(|| content.rows().next());
            let object = first.flatten().unwrap_or(content);
            object.entries().any(|(name, _)| is_field(&name))
        })
    }
}

/// For an object that lacks the next step of a path.
pub(super) fn of_path(object: Node<'_>) -> DecodeError {
    DecodeError::new(format_args!(
        "missing, while the reply has {} there; correct the path, or, if it can be left out, \
         read the object that holds it",
        names_in(object)
    ))
}

/// For an object that has none of a struct's fields.
pub(super) fn of_struct(object: Node<'_>, fields: &[&str]) -> DecodeError {
    DecodeError::new(format_args!(
        "the reply has {}, and none of the struct's fields ({}); correct their names, or reach \
         into the wrapper with the key `payload` or a struct around this one",
        names_in(object),
        listed(fields.iter().map(|field| format!("`{field}`"))),
    ))
}

fn names_in(object: Node<'_>) -> String {
    listed(
        object
            .entries()
            .map(|(name, _)| format!("`{}`", name_or_star(&name))),
    )
}

fn listed(names: impl Iterator<Item = String>) -> String {
    names.take(MOST_NAMES_SHOWN).collect::<Vec<_>>().join(", ")
}

/// A key that no field would have is data, such as a phone number or a token, and is not shown.
fn name_or_star(key: &str) -> &str {
    let is_name = key.len() <= 64
        && key.bytes().filter(u8::is_ascii_digit).count() <= 3
        && key
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte));
    if is_name { key } else { "*" }
}
