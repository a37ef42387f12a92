//! Orders and refunds as rows and columns.

mod cell;
mod column;
mod shape;

use kaifang::platform::Node;
use serde::de::DeserializeOwned;

pub use self::{
    cell::{Cell, Kind, local_time},
    column::Column,
};

#[derive(Debug, Clone)]
pub struct Table {
    pub columns: Vec<Column>,
    /// The list that gives a row for each of its items.
    pub lines: Option<&'static str>,
}

impl Table {
    pub fn of<T: DeserializeOwned>() -> Self {
        Self {
            columns: shape::columns::<T>(),
            lines: None,
        }
    }

    pub fn has(&self, field: &str) -> bool {
        self.columns.iter().any(|column| column.is_of(field))
    }

    /// Drops a field's column, or all the columns under it.
    pub fn remove(&mut self, field: &str) {
        self.columns.retain(|column| !column.is_of(field));
    }

    /// The columns of these fields, in their order, with one for each field that has none yet.
    pub fn select(&self, fields: &[String]) -> Self {
        let mut columns: Vec<Column> = Vec::new();
        for field in fields {
            let known = self.columns.iter().filter(|column| column.is_of(field));
            let mut wanted: Vec<_> = known.cloned().collect();
            if wanted.is_empty() {
                wanted.push(Column::new(field, Kind::of_unknown(field)));
            }
            wanted.retain(|column| columns.iter().all(|taken| taken.name != column.name));
            columns.extend(wanted);
        }
        Self { columns, ..*self }
    }

    pub fn titles(&self) -> impl Iterator<Item = &str> {
        (self.columns.iter()).map(|column| column.title.unwrap_or(&column.name))
    }

    pub fn names(&self) -> Vec<String> {
        let names = self.columns.iter().map(|column| column.name.clone());
        names.collect()
    }

    /// A row for each of a record's lines. A record without any still has one.
    pub fn rows<'a>(&self, record: Node<'a>) -> Vec<Vec<Cell<'a>>> {
        let mut lines = Vec::new();
        if let Some(list) = self.lines {
            gather(record, list, &mut lines);
        }
        if lines.is_empty() {
            lines.push(Node::empty());
        }
        let row = |(place, line)| {
            let cells = self.columns.iter().map(|column| {
                match self.lines.and_then(|list| column.under(list)) {
                    Some(path) => cell(line, path, column),
                    None if column.is_a_total && place > 0 => Cell::Empty,
                    None => cell(record, &column.name, column),
                }
            });
            cells.collect()
        };
        lines.into_iter().enumerate().map(row).collect()
    }
}

/// The values of a list that is not the lines share a cell, each in its item's place.
fn cell<'a>(node: Node<'a>, path: &str, column: &Column) -> Cell<'a> {
    let mut values = Vec::new();
    gather(node, path, &mut values);
    let cell = |value: Node<'a>| match value.text() {
        Some(text) => column.cell(text),
        None if value.is_object() => Cell::Text(value.to_json().into()),
        None => Cell::Empty,
    };
    if let [value] = values[..] {
        return cell(value);
    }
    let texts: Vec<_> = values
        .iter()
        .map(|&value| cell(value).to_string())
        .collect();
    if texts.iter().all(String::is_empty) {
        return Cell::Empty;
    }
    Cell::Text(texts.join("; ").into())
}

/// Finds every value at a path, through any lists on the way or at its end.
fn gather<'a>(node: Node<'a>, path: &str, found: &mut Vec<Node<'a>>) {
    let (name, rest) = path.split_once('.').unwrap_or((path, ""));
    if let Some(member) = node.get(name) {
        gather(member, rest, found);
    } else if let Some(list) = as_list(node) {
        list.items().for_each(|item| gather(item, path, found));
    } else {
        let is_set = path.is_empty() && (node.text().is_some() || node.entries().next().is_some());
        found.push(if is_set { node } else { Node::empty() });
    }
}

/// The list that this is, or that it wraps as in `{"order": [...]}`.
fn as_list(node: Node<'_>) -> Option<Node<'_>> {
    let mut members = node.entries();
    let list = match (members.next(), members.next()) {
        (Some((_, only)), None) => only,
        _ => node,
    };
    list.is_list().then_some(list)
}
