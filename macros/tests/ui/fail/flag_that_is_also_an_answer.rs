use kaifang::open_api;

#[open_api(platform = "top", method = "a.b", flag = "success", flag_is_answer)]
struct Update {
    skus: Vec<u64>,
}

fn main() {}
