//! The mistakes among one field's keys. A key that does nothing would only seem to.

use super::ast::Field;
use super::attr::FieldKeys;
use super::shape::Shape;
use crate::keys::key_of;
use crate::mistakes::Mistakes;

pub fn check(field: &Field, mistakes: &mut Mistakes) {
    let keys = &field.keys;
    let on_one_parameter = key_of(keys.rename.as_ref())
        .or(key_of(keys.json.as_ref()))
        .or(key_of(keys.query.as_ref()))
        .or(keys.limits().next());
    if keys.skip.is_some() {
        let idle = on_one_parameter
            .or(key_of(keys.time.as_ref()))
            .or(key_of(keys.serialize_with.as_ref()))
            .or(key_of(keys.empty.as_ref()))
            .or(key_of(keys.flatten.as_ref()));
        if let Some(key) = idle {
            mistakes.add(
                key,
                format_args!("a field with `skip` is not sent: remove `{key}` or `skip`"),
            );
        }
    } else if let (Some(_), Some(key)) = (&keys.flatten, on_one_parameter) {
        mistakes.add(
            key,
            format_args!(
                "`{key}` is for one parameter, and `flatten` makes many: remove one of the two"
            ),
        );
    } else {
        check_range(keys, mistakes);
        // The type says nothing of what a function makes of it.
        if keys.serialize_with.is_none() {
            check_type(field, mistakes);
        }
    }
}

fn check_range(keys: &FieldKeys, mistakes: &mut Mistakes) {
    if let (Some(min), Some(max)) = (&keys.min, &keys.max)
        && min.value.exceeds(&max.value)
    {
        let (least, most) = (&min.value, &max.value);
        mistakes.add(
            &min.key,
            format_args!("no value is at least {least} and at most {most}: swap `min` and `max`"),
        );
    }
}

fn check_type(field: &Field, mistakes: &mut Mistakes) {
    let keys = &field.keys;
    let shape = Shape::of(field.value_type());
    let element = match shape {
        Shape::List(element) => Shape::of(element),
        one => one,
    };
    let is_plain = matches!(element, Shape::Number | Shape::Text | Shape::Bool);
    if let Some(flatten) = &keys.flatten
        && (is_plain || matches!(shape, Shape::List(_)))
    {
        let message = "only a struct or a map has fields to flatten: remove this key";
        return mistakes.add(&flatten.key, message);
    }
    if let Some(time) = keys.time.as_ref().filter(|_| is_plain) {
        let message = "`time` spells a `Timestamp`: change the field's type, or remove this key";
        return mistakes.add(&time.key, message);
    }
    if let (Some(empty), Shape::Number | Shape::Bool) = (&keys.empty, shape) {
        return mistakes.add(
            &empty.key,
            "only a text or a list can be empty: remove this key",
        );
    }

    let range = key_of(keys.min.as_ref()).or(key_of(keys.max.as_ref()));
    let length = key_of(keys.max_len.as_ref()).or(key_of(keys.max_bytes.as_ref()));
    let items = key_of(keys.max_items.as_ref());
    let (misplaced, advice) = match (shape, element) {
        (Shape::Number, _) => (length.or(items), "a number: write `min` or `max`"),
        (Shape::Text, _) => (
            range.or(items),
            "text: write `max_len`, or change the field's type",
        ),
        (Shape::Bool, _) => (range.or(length).or(items), "a `bool`: remove this key"),
        (_, Shape::Number) => (length, "a list of numbers: write `max` or `max_items`"),
        (_, Shape::Text) => (range, "a list of texts: write `max_len` or `max_items`"),
        _ => return,
    };
    if let Some(key) = misplaced {
        mistakes.add(key, format_args!("`{key}` does not apply to {advice}"));
    }
}
