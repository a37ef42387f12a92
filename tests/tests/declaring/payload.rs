//! `payload` and `marks`: where in a reply the response lies, and what shows that it is one.

use kaifang::{Error, ErrorKind, Request, open_api};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::wire::Gateway;

#[derive(Debug, PartialEq, Deserialize)]
struct Trade {
    tid: Option<u64>,
}

#[open_api(platform = "top", method = "a.b", payload = "result.rows", response = T)]
struct Deep<T> {
    response: std::marker::PhantomData<T>,
}

#[open_api(platform = "top", method = "a.b", payload = "trades", response = Vec<Trade>, idempotent)]
struct Trades;

fn open<R: Request<Platform: Gateway>>(body: &str) -> Result<R::Response, Error> {
    R::Platform::shop().open(&R::ENDPOINT, &http::Response::new(body))
}

fn on_top<R: Request<Platform: Gateway>>(payload: &str) -> Result<R::Response, Error> {
    open::<R>(&format!(r#"{{"a_b_response":{payload}}}"#))
}

fn deep<T: DeserializeOwned + Send + 'static>(payload: &str) -> Result<T, Error> {
    on_top::<Deep<T>>(payload)
}

#[test]
fn the_response_is_what_lies_at_the_path() {
    let five = || Trade { tid: Some(5) };
    assert_eq!(
        deep::<Trade>(r#"{"result":{"rows":{"tid":5}}}"#).unwrap(),
        five()
    );
    assert_eq!(
        deep::<u8>(r#"{"rows":1,"result":{"rows":"2"}}"#).unwrap(),
        2
    );
    assert_eq!(
        on_top::<Trades>(r#"{"trades":{"trade":[{"tid":5}]}}"#).unwrap(),
        [five()]
    );
    let xml =
        "<a_b_response><trades list=\"true\"><trade><tid>5</tid></trade></trades></a_b_response>";
    assert_eq!(open::<Trades>(xml).unwrap(), [five()]);
}

#[test]
fn the_last_step_may_be_missing_for_a_list_or_an_option() {
    for payload in [r#"{"result":{}}"#, r#"{"result":{"total":0,"rows":null}}"#] {
        assert_eq!(deep::<Vec<Trade>>(payload).unwrap(), []);
        assert_eq!(deep::<Option<Trade>>(payload).unwrap(), None);
    }
    assert_eq!(on_top::<Trades>(r#"{"total_results":0}"#).unwrap(), []);
    assert_eq!(open::<Trades>("<a_b_response></a_b_response>").unwrap(), []);
}

#[test]
fn any_other_missing_step_is_an_error_that_names_it() {
    for (outcome, place) in [
        (deep::<Vec<Trade>>("{}").map(drop), "result: missing"),
        (
            deep::<Option<Trade>>(r#"{"result":null}"#).map(drop),
            "result: missing",
        ),
        (
            deep::<Vec<Trade>>(r#"{"result":"busy"}"#).map(drop),
            "result.rows: missing",
        ),
        (
            deep::<Trade>(r#"{"result":{}}"#).map(drop),
            "result.rows: missing",
        ),
        (
            deep::<Trade>(r#"{"result":{"rows":null}}"#).map(drop),
            "result.rows: missing",
        ),
        (
            deep::<String>(r#"{"result":{}}"#).map(drop),
            "result.rows: missing",
        ),
        (
            deep::<Vec<Trade>>(r#"{"result":{"rows":[{"tid":"x"}]}}"#).map(drop),
            "result.rows[0].tid: expected",
        ),
    ] {
        let error = outcome.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Decode, "{error}");
        assert!(error.to_string().contains(place), "{place}: {error}");
    }
}

#[open_api(platform = "kuaishou", method = "a.b", payload = "sku_list", response = Vec<u64>)]
struct Skus;

#[test]
fn a_step_in_rusts_spelling_finds_the_platforms() {
    let skus = open::<Skus>(r#"{"result":1,"data":{"skuList":[7]}}"#);
    assert_eq!(skus.unwrap(), [7]);
}

#[test]
fn a_success_with_no_payload_at_all_is_not_an_empty_list() {
    let error = open::<Skus>(r#"{"result":1}"#).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
}

#[test]
fn marks_may_lie_at_any_step_of_the_path() {
    #[open_api(
        platform = "top",
        method = "a.b",
        payload = "result.rows",
        response = Vec<u64>,
        marks = ["total", "rows"]
    )]
    struct Rows;

    assert_eq!(on_top::<Rows>(r#"{"result":{"rows":[1]}}"#).unwrap(), [1]);
    for empty in [r#"{"result":{"total":0}}"#, r#"{"total":0,"result":{}}"#] {
        assert!(on_top::<Rows>(empty).unwrap().is_empty());
    }
    for unmarked in ["{}", r#"{"result":{}}"#, r#"{"result":{"rows":[]}}"#] {
        let error = on_top::<Rows>(unmarked).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unavailable, "{unmarked}");
    }
}

#[test]
fn marks_alone_hold_for_the_payload() {
    #[open_api(platform = "top", method = "a.b", response = Trade, marks = ["tid"])]
    struct Get;

    assert_eq!(on_top::<Get>(r#"{"tid":5}"#).unwrap().tid, Some(5));
    assert_eq!(
        on_top::<Get>("{}").unwrap_err().kind(),
        ErrorKind::Unavailable
    );
}
