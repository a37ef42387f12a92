use kaifang::open_enum;

#[open_enum]
enum Status {
    Unknown = 0,
    Paid = 1,
}

fn main() {}
