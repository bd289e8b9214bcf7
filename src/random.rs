//! Random numbers that are the same on every machine.

use rand::SeedableRng;

pub(crate) type Random = rand_pcg::Pcg64Mcg;

/// The generator for one of several independent tries under a graph's seed.
pub(crate) fn seeded(seed: u64, attempt: u64) -> Random {
    Random::seed_from_u64(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ attempt)
}
