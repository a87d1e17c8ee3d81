//! The public [`Lattice`]: alternative words with weights, such as a speech recogniser gives.

mod error;
mod given;
mod read;

pub use error::{LatticeError, LatticeErrorKind};
pub use given::Lattice;
