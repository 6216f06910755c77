//! The weights by which operators are filtered.

use algebra::control::Control;
use algebra::poly::Poly;
use num_integer::Integer;
use singularity::invariants::extreme_weights;

/// Weights whose least common multiple is larger than this are not used.
const LARGEST_MULTIPLE: i64 = 10_000;
/// Where many weights make a polynomial homogeneous, about this many of them are compared.
const MOST_CANDIDATES: usize = 256;

/// Positive weights for the variables x, which make some polynomials homogeneous if any weights do.
#[derive(Clone, Debug)]
pub struct Grading {
    pub weights: Vec<i64>,
    /// The weighted degree of each polynomial.
    pub degrees: Vec<i64>,
    pub is_homogeneous: bool,
}

impl Grading {
    pub fn new<E: Clone>(polys: &[Poly<E>], variables: usize, control: &Control) -> Self {
        let plain = Self::with_weights(polys, vec![1; variables]);
        if plain.is_homogeneous {
            return plain;
        }
        let small = |ray: &Vec<_>| ray.iter().map(|weight| i32::try_from(weight).ok().map(i64::from)).collect();
        let rays = Vec::from_iter(extreme_weights(polys, variables, control).iter().filter_map(small));
        // The multiplicity of a module grows with this product, and so does the work on its fibre.
        let cost = |weights: &Vec<i64>| {
            let balance = least_balance(weights)?;
            Some(weights.iter().fold(1, |product: i64, weight| product.saturating_mul(balance / weight)))
        };
        let usable = small_combinations(&rays, variables).filter_map(|weights| Some((cost(&weights)?, weights)));
        usable.min().map_or(plain, |(_, weights)| Self::with_weights(polys, weights))
    }

    fn with_weights<E: Clone>(polys: &[Poly<E>], weights: Vec<i64>) -> Self {
        let degrees = Vec::from_iter(polys.iter().map(|poly| poly.degree(&weights).unwrap_or(0)));
        let has_degree =
            |(poly, degree): (&Poly<E>, &i64)| poly.monomials().all(|m| m.weighted_degree(&weights) == *degree);
        Self { is_homogeneous: polys.iter().zip(&degrees).all(has_degree), degrees, weights }
    }

    /// The weights of x, ∂ and so many variables s, under which xᵢ∂ᵢ and each s have the weight `balance`.
    pub fn of_operators(&self, balance: i64, further: usize) -> Vec<i64> {
        let of_derivatives = self.weights.iter().map(|weight| balance - weight);
        self.weights.iter().copied().chain(of_derivatives).chain(vec![balance; further]).collect()
    }

    /// The weights of Bernstein's filtration on D[s].
    pub fn bernstein_weights(&self) -> Vec<i64> {
        self.of_operators(self.least_balance(), 1)
    }

    /// The least multiple of all weights that is larger than each. With it as the balance, the weights of the
    /// operators give a weighted form of Bernstein's filtration.
    pub fn least_balance(&self) -> i64 {
        least_balance(&self.weights).expect("the weights were chosen so")
    }
}

fn least_balance(weights: &[i64]) -> Option<i64> {
    let step = |multiple: i64, weight: &i64| Some(multiple.lcm(weight)).filter(|&next| next <= LARGEST_MULTIPLE);
    let multiple = weights.iter().try_fold(1, step)?;
    Some(if weights.contains(&multiple) { 2 * multiple } else { multiple })
}

/// The sums of the rays with small positive factors, as coprime weights, unless some weight is zero.
fn small_combinations(rays: &[Vec<i64>], variables: usize) -> impl Iterator<Item = Vec<i64>> {
    let count = |choices: usize| choices.checked_pow(rays.len() as u32).filter(|&count| count <= MOST_CANDIDATES);
    let (choices, count) =
        (1..=16).rev().find_map(|choices| Some((choices, count(choices)?))).expect("one is a choice");
    (0..count).filter_map(move |mut digits| {
        let mut sum = vec![0; variables];
        for ray in rays {
            sum.iter_mut().zip(ray).for_each(|(sum, weight)| *sum += (digits % choices + 1) as i64 * weight);
            digits /= choices;
        }
        let common = sum.iter().fold(0, |common: i64, weight| common.gcd(weight));
        (!sum.contains(&0)).then(|| sum.iter().map(|weight| weight / common).collect())
    })
}
