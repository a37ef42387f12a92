//! A platform: the struct, with the keys taken off it and read.

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Attribute, GenericArgument, Ident, ItemStruct, PathArguments, Type};

use super::attr::{self, Body, FieldKeys, StructKeys};
use super::sign::Sign;
use super::template::{Named, Site, Template};
use crate::keys;
use crate::mistakes::Mistakes;

/// The field that `when(...)` gives values of.
pub const SIGN_METHOD: &str = "sign_method";

pub struct Platform {
    /// As the user wrote it, less the `#[open_platform]` attributes.
    pub item: ItemStruct,
    pub keys: StructKeys,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub ident: Ident,
    /// The identifier without `r#`.
    pub name: String,
    pub ty: Type,
    pub keys: FieldKeys,
    pub docs: Vec<Attribute>,
    pub holds: Holds,
    pub is_optional: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    Text,
    Secret,
    Other,
}

impl Platform {
    pub fn new(list: TokenStream, mut item: ItemStruct, mistakes: &mut Mistakes) -> Self {
        let keys = attr::on_struct(list, mistakes);
        keys::refuse_second(&mut item.attrs, "open_platform", mistakes);
        let fields = item.fields.iter_mut();
        let fields = fields
            .filter_map(|field| Field::new(field, mistakes))
            .collect();
        Self { item, keys, fields }
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    /// The first secret that every app has.
    pub fn hmac_key(&self) -> Option<&Field> {
        let mut fields = self.fields.iter();
        fields.find(|field| field.holds == Holds::Secret && !field.is_optional)
    }

    pub fn sign(&self) -> Option<&Sign> {
        self.keys.sign.as_ref().map(|sign| &sign.value)
    }

    pub fn body(&self) -> Option<&Body> {
        self.keys.body.as_ref().map(|body| &body.value)
    }

    pub fn query(&self) -> &[Named] {
        self.keys.query.as_ref().map_or(&[], |query| &query.value)
    }

    pub fn headers(&self) -> &[Named] {
        self.keys
            .headers
            .as_ref()
            .map_or(&[], |headers| &headers.value)
    }

    pub fn body_params(&self) -> &[Named] {
        match self.body() {
            Some(Body::Form(params) | Body::Json(params) | Body::Xml(params)) => params,
            _ => &[],
        }
    }

    pub fn unsent(&self) -> &[Named] {
        let unsent = self.sign().and_then(|sign| sign.unsent.as_ref());
        unsent.map_or(&[], |unsent| &unsent.value)
    }

    pub fn body_template(&self) -> Option<&Template> {
        match self.body() {
            Some(Body::Template(template)) => Some(template),
            _ => None,
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &Template> {
        let upload = self
            .keys
            .files
            .as_ref()
            .and_then(|it| it.value.path.as_ref());
        self.keys.path.iter().chain(upload).map(|path| &path.value)
    }

    /// The templates of the query, the headers and the body's parameters.
    pub fn sent_params(&self) -> impl Iterator<Item = &Template> {
        let lists = [self.query(), self.body_params(), self.headers()];
        lists.into_iter().flatten().map(|named| &named.template)
    }

    /// The templates of all that is sent.
    pub fn sent(&self) -> impl Iterator<Item = &Template> {
        self.paths()
            .chain(self.sent_params())
            .chain(self.body_template())
    }

    /// Every template but the host's, with where it stands.
    pub fn templates(&self) -> impl Iterator<Item = (&Template, Site)> {
        let params = [self.query(), self.body_params(), self.unsent()];
        let params = params.into_iter().flatten().map(|named| &named.template);
        let headers = self.headers().iter().map(|named| &named.template);
        let texts = self.sign().into_iter().flat_map(Sign::texts);
        let pair = self.sign().and_then(|sign| sign.pair.as_ref());
        (self.paths().map(|it| (it, Site::Path)))
            .chain(
                params
                    .chain(self.body_template())
                    .map(|it| (it, Site::Param)),
            )
            .chain(headers.map(|it| (it, Site::Header)))
            .chain(texts.map(|it| (it, Site::Text)))
            .chain(pair.map(|it| (&it.value, Site::Pair)))
    }

    /// The first template that has this placeholder.
    pub fn user_of(&self, placeholder: &str) -> Option<&Template> {
        let mut templates = self.templates().map(|(template, _)| template);
        templates.find(|template| template.has(placeholder))
    }

    pub fn uses(&self, placeholder: &str) -> bool {
        self.user_of(placeholder).is_some()
    }

    /// Whether a call can be on a shop's behalf.
    pub fn serves_shops(&self) -> bool {
        self.uses("token") || self.uses("shop")
    }

    pub fn has_choice_of_sign_method(&self) -> bool {
        self.sign().is_some_and(|sign| !sign.choices.is_empty())
    }

    pub fn is_sign_method(&self, field: &Field) -> bool {
        field.name == SIGN_METHOD && self.has_choice_of_sign_method()
    }

    /// Whether `new` takes it.
    pub fn is_argument(&self, field: &Field) -> bool {
        field.keys.default.is_none() && !field.is_optional && !self.is_sign_method(field)
    }
}

impl Field {
    fn new(field: &mut syn::Field, mistakes: &mut Mistakes) -> Option<Self> {
        let list = mistakes.check(keys::take(&mut field.attrs, "open_platform"));
        let ident = field.ident.clone()?;
        let (outer, argument) = name_of(&field.ty);
        let inner = argument.filter(|_| outer == "Option");
        let holds = match &*inner.map_or(outer, |inner| name_of(inner).0) {
            "String" => Holds::Text,
            "Secret" => Holds::Secret,
            _ => Holds::Other,
        };
        Some(Self {
            name: ident.unraw().to_string(),
            ident,
            ty: field.ty.clone(),
            keys: attr::on_field(list.unwrap_or_default(), mistakes),
            docs: keys::copy(&field.attrs, &["doc"]),
            holds,
            is_optional: inner.is_some(),
        })
    }
}

/// The last name in a type's path, and the type between its angle brackets.
fn name_of(ty: &Type) -> (String, Option<&Type>) {
    let last = match ty {
        Type::Group(group) => return name_of(&group.elem),
        Type::Path(ty) => ty.path.segments.last(),
        _ => None,
    };
    let argument = last.and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(arguments) => match arguments.args.first() {
            Some(GenericArgument::Type(ty)) => Some(ty),
            _ => None,
        },
        _ => None,
    });
    (
        last.map(|last| last.ident.to_string()).unwrap_or_default(),
        argument,
    )
}
