//! `paged(...)`, against scripted pages on loopback.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::time::Duration;

use futures_util::StreamExt;
use kaifang::paging::{Page, Paged};
use kaifang::{Client, ErrorKind, Top, open_api};
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET, TOP_TOKEN};
use kaifang_sandbox::{Reply, Sandbox};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
struct Rows {
    #[serde(default)]
    ids: Vec<u64>,
    total: Option<i64>,
    more: Option<bool>,
    next: Option<String>,
}

/// Declares a list of `u64`s with these keys.
macro_rules! list {
    ($name:ident { $($fields:tt)* } $($keys:tt)*) => {
        #[open_api(
            platform = "top",
            method = "taobao.rows.get",
            response = Rows,
            idempotent,
            paged(rows = ids, item = u64, id = self, $($keys)*)
        )]
        struct $name { $($fields)* }
    };
}

/// The items, the value of `at` in each request, and the kind of error that ended the list.
async fn read<R>(request: R, pages: Value) -> (Vec<R::Item>, String, Option<ErrorKind>)
where
    R: Paged<Platform = Top>,
{
    let sandbox = Sandbox::start().await.unwrap();
    for page in pages.as_array().unwrap() {
        let script = sandbox.on("taobao.rows.get").once();
        // Raw, or the sandbox would leave out nulls and empty lists.
        let body = json!({"rows_get_response": page}).to_string();
        script.reply(Reply::raw(200, [], body));
    }
    let (mut items, mut failure) = (Vec::new(), None);
    let app = Client::builder(Top::new(TOP_KEY, TOP_SECRET)).base_url(sandbox.url());
    let shop = app
        .backoff(Duration::ZERO, Duration::ZERO)
        .build()
        .unwrap()
        .with_token(TOP_TOKEN);
    for item in shop.items(request).collect::<Vec<_>>().await {
        match item {
            Ok(item) => items.push(item),
            Err(error) => failure = Some(error.kind()),
        }
    }
    let received = sandbox.received();
    let asked = received.iter().map(|call| call.field("at").unwrap_or("-"));
    (items, asked.collect::<Vec<_>>().join(" "), failure)
}

/// Asserts that the pages give the rows 1, 2 and 3, and were asked for by these values of `at`.
async fn whole<R: Paged<Platform = Top, Item = u64>>(request: R, pages: Value, asked: &str) {
    assert_eq!(
        read(request, pages).await,
        (vec![1, 2, 3], asked.into(), None)
    );
}

#[tokio::test]
async fn a_numbered_list_ends_at_its_total() {
    list!(Get { at: Option<u32> } page = at, total = total);
    let pages = json!([{"ids": [1, 2], "total": 3}, {"ids": [3], "total": 3}]);
    whole(Get::new(), pages, "- 2").await;
}

#[tokio::test]
async fn without_a_total_it_ends_at_a_short_page_or_else_an_empty_one() {
    list!(Asked { at: u8, size: Option<u32> } page = at, size = size, default_size = 3);
    list!(Fixed { at: i64 } page = at, size = 2, first_page = 0, total = total);
    list!(Unknown { at: u32 } page = at);
    let pages = || json!([{"ids": [1, 2], "total": -1}, {"ids": [3], "total": -1}, {}]);

    whole(Asked::new(1).size(2), pages(), "1 2").await;
    assert_eq!(read(Asked::new(1), pages()).await.1, "1");
    whole(Fixed::new(0), pages(), "0 1").await;
    whole(Unknown::new(1), pages(), "1 2 3").await;
}

#[tokio::test]
async fn a_flag_outranks_the_size_of_a_page() {
    list!(Get { at: u32 } page = at, size = 2, has_next = more);
    let pages = json!([{"ids": [1], "more": true}, {"ids": [2, 3], "more": false}]);
    whole(Get::new(1), pages, "1 2").await;
}

#[tokio::test]
async fn a_flag_that_was_not_asked_for_is_not_believed() {
    list!(Get { at: u32, ask: Option<bool> } page = at, total = total, has_next = more, has_next_if = ask);
    let pages = json!([{"ids": [1, 2], "total": 3, "more": false}, {"ids": [3], "total": 3}]);
    whole(Get::new(1), pages, "1 2").await;
    let pages = json!([{"ids": [1, 2], "total": 2, "more": true}, {"ids": [3], "more": false}]);
    whole(Get::new(1).ask(true), pages, "1 2").await;
}

#[tokio::test]
async fn an_offset_moves_by_the_rows_that_came() {
    list!(Get { at: u32, limit: u32 } offset = at, size = limit, total = total);
    let pages = json!([{"ids": [1, 2], "total": 13}, {"ids": [3], "total": 13}]);
    whole(Get::new(10, 50), pages, "10 12").await;
}

#[tokio::test]
async fn a_cursor_is_followed_to_its_end() {
    list!(Marked { at: String } cursor = at, next = next, end = "nomore");
    list!(Unmarked { at: Option<u64> } cursor = at, next = next);
    list!(Flagged { at: Option<String> } cursor = at, next = next, has_next = more);

    let pages =
        json!([{"ids": [1], "next": "a"}, {"next": "b"}, {"ids": [2, 3], "next": "nomore"}]);
    whole(Marked::new(""), pages, "- a b").await;
    let pages = json!([{"ids": [1], "next": 7}, {"ids": [2, 3]}]);
    whole(Unmarked::new(), pages, "- 7").await;
    let pages = json!([{"ids": [1], "next": "a", "more": true}, {"ids": [2, 3], "next": "b", "more": false}]);
    whole(Flagged::new(), pages, "- a").await;
}

#[tokio::test]
async fn a_list_that_cannot_go_on_gives_its_rows_and_then_an_error() {
    list!(Marked { at: String } cursor = at, next = next, end = "nomore", size = 1);
    list!(Flagged { at: Option<u64> } cursor = at, next = next, has_next = more);
    list!(Counted { at: String } cursor = at, next = next, total = total);
    list!(Narrow { at: u8 } page = at, total = total);

    for (ids, _, failure) in [
        read(Marked::new(""), json!([{"ids": [1]}])).await,
        read(Marked::new(""), json!([{"ids": [1], "next": ""}])).await,
        read(Flagged::new(), json!([{"ids": [1], "more": true}])).await,
        read(Flagged::new(), json!([{"ids": [1], "next": "x"}])).await,
        read(
            Counted::new(""),
            vec![json!({"ids": [1], "total": 2}); 5].into(),
        )
        .await,
        read(Narrow::new(255), json!([{"ids": [1], "total": 999}])).await,
    ] {
        assert_eq!((ids, failure), (vec![1], Some(ErrorKind::Decode)));
    }
}

#[tokio::test]
async fn an_empty_success_does_not_end_a_list() {
    #[open_api(
        platform = "top",
        method = "taobao.rows.get",
        payload = "result",
        response = Rows,
        idempotent,
        paged(rows = ids, item = u64, page = at, total = total)
    )]
    struct Get {
        at: u32,
    }
    let page = |ids| json!({"result": {"ids": ids, "total": 3}});
    let pages = json!([{}, page(&[1, 2][..]), {"result": {}}, page(&[3][..])]);
    whole(Get::new(1), pages, "1 1 2 2").await;
}

#[tokio::test]
async fn the_response_may_be_the_rows_which_top_leaves_out_at_the_end() {
    #[open_api(
        platform = "top",
        method = "taobao.rows.get",
        payload = "ids",
        response = Vec<u64>,
        paged(item = u64, page = at)
    )]
    struct Get {
        at: u32,
    }
    whole(Get::new(1), json!([{"ids": [1, 2, 3]}, {}]), "1 2").await;
}

#[tokio::test]
async fn paths_reach_into_structs_and_options_and_rows_without_ids_are_all_kept() {
    #[derive(serde::Serialize)]
    struct Paging {
        at: u32,
    }
    #[derive(Deserialize)]
    struct Outer<T> {
        inner: Option<Inner<T>>,
    }
    #[derive(Deserialize)]
    struct Inner<T> {
        rows: Option<Vec<T>>,
        total: u32,
    }
    #[derive(Deserialize)]
    struct Row {
        r#ref: Option<String>,
    }
    #[open_api(
        platform = "top",
        method = "taobao.rows.get",
        response = Outer<Row>,
        paged(rows = inner?.rows, item = Row, id = r#ref, page = paging.at, total = inner?.total)
    )]
    struct Get {
        #[open_api(flatten)]
        paging: Paging,
    }
    let page = |rows| json!({"inner": {"rows": rows, "total": 4}});
    let pages = json!([
        page(json!([{"ref": "a"}, {}])),
        page(json!([{}, {"ref": "b"}]))
    ]);
    let (rows, asked, failure) = read(Get::new(Paging { at: 1 }), pages).await;

    let ids: Vec<_> = rows.iter().map(|row| row.r#ref.as_deref()).collect();
    assert_eq!(ids, [Some("a"), None, None, Some("b")]);
    assert_eq!((&*asked, failure), ("1 2", None));
}

#[tokio::test]
async fn a_page_with_other_members_but_none_of_its_own_is_asked_for_again() {
    list!(Counted { at: u32 } page = at, total = total);
    list!(Marked { at: String } cursor = at, next = next, end = "nomore", size = 2);

    for hollow in [json!({"ok": true}), json!({"ids": null, "total": null})] {
        let (first, last) = (
            json!({"ids": [1, 2], "total": 3}),
            json!({"ids": [3], "total": 3}),
        );
        let pages = json!([hollow, first, hollow, last]);
        whole(Counted::new(1), pages, "1 1 2 2").await;
    }
    let hollow = json!({"ids": [], "next": "", "size": 2});
    let pages =
        json!([hollow, {"ids": [1, 2], "next": "a"}, hollow, {"ids": [3], "next": "nomore"}]);
    whole(Marked::new(""), pages, "- - a a").await;
}

#[tokio::test]
async fn a_list_of_no_rows_is_an_answer_where_no_more_were_counted() {
    list!(Counted { at: u32 } page = at, total = total);
    list!(Unmarked { at: String } cursor = at, next = next);

    for page in [json!({"ids": []}), json!({"total": 0})] {
        let read = read(Counted::new(1), json!([page])).await;
        assert_eq!(read, (vec![], "1".into(), None));
    }
    for last in [json!({"ids": []}), json!({"ids": [], "next": ""})] {
        let pages = json!([{"ids": [1, 2, 3], "next": "a"}, last]);
        whole(Unmarked::new(""), pages, "- a").await;
    }
}

#[tokio::test]
async fn a_list_written_by_hand_is_guarded_inside_its_wrapper_too() {
    #[derive(Deserialize)]
    struct Wrapped {
        result: Option<Rows>,
    }
    #[open_api(platform = "top", method = "taobao.rows.get", response = Wrapped, idempotent)]
    struct Get {
        at: u32,
    }
    impl Paged for Get {
        type Item = u64;

        fn turn(&mut self, reply: Wrapped) -> Page<u64> {
            let (ids, total) = reply.result.map(|rows| (rows.ids, rows.total)).unzip();
            self.at += 1;
            Page::numbered(ids.unwrap_or_default(), self.at - 1, 2)
                .with_total(total.flatten().map(i64::unsigned_abs))
        }

        fn id(id: &u64) -> Option<impl std::hash::Hash> {
            Some(id)
        }
    }
    let page = |ids| json!({"result": {"ids": ids, "total": 3}});

    let pages = json!([{}, page(&[1, 2][..]), page(&[3][..])]);
    whole(Get::new(1), pages, "1 1 2").await;
    let pages = json!([page(&[1, 2][..]), {"result": {"ok": true}}]);
    let failed = (vec![1, 2], "1 2".into(), Some(ErrorKind::Decode));
    assert_eq!(read(Get::new(1), pages).await, failed);
}

#[tokio::test]
async fn a_row_may_be_generic_or_name_a_lifetime() {
    #[open_api(
        platform = "top",
        method = "taobao.rows.get",
        payload = "ids",
        response = Vec<(Cow<'static, str>, T)>,
        paged(item = (Cow<'static, str>, T), page = at, size = 2)
    )]
    struct Get<T> {
        at: u32,
        row: PhantomData<T>,
    }
    let (rows, ..) = read(Get::<u8>::new(1), json!([{"ids": [["a", 1]]}])).await;
    assert_eq!(rows, [("a".into(), 1)]);
}
