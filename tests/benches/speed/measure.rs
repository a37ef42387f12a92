//! Times two ways of doing one thing, in turns, so that the machine's moods fall on both alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rustix::time::{ClockId, clock_gettime};

const ROUNDS: usize = 41;

/// What a comparison counts.
#[derive(Clone, Copy)]
pub enum Goal {
    /// CPU time for one, to show where the time goes.
    Cost,
    /// CPU time for one, at most this share of the baseline's.
    CostAtMost(f64),
    /// How many a second, at least this share of the baseline's.
    RateAtLeast(f64),
}

pub struct Report {
    word: String,
    is_counting: bool,
}

impl Report {
    pub fn new(word: String, is_counting: bool) -> Self {
        println!(
            "{:<58}{:>12}{:>12}{:>7}{:>13}  target",
            "work", "measured", "baseline", "ratio", "quartiles"
        );
        Self { word, is_counting }
    }

    /// `ours` and `baseline` each do the work as many times as they are told.
    pub fn compare(
        &self,
        name: &str,
        goal: Goal,
        batch: u32,
        mut ours: impl FnMut(u32),
        mut baseline: impl FnMut(u32),
    ) {
        if !name.contains(&self.word) {
            return;
        }
        let time = |work: &mut dyn FnMut(u32)| {
            let (cpu, wall) = (cpu_time(), Instant::now());
            work(batch);
            match goal {
                Goal::Cost | Goal::CostAtMost(_) => {
                    cpu_time().saturating_sub(cpu).as_secs_f64() * 1e6 / f64::from(batch)
                }
                Goal::RateAtLeast(_) => f64::from(batch) / wall.elapsed().as_secs_f64(),
            }
        };
        ours(batch);
        baseline(batch);
        if self.is_counting {
            counted(&mut ours, batch);
            counted(&mut baseline, batch);
            return println!("{name:<58}{batch} times each");
        }
        let rounds: Vec<_> = (0..ROUNDS)
            .map(|_| (time(&mut ours), time(&mut baseline)))
            .collect();

        let quartiles = |of: fn(&(f64, f64)) -> f64| {
            let mut values: Vec<_> = rounds.iter().map(of).collect();
            values.sort_by(f64::total_cmp);
            [1, 2, 3].map(|quarter| values[ROUNDS * quarter / 4])
        };
        let (ours, baseline) = (quartiles(|round| round.0)[1], quartiles(|round| round.1)[1]);
        let [low, ratio, high] = quartiles(|round| round.0 / round.1);
        let figures = match goal {
            Goal::RateAtLeast(_) => format!("{ours:>10.0}/s{baseline:>10.0}/s"),
            _ => format!("{ours:>9.2} µs{baseline:>9.2} µs"),
        };
        let verdict = |is_met| if is_met { "met" } else { "MISSED" };
        let target = match goal {
            Goal::Cost => String::new(),
            Goal::CostAtMost(most) => format!("≤ {most} {}", verdict(ratio <= most)),
            Goal::RateAtLeast(least) => format!("≥ {least} {}", verdict(ratio >= least)),
        };
        println!("{name:<58}{figures}{ratio:>7.2}{low:>8.2}–{high:.2}  {target}");
    }
}

/// Callgrind is told to start and stop at this function.
#[inline(never)]
fn counted(work: &mut dyn FnMut(u32), batch: u32) {
    work(batch);
    black_box(());
}

/// Of this whole process, in user and system mode.
fn cpu_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap()
}
