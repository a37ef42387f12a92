//! The mistakes that show once the keys are seen together with the struct.

use std::collections::HashSet;

use proc_macro2::Span;
use syn::{Error, Result};

use super::ast::{Field, Holds, Platform, SIGN_METHOD};
use super::attr::{Body, Verb};
use super::sign::{EXAMPLE, Method, Sign};
use super::template::{Named, PLACEHOLDERS, Piece, Site, Template};
use crate::keys::{Keyed, key_of};
use crate::mistakes::{Mistakes, suggest};

/// Returns the error for this message, at these tokens.
macro_rules! refuse {
    ($at:expr, $($message:tt)+) => {
        return Err(Error::new_spanned($at, format!($($message)+)))
    };
}

pub fn check(platform: &Platform, mistakes: &mut Mistakes) {
    // Each stage builds on the one before, and what follows from a mistake is no second one.
    if !mistakes.any() {
        mistakes.check(check_item(platform));
        mistakes.check(check_name(platform));
    }
    if !mistakes.any() {
        for field in &platform.fields {
            mistakes.check(check_field(field, platform));
        }
    }
    if !mistakes.any() {
        mistakes.check(check_address(platform));
        mistakes.check(check_body(platform));
        for (template, site) in platform.templates() {
            mistakes.check(check_placeholders(template, site, platform));
        }
    }
    if !mistakes.any() {
        mistakes.check(check_names(platform));
        mistakes.check(check_needs(platform));
        mistakes.check(check_secrets(platform).and_then(|()| check_signature(platform)));
    }
}

fn check_item(platform: &Platform) -> Result<()> {
    let item = &platform.item;
    if !item.generics.params.is_empty() {
        refuse!(
            &item.generics,
            "a declared platform is one type: remove these parameters"
        );
    }
    match platform.fields.first() {
        Some(key) if key.holds == Holds::Text && platform.is_argument(key) => Ok(()),
        Some(other) => refuse!(
            &other.ident,
            "the first field is the app's key: start with a `String`"
        ),
        None => refuse!(
            &item.ident,
            "name the app's credentials, as in `{{ app_key: String, secret: Secret }}`"
        ),
    }
}

fn check_name(platform: &Platform) -> Result<()> {
    let missing = match (&platform.keys.name, &platform.keys.host) {
        (Some(Keyed { value: name, .. }), Some(_)) => {
            let is_allowed = |c: char| c.is_alphanumeric() || "-_.".contains(c);
            if name.value().is_empty() || !name.value().chars().all(is_allowed) {
                refuse!(
                    name,
                    "write one word of letters, digits and `-`, as in \"my-shop\""
                );
            }
            return Ok(());
        }
        (None, _) => r#"missing key `name`: add it, as in `name = "my-shop"`"#,
        (_, None) => r#"missing key `host`: add it, as in `host = "https://api.example.com"`"#,
    };
    Err(Error::new(Span::call_site(), missing))
}

fn check_field(field: &Field, platform: &Platform) -> Result<()> {
    let Field { name, keys, .. } = field;
    if platform.is_sign_method(field) {
        return Ok(());
    }
    if PLACEHOLDERS
        .iter()
        .any(|it| it.0 == name && it.2 != Site::Pair)
    {
        refuse!(
            &field.ident,
            "`{{{name}}}` is a placeholder of its own: give this field another name"
        );
    }
    if field.holds == Holds::Other && keys.default.is_none() {
        refuse!(
            &field.ty,
            "a credential is a `String` or a `Secret`: write one of those, or give a setting \
             `#[open_platform(default = ...)]`"
        );
    }
    match &keys.sent {
        Some(sent) if field.holds != Holds::Secret => {
            refuse!(
                &sent.key,
                "only a `Secret` has to say that it is sent: remove this key"
            )
        }
        _ => Ok(()),
    }
}

fn check_address(platform: &Platform) -> Result<()> {
    let keys = &platform.keys;
    let is_host = |host: &Template| match &host.pieces[..] {
        [Piece::Text(url)] => {
            let rest = url.strip_prefix("https://").or(url.strip_prefix("http://"));
            rest.is_some_and(|it| !it.is_empty() && !it.contains(['/', '?', '#', '@', ' ']))
        }
        _ => false,
    };
    let is_field = |host: &Template| match &host.pieces[..] {
        [Piece::Placeholder { name, filters }] if filters.is_empty() => platform
            .field(name)
            .is_some_and(|it| it.holds != Holds::Secret),
        _ => false,
    };
    let own = keys.host.iter().filter(|host| !is_field(&host.value));
    let upload = keys.files.as_ref().and_then(|it| it.value.host.as_ref());
    if let Some(host) = own.chain(upload).find(|host| !is_host(&host.value)) {
        refuse!(
            &host.value,
            "write a scheme and a host, as in \"https://api.example.com\", and the rest in `path`"
        );
    }
    for path in platform.paths() {
        let starts_well = match path.pieces.first() {
            Some(Piece::Text(text)) => text.starts_with('/'),
            Some(Piece::Placeholder { name, filters }) => {
                let is_setting = platform
                    .field(name)
                    .is_some_and(|it| it.keys.default.is_some());
                filters.is_empty() && (is_setting || (name == "method" && keys.dotted.is_none()))
            }
            None => false,
        };
        let is_bad =
            |piece: &Piece| matches!(piece, Piece::Text(it) if it.contains(['?', '#', ' ']));
        if !starts_well || path.pieces.iter().any(is_bad) {
            refuse!(
                path,
                "write a path that starts with `/`, as in \"/api/{{method}}\", and its parameters in \
                 `query(...)`"
            );
        }
    }
    Ok(())
}

fn check_body(platform: &Platform) -> Result<()> {
    match platform.body_template() {
        Some(body) if body.language().is_none() => refuse!(
            body,
            "a `body` is JSON or XML, and its values are escaped so: for a form, write `form(...)`"
        ),
        _ => Ok(()),
    }
}

fn check_placeholders(template: &Template, site: Site, platform: &Platform) -> Result<()> {
    let is_known_here = |name: &str, first: Site| match site {
        Site::Pair => first == Site::Pair,
        Site::Text if name == "sign" => false,
        _ => first <= site,
    };
    let fields = platform.fields.iter().filter(|_| site != Site::Pair);
    let placeholders = PLACEHOLDERS.iter().filter(|it| is_known_here(it.0, it.2));
    let mut known: Vec<&str> = fields.map(|field| &*field.name).collect();
    known.extend(placeholders.map(|it| it.0));
    let Some(name) = template.placeholders().find(|name| !known.contains(name)) else {
        return Ok(());
    };
    match PLACEHOLDERS.iter().find(|it| it.0 == name) {
        Some((.., first)) if site != Site::Pair => {
            let places = match first {
                Site::Path | Site::Param if name == "sign" => "a parameter, a header or `body`",
                Site::Path | Site::Param => "a parameter, a header, `body` or the signed `text`",
                Site::Header => "a header or the signed `text`",
                Site::Text => "the signed `text`",
                Site::Pair => "`pair`",
            };
            refuse!(
                template,
                "`{{{name}}}` has no value here: it belongs in {places}"
            )
        }
        _ => {
            let advice = suggest(name, &known, |name| format!("`{{{name}}}`"));
            refuse!(template, "unknown placeholder `{{{name}}}`: {advice}")
        }
    }
}

fn check_names(platform: &Platform) -> Result<()> {
    let params = [platform.query(), platform.body_params(), platform.unsent()];
    let mut seen = HashSet::new();
    for Named { name, .. } in params.into_iter().flatten() {
        if name.value().trim().is_empty() {
            refuse!(
                name,
                "a parameter's name cannot be blank: write the platform's name for it"
            );
        }
        if !seen.insert(name.value()) {
            refuse!(
                name,
                "the parameter {:?} is given twice: remove one",
                name.value()
            );
        }
    }
    seen.clear();
    for Named { name, .. } in platform.headers() {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        if name.value().is_empty() || !name.value().chars().all(is_allowed) {
            refuse!(name, "a header's name is letters, digits, `-` and `_`");
        }
        if !seen.insert(name.value().to_lowercase()) {
            refuse!(
                name,
                "the header {:?} is given twice: remove one",
                name.value()
            );
        }
    }
    Ok(())
}

/// The keys and placeholders that do nothing, or the wrong thing, without another.
fn check_needs(platform: &Platform) -> Result<()> {
    let keys = &platform.keys;
    if let (Some(template), None) = (platform.user_of("time"), &keys.time) {
        refuse!(
            template,
            "say how `{{time}}` is spelled, as in `time = \"seconds\"`"
        );
    }
    if let (Some(template), None) = (platform.user_of("document"), &keys.document) {
        refuse!(
            template,
            "`{{document}}` is what a function finds: add `document = ...`"
        );
    }
    if let Some(template) = platform.user_of("xml")
        && (platform.uses("json") || !platform.sent().any(|sent| sent.has("xml")))
    {
        refuse!(
            template,
            "the business parameters are not sent as `{{xml}}`: send that in place of `{{json}}`, or write `{{body}}`"
        );
    }
    if let Some(auth) = keys.auth.as_ref().filter(|auth| auth.value != "None")
        && !platform.serves_shops()
    {
        refuse!(
            &auth.key,
            "the token is sent nowhere: put `{{token}}` in a parameter or a header"
        );
    }
    if let Some(key) = key_of(keys.json_texts.as_ref())
        && !matches!(platform.body(), Some(Body::Json(_)))
    {
        refuse!(
            key,
            "`json_values` is about `json(...)`: add that, or remove this key"
        );
    }
    if let Some(key) = key_of(keys.url_limit.as_ref())
        && keys
            .verb
            .as_ref()
            .is_none_or(|it| it.value != Verb::GetIfIdempotent)
    {
        refuse!(
            key,
            "`url_limit` turns a GET into a POST: add `verb = \"GET if idempotent\"`"
        );
    }
    Ok(())
}

fn check_secrets(platform: &Platform) -> Result<()> {
    let kept = platform.fields.iter();
    let mut kept = kept.filter(|field| field.holds == Holds::Secret && field.keys.sent.is_none());
    let sent = |field: &Field| platform.sent().find(|template| template.has(&field.name));
    if let Some((template, name)) = kept.find_map(|field| Some((sent(field)?, &field.name))) {
        refuse!(
            template,
            "this puts the secret `{name}` in the request: if the gateway wants that, write \
             `#[open_platform(sent)]` on the field"
        );
    }
    Ok(())
}

fn check_signature(platform: &Platform) -> Result<()> {
    let Some(Keyed { key, value: sign }) = &platform.keys.sign else {
        return match platform.user_of("sign").or(platform.user_of(SIGN_METHOD)) {
            Some(template) => refuse!(template, "nothing is signed: add `sign({EXAMPLE})`"),
            None => Ok(()),
        };
    };
    if !platform.sent().any(|template| template.has("sign")) {
        refuse!(
            key,
            "the signature is sent nowhere: put `{{sign}}` in a parameter or a header"
        );
    }
    if let Some(unsent) = platform.unsent().iter().find(|it| it.template.has("sign")) {
        refuse!(
            &unsent.template,
            "the signature cannot sign itself: remove `{{sign}}`"
        );
    }
    let body = platform.body_params().iter().map(|named| &named.template);
    let mut body = body.chain(platform.body_template());
    if let (Some(reader), true) = (platform.user_of("body"), body.any(|it| it.has("sign"))) {
        refuse!(
            reader,
            "`{{body}}` is written before the signature, which it holds: write `{{pairs}}` or \
             `{{json}}` here"
        );
    }
    if let (Some((when, _)), None) = (sign.choices.first(), platform.field(SIGN_METHOD)) {
        refuse!(
            &when.key,
            "`when` gives the values of a field: add one called `{SIGN_METHOD}`"
        );
    }
    for method in sign.methods() {
        check_method(&method, method.when.unwrap_or(key), platform)?;
    }
    check_pairs(sign)
}

fn check_method(method: &Method<'_>, at: &syn::Ident, platform: &Platform) -> Result<()> {
    let text = match (method.text, method.digest, method.output) {
        (Some(text), Some(_), Some(_)) => text,
        (None, ..) => refuse!(at, "missing key `text`: add it, as in `sign({EXAMPLE})`"),
        (_, None, _) => refuse!(at, "missing key `digest`: add it, as in `sign({EXAMPLE})`"),
        (.., None) => refuse!(at, "missing key `output`: add it, as in `sign({EXAMPLE})`"),
    };
    if method.name.is_none() && platform.uses(SIGN_METHOD) {
        refuse!(
            at,
            "`{{{SIGN_METHOD}}}` needs the gateway's word for it: add `name = \"...\"`"
        );
    }
    let is_secret = |name| {
        platform
            .field(name)
            .is_some_and(|it| it.holds == Holds::Secret)
    };
    let unsent = platform.unsent().iter().filter(|_| text.has("pairs"));
    let signed = unsent.map(|named| &named.template).chain([text]);
    if method.is_keyed() && platform.hmac_key().is_none() {
        refuse!(
            text,
            "an HMAC needs a key: give the struct a field of the type `Secret`"
        );
    }
    if !method.is_keyed() && !signed.flat_map(Template::placeholders).any(is_secret) {
        refuse!(
            text,
            "this signature uses no secret, so anyone could make it: put a field of the type \
             `Secret` in the text, or choose an HMAC"
        );
    }
    Ok(())
}

fn check_pairs(sign: &Sign) -> Result<()> {
    let on_pairs = key_of(sign.pair.as_ref())
        .or(key_of(sign.join.as_ref()))
        .or(key_of(sign.sorts_by_pair.as_ref()))
        .or(key_of(sign.except.as_ref()))
        .or(key_of(sign.unsent.as_ref()))
        .or(key_of(sign.signs_empty.as_ref()));
    match on_pairs {
        Some(key) if !sign.texts().any(|text| text.has("pairs")) => {
            refuse!(
                key,
                "`{key}` is about `{{pairs}}`: put that in `text`, or remove this key"
            )
        }
        _ => Ok(()),
    }
}
