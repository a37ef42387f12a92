//! What a receiver takes, and what it hands on.

use std::fmt::Write;
use std::time::Duration;

use http::Method;
use kaifang::top::spi::Receiver;
use kaifang::{Decimal, ErrorKind, JsonText, Timestamp};
use serde::Deserialize;

use super::cases::{KEY, SECRET, STAMP, cases, open, post, sign, xml_call};

const FORM: &str = "application/x-www-form-urlencoded";

fn stamped(
    content_type: &str,
    body: impl Into<Vec<u8>>,
    signed_after: &str,
) -> http::Request<Vec<u8>> {
    post(
        &format!("timestamp={STAMP}"),
        content_type,
        body,
        &format!("timestamp{STAMP}{signed_after}"),
    )
}

#[test]
fn every_vector_is_judged_as_the_sdk_does_and_only_its_signed_text_is_handed_on() {
    for case in cases().spi {
        let opened = Receiver::new(KEY, SECRET).open(&case.request(), case.now);
        assert_eq!(opened.is_ok(), case.valid, "{}: {opened:?}", case.name);
        match opened {
            Ok(call) => {
                let pairs: String = call.params().flat_map(<[&str; 2]>::from).collect();
                assert_eq!(pairs + call.body(), case.signed_text, "{}", case.name);
                let other = Receiver::new(KEY, "another").open(&case.request(), case.now);
                assert_eq!(other.unwrap_err().kind(), ErrorKind::Signature);
            }
            Err(error) => {
                let is_old = case.name.contains("a day old");
                let kind = if is_old {
                    ErrorKind::Clock
                } else {
                    ErrorKind::Signature
                };
                assert_eq!(error.kind(), kind, "{}", case.name);
                // The right signature would be a gift to whoever reads the answer or a log.
                assert!(!format!("{error} {error:?}").contains(&case.sign));
            }
        }
    }
}

#[test]
fn parameters_json_and_xml_decode_into_one_struct() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Change {
        tid: u64,
        zfee: Decimal,
        zwhen: Option<Timestamp>,
    }
    let json = r#"{"tid":"7104300007405429233","zfee":0.10,"zwhen":""}"#;
    let xml = "<request><tid>7104300007405429233</tid><zfee>0.10</zfee><zwhen/></request>";
    let form = post(
        &format!("timestamp={STAMP}"),
        FORM,
        "tid=7104300007405429233&zfee=0.10&zwhen=",
        &format!("tid7104300007405429233timestamp{STAMP}zfee0.10zwhen"),
    );
    for request in [
        stamped("Application/JSON", json, json),
        stamped("text/xml", xml, xml),
        form,
    ] {
        let expected = Change {
            tid: 7_104_300_007_405_429_233,
            zfee: "0.10".parse().unwrap(),
            zwhen: None,
        };
        assert_eq!(
            open(&request).unwrap().decode::<Change>().unwrap(),
            expected
        );
    }
}

#[test]
fn a_parameter_that_holds_json_is_read_beside_a_body() {
    #[derive(Deserialize)]
    struct Params {
        ids: JsonText<Vec<u64>>,
    }
    let query = format!("ids=%5B1,2%5D&timestamp={STAMP}");
    let request = post(
        &query,
        "text/plain",
        "hi",
        &format!("ids[1,2]timestamp{STAMP}hi"),
    );
    let call = open(&request).unwrap();
    assert_eq!(*call.decode_params::<Params>().unwrap().ids, [1, 2]);
    assert!(call.decode::<Params>().is_err(), "the body is no JSON");
}

#[test]
fn nothing_unsigned_is_handed_on() {
    let mut get = stamped("application/json", r#"{"tid":1}"#, "");
    *get.method_mut() = Method::GET;
    let mut get_with_a_form = stamped(FORM, "tid=1", "");
    *get_with_a_form.method_mut() = Method::GET;
    let mut shadowed = stamped(FORM, "timestamp=1&sign=2&=3", "");
    shadowed
        .headers_mut()
        .insert("top-sign-list", "timestamp".parse().unwrap());
    shadowed
        .headers_mut()
        .insert("timestamp", "4".parse().unwrap());
    let file =
        "--b\r\nContent-Disposition: form-data; name=\"f\"; filename=\"a\"\r\n\r\nx\r\n--b--";
    for request in [
        get,
        get_with_a_form,
        shadowed,
        stamped("multipart/form-data; boundary=b", file, ""),
    ] {
        let call = open(&request).unwrap();
        assert_eq!(
            (call.params().collect(), call.body()),
            (vec![("timestamp", STAMP)], "")
        );
    }
}

#[test]
fn the_text_parts_of_every_clients_multipart_are_signed() {
    for (content_type, body) in [
        (
            "multipart/form-data;charset=UTF-8;boundary=b",
            "\r\n--b\r\nContent-Disposition:form-data;name=\"z\"\r\nContent-Type:text/plain\r\n\r\n样+%20\r\n--b--\r\n",
        ),
        (
            "multipart/form-data; boundary=\"b\"",
            "--b\r\ncontent-disposition: file; filename=\"a;name=y\"; name=\"f\"\r\n\r\nGIF\r\n\
             --b\r\nContent-Disposition: form-data; name=z\r\n\r\n样+%20\r\n--b--",
        ),
    ] {
        let call = open(&stamped(content_type, body, "z样+%20")).unwrap();
        assert_eq!(call.param("z"), Some("样+%20"));
        let cut = stamped(content_type, &body.as_bytes()[..body.len() - 8], "z样+%20");
        assert_eq!(open(&cut).unwrap_err().kind(), ErrorKind::InvalidRequest);
    }
}

#[test]
fn a_file_is_left_unsigned_however_its_name_is_written() {
    for file_name in [
        &b"filename=\"\xd1\xf9.gif\""[..],
        b"filename*=UTF-8''a.gif",
        b"FileName=a.gif",
    ] {
        let head = b"--b\r\nContent-Disposition: form-data; name=\"f\"; ";
        let body = [head, file_name, b"\r\n\r\nGIF\r\n--b--"].concat();
        let call = open(&stamped("multipart/form-data; boundary=b", body, "")).unwrap();
        assert_eq!(call.param("f"), None);
    }
}

#[test]
fn a_call_that_cannot_be_vouched_for_is_refused_with_its_cause() {
    let many = (0..1_000).fold(String::new(), |mut form, n| {
        write!(form, "a{n}=1&").unwrap();
        form
    });
    let mut respelled = stamped(FORM, "", "");
    respelled
        .headers_mut()
        .insert("top-sign-list", "x-a,X-A".parse().unwrap());
    let relayed = |target: &str| {
        let query = format!("target_appkey={target}&timestamp={STAMP}");
        post(
            &query,
            FORM,
            "",
            &format!("target_appkey{target}timestamp{STAMP}"),
        )
    };
    assert!(open(&relayed(KEY)).is_ok());
    for (request, kind, said) in [
        (
            stamped("application/octet-stream", "x", ""),
            ErrorKind::InvalidRequest,
            "not signed",
        ),
        (
            stamped("text/plain;charset=utf-16", "xx", "xx"),
            ErrorKind::InvalidRequest,
            "charset",
        ),
        (
            stamped(FORM, many, ""),
            ErrorKind::InvalidRequest,
            "1000 parameters",
        ),
        (
            stamped("text/plain", vec![b'x'; 4 << 20], ""),
            ErrorKind::InvalidRequest,
            "max_size",
        ),
        (respelled, ErrorKind::InvalidRequest, "two ways"),
        (
            post("a=1", FORM, "", "a1"),
            ErrorKind::Clock,
            "no `timestamp`",
        ),
        (
            post("timestamp=soon", FORM, "", "timestampsoon"),
            ErrorKind::Clock,
            "no `timestamp`",
        ),
        (relayed("87654321"), ErrorKind::Credentials, "target_appkey"),
    ] {
        let error = open(&request).unwrap_err();
        assert!(
            error.kind() == kind && error.message().contains(said),
            "{said}: {error}"
        );
    }
}

#[test]
fn a_call_may_be_ten_minutes_off_either_way_unless_the_receiver_says_otherwise() {
    let (request, usual) = (stamped(FORM, "", ""), Receiver::new(KEY, SECRET));
    let strict = usual.clone().max_age(Duration::from_secs(60));
    for (receiver, now, taken) in [
        (&usual, "10:10:00", true),
        (&usual, "10:10:01", false),
        (&usual, "09:50:00", true),
        (&usual, "09:49:59", false),
        (&strict, "10:01:01", false),
    ] {
        let opened = receiver.open(&request, format!("2026-12-23 {now}").parse().unwrap());
        assert_eq!(opened.is_ok(), taken, "{now}");
    }
}

#[test]
fn a_receiver_with_a_blank_secret_takes_nothing() {
    let sign = sign(&format!("timestamp{STAMP}"), "");
    let target = format!("/?timestamp={}&sign={sign}", STAMP.replace(' ', "+"));
    let request = http::Request::get(target).body(Vec::new()).unwrap();
    let opened = Receiver::new(KEY, " ").open(&request, STAMP.parse().unwrap());
    assert_eq!(opened.unwrap_err().kind(), ErrorKind::Credentials);
}

#[test]
fn debug_shows_no_secret_and_no_value() {
    let call = xml_call(
        "order.query",
        "<request><mobile>13800138000</mobile></request>",
    );
    let shown = format!("{call:?} {:?}", Receiver::new(KEY, SECRET));
    assert!(
        shown.contains("order.query") && !shown.contains("13800138000") && !shown.contains(SECRET)
    );
}
