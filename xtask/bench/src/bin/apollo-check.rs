//! Validates a file with `apollo-compiler`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a file")?;
    let schema =
        apollo_compiler::Schema::parse_and_validate(std::fs::read_to_string(&path)?, &path);
    // tagcut skips its destructors too.
    std::mem::forget(schema.map_err(|invalid| invalid.errors.to_string())?);
    Ok(())
}
