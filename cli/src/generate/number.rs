//! Which Rust type a number gets. Descriptions call every one `Number`, so its name and the words
//! about it decide. Where they leave doubt, `Decimal` wins: it reads whole numbers too.

use heck::ToSnakeCase;

use super::schema::Scalar;

const MONEY: &str = "allowance amount amt balance budget commision commission cost deposit discount \
    fare fee freight income money payment postage price tax yuan";
const MEASURES: &str = "distance height lat latitude length lng lon longitude percent rate ratio \
    score volume weight width";
const COUNTS: &str = "action channel cnt code count cursor date days flag in index level limit \
    method mode num number offset page pages pv qty quantity reason results role scene seconds seq \
    size sort source state status stock tag time times timestamp total type uv version way";
const QUALIFIERS: [&str; 5] = ["end", "from", "list", "start", "to"];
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
    let last = last_word(name);
    let among = |words: &str| words.split_whitespace().any(|word| word == last);
    let singular = last.trim_end_matches('s');
    let is_id = singular.ends_with("id") && !NOT_IDS.iter().any(|word| singular.ends_with(word));
    match &*last {
        "fen" | "cent" | "cents" => Meaning::Fen,
        "no" if name.starts_with("page") => Meaning::Count,
        _ if among(MONEY) || last == "bid" => Meaning::Money,
        _ if is_id || last == "no" => Meaning::Id,
        _ if among(MEASURES) => Meaning::Measure,
        _ if among(COUNTS) || name.to_snake_case().starts_with("is_") => Meaning::Count,
        _ => Meaning::Unknown,
    }
}

pub fn names_a_time(name: &str) -> bool {
    matches!(&*last_word(name), "at" | "time" | "timestamp")
}

/// `id` for both `skuIdList` and `id2`, and `time` for `createTimeFrom`.
fn last_word(name: &str) -> String {
    let name = name
        .to_snake_case()
        .replace("in_come", "income")
        .replace("time_stamp", "timestamp");
    let words = name
        .rsplit('_')
        .map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()));
    let mut words = words.skip_while(|word| word.is_empty() || QUALIFIERS.contains(word));
    words.next().unwrap_or_default().to_owned()
}

/// The type of a described `Number`, which is `vague` where it may be fen, a time or a fraction
/// without saying so.
pub fn described(name: &str, description: &str, vague: bool) -> Scalar {
    let says = |words: &[&str]| words.iter().any(|word| description.contains(word));
    // Some "times" are durations: those state a unit other than milliseconds.
    let is_duration = says(&["单位", "秒", "时长", "最长", "固定"]) && !says(&["毫秒"]);
    let has_fraction = says(&[
        "位小数",
        "小数点",
        "浮点",
        "单位元",
        "单位：元",
        "单位:元",
        "（元）",
        "(元)",
    ]);

    match meaning(name) {
        // An id that can be -1 is a category or a flag, and never a long one.
        Meaning::Id if says(&["-1"]) => Scalar::Integer,
        Meaning::Id => Scalar::Id,
        Meaning::Fen => Scalar::Fen,
        Meaning::Money if says_fen(description) => Scalar::Fen,
        Meaning::Money if says(&["数量", "单量", "件数"]) && !says(&["额", "价"]) => {
            Scalar::Integer
        }
        Meaning::Money if vague && !says(&["元", "厘", "千分", "万分", "百分"]) => {
            Scalar::Fen
        }
        Meaning::Money | Meaning::Measure => Scalar::Decimal,
        _ if says(&["金额", "价", "费"]) && says_fen(description) => Scalar::Fen,
        _ if has_fraction => Scalar::Decimal,
        Meaning::Count if vague && names_a_time(name) && !is_duration => Scalar::Time,
        Meaning::Unknown if says(&["单号", "编号", "ID", "id"]) && !says(&["-1"]) => Scalar::Id,
        // A `Number` that is not vague is a Java `Long`.
        Meaning::Unknown if vague || says(&["金额", "价格"]) => Scalar::Decimal,
        Meaning::Count | Meaning::Unknown => Scalar::Integer,
    }
}

/// Whether 分 stands as a unit, and not in 积分, 分页 or 精确到分.
fn says_fen(description: &str) -> bool {
    description.match_indices('分').any(|(at, fen)| {
        let (before, after) = (&description[..at], &description[at + fen.len()..]);
        !before.ends_with(|c: char| c.is_ascii_digit() || "积评得部划到一百千万".contains(c))
            && (after.starts_with("为单位") || !after.starts_with(char::is_alphabetic))
    })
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
            (WHOLE, "amount", "购买数量", Scalar::Integer),
            (WHOLE, "wait", "等待时长，单位：分", Scalar::Integer),
            (VAGUE, "skuIdList", "", Scalar::Id),
            (VAGUE, "totalFee", "", Scalar::Fen),
            (VAGUE, "settleAmount", "以千分之一分计", Scalar::Decimal),
            (VAGUE, "payTime", "", Scalar::Time),
            (VAGUE, "deliveryTime", "单位：秒", Scalar::Integer),
            (VAGUE, "createTimeFrom", "", Scalar::Time),
            (VAGUE, "minCount", "最小数量", Scalar::Integer),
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
}
