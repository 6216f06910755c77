//! The topological type of one branch, in the forms that people use.
//!
//! The rules between them are those of Enriques and Zariski, as in Wall, *Singular points of plane curves*, chapters 3
//! and 4.

use algebra::arith::Natural;
use algebra::error::{Error, Result};
use num_integer::gcd;

/// A larger exponent is refused, so that the conductor fits a machine word and the multiplicities a list.
const LARGEST_EXPONENT: usize = 1 << 24;

/// The characteristic exponents β₀ < β₁ < … < β_g. A smooth branch has only β₀ = 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Characteristic(Vec<usize>);

/// The i-th characteristic exponent of the Puiseux series is mᵢ/(n₁⋯nᵢ).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PuiseuxPair {
    pub m: usize,
    pub n: usize,
}

impl Characteristic {
    pub fn new(exponents: Vec<usize>) -> Result<Self> {
        if exponents.iter().any(|&exponent| exponent > LARGEST_EXPONENT) {
            return Err(Error::limit(format!("a characteristic exponent is above {LARGEST_EXPONENT}")));
        }
        if exponents.first().is_none_or(|&first| first == 0) || !exponents.is_sorted_by(|a, b| a < b) {
            return Err(Error::invalid("characteristic exponents are positive, and ascend"));
        }
        let characteristic = Self(exponents);
        let divisors = characteristic.divisors();
        if !divisors.is_sorted_by(|a, b| a > b) || divisors.last() != Some(&1) {
            return Err(Error::invalid(
                "each characteristic exponent must lower their common divisor, and the last to 1",
            ));
        }
        Ok(characteristic)
    }

    /// Reads characteristic exponents such as `4,6,7`.
    pub fn read(text: &str) -> Result<Self> {
        Self::new(read_list(text)?)
    }

    /// Reads the minimal generators of a semigroup, such as `4,6,13`, in any order.
    pub fn read_semigroup(text: &str) -> Result<Self> {
        let mut generators = read_list(text)?;
        generators.sort_unstable();
        Self::of_semigroup(&generators)
    }

    /// The sequence may end with any number of ones.
    pub fn of_multiplicities(given: &[usize]) -> Result<Self> {
        let refusal = || Error::invalid("no branch has this sequence of multiplicities");
        let at = |place: usize| given.get(place).copied().unwrap_or(1);
        let (mut exponents, mut place, mut divisor) = (vec![at(0)], 0, at(0));
        while divisor > 1 {
            let repeats = (place..).take_while(|&later| at(later) == divisor).count();
            let remainder = Some(at(place + repeats)).filter(|next| (1..divisor).contains(next)).ok_or_else(refusal)?;
            let step = repeats * divisor + remainder;
            exponents.push(step + if exponents.len() > 1 { exponents[exponents.len() - 1] } else { 0 });
            place += euclid(step, divisor).count();
            divisor = gcd(step, divisor);
        }
        let characteristic = Self::new(exponents)?;
        let above_one = |sequence: &[usize]| Vec::from_iter(sequence.iter().copied().take_while(|&entry| entry > 1));
        let fits = above_one(&characteristic.multiplicities()) == above_one(given) && given.is_sorted_by(|a, b| a >= b);
        if fits && !given.contains(&0) { Ok(characteristic) } else { Err(refusal()) }
    }

    /// The branch whose semigroup has these minimal generators.
    pub fn of_semigroup(generators: &[usize]) -> Result<Self> {
        let refusal = || Error::invalid("no plane branch has a semigroup with these minimal generators");
        let unless_a_limit = |error: Error| if matches!(error, Error::Limit(_)) { error } else { refusal() };
        let divisors = Self::new(generators.to_vec()).map_err(unless_a_limit)?.divisors();
        let mut exponents = generators.to_vec();
        for i in 2..generators.len() {
            let step = generators[i].checked_sub(divisors[i - 2] / divisors[i - 1] * generators[i - 1]);
            exponents[i] = exponents[i - 1] + step.ok_or_else(refusal)?;
        }
        Self::new(exponents).map_err(|_| refusal())
    }

    pub fn exponents(&self) -> &[usize] {
        &self.0
    }

    /// The greatest common divisors eᵢ of β₀, …, βᵢ.
    pub fn divisors(&self) -> Vec<usize> {
        let common = |divisor: &mut usize, &exponent: &usize| {
            *divisor = gcd(*divisor, exponent);
            Some(*divisor)
        };
        self.0.iter().scan(0, common).collect()
    }

    pub fn puiseux_pairs(&self) -> Vec<PuiseuxPair> {
        let e = self.divisors();
        (1..e.len()).map(|i| PuiseuxPair { m: self.0[i] / e[i], n: e[i - 1] / e[i] }).collect()
    }

    /// The multiplicities at the centres of its minimal embedded resolution. That of a smooth branch is 1.
    pub fn multiplicities(&self) -> Vec<usize> {
        let e = self.divisors();
        let step = |i: usize| self.0[i] - if i > 1 { self.0[i - 1] } else { 0 };
        if e.len() == 1 { vec![1] } else { (1..e.len()).flat_map(|i| euclid(step(i), e[i - 1])).collect() }
    }

    /// The minimal generators of the semigroup of the orders of functions on the branch.
    pub fn semigroup(&self) -> Vec<usize> {
        let (e, mut generators) = (self.divisors(), self.0.clone());
        for i in 2..generators.len() {
            generators[i] = e[i - 2] / e[i - 1] * generators[i - 1] + self.0[i] - self.0[i - 1];
        }
        generators
    }

    /// A number of the semigroup as a sum of its generators, if it is one. Each generator but the first is taken fewer
    /// times than the n of its Puiseux pair, which makes the sum unique.
    pub fn representation(&self, mut number: usize) -> Option<Vec<usize>> {
        let (e, generators) = (self.divisors(), self.semigroup());
        let mut counts = vec![0; generators.len()];
        for i in (1..generators.len()).rev() {
            while !number.is_multiple_of(e[i - 1]) {
                number = number.checked_sub(generators[i])?;
                counts[i] += 1;
            }
        }
        counts[0] = number / generators[0];
        Some(counts)
    }

    /// The branch that has only the first Puiseux pairs of this one.
    pub fn truncated(&self, pairs: usize) -> Self {
        let divisor = self.divisors()[pairs];
        Self(self.0[..=pairs].iter().map(|exponent| exponent / divisor).collect())
    }

    /// The least number from which on the semigroup has no gap. It is 2δ, and also μ.
    pub fn conductor(&self) -> usize {
        let e = self.divisors();
        (1..e.len()).map(|i| (e[i - 1] - e[i]) * (self.0[i] - 1)).sum()
    }
}

fn read_list(text: &str) -> Result<Vec<usize>> {
    let entries = text.trim().trim_matches(['(', ')', '[', ']', '<', '>']).split([',', ';']);
    let read = |entry: &str| Some(usize::try_from(entry.trim().parse::<Natural>().ok()?).unwrap_or(usize::MAX));
    let numbers = entries.map(read).collect::<Option<Vec<usize>>>();
    numbers.ok_or_else(|| Error::invalid(format!("`{text}` is no list of natural numbers such as 4,6,13")))
}

/// The divisors in Euclid's algorithm, each as often as its quotient says.
fn euclid(a: usize, b: usize) -> impl Iterator<Item = usize> {
    let steps = std::iter::successors(Some((a, b)), |&(a, b)| Some((b, a % b)).filter(|(_, rest)| *rest > 0));
    steps.flat_map(|(a, b)| std::iter::repeat_n(b, a / b))
}
