//! The mistakes that programs make, and the search for those that give a signature.

use kaifang::platform::declared::Digest;
use percent_encoding::{percent_decode_str, percent_encode_byte};

use crate::platforms::{
    Platform,
    signing::{Finding, Order, Param, Place, Recipe, Sent, rules::described, spelling},
};

/// About how many bytes a search may hash, so that a huge request still gets an answer soon.
const SEARCH_BYTES: usize = 32 << 20;

const SECRET_NAMES: [&str; 5] = ["signSecret", "app_secret", "appSecret", "secret", "key"];

/// The punctuation that URL-encoders leave alone: Java's, Python's two, PHP's, JavaScript's and
/// .NET's.
const UNRESERVED: [&str; 6] = ["-_.*", "-_.~", "-_.~/", "-_.", "-_.!~*'()", "-_.!*()"];

#[derive(Debug, Clone, Copy)]
enum Mistake<'a> {
    /// Values were signed as they stand in the request, and perhaps names too.
    AsEncoded {
        names: bool,
    },
    /// Values were signed after some encoder other than the one that wrote the request.
    Encoded {
        unreserved: &'static str,
        space: &'static str,
    },
    /// JSON was signed as it was sent, and not as the gateway writes it.
    AsWritten,
    /// One parameter was signed as it stands in the request.
    OneEncoded(&'a str),
    /// In this parameter, or in all, what the gateway reads as a space was signed as `+`.
    Plus(Option<&'a str>),
    EmptyValues,
    Order(Order),
    Delimiters,
    Place(Place),
    AfterSecret(&'static str),
    Algorithm(Digest),
    Gbk,
    LeftOut(&'a str),
    Extras,
}

/// Names what was done wrong, by finding at most two mistakes that give the signature sent.
pub fn find(platform: Platform, sent: &Sent, right: &Recipe) -> Vec<Finding> {
    let Some(signature) = sent.signature() else {
        return vec![Finding::new(
            "no-signature",
            "the request has no `sign` parameter",
        )];
    };
    let Some(digest) = spelling::read(signature).filter(|d| matches!(d.len(), 16 | 32)) else {
        let explanation = "`sign` is not an MD5 or SHA-256 digest in hex or Base64";
        return vec![Finding::new("not-a-digest", explanation)];
    };

    let all = &candidates(right);
    let pairs = (0..all.len()).flat_map(|i| (0..i).map(move |j| vec![all[j], all[i]]));
    let size: usize = right
        .params
        .iter()
        .map(|p| p.raw.0.len() + p.raw.1.len() + 64)
        .sum();
    let found = [Vec::new()]
        .into_iter()
        .chain(all.iter().map(|&mistake| vec![mistake]))
        .chain(pairs)
        .take(1 + SEARCH_BYTES / size.max(1))
        .find_map(|mistakes| {
            let mut recipe = right.clone();
            for mistake in &mistakes {
                mistake.make(&mut recipe, platform);
            }
            (recipe.digest() == digest).then_some((mistakes, recipe.spelling))
        });

    let Some((mistakes, output)) = found else {
        return vec![wrong_secret(platform)];
    };
    // Leaving out one of the extras only says which of the others were signed.
    let is_extra = |name| {
        right
            .only
            .as_ref()
            .is_some_and(|only| !only.contains(&name))
    };
    let findings = (mistakes.iter())
        .filter(|mistake| !matches!(mistake, Mistake::LeftOut(name) if is_extra(*name)))
        .map(|mistake| mistake.finding(right));
    findings
        .chain(spelling::fault(output, signature, &digest))
        .collect()
}

fn wrong_secret(platform: Platform) -> Finding {
    let variable = platform.credentials().secret.name;
    let hint = platform.signing().secret_hint;
    let explanation = format!(
        "no known mistake gives it, so the secret is the likely cause: \
         check that the program signs with the one in {variable}{hint}, \
         and that the URL and --body given here hold all that it sent"
    );
    Finding::new("secret", explanation)
}

/// Every mistake worth trying. Where two give the same signature, the earlier is reported.
fn candidates(right: &Recipe) -> Vec<Mistake<'_>> {
    let names = |keep: fn(&Param) -> bool| {
        right
            .params
            .iter()
            .filter(move |param| keep(param))
            .map(|param| &*param.name)
    };
    let algorithms = [
        Digest::Md5,
        Digest::HmacMd5,
        Digest::HmacSha256,
        Digest::Sha256,
    ];
    let orders = [
        Order::AsSent,
        Order::IgnoringCase,
        Order::Reversed,
        Order::ByPair,
    ];
    let places = [Place::Nowhere, Place::Before, Place::After, Place::BothEnds];

    let mut all = Vec::from(algorithms.map(Mistake::Algorithm));
    all.push(Mistake::AsWritten);
    all.extend(names(|param| param.value.contains(' ')).map(|name| Mistake::Plus(Some(name))));
    all.extend([false, true].map(|names| Mistake::AsEncoded { names }));
    all.extend([Mistake::Plus(None), Mistake::EmptyValues, Mistake::Gbk]);
    all.extend([Mistake::Delimiters, Mistake::Extras]);
    all.extend(orders.map(Mistake::Order));
    all.extend(places.map(Mistake::Place));
    all.extend(["\n", "\r\n", "\r", " "].map(Mistake::AfterSecret));
    for unreserved in UNRESERVED {
        all.extend(["+", "%20"].map(|space| Mistake::Encoded { unreserved, space }));
    }
    for name in SECRET_NAMES {
        let places = [
            Place::LastParam(name),
            Place::FirstParam(name),
            Place::AmongParams(name),
        ];
        all.extend(places.map(Mistake::Place));
    }
    all.extend(names(|param| !param.value.is_empty()).map(Mistake::LeftOut));
    all.extend(names(|param| param.value != param.raw.1).map(Mistake::OneEncoded));
    all
}

impl Mistake<'_> {
    fn make(self, recipe: &mut Recipe, platform: Platform) {
        let params = recipe.params.iter_mut();
        match self {
            Self::AsEncoded { names } => params.for_each(|param| {
                param.value.clone_from(&param.raw.1);
                if names {
                    param.name.clone_from(&param.raw.0);
                }
            }),
            Self::Encoded { unreserved, space } => {
                params.for_each(|param| param.value = url_encode(&param.value, unreserved, space));
            }
            Self::AsWritten => params.for_each(|param| {
                if let Some(text) = &param.as_written {
                    param.value.clone_from(text);
                }
            }),
            Self::OneEncoded(name) => params
                .filter(|param| param.name == name)
                .for_each(|param| param.value.clone_from(&param.raw.1)),
            Self::Plus(name) => params
                .filter(|param| name.is_none_or(|name| param.name == name))
                .for_each(|param| param.value = with_pluses(param)),
            Self::EmptyValues => recipe.signs_empty = !recipe.signs_empty,
            Self::Order(order) => recipe.order = order,
            Self::Delimiters => recipe.delimited = !recipe.delimited,
            Self::Place(place) => recipe.place = place,
            Self::AfterSecret(space) => recipe.secret.push_str(space),
            Self::Algorithm(algorithm) => {
                recipe.algorithm = algorithm;
                (recipe.place, recipe.spelling) = platform.signing().rules.usage(algorithm);
            }
            Self::Gbk => recipe.in_gbk = true,
            Self::LeftOut(name) => recipe.params.retain(|param| param.name != name),
            Self::Extras => recipe.only = None,
        }
    }

    fn finding(self, right: &Recipe) -> Finding {
        match self {
            Self::AsEncoded { .. } | Self::Encoded { .. } => Finding::new(
                "url-encoded",
                "values were signed after URL-encoding; sign first, then encode",
            ),
            Self::AsWritten => Finding::new(
                "json-as-sent",
                "the JSON was signed as it was sent, but the gateway writes it out again: sort its \
                 keys at every depth, leave out white space, nulls and a decimal's trailing zeros, \
                 and do not escape Chinese or `/`",
            ),
            Self::OneEncoded(name) => Finding::new(
                "url-encoded",
                format!("`{name}` was signed after URL-encoding; sign first, then encode"),
            ),
            Self::Plus(name) => Finding::new(
                "plus-as-space",
                format!(
                    "a `+` signed in {} became a space at the gateway; URL-encode a plus as %2B, \
                     and sign a space as a space",
                    name.map_or_else(|| "several values".to_owned(), |name| format!("`{name}`"))
                ),
            ),
            Self::EmptyValues if right.signs_empty => Finding::new(
                "empty-values",
                "empty values were left out, but this platform signs them",
            ),
            Self::EmptyValues => {
                Finding::new("empty-values", "empty values were signed; leave them out")
            }
            Self::Order(order) => {
                let how = match order {
                    Order::ByName | Order::AsSent => "as they were sent",
                    Order::IgnoringCase => "sorted with capitals among small letters",
                    Order::Reversed => "sorted backwards",
                    Order::ByPair => "sorted together with their values",
                };
                let fix = "sort them by the bytes of their names";
                Finding::new(
                    "order",
                    format!("parameters were in the wrong order, {how}; {fix}"),
                )
            }
            Self::Delimiters if right.delimited => {
                Finding::new("delimiters", "parameters were joined without `=` and `&`")
            }
            Self::Delimiters => Finding::new(
                "delimiters",
                "parameters were joined with `=` and `&`; put nothing between them",
            ),
            Self::Place(place) => Finding::new(
                "secret-place",
                format!(
                    "the secret was in the wrong place, {place}; it belongs {}",
                    right.place
                ),
            ),
            Self::AfterSecret(space) => Finding::new(
                "secret-white-space",
                format!("the secret had {space:?} after it; trim it"),
            ),
            Self::Algorithm(algorithm) => Finding::new(
                "sign-method",
                format!(
                    "another sign method was used: {}, where the request calls for {}",
                    described(algorithm),
                    described(right.algorithm)
                ),
            ),
            Self::Gbk => Finding::new("gbk", "the text was signed in GBK and not UTF-8"),
            Self::LeftOut(name) => Finding::new(
                "left-out",
                format!("`{name}` was sent but left out of the signature"),
            ),
            Self::Extras => Finding::new(
                "extra-parameters",
                format!(
                    "only these are signed, but others were too: {}",
                    right.only.as_deref().unwrap_or_default().join(", ")
                ),
            ),
        }
    }
}

fn url_encode(text: &str, unreserved: &str, space: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        match char::from(byte) {
            ' ' => encoded.push_str(space),
            c if c.is_ascii_alphanumeric() || unreserved.contains(c) => encoded.push(c),
            _ => encoded.push_str(percent_encode_byte(byte)),
        }
    }
    encoded
}

/// A value as its sender meant it, if the sender did not encode its `+`.
fn with_pluses(param: &Param) -> String {
    if param.raw.1.contains('+') {
        percent_decode_str(&param.raw.1)
            .decode_utf8_lossy()
            .into_owned()
    } else {
        // Something on the way has already decoded it and encoded it again.
        param.value.replace(' ', "+")
    }
}
