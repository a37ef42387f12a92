//! Mistakes in a declaration that the macro cannot see, and that are logged instead.

use kaifang::Endpoint;

use super::{TOP, warnings};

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
