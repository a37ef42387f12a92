//! What each key changes in the request.

use std::any::TypeId;

use kaifang::top::SignMethod;
use kaifang::{Client, Endpoint, ErrorKind, Kuaishou, Request, Top, Value, Ymatou, open_api};

use crate::wire::{Gateway, noon, pairs, sent, sign};

/// Declares a request without fields, and gives one.
macro_rules! request {
    ($($keys:tt)*) => {{
        #[open_api($($keys)*)]
        struct Anonymous;
        Anonymous::new()
    }};
}

fn endpoint<R: Request>(_: &R) -> Endpoint {
    R::ENDPOINT
}

#[test]
fn the_example_in_tops_guide_gets_its_published_signature() {
    #[open_api(platform = "top", method = "taobao.item.seller.get", idempotent)]
    struct ItemSellerGet {
        num_iid: u64,
        fields: Vec<String>,
        nick: Option<String>,
    }

    let platform = Top::new("12345678", "helloworld").sign_method(SignMethod::Md5);
    let shop = Client::builder(platform)
        .build()
        .unwrap()
        .with_token("test");
    let request = ItemSellerGet::new(11_223_344, ["num_iid", "title", "nick", "price", "num"]);
    let signed = request.sign(&shop, noon()).unwrap();
    assert_eq!(pairs(&signed)["sign"], "66987CB115214E59E6EC978214934FB8");
}

#[test]
fn the_method_goes_where_the_platform_wants_it() {
    let top = sign(&request!(
        platform = "top",
        method = "m-kvstore.aliyuncs.com.Get.2015-03-01"
    ));
    assert_eq!(
        pairs(&top.unwrap())["method"],
        "m-kvstore.aliyuncs.com.Get.2015-03-01"
    );
    let kuaishou = sign(&request!(
        platform = "kuaishou",
        method = "open.order.detail"
    ));
    assert_eq!(kuaishou.unwrap().uri().path(), "/open/order/detail");
    let zhangzhongyun = sign(&request!(
        platform = "zhangzhongyun",
        method = "/partners/a_b/list"
    ));
    assert_eq!(zhangzhongyun.unwrap().uri().path(), "/partners/a_b/list");
    let ymatou = sign(&request!(
        platform = "ymatou",
        method = "ymatou.sku.stock.update"
    ));
    assert_eq!(pairs(&ymatou.unwrap())["method"], "ymatou.sku.stock.update");
}

#[test]
fn the_response_is_untyped_unless_given() {
    fn response<R: Request>(_: &R) -> TypeId {
        TypeId::of::<R::Response>()
    }
    let untyped = request!(platform = "top", method = "a.b");
    assert_eq!(response(&untyped), TypeId::of::<Value>());
    let nothing = request!(platform = "top", response = (), method = "a.b",);
    assert_eq!(response(&nothing), TypeId::of::<()>());
    let with_commas = request!(platform = "top", response = Result<u8, bool>, method = "a.b");
    assert_eq!(response(&with_commas), TypeId::of::<Result<u8, bool>>());
}

#[test]
fn the_verb_follows_idempotent_unless_given() {
    for (signed, verb) in [
        (sign(&request!(platform = "top", method = "a.b")), "POST"),
        (
            sign(&request!(platform = "top", method = "a.b", idempotent)),
            "GET",
        ),
        (
            sign(&request!(platform = "kuaishou", method = "a.b")),
            "POST",
        ),
        (
            sign(&request!(platform = "kuaishou", method = "a.b", idempotent)),
            "GET",
        ),
        (
            sign(&request!(
                platform = "kuaishou",
                method = "a.b",
                verb = "GET"
            )),
            "GET",
        ),
        (
            sign(&request!(
                platform = "kuaishou",
                method = "a.b",
                idempotent,
                verb = "POST"
            )),
            "POST",
        ),
    ] {
        assert_eq!(signed.unwrap().method(), verb);
    }
}

#[test]
fn a_get_is_not_idempotent_for_being_a_get() {
    let delete = request!(platform = "kuaishou", method = "a.delete", verb = "GET");
    assert!(!endpoint(&delete).is_idempotent());
}

#[test]
fn auth_decides_whether_a_token_is_needed_and_sent() {
    /// Whether a token is needed, and whether one is sent.
    fn tokens<R: Request<Platform: Gateway>>(request: &R) -> (bool, bool) {
        let without = R::Platform::app().sign(request, noon());
        let shop = R::Platform::app().with_token("the-token");
        let with = shop.sign(request, noon()).unwrap();
        let whole = format!("{} {}", with.uri(), String::from_utf8_lossy(with.body()));
        let needed = without.is_err_and(|error| error.kind() == ErrorKind::Token);
        (needed, whole.contains("the-token"))
    }
    let (required, optional, none) = ((true, true), (false, true), (false, false));
    for (seen, expected) in [
        (
            tokens(&request!(platform = "top", method = "a.b")),
            optional,
        ),
        (
            tokens(&request!(
                platform = "top",
                method = "a.b",
                auth = "required"
            )),
            required,
        ),
        (
            tokens(&request!(platform = "top", method = "a.b", auth = "none")),
            none,
        ),
        (
            tokens(&request!(platform = "kuaishou", method = "a.b")),
            required,
        ),
        (
            tokens(&request!(
                platform = "kuaishou",
                method = "a.b",
                auth = "none"
            )),
            none,
        ),
        (
            tokens(&request!(platform = "ymatou", method = "a.b")),
            required,
        ),
        (
            tokens(&request!(
                platform = "ymatou",
                method = "a.b",
                auth = "none"
            )),
            none,
        ),
    ] {
        assert_eq!(seen, expected);
    }
}

#[test]
fn the_version_is_one_unless_given() {
    let first = sign(&request!(platform = "kuaishou", method = "a.b")).unwrap();
    assert_eq!(pairs(&first)["version"], "1");
    let second = sign(&request!(
        platform = "kuaishou",
        method = "a.b",
        version = 2
    ))
    .unwrap();
    assert_eq!(pairs(&second)["version"], "2");
}

#[test]
fn the_scope_is_kept_for_the_consent_url() {
    let request = request!(
        platform = "kuaishou",
        method = "a.b",
        scope = "merchant_order"
    );
    assert_eq!(endpoint(&request).scope(), Some("merchant_order"));
}

#[test]
fn whole_reply_reads_what_is_beside_data() {
    let reply = http::Response::new(r#"{"result":1,"data":{"a":1},"beside":2}"#);
    let open = |endpoint| Kuaishou::shop().open::<Value>(&endpoint, &reply).unwrap();
    let data = request!(platform = "kuaishou", method = "a.b");
    assert_eq!(open(endpoint(&data))["a"], 1);
    let whole = request!(platform = "kuaishou", method = "a.b", whole_reply);
    assert_eq!(open(endpoint(&whole))["beside"], 2);
}

#[test]
fn a_flat_platform_gets_its_parameters_in_byte_order_of_their_wire_names() {
    #[open_api(platform = "zhangzhongyun", method = "/partners/channel/orders/list")]
    struct List {
        page: u32,
        #[open_api(rename = "created_at[lt]")]
        before: u32,
        #[open_api(rename = "created_at[gte]")]
        since: u32,
        #[open_api(rename = "Z")]
        zone: u32,
    }
    let expected = "Z=4\ncreated_at[gte]=3\ncreated_at[lt]=2\npage=1";
    assert_eq!(sent(&List::new(1, 2, 3, 4)), expected);
}

#[test]
fn kuaishou_gets_camel_case_in_declared_order_but_a_rename_as_it_is() {
    #[open_api(platform = "kuaishou", method = "a.b")]
    struct Names {
        sku_id_list: u32,
        address_line_2: u32,
        type_: u32,
        #[open_api(rename = "out_ID \"\\")]
        out_id: u32,
    }
    let expected = r#"{"skuIdList":1,"addressLine2":2,"type":3,"out_ID \"\\":4}"#;
    assert_eq!(sent(&Names::new(1, 2, 3, 4)), expected);
}

#[test]
fn a_json_platforms_own_parameter_names_are_free_for_fields() {
    #[open_api(platform = "ymatou", method = "a.b")]
    struct Log {
        method: u32,
        timestamp: u32,
    }
    let signed = Log::new(1, 2).sign(&Ymatou::shop(), noon()).unwrap();
    assert_eq!(Ymatou::business(&signed), r#"{"method":1,"timestamp":2}"#);
}

#[test]
fn json_sends_a_field_as_json_text() {
    #[open_api(platform = "top", method = "a.b")]
    struct Flat {
        #[open_api(json)]
        ids: Vec<String>,
        #[open_api(json)]
        more: Option<Vec<u32>>,
        plain: Vec<u32>,
    }
    #[open_api(platform = "kuaishou", method = "a.b")]
    struct Nested {
        #[open_api(json)]
        ids: Vec<String>,
    }
    assert_eq!(
        sent(&Flat::new(["a,b", "c"], [1, 2])),
        "ids=[\"a,b\",\"c\"]\nplain=1,2"
    );
    assert_eq!(sent(&Nested::new(["a"])), r#"{"ids":"[\"a\"]"}"#);
}
