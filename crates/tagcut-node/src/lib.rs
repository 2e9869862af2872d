//! The addon behind `npm/src/native.ts`. Options and results cross as JSON, and a panic becomes an
//! exception.

mod contract;
mod faults;
mod memory;
mod options;
mod outline;
mod schema;
mod text;

pub use contract::Contract;
pub use outline::Outline;
pub use schema::Schema;
