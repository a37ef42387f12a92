//! A platform is one place in each crate, and a line in that crate's list.

use kaifang_tests::SUBJECTS;

use crate::sources;

#[test]
fn a_platform_is_named_by_the_code_of_at_most_ten_files_that_are_not_its_own() {
    let crates = [
        "apis/src",
        "cli/src",
        "macros/src",
        "runtime/src",
        "sandbox/src",
    ];
    let mut files = Vec::new();
    for folder in crates {
        for (path, code) in sources(folder) {
            files.push((
                format!("{folder}/{}", path.display()),
                code.to_string().to_lowercase(),
            ));
        }
    }
    for subject in SUBJECTS {
        let name = (subject.app)("secret").name();
        let names_it = |text: &str| {
            text.split(|c: char| !c.is_alphanumeric())
                .any(|word| word == name)
        };
        // Qimen is TOP's gateway to warehouses, and has its signature and codes.
        let is_its_own = |path: &str| names_it(path) || (name == "top" && path.contains("qimen"));
        // JD is also a carrier (京东物流), in every platform's table of those.
        let is_a_carrier = |code: &str| name == "jd" && code.contains("carrier");
        let naming = files
            .iter()
            .filter(|(path, code)| !is_its_own(path) && !is_a_carrier(code) && names_it(code));
        let naming: Vec<_> = naming.map(|(path, _)| path).collect();
        assert!(naming.len() <= 10, "{name} is named in {naming:#?}");
    }
}
