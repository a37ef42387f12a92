//! The keys that say how a method reports a failure: `flag`, `ok`, `flag_is_answer` and `batch`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Error, Lit, LitStr, Result, Token, Type};

use super::ast::{Field, Request};
use super::shape::{Shape, is_generic, is_sequence, ungrouped};
use crate::keys::{Key, Keyed, Vocabulary};
use crate::mistakes::{Mistakes, as_text, suggest};

const BATCH: &str = r#"sent = "sku_stocks", id = "outer_sku_id", flag = "success""#;
const OK: &str = r#""result_code" = 0"#;

const IN_BATCH: Vocabulary = Vocabulary {
    keys: &[
        "sent", "rows", "failed", "id", "flag", "ok", "needs", "sparse",
    ],
    elsewhere: (
        "the struct, outside `batch(...)`",
        &["payload", "marks", "flag_is_answer"],
    ),
};

/// `flag = "success"` or `ok("code" = 0)`, for a payload or for a row.
#[derive(Default)]
pub struct Condition {
    flag: Option<Keyed<LitStr>>,
    ok: Option<Keyed<Code>>,
}

struct Code {
    path: LitStr,
    value: String,
}

#[derive(Default)]
pub struct Batch {
    sent: Option<Keyed<LitStr>>,
    rows: Option<Keyed<LitStr>>,
    sparse: Option<Keyed<()>>,
    failed: Option<Keyed<LitStr>>,
    id: Option<Keyed<LitStr>>,
    condition: Condition,
    needs: Option<Keyed<LitStr>>,
}

impl Parse for Code {
    fn parse(input: ParseStream) -> Result<Self> {
        let path = input.parse()?;
        input.parse::<Token![=]>()?;
        let value = match input.parse()? {
            Lit::Str(text) => text.value(),
            Lit::Int(number) => number.base10_digits().to_owned(),
            Lit::Bool(flag) => flag.value.to_string(),
            _ => return Err(input.error("expected a code")),
        };
        input.parse::<Option<Token![,]>>()?;
        Ok(Self { path, value })
    }
}

impl Condition {
    pub fn read_flag(&mut self, key: &Key) -> Result<()> {
        key.set(&mut self.flag, key.value("a string", r#""is_success""#)?)
    }

    pub fn read_ok(&mut self, key: &Key) -> Result<()> {
        let code = Code::parse.parse2(key.list(OK)?).map_err(|_| {
            key.error(format_args!(
                "`ok` takes one member and its code after a success, as in `ok({OK})`"
            ))
        })?;
        key.set(&mut self.ok, code)
    }

    fn key(&self) -> Option<&syn::Ident> {
        let flag = self.flag.as_ref().map(|flag| &flag.key);
        flag.or(self.ok.as_ref().map(|ok| &ok.key))
    }

    fn check(&self, mistakes: &mut Mistakes) {
        if let (Some(_), Some(ok)) = (&self.flag, &self.ok) {
            mistakes.add(
                &ok.key,
                "`flag` already says what a success is: remove one of the two",
            );
        }
        check_path(self.flag.as_ref().map(|flag| &flag.value), mistakes);
        check_path(self.ok.as_ref().map(|ok| &ok.value.path), mistakes);
    }

    /// Calls that `Endpoint` and `Batch` both have.
    fn calls(&self) -> TokenStream {
        let flag = self.flag.iter().map(|flag| &flag.value);
        let ok = self.ok.iter().map(|ok| {
            let Code { path, value } = &ok.value;
            quote!(#path, #value)
        });
        quote!(#(.with_flag(#flag))* #(.with_ok(#ok))*)
    }
}

/// Reads `batch(...)` into `slot`. Mistakes between the parentheses go to `mistakes`.
pub fn read_batch(
    key: &Key,
    slot: &mut Option<Keyed<Batch>>,
    mistakes: &mut Mistakes,
) -> Result<()> {
    let mut batch = Batch::default();
    IN_BATCH.parse(key.list(BATCH)?, mistakes, |name, key| {
        let path = |slot, example| key.set(slot, key.value("a string", &as_text(example))?);
        match name {
            "sent" => path(&mut batch.sent, "sku_stocks"),
            "rows" => path(&mut batch.rows, "results"),
            "sparse" => key.set(&mut batch.sparse, key.flag()?),
            "failed" => path(&mut batch.failed, "failed_items"),
            "id" => path(&mut batch.id, "outer_sku_id"),
            "needs" => path(&mut batch.needs, "waybill_code"),
            "flag" => batch.condition.read_flag(key),
            "ok" => batch.condition.read_ok(key),
            _ => Ok(()),
        }
    });
    key.set(slot, batch)
}

impl Batch {
    /// Whether the reply has an answer for each row, and not only a list of the failures.
    fn has_rows(&self) -> bool {
        self.rows.is_some() || self.judges_rows()
    }

    fn judges_rows(&self) -> bool {
        self.condition.key().is_some() || self.needs.is_some()
    }
}

pub fn check(request: &Request, mistakes: &mut Mistakes) {
    let keys = &request.keys;
    keys.condition.check(mistakes);
    if let (Some(declared), Some(answer)) = (keys.condition.key(), &keys.flag_is_answer) {
        let message = format!(
            "`{declared}` says that the reply can tell of a failure, and this key that it cannot: remove one of the two"
        );
        mistakes.add(&answer.key, message);
    }
    let Some(Keyed { key, value: batch }) = &keys.batch else {
        return;
    };
    batch.condition.check(mistakes);
    for path in [
        &batch.sent,
        &batch.rows,
        &batch.failed,
        &batch.id,
        &batch.needs,
    ] {
        check_path(path.as_ref().map(|path| &path.value), mistakes);
    }
    if !batch.judges_rows() && batch.failed.is_none() {
        mistakes.add(key, "say how a row fails: add `flag`, `ok`, `needs` or `failed`, as in `flag = \"success\"`");
    } else if let Some(sent) = &batch.sent {
        mistakes.check(sent_path(request, &sent.value));
    } else if batch.has_rows() {
        mistakes.add(key, "a row without an answer would go unnoticed: name the request's list, as in `sent = \"sku_stocks\"`");
    }
}

/// A path of members in a reply.
pub fn check_path(path: Option<&LitStr>, mistakes: &mut Mistakes) {
    if let Some(path) = path.filter(|path| !path.value().split('.').all(is_name)) {
        mistakes.add(
            path,
            r#"write the names of members joined by dots, as in "result.rows""#,
        );
    }
}

pub fn is_name(name: &str) -> bool {
    !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || "/[]".contains(c))
}

/// The path as it is sent. Its first step is a field, by its own name or the one that it is sent under.
fn sent_path(request: &Request, sent: &LitStr) -> Result<String> {
    let path = sent.value();
    let (first, rest) = path.split_at(path.find('.').unwrap_or(path.len()));
    let wire_name = |field: &Field| {
        field
            .keys
            .rename
            .as_ref()
            .map_or(field.name.clone(), |name| name.value.value())
    };
    let letters = |name: &str| name.replace('_', "").to_ascii_lowercase();
    let is_meant =
        |field: &&Field| field.name == first || letters(&wire_name(field)) == letters(first);
    if let Some(field) = request.named_params().find(is_meant) {
        return Ok(wire_name(field) + rest);
    }
    // The macro cannot see the members of a flattened struct, and a bad name has its own message.
    if request.params().any(|field| field.keys.flatten.is_some()) || !is_name(first) {
        return Ok(path);
    }
    let names: Vec<&str> = request.named_params().map(|field| &*field.name).collect();
    let advice = match names[..] {
        [] => "add the list as a field".to_owned(),
        _ => suggest(first, &names, as_text),
    };
    Err(Error::new(
        sent.span(),
        format_args!("the request sends no `{first}`: {advice}"),
    ))
}

/// The calls that put these keys on an `Endpoint`.
pub fn calls(request: &Request) -> TokenStream {
    let keys = &request.keys;
    let mut tokens = keys.condition.calls();
    if keys.flag_is_answer.is_some() {
        tokens.extend(quote!(.flag_is_answer()));
    }
    if let Some(batch) = &keys.batch {
        let batch = batch_value(request, &batch.value);
        tokens.extend(quote!(.with_batch(&const { #batch })));
    }
    if must_answer(request) {
        // At the end of a path, an empty list may be left out beside a total, or be `{}`.
        let is_list = (keys.response.as_ref()).is_some_and(|ty| is_sequence(ungrouped(&ty.value)));
        let list = keys.payload.iter().filter(|_| is_list).map(|path| {
            let path = path.value.value();
            format!("{}!", path.rsplit('.').next().unwrap_or_default())
        });
        tokens.extend(quote!(.with_marks(&["*", "[]" #(, #list)*])));
    }
    tokens
}

fn batch_value(request: &Request, batch: &Batch) -> TokenStream {
    let text = |keyed: Option<&Keyed<LitStr>>| keyed.map(|keyed| keyed.value.value());
    let kaifang = &request.keys.runtime;
    let sent = batch
        .sent
        .iter()
        .filter_map(|sent| sent_path(request, &sent.value).ok());
    let rows = text(batch.rows.as_ref().or(request.keys.payload.as_ref())).unwrap_or_default();
    let rows = batch.has_rows().then_some(rows).into_iter();
    let [failed, id, needs] =
        [&batch.failed, &batch.id, &batch.needs].map(|path| text(path.as_ref()).into_iter());
    let condition = batch.condition.calls();
    let sparse = batch.sparse.as_ref().map(|_| quote!(.sparse()));
    quote! {
        #kaifang::Batch::new()
            #(.with_sent(#sent))* #(.with_rows(#rows))* #(.with_failed(#failed))*
            #(.with_id(#id))* #(.with_needs(#needs))* #condition #sparse
    }
}

/// Whether this is a write whose `response` describes an answer, and no other key says what one is.
fn must_answer(request: &Request) -> bool {
    let keys = &request.keys;
    let is_judged = keys.marks.is_some()
        || keys.paged.is_some()
        || keys.batch.is_some()
        || keys.condition.key().is_some();
    let describes_an_answer = |ty: &Type| match ungrouped(ty) {
        Type::Tuple(tuple) if tuple.elems.is_empty() => false,
        Type::Path(path)
            if path
                .path
                .segments
                .last()
                .is_some_and(|last| last.ident == "Value" || last.ident == "RawJson") =>
        {
            false
        }
        ty if is_sequence(ty) => true,
        ty => {
            !matches!(Shape::of(ty), Shape::Optional(_)) && !is_generic(ty, &request.item.generics)
        }
    };
    keys.idempotent.is_none()
        && !is_judged
        && keys
            .response
            .as_ref()
            .is_some_and(|ty| describes_an_answer(&ty.value))
}
