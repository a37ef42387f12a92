//! Finds the `snake_case` field for a member in camelCase.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;
use std::{iter, ptr};

use super::document::{Document, Span};

pub(super) type Fields = &'static [&'static str];

/// More than the widest order has members. Any further key is only looked up again.
const MOST_ANSWERS: usize = 256;

/// How many bytes of a key are compared at once.
const WINDOW: usize = 32;

/// A link of a list that only grows, so that readers can hold their places in it meanwhile.
type Link<T> = OnceCell<Box<T>>;

/// The rows of a page repeat their keys, and in one order. So each key is looked up in a struct's
/// fields once, and its answer is expected after that of the key before it.
#[derive(Default)]
pub(super) struct Spellings<'de> {
    structs: Link<Struct<'de>>,
    has_answered: Cell<bool>,
    /// The members that have a sibling of the same name in `snake_case`, once that has mattered.
    twins: OnceCell<HashSet<usize>>,
}

struct Struct<'de> {
    fields: Fields,
    has_snake_case: bool,
    answers: Link<Answer<'de>>,
    next: Link<Self>,
}

struct Answer<'de> {
    key: &'de str,
    name: &'de str,
    /// The key, padded, and the bits that are the key's own.
    padded: [u64; 4],
    mask: [u64; 4],
    next: Link<Self>,
}

impl<'de> Answer<'de> {
    fn new(key: &'de str, name: &'de str) -> Self {
        let (mut padded, mut mask) = ([0; WINDOW], [0; WINDOW]);
        let length = key.len().min(WINDOW);
        padded[..length].copy_from_slice(&key.as_bytes()[..length]);
        mask[..length].fill(u8::MAX);
        Self {
            key,
            name,
            padded: words(&padded),
            mask: words(&mask),
            next: Link::new(),
        }
    }

    fn all_from(link: &Link<Self>) -> impl Iterator<Item = &Self> {
        iter::successors(link.get(), |answer| answer.next.get()).map(Box::as_ref)
    }
}

#[inline]
fn words(bytes: &[u8; WINDOW]) -> [u64; 4] {
    std::array::from_fn(|at| u64::from_ne_bytes(bytes.as_chunks().0[at]))
}

/// Where one object stands among the answers of its struct.
#[derive(Clone, Copy)]
pub(super) struct Place<'s, 'de> {
    owner: &'s Struct<'de>,
    expected: &'s Link<Answer<'de>>,
}

impl<'de> Place<'_, 'de> {
    /// The name for `key` in `source`, if it is the expected one, found with no call to `memcmp`.
    /// A key that is long, held an escape or is near the end is left to [`Spellings::name_for`].
    #[inline]
    pub(super) fn expected_name(&mut self, source: &str, key: Span) -> Option<&'de str> {
        let answer = self.expected.get()?;
        let window = source.as_bytes().get(key.start()..key.start() + WINDOW)?;
        let window = words(window.try_into().ok()?);
        let fits = |at: usize| window[at] & answer.mask[at] == answer.padded[at];
        let length = key.end() - key.start();
        let has_tail = || length <= WINDOW && fits(2) && fits(3);
        (length == answer.key.len() && fits(0) && fits(1) && (length <= 16 || has_tail())).then(
            || {
                self.expected = &answer.next;
                answer.name
            },
        )
    }
}

impl<'de> Spellings<'de> {
    /// The start of an object, unless no member could fill one of these fields under another name.
    pub(super) fn start(&self, fields: Fields) -> Option<Place<'_, 'de>> {
        let mut link = &self.structs;
        loop {
            let owner = link.get_or_init(|| {
                Box::new(Struct {
                    fields,
                    has_snake_case: has_snake_case(fields),
                    answers: Link::new(),
                    next: Link::new(),
                })
            });
            if ptr::eq(owner.fields, fields) {
                let expected = &owner.answers;
                return owner.has_snake_case.then_some(Place { owner, expected });
            }
            link = &owner.next;
        }
    }

    /// The name under which the member at `index` goes to the struct.
    pub(super) fn name_for(
        &self,
        place: &mut Place<'_, 'de>,
        key: &'de str,
        index: usize,
    ) -> &'de str {
        self.has_answered.set(true);
        if self.twins.get().is_some_and(|twins| twins.contains(&index)) {
            return key;
        }
        let Place { owner, expected } = *place;
        if let Some(answer) = Answer::all_from(expected).find(|answer| answer.key == key) {
            place.expected = &answer.next;
            return answer.name;
        }
        let mut link = &owner.answers;
        let name = || respelled(owner.fields, key).unwrap_or(key);
        for _ in 0..MOST_ANSWERS {
            let answer = link.get_or_init(|| Box::new(Answer::new(key, name())));
            link = &answer.next;
            if answer.key == key {
                place.expected = link;
                return answer.name;
            }
        }
        name()
    }

    #[inline]
    pub(super) fn knows_of_twins(&self) -> bool {
        self.twins.get().is_some()
    }

    /// Whether a failure may have come of an object with both `itemId` and `item_id`, which is too
    /// rare to look for beforehand. From then on, only the second fills the field.
    #[cold]
    pub(super) fn learn_of_twins(&self, document: &Document<'_>) -> bool {
        self.has_answered.get()
            && !self.knows_of_twins()
            && !self.twins.get_or_init(|| twins(document)).is_empty()
    }
}

/// Whether any member could fill one of these fields under another name.
fn has_snake_case(fields: Fields) -> bool {
    fields
        .iter()
        .any(|field| field.bytes().any(|byte| byte == b'_'))
}

/// The field that `key` fills, unless one has exactly that name.
#[cold]
pub(super) fn respelled(fields: Fields, key: &str) -> Option<&'static str> {
    let mut longer = fields.iter().filter(|field| field.len() > key.len());
    let field = longer.find(|field| is_camel_case_of(key, field))?;
    (!fields.contains(&key)).then_some(field)
}

/// A capital starts each word after the first. Others are free, as in `skuURL`.
fn is_camel_case_of(key: &str, field: &str) -> bool {
    let mut letters = key.bytes();
    let (mut starts_word, mut has_words) = (false, false);
    for (position, wanted) in field.bytes().enumerate() {
        if wanted == b'_' {
            (starts_word, has_words) = (position > 0, true);
            continue;
        }
        let fits = |letter: u8| {
            letter.to_ascii_lowercase() == wanted && !(starts_word && letter.is_ascii_lowercase())
        };
        if !letters.next().is_some_and(fits) {
            return false;
        }
        starts_word = false;
    }
    has_words && letters.next().is_none()
}

/// `skuId` and `skuID` as `sku_id`, if the key has more than one word.
pub(super) fn snake_case(key: &str) -> Option<String> {
    let bytes = key.as_bytes();
    let mut name = String::new();
    for (at, letter) in key.char_indices() {
        let ends_capitals = || bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
        let follows_a_word = || at > 0 && (!bytes[at - 1].is_ascii_uppercase() || ends_capitals());
        name.extend((letter.is_ascii_uppercase() && follows_a_word()).then_some('_'));
        name.push(letter.to_ascii_lowercase());
    }
    (name.len() > key.len()).then_some(name)
}

fn twins(document: &Document<'_>) -> HashSet<usize> {
    let key = |index| document.text(document.slot(index).key);
    let letters = |index| key(index).replace('_', "").to_ascii_lowercase();
    let mut twins = HashSet::new();
    for object in (0..document.slots.len()).filter(|&at| document.slot(at).kind.has_entries()) {
        let (snake, camel): (Vec<_>, Vec<_>) = document
            .children(object)
            .partition(|&member| key(member).contains('_'));
        let snake: HashSet<_> = snake.into_iter().map(letters).collect();
        twins.extend(
            camel
                .into_iter()
                .filter(|&member| snake.contains(&letters(member))),
        );
    }
    twins
}
