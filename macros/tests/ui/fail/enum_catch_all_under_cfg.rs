use kaifang::open_enum;

#[open_enum]
enum Status {
    Paid = 1,
    #[cfg(not(any()))]
    Other(i64),
}

fn main() {}
