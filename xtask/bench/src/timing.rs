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
            Self::Milliseconds(value) if *value >= 100.0 => write!(f, "{value:.0} ms"),
            Self::Milliseconds(value) => write!(f, "{value:.2} ms"),
            Self::Mebibytes(value) => write!(f, "{value:.1} MiB"),
        }
    }
}

/// The median time of each job. Jobs take turns, so that a change in the machine's speed hits all
/// alike.
pub(crate) fn interleave<const N: usize>(
    rounds: usize,
    mut jobs: [&mut dyn FnMut(); N],
) -> [Amount; N] {
    let mut times: [Vec<Amount>; N] = std::array::from_fn(|_| Vec::new());
    for warm_up in jobs.iter_mut() {
        warm_up();
    }
    for _ in 0..rounds {
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            let start = Instant::now();
            job();
            times.push(Amount::Milliseconds(start.elapsed().as_secs_f64() * 1e3));
        }
    }
    times.map(median)
}

pub(crate) fn median(mut amounts: Vec<Amount>) -> Amount {
    amounts.sort_by(|a, b| a.value().total_cmp(&b.value()));
    amounts[amounts.len() / 2]
}

#[derive(Clone, Copy)]
pub(crate) enum Ratio {
    /// How many times tagcut's amount the other takes.
    Better,
    /// How many times the other's amount tagcut takes.
    Share,
}

pub(crate) struct Table(());

impl Table {
    pub(crate) fn start() -> Self {
        println!("| Work | Against | tagcut | Other | Ratio |\n|---|---|--:|--:|--:|");
        Self(())
    }

    pub(crate) fn row(
        &self,
        work: &str,
        against: &str,
        ours: Amount,
        theirs: Amount,
        ratio: Ratio,
    ) {
        let ratio = match (ratio, ours.value() / theirs.value()) {
            (Ratio::Better, share) => format!("{:.1}× better", 1.0 / share),
            (Ratio::Share, share) if share < 1.0 => format!("{:.1}%", share * 100.0),
            (Ratio::Share, share) => format!("{share:.1}× as much"),
        };
        println!("| {work} | {against} | {ours} | {theirs} | {ratio} |");
    }
}
