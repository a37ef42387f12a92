//! The peak heap of reading ten full pages as one reply, against ten times that of reading one.
//!
//! It is apart from `speed`, whose timings a counting allocator would spoil.

#[expect(
    dead_code,
    reason = "the strict structs are for the baselines of `speed`"
)]
#[path = "speed/replies.rs"]
mod replies;

use kaifang::{Client, Decimal, Timestamp, Top};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    let client = Client::builder(Top::new("key", "secret")).build().unwrap();
    let [_, page, ten_pages, xml, ten_xml, _] = replies::all();
    let [page, ten_pages, xml, ten_xml] = [page, ten_pages, xml, ten_xml].map(|(_, body)| {
        let reply = http::Response::new(body);
        let before = HEAP.current_usage_as_kb();
        HEAP.reset_peak_usage();
        let method = "taobao.trades.sold.get".into();
        let read = || client.open::<replies::OurPage<Decimal, Timestamp>>(&method, &reply);
        // A new thread has no memory left over from the reply before.
        std::thread::scope(|scope| scope.spawn(read).join().unwrap().unwrap());
        HEAP.peak_usage_as_kb() - before
    });
    for (format, one, ten) in [("JSON", page, ten_pages), ("XML", xml, ten_xml)] {
        let ratio = ten / (10.0 * one);
        println!(
            "{format}: {one:.0} KiB for 100 trades, {ten:.0} KiB for 1,000; {ratio:.2} of linear"
        );
    }
}
