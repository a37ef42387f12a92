//! Finds the `snake_case` field for a member in camelCase.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;
use std::ptr;

use super::document::{Document, Span};
use super::path::letters;

type Fields = &'static [&'static str];

/// How many members in a row an object may lack, and still have its next one expected.
const MOST_SKIPPED: usize = 8;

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
    doubles: OnceCell<HashSet<usize>>,
}

struct Struct<'de> {
    fields: Fields,
    /// The fields in the order of their [`fingerprint`]s. Empty if none is in `snake_case`.
    index: Vec<(u64, &'static str)>,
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
}

#[inline]
fn words(bytes: &[u8; WINDOW]) -> [u64; 4] {
    std::array::from_fn(|at| u64::from_ne_bytes(bytes.as_chunks().0[at]))
}

/// Where one object stands among the answers of its struct.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'s, 'de> {
    owner: &'s Struct<'de>,
    expected: &'s Link<Answer<'de>>,
}

impl<'de> Cursor<'_, 'de> {
    /// The field that `key` fills: the one of exactly that name, or else the one in `snake_case`.
    pub(super) fn field_for(self, key: &str) -> Option<&'static str> {
        let (index, wanted) = (&self.owner.index, fingerprint(key));
        let first = index.partition_point(|&(print, _)| print < wanted);
        let alike = index[first..]
            .iter()
            .take_while(|&&(print, _)| print == wanted);
        let mut alike = alike.map(|&(_, field)| field);
        let exact = alike.clone().find(|&field| field == key);
        exact.or_else(|| alike.find(|field| is_camel_case_of(key, field)))
    }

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
    pub(super) fn start(&self, fields: Fields) -> Option<Cursor<'_, 'de>> {
        let mut link = &self.structs;
        loop {
            let owner = link.get_or_init(|| {
                Box::new(Struct {
                    fields,
                    index: index(fields),
                    answers: Link::new(),
                    next: Link::new(),
                })
            });
            if ptr::eq(owner.fields, fields) {
                let expected = &owner.answers;
                return (!owner.index.is_empty()).then_some(Cursor { owner, expected });
            }
            link = &owner.next;
        }
    }

    /// The name under which the member at `index` goes to the struct.
    pub(super) fn name_for(
        &self,
        cursor: &mut Cursor<'_, 'de>,
        key: &'de str,
        index: usize,
    ) -> &'de str {
        self.has_answered.set(true);
        if self
            .doubles
            .get()
            .is_some_and(|doubles| doubles.contains(&index))
        {
            return key;
        }
        let name = || cursor.field_for(key).unwrap_or(key);
        let mut link = cursor.expected;
        for _ in 0..=MOST_SKIPPED {
            let answer = link.get_or_init(|| Box::new(Answer::new(key, name())));
            link = &answer.next;
            if answer.key == key {
                cursor.expected = link;
                return answer.name;
            }
        }
        name()
    }

    /// Whether the member at `index` has a sibling of the same name in `snake_case`.
    pub(super) fn is_doubled(&self, document: &Document<'_>, index: usize) -> bool {
        self.doubles
            .get_or_init(|| doubles(document))
            .contains(&index)
    }

    #[inline]
    pub(super) fn has_doubles(&self) -> bool {
        self.doubles
            .get()
            .is_some_and(|doubles| !doubles.is_empty())
    }

    /// Whether a failure may have come of an object with both `itemId` and `item_id`, which is too
    /// rare to look for beforehand. From then on, only the second fills the field.
    #[cold]
    pub(super) fn find_doubles(&self, document: &Document<'_>) -> bool {
        self.has_answered.get()
            && self.doubles.get().is_none()
            && !self.doubles.get_or_init(|| doubles(document)).is_empty()
    }
}

fn index(fields: Fields) -> Vec<(u64, &'static str)> {
    if !fields.iter().any(|field| field.contains('_')) {
        return Vec::new();
    }
    let mut index: Vec<_> = fields
        .iter()
        .map(|&field| (fingerprint(field), field))
        .collect();
    index.sort_unstable_by_key(|&(print, _)| print);
    index
}

/// The same for every spelling of a name.
fn fingerprint(name: &str) -> u64 {
    letters(name).fold(0, |print, letter| {
        print.wrapping_mul(131).wrapping_add(letter.into())
    })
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

/// The names in `snake_case` that `key` may stand for: `line1` and `line_1`, `sku_ids` for `skuIDs`.
pub(super) fn snake_cases(key: &str) -> Vec<String> {
    let bytes = key.as_bytes();
    let spell = |(splits_digits, splits_capitals): (bool, bool)| {
        let mut name = String::new();
        for (at, letter) in key.char_indices() {
            let before = at.checked_sub(1).map_or(b'_', |before| bytes[before]);
            let ends_capitals =
                splits_capitals && bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
            let starts_a_word = match letter {
                _ if before == b'_' => false,
                'A'..='Z' => !before.is_ascii_uppercase() || ends_capitals,
                '0'..='9' => splits_digits && !before.is_ascii_digit(),
                _ => false,
            };
            name.extend(starts_a_word.then_some('_'));
            name.push(letter.to_ascii_lowercase());
        }
        name
    };
    let mut names =
        Vec::from([(false, true), (true, true), (false, false), (true, false)].map(spell));
    names.retain(|name| name.len() > key.len());
    names.sort_unstable();
    names.dedup();
    names
}

fn doubles(document: &Document<'_>) -> HashSet<usize> {
    let key = |index| document.key(index);
    let letters = |index| letters(key(index)).collect::<Vec<u8>>();
    let mut doubles = HashSet::new();
    for object in (0..document.slots.len()).filter(|&at| document.slot(at).kind.has_entries()) {
        let (snake, camel): (Vec<_>, Vec<_>) = document
            .children(object)
            .partition(|&member| key(member).contains('_'));
        let snake: HashSet<_> = snake.into_iter().map(letters).collect();
        doubles.extend(
            camel
                .into_iter()
                .filter(|&member| snake.contains(&letters(member))),
        );
    }
    doubles
}
