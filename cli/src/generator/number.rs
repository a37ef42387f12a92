//! Which Rust type a number gets. Descriptions call every one `Number`, and much money `String`, so
//! its name and the words about it decide. Where they leave doubt, `Decimal` wins: it reads whole
//! numbers too, and claims no unit.

use super::{
    schema::{Kind, Param, Scalar, Schema},
    wording::{Unit, among, head, says, unit, words},
};

const MONEY: &str = "allowance amount amout amt bail balance budget charge commision commission cost \
    deposit discount fare fee fees freight income money payment postage premium price prices \
    subsidy tax yuan";
/// Names of money that are also given to quantities and to rates.
const NOT_ONLY_MONEY: &str = "amount amt balance cost discount";
const MONEY_SAID: &str = "额 价 费 款 金 付 税 钱 预算 成本 收入 实收 补贴 优惠 消耗 月供 门槛 储值 \
    amount fee price";
const MEASURES: &str = "cpc cpm ctr cvr distance height lat latitude length lng lon longitude \
    percent rate ratio roi score volume weight width";
const COUNTS: &str = "action channel cnt code count cursor date days flag in index level limit \
    method mode num number offset page pages pv qty quantity reason results role scene seconds seq \
    size sort source state status stock tag time times timestamp total type uv version way";
/// Counts that may as well be sums.
const NOT_ONLY_COUNTS: &str = "limit total";
const QUALIFIERS: &str = "end from list start str string to";
const NOT_IDS: [&str; 5] = ["android", "grid", "paid", "valid", "void"];

/// What a number stands for, going by the last word of its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Id,
    Money,
    Fen,
    Measure,
    Count,
    Unknown,
}

pub fn meaning(name: &str) -> Meaning {
    let words = words(name);
    let (last, before) = head(&words, QUALIFIERS);
    let singular = last.trim_end_matches('s');
    let is_id = singular.ends_with("id") && !NOT_IDS.iter().any(|word| singular.ends_with(word));
    match last {
        _ if before.first().is_some_and(|first| first == "is") => Meaning::Count,
        "fen" | "cent" | "cents" => Meaning::Fen,
        "no" if before.iter().any(|word| word == "page") => Meaning::Count,
        _ if among(MONEY, last) || last == "bid" => Meaning::Money,
        _ if is_id || last == "no" => Meaning::Id,
        _ if among(MEASURES, last) => Meaning::Measure,
        _ if among(COUNTS, last) => Meaning::Count,
        _ => Meaning::Unknown,
    }
}

pub fn names_a_time(name: &str) -> bool {
    ends_in("at time timestamp", name)
}

/// Looks at `id` in both `skuIdList` and `id2`, and at `time` in `createTimeFrom`.
fn ends_in(list: &str, name: &str) -> bool {
    among(list, head(&words(name), QUALIFIERS).0)
}

/// The type of a described `Number`, which is `vague` where it may be fen, a time or a fraction
/// without saying so.
pub fn described(name: &str, description: &str, vague: bool) -> Scalar {
    let says = |phrases| says(description, phrases);
    // Some "times" are durations: those state a unit other than milliseconds.
    let is_duration = says("单位 秒 时长 最长 固定") && !says("毫秒");
    let unit = unit(description);
    let may_be_a_sum = unit == Some(Unit::Fen) && says(MONEY_SAID) && !says("个数 件");

    match meaning(name) {
        // An id that can be -1 is a category or a flag, and never a long one.
        Meaning::Id if says("-1") => Scalar::Integer,
        Meaning::Id => Scalar::Id,
        Meaning::Fen => Scalar::Fen,
        // Money's name on a switch, or on a count of points.
        Meaning::Money if unit.is_none() && is_a_switch_or_pieces(description) => Scalar::Integer,
        Meaning::Money => money(name, description, vague),
        Meaning::Measure => Scalar::Decimal,
        Meaning::Unknown if may_be_a_sum => Scalar::Fen,
        Meaning::Count if may_be_a_sum && ends_in(NOT_ONLY_COUNTS, name) => Scalar::Fen,
        _ if unit == Some(Unit::Yuan) || says("位小数 小数点 浮点") => Scalar::Decimal,
        Meaning::Count if vague && names_a_time(name) && !is_duration => Scalar::Time,
        Meaning::Unknown if says("单号 编号 ID id Id") && !says("-1") => Scalar::Id,
        Meaning::Unknown if names_money(description) => Scalar::Decimal,
        // A `Number` that is not vague is a Java `Long`.
        Meaning::Unknown if vague && !is_plainly_whole(description) => Scalar::Decimal,
        Meaning::Count | Meaning::Unknown => Scalar::Integer,
    }
}

/// The type of a `Number` that is named as money.
fn money(name: &str, description: &str, vague: bool) -> Scalar {
    let says = |phrases| says(description, phrases);
    let is_doubtful = ends_in(NOT_ONLY_MONEY, name);
    let is_rate = says("折扣率 打折 几折 比例 费率 千分 万分 百分");
    match unit(description) {
        _ if is_doubtful && is_rate && !says("金额") => Scalar::Decimal,
        Some(Unit::Fen) if !ends_in("yuan", name) => Scalar::Fen,
        None if is_doubtful && says("数 量") && !says(MONEY_SAID) => Scalar::Integer,
        None if vague && !is_rate && !says("元 厘") && !ends_in("yuan", name) => Scalar::Fen,
        _ => Scalar::Decimal,
    }
}

fn names_money(description: &str) -> bool {
    let speaks_of_it = says(description, "金额 价格") || description.ends_with('价');
    speaks_of_it && !is_a_switch_or_pieces(description) && !says(description, "类型 排序")
}

/// Whether a description explains both 0 and 1, or gives pieces as its unit.
fn is_a_switch_or_pieces(description: &str) -> bool {
    ['0', '1'].iter().all(|&code| explains(description, code))
        || says(description, "单位:个 单位：个")
}

/// Whether a digit stands alone before its meaning, as in `1：是`.
fn explains(description: &str, code: char) -> bool {
    description.match_indices(code).any(|(at, _)| {
        let (before, after) = (&description[..at], &description[at + 1..]);
        !before.ends_with(|c: char| c.is_ascii_digit() || c == '.')
            && (after.strip_prefix([':', '：', '-', '=']))
                .is_some_and(|meaning| meaning.trim_start().starts_with(char::is_alphabetic))
    })
}

/// Whether a description counts something, or lists the values of a code.
fn is_plainly_whole(description: &str) -> bool {
    ['0', '1'].iter().any(|&code| explains(description, code))
        || says(
            description,
            "数量 人数 个数 次数 天数 总数 销量 是否 枚举 类型 状态",
        )
}

/// Finds the money among a described method's strings.
///
/// A number is read from text, but inside JSON it is not sent as text. So of a request, only the
/// fields that a flat platform sends as text in any case may change.
pub fn find_money_in_text(schema: &mut Schema) {
    let Some(request) = &mut schema.request else {
        return;
    };
    if request.catalogue.is_flat() {
        request.params.iter_mut().for_each(retype_text);
    }
    let mut received = Vec::from_iter(&mut schema.reply.payload);
    while let Some(param) = received.pop() {
        retype_text(param);
        if let Kind::Object { fields, .. } = &mut param.kind {
            received.extend(fields);
        }
    }
}

fn retype_text(param: &mut Param) {
    if let Kind::Scalar(scalar @ Scalar::Text) = &mut param.kind {
        *scalar = in_text(&param.name, &param.description);
    }
}

/// The type of a described `String`: money where its name and its unit both say so.
fn in_text(name: &str, description: &str) -> Scalar {
    // Several amounts, or words around one, would fail the whole reply.
    let holds_more = says(
        &description.to_lowercase(),
        "逗号 分隔 分割 隔开 多个 列表 区间 价格范围 文案 描述 加密 json",
    ) || ends_in("fees prices", name);
    match (meaning(name), unit(description)) {
        _ if holds_more => Scalar::Text,
        (Meaning::Money, Some(Unit::Yuan)) => Scalar::Decimal,
        (Meaning::Money | Meaning::Fen, Some(Unit::Fen)) if !says(description, "小数") => {
            Scalar::Fen
        }
        _ => Scalar::Text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WHOLE: bool = false;
    const VAGUE: bool = true;

    #[test]
    fn the_name_and_description_decide_the_type() {
        let rows = [
            (WHOLE, "tid", "", Scalar::Id),
            (WHOLE, "parent_cid", "没有时为-1", Scalar::Integer),
            (WHOLE, "is_valid", "", Scalar::Integer),
            (WHOLE, "post_fee", "", Scalar::Decimal),
            (WHOLE, "post_fee", "邮费，单位：分", Scalar::Fen),
            (WHOLE, "post_fee", "单位：元，精确到分", Scalar::Decimal),
            (WHOLE, "total", "合计金额（分）", Scalar::Fen),
            (WHOLE, "total_num", "金额（分）或笔数", Scalar::Integer),
            (
                WHOLE,
                "total_results",
                "评价太多时请拆分，再查",
                Scalar::Integer,
            ),
            (WHOLE, "amount", "购买数量", Scalar::Integer),
            (WHOLE, "flat_price", "1=统一，0=不统一", Scalar::Integer),
            (WHOLE, "price", "取 0-100 或 1-200", Scalar::Decimal),
            (WHOLE, "point_fee", "用掉的积分，单位:个", Scalar::Integer),
            (WHOLE, "by", "按价格或销量排序", Scalar::Integer),
            (WHOLE, "floor", "最低出价", Scalar::Decimal),
            (WHOLE, "discount", "打几折，单位分", Scalar::Decimal),
            (WHOLE, "wait", "等待时长，单位：分", Scalar::Integer),
            (VAGUE, "skuIdList", "", Scalar::Id),
            (VAGUE, "totalFee", "", Scalar::Fen),
            (VAGUE, "settleAmount", "以千分之一分计", Scalar::Decimal),
            (VAGUE, "payTime", "", Scalar::Time),
            (VAGUE, "deliveryTime", "单位：秒", Scalar::Integer),
            (VAGUE, "createTimeFrom", "", Scalar::Time),
            (VAGUE, "minCount", "最小数量", Scalar::Integer),
            (VAGUE, "kind", "1：甲，2：乙", Scalar::Integer),
            (VAGUE, "factor", "", Scalar::Decimal),
        ];
        for (vague, name, description, scalar) in rows {
            assert_eq!(
                described(name, description, vague),
                scalar,
                "{name}: {description}"
            );
        }
    }

    #[test]
    fn text_is_money_only_where_name_and_wording_agree() {
        let rows = [
            ("item_price", "两位小数，单位：元", Scalar::Decimal),
            ("cost_in_yuan_str", "花费（元）", Scalar::Decimal),
            ("post_fee", "单位：分", Scalar::Fen),
            ("item_price", "售价", Scalar::Text),
            ("item_price", "单位：元，多个用逗号隔开", Scalar::Text),
            ("sku_codes", "单位：元", Scalar::Text),
        ];
        for (name, description, scalar) in rows {
            assert_eq!(in_text(name, description), scalar, "{name}: {description}");
        }
    }
}
