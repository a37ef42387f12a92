//! A description's HTML as the lines of a doc comment.
//!
//! Descriptions are other people's text. All that Markdown or rustc could act on is escaped or
//! dropped, so that none of it can become code, a doctest, a link to an item or a warning.

use quick_xml::escape::resolve_predefined_entity;
use unicode_width::UnicodeWidthStr;

const BLOCK_TAGS: &str = "br dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p pre table tr ul";
const INLINE_TAGS: &str = "a b code em font i img span strong tbody td th thead u";

/// No tag or entity is longer, so a stray `<` or `&` costs no search to the end of the text.
const LONGEST_MARKUP: usize = 512;

/// The paragraphs of a description, as plain text.
pub fn paragraphs(html: &str) -> Vec<String> {
    let text = plain_text(html);
    let words = |line: &str| {
        let line = line.replace(|c: char| !c.is_whitespace() && is_invisible(c), "");
        line.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    text.split(['\n', '\r'])
        .map(words)
        .filter(|line| !line.is_empty())
        .collect()
}

/// A paragraph of plain text as Markdown, in lines of at most `width` columns.
pub fn markdown(paragraph: &str, width: usize) -> Vec<String> {
    let marker = list_marker(paragraph).unwrap_or_default();
    let width = width - marker.len();
    let mut lines = Vec::new();
    let mut line = String::new();
    for piece in pieces(&paragraph[marker.len()..], width) {
        if !line.is_empty() && line.width() + piece.trim_end().width() > width {
            lines.push(std::mem::take(&mut line));
        }
        line += if line.is_empty() {
            piece.trim_start()
        } else {
            &piece
        };
    }
    lines.push(line);

    let indent = " ".repeat(marker.len());
    let margins = [marker].into_iter().chain(std::iter::repeat(&*indent));
    let lines = lines
        .iter()
        .map(|line| line.trim_end())
        .filter(|line| !line.is_empty());
    margins
        .zip(lines)
        .map(|(margin, line)| margin.to_owned() + &as_plain_line(line))
        .collect()
}

/// Control characters, and the marks of direction and joining that rustc refuses in comments.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

fn plain_text(html: &str) -> String {
    let (mut text, mut rest, mut link) = (String::new(), html, None);
    while let Some(start) = rest.find(['<', '&']) {
        text += &rest[..start];
        let (opening, after) = rest[start..].split_at(1);
        let closing = if opening == "<" { b'>' } else { b';' };
        let end = after
            .bytes()
            .take(LONGEST_MARKUP)
            .position(|byte| byte == closing);
        let replaced = end.and_then(|end| match opening {
            "<" => Some((tag(&after[..end], &mut link)?, end)),
            _ => Some((entity(&after[..end])?, end)),
        });
        let (replacement, used) =
            replaced.map_or((opening.to_owned(), 0), |(with, end)| (with, end + 1));
        text += &replacement;
        rest = &after[used..];
    }
    text + rest
}

/// What stands for a tag in plain text, or `None` for the `<String>` of `List<String>`.
fn tag<'a>(inside: &'a str, link: &mut Option<&'a str>) -> Option<String> {
    let name = inside
        .trim_start_matches('/')
        .split([' ', '/', '\n'])
        .next()?;
    let among = |tags: &str| tags.split(' ').any(|tag| tag.eq_ignore_ascii_case(name));
    if among("a") {
        let target = inside
            .split(['"', '\''])
            .find(|part| part.starts_with("http"));
        let closed = std::mem::replace(link, target);
        return Some(closed.map_or_else(String::new, |target| format!(" {target} ")));
    }
    if among(BLOCK_TAGS) {
        return Some("\n".to_owned());
    }
    among(INLINE_TAGS).then(String::new)
}

fn entity(name: &str) -> Option<String> {
    let numbered = |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    let c = match name {
        "nbsp" => ' ',
        "ldquo" => '“',
        "rdquo" => '”',
        "lsquo" => '‘',
        "rsquo" => '’',
        "hellip" => '…',
        "mdash" => '—',
        _ if name.starts_with("#x") => numbered(&name[2..], 16)?,
        _ if name.starts_with('#') => numbered(&name[1..], 10)?,
        _ => return resolve_predefined_entity(name).map(str::to_owned),
    };
    Some(c.into())
}

/// The `2. ` that starts an item of a numbered list.
fn list_marker(paragraph: &str) -> Option<&str> {
    let digits = paragraph.bytes().take_while(u8::is_ascii_digit).count();
    let marker = paragraph.get(..digits + 2)?;
    (matches!(digits, 1 | 2) && marker.ends_with(". ")).then_some(marker)
}

/// Escaped runs of text, between which a line may break. A break shows as a space, so Chinese is
/// broken after its punctuation where possible.
fn pieces(text: &str, width: usize) -> Vec<String> {
    // One of these alone means nothing, and `1~100` reads better than `1\~100`.
    let paired = ['*', '~'].map(|mark| (text.matches(mark).count() > 1).then_some(mark));
    let mut pieces = Vec::new();
    let (mut piece, mut rest) = (String::new(), text);
    while let Some(c) = rest.chars().next() {
        if let Some(url) = url_at(rest) {
            pieces.extend([std::mem::take(&mut piece), format!("<{url}>")]);
            rest = &rest[url.len()..];
            continue;
        }
        rest = &rest[c.len_utf8()..];
        let opens_tag = c == '<' && !rest.starts_with([' ', '=']);
        if "\\`[]".contains(c) || opens_tag || paired.contains(&Some(c)) {
            piece.push('\\');
        }
        piece.push(c);
        if " ,;，。；：、！？".contains(c) || piece.width() + 3 > width {
            pieces.push(std::mem::take(&mut piece));
        }
    }
    pieces.push(piece);
    pieces
}

fn url_at(text: &str) -> Option<&str> {
    let host = text
        .strip_prefix("https://")
        .or(text.strip_prefix("http://"))?;
    let in_url = |c: char| c.is_ascii_alphanumeric() || "-._~:/?#@!$&+=%".contains(c);
    let end = text.find(|c| !in_url(c)).unwrap_or(text.len());
    let url = text[..end].trim_end_matches(['.', '?', '!']);
    host.starts_with(in_url).then_some(url)
}

/// Escapes whatever would make a line the start of a heading, list, quotation, table or fence.
fn as_plain_line(line: &str) -> String {
    let (digits, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_digit).count());
    let starts_block = if digits.is_empty() {
        let negative = rest
            .strip_prefix('-')
            .is_some_and(|n| n.starts_with(char::is_numeric));
        rest.starts_with(['#', '>', '-', '+', '*', '=', '|', ':', '_']) && !negative
    } else {
        rest.strip_prefix(['.', ')'])
            .is_some_and(|item| item.is_empty() || item.starts_with(' '))
    };
    if starts_block {
        format!("{digits}\\{rest}")
    } else {
        line.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(html: &str, width: usize) -> Vec<String> {
        paragraphs(html)
            .iter()
            .flat_map(|paragraph| markdown(paragraph, width))
            .collect()
    }

    #[test]
    fn html_becomes_text_that_markdown_leaves_alone() {
        let rows: [(&str, &[&str]); 10] = [
            (
                "<b>必填</b><br/>&ldquo;a&rdquo; &#x7532; &x",
                &["必填", "“a” 甲 &x"],
            ),
            ("List<String> [a] <= 1", &[r"List\<String> \[a\] <= 1"]),
            (
                r#"<a href="https://a.cn/b_c?d=1">详情</a>"#,
                &["详情 <https://a.cn/b_c?d=1>"],
            ),
            (
                "```\npanic!()\n&#96;&#96;&#96;",
                &[r"\`\`\`", "panic!()", r"\`\`\`"],
            ),
            (
                "~~~\n\n    panic!()\n\t1~9",
                &[r"\~\~\~", "panic!()", "1~9"],
            ),
            ("a\rpub fn b() {}", &["a", "pub fn b() {}"]),
            ("# a\n- b\n-1 c\n> d", &[r"\# a", r"\- b", "-1 c", r"\> d"]),
            ("1.      panic!()\n2) b", &["1. panic!()", r"2\) b"]),
            ("a\u{202E}b\0c\u{2028}d", &["abc d"]),
            ("<br> \n", &[]),
        ];
        for (html, expected) in rows {
            assert_eq!(lines(html, 92), expected);
        }
    }

    #[test]
    fn long_text_breaks_after_punctuation_and_hangs_under_its_number() {
        assert_eq!(
            lines("1. 每页条数，最多一百条。", 20),
            ["1. 每页条数，", "   最多一百条。"]
        );
    }
}
