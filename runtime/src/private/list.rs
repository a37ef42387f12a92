//! Converts what `new` and the setters take into lists.

use std::borrow::Borrow;

pub fn convert_each<T>(items: impl IntoIterator<Item = impl Into<T>>) -> Vec<T> {
    items.into_iter().map(Into::into).collect()
}

pub fn copy_each<T: Copy>(items: impl IntoIterator<Item = impl Borrow<T>>) -> Vec<T> {
    items.into_iter().map(|item| *item.borrow()).collect()
}
