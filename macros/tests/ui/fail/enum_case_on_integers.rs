use kaifang::open_enum;

#[open_enum(rename_all = "snake_case")]
enum Status {
    Paid = 1,
}

fn main() {}
