use kaifang::open_enum;

#[open_enum]
struct Status {
    code: i64,
}

fn main() {}
