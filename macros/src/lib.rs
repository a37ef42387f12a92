//! The attributes of `kaifang`, which re-exports them. Depend on that crate, not on this one.

// Each attribute is a pipeline with one file per stage: `attr` reads the keys, `ast` puts them
// together with the item, `valid` looks for mistakes, and `expand` writes the code. After a
// mistake `fallback` writes just enough for the rest of the user's crate to compile.

mod keys;
mod mistakes;
mod open_api;
mod open_enum;
mod open_platform;
mod runtime;

use proc_macro::TokenStream;

/// Declares a struct as the request of one method of one platform.
///
/// ```
/// use kaifang::{Client, Error, Timestamp, Top, open_api};
///
/// #[open_api(platform = "top", method = "taobao.item.seller.get", response = Reply, idempotent)]
/// #[derive(Debug, Clone)]
/// pub struct ItemSellerGet {
///     #[open_api(max_items = 100)]
///     pub fields: Vec<String>,
///     pub num_iid: u64,
///     pub nick: Option<String>,
/// }
///
/// #[derive(serde::Deserialize)]
/// pub struct Reply {
///     pub item: kaifang::Value,
/// }
///
/// async fn item(shop: &Client<Top>) -> Result<Reply, Error> {
///     ItemSellerGet::new(["title", "price"], 11223344).call(shop).await
/// }
///
/// let shop = Client::builder(Top::new("key", "secret")).build()?.with_token("session");
/// let request = ItemSellerGet::new(["price"], 11223344).nick("shop");
/// let signed = request.sign(&shop, Timestamp::now())?;
/// assert!(signed.uri().to_string().contains("nick=shop"));
/// # Ok::<(), Error>(())
/// ```
///
/// # Keys on the struct
///
/// | key | value | default |
/// |---|---|---|
/// | `platform` | `"top"`, `"kuaishou"`, `"zhangzhongyun"`, `"ymatou"`, `"douyin"`, `"pinduoduo"`, `"jd"`, `"qimen"`, `"qimen-cloud"`, or the type of [your own](macro@open_platform) | required |
/// | `method` | The method's name; on Zhangzhongyun, its path | required |
/// | `response` | The payload's type: any `DeserializeOwned`, or `()` | `kaifang::Value` |
/// | `idempotent` | None. Sending it twice does no harm, so it is retried more freely | off |
/// | `auth` | `"required"` refuses to send without a token; `"none"` never sends one | TOP: sent if there is one. Kuaishou, Ymatou: required |
/// | `payload` | A path such as `"result.rows"`. `response` describes what lies there | the whole payload |
/// | `marks` | Members, as in `["total", "rows"]`, of which a real answer has one. With `[]`, any reply counts | For a write with a `response`, any member |
/// | `flag` | The path, as in `"result.success"`, of the member that is `true` if the method worked | `success` or `is_success`, if one comes |
/// | `ok(...)` | The same for a code, as in `ok("result_code" = 0)` | none |
/// | `flag_is_answer` | None. `success: false` is an answer and no failure | off |
/// | `batch(...)` | How the rows of a batch are answered: `sent`, `rows`, `sparse`, `failed`, `id`, `flag`, `ok` and `needs`; see `kaifang::Batch` | not a batch |
/// | `paged(...)` | How the list is paged; see below | not a list |
/// | `ignore_serde` | None. The struct's `#[serde]` attributes are meant for something else | off |
/// | `crate` | The path of `kaifang`, where it is renamed or re-exported | `::kaifang` |
/// | `verb` | Kuaishou: `"GET"` or `"POST"` | GET if `idempotent`, else POST |
/// | `version` | Kuaishou: the method's version | 1 |
/// | `service` | The method's second name, on a platform whose declaration has `{service}` | none |
/// | `scope` | Kuaishou: the permission group that it needs | none |
/// | `whole_reply` | Kuaishou: none. `response` describes the whole reply, not its `data` | off |
///
/// # Keys on a field
///
/// A field is any `Serialize` type, or on TOP and Kuaishou a `File`. It is sent under its own name,
/// in camelCase on Kuaishou, and left out if it is `None`. Limits are checked before sending.
///
/// | key | effect |
/// |---|---|
/// | `rename = "created_at[gte]"` | Sends it under exactly this name |
/// | `json` | Sends it as JSON text |
/// | `time = "seconds"` | Spells a time as `"seconds"`, `"millis"`, `"date"`, `"local"` or `"iso8601"` |
/// | `serialize_with = path` | Writes it with this function, as serde's key does |
/// | `flatten` | Sends each member of a struct or a map as a parameter |
/// | `empty = "omit"` | Leaves an empty text or list out; `"send"` sends it. Otherwise one that the platform would ignore is refused |
/// | `query` | Sends it in the query even of a POST, on a platform that declares that key |
/// | `skip` | Does not send it; `new` gives it its `Default` |
/// | `min = 1`, `max = 99.99` | Bounds a number, or each number of a list |
/// | `max_len = 60` | Bounds the characters of a text or of each text of a list, or the bytes of a `File` |
/// | `max_bytes = 1000` | The same in bytes of UTF-8 |
/// | `max_items = 20` | Bounds the length of a list |
///
/// `#[serde]` attributes on the request itself are errors where they disagree with what is sent.
/// So are types, such as `Vec<u8>` and `Duration`, that no platform reads as meant.
///
/// # Keys in `paged(...)`
///
/// They implement `Paged`, and name Rust fields: `paged(rows = trades, item = Trade, page = page_no)`.
///
/// | key | value |
/// |---|---|
/// | `rows`, `item`, `id` | The reply's `Vec`, the type of its rows, and a row's id |
/// | `page`, `offset` or `cursor` | The request's field that chooses the page |
/// | `first_page` | 0, if pages are not counted from 1 |
/// | `size`, `default_size` | The request's page size or a number, and the gateway's if that is `None` |
/// | `total`, `has_next` | The reply's count of all rows, and its flag |
/// | `has_next_if` | The request's flag that asks for `has_next` |
/// | `next`, `end` | The reply's cursor, and its text at the end of the list |
///
/// # What is generated
///
/// - `new`, which takes the fields that are not an `Option`, in order. Strings and lists take
///   whatever converts into them.
/// - A setter for each `Option` field, with the field's name and documentation. For a field called
///   `new`, `call` or `sign`, its name begins with `with_`.
/// - `call(&client)`, which signs, sends and decodes, and `sign(&client, at)`, which gives the
///   finished HTTP request with no I/O.
/// - An implementation of `Request`, and the method's name as a doc alias.
///
/// The struct keeps its attributes and gets no derives.
#[proc_macro_attribute]
pub fn open_api(keys: TokenStream, item: TokenStream) -> TokenStream {
    open_api::expand(keys.into(), &item.into()).into()
}

/// Gives an enum its wire values, and keeps a value that it does not know.
///
/// Put it above `#[derive]`, so that the derive sees the variant that is added.
///
/// ```
/// use kaifang::open_enum;
///
/// #[open_enum]
/// #[derive(Debug, Clone, Copy, PartialEq)]
/// pub enum OrderStatus {
///     Unpaid = 10,
///     #[open_enum(value = 30, alias = 31)]
///     Paid,
/// }
///
/// assert_eq!(OrderStatus::from(31), OrderStatus::Paid);
/// assert_eq!(OrderStatus::from(99), OrderStatus::Unknown(99));
///
/// #[open_enum(rename_all = "SCREAMING_SNAKE_CASE")]
/// pub enum TradeStatus {
///     WaitBuyerPay,
///     #[open_enum(value = "TRADE_FINISHED")]
///     Done,
///     Other(String),
/// }
///
/// assert_eq!(TradeStatus::WaitBuyerPay.as_str(), "WAIT_BUYER_PAY");
/// assert!(matches!(TradeStatus::from("NEW"), TradeStatus::Other(_)));
/// ```
///
/// # Keys
///
/// | where | key | effect |
/// |---|---|---|
/// | variant | `value = "X"`, `value = 1`, or the discriminant `= 1` | Its wire value |
/// | variant | `alias = "Y"`, `alias = 2` | One more value that is read as it. May be repeated |
/// | enum | `crate = path` | Where `kaifang` is, if it is renamed or re-exported |
/// | enum | `rename_all = "snake_case"` | Spells the variants without a `value`, in any case that serde has a name for |
///
/// The values are all integers or all text. A text defaults to the variant's name.
///
/// # What is generated
///
/// - The variant `Unknown(i64)` or `Unknown(String)`, unless one of yours has such a field.
/// - `as_i64` or `as_str`, `From` to and from the wire value, `FromStr` and `Display`.
/// - `Serialize` and `Deserialize`. A reply may spell a number as text, and the reverse.
///
/// Nothing else is derived.
#[proc_macro_attribute]
pub fn open_enum(keys: TokenStream, item: TokenStream) -> TokenStream {
    open_enum::expand(keys.into(), &item.into()).into()
}

#[doc = include_str!("open_platform/keys.md")]
#[proc_macro_attribute]
pub fn open_platform(keys: TokenStream, item: TokenStream) -> TokenStream {
    open_platform::expand(keys.into(), &item.into()).into()
}
