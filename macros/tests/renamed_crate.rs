//! The key `crate`, in a crate that has no dependency called `kaifang`.

#![deny(warnings)]

// From here on, `kaifang` is not the runtime.
extern crate core as kaifang;
extern crate kaifang as renamed;

mod sdk {
    pub(crate) use ::renamed as runtime;
}

#[renamed::open_enum(crate = sdk::runtime)]
enum Status {
    Paid = 1,
}

#[renamed::open_api(
    crate = crate::sdk::runtime,
    platform = "kuaishou",
    method = "open.item.list",
    auth = "none",
    verb = "GET",
    payload = "rows",
    marks = ["total"],
    response = Vec<R>,
    paged(item = R, page = page_no)
)]
struct List<T, F, R> {
    #[open_api(min = 1)]
    page_no: u32,
    names: Vec<String>,
    ids: Vec<u64>,
    status: Option<Status>,
    #[open_api(time = "date")]
    day: Option<renamed::Timestamp>,
    #[open_api(serialize_with = serde::Serialize::serialize)]
    price: u32,
    filter: T,
    #[open_api(flatten)]
    more: F,
    row: std::marker::PhantomData<R>,
}

#[renamed::open_api(crate = ::renamed, platform = "top", method = "taobao.time.get")]
struct TimeGet;

#[test]
fn generated_code_finds_the_runtime_by_its_other_name() {
    use renamed::{Client, Kuaishou, Timestamp, Top};

    let list = List::<u8, (), u64>::new(1, ["a"], [1], 2, 3, ()).status(Status::Paid);
    let client = Client::builder(Kuaishou::new("ks123", "secret")).build();
    let signed = list.sign(&client.unwrap(), Timestamp::UNIX_EPOCH).unwrap();
    assert_eq!(signed.uri().path(), "/open/item/list");

    let client = Client::builder(Top::new("key", "secret")).build();
    let signed = TimeGet
        .sign(&client.unwrap(), Timestamp::UNIX_EPOCH)
        .unwrap();
    assert!(signed.uri().to_string().contains("method=taobao.time.get"));
}
