//! The keys of `paged(...)`, for a list whose description leaves no doubt how it is paged.
//!
//! A wrong key would lose rows in silence, and a missing one only leaves the loop to the user.

use super::{
    model::{Field, Module, Role, Struct},
    schema::{Kind, Scalar},
    wording::{among, says, words},
};
use crate::input;

const PAGES: &str = "cur_page current_page current_page_no page page_index page_no page_num \
    page_number to_page";
const SIZES: &str = "limit page_rows page_size per_page per_page_size";
const TOTALS: &str = "total total_count total_item total_item_count total_num total_number \
    total_record total_record_count total_records total_result total_results total_size";
/// Said of a total that counts something else.
const NOT_ALL_ROWS: &str = "当前页 本页 非总数 页数 金额 第一页 page";
const FLAGS: &str = "has_more has_next has_next_page";
const CURSORS: &str = "cursor pcursor";
const END_MARKS: [&str; 3] = ["nomore", "no_more", "no more"];
/// Words of the fields by which a success can still be a failure.
const VERDICTS: &str = "code err errcode errno error errors fail failed message msg ok result ret \
    status succ succeed succeeded success successful";

/// A field, with the Rust path that reaches it.
struct Reached<'a> {
    path: String,
    field: &'a Field<'a>,
}

impl Reached<'_> {
    fn is(&self, names: &str, scalar: Scalar) -> bool {
        let param = self.field.param;
        among(names, &words(&param.name).join("_"))
            && param.lists == 0
            && matches!(param.kind, Kind::Scalar(kind) if kind == scalar)
    }

    /// Its description in lower case, without spaces or the signs that lead to a value.
    fn wording(&self) -> String {
        let text = input::narrow(&self.field.param.description).to_lowercase();
        text.replace([' ', ':', '值', '为', '是'], "")
    }
}

/// The only field of these names, if it has this type.
fn find<'a>(fields: &'a [Reached<'a>], names: &str, scalar: Scalar) -> Option<&'a Reached<'a>> {
    let mut found = fields.iter().filter(|field| field.is(names, scalar));
    found.next().filter(|_| found.next().is_none())
}

/// The keys in groups, each of which suits a line.
pub fn keys(module: &Module) -> Option<[Vec<String>; 3]> {
    let request = module.structs.first().filter(|s| s.role == Role::Request)?;
    let sent = reach(module, request, "");
    let reply = module.reply.as_ref()?;
    // A bare list does not say where it ends.
    let reply = module.find(reply).filter(|item| item.name == reply.text)?;
    let received = reach(module, reply, "");
    // The stream would take a failure for an empty list.
    let is_verdict = |reached: &Reached| {
        let param = reached.field.param;
        let last = words(&param.name).pop().unwrap_or_default();
        param.lists == 0 && among(VERDICTS, &last) && !reached.is(TOTALS, Scalar::Integer)
    };
    if received.iter().any(is_verdict) {
        return None;
    }
    let rows = rows(module, &received)?;
    if sent.iter().any(|field| field.field.name.contains("cursor")) {
        let [position, end] = by_cursor(&sent, &received)?;
        return Some([rows, position, end]);
    }
    let mut position = by_number(&sent).or_else(|| by_offset(&sent))?;
    position.extend(size(&sent));
    Some([rows, position, end(&sent, &received)?])
}

/// The fields of a struct and of the structs in it. Those of a request must be there on every page.
fn reach<'a>(module: &'a Module, item: &'a Struct, prefix: &str) -> Vec<Reached<'a>> {
    let mut reached = Vec::new();
    for field in &item.fields {
        let path = format!("{prefix}{}", field.name);
        let has_fields =
            matches!(&field.param.kind, Kind::Object { fields, .. } if !fields.is_empty());
        let inner = module.find(&field.ty);
        match inner.filter(|_| has_fields && field.param.lists == 0) {
            Some(inner) if item.role == Role::Received => {
                reached.extend(reach(module, inner, &format!("{path}?.")));
            }
            Some(inner) if field.param.required => {
                reached.extend(reach(module, inner, &format!("{path}.")));
            }
            _ => reached.push(Reached { path, field }),
        }
    }
    reached
}

fn rows(module: &Module, received: &[Reached]) -> Option<Vec<String>> {
    let mut lists = received.iter().filter(|list| list.field.param.lists > 0);
    let rows = lists.next().filter(|_| lists.next().is_none())?;
    if rows.field.param.lists > 1 {
        return None;
    }
    let item = module.find(&rows.field.ty)?;
    let mut keys = vec![
        format!("rows = {}", rows.path),
        format!("item = {}", item.name),
    ];
    // Any other id may be shared by several rows, which would then be dropped as repeats.
    let is_id = |field: &Field| {
        let is_hashable = matches!(field.param.kind, Kind::Scalar(Scalar::Id | Scalar::Text));
        field.name == "id" && field.param.lists == 0 && is_hashable
    };
    keys.extend(item.fields.iter().any(is_id).then(|| "id = id".to_owned()));
    Some(keys)
}

fn by_number(sent: &[Reached]) -> Option<Vec<String>> {
    let page = find(sent, PAGES, Scalar::Integer)?;
    let (param, wording) = (page.field.param, page.wording());
    let states = |number: &str| {
        [
            "从",
            "以",
            "默认",
            "首页",
            "第一页",
            "开始",
            "大于等于",
            ">=",
            "from",
            "default",
        ]
        .iter()
        .any(|lead| number_after(&wording, lead) == Some(number))
    };
    let from_zero = states("0") || says(&wording, "0第一页 0开始");
    let from_one = states("1")
        || says(&wording, "大于0 大于零 1代表第一页")
        || param.limits.min == Some(1.into());
    let mut keys = vec![format!("page = {}", page.path)];
    match (from_zero, from_one) {
        (true, false) => keys.push("first_page = 0".to_owned()),
        (false, true) => {}
        // The caller gives the first number, and either way the next is one more.
        (false, false) if param.required => {}
        _ => return None,
    }
    (!says(&wording, "每页多少 每页的 大小 游标")).then_some(keys)
}

fn by_offset(sent: &[Reached]) -> Option<Vec<String>> {
    let offset = find(sent, "offset", Scalar::Integer)?;
    let wording = offset.wording();
    let counts_rows = says(&wording, "偏移 下标 起始位置") && !says(&wording, "页码");
    let is_alone = !sent.iter().any(|field| field.is(PAGES, Scalar::Integer));
    (counts_rows && is_alone).then(|| vec![format!("offset = {}", offset.path)])
}

/// Only where the description gives the mark that ends the list.
fn by_cursor(sent: &[Reached], received: &[Reached]) -> Option<[Vec<String>; 2]> {
    let cursor = find(sent, CURSORS, Scalar::Text)?;
    let next = find(received, CURSORS, Scalar::Text)?;
    let said = [cursor, next].map(|reached| &*reached.field.param.description);
    let mut marks = (END_MARKS.iter()).filter(|mark| said.iter().any(|text| text.contains(*mark)));
    let mark = marks.next().filter(|_| marks.next().is_none())?;
    let mut position = vec![format!("cursor = {}", cursor.path)];
    if let Some(page) = find(sent, PAGES, Scalar::Integer) {
        position.push(
            page.field
                .param
                .required
                .then(|| format!("page = {}", page.path))?,
        );
    }
    position.extend(size(sent));
    let end = vec![format!("next = {}", next.path), format!("end = {mark:?}")];
    Some([position, end])
}

fn size(sent: &[Reached]) -> Vec<String> {
    let Some(size) = find(sent, SIZES, Scalar::Integer) else {
        return Vec::new();
    };
    let default = number_after(&size.wording(), "默认").and_then(|n| n.parse::<u16>().ok());
    let default = default.filter(|&default| default > 0 && !size.field.param.required);
    let mut keys = vec![format!("size = {}", size.path)];
    keys.extend(default.map(|default| format!("default_size = {default}")));
    keys
}

/// How the reply says that the list has ended, if it does.
fn end(sent: &[Reached], received: &[Reached]) -> Option<Vec<String>> {
    let total = find(received, TOTALS, Scalar::Integer).filter(|total| {
        let wording = total.wording();
        says(&wording, "总 所有 全部 total") && !says(&wording, NOT_ALL_ROWS)
    });
    let mut keys = Vec::from_iter(total.map(|total| format!("total = {}", total.path)));
    if let Some(flag) = find(received, FLAGS, Scalar::Bool) {
        keys.push(format!("has_next = {}", flag.path));
        let switch = find(sent, "use_has_next", Scalar::Bool);
        keys.extend(switch.map(|switch| format!("has_next_if = {}", switch.path)));
    }
    (!keys.is_empty()).then_some(keys)
}

/// The digits that follow a phrase, the first time that any do.
fn number_after<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    text.split(phrase).skip(1).find_map(|rest| {
        let end = rest.find(|c: char| !c.is_ascii_digit());
        Some(&rest[..end.unwrap_or(rest.len())]).filter(|digits| !digits.is_empty())
    })
}
