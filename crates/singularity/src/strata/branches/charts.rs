//! Coordinates along each rupture divisor of a family of branches, by Newton's polygons.
//!
//! In the coordinates (u, w) of one step, f = uᴺ·(wᵉ + …). Shifts w → w + c·uᵐ come first, until the Newton polygon is
//! one edge with the initial form uᴺ·(wⁿ − c·uᵐ)^(e/n), where n > 1. A monomial map then makes that edge the divisor u
//! = 0, on which the branch passes through v = 1. The next step has w = v − 1.

use algebra::arith::{Field, Ring};
use algebra::field::{CoefficientField, Number, Polynomial, PolynomialRing};
use algebra::poly::{Monomial, MonomialOrder};

use super::numerator;
use crate::curves::{Characteristic, PuiseuxPair};

/// Jets in the coordinates of a chart.
#[derive(Clone)]
pub struct Pullbacks {
    /// f, up to a factor that depends only on the parameters.
    pub f: Polynomial,
    /// Coordinates x and y of the plane, of which y has maximal contact with the branch.
    pub coordinates: [Polynomial; 2],
    /// The function J with dx∧dy = J·du/u∧dv.
    pub volume: Polynomial,
}

/// A rupture divisor u = 0, along which f = u^`order`·(g + …) with g = v^`at_zero`·(v − 1)^`at_one`.
pub struct Chart {
    pub order: usize,
    pub at_zero: usize,
    pub at_one: usize,
    pub pullbacks: Pullbacks,
}

pub struct Charts {
    /// The polynomials in two variables over the rational functions in the parameters.
    pub ring: PolynomialRing,
    pub divisors: Vec<Chart>,
    /// The irreducible factors of all that was divided by, as polynomials in the parameters.
    pub units: Vec<Polynomial>,
}

fn monomial(first: usize, second: usize) -> Monomial {
    Monomial::from_iter([first as u32, second as u32])
}

fn coefficient(poly: &Polynomial, first: usize, second: usize) -> Number {
    poly.filter(|term| *term == monomial(first, second)).leading_coefficient()
}

impl Pullbacks {
    fn map(&self, image: impl Fn(&Polynomial) -> Polynomial) -> Self {
        Self { f: image(&self.f), coordinates: self.coordinates.each_ref().map(&image), volume: image(&self.volume) }
    }

    /// The terms up to a weighted degree.
    fn cut(&self, weights: [usize; 2], degree: usize) -> Self {
        let weights = weights.map(|weight| weight as i64);
        self.map(|poly| poly.filter(|term| term.weighted_degree(&weights) <= degree as i64))
    }
}

/// The data of one Puiseux pair. Orders are those along the last divisor.
#[derive(Clone, Copy)]
struct Step {
    /// The order of u, which is also the exponent e of w in f.
    multiplicity: usize,
    /// The order of w after the shifts.
    contact: usize,
    /// Terms of a higher order are not needed.
    precision: usize,
}

impl Charts {
    /// `None` unless the generic member has this characteristic.
    pub fn new(field: &CoefficientField, f: &Polynomial, characteristic: &Characteristic) -> Option<Self> {
        let ring = PolynomialRing::new(field, MonomialOrder::local_degree(2));
        let mut charts = Self { ring: ring.clone(), divisors: Vec::new(), units: Vec::new() };
        let (exponents, divisors) = (characteristic.exponents(), characteristic.divisors());
        let variables = [0, 1].map(|index| ring.variable(index));
        let f = charts.monic(f, exponents[0])?;
        let mut current = Pullbacks { f, coordinates: variables.clone(), volume: ring.variable(0) };
        let precision = precision(characteristic);
        for pair in 1..exponents.len() {
            let contact = exponents[pair] - if pair > 1 { exponents[pair - 1] } else { 0 };
            let step = Step { multiplicity: divisors[pair - 1], contact, precision };
            if let Some(chart) = charts.divisors.last() {
                current = chart.pullbacks.map(|poly| ring.translate(poly, &[Number::ZERO, Number::ONE]));
            }
            current = charts.shifted(current, step);
            if pair == 1 {
                current.coordinates = variables.clone();
            }
            let chart = charts.along_the_edge(&current, step)?;
            charts.divisors.push(chart);
        }
        Some(charts)
    }

    pub fn last(&self) -> &Chart {
        self.divisors.last().expect("a singular branch has a rupture divisor")
    }

    /// The exponent N of u in f, in the coordinates of the next step.
    fn order(&self) -> usize {
        self.divisors.last().map_or(0, |chart| chart.order)
    }

    /// Notes that a number must not vanish. `None` if it is zero.
    fn require_unit(&mut self, number: &Number) -> Option<()> {
        let field = &self.ring.field;
        let parameters = field.base()?.generator_ring(field.parameters().len());
        let numerator = Some(numerator(field, number)).filter(|numerator| !numerator.is_zero())?;
        for factor in parameters.factors(&numerator) {
            self.units.extend((!self.units.contains(&factor.poly)).then_some(factor.poly));
        }
        Some(())
    }

    /// f with 1 as the coefficient of w to its multiplicity. The variables are exchanged if that spares a division.
    fn monic(&mut self, f: &Polynomial, multiplicity: usize) -> Option<Polynomial> {
        let [of_x, of_y] = [coefficient(f, multiplicity, 0), coefficient(f, 0, multiplicity)];
        let is_constant = |number: &Number| !number.is_zero() && number.as_rational().is_some();
        let exchanges = of_y.is_zero() || (is_constant(&of_x) && !is_constant(&of_y));
        let (variables, lead) = if exchanges { ([1, 0], of_x) } else { ([0, 1], of_y) };
        self.require_unit(&lead)?;
        let f = self.ring.rename(f, |term| term.in_variables(&variables));
        Some(self.ring.scale(&f, &self.ring.field.inv(&lead)))
    }

    /// The jets after the shifts that give w its full contact with the branch.
    fn shifted(&self, mut current: Pullbacks, Step { multiplicity, contact, precision }: Step) -> Pullbacks {
        let (ring, field) = (&self.ring, &self.ring.field);
        for power in 1..=contact / multiplicity {
            current = current.cut([multiplicity, power * multiplicity], precision);
            let next_to_lead = coefficient(&current.f, self.order() + power, multiplicity - 1);
            if !next_to_lead.is_zero() {
                let shift = field.div(&next_to_lead, &field.integer(-(multiplicity as i64)));
                let images = [ring.variable(0), ring.add(ring.variable(1), &ring.term(monomial(power, 0), shift))];
                current = current.map(|poly| ring.substitute(poly, &images));
            }
        }
        current.cut([multiplicity, contact], precision)
    }

    /// The chart of the divisor of the edge. `None` unless f has the initial form of a branch there.
    fn along_the_edge(&mut self, current: &Pullbacks, Step { multiplicity, contact, .. }: Step) -> Option<Chart> {
        let (ring, order) = (self.ring.clone(), self.order());
        let field = &ring.field;
        let at_one = num_integer::gcd(multiplicity, contact);
        let (n, m) = (multiplicity / at_one, contact / at_one);
        let root = field.div(&coefficient(&current.f, order + m, multiplicity - n), &field.integer(-(at_one as i64)));
        self.require_unit(&root)?;
        // The map is u → uⁿ·(root·v)ᵃ and w → uᵐ·(root·v)ᵇ, with the determinant n·b − m·a = 1.
        let a = (0..n).find(|a| (m * a + 1) % n == 0)?;
        let b = (m * a + 1) / n;
        let image =
            |power_of_u, power_of_v| ring.term(monomial(power_of_u, power_of_v), field.pow(&root, power_of_v as u64));
        let images = [image(n, a), image(m, b)];
        let mut pullbacks = current.map(|poly| ring.substitute(poly, &images));
        pullbacks.volume = ring.mul(&pullbacks.volume, &ring.monomial(monomial(m, b - 1)));
        let (order, at_zero) = (n * order + n * m * at_one, a * order + a * m * at_one);
        pullbacks.f = ring.scale(&pullbacks.f, &field.inv(&field.pow(&root, (at_zero + at_one) as u64)));
        let zeros = ring.pow(&ring.sub(ring.variable(1), &ring.one()), at_one as u32);
        let initial_form = pullbacks.f.filter(|term| term.exponents()[0] as usize <= order);
        let is_branch = initial_form == ring.mul(&zeros, &ring.monomial(monomial(order, at_zero)));
        is_branch.then_some(Chart { order, at_zero, at_one, pullbacks })
    }
}

/// The order along the last divisor up to which f is needed. No level above 1 − α is open, where α is the log canonical
/// threshold. At a divisor along which f has the order N and dx∧dy the logarithmic order k, that level lies
/// (1 − α)·N − k above the initial form.
fn precision(characteristic: &Characteristic) -> usize {
    let (semigroup, divisors) = (characteristic.semigroup(), characteristic.divisors());
    let [first, second] = [semigroup[0], semigroup[1]];
    let of_pair = |(index, pair): (usize, PuiseuxPair)| {
        let order = pair.n * semigroup[index + 1];
        let volume = pair.m + first / divisors[index + 1];
        let reach = order - (order * (first + second)).div_ceil(first * second);
        divisors[index + 1] * (order + reach.saturating_sub(volume))
    };
    characteristic.puiseux_pairs().into_iter().enumerate().map(of_pair).fold(0, usize::max)
}
