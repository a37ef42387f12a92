//! The keys that say how a method fails, as far as its description shows that.

use super::{
    schema::{Kind, Param, Scalar, Schema},
    wording::{among, says, words},
};

/// The words of a flag's name: one of the first list, with any of the second.
const SUCCESS: &str = "success successful succeed succeeded succ suc";
const FILLERS: &str = "biz exec flag is res response result";
/// The words of a method that checks something, and of a flag that is its answer.
const CHECKS: &str = "check exist exists match validate verify";
const ANSWERS: &str = "校验 验证 核验 存在 匹配 一致 通过";
const READS: &str = "get list query search";
/// The last words of the names by which a row can be known.
const IDS: &str = "code id no number oid sn tid";

/// A member, and the path of names that leads to it.
struct Member<'a> {
    path: String,
    param: &'a Param,
}

/// The `flag` or `flag_is_answer` of a method, and its `batch`.
pub fn keys(schema: &Schema) -> Vec<String> {
    let (Some(request), Some(payload)) = (&schema.request, &schema.reply.payload) else {
        return Vec::new();
    };
    let received = members(fields_of(payload).filter(|_| payload.lists == 0));
    let flag = received.iter().find(|member| is_flag(member.param));
    let flag = flag.map(|Member { path, param }| {
        if is_named(schema, CHECKS) && says(&param.description, ANSWERS) {
            "flag_is_answer".to_owned()
        } else {
            format!("flag = {path:?}")
        }
    });
    let bare = Member {
        path: String::new(),
        param: payload,
    };
    let sent = members(request.params.iter());
    let batch = (received.iter().chain([&bare])).find_map(|rows| batch(rows, &sent));
    flag.into_iter().chain(batch).collect()
}

/// Whether the method's name says that it only reads.
pub fn is_a_read(schema: &Schema) -> bool {
    is_named(schema, READS)
}

fn is_named(schema: &Schema, verbs: &str) -> bool {
    let last = schema.name.rsplit(['.', '/']).next().unwrap_or_default();
    words(last).iter().any(|word| among(verbs, word))
}

/// A list is a batch's answers only if its rows have a flag, and an id that the rows of a sent list have too.
fn batch(rows: &Member, sent: &[Member]) -> Option<String> {
    let members = || fields_of(rows.param).filter(|member| is_a_step(member));
    let flag = members()
        .find(|member| is_flag(member))
        .filter(|_| rows.param.lists == 1)?;
    let mut ids = members().filter(|member| {
        let is_scalar = member.lists == 0
            && matches!(member.kind, Kind::Scalar(kind) if kind != Scalar::Masked);
        is_scalar
            && words(&member.name)
                .last()
                .is_some_and(|last| among(IDS, last))
    });
    let (id, list) = ids.find_map(|id| {
        let mut lists = sent
            .iter()
            .filter(|list| list.param.lists == 1 && has_id(list.param, &id.name));
        Some((id, lists.next().filter(|_| lists.next().is_none())?))
    })?;
    let rows = Some(&rows.path).filter(|path| !path.is_empty());
    let rows = rows
        .map(|path| format!("rows = {path:?}, "))
        .unwrap_or_default();
    Some(format!(
        "batch(sent = {:?}, {rows}id = {:?}, flag = {:?})",
        list.path, id.name, flag.name
    ))
}

/// Whether the list's rows have this member, or are such values, as those of `order_ids` are.
fn has_id(list: &Param, id: &str) -> bool {
    let (name, id_words) = (words(&list.name).concat(), words(id).concat());
    let is_of_ids = matches!(list.kind, Kind::Scalar(_))
        && name
            .strip_prefix(&id_words)
            .is_some_and(|rest| among("s list", rest));
    is_of_ids || fields_of(list).any(|member| member.name == id)
}

fn is_flag(param: &Param) -> bool {
    let words = words(&param.name);
    let mut telling = words.iter().filter(|word| !among(FILLERS, word));
    let is_named_so =
        telling.next().is_some_and(|word| among(SUCCESS, word)) && telling.next().is_none();
    is_named_so && param.lists == 0 && matches!(param.kind, Kind::Scalar(Scalar::Bool))
}

/// These members, and then those one wrapper down.
fn members<'a>(params: impl Iterator<Item = &'a Param>) -> Vec<Member<'a>> {
    let outer: Vec<_> = params.filter(|param| is_a_step(param)).collect();
    let member = |prefix: &str, param: &'a Param| Member {
        path: format!("{prefix}{}", param.name),
        param,
    };
    let wrappers = outer.iter().filter(|param| param.lists == 0);
    let inner = wrappers.flat_map(|&wrapper| {
        let inner = fields_of(wrapper).filter(|param| is_a_step(param));
        inner.map(move |param| member(&format!("{}.", wrapper.name), param))
    });
    outer
        .iter()
        .map(|param| member("", param))
        .chain(inner)
        .collect()
}

fn fields_of(param: &Param) -> impl Iterator<Item = &Param> {
    match &param.kind {
        Kind::Object { fields, .. } => fields.iter(),
        _ => [].iter(),
    }
}

/// Whether the name can stand in a path.
pub fn is_a_step(param: &Param) -> bool {
    !param.name.is_empty() && (param.name.chars()).all(|c| c.is_ascii_alphanumeric() || c == '_')
}
