//! The id and time of a row that is kept as JSON text.

use std::collections::HashMap;

use kaifang::{RawJson, Timestamp};
use serde_json::value::RawValue;

use super::list::Key;
use super::source::Rules;

/// As seconds this is the year 5138 and as milliseconds 1973, so no order's time is in doubt.
const FEWEST_MILLIS: i64 = 100_000_000_000;

pub(super) fn key(row: &RawJson, rules: &Rules) -> Key {
    Key {
        id: field(row.as_str(), rules.id_path).map(str::to_owned),
        time: field(row.as_str(), rules.time_path).and_then(time),
    }
}

/// The text of one field that is set, so that an id keeps every digit.
fn field<'a>(json: &'a str, path: &[&str]) -> Option<&'a str> {
    let value = path.iter().try_fold(json, |json, name| {
        let fields: HashMap<String, &RawValue> = serde_json::from_str(json).ok()?;
        Some(fields.get(*name)?.get())
    })?;
    Some(value.trim_matches('"')).filter(|text| !path.is_empty() && !["", "null"].contains(text))
}

fn time(text: &str) -> Option<Timestamp> {
    match text.parse::<i64>() {
        Ok(..=0) => None,
        Ok(seconds @ ..FEWEST_MILLIS) => Timestamp::from_unix_millis(seconds * 1_000).ok(),
        Ok(millis) => Timestamp::from_unix_millis(millis).ok(),
        // The text may hold JSON's escapes, such as `\/`.
        Err(_) => serde_json::from_str(&format!("\"{text}\"")).ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::orders::source::{By, Paging};

    #[test]
    fn a_time_is_read_in_any_unit_and_a_blank_is_none() {
        let rules = Rules::new("p", "m", By::Changed, Paging::Forward).keys(&["id"], &["a", "at"]);
        let set = Some(1_795_138_200_000);
        let cases = [
            ("1795138200", set),
            ("\"1795138200\"", set),
            ("1795138200000", set),
            ("\"2026-11-20 09:30:00\"", set),
            (r#""2026\/11\/20 09:30:00""#, set),
            ("0", None),
            ("\"\"", None),
            ("null", None),
        ];
        for (time, millis) in cases {
            let row = format!(r#"{{"id":7104300007405429233,"a":{{"at":{time}}}}}"#);
            let key = key(&row.parse().unwrap(), &rules);
            assert_eq!(key.id.as_deref(), Some("7104300007405429233"));
            assert_eq!(key.time.map(Timestamp::unix_millis), millis, "{time}");
        }
    }
}
