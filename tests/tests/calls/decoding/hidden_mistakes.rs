//! Mistakes in a declaration that the macro cannot see, and that are logged instead.

use kaifang::{Endpoint, Timestamp, open_api};

use super::{KUAISHOU, TOP, warnings};

#[test]
fn another_crates_time_behind_an_alias_or_in_a_struct_is_logged_once() {
    type Moment = chrono::DateTime<chrono::Utc>;

    #[derive(serde::Serialize)]
    struct Sku {
        listed: Option<time::OffsetDateTime>,
    }
    #[open_api(platform = "top", method = "taobao.a")]
    struct Add {
        aliased: Moment,
        #[open_api(time = "local")]
        converted: Moment,
        day: chrono::NaiveDate,
        nested: Vec<Sku>,
        own: Timestamp,
    }
    let (at, now) = (Moment::default(), Timestamp::now());
    let listed = Some(time::OffsetDateTime::UNIX_EPOCH);
    let request = Add::new(at, at, at.date_naive(), [Sku { listed }], now);

    let logged = warnings(|| {
        request.sign(&TOP, now).unwrap();
        request.sign(&TOP, now).unwrap();
    });
    assert_eq!(logged.len(), 2, "{logged:?}");
    for (line, name) in logged.iter().zip(["aliased", "nested"]) {
        assert!(
            line.contains(name) && line.contains("kaifang::Timestamp"),
            "{line}"
        );
    }
}

#[test]
fn a_time_under_a_name_that_the_macro_cannot_judge_is_logged() {
    use jiff::civil::DateTime;
    use time::Date;

    #[derive(serde::Serialize)]
    struct Window {
        flattened: time::OffsetDateTime,
    }
    #[open_api(platform = "kuaishou", method = "open.a")]
    struct Get<T> {
        generic: T,
        civil: DateTime,
        days: Vec<Date>,
        #[open_api(flatten)]
        window: Window,
    }
    let flattened = time::OffsetDateTime::UNIX_EPOCH;
    let request = Get::new(
        jiff::Timestamp::UNIX_EPOCH,
        DateTime::default(),
        [flattened.date()],
        Window { flattened },
    );

    let logged = warnings(|| drop(request.sign(&KUAISHOU, Timestamp::now()).unwrap()));
    assert_eq!(logged.len(), 4, "{logged:?}");
    for (line, name) in logged.iter().zip(["generic", "civil", "days", "flattened"]) {
        assert!(line.contains(name), "{line}");
    }
}

#[test]
fn rows_under_another_name_than_the_payloads_last_step_are_logged() {
    let read = |payload: &str| {
        let endpoint = Endpoint::new("taobao.a").with_payload("trade");
        let reply = http::Response::new(format!(r#"{{"a_response":{payload}}}"#));
        warnings(|| assert!(TOP.open::<Vec<u64>>(&endpoint, &reply).unwrap().is_empty()))
    };
    let logged = read(r#"{"trades":[13800138000]}"#);
    assert_eq!(logged.len(), 1, "{logged:?}");
    assert!(
        logged[0].contains("trades") && !logged[0].contains("138"),
        "{logged:?}"
    );
    assert!(read(r#"{"total":0,"others":[]}"#).is_empty());
}

#[test]
fn bytes_and_durations_behind_an_alias_or_in_a_struct_are_logged() {
    type Image = Vec<u8>;

    #[derive(serde::Serialize)]
    struct Sale {
        lasts: std::time::Duration,
    }
    #[open_api(platform = "top", method = "taobao.a")]
    struct Upload {
        img: Image,
        sale: Sale,
        states: Image,
    }
    let lasts = std::time::Duration::from_secs(60);
    let request = Upload::new(b"GIF8".repeat(100), Sale { lasts }, vec![1, 2, 3]);

    let logged = warnings(|| drop(request.sign(&TOP, Timestamp::now()).unwrap()));
    let [img, sale] = &logged[..] else {
        panic!("{logged:?}")
    };
    assert!(
        img.contains("img") && img.contains("kaifang::File"),
        "{img}"
    );
    assert!(sale.contains("sale") && sale.contains("Duration"), "{sale}");
}
