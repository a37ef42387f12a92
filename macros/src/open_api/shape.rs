//! What the spelling of a type says about it. A macro sees tokens, so an alias says nothing.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{GenericArgument, Generics, PathArguments, PathSegment, Type};

const NUMBERS: &[&str] = &[
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64",
];

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Optional(&'a Type),
    List(&'a Type),
    /// An owned string.
    Text,
    Number,
    Bool,
    /// `PhantomData`, which lets `response` use a type parameter that no field needs.
    Marker,
    Other,
}

impl<'a> Shape<'a> {
    pub fn of(ty: &'a Type) -> Self {
        let Some(last) = standard_name(ty) else {
            return Self::Other;
        };
        match (last.ident.to_string().as_str(), type_argument(last)) {
            ("Option", Some(inner)) => Self::Optional(inner),
            ("Vec", Some(element)) => Self::List(element),
            ("String", None) => Self::Text,
            ("Box" | "Cow", Some(inner)) if is_str(inner) => Self::Text,
            ("bool", None) => Self::Bool,
            ("PhantomData", Some(_)) => Self::Marker,
            (name, None) if NUMBERS.contains(&name) => Self::Number,
            _ => Self::Other,
        }
    }
}

/// The last segment of a path that can lead to the standard library: not of `mine::Option<T>`.
fn standard_name(ty: &Type) -> Option<&PathSegment> {
    match ungrouped(ty) {
        Type::Path(ty) if ty.qself.is_none() => {
            let segments = &ty.path.segments;
            let root = &segments.first()?.ident;
            let standard =
                segments.len() == 1 || root == "std" || root == "core" || root == "alloc";
            segments.last().filter(|_| standard)
        }
        _ => None,
    }
}

fn type_argument(segment: &PathSegment) -> Option<&Type> {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else {
        return None;
    };
    arguments.args.iter().find_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

fn is_str(ty: &Type) -> bool {
    standard_name(ty).is_some_and(|last| last.ident == "str")
}

/// Whether `ty` is `&str`.
pub fn is_text_slice(ty: &Type) -> bool {
    matches!(ungrouped(ty), Type::Reference(reference) if is_str(&reference.elem))
}

/// Whether serde writes `ty` as a list.
pub fn is_sequence(ty: &Type) -> bool {
    element(ty).is_some()
}

/// The type of the elements, if `ty` is one of the standard library's lists or a reference to one.
pub fn element(ty: &Type) -> Option<&Type> {
    match ungrouped(ty) {
        Type::Reference(reference) => element(&reference.elem),
        Type::Slice(slice) => Some(&slice.elem),
        Type::Array(array) => Some(&array.elem),
        ty => {
            let last = standard_name(ty)?;
            match last.ident.to_string().as_str() {
                "Vec" | "VecDeque" | "LinkedList" | "BTreeSet" | "HashSet" => type_argument(last),
                "Box" | "Cow" | "Arc" | "Rc" => element(type_argument(last)?),
                _ => None,
            }
        }
    }
}

/// Takes off what `macro_rules!` makes of a `$field:ty`, and parentheses.
pub fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungrouped(&group.elem),
        Type::Paren(paren) => ungrouped(&paren.elem),
        ty => ty,
    }
}

/// Whether `ty` names a type or const parameter, and so needs a bound to be sent or read.
pub fn is_generic(ty: &Type, generics: &Generics) -> bool {
    fn mentions(tokens: TokenStream, generics: &Generics) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => {
                generics.type_params().any(|param| param.ident == ident)
                    || generics.const_params().any(|param| param.ident == ident)
            }
            TokenTree::Group(group) => mentions(group.stream(), generics),
            _ => false,
        })
    }
    !generics.params.is_empty() && mentions(ty.to_token_stream(), generics)
}
