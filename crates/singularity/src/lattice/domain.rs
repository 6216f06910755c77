//! Where a tame function lives: on the affine space, or on the torus.
//!
//! The lattice has the same relations on both, with xᵢ·∂ᵢ on the torus in the place of ∂ᵢ, and the form dx/x in the
//! place of dx. A Laurent polynomial of the lattice is kept as its numerator over one denominator that serves them all.

use algebra::arith::{Field, Fraction};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::ideal::FiniteAlgebra;
use algebra::memory;
use algebra::poly::{MAX_WEIGHT, Monomial, MonomialOrder, Poly, PolyRing, Polytope, checked_exponent};
use algebra::sorting::Sorting;

#[derive(Hash)]
pub enum Domain {
    Affine,
    Torus(Torus),
}

/// For a convenient nondegenerate f in n variables, the Newton filtration is the V-filtration, and the lattice has a
/// basis of Newton degree at most n. So nothing above the degree n + 1 is needed.
#[derive(Hash)]
pub struct Torus {
    /// The denominator of f.
    poles: Monomial,
    /// The denominator of the elements of the lattice.
    pub denominator: Monomial,
    /// The numerators of all monomials up to the Newton degree n + 1, descending.
    monomials: Vec<Monomial>,
    /// The index of the first monomial of degree at most n.
    first_low: usize,
}

impl Torus {
    /// The origin must lie in the interior of the polytope.
    pub fn new(polytope: &Polytope, poles: &Monomial, control: &Control) -> Result<Self> {
        let top = polytope.dimension as i64 + 1;
        let degree = |point: &Vec<i64>| {
            let of_facet =
                polytope.facets.iter().map(|facet| Fraction::new(-facet.linear_part(point) as i64, facet.constant));
            of_facet.fold(Fraction::ZERO, Fraction::max)
        };
        let mut points =
            memory::collect(polytope.lattice_points(top, control)?.into_iter().map(|point| (degree(&point), point)));
        // Within one degree, the basis is to have the monomials with the largest exponents.
        points.sort_stably_by(|a, b| b.0.cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
        let denominator = poles.pow(top as u32);
        let numerator = |(_, point): &(Fraction, Vec<i64>)| {
            let sums = point.iter().zip(denominator.exponents()).map(|(&exponent, &shift)| exponent + i64::from(shift));
            sums.map(|sum| checked_exponent(sum as u64)).collect()
        };
        let first_low = points.partition_point(|(degree, _)| *degree > (top - 1).into());
        Ok(Self {
            poles: poles.clone(),
            monomials: memory::collect(points.iter().map(numerator)),
            denominator,
            first_low,
        })
    }
}

/// A tame function over a field. On the torus, `f` is its numerator.
pub struct Tame<'a, F: Field> {
    pub ring: PolyRing<F>,
    pub f: Poly<F::Elem>,
    pub domain: &'a Domain,
    /// The derivatives of f, or on the torus the numerators of the xᵢ·∂ᵢf.
    gradient: Vec<Poly<F::Elem>>,
    /// On the affine space, a monomial basis of the Jacobian algebra.
    pub(super) basis: Option<Vec<Monomial>>,
}

/// The relation `product` = s·`derivative`.
pub(super) struct Relation<E> {
    pub product: Poly<E>,
    pub derivative: Poly<E>,
}

impl<'a, F: Field> Tame<'a, F> {
    /// The terms of f may come in any order.
    pub fn new(field: &F, f: &Poly<F::Elem>, variables: usize, domain: &'a Domain) -> Result<Self> {
        // Weights that balance the variables keep the monomials few.
        let exponents = Vec::from_iter((0..variables).map(|variable| i64::from(f.degree_in(variable)).max(1)));
        let largest = exponents.iter().copied().fold(1, i64::max);
        let weights = exponents.iter().map(|exponent| (largest / exponent).min(MAX_WEIGHT)).collect();
        let ring = PolyRing::new(field, MonomialOrder::global_weighted(weights));
        let f = ring.sum([f.clone()]);
        let mut tame = Self { gradient: ring.gradient(&f), ring, f, domain, basis: None };
        match domain {
            Domain::Torus(torus) => {
                tame.gradient = (0..variables)
                    .map(|variable| tame.ring.euler_derivative(&tame.f, &torus.poles, variable))
                    .collect();
            }
            Domain::Affine => {
                let algebra = FiniteAlgebra::new(&tame.ring, &tame.gradient)?;
                let algebra = algebra.ok_or_else(|| Error::inconsistent("the critical points are not isolated"))?;
                tame.basis = Some(algebra.monomials);
            }
        }
        Ok(tame)
    }

    /// The product of an element of the lattice with a function that has the denominator of f.
    pub fn times(&self, function: &Poly<F::Elem>, element: &Poly<F::Elem>) -> Option<Poly<F::Elem>> {
        let product = self.ring.mul(function, element);
        let Domain::Torus(Torus { poles, .. }) = self.domain else { return Some(product) };
        product.monomials().all(|monomial| poles.divides(monomial)).then(|| product.without_factor(poles))
    }

    /// The rising degrees up to which the relations are tried.
    pub(super) fn degrees(&self) -> impl Iterator<Item = i64> {
        let order = &self.ring.order;
        let first = self.basis.as_ref().map_or(order.variables() as i64 + 1, |basis| {
            let top = basis.iter().map(|monomial| order.degree(monomial)).fold(0, i64::max);
            top + self.f.degree(order.weights()).unwrap_or(0)
        });
        std::iter::successors(Some(first), |degree| self.basis.is_some().then_some(degree + 1 + degree / 5))
    }

    /// The monomials up to a degree, descending.
    pub(super) fn monomials(&self, degree: i64) -> Vec<Monomial> {
        let Domain::Torus(torus) = self.domain else {
            let mut monomials =
                Monomial::all_up_to_degree(self.ring.order.weights(), degree, self.ring.field.control());
            monomials.sort_unstable_by(|a, b| self.ring.order.compare(b, a));
            return monomials;
        };
        memory::copy(&torus.monomials)
    }

    /// The index in [`Self::monomials`] from which on they may belong to a basis.
    pub(super) fn first_low(&self) -> usize {
        match self.domain {
            Domain::Torus(torus) => torus.first_low,
            Domain::Affine => 0,
        }
    }

    /// Elements that are zero in the lattice, though the relations of the monomials do not show it for their products
    /// with s. They come from the forms on the torus that are closed and not exact, and are the fᵏ·xᵢ∂ᵢf of Newton
    /// degree up to n.
    pub(super) fn null_elements(&self) -> Vec<Poly<F::Elem>> {
        let Domain::Torus(torus) = self.domain else { return Vec::new() };
        let one = self.ring.monomial(torus.denominator.clone());
        let multiples =
            |partial| std::iter::successors(self.times(partial, &one), |element| self.times(&self.f, element));
        self.gradient.iter().flat_map(|partial| multiples(partial).take(self.ring.variables())).collect()
    }

    /// The relation of a monomial from [`Self::first_low`] on, and a variable, unless it passes the degree.
    pub(super) fn relation(&self, monomial: &Monomial, variable: usize, degree: i64) -> Option<Relation<F::Elem>> {
        let (ring, partial) = (&self.ring, &self.gradient[variable]);
        let element = ring.monomial(monomial.clone());
        let derivative = match self.domain {
            Domain::Torus(torus) => self.ring.euler_derivative(&element, &torus.denominator, variable),
            Domain::Affine if ring.order.degree(&partial.lead_monomial()?.mul(monomial)) > degree => return None,
            Domain::Affine => ring.derivative(&element, variable),
        };
        Some(Relation { product: self.times(partial, &element)?, derivative })
    }
}
