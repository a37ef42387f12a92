//! What a parameter's name and description say, word by word.

use heck::ToSnakeCase;

/// Whether a word is in a list of words that are parted by spaces.
pub fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// Whether a text has any of a list of phrases that are parted by spaces.
pub fn says(text: &str, phrases: &str) -> bool {
    phrases.split_whitespace().any(|part| text.contains(part))
}

/// The words of a name in any style, in lower case and without the digits that number them.
pub fn words(name: &str) -> Vec<String> {
    let name = name
        .to_snake_case()
        .replace("in_come", "income")
        .replace("time_stamp", "timestamp")
        .replace("d_t_o", "dto")
        .replace("_v_o", "_vo");
    name.split('_')
        .map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()))
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// The word that says what a name stands for, which is the last but for the `suffixes`, and the
/// words before it.
pub fn head<'a>(words: &'a [String], suffixes: &str) -> (&'a str, &'a [String]) {
    match words.iter().rposition(|word| !among(suffixes, word)) {
        Some(at) => (&words[at], &words[..at]),
        None => ("", &[]),
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Fen,
    Yuan,
}

/// The first unit of money that a description states. What follows is an example or a conversion.
///
/// 分 and 元 are also parts of many words (拆分, 分页, 单元), and a word cannot be listed for each. So
/// they count only where a unit stands: alone, or in the few phrases that give one.
pub fn unit(description: &str) -> Option<Unit> {
    let text = description.to_lowercase().replace("元*100", "分");
    let units = [
        ("分", Unit::Fen),
        ("fen", Unit::Fen),
        ("cent", Unit::Fen),
        ("cents", Unit::Fen),
        ("元", Unit::Yuan),
        ("yuan", Unit::Yuan),
    ];
    let stated = units.into_iter().filter_map(|(word, unit)| {
        let mut places = text.match_indices(word).map(|(at, _)| at);
        let at = places.find(|&at| stands_as_unit(&text[..at], &text[at + word.len()..]))?;
        Some((at, unit))
    });
    stated.min_by_key(|&(at, _)| at).map(|(_, unit)| unit)
}

fn stands_as_unit(before: &str, after: &str) -> bool {
    let lead = before.trim_end_matches([' ', ':', '：']);
    // A precision, a quantity or a rate: 精确到分, 200 元, 次/分.
    if lead.ends_with(['到', '至', '/']) || before.trim_end().ends_with(char::is_numeric) {
        return false;
    }
    let is_stated = ["单位", "单位为", "单位是"]
        .iter()
        .any(|phrase| lead.ends_with(phrase));
    let opens = !before.ends_with(char::is_alphanumeric)
        || before.ends_with(['为', '是', '以', '按', '币', '额', '价', '费']);
    let closes = !after.starts_with(char::is_alphabetic)
        || ["为单位", "计", "单位"]
            .iter()
            .any(|p| after.starts_with(p));
    if is_stated {
        !after.starts_with(['钟', '米', '贝'])
    } else {
        opens && closes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_told_from_a_part_of_a_word() {
        let rows = [
            ("邮费，单位：分", Some(Unit::Fen)),
            ("运费 （分）", Some(Unit::Fen)),
            ("以分为单位的押金", Some(Unit::Fen)),
            ("单位分，100 即 1 元", Some(Unit::Fen)),
            ("The fee in cents.", Some(Unit::Fen)),
            ("单位:元。如 3.07 即 3元7分", Some(Unit::Yuan)),
            ("“元”为单位", Some(Unit::Yuan)),
            ("太多时请拆分，再查", None),
            ("精确到：分", None),
            ("单位：分钟", None),
            ("次/分", None),
            ("千分之一分", None),
            ("单位：万元", None),
            ("满 X元可用", None),
            ("推广单元", None),
            ("A percent.", None),
        ];
        for (description, expected) in rows {
            assert_eq!(unit(description), expected, "{description}");
        }
    }
}
