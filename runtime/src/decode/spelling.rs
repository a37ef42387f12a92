//! Finds the `snake_case` field for a member in camelCase.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;

use super::document::Document;

pub(super) type Fields = &'static [&'static str];

/// Enough for the members of an order and its parts. One that shares a cell is only looked up again.
const CELLS: usize = 256;

#[derive(Default)]
pub(super) struct Spellings<'de> {
    /// The rows of a page repeat their keys, so each is looked up in a struct's fields once.
    answers: OnceCell<Box<[Cell<Answer<'de>>; CELLS]>>,
    /// The members that have a sibling of the same name in `snake_case`, once that has mattered.
    twins: OnceCell<HashSet<usize>>,
}

#[derive(Clone, Copy, Default)]
struct Answer<'de> {
    /// The address of the struct's list of fields.
    owner: usize,
    key: &'de str,
    field: Option<&'static str>,
}

impl<'de> Spellings<'de> {
    /// The name under which the member at `index` goes to a struct with these fields.
    #[inline]
    pub(super) fn name_for(&self, fields: Fields, key: &'de str, index: usize) -> &'de str {
        let owner = fields.as_ptr().addr() ^ fields.len().rotate_right(16);
        let answers = self.answers.get_or_init(no_answers);
        let cell = &answers[cell_of(owner, key)];
        let known = cell.get();
        let field = if known.owner == owner && known.key == key {
            known.field
        } else {
            let field = respelled(fields, key);
            cell.set(Answer { owner, key, field });
            field
        };
        match (field, self.twins.get()) {
            (Some(_), Some(twins)) if twins.contains(&index) => key,
            _ => field.unwrap_or(key),
        }
    }

    /// Whether a failure may have come of an object with both `itemId` and `item_id`, which is too
    /// rare to look for beforehand. From then on, only the second fills the field.
    #[cold]
    pub(super) fn learn_of_twins(&self, document: &Document<'_>) -> bool {
        self.answers.get().is_some()
            && self.twins.get().is_none()
            && !self.twins.get_or_init(|| twins(document)).is_empty()
    }
}

#[cold]
fn no_answers<'de>() -> Box<[Cell<Answer<'de>>; CELLS]> {
    Box::new(std::array::from_fn(|_| Cell::default()))
}

#[inline]
fn cell_of(owner: usize, key: &str) -> usize {
    let bytes = key.as_bytes();
    let ends = match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&first), Some(&last)) => {
            u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last))
        }
        _ => bytes.first().copied().map_or(0, u64::from) << 8,
    };
    let mixed = (ends ^ (owner + bytes.len()) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    usize::from(mixed.to_be_bytes()[0])
}

/// Whether any member could fill one of these fields under another name.
pub(super) fn has_snake_case(fields: Fields) -> bool {
    fields
        .iter()
        .any(|field| field.bytes().any(|byte| byte == b'_'))
}

/// The field that `key` fills, unless one has exactly that name.
#[cold]
pub(super) fn respelled(fields: Fields, key: &str) -> Option<&'static str> {
    let field = fields.iter().find(|field| is_camel_case_of(key, field))?;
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
