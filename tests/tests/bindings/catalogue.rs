//! Every TOP and Kuaishou binding against the platform's own description of its method.
//!
//! Run with `cargo test -p kaifang-tests --test bindings -- --ignored`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use kaifang::{Client, Platform};
use kaifang_sandbox::{Received, Sandbox};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::binding::{Binding, declarations};
use crate::reply_fields::Fields;
use crate::{sandboxed, table};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Description {
    verb: Option<String>,
    #[serde(default)]
    request_params: Vec<Param>,
    response_params: Vec<Param>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Param {
    pub name: String,
    r#type: String,
    required: bool,
    #[serde(rename = "subParams")]
    children: Vec<Param>,
    max_length: Option<u64>,
    max_list_size: Option<u64>,
    min_value: Option<u64>,
    max_value: Option<u64>,
}

impl Param {
    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn is_struct(&self) -> bool {
        !self.children.is_empty()
    }

    pub fn is_list(&self) -> bool {
        self.r#type.ends_with("[]")
    }

    /// A value of the described type, with every field filled in.
    fn sample(&self) -> Value {
        let name = self.name.to_lowercase();
        let is_time = ["time", "created", "modified"]
            .iter()
            .any(|word| name.contains(word));
        let one = match self.r#type.trim_end_matches(['[', ']', ' ']) {
            _ if self.is_struct() => self
                .children
                .iter()
                .map(|child| (&child.name, child.sample()))
                .collect(),
            "Boolean" => json!(true),
            "Number" if is_time => json!(1_591_274_070_333_u64),
            "Number" => json!(1),
            kind if kind == "Date" || is_time => json!("2016-01-01 12:00:00"),
            _ => json!("1"),
        };
        if self.is_list() { json!([one]) } else { one }
    }
}

/// TOP's descriptions are sorted into folders that a method's name does not give away.
fn describe(platform: &str, method: &str) -> Description {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../shared/catalog")
        .join(platform);
    let entries = fs::read_dir(&root).unwrap_or_else(|error| panic!("{}: {error}", root.display()));
    let folders: Vec<PathBuf> = entries
        .map(|entry| entry.unwrap().path())
        // Two of TOP's methods are not in the catalogue.
        .chain([
            root,
            Path::new(env!("CARGO_MANIFEST_DIR")).join("cases/top_descriptions"),
        ])
        .collect();
    let file = format!("{}.json", method.replace('.', "_"));
    let text = folders
        .iter()
        .find_map(|folder| fs::read(folder.join(&file)).ok());
    serde_json::from_slice(&text.unwrap_or_else(|| panic!("{method} is not in the catalogue")))
        .unwrap()
}

/// The paths of the described parameters that `keep` picks, such as `consign_pkgs.goods.num`.
fn described(params: &[Param], keep: fn(&Param) -> bool) -> BTreeSet<String> {
    let mut paths = BTreeSet::new();
    for param in params.iter().filter(|param| keep(param)) {
        paths.insert(param.name.clone());
        let inner = described(&param.children, keep);
        paths.extend(inner.iter().map(|inner| format!("{}.{inner}", param.name)));
    }
    paths
}

/// The paths of the parameters that arrived.
fn sent(received: &Received, description: &Description) -> BTreeSet<String> {
    fn paths(value: &Value) -> Vec<String> {
        match value {
            // TOP sends a struct as JSON inside the text.
            Value::String(text) if text.starts_with(['[', '{']) => {
                paths(&serde_json::from_str(text).unwrap())
            }
            Value::Array(items) => items.iter().flat_map(paths).collect(),
            Value::Object(fields) => fields
                .iter()
                .flat_map(|(name, value)| {
                    let inner = paths(value)
                        .into_iter()
                        .map(move |inner| format!("{name}.{inner}"));
                    inner.chain([name.clone()])
                })
                .collect(),
            _ => Vec::new(),
        }
    }
    let names = description
        .request_params
        .iter()
        .map(|param| param.name.clone());
    let files = names.filter(|name| received.file(name).is_some());
    files.chain(paths(received.params())).collect()
}

async fn check_requests<P: Platform>(
    platform: &str,
    sandbox: &Sandbox,
    client: Client<P>,
    bindings: Vec<Binding<P>>,
) {
    assert_eq!(
        bindings.len(),
        declarations(platform).len(),
        "a binding is not in the table"
    );
    for binding in bindings {
        let method = binding.endpoint.method();
        let description = describe(platform, method);
        let params = &description.request_params;

        let (least, _) = binding.least.try_send(sandbox, &client, "{}").await;
        assert_eq!(
            sent(&least, &description),
            described(params, |param| param.required),
            "required by {method}"
        );
        let (most, _) = binding.most.try_send(sandbox, &client, "{}").await;
        assert_eq!(
            sent(&most, &description),
            described(params, |_| true),
            "taken by {method}"
        );
        if platform == "kuaishou" {
            assert_eq!(
                Some(most.verb()),
                description.verb.as_deref(),
                "verb of {method}"
            );
        }
    }
}

async fn check_replies<P: Platform>(
    platform: &str,
    sandbox: &Sandbox,
    client: Client<P>,
    bindings: Vec<Binding<P>>,
) {
    let (fields, nothing) = (Fields::default(), Param::default());
    for binding in bindings {
        let method = binding.endpoint.method();
        let whole = Param {
            children: describe(platform, method).response_params,
            ..Param::default()
        };
        let payload = if platform == "top" || binding.endpoint.is_whole_reply() {
            &whole
        } else {
            let lost = whole
                .children
                .iter()
                .find(|param| param.is_struct() && param.name != "data");
            assert!(lost.is_none(), "{method} needs `whole_reply`");
            whole.child("data").unwrap_or(&nothing)
        };
        let steps = binding
            .endpoint
            .payload()
            .into_iter()
            .flat_map(|path| path.split('.'));
        let response = steps.fold(payload, |param, step| param.child(step).unwrap());
        (binding.walk_reply)(&fields, response).unwrap_or_else(|error| panic!("{method}: {error}"));
        // The sandbox puts whatever it is given under `data`.
        if binding.endpoint.is_whole_reply() {
            continue;
        }
        // The names fit; reading a reply that has every field shows that the types do too.
        // Its rows answer none of those that were sent, which fails a batch.
        let (_, reply) = binding
            .least
            .try_send(sandbox, &client, payload.sample())
            .await;
        let error = reply.err().filter(|error| error.batch().is_none());
        assert!(error.is_none(), "{error:?}");
    }
    assert_eq!(fields.undescribed(), [""; 0], "no reply has these fields");
    println!("{platform}: {} reply fields checked", fields.count());
}

#[tokio::test]
#[ignore = "needs the method catalogues in ../shared/catalog"]
async fn requests_have_the_described_names_required_parameters_and_verbs() {
    let sandbox = Sandbox::start().await.unwrap();
    check_requests("top", &sandbox, sandboxed::top(&sandbox), table::top()).await;
    check_requests(
        "kuaishou",
        &sandbox,
        sandboxed::kuaishou(&sandbox),
        table::kuaishou(),
    )
    .await;
}

#[tokio::test]
#[ignore = "needs the method catalogues in ../shared/catalog"]
async fn replies_have_the_described_names_and_types() {
    let sandbox = Sandbox::start().await.unwrap();
    check_replies("top", &sandbox, sandboxed::top(&sandbox), table::top()).await;
    check_replies(
        "kuaishou",
        &sandbox,
        sandboxed::kuaishou(&sandbox),
        table::kuaishou(),
    )
    .await;
}

/// Kuaishou's descriptions give their limits only in prose.
#[test]
#[ignore = "needs the method catalogues in ../shared/catalog"]
fn top_requests_declare_the_described_limits() {
    for (method, source) in declarations("top") {
        for mut param in describe("top", &method).request_params {
            // Its description says 999 in the figure, and 20 in words.
            if method == "taobao.top.oaid.decrypt" {
                param.max_list_size = Some(20);
            }
            let limits = [
                ("max_len", param.max_length),
                ("max_items", param.max_list_size),
                // An unsigned type says this much.
                ("min", param.min_value.filter(|min| *min > 0)),
                ("max", param.max_value),
            ];
            for (key, limit) in limits
                .into_iter()
                .filter_map(|(key, limit)| Some((key, limit?)))
            {
                let (before, _) = source.split_once(&format!("pub {}:", param.name)).unwrap();
                let attribute = before.trim_end().lines().last().unwrap();
                let mut keys = attribute.split(['(', ',', ')']).map(str::trim);
                let wanted = format!("{key} = {limit}");
                assert!(
                    keys.any(|key| key == wanted),
                    "{method}: `{}` needs `{wanted}`",
                    param.name
                );
            }
        }
    }
}
