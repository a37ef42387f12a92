//! A request's mistakes that only its platform's declaration shows.
//!
//! One macro cannot read another's input, so `#[open_api]` calls these in a `const`. Each panics
//! with the message, and `track_caller` makes the compiler point at the user's token.

use std::marker::PhantomData;

use super::{Declaration, Declared, Place, Placement, Written};
use crate::{File, Verb};

/// Asks about a type. An inherent constant, where there is one, hides that of [`Otherwise`].
#[derive(Debug)]
pub struct Is<T: ?Sized>(PhantomData<T>);

impl<P: Declared> Is<P> {
    pub const DECLARED: Platform = Some(P::DECLARATION);
}

impl Is<File> {
    pub const FILE: bool = true;
}

pub trait Otherwise {
    const DECLARED: Platform = None;
    const FILE: bool = false;
}

impl<T: ?Sized> Otherwise for Is<T> {}

/// One that is written by hand has no declaration, and makes its own checks when it signs.
pub type Platform = Option<&'static Declaration>;

/// A name in quotes that is not in the macro's table. It may be what else a platform is called.
#[track_caller]
pub const fn unknown_platform(name: &str, mut built_in: &[&Declaration], said: [&str; 2]) {
    let [mistake, advice] = said;
    while let [platform, rest @ ..] = built_in {
        if contains(platform.aliases, name) {
            fail(&[mistake, ": did you mean \"", platform.name, "\"?"]);
        }
        built_in = rest;
    }
    fail(&[mistake, ": ", advice]);
}

#[track_caller]
pub const fn method(platform: Platform, method: &str, has_service: bool) {
    let Some(platform) = platform else { return };
    if !platform.methods.allows(method) {
        fail(&platform.method_advice());
    }
    if !has_service && platform.takes_key("service") {
        fail(&[
            "a method of \"",
            platform.name,
            "\" has a second name: add `service = \"...\"`",
        ]);
    }
}

#[track_caller]
pub const fn key(platform: Platform, key: &str, advice: &str) {
    if let Some(platform) = platform
        && !platform.takes_key(key)
    {
        fail(&["\"", platform.name, "\" has no `", key, "`: ", advice]);
    }
}

/// The platform, if the fields of a request like this go by their names beside its own.
pub const fn sharing_names(
    platform: Platform,
    verb: Option<Verb>,
    is_idempotent: bool,
) -> Platform {
    match platform {
        Some(declared) => match declared.business {
            Placement::Beside => platform,
            Placement::InBody if declared.is_get(verb, is_idempotent) => platform,
            _ => None,
        },
        None => None,
    }
}

#[track_caller]
pub const fn name(platform: Platform, as_written: &str, in_camel_case: &str) {
    let Some(platform) = platform else { return };
    let name = if platform.camel_case {
        in_camel_case
    } else {
        as_written
    };
    let mut params = platform.params;
    while let [param, rest @ ..] = params {
        if are_equal(param.name, name) && !matches!(param.place, Place::Nowhere) {
            fail(&[
                "\"",
                platform.name,
                "\" has its own parameter `",
                name,
                "`, which the client fills in: remove this field, or give it another name",
            ]);
        }
        params = rest;
    }
}

#[track_caller]
pub const fn file(platform: Platform, is_file: bool) {
    if let (Some(platform), true) = (platform, is_file)
        && platform.files.is_none()
    {
        let advice = "\" takes no files: remove this field, or send the file's URL as a `String`";
        fail(&["\"", platform.name, advice]);
    }
}

pub const fn is_camel_case(platform: Platform) -> bool {
    matches!(
        platform,
        Some(Declaration {
            camel_case: true,
            ..
        })
    )
}

/// Whether the platform surely takes an empty list, or else an empty text, as not given.
pub const fn drops_empty(platform: Platform, is_list: bool) -> bool {
    match platform {
        Some(platform) => match platform.written_as {
            Written::Flat => !is_list || platform.comma_lists,
            Written::Xml => is_list,
            Written::Json => is_list && platform.commas_in_json,
        },
        None => false,
    }
}

/// A mistake whose message the macro has written, and which only some platforms make one.
#[track_caller]
pub const fn refuse_if(is_mistake: bool, message: &str) {
    assert!(!is_mistake, "{}", message);
}

impl Declaration {
    pub(super) const fn method_advice(&self) -> [&'static str; 7] {
        let [before, example, after] = match self.example {
            Some(example) => [", as in \"", example, "\""],
            None => [""; 3],
        };
        let form = self.methods.described();
        [
            "a method of \"",
            self.name,
            "\" is ",
            form,
            before,
            example,
            after,
        ]
    }
}

pub(super) const fn contains(mut list: &[&str], wanted: &str) -> bool {
    while let [first, rest @ ..] = list {
        if are_equal(first, wanted) {
            return true;
        }
        list = rest;
    }
    false
}

const fn are_equal(one: &str, other: &str) -> bool {
    let (mut one, mut other) = (one.as_bytes(), other.as_bytes());
    while let ([first, rest @ ..], [other_first, other_rest @ ..]) = (one, other) {
        if *first != *other_first {
            return false;
        }
        (one, other) = (rest, other_rest);
    }
    matches!((one, other), ([], []))
}

/// A `const` can panic with one text only, so the parts are joined first.
#[track_caller]
const fn fail(mut parts: &[&str]) -> ! {
    let (mut message, mut length) = ([0; 1_024], 0);
    while let [part, rest @ ..] = parts {
        let free = message.split_at_mut(length).1;
        if let Some((room, _)) = free.split_at_mut_checked(part.len()) {
            room.copy_from_slice(part.as_bytes());
            length += part.len();
        }
        parts = rest;
    }
    match str::from_utf8(message.split_at(length).0) {
        Ok(message) => panic!("{}", message),
        Err(_) => unreachable!(),
    }
}
