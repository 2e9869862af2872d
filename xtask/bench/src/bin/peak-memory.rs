//! Runs a command, and prints its peak resident memory in bytes.
//!
//! It is a process of its own because a child's peak starts from the size of its parent.

use std::process::{Command, Stdio};

use nix::sys::resource::{UsageWho, getrusage};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut line = std::env::args_os().skip(1);
    Command::new(line.next().ok_or("name a program")?)
        .args(line)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()?;
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    println!("{}", getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() * unit);
    Ok(())
}
