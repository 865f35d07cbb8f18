//! How many clauses a set has, without the clauses.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigUint;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Checksum, Clause};

/// An exact number of clauses. Real models have up to 10⁷¹ primes.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Count(count.into())
    }
}

impl std::iter::Sum for Count {
    fn sum<I: Iterator<Item = Count>>(counts: I) -> Self {
        Count(counts.map(|count| count.0).sum())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

/// The size and fingerprint of a set of clauses. Tallies of disjoint sets add up.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Only the lengths that occur, shortest first.
    pub(crate) by_length: Vec<(usize, BigUint)>,
    pub(crate) fingerprint: Checksum,
}

impl Tally {
    pub(crate) fn of<'a>(clauses: impl IntoIterator<Item = &'a Clause>) -> Self {
        let mut fingerprint = Checksum::ZERO;
        let clauses =
            clauses.into_iter().inspect(|c| fingerprint = fingerprint + Checksum::of_clause(c));
        let lengths = Tally::with_fingerprint(clauses, Checksum::ZERO);
        Tally { fingerprint, ..lengths }
    }

    /// The tally of clauses whose fingerprint is known.
    pub(crate) fn with_fingerprint<'a>(
        clauses: impl Iterator<Item = &'a Clause>,
        fingerprint: Checksum,
    ) -> Self {
        let mut counts = BTreeMap::new();
        clauses.for_each(|clause| *counts.entry(clause.len()).or_insert(0u64) += 1);
        let by_length = counts.into_iter().map(|(length, n)| (length, n.into())).collect();
        Tally { by_length, fingerprint }
    }

    pub(crate) fn total(&self) -> Count {
        Count(self.by_length.iter().map(|(_, count)| count).sum())
    }

    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> {
        self.by_length.iter().map(|(length, _)| *length)
    }

    pub(crate) fn add(&mut self, other: &Tally) {
        self.fingerprint = self.fingerprint + other.fingerprint;
        for (length, count) in &other.by_length {
            match self.place(*length) {
                Ok(i) => self.by_length[i].1 += count,
                Err(i) => self.by_length.insert(i, (*length, count.clone())),
            }
        }
    }

    /// Takes away the tally of a subset.
    pub(crate) fn remove(&mut self, subset: &Tally) {
        self.fingerprint = self.fingerprint - subset.fingerprint;
        for (length, count) in &subset.by_length {
            match self.place(*length) {
                Ok(i) if self.by_length[i].1 > *count => self.by_length[i].1 -= count,
                Ok(i) => drop(self.by_length.remove(i)),
                Err(_) => {}
            }
        }
    }

    fn place(&self, length: usize) -> Result<usize, usize> {
        self.by_length.binary_search_by_key(&length, |(length, _)| *length)
    }
}

/// Each length with its count in little-endian bytes, then the fingerprint.
type PlainTally = (Vec<(u32, Vec<u8>)>, [u8; 16]);

impl Serialize for Tally {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let counts = self.by_length.iter().map(|(length, n)| (*length as u32, n.to_bytes_le()));
        let plain: PlainTally = (counts.collect(), self.fingerprint.value().to_le_bytes());
        plain.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Tally {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (counts, fingerprint) = PlainTally::deserialize(deserializer)?;
        if !counts.is_sorted_by(|a, b| a.0 < b.0) {
            return Err(D::Error::custom("lengths out of order"));
        }
        let count = |(length, n): (u32, Vec<u8>)| (length as usize, BigUint::from_bytes_le(&n));
        let fingerprint = Checksum::new(u128::from_le_bytes(fingerprint));
        Ok(Tally { by_length: counts.into_iter().map(count).collect(), fingerprint })
    }
}
