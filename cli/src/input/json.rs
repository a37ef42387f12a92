//! JSON as it was written: members in order, and numbers with every digit.

use std::fmt;

use anyhow::Result;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{IgnoredAny, MapAccess, Visitor},
};
use serde_json::value::RawValue;

use super::{MAX_DEPTH, Source};

/// What `serde_json::Value` would be if it neither sorted members nor rounded numbers.
#[derive(Debug, Clone)]
pub enum Json {
    Null,
    Bool(bool),
    Number(Box<RawValue>),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    /// An object's members. Other values have none.
    pub fn members(&self) -> &[(String, Self)] {
        match self {
            Self::Object(members) => members,
            _ => &[],
        }
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(value) => serializer.serialize_bool(*value),
            Self::Number(digits) => digits.serialize(serializer),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Object(members) => serializer.collect_map(members.iter().map(|(k, v)| (k, v))),
        }
    }
}

impl Source {
    /// Parses the text as strict JSON.
    pub fn json(&self) -> Result<Json> {
        self.tree(self.deserialize()?)
    }

    /// Reads the text, as strict JSON, into a type.
    pub fn deserialize<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        self.scan()?;
        self.parse(&self.text, 0)
    }

    /// Checks that the text is JSON as gateways write it, with raw tabs and line breaks in
    /// strings, and gives it back as strict JSON with spaces in their place.
    pub fn mended_json(&self) -> Result<String> {
        let mended = self.scan()?;
        self.parse::<IgnoredAny>(&mended, 0)?;
        Ok(mended)
    }

    /// Enforces the depth limit, and blanks the control characters in a copy of the strings.
    fn scan(&self) -> Result<String> {
        let mut mended = String::with_capacity(self.text.len());
        let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
        for (offset, c) in self.text.char_indices() {
            match c {
                _ if escaped => escaped = false,
                '\\' => escaped = in_string,
                '"' => in_string = !in_string,
                '[' | '{' if !in_string => depth += 1,
                ']' | '}' if !in_string => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > MAX_DEPTH {
                return Err(self.too_deep_at(offset));
            }
            mended.push(if in_string && c < ' ' { ' ' } else { c });
        }
        Ok(mended)
    }

    /// Parses `part`, which stands for this source's text from byte `start` on.
    fn parse<'a, T: Deserialize<'a>>(&self, part: &'a str, start: usize) -> Result<T> {
        serde_json::from_str(part).map_err(|error| {
            let lines = part
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1));
            let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            let text = error.to_string();
            let cause = text
                .rsplit_once(" at line ")
                .map_or(&*text, |(cause, _)| cause);
            match part.split_at_checked(offset).and_then(slip) {
                Some(slip) => self.error_at(start + offset, format!("{cause}; {slip}")),
                None => self.error_at(start + offset, cause),
            }
        })
    }

    /// serde hands a number over as a float at best, so each level is taken as raw text first.
    fn tree(&self, raw: &RawValue) -> Result<Json> {
        let part = raw.get();
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Ok(match part.as_bytes().first() {
            Some(b'n') => Json::Null,
            Some(b't' | b'f') => Json::Bool(part == "true"),
            Some(b'"') => Json::Text(self.parse(part, start)?),
            Some(b'[') => {
                let items = self.parse::<Vec<&RawValue>>(part, start)?.into_iter();
                Json::List(items.map(|item| self.tree(item)).collect::<Result<_>>()?)
            }
            Some(b'{') => {
                let members = self.parse::<Members>(part, start)?.0.into_iter();
                let members = members.map(|(name, value)| Ok((name, self.tree(value)?)));
                Json::Object(members.collect::<Result<_>>()?)
            }
            _ => Json::Number(raw.to_owned()),
        })
    }
}

/// What a person is likely to have done, given the text before a fault and from it on.
fn slip((before, rest): (&str, &str)) -> Option<&'static str> {
    let starts = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
    Some(if before.trim().is_empty() && rest.trim().is_empty() {
        "it is empty"
    } else if starts(&["}", "]"]) && before.trim_end().ends_with(',') {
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

/// An object's members, in order and not yet parsed.
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_and_digits_survive() {
        let text = r#"{"z":12345678901234567890123,"a":[125.00,null,true,"\"["],"m":{}}"#;
        let json = Source::new("a.json", text).json().unwrap();
        assert_eq!(serde_json::to_string(&json).unwrap(), text);
    }

    #[test]
    fn nesting_is_refused_just_past_the_limit() {
        let nested = |depth| Source::new("a.json", &("[".repeat(depth) + &"]".repeat(depth)));
        assert!(nested(64).json().is_ok());
        assert_eq!(
            nested(65).json().unwrap_err().to_string(),
            "a.json, line 1, column 65: nested deeper than the limit of 64 levels"
        );
    }

    #[test]
    fn a_fault_after_a_raw_line_break_keeps_its_place() {
        let error = Source::new("a.json", "{\"a\":\"x\ny\",}")
            .mended_json()
            .unwrap_err();
        assert!(
            error.to_string().starts_with("a.json, line 2, column 4:"),
            "{error}"
        );
    }
}
