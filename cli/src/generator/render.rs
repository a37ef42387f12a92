//! A module as source text, laid out as rustfmt would, so that users need no formatter.

use kaifang::Verb;

use super::{
    model::{Field, Module, REPLY, Role, Struct},
    names, paging, prose,
    schema::{Kind, Param, Request, Scalar},
    success,
};

/// rustfmt's `max_width` and `attr_fn_like_width`.
const WIDTH: usize = 100;
const ARGUMENTS_WIDTH: usize = 70;

const INDENT: &str = "    ";

pub fn module(module: &Module) -> String {
    let mut source = Source {
        module,
        text: String::new(),
    };
    source.head();
    let (received, sent): (Vec<_>, Vec<_>) = module
        .structs
        .iter()
        .partition(|item| item.role == Role::Received);
    for item in sent {
        source.item(item);
    }
    let reply = module.reply.as_ref().map(|reply| &reply.text);
    if let Some(alias) = reply.filter(|&reply| reply != REPLY) {
        source.line("");
        source.reply_doc();
        source.broken_if_long("", &format!("pub type {REPLY} ="), &format!("{alias};"));
    }
    for item in received {
        source.item(item);
    }
    source.text
}

/// The text of `mod.rs`.
pub fn index(modules: impl IntoIterator<Item = String>) -> String {
    let head = "\
//! Bindings, with a module for each method.

// A program uses only some of the fields, and their names, types and texts are the platforms'.
#![allow(dead_code, missing_docs, clippy::doc_markdown)]
#![allow(clippy::struct_excessive_bools, clippy::struct_field_names)]

";
    modules.into_iter().fold(head.to_owned(), |text, name| {
        text + "pub mod " + &name + ";\n"
    })
}

struct Source<'a> {
    module: &'a Module<'a>,
    text: String,
}

impl Source<'_> {
    fn head(&mut self) {
        let Module {
            schema,
            structs,
            imports,
            ..
        } = self.module;
        match schema.request {
            Some(_) => self.line(&format!("//! `{}`", schema.name)),
            None => self.line("//! Types inferred from a saved reply."),
        }
        let derives = match structs.iter().map(|item| item.role).max() {
            Some(Role::Received) => vec!["Deserialize", "Serialize"],
            Some(Role::Sent) => vec!["Serialize"],
            Some(Role::Request) | None => Vec::new(),
        };
        let uses = [
            ("kaifang", imports.iter().copied().collect::<Vec<_>>()),
            ("serde", derives),
        ];
        if uses.iter().any(|(_, items)| !items.is_empty()) {
            self.line("");
        }
        for (package, items) in uses {
            match &items[..] {
                [] => {}
                [item] => self.line(&format!("use {package}::{item};")),
                items => self.line(&format!("use {package}::{{{}}};", items.join(", "))),
            }
        }
    }

    fn item(&mut self, item: &Struct) {
        self.line("");
        let camel_case = match (item.role, &self.module.schema.request) {
            (Role::Request, Some(request)) => self.request_head(request),
            _ => self.serde_head(item),
        };
        if item.fields.is_empty() {
            self.line(&format!("pub struct {};", item.name));
            return;
        }
        let opening = format!("pub struct {}", item.name);
        let joint = if opening.len() + " {".len() > WIDTH {
            '\n'
        } else {
            ' '
        };
        self.line(&format!("{opening}{joint}{{"));
        for field in &item.fields {
            self.field(field, item.role, camel_case);
        }
        self.line("}");
    }

    /// Writes what goes above a request, and tells whether its fields are sent in camel case.
    fn request_head(&mut self, request: &Request) -> bool {
        let schema = self.module.schema;
        let mut paragraphs = prose::paragraphs(&request.description);
        for title in prose::paragraphs(&request.title).into_iter().rev() {
            if !paragraphs.contains(&title) {
                paragraphs.insert(0, title);
            }
        }
        self.doc("", &paragraphs);

        let response = match &self.module.reply {
            // The macro sees no list behind an alias, and would take an empty one for a lost answer.
            Some(reply) if reply.text.starts_with("Vec<") && success::is_a_read(schema) => {
                &reply.text
            }
            Some(_) => REPLY,
            None => "()",
        };
        let mut keys = vec![
            format!("platform = \"{}\"", request.platform),
            format!("method = {:?}", schema.name),
            format!("response = {response}"),
        ];
        if !self.module.payload_path.is_empty() {
            keys.push(format!(
                "payload = {:?}",
                self.module.payload_path.join(".")
            ));
        }
        let judges = success::keys(schema);
        if response.starts_with("Vec<") && !self.module.payload_path.is_empty() && judges.is_empty()
        {
            // A read that finds nothing may answer `{}`, and it is not marked `idempotent`.
            keys.push("marks = []".to_owned());
        }
        keys.extend(judges);
        if let Some(verb) = request.verb {
            keys.push(format!(
                "verb = {:?}",
                if verb == Verb::Get { "GET" } else { "POST" }
            ));
        }
        if schema.reply.whole {
            keys.push("whole_reply".to_owned());
        }
        if let Some(groups) = paging::keys(self.module) {
            let lines = groups.map(|group| format!("{INDENT}{INDENT}{}", group.join(", ")));
            keys.push(format!("paged(\n{}\n{INDENT})", lines.join(",\n")));
        }
        // rustfmt leaves alone an attribute that has a type in it, so this one may fill its line.
        self.attribute("", "open_api", &keys, WIDTH);
        self.line("#[derive(Debug, Clone)]");
        request.catalogue.declaration.camel_case
    }

    /// Writes what goes above any other struct, and tells whether it renames to camel case.
    fn serde_head(&mut self, item: &Struct) -> bool {
        if item.name == REPLY {
            self.reply_doc();
        } else {
            let mut paragraphs = prose::paragraphs(item.description);
            paragraphs.truncate(1);
            self.doc("", &paragraphs);
        }
        self.line(match item.role {
            Role::Received => "#[derive(Debug, Clone, Default, Serialize, Deserialize)]",
            _ if item.fields.iter().all(|field| field.ty.has_default) => {
                "#[derive(Debug, Clone, Default, Serialize)]"
            }
            _ => "#[derive(Debug, Clone, Serialize)]",
        });
        let renames = |camel| {
            item.fields
                .iter()
                .filter(|f| needs_rename(f, camel))
                .count()
        };
        let camel_case = renames(true) < renames(false);
        if camel_case {
            self.line("#[serde(rename_all = \"camelCase\")]");
        }
        camel_case
    }

    fn reply_doc(&mut self) {
        let Module {
            schema, structs, ..
        } = self.module;
        match structs.first().filter(|first| first.role == Role::Request) {
            Some(request) => self.line(&format!("/// The reply to [`{}`].", request.name)),
            None if schema.reply.whole => {
                self.line("/// The payload, for a request with `response = Reply, whole_reply`.");
            }
            None => self.line("/// The payload, for a request with `response = Reply`."),
        }
    }

    fn field(&mut self, field: &Field, role: Role, camel_case: bool) {
        let Field { param, name, ty } = field;
        let mut paragraphs = prose::paragraphs(&param.description);
        paragraphs.extend(ty.untyped.map(|why| format!("Untyped: {why}.")));
        self.doc(INDENT, &paragraphs);

        let mut keys = Vec::new();
        if needs_rename(field, camel_case) {
            keys.push(format!("rename = {:?}", param.name));
        }
        match role {
            Role::Request => keys.extend(request_keys(param)),
            Role::Received if param.lists > 0 => keys.push("default".to_owned()),
            Role::Received | Role::Sent => {}
        }
        let attribute = if role == Role::Request {
            "open_api"
        } else {
            "serde"
        };
        self.attribute(INDENT, attribute, &keys, ARGUMENTS_WIDTH);
        self.broken_if_long(INDENT, &format!("pub {name}:"), &format!("{},", ty.text));
    }

    fn doc(&mut self, indent: &str, paragraphs: &[String]) {
        for (index, paragraph) in paragraphs.iter().enumerate() {
            if index > 0 {
                self.line(&format!("{indent}///"));
            }
            for line in prose::markdown(paragraph, WIDTH - indent.len() - "/// ".len()) {
                self.line(&format!("{indent}/// {line}"));
            }
        }
    }

    fn attribute(&mut self, indent: &str, name: &str, keys: &[String], keys_width: usize) {
        if keys.is_empty() {
            return;
        }
        let joined = keys.join(", ");
        let line = format!("{indent}#[{name}({joined})]");
        let fits = line.len() <= WIDTH && !line.contains('\n');
        if fits && (joined.len() <= keys_width || keys.len() == 1) {
            self.line(&line);
        } else {
            let keys = keys.join(&format!(",\n{indent}{INDENT}"));
            self.line(&format!(
                "{indent}#[{name}(\n{indent}{INDENT}{keys}\n{indent})]"
            ));
        }
    }

    fn broken_if_long(&mut self, indent: &str, left: &str, right: &str) {
        if indent.len() + left.len() + " ".len() + right.len() <= WIDTH {
            self.line(&format!("{indent}{left} {right}"));
        } else {
            self.line(&format!("{indent}{left}\n{indent}{INDENT}{right}"));
        }
    }

    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }
}

fn needs_rename(field: &Field, camel_case: bool) -> bool {
    field.name.ends_with('_') || names::implied(&field.name, camel_case) != field.param.name
}

/// The keys for a request's own field: the limits that apply to its type, and `json`.
fn request_keys(param: &Param) -> Vec<String> {
    let limits = &param.limits;
    let (mut min, mut max, mut max_len) = (None, None, None);
    match param.kind {
        Kind::Scalar(Scalar::Text | Scalar::Masked) | Kind::Bytes => max_len = limits.max_len,
        Kind::Scalar(Scalar::Id | Scalar::Integer | Scalar::Decimal | Scalar::Fen)
            if limits
                .min
                .zip(limits.max)
                .is_none_or(|(min, max)| min <= max) =>
        {
            (min, max) = (limits.min, limits.max);
        }
        _ => {}
    }
    let max_items = limits.max_items.filter(|_| param.lists > 0);
    let keys = [
        matches!(param.kind, Kind::JsonText).then(|| "json".to_owned()),
        min.map(|min| format!("min = {min}")),
        max.map(|max| format!("max = {max}")),
        max_len.map(|max_len| format!("max_len = {max_len}")),
        max_items.map(|max_items| format!("max_items = {max_items}")),
    ];
    keys.into_iter().flatten().collect()
}
