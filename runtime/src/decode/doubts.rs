//! Warns of what was read without an error, but is most likely not what its reader meant.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::document::Document;
use super::spelling::Fields;
use super::unset::Owner;
use crate::value::Guess;

/// Paths come from replies, so the memory of them needs an end.
const MOST_PLACES: usize = 4_096;
const MOST_MEMBERS_SHOWN: usize = 32;

/// The places that this process has warned of.
static WARNED: Mutex<BTreeSet<(String, Doubt)>> = Mutex::new(BTreeSet::new());

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    /// None of an object's members is a field of the struct that read it.
    Misfit(Owner, Fields),
    /// A member in camelCase has a flattened field, which cannot hold it.
    Flattened(Owner),
    Time(Guess),
}

/// The doubts of one attempt. They wait for its end, as a failed one says more than they do.
#[derive(Default)]
pub(super) struct Doubts(RefCell<Noted>);

#[derive(Default)]
struct Noted {
    /// Each with the index of its value on the tape.
    doubts: Vec<(usize, Doubt)>,
    /// The objects that were read as maps. Their keys are data, and no part of a place.
    maps: BTreeSet<usize>,
}

impl Doubts {
    #[cold]
    pub(super) fn note(&self, index: usize, doubt: Doubt) {
        self.0.borrow_mut().doubts.push((index, doubt));
    }

    pub(super) fn note_map(&self, index: usize) {
        let mut noted = self.0.borrow_mut();
        if noted.doubts.last().is_some_and(|&(last, _)| last > index) {
            noted.maps.insert(index);
        }
    }

    pub(super) fn forget(&self) {
        self.0.take();
    }

    #[inline]
    pub(super) fn report(&self, document: &Document<'_>) {
        if !self.0.borrow().doubts.is_empty() {
            self.0.take().report(document);
        }
    }
}

impl Noted {
    #[cold]
    fn report(mut self, document: &Document<'_>) {
        self.doubts
            .sort_by_key(|&(index, _)| std::cmp::Reverse(index));
        self.visit(document, 0, &mut String::new());
    }

    /// Reports the doubts in the value at `index`, which are the last of the list.
    fn visit(&mut self, document: &Document<'_>, index: usize, path: &mut String) {
        while let Some((_, doubt)) = self.doubts.pop_if(|(at, _)| *at == index) {
            if is_new(path, doubt) {
                warn(document, index, path, doubt);
            }
        }
        let length = path.len();
        for child in document.children(index) {
            let slot = document.slot(child);
            if self
                .doubts
                .last()
                .is_none_or(|&(at, _)| at >= child + slot.width())
            {
                continue;
            }
            if document.slot(index).kind.has_entries() {
                path.extend((length > 0).then_some('.'));
                if self.maps.contains(&index) {
                    path.push('*');
                } else {
                    path.push_str(name_or_star(document.text(slot.key)));
                }
            } else {
                path.push_str("[]");
            }
            self.visit(document, child, path);
            path.truncate(length);
        }
    }
}

/// A key that no field would have is data, such as a phone number or a token, and stays out of the log.
fn name_or_star(key: &str) -> &str {
    let is_name = key.len() <= 64
        && key.bytes().filter(u8::is_ascii_digit).count() <= 3
        && key
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte));
    if is_name { key } else { "*" }
}

fn is_new(path: &str, doubt: Doubt) -> bool {
    let mut warned = WARNED.lock().unwrap_or_else(PoisonError::into_inner);
    warned.len() < MOST_PLACES && warned.insert((path.to_owned(), doubt))
}

fn warn(document: &Document<'_>, index: usize, path: &str, doubt: Doubt) {
    match doubt {
        Doubt::Time(guess) => tracing::warn!(path, "{}", guess.advice()),
        Doubt::Flattened(_) => tracing::warn!(
            path,
            "a member in camelCase was left out, as it does not fit its field in a flattened struct; \
             give that struct `rename_all = \"camelCase\"` to see which"
        ),
        Doubt::Misfit(_, fields) => {
            let members: Vec<_> = document
                .children(index)
                .take(MOST_MEMBERS_SHOWN)
                .map(|member| name_or_star(document.text(document.slot(member).key)))
                .collect();
            tracing::warn!(
                path,
                ?members,
                ?fields,
                "none of the members that came is a field of the struct that reads them; \
                 check the fields' names, or reach into a wrapper with the key `payload`"
            );
        }
    }
}
