//! The floor for any filter: reads a file into memory, and writes it out.

use std::io::Write;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read(std::env::args().nth(1).ok_or("name a file")?)?;
    Ok(std::io::stdout().write_all(&text)?)
}
