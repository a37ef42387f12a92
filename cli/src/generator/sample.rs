//! Infers a reply's types from the values in a saved one.

use std::collections::HashMap;

use anyhow::{Result, bail};
use kaifang::{Decimal, Timestamp};

use super::{
    dialect::Dialect,
    envelope::{self, Wrapping},
    names,
    number::{self, Meaning},
    schema::{Kind, Param, Reply, Scalar, Schema},
};
use crate::input::{Json, Source};

pub fn read(file: &Source, name: &str, payload_only: bool, dialects: &[Dialect]) -> Result<Schema> {
    let wrapping = match Wrapping::of(file, dialects)? {
        Wrapping::Json(_) if payload_only => Wrapping::None,
        wrapping => wrapping,
    };
    let payload = wrapping.open(file, dialects)?;
    if wrapping.dialect().is_none() && !matches!(payload, Json::Object(_) | Json::List(_)) {
        bail!(
            "{} is neither a method's description nor a reply",
            file.name()
        );
    }
    let read_as = match wrapping.dialect() {
        Some(dialect) => format!("a reply from {}", dialect.platform),
        None => "a payload with no envelope".to_owned(),
    };

    let envelope = wrapping.envelope();
    let mut payload = Inference { wrapping }.param("", vec![&payload]);
    if let (Some(envelope), Kind::Object { fields, .. }) = (envelope, &mut payload.kind) {
        fields.retain(|field| !envelope.in_payload.contains(&&*field.name));
    }
    let reply = match (envelope.and_then(|envelope| envelope.beside_data), payload) {
        (
            Some(own),
            Param {
                kind: Kind::Object { fields, .. },
                ..
            },
        ) => envelope::around_data(fields, own),
        (_, payload) => Reply {
            payload: Some(payload),
            whole: false,
        },
    };
    Ok(Schema {
        name: name.to_owned(),
        request: None,
        reply,
        gaps: Vec::new(),
        read_as: Some(read_as),
    })
}

struct Inference {
    wrapping: Wrapping,
}

impl Inference {
    /// The one type that fits every value seen under a name.
    fn param(&self, name: &str, mut values: Vec<&Json>) -> Param {
        let mut type_name = name.to_owned();
        let mut lists = 0;
        loop {
            // Gateways write "nothing" in all of these ways, whatever the type.
            let any_text = values.iter().any(|value| matches!(value, Json::Text(_)));
            values.retain(|value| !is_blank(value));
            if values.is_empty() && any_text {
                return Param {
                    lists,
                    ..Param::new(name, Kind::Scalar(Scalar::Text))
                };
            }
            let as_lists: Option<Vec<_>> = values.iter().map(|v| self.as_list(name, v)).collect();
            let Some(as_lists) = as_lists.filter(|as_lists| !as_lists.is_empty()) else {
                let kind = self.kind(name, &type_name, &values);
                return Param {
                    lists,
                    ..Param::new(name, kind)
                };
            };
            type_name = as_lists[0]
                .0
                .map_or_else(|| names::singular(&type_name), str::to_owned);
            values = as_lists.into_iter().flat_map(|(_, items)| items).collect();
            lists += 1;
        }
    }

    /// A list's items, with the name of their type where a wrapper gives it.
    fn as_list<'a>(&self, name: &str, value: &'a Json) -> Option<(Option<&'a str>, &'a [Json])> {
        let wraps = matches!(self.wrapping, Wrapping::Json(_))
            && self
                .wrapping
                .envelope()
                .is_some_and(|envelope| envelope.wraps_lists)
            && !name.is_empty();
        match value {
            Json::List(items) => Some((None, items)),
            Json::Object(members) if wraps => match &members[..] {
                [(type_name, Json::List(items))] => Some((Some(type_name), items)),
                _ => None,
            },
            _ => None,
        }
    }

    fn kind(&self, name: &str, type_name: &str, values: &[&Json]) -> Kind {
        if values.is_empty() {
            return Kind::Unknown("the saved reply has no value for it");
        }
        if values.iter().all(|value| matches!(value, Json::Object(_))) {
            return self.object(type_name, values);
        }
        let meaning = number::meaning(name);
        let scalars: Option<Vec<_>> = values
            .iter()
            .map(|value| self.scalar(name, meaning, value))
            .collect();
        match scalars.and_then(|scalars| scalars.into_iter().reduce(wider)) {
            Some(Scalar::Text) if values.iter().all(|value| holds_json(value)) => Kind::JsonText,
            // An epoch time is 0 where it is not set, so one real time speaks for the rest.
            Some(Scalar::Integer) if number::names_a_time(name) && self.are_epoch_times(values) => {
                Kind::Scalar(Scalar::Time)
            }
            Some(scalar) => Kind::Scalar(scalar),
            None => Kind::Unknown("its values in the saved reply have different shapes"),
        }
    }

    fn are_epoch_times(&self, values: &[&Json]) -> bool {
        let envelope = self.wrapping.envelope();
        have_digits(values, 13)
            || (envelope.is_some_and(|envelope| envelope.counts_in_seconds)
                && have_digits(values, 10))
    }

    fn object(&self, type_name: &str, objects: &[&Json]) -> Kind {
        let mut members: Vec<(&str, Vec<&Json>)> = Vec::new();
        let mut places = HashMap::new();
        for (name, value) in objects.iter().flat_map(|object| object.members()) {
            let place = *places.entry(name).or_insert_with(|| {
                members.push((name, Vec::new()));
                members.len() - 1
            });
            members[place].1.push(value);
        }
        if members.iter().all(|(name, _)| name.parse::<i128>().is_ok()) {
            return Kind::Unknown("it is a map with numbers for keys");
        }
        let fields = members
            .into_iter()
            .map(|(name, values)| self.param(name, values));
        Kind::object(type_name, fields.collect())
    }

    fn scalar(&self, name: &str, meaning: Meaning, value: &Json) -> Option<Scalar> {
        match value {
            Json::Bool(_) => Some(Scalar::Bool),
            Json::Number(digits) => Some(self.number(meaning, digits.get())),
            Json::Text(text) => Some(self.text(name, meaning, text)),
            Json::Null | Json::List(_) | Json::Object(_) => None,
        }
    }

    fn number(&self, meaning: Meaning, digits: &str) -> Scalar {
        let signed = digits.parse::<i64>().is_ok();
        let in_fen = self
            .wrapping
            .envelope()
            .is_some_and(|envelope| envelope.counts_in_fen);
        match meaning {
            Meaning::Id if digits.parse::<u64>().is_ok() => Scalar::Id,
            Meaning::Fen if signed => Scalar::Fen,
            Meaning::Money if signed && in_fen => Scalar::Fen,
            Meaning::Id | Meaning::Count | Meaning::Unknown if signed => Scalar::Integer,
            Meaning::Id => Scalar::Text,
            _ if digits.parse::<Decimal>().is_ok() => Scalar::Decimal,
            _ => Scalar::Text,
        }
    }

    /// Text stays text unless its name and its form agree: a nickname can be all digits.
    fn text(&self, name: &str, meaning: Meaning, text: &str) -> Scalar {
        let shape = text
            .trim_start_matches('-')
            .replace(|c: char| c.is_ascii_digit(), "0");
        let has_date_and_time =
            shape.replace('/', "-").starts_with("0000-0") && shape.contains(':');
        if has_date_and_time && text.parse::<Timestamp>().is_ok() {
            return Scalar::Time;
        }
        let is_number = shape.starts_with('0') && matches!(shape.trim_matches('0'), "" | ".");
        let is_whole = text
            .parse::<i128>()
            .is_ok_and(|whole| whole.to_string() == text);
        // XML has nothing but text. Codes, and the ids that sellers choose, may hold letters.
        let untyped = matches!(self.wrapping, Wrapping::Xml(_));
        let free_form = name.starts_with("out") || name.ends_with("code") || name.ends_with("_no");
        match meaning {
            Meaning::Money | Meaning::Measure if is_number && text.parse::<Decimal>().is_ok() => {
                Scalar::Decimal
            }
            Meaning::Id | Meaning::Count | Meaning::Fen if untyped && is_whole && !free_form => {
                self.number(meaning, text)
            }
            _ if untyped && matches!(text, "true" | "false") => Scalar::Bool,
            _ => Scalar::Text,
        }
    }
}

/// The type that reads what both do. Any scalar can be read as text.
fn wider(a: Scalar, b: Scalar) -> Scalar {
    let is_number = |s| {
        matches!(
            s,
            Scalar::Id | Scalar::Integer | Scalar::Decimal | Scalar::Fen
        )
    };
    if a == b {
        a
    } else if is_number(a) && is_number(b) {
        Scalar::Decimal
    } else {
        Scalar::Text
    }
}

fn is_blank(value: &Json) -> bool {
    match value {
        Json::Null => true,
        Json::Text(text) => text.is_empty(),
        Json::Object(members) => members.is_empty(),
        Json::Bool(_) | Json::Number(_) | Json::List(_) => false,
    }
}

fn holds_json(value: &Json) -> bool {
    matches!(value, Json::Text(text) if text.starts_with("{\"") && text.parse::<kaifang::RawJson>().is_ok())
}

fn have_digits(values: &[&Json], count: usize) -> bool {
    let mut set = values.iter().filter_map(|value| match value {
        Json::Number(digits) if digits.get() != "0" => Some(digits.get().len()),
        _ => None,
    });
    set.next() == Some(count) && set.all(|length| length == count)
}
