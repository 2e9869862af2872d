//! Measures, and prints the table.

use std::fmt;
use std::time::Instant;

#[derive(Clone, Copy)]
pub(crate) enum Amount {
    Milliseconds(f64),
    Mebibytes(f64),
}

impl Amount {
    fn value(self) -> f64 {
        let (Self::Milliseconds(value) | Self::Mebibytes(value)) = self;
        value
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Milliseconds(value) => write!(f, "{value:.2} ms"),
            Self::Mebibytes(value) => write!(f, "{value:.1} MiB"),
        }
    }
}

/// The median time of each job. Jobs take turns, so that a change in the machine's speed hits all alike.
pub(crate) fn interleave<const N: usize>(rounds: usize, mut jobs: [&mut dyn FnMut(); N]) -> [Amount; N] {
    let mut times: [Vec<f64>; N] = std::array::from_fn(|_| Vec::new());
    jobs.iter_mut().for_each(|warm_up| warm_up());
    for _ in 0..rounds {
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            let start = Instant::now();
            job();
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        Amount::Milliseconds(times[times.len() / 2])
    })
}

#[derive(Clone, Copy)]
pub(crate) enum Target {
    /// The other takes at least this many times what tagcut takes.
    AtLeastBetter(f64),
    /// tagcut takes at most this many times what the other takes.
    AtMostTimes(f64),
    /// The other is a floor, and there is no target.
    Floor,
}

pub(crate) struct Table {
    missed: usize,
}

impl Table {
    pub(crate) fn start() -> Self {
        println!("| Work | Against | tagcut | Other | Ratio | Target |\n|---|---|--:|--:|--:|---|");
        Self { missed: 0 }
    }

    pub(crate) fn row(&mut self, work: &str, against: &str, ours: Amount, theirs: Amount, target: Target) {
        let share = ours.value() / theirs.value();
        let (ratio, goal, is_met) = match target {
            Target::AtLeastBetter(goal) => {
                (format!("{:.2}× better", 1.0 / share), format!("{goal}×"), 1.0 / share >= goal)
            }
            Target::AtMostTimes(goal) if goal < 1.0 => {
                (format!("{:.1}%", share * 100.0), format!("{}%", goal * 100.0), share <= goal)
            }
            Target::AtMostTimes(goal) => (format!("{share:.1}× as much"), format!("{goal}×"), share <= goal),
            Target::Floor => (format!("{share:.1}× as much"), "floor".to_owned(), true),
        };
        self.missed += usize::from(!is_met);
        println!(
            "| {work} | {against} | {ours} | {theirs} | {ratio} | {goal}{} |",
            if is_met { "" } else { ", missed" }
        );
    }

    pub(crate) fn finish(self) {
        println!("\nThe contracts of tagcut and Apollo agree. Targets missed: {}.", self.missed);
    }
}
