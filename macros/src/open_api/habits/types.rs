//! Common types whose `Serialize` writes what no platform reads.
//!
//! They are known by their spelling. A time that an alias or a nested struct hides is left to the
//! encoder, which also converts a `SystemTime`.

use proc_macro2::{Span, TokenStream};
use syn::spanned::Spanned;
use syn::{GenericArgument, Path, PathArguments, Type};

use crate::open_api::ast::Field;
use crate::open_api::shape::{element, ungrouped};
use crate::warning::warning;

const BYTES: &str = "is sent as numbers, as in `71,73,70`: for an upload write `kaifang::File`; \
                     for a list of numbers, give it a limit such as `max = 255`";
const RANGE: &str = "is sent as a JSON object: write a field for each end, or add the key `json`";
const ZONED: &str = "is sent in RFC 3339, not as the platform spells a time: \
                     write `kaifang::Timestamp`, or choose a spelling with the key `time`";
const ZONELESS: &str = "has no time zone, and is not sent as the platform spells a time: \
                        write `kaifang::Timestamp`, or if it is in GMT+8, \
                        choose a spelling with the key `time`";

struct Pitfall {
    /// Each type's crate, or its module where that is how it is written, and its name.
    types: &'static [(&'static str, &'static str)],
    advice: &'static str,
}

const PITFALLS: &[Pitfall] = &[
    Pitfall {
        types: &[
            ("chrono", "NaiveDateTime"),
            ("naive", "NaiveDateTime"),
            ("civil", "DateTime"),
        ],
        advice: ZONELESS,
    },
    Pitfall {
        types: &[
            ("chrono", "DateTime"),
            ("jiff", "Timestamp"),
            ("jiff", "Zoned"),
            ("jiff", "ZonedDateTime"),
        ],
        advice: ZONED,
    },
    Pitfall {
        types: &[
            ("time", "OffsetDateTime"),
            ("time", "UtcDateTime"),
            ("time", "PlainDateTime"),
            ("time", "PrimitiveDateTime"),
            ("time", "Timestamp"),
        ],
        advice: "is not sent as the platform spells a time: write `kaifang::Timestamp`",
    },
    Pitfall {
        types: &[("time", "Date")],
        advice: "may be sent as two numbers: \
                 write `kaifang::Timestamp`, with `#[open_api(time = \"date\")]`",
    },
    Pitfall {
        types: &[("time", "Time")],
        advice: "may be sent as four numbers: write a `String`, or use `serialize_with`",
    },
    Pitfall {
        types: &[
            ("time", "Duration"),
            ("chrono", "Duration"),
            ("chrono", "TimeDelta"),
            ("jiff", "SignedDuration"),
            ("jiff", "Span"),
        ],
        advice: "is not sent as a count: \
                 write an integer in the platform's unit, or use `serialize_with`",
    },
    Pitfall {
        types: &[
            ("path", "Path"),
            ("path", "PathBuf"),
            ("ffi", "OsStr"),
            ("ffi", "OsString"),
        ],
        advice: "is sent without what the file holds: \
                 for an upload write `kaifang::File`, and for a name a `String`",
    },
    Pitfall {
        types: &[
            ("ops", "Range"),
            ("ops", "RangeFrom"),
            ("ops", "RangeInclusive"),
            ("ops", "RangeTo"),
        ],
        advice: RANGE,
    },
];

/// Names that say too little without a path: other types that have them are sent rightly.
const SHARED_NAMES: &[&str] = &["Date", "Time", "Timestamp", "Span", "Path"];
/// Names that say enough with a type argument, as `DateTime<Utc>` does.
const GENERIC_NAMES: &[&str] = &[
    "DateTime",
    "Range",
    "RangeFrom",
    "RangeInclusive",
    "RangeTo",
];

pub fn check(field: &Field) -> Option<TokenStream> {
    let keys = &field.keys;
    if keys.serialize_with.is_some() || keys.flatten.is_some() {
        return None;
    }
    let (at, advice) = find(&field.ty)?;
    // With such a key, the author has said what they take the value for.
    let is_meant = match advice {
        BYTES => keys.json.is_some() || keys.limits().next().is_some(),
        RANGE => keys.json.is_some(),
        ZONED | ZONELESS => keys.time.is_some(),
        _ => false,
    };
    (!is_meant).then(|| warning(&[], at, &format!("`{}` {advice}", field.name)))
}

/// The first such type in `ty`, at any depth of its arguments.
fn find(ty: &Type) -> Option<(Span, &'static str)> {
    if let Some(element) = element(ty) {
        return match ungrouped(element) {
            Type::Path(byte) if byte.path.is_ident("u8") => Some((byte.span(), BYTES)),
            element => find(element),
        };
    }
    match ungrouped(ty) {
        Type::Reference(reference) => find(&reference.elem),
        Type::Tuple(tuple) => tuple.elems.iter().find_map(find),
        Type::Path(ty) if ty.qself.is_none() => {
            let last = ty.path.segments.last()?;
            if let Some(advice) = advice_on(&ty.path) {
                return Some((last.ident.span(), advice));
            }
            let PathArguments::AngleBracketed(arguments) = &last.arguments else {
                return None;
            };
            arguments.args.iter().find_map(|argument| match argument {
                GenericArgument::Type(ty) => find(ty),
                _ => None,
            })
        }
        _ => None,
    }
}

/// A path such as `self::Duration` is the user's own type.
fn advice_on(path: &Path) -> Option<&'static str> {
    let mut segments = path.segments.iter().rev().map(|segment| &segment.ident);
    let (last, parent) = (segments.next()?.to_string(), segments.next());
    let is_own = segments
        .next_back()
        .is_some_and(|root| root == "crate" || root == "self" || root == "super");
    let has_arguments = !path.segments.last()?.arguments.is_none();
    let is_it = |(home, name): &(&str, &str)| {
        *name == last
            && match parent {
                Some(parent) => parent == home,
                None if GENERIC_NAMES.contains(name) => has_arguments && *home != "civil",
                None => !SHARED_NAMES.contains(name),
            }
    };
    let pitfall = PITFALLS
        .iter()
        .find(|pitfall| pitfall.types.iter().any(is_it))?;
    (!is_own).then_some(pitfall.advice)
}
