//! Common types whose `Serialize` writes what no platform reads.
//!
//! They are known here by their spelling. What an alias or a nested struct hides is left to the
//! runtime, which converts or refuses it before sending.

use quote::quote_spanned;
use syn::{GenericArgument, Ident, Path, PathArguments, Type};

use super::ast::{Field, Request};
use super::from_serde;
use super::shape::{element, ungrouped};
use crate::mistakes::Mistakes;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It displays as RFC 3339, and is converted.
    Instant,
    /// The runtime converts it if it has the feature `time`.
    InstantOfTime,
    Zoneless,
    ZonelessOfTime,
    Date,
    Clock,
    Duration,
    Path,
    Range,
    Bytes,
}

/// Each type's crate, or its module where that is how it is written, and its name.
const TYPES: &[(&str, &str, Kind)] = &[
    ("chrono", "DateTime", Kind::Instant),
    ("jiff", "Timestamp", Kind::Instant),
    ("jiff", "Zoned", Kind::Instant),
    ("jiff", "ZonedDateTime", Kind::Instant),
    ("time", "OffsetDateTime", Kind::InstantOfTime),
    ("time", "UtcDateTime", Kind::InstantOfTime),
    ("chrono", "NaiveDateTime", Kind::Zoneless),
    ("naive", "NaiveDateTime", Kind::Zoneless),
    ("civil", "DateTime", Kind::Zoneless),
    ("time", "PlainDateTime", Kind::ZonelessOfTime),
    ("time", "PrimitiveDateTime", Kind::ZonelessOfTime),
    ("time", "Timestamp", Kind::ZonelessOfTime),
    ("time", "Date", Kind::Date),
    ("time", "Time", Kind::Clock),
    ("time", "Duration", Kind::Duration),
    ("time", "SignedDuration", Kind::Duration),
    ("chrono", "Duration", Kind::Duration),
    ("chrono", "TimeDelta", Kind::Duration),
    ("jiff", "SignedDuration", Kind::Duration),
    ("jiff", "Span", Kind::Duration),
    ("path", "Path", Kind::Path),
    ("path", "PathBuf", Kind::Path),
    ("ffi", "OsStr", Kind::Path),
    ("ffi", "OsString", Kind::Path),
    ("ops", "Range", Kind::Range),
    ("ops", "RangeFrom", Kind::Range),
    ("ops", "RangeInclusive", Kind::Range),
    ("ops", "RangeTo", Kind::Range),
];

/// Names that say too little without a path: other types that have them are sent rightly.
const SHARED_NAMES: &[&str] = &["Date", "Time", "Timestamp", "Span", "Path"];

pub fn check(request: &Request, mistakes: &mut Mistakes) {
    let heeds_serde = request.keys.ignore_serde.is_none();
    for field in request.params() {
        // What the advice on such a key says to write settles the type too.
        if heeds_serde && from_serde::replaces_the_value(field) {
            continue;
        }
        let types = types_in(field);
        let name = &field.name;
        let refused = |&(at, kind)| Some((at, advice(kind, field)?));
        if let Some((at, advice)) = types.iter().find_map(refused) {
            mistakes.add_if(&field.cfgs, at, format_args!("`{name}` {advice}"));
        } else if let Some((at, _)) = types.iter().find(|(_, kind)| *kind == Kind::InstantOfTime) {
            let (kaifang, cfgs) = (&request.keys.runtime, &field.cfgs);
            let message = format!(
                "`{name}` cannot be spelled as the platform spells a time: \
                 turn on kaifang's feature `time`, or write `kaifang::Timestamp`"
            );
            mistakes.add_check(quote_spanned! {at.span()=>
                #(#cfgs)*
                const _: () = ::core::assert!(#kaifang::__private::CONVERTS_TIME, #message);
            });
        }
    }
}

/// Whether the field's type names an instant that displays as RFC 3339.
pub fn holds_instants(field: &Field) -> bool {
    types_in(field)
        .iter()
        .any(|(_, kind)| *kind == Kind::Instant)
}

/// What to say of such a type, unless a key shows what the author takes the value for.
fn advice(kind: Kind, field: &Field) -> Option<&'static str> {
    let keys = &field.keys;
    let is_numbers = keys.min.is_some() || keys.max.is_some() || keys.max_items.is_some();
    Some(match kind {
        Kind::Instant | Kind::InstantOfTime => return None,
        Kind::Zoneless if keys.time.is_some() => return None,
        Kind::Range | Kind::Bytes if keys.json.is_some() => return None,
        Kind::Bytes if is_numbers => return None,
        Kind::Zoneless => {
            "has no time zone: write `kaifang::Timestamp`, or if it is in GMT+8, \
             choose a spelling with the key `time`"
        }
        Kind::ZonelessOfTime => {
            "cannot be spelled as the platform spells a time: write `kaifang::Timestamp`"
        }
        Kind::Date => {
            "would be sent as two numbers: \
             write `kaifang::Timestamp`, with `#[open_api(time = \"date\")]`"
        }
        Kind::Clock => "would be sent as four numbers: write a `String`, or use `serialize_with`",
        Kind::Duration => {
            "has no unit: write an integer in the platform's unit, or use `serialize_with`; \
             if the type is your own, write its path, as in `self::Duration`"
        }
        Kind::Path => {
            "would be sent without what the file holds: \
             for an upload write `kaifang::File`, and for a name a `String`"
        }
        Kind::Range => {
            "would be sent as a JSON object: write a field for each end, or add the key `json`"
        }
        Kind::Bytes => {
            "would be sent as numbers, as in `71,73,70`: for an upload write `kaifang::File`; \
             for a list of numbers, give it a limit such as `max = 255`"
        }
    })
}

fn types_in(field: &Field) -> Vec<(&Ident, Kind)> {
    let mut found = Vec::new();
    // A function, or a struct's members, may be anything.
    if field.keys.serialize_with.is_none() && field.keys.flatten.is_none() {
        find(&field.ty, &mut found);
    }
    found
}

/// Looks at any depth of the type's arguments.
fn find<'a>(ty: &'a Type, found: &mut Vec<(&'a Ident, Kind)>) {
    if let Some(element) = element(ty) {
        return match ungrouped(element) {
            Type::Path(byte) if byte.path.is_ident("u8") => {
                found.push((&byte.path.segments[0].ident, Kind::Bytes));
            }
            element => find(element, found),
        };
    }
    match ungrouped(ty) {
        Type::Reference(reference) => find(&reference.elem, found),
        Type::Tuple(tuple) => tuple.elems.iter().for_each(|ty| find(ty, found)),
        Type::Path(ty) if ty.qself.is_none() => {
            let Some(last) = ty.path.segments.last() else {
                return;
            };
            if let Some(kind) = kind_of(&ty.path) {
                found.push((&last.ident, kind));
            } else if let PathArguments::AngleBracketed(arguments) = &last.arguments {
                for argument in &arguments.args {
                    if let GenericArgument::Type(ty) = argument {
                        find(ty, found);
                    }
                }
            }
        }
        _ => {}
    }
}

/// A path such as `self::Duration` is the user's own type.
fn kind_of(path: &Path) -> Option<Kind> {
    let mut segments = path.segments.iter().rev().map(|segment| &segment.ident);
    let (last, parent) = (segments.next()?, segments.next());
    let is_own = segments
        .next_back()
        .is_some_and(|root| root == "crate" || root == "self" || root == "super");
    let has_arguments = !path.segments.last()?.arguments.is_none();
    let is_it = |&&(home, name, kind): &&(&str, &str, Kind)| {
        last == name
            && match parent {
                Some(parent) => parent == home,
                // These say enough with a type argument, as `DateTime<Utc>` does.
                None if name == "DateTime" || kind == Kind::Range => has_arguments,
                None => !SHARED_NAMES.contains(&name),
            }
    };
    let (_, _, kind) = TYPES.iter().find(is_it)?;
    (!is_own).then_some(*kind)
}
