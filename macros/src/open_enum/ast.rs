//! An open enum: the enum, with its wire values taken off it and read.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Error, Expr, Fields, Ident, ItemEnum, Result, Type};

use super::attr::{self, Case, EnumKeys, Kind, Value, VariantKeys, Wire};
use crate::keys::{self, Keyed};
use crate::mistakes::Mistakes;
use crate::runtime::Runtime;

pub struct OpenEnum {
    /// As the user wrote it, less the `#[open_enum]` attributes and the discriminants.
    pub item: ItemEnum,
    pub kind: Kind,
    pub rename_all: Option<Keyed<Case>>,
    pub runtime: Runtime,
    /// The variants without fields.
    pub known: Vec<Variant>,
}

pub struct Variant {
    pub ident: Ident,
    pub cfgs: Vec<Attribute>,
    /// What is sent: the value written, or else the variant's name.
    pub value: Value,
    pub value_is_written: bool,
    pub aliases: Vec<Value>,
}

impl OpenEnum {
    pub fn new(list: TokenStream, mut item: ItemEnum, mistakes: &mut Mistakes) -> Self {
        let EnumKeys {
            rename_all,
            runtime,
        } = attr::on_enum(list, mistakes);
        keys::refuse_second(&mut item.attrs, "open_enum", mistakes);
        let case = rename_all.as_ref().map(|keyed| keyed.value);
        let variants = item.variants.iter_mut();
        let known: Vec<Variant> = variants
            .filter_map(|variant| Variant::new(variant, case, mistakes))
            .collect();

        let written = known.iter().find(|variant| variant.value_is_written);
        let kind = written
            .map(|variant| variant.value.wire.kind())
            .or_else(|| item.variants.iter().find_map(kind_held))
            .unwrap_or(Kind::Text);
        Self {
            item,
            kind,
            rename_all,
            runtime,
            known,
        }
    }

    /// The variants with fields, of which there may be one: the catch-all.
    pub fn with_fields(&self) -> impl Iterator<Item = &syn::Variant> {
        let variants = self.item.variants.iter();
        variants.filter(|variant| !matches!(variant.fields, Fields::Unit))
    }

    /// The user's variant that has the name of the catch-all that would be added.
    pub fn own_unknown(&self) -> Option<&syn::Variant> {
        let mut variants = self.item.variants.iter();
        variants.find(|variant| variant.ident == "Unknown")
    }
}

impl Variant {
    /// Gives `None` for a variant with fields.
    fn new(
        variant: &mut syn::Variant,
        case: Option<Case>,
        mistakes: &mut Mistakes,
    ) -> Option<Self> {
        // Beside a variant with a field, a discriminant needs a `repr` and cannot be cast to.
        let discriminant = variant.discriminant.take().map(|(_, value)| value);
        let list = mistakes
            .check(keys::take(&mut variant.attrs, "open_enum"))
            .unwrap_or_default();
        let ident = variant.ident.clone();
        if !matches!(variant.fields, Fields::Unit) {
            if !list.is_empty() || discriminant.is_some() {
                mistakes.add(
                    ident,
                    "a variant has a value or a field, not both: remove one",
                );
            }
            return None;
        }

        let VariantKeys { value, aliases } = attr::on_variant(list, mistakes);
        if let (Some(value), Some(_)) = (&value, &discriminant) {
            mistakes.add(
                &value.key,
                format_args!("`{ident}` has its value after `=`: remove this key"),
            );
        }
        let written = value
            .map(|keyed| keyed.value)
            .or_else(|| mistakes.check(literal(&discriminant?)));
        let name = ident.unraw().to_string();
        Some(Self {
            cfgs: keys::copy(&variant.attrs, &["cfg"]),
            value_is_written: written.is_some(),
            value: written.unwrap_or_else(|| Value {
                wire: Wire::Text(case.map_or_else(|| name.clone(), |case| case(&name))),
                span: ident.span(),
            }),
            aliases,
            ident,
        })
    }

    /// Every value that is read as this variant.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        std::iter::once(&self.value).chain(&self.aliases)
    }
}

fn literal(discriminant: &Expr) -> Result<Value> {
    let message = "a wire value is a literal: write an `i64`, as in `= 1`";
    syn::parse2(discriminant.to_token_stream())
        .map_err(|_| Error::new_spanned(discriminant, message))
}

/// The kind of value that a variant can keep, if it is shaped like a catch-all.
pub fn kind_held(variant: &syn::Variant) -> Option<Kind> {
    let Fields::Unnamed(fields) = &variant.fields else {
        return None;
    };
    let only = fields
        .unnamed
        .first()
        .filter(|_| fields.unnamed.len() == 1)?;
    let mut ty = &only.ty;
    while let Type::Group(group) = ty {
        ty = &group.elem;
    }
    let Type::Path(ty) = ty else { return None };
    let name = &ty.path.segments.last()?.ident;
    [Kind::Integer, Kind::Text]
        .into_iter()
        .find(|kind| name == kind.type_name())
}
