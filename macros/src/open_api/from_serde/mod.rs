//! Serde's attributes on a request, where they disagree with what is sent.
//!
//! The keys that are not matched here concern only reading (`alias`, `default`, `borrow`, `from`,
//! `try_from`, `deserialize_with`, `skip_deserializing`, `deny_unknown_fields`, `expecting`), only
//! enums, or only the derive itself (`bound`, `crate`, `remote`, `getter`, a struct's `rename`).

mod attr;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Attribute;

use self::attr::SerdeKey;
use super::ast::{Field, Request, Spelling};
use super::declared;
use super::platform::Platform;
use super::shape::{Shape, is_sequence, is_text_slice};
use crate::mistakes::Mistakes;

pub fn check(request: &Request, mistakes: &mut Mistakes) {
    if request.keys.ignore_serde.is_some() {
        return;
    }
    for key in attr::read(&request.item.attrs) {
        let advice = |spelling| on_struct(&key, request, spelling);
        refuse(request, &key, &[], &advice, mistakes);
    }
    for field in request.params() {
        let keys = attr::read(&field.serde);
        // Once the field is left out, the rest of its keys are moot.
        let is_skipped = keys.iter().any(|key| skips(key) && key.cfgs.is_empty());
        for key in keys.iter().filter(|key| !is_skipped || skips(key)) {
            let advice = |spelling| on_field(key, field, request, spelling);
            match sent_though_empty(key, field) {
                Some(condition) => refuse_if(
                    request,
                    key,
                    &field.cfgs,
                    &condition,
                    advice(Spelling::AsWritten),
                    mistakes,
                ),
                None => refuse(request, key, &field.cfgs, &advice, mistakes),
            }
        }
    }
}

/// Whether the field tells serde to leave an empty value out. Where the platform does so too, the
/// two agree.
pub fn skips_if_empty(field: &Field, request: &Request) -> bool {
    let says_so = |key: &SerdeKey| {
        key.ident == "skip_serializing_if" && key.text.as_deref().map(function) == Some("is_empty")
    };
    request.keys.ignore_serde.is_none() && attr::read(&field.serde).iter().any(says_so)
}

/// The last word of a function's path.
fn function(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path).trim()
}

/// Whether serde would not write the field through its type's own `Serialize`.
pub fn replaces_the_value(field: &Field) -> bool {
    let converts = |key: &SerdeKey| {
        let converters = ["serialize_with", "with", "as", "serialize_as"];
        key.text.is_some() && converters.iter().any(|name| key.ident == name)
    };
    let keys = attr::read(&field.serde);
    let mut keys = keys.iter().filter(|key| key.cfgs.is_empty());
    keys.any(|key| skips(key) || (converts(key) && field.keys.time.is_none()))
}

/// `advice` says what to write, if the key is a mistake on a platform that spells names so.
fn refuse(
    request: &Request,
    key: &SerdeKey,
    cfgs: &[Attribute],
    advice: &dyn Fn(Spelling) -> Option<String>,
    mistakes: &mut Mistakes,
) {
    let (as_written, in_camel_case) = (advice(Spelling::AsWritten), advice(Spelling::CamelCase));
    if as_written == in_camel_case {
        if let Some(advice) = as_written {
            mistakes.add_if(
                cfgs.iter().chain(&key.cfgs),
                &key.ident,
                message(key, &advice),
            );
        }
        return;
    }
    // A platform that is written by hand chooses at run time, so it may do either.
    let by_hand = as_written
        .is_none()
        .then(|| quote!(|| __PLATFORM.is_none()));
    let [plain, camel] = [Spelling::AsWritten, Spelling::CamelCase].map(declared::spells);
    refuse_if(request, key, cfgs, &plain, as_written, mistakes);
    refuse_if(
        request,
        key,
        cfgs,
        &quote!(#camel #by_hand),
        in_camel_case,
        mistakes,
    );
}

fn refuse_if(
    request: &Request,
    key: &SerdeKey,
    cfgs: &[Attribute],
    condition: &TokenStream,
    advice: Option<String>,
    mistakes: &mut Mistakes,
) {
    if let Some(advice) = advice {
        let (cfgs, message) = (cfgs.iter().chain(&key.cfgs), message(key, &advice));
        mistakes.add_check(declared::refuse_if(
            request,
            condition,
            cfgs,
            (key.ident.span(), &message),
        ));
    }
}

fn message(key: &SerdeKey, advice: &str) -> String {
    format!(
        "`#[open_api]` does not follow serde's `{}`, so {advice}; \
         if it is meant for something else, add `ignore_serde` to the struct's keys",
        key.ident,
    )
}

fn skips(key: &SerdeKey) -> bool {
    key.ident == "skip" || key.ident == "skip_serializing"
}

fn on_struct(key: &SerdeKey, request: &Request, spelling: Spelling) -> Option<String> {
    let text = key.text.as_deref();
    match key.ident.to_string().as_str() {
        "rename_all" => {
            let follows_the_rule = |field: &&Field| {
                let has_its_own_say = |key: &SerdeKey| {
                    skips(key)
                        || key.ident == "flatten"
                        || (key.ident == "rename" && key.text.is_some())
                };
                field.keys.rename.is_none() && !attr::read(&field.serde).iter().any(has_its_own_say)
            };
            let mut fields = request.named_params().filter(follows_the_rule);
            let advice = fields.find_map(|field| {
                misnamed(field, &attr::rename(&field.name, text?)?, request, spelling)
            })?;
            Some(format!("{advice}, and likewise on any other such field"))
        }
        "tag" => {
            let tag = text?;
            let mut fields = request.named_params();
            let is_sent = fields.any(|field| misnamed(field, tag, request, spelling).is_none());
            (!is_sent).then(|| format!("{tag:?} is not sent: add a field for it"))
        }
        "transparent" => request.named_params().next().map(not_flattened),
        "into" => Some(format!(
            "this struct's own fields are sent: put `#[open_api]` on `{}` instead",
            text?,
        )),
        _ => None,
    }
}

fn on_field(
    key: &SerdeKey,
    field: &Field,
    request: &Request,
    spelling: Spelling,
) -> Option<String> {
    let Field { name, keys, .. } = field;
    let text = key.text.as_deref();
    let is_converted = keys.serialize_with.is_some() || keys.time.is_some();
    let unconverted = |function: &str| {
        format!(
            "`{name}` is sent as its type writes itself: \
             write `#[open_api(serialize_with = {function})]`"
        )
    };
    match key.ident.to_string().as_str() {
        "rename" if keys.flatten.is_none() => misnamed(field, text?, request, spelling),
        "skip" | "skip_serializing" => Some(format!("`{name}` is sent: write `#[open_api(skip)]`")),
        "flatten" if keys.flatten.is_none() => Some(not_flattened(field)),
        "skip_serializing_if" if keys.serialize_with.is_none() => always_sent(field, text?),
        "serialize_with" if !is_converted => Some(unconverted(text?)),
        "with" if !is_converted => Some(unconverted(&format!("{}::serialize", text?))),
        "as" | "serialize_as" if !is_converted => Some(unconverted("...")),
        _ => None,
    }
}

fn not_flattened(field: &Field) -> String {
    let name = &field.name;
    format!("`{name}` is sent as one parameter: write `#[open_api(flatten)]` on it")
}

/// What to say unless `field` is sent as `expected`.
fn misnamed(
    field: &Field,
    expected: &str,
    request: &Request,
    spelling: Spelling,
) -> Option<String> {
    let sent = Some(field.wire_name(spelling)).filter(|sent| sent != expected)?;
    let is_own = matches!(request.platform(), Some(Platform::Custom(_)));
    let verb = if is_own { "may be" } else { "is" };
    Some(format!(
        "`{}` {verb} sent as {sent:?}: write `#[open_api(rename = {expected:?})]` on it",
        field.name,
    ))
}

/// When `skip_serializing_if = "is_empty"` is a mistake, if that depends on the platform.
fn sent_though_empty(key: &SerdeKey, field: &Field) -> Option<TokenStream> {
    let is_list = is_sequence(&field.ty);
    let is_text = matches!(field.shape(), Shape::Text) || is_text_slice(&field.ty);
    let depends = key.ident == "skip_serializing_if"
        && key.text.as_deref().map(function) == Some("is_empty")
        && (is_list || is_text)
        && (field.keys.json.is_none() && field.keys.empty.is_none());
    depends.then(|| quote!(!__check::drops_empty(__PLATFORM, #is_list)))
}

/// What to say unless all that `test` is true of is left out on any platform.
fn always_sent(field: &Field, test: &str) -> Option<String> {
    let empty = field.keys.empty.as_ref().map(|empty| empty.value);
    let agrees = match function(test) {
        "is_none" => true,
        "is_empty" => field.keys.flatten.is_some() || empty == Some("Omit"),
        _ => false,
    };
    (!agrees).then(|| {
        let advice = match function(test) {
            "is_empty" => "write `#[open_api(empty = \"omit\")]`",
            _ => "make it an `Option` that is left `None`, or write `#[open_api(serialize_with = ...)]` with a function that writes `None`",
        };
        format!("`{}` is sent whatever `{test}` says: {advice}", field.name)
    })
}
