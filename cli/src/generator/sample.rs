//! Infers a reply's types from the values in a saved one.

use std::{borrow::Cow, collections::HashMap};

use anyhow::{Result, bail};
use kaifang::{Decimal, Timestamp, platform::Node};

use super::{
    dialect::Dialect,
    envelope::{self, Wrapping},
    names,
    number::{self, Meaning},
    schema::{Kind, Param, Reply, Scalar, Schema},
};
use crate::input::Source;

pub fn read(file: &Source, name: &str, payload_only: bool, dialects: &[Dialect]) -> Result<Schema> {
    let wrapping = match Wrapping::of(file, dialects)? {
        Wrapping::Json(_) if payload_only => Wrapping::None,
        wrapping => wrapping,
    };
    let payload = wrapping.open(file, dialects)?;
    let payload = payload.json()?;
    let payload = payload.root();
    if wrapping.dialect().is_none() && !payload.is_object() && !payload.is_list() {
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
    let mut payload = Inference { wrapping }.param("", vec![payload]);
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
        read_as: Some(read_as),
    })
}

struct Inference {
    wrapping: Wrapping,
}

impl Inference {
    /// The one type that fits every value seen under a name.
    fn param(&self, name: &str, mut values: Vec<Node>) -> Param {
        let mut type_name = name.to_owned();
        let mut lists = 0;
        loop {
            // Gateways write "nothing" in all of these ways, whatever the type.
            let any_text = values.iter().any(|value| value.is_string());
            values.retain(|&value| !is_blank(value));
            if values.is_empty() && any_text {
                return Param {
                    lists,
                    ..Param::new(name, Kind::Scalar(Scalar::Text))
                };
            }
            let as_lists: Option<Vec<_>> = values.iter().map(|&v| self.as_list(name, v)).collect();
            let Some(as_lists) = as_lists.filter(|as_lists| !as_lists.is_empty()) else {
                let kind = self.kind(name, &type_name, &values);
                return Param {
                    lists,
                    ..Param::new(name, kind)
                };
            };
            type_name = (as_lists[0].0.as_deref())
                .map_or_else(|| names::singular(&type_name), str::to_owned);
            values = as_lists
                .into_iter()
                .flat_map(|(_, list)| list.items())
                .collect();
            lists += 1;
        }
    }

    /// A list, with the name of its items' type where a wrapper gives it.
    fn as_list<'a>(&self, name: &str, value: Node<'a>) -> Option<(Option<Cow<'a, str>>, Node<'a>)> {
        let wraps = matches!(self.wrapping, Wrapping::Json(_))
            && self
                .wrapping
                .envelope()
                .is_some_and(|envelope| envelope.wraps_lists)
            && !name.is_empty();
        let mut members = value.entries();
        match (members.next(), members.next()) {
            (Some((type_name, list)), None) if wraps && list.is_list() => {
                Some((Some(type_name), list))
            }
            _ => value.is_list().then_some((None, value)),
        }
    }

    fn kind(&self, name: &str, type_name: &str, values: &[Node]) -> Kind {
        if values.is_empty() {
            return Kind::Unknown("the saved reply has no value for it");
        }
        if values.iter().all(|value| value.is_object()) {
            return self.object(type_name, values);
        }
        let meaning = number::meaning(name);
        let scalars: Option<Vec<_>> = values
            .iter()
            .map(|&value| self.scalar(name, meaning, value))
            .collect();
        match scalars.and_then(|scalars| scalars.into_iter().reduce(wider)) {
            Some(Scalar::Text) if values.iter().all(|&value| holds_json(value)) => Kind::JsonText,
            // An epoch time is 0 where it is not set, so one real time speaks for the rest.
            Some(Scalar::Integer) if number::names_a_time(name) && self.are_epoch_times(values) => {
                Kind::Scalar(Scalar::Time)
            }
            Some(scalar) => Kind::Scalar(scalar),
            None => Kind::Unknown("its values in the saved reply have different shapes"),
        }
    }

    fn are_epoch_times(&self, values: &[Node]) -> bool {
        let envelope = self.wrapping.envelope();
        have_digits(values, 13)
            || (envelope.is_some_and(|envelope| envelope.counts_in_seconds)
                && have_digits(values, 10))
    }

    fn object(&self, type_name: &str, objects: &[Node]) -> Kind {
        let mut members: Vec<(Cow<str>, Vec<Node>)> = Vec::new();
        let mut places = HashMap::new();
        for (name, value) in objects.iter().flat_map(|object| object.entries()) {
            let place = *places.entry(name.clone()).or_insert_with(|| {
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
            .map(|(name, values)| self.param(&name, values));
        Kind::object(type_name, fields.collect())
    }

    fn scalar(&self, name: &str, meaning: Meaning, value: Node) -> Option<Scalar> {
        Some(match value.text()? {
            _ if value.is_bool() => Scalar::Bool,
            digits if value.is_number() => self.number(meaning, &digits),
            text => self.text(name, meaning, &text),
        })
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

fn is_blank(value: Node) -> bool {
    !value.is_list()
        && value.entries().next().is_none()
        && value.text().is_none_or(|text| text.is_empty())
}

fn holds_json(value: Node) -> bool {
    let text = value.text().unwrap_or_default();
    text.starts_with("{\"") && text.parse::<kaifang::RawJson>().is_ok()
}

fn have_digits(values: &[Node], count: usize) -> bool {
    let numbers = values.iter().filter(|value| value.is_number());
    let set = numbers.filter_map(|number| number.text().filter(|digits| digits != "0"));
    let mut set = set.map(|digits| digits.len());
    set.next() == Some(count) && set.all(|length| length == count)
}
