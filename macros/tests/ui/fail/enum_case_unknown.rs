use kaifang::open_enum;

#[open_enum(rename_all = "SCREAMING_SNAKE")]
enum Status {
    Paid,
}

fn main() {}
