//! A request: the struct, with the keys taken off it and read.

use heck::ToLowerCamelCase;
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Ident, Token, Type, Visibility};

use super::attr::{self, FieldKeys, StructKeys};
use super::platform::Platform;
use super::shape::Shape;
use crate::keys;
use crate::mistakes::Mistakes;

/// The methods that every request has, whose names no setter can take.
const METHODS: &[&str] = &["new", "call", "sign"];

/// How a field's name becomes a parameter's. The platform's declaration says which.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    AsWritten,
    CamelCase,
}

pub struct Request {
    /// As the user wrote it, less the `#[open_api]` attributes.
    pub item: DeriveInput,
    pub keys: StructKeys,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub ident: Ident,
    /// The identifier without `r#`.
    pub name: String,
    pub ty: Type,
    pub keys: FieldKeys,
    /// The `#[cfg]` attributes, which go on every mention of the field.
    pub cfgs: Vec<Attribute>,
    /// The attributes that describe the field, and so its setter.
    pub docs: Vec<Attribute>,
    /// The attributes that may be meant for serde.
    pub serde: Vec<Attribute>,
}

impl Request {
    pub fn new(list: TokenStream, mut item: DeriveInput, mistakes: &mut Mistakes) -> Self {
        let keys = attr::on_struct(list, mistakes);
        keys::refuse_second(&mut item.attrs, "open_api", mistakes);

        let fields = match &mut item.data {
            Data::Struct(data) => {
                let fields = data.fields.iter_mut();
                fields
                    .filter_map(|field| Field::new(field, mistakes))
                    .collect()
            }
            Data::Enum(data) => {
                for variant in &mut data.variants {
                    discard_keys(&mut variant.attrs);
                    for field in &mut variant.fields {
                        discard_keys(&mut field.attrs);
                    }
                }
                Vec::new()
            }
            Data::Union(data) => {
                for field in &mut data.fields.named {
                    discard_keys(&mut field.attrs);
                }
                Vec::new()
            }
        };
        Self { item, keys, fields }
    }

    /// The visibility of the generated functions, which is the struct's.
    pub fn visibility(&self) -> Visibility {
        match &self.item.vis {
            // A function that begins with the user's own `pub` can pass for theirs with clippy.
            Visibility::Public(_) => Visibility::Public(<Token![pub]>::default()),
            restricted => restricted.clone(),
        }
    }

    /// The platform, unless it could not be read.
    pub fn platform(&self) -> Option<&Platform> {
        self.keys.platform.as_ref().map(|platform| &platform.value)
    }

    /// The fields that are sent.
    pub fn params(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.is_sent())
    }

    /// The fields that are sent under a name of their own.
    pub fn named_params(&self) -> impl Iterator<Item = &Field> {
        self.params().filter(|field| field.keys.flatten.is_none())
    }
}

/// On an item that cannot be a request, keys would only add errors of their own.
fn discard_keys(attrs: &mut Vec<Attribute>) {
    drop(keys::take(attrs, "open_api"));
}

impl Field {
    fn new(field: &mut syn::Field, mistakes: &mut Mistakes) -> Option<Self> {
        let list = mistakes.check(keys::take(&mut field.attrs, "open_api"));
        let ident = field.ident.clone()?;
        Some(Self {
            name: ident.unraw().to_string(),
            ident,
            ty: field.ty.clone(),
            keys: attr::on_field(list.unwrap_or_default(), mistakes),
            cfgs: keys::copy(&field.attrs, &["cfg"]),
            docs: keys::copy(&field.attrs, &["doc", "deprecated"]),
            serde: keys::copy(&field.attrs, &["serde", "serde_as", "cfg_attr"]),
        })
    }

    pub fn shape(&self) -> Shape<'_> {
        Shape::of(&self.ty)
    }

    pub fn is_sent(&self) -> bool {
        self.keys.skip.is_none() && !matches!(self.shape(), Shape::Marker)
    }

    /// The type inside the `Option`, if the field is one.
    pub fn optional(&self) -> Option<&Type> {
        match self.shape() {
            Shape::Optional(inner) => Some(inner),
            _ => None,
        }
    }

    /// The type of what is sent.
    pub fn value_type(&self) -> &Type {
        self.optional().unwrap_or(&self.ty)
    }

    pub fn wire_name(&self, spelling: Spelling) -> String {
        match &self.keys.rename {
            Some(rename) => rename.value.value(),
            None if spelling == Spelling::CamelCase => self.name.to_lower_camel_case(),
            None => self.name.clone(),
        }
    }

    /// The name of the setter, where it cannot be the field's own.
    pub fn displaced_setter(&self) -> Option<String> {
        let displaced = METHODS.contains(&self.name.as_str()) && self.optional().is_some();
        displaced.then(|| format!("with_{}", self.name))
    }
}
