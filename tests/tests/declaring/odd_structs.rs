//! Structs that a macro could easily get wrong.

use std::marker::PhantomData;

use kaifang::{Call, Client, Top, open_api};

use crate::wire::{Gateway, noon, sent};

/// Its `new` has no arguments, and it has no `Default`.
#[open_api(platform = "top", method = "taobao.time.get")]
#[derive(Debug)]
pub struct Unit;

#[test]
fn a_unit_struct_has_no_parameters() {
    assert_eq!(sent(&Unit::new()), "");
    assert_eq!(sent(&Unit), "");
}

/// Its fields are named with keywords, and with the names that generated code uses.
#[open_api(platform = "kuaishou", method = "a.b")]
#[derive(Debug)]
pub struct Keywords {
    r#type: u8,
    r#ref: Option<u8>,
    writer: u8,
    client: Option<u8>,
    item: Vec<u16>,
    名称: Option<u8>,
}

#[test]
fn raw_identifiers_are_sent_without_their_prefix() {
    let request = Keywords::new(1, 3, [5]).r#ref(2).client(4).名称(6);
    let expected = r#"{"type":1,"ref":2,"writer":3,"client":4,"item":[5],"名称":6}"#;
    assert_eq!(sent(&request), expected);
}

/// Its setters would be named like its methods.
#[open_api(platform = "kuaishou", method = "a.b")]
#[derive(Debug)]
pub struct Methods {
    call: Option<u8>,
    sign: Option<u8>,
    new: Option<u8>,
}

#[test]
fn a_setter_gives_way_to_call_sign_and_new() {
    let request = Methods::new().with_call(1).with_sign(2).with_new(3);
    assert_eq!(sent(&request), r#"{"call":1,"sign":2,"new":3}"#);
}

/// It owns nothing.
#[open_api(platform = "top", method = "a.b")]
#[derive(Debug, Clone, Copy)]
pub struct Borrowed<'a, 'b: 'a> {
    title: &'a str,
    ids: Option<&'b [u64]>,
}

#[test]
fn a_call_outlives_the_borrowed_request_that_made_it() {
    fn spawnable(_: impl Future + Send + 'static) {}
    let title = String::from("dress");
    let request = Borrowed::new(&title).ids(&[1, 2]);
    assert_eq!(sent(&request), "ids=1,2\ntitle=dress");
    spawnable(request.call(&Top::shop()));
}

/// It leaves the bounds that its fields and response need to the macro.
#[open_api(platform = "ymatou", method = "a.b", response = Vec<R>)]
#[derive(Debug)]
pub struct Generic<T, R = String, const N: usize = 2>
where
    T: Copy,
{
    pair: [T; N],
    extra: Option<Vec<T>>,
    reply: PhantomData<R>,
}

#[test]
fn generic_fields_are_sent_and_a_marker_is_not() {
    let request: Generic<u16> = Generic::new([1, 2]).extra([3]);
    assert_eq!(sent(&request), r#"{"pair":[1,2],"extra":[3]}"#);
    drop::<Call<Vec<String>>>(request.call(&Gateway::shop()));
}

/// Some of its fields do not exist.
#[open_api(platform = "top", method = "a.b")]
#[derive(Debug)]
pub struct Conditional {
    #[cfg(not(test))]
    absent: NoSuchType,
    #[cfg(not(test))]
    timestamp: Option<NoSuchType>,
    #[cfg(not(test))]
    id: String,
    #[cfg(test)]
    id: u8,
    #[cfg(test)]
    #[open_api(max = 9)]
    present: Option<u8>,
}

#[test]
fn a_field_that_is_compiled_out_leaves_no_trace() {
    assert_eq!(sent(&Conditional::new(1).present(2)), "id=1\npresent=2");
}

/// It has more required fields than clippy likes arguments, and more flags too.
#[open_api(platform = "top", method = "a.b")]
#[derive(Debug)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools)]
pub struct Wide {
    a: bool,
    b: bool,
    c: bool,
    d: bool,
    e: u8,
    f: u8,
    g: u8,
    h: u8,
}

#[test]
fn new_takes_any_number_of_arguments() {
    let expected = "a=true\nb=false\nc=true\nd=false\ne=5\nf=6\ng=7\nh=8";
    assert_eq!(
        sent(&Wide::new(true, false, true, false, 5, 6, 7, 8)),
        expected
    );
}

/// Its names and types are ones that clippy has opinions on, in a function.
#[open_api(platform = "top", method = "a.b")]
#[derive(Debug)]
pub struct Opinions {
    item_a: u8,
    item_b: u8,
    _reserved: u8,
    foo: std::collections::HashMap<u8, u8>,
    is_new: Option<bool>,
    to_user: Option<u8>,
    from_user: Option<u8>,
    into_shop: Option<u8>,
    add: Option<u8>,
    clone: Option<u8>,
    len: Option<u8>,
}

#[test]
fn a_setter_may_have_any_name() {
    let request = Opinions::new(1, 2, 3, [].into()).is_new(true).clone(4);
    assert_eq!(
        sent(&request),
        "_reserved=3\nclone=4\nfoo={}\nis_new=true\nitem_a=1\nitem_b=2"
    );
}

/// Its own attributes have to keep working, and it already has its alias.
#[open_api(platform = "ymatou", method = "a.b", ignore_serde)]
#[derive(Debug, serde::Serialize)]
#[doc(alias = "a.b")]
#[expect(non_snake_case)]
pub struct Attributed {
    /// Documented, and renamed for serde alone.
    #[serde(rename = "stored")]
    pub skuID: Option<u8>,
    /// On its way out.
    #[deprecated = "use `skuID`"]
    pub old: Option<u8>,
    #[doc(hidden)]
    #[kaifang::open_api(rename = "x")]
    pub hidden: Option<u8>,
}

#[test]
fn other_attributes_stay_and_do_not_reach_the_wire() {
    #[expect(deprecated, reason = "the setter is deprecated with its field")]
    let request = Attributed::new().skuID(1).old(2).hidden(3);
    assert_eq!(sent(&request), r#"{"skuID":1,"old":2,"x":3}"#);
    let stored = serde_json::to_string(&request).unwrap();
    assert_eq!(stored, r#"{"stored":1,"old":2,"hidden":3}"#);
}

macro_rules! declare {
    ($name:ident, $platform:ty, $reply:ty, $max:literal, $($field:ident: $ty:ty),*) => {
        /// It is written by another macro.
        #[open_api(platform = $platform, method = "a.b", response = $reply)]
        #[derive(Debug)]
        pub struct $name {
            $(#[open_api(max_len = $max)] $field: $ty),*
        }
    };
}

declare!(FromMacro, Top, u8, 9, title: String, fields: Option<Vec<String>>);

#[test]
fn types_are_recognised_through_another_macro() {
    let client: Client<Top> = Top::shop();
    let signed = FromMacro::new("dress").fields(["a"]).sign(&client, noon());
    assert_eq!(Top::business(&signed.unwrap()), "fields=a\ntitle=dress");
}

mod lookalike {
    #[derive(Debug, serde::Serialize)]
    pub struct Option<T>(pub T);
}

#[test]
fn a_type_that_is_only_named_like_option_is_required() {
    #[open_api(platform = "top", method = "a.b")]
    struct Choice {
        option: lookalike::Option<u8>,
    }
    assert_eq!(sent(&Choice::new(lookalike::Option(1))), "option=1");
}
