//! Guesses the linear factors over ℚ of a homogeneous polynomial and of its Hessian determinant, from values modulo a
//! prime.
//!
//! The zeros of a linear factor meet each of n − 1 random lines in a point, and these points span them. A guess only
//! suggests coordinates, so it needs no proof.

use algebra::arith::factor::finite;
use algebra::arith::{Field, Nodes, Random, Rational, Ring, Zp, content};
use algebra::linalg::{Echelon, Matrix, characteristic_polynomial};
use algebra::poly::Poly;
use algebra::sorting::Sorting;
use dashu_base::BitTest;

/// A ratio of two coefficients with more bits than this is taken for a chance result of the reconstruction.
const MAX_BITS: usize = 36;

/// A homogeneous polynomial modulo a large prime.
pub struct Form<'a> {
    pub field: &'a Zp,
    pub poly: Poly<u64>,
    pub variables: usize,
    pub degree: usize,
}

impl Form<'_> {
    /// The coefficients of the linear factors, as coprime integers.
    pub fn linear_factors(&self) -> Vec<Vec<Rational>> {
        let sum = |point: &[u64]| self.term_values(point).fold(0, |sum, value| self.field.add(&sum, &value));
        self.linear_factors_of(self.degree, &sum)
    }

    /// The linear factors of the Hessian determinant. They are the lᵢ for a sum of n powers lᵢᵈ, and are tangents or
    /// lines through singular points for many other forms.
    pub fn linear_factors_of_hessian(&self) -> Vec<Vec<Rational>> {
        self.linear_factors_of(self.variables * (self.degree - 2), &|point| self.hessian_at(point))
    }

    fn term_values(&self, point: &[u64]) -> impl Iterator<Item = u64> {
        let field = self.field;
        let powers =
            |x: &u64| std::iter::successors(Some(1), |power| Some(field.mul(power, x))).take(self.degree + 1).collect();
        let powers: Vec<Vec<u64>> = point.iter().map(powers).collect();
        self.poly.terms().iter().map(move |(monomial, coefficient)| {
            let factors =
                monomial.exponents().iter().zip(&powers).map(|(&exponent, powers)| &powers[exponent as usize]);
            factors.fold(*coefficient, |product, factor| field.mul(&product, factor))
        })
    }

    /// The Hessian determinant up to a fixed sign, at a point without a zero coordinate. The operator xᵢ·xⱼ·∂ᵢ·∂ⱼ only
    /// multiplies each term by an integer.
    fn hessian_at(&self, point: &[u64]) -> u64 {
        let (field, values) = (self.field, Vec::from_iter(self.term_values(point)));
        let entry = |i: usize, j: usize| {
            let multiplier = |a: &[u32]| field.integer(i64::from(a[i]) * (i64::from(a[j]) - i64::from(i == j)));
            let multipliers = Vec::from_iter(self.poly.monomials().map(|monomial| multiplier(monomial.exponents())));
            field.dot(multipliers.iter().zip(&values))
        };
        let determinant = characteristic_polynomial(field, &Matrix::from_fn(self.variables, self.variables, entry))[0];
        let mut scale = [point.iter().fold(1, |product, x| field.mul(&product, &field.mul(x, x)))];
        field.invert_all(&mut scale);
        field.mul(&determinant, &scale[0])
    }

    /// The linear factors of the form with this degree and these values.
    fn linear_factors_of(&self, degree: usize, value: &dyn Fn(&[u64]) -> u64) -> Vec<Vec<Rational>> {
        let (field, mut random) = (self.field, Random::seeded(self.field.prime()));
        let mut random_point = || Vec::from_iter((0..self.variables).map(|_| random.below(field.prime())));
        let sum = |start: &[u64], factor: u64, direction: &[u64]| {
            let mut point = start.to_vec();
            field.add_scaled(&mut point, &factor, direction);
            point
        };
        let parameters = Vec::from_iter(0..=degree as u64);
        let nodes = Nodes::new(field, &parameters);
        // For each hyperplane that may be a factor, its points on the lines so far.
        let mut spans: Vec<Vec<Vec<u64>>> = Vec::new();
        for line in 0..self.variables - 1 {
            let (start, direction) = (random_point(), random_point());
            let values = Vec::from_iter(parameters.iter().map(|&t| vec![value(&sum(&start, t, &direction))]));
            let restriction = nodes.interpolate(&values).swap_remove(0);
            let roots = if restriction.len() > 1 { finite::roots(field, &restriction) } else { Vec::new() };
            let points = Vec::from_iter(roots.into_iter().map(|root| sum(&start, root, &direction)));
            if line == 0 {
                spans.extend(points.into_iter().map(|point| vec![point]));
            } else {
                spans.retain_mut(|span| {
                    let next = points.iter().find(|point| value(&sum(&span[0], direction[0], point)) == 0);
                    span.extend(next.cloned());
                    next.is_some()
                });
            }
            if spans.is_empty() {
                break;
            }
        }
        let normals =
            spans.into_iter().filter_map(|span| Echelon::spanning(field, span).kernel(field, self.variables).pop());
        let mut factors = Vec::from_iter(normals.filter_map(|normal| short_integers(field, &normal)));
        factors.sort_stably_by(|a, b| b.cmp(a));
        factors
    }
}

/// Coprime integers that are proportional to residues of which one is 1, if there are short ones.
fn short_integers(field: &Zp, residues: &[u64]) -> Option<Vec<Rational>> {
    let is_short = |ratio: &Rational| ratio.numerator().bit_len() + ratio.denominator().bit_len() <= MAX_BITS;
    let ratio = |residue: &u64| field.rational_roots(&[field.neg(residue), 1]).pop().filter(is_short);
    let ratios: Vec<Rational> = residues.iter().map(ratio).collect::<Option<_>>()?;
    let scale = content(&ratios) * ratios.iter().find(|ratio| !ratio.is_zero())?.signum();
    Some(ratios.iter().map(|ratio| ratio / &scale).collect())
}
