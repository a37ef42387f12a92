use kaifang::open_enum;

#[open_enum]
enum Status {
    Paid = 1,
    Other(i64),
    More(i64),
}

fn main() {}
