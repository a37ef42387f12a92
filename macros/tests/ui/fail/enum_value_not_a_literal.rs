use kaifang::open_enum;

#[open_enum]
enum Status {
    Paid = 1 << 2,
}

fn main() {}
