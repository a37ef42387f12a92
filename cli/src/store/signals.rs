//! Catching the signals that ask a program to end, and then ending as they would have had it.

use std::{future, process};

/// Catches them from now on, and gives the number of the first that comes.
#[cfg(unix)]
pub fn catch() -> impl Future<Output = i32> {
    use std::task::Poll;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use tokio::signal::unix::signal;

    // `nohup` and a shell's `&` start a program with signals ignored, and catching one would undo
    // that. Only Linux says which they are, so elsewhere SIGHUP is left alone.
    let ignored = ignored().unwrap_or(1 << (SIGHUP - 1));
    let mut caught: Vec<_> = [SIGINT, SIGTERM, SIGHUP]
        .into_iter()
        .filter(|number| ignored & (1 << (number - 1)) == 0)
        .filter_map(|number| Some((number, signal(number.into()).ok()?)))
        .collect();
    future::poll_fn(move |context| {
        let came = caught
            .iter_mut()
            .find_map(|(number, signal)| signal.poll_recv(context).is_ready().then_some(*number));
        came.map_or(Poll::Pending, Poll::Ready)
    })
}

/// A bit for each signal that this process ignores.
#[cfg(unix)]
fn ignored() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(windows)]
pub fn catch() -> impl Future<Output = i32> {
    let interrupt = tokio::signal::windows::ctrl_c();
    async {
        match interrupt {
            Ok(mut interrupt) => _ = interrupt.recv().await,
            Err(_) => future::pending().await,
        }
        signal_hook::consts::SIGINT
    }
}

/// A shell stops its script or loop only if the signal itself ended the program.
pub fn end_by(signal: i32) -> ! {
    _ = signal_hook::low_level::emulate_default_handler(signal);
    process::exit(128 + signal)
}
