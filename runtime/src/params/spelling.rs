//! A struct's field in camelCase.

use std::borrow::Cow;

/// `sku_id` as `skuId`. A name that is not in `snake_case` was chosen by hand, and stays.
pub(super) fn camel_case(name: &str) -> Cow<'_, str> {
    let is_snake_case = |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_');
    if !name.contains('_') || !name.bytes().all(is_snake_case) {
        return name.into();
    }
    let mut camel = String::with_capacity(name.len());
    for mut letters in name.split('_').map(str::chars) {
        if !camel.is_empty() {
            camel.extend(letters.next().map(|initial| initial.to_ascii_uppercase()));
        }
        camel.extend(letters);
    }
    camel.into()
}

/// Whether a key of this type is a struct's field. To serde, a struct with `#[serde(flatten)]` is a
/// map whose fields' names are of type `str`, which no collection can have for its keys.
pub(super) fn is_field_name<Key: ?Sized>() -> bool {
    typeid::of::<Key>() == typeid::of::<str>()
}
