//! `min`, `max`, `max_len` and `max_items`, at their edges.

use kaifang::{Decimal, ErrorKind, File, open_api};

use crate::wire::sign;

macro_rules! limits_on {
    ($module:ident, $platform:literal, $method:literal) => {
        mod $module {
            use super::{Decimal, ErrorKind, open_api, sign};

            #[open_api(platform = $platform, method = $method)]
            struct Limited {
                #[open_api(min = 1, max = 100)]
                page: Option<u32>,
                #[open_api(min = -5)]
                #[open_api(max = -1)]
                offset: Option<i64>,
                #[open_api(min = 0.01, max = 99.99)]
                price: Option<Decimal>,
                #[open_api(max_len = 3)]
                title: Option<String>,
                #[open_api(max_items = 2, max = 9)]
                ids: Option<Vec<u64>>,
                #[open_api(max_len = 2)]
                tags: Option<Vec<String>>,
                unlimited: Option<u32>,
            }

            fn priced(digits: &str) -> Limited {
                Limited::new().price(digits.parse().unwrap())
            }

            #[test]
            fn a_value_at_its_limit_is_sent() {
                for request in [
                    Limited::new(),
                    Limited::new().page(1).offset(-5),
                    Limited::new().page(100).offset(-1),
                    priced("0.01"),
                    priced("99.990"),
                    Limited::new().title("连衣裙"),
                    Limited::new().ids([9, 9]).tags(["ab", "cd", "ef"]),
                    Limited::new().unlimited(u32::MAX),
                ] {
                    sign(&request).unwrap();
                }
            }

            #[test]
            fn a_value_past_its_limit_is_refused_with_its_name_and_the_limit() {
                for (request, name, limit) in [
                    (Limited::new().page(0), "`page`", "least 1"),
                    (Limited::new().page(101), "`page`", "most 100"),
                    (Limited::new().offset(-6), "`offset`", "least -5"),
                    (Limited::new().offset(0), "`offset`", "most -1"),
                    (priced("0.009"), "`price`", "least 0.01"),
                    (priced("99.9900000000000001"), "`price`", "most 99.99"),
                    (Limited::new().title("abcd"), "`title`", "most 3"),
                    (Limited::new().ids([1, 2, 3]), "`ids`", "most 2"),
                    (Limited::new().ids([1, 10]), "`ids`", "most 9"),
                    (Limited::new().tags(["a", "abc"]), "`tags`", "most 2"),
                ] {
                    let error = sign(&request).unwrap_err();
                    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
                    let text = error.to_string();
                    assert!(
                        [$method, name, limit]
                            .iter()
                            .all(|part| text.contains(part)),
                        "{text}"
                    );
                }
            }
        }
    };
}

limits_on!(top, "top", "taobao.item.add");
limits_on!(kuaishou, "kuaishou", "open.item.new");
limits_on!(zhangzhongyun, "zhangzhongyun", "/partners/item");
limits_on!(ymatou, "ymatou", "ymatou.item.add");

#[test]
fn max_len_counts_the_bytes_of_a_file() {
    #[open_api(platform = "top", method = "taobao.picture.upload")]
    struct Upload {
        #[open_api(max_len = 3)]
        img: Option<File>,
    }
    let upload = |bytes: &str| sign(&Upload::new().img(File::new("a.png", bytes)));
    upload("图").unwrap();
    assert_eq!(upload("图!").unwrap_err().kind(), ErrorKind::InvalidRequest);
}
