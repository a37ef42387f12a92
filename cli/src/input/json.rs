//! A user's JSON, read by the runtime's reader, with each fault named by its line and column.

use std::{borrow::Cow, fmt::Display};

use anyhow::{Result, anyhow};
use kaifang::platform::{Document, Node};
use serde::{Deserialize, Serialize, Serializer, ser::Error};
use serde_json::value::RawValue;

use super::source::Source;

impl Source {
    pub fn json(&self) -> Result<Document<'_>> {
        Document::json(self.text().as_bytes()).map_err(|error| match error.offset() {
            Some(offset) => self.fault(offset, error, " at byte "),
            None if self.text().trim().is_empty() => self.error_at(0, "it is empty"),
            None => anyhow!("{}: {error}", self.name()),
        })
    }

    /// Reads the text into a type, with none of the tolerance that replies get.
    pub fn deserialize<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        serde_json::from_str(self.text()).map_err(|error| {
            let lines = self.text().split_inclusive('\n');
            let before: usize = lines
                .take(error.line().saturating_sub(1))
                .map(str::len)
                .sum();
            self.fault(
                before + error.column().saturating_sub(1),
                error,
                " at line ",
            )
        })
    }

    /// `place` starts the end of the error's text, which says in its own way where the fault is.
    fn fault(&self, offset: usize, error: impl Display, place: &str) -> anyhow::Error {
        let text = error.to_string();
        let cause = text.rsplit_once(place).map_or(&*text, |(cause, _)| cause);
        match self.text().split_at_checked(offset).and_then(slip) {
            Some(slip) => self.error_at(offset, format!("{cause}; {slip}")),
            None => self.error_at(offset, cause),
        }
    }
}

/// What a person is likely to have done, given the text before a fault and from it on.
fn slip((before, rest): (&str, &str)) -> Option<&'static str> {
    let starts = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
    Some(if starts(&["}", "]"]) && before.trim_end().ends_with(',') {
        "JSON takes no comma after the last item"
    } else if starts(&["//", "/*", "#"]) {
        "JSON has no comments"
    } else if starts(&["```"]) {
        "remove the ``` lines around the JSON"
    } else if starts(&["NaN", "Infinity"]) {
        "JSON has no such number"
    } else if starts(&["'", "“", "”", "‘"]) {
        "JSON takes only straight double quotes"
    } else if starts(&["，", "：", "｛", "｝", "【", "】", "\u{3000}", "\u{a0}"]) {
        "this sign or space is not the ASCII one"
    } else {
        return None;
    })
}

/// Serializes a value with its members in order, and its numbers with every digit.
#[derive(Clone, Copy)]
pub struct Json<'a> {
    pub value: Node<'a>,
    /// What becomes of each string.
    pub mend: fn(&str) -> Cow<'_, str>,
}

impl<'a> Json<'a> {
    pub fn new(value: Node<'a>) -> Self {
        Self {
            value,
            mend: |text| text.into(),
        }
    }
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { value, mend } = *self;
        let inner = |value| Self { value, mend };
        match value.text() {
            Some(text) if value.is_string() => serializer.serialize_str(&mend(&text)),
            Some(text) if value.is_bool() => serializer.serialize_bool(text == "true"),
            Some(digits) => RawValue::from_string(digits.into_owned())
                .map_err(Error::custom)?
                .serialize(serializer),
            None if value.is_null() => serializer.serialize_none(),
            None if value.is_list() => serializer.collect_seq(value.items().map(inner)),
            None => serializer.collect_map(value.entries().map(|(name, own)| (name, inner(own)))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_and_digits_survive() {
        let text = r#"{"z":12345678901234567890123,"a":[125.00,null,true,"\"["],"m":{}}"#;
        let source = Source::new("a.json", text);
        let json = source.json().unwrap();
        assert_eq!(
            serde_json::to_string(&Json::new(json.root())).unwrap(),
            text
        );
    }

    #[test]
    fn positions_count_characters_whatever_the_line_ends() {
        for end in ["\n", "\r\n", "\r"] {
            let source = Source::new("a.json", &format!("{{{end}  \"标题\": 女装{end}}}"));
            let error = source.json().unwrap_err().to_string();
            assert_eq!(
                error,
                "a.json, line 2, column 9: invalid JSON: expected a value"
            );
        }
    }
}
