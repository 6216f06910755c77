//! The exceptional locus of an irreducible variety of parameters: hypersurfaces outside which every member of the
//! family has the μ and the b-function of the generic member.
//!
//! The variety is projected onto some *free* parameters, with finite generic fibres. Each pivot of the generic member
//! (see `lattice::pivots`) is a function on the variety. Its norm, the product over a fibre, is a rational function of
//! the free parameters, and is interpolated modulo primes. Only those factors of its numerator that no earlier pivot
//! has are lifted to ℚ.

use algebra::arith::{Random, Ring, Zp};
use algebra::error::{Error, Result, verify};
use algebra::field::modular::{Values, from_primes};
use algebra::field::{Place, Polynomial, PolynomialRing};
use algebra::ideal::{Chart, Triangle};
use algebra::poly::{Monomial, MonomialOrder, Poly, PolyRing};

use super::Members;
use super::family::family_image;
use crate::invariants::{BernsteinSato, with_suitable_order};
use crate::lattice::{JordanChain, pivots};

/// A norm needs a fibre whose points all lie in ℤ/p. By Chebotarev's theorem, the share of such fibres is one over the
/// order of the Galois group. This is the largest order that is accepted: 7!, which covers all fibres of up to 7
/// points.
const LARGEST_GROUP: u64 = 5040;

/// Linear changes of the variables of f. They keep the invariants of each member, but give other pivots.
#[derive(Clone, Copy)]
pub enum Coordinates {
    Given,
    Reversed,
    Sheared,
}

impl Coordinates {
    fn apply(self, field: &Zp, f: Poly<u64>, variables: usize) -> Poly<u64> {
        let ring = PolyRing::new(field, MonomialOrder::local_degree(variables));
        let next = |i: usize| ring.scale(&ring.variable((i + 1) % variables), &(i as u64 + 2));
        let images: Vec<Poly<u64>> = match self {
            Self::Given => return f,
            Self::Reversed => (0..variables).rev().map(|i| ring.variable(i)).collect(),
            Self::Sheared => (0..variables).map(|i| ring.add(next(i), &ring.variable(i))).collect(),
        };
        ring.substitute(&f, &images)
    }
}

/// A variety in triangular form, with the parameters rotated so that its projection has the smallest fibres.
pub struct Projection {
    /// For each parameter in the new order, its index in the old order.
    positions: Vec<usize>,
    pub triangle: Triangle,
}

fn permuted(ring: &PolynomialRing, poly: &Polynomial, positions: &[usize]) -> Polynomial {
    ring.rename(poly, |monomial| positions.iter().map(|&position| monomial.exponents()[position]).collect())
}

impl Projection {
    pub fn new(family: &Members, prime: &[Polynomial]) -> Result<Self> {
        let count = family.parameters.len();
        let rotated = |first: usize| {
            let positions: Vec<usize> = (first..count).chain(0..first).collect();
            let generators: Vec<_> = prime.iter().map(|poly| permuted(&family.ring, poly, &positions)).collect();
            Ok(Self { triangle: family.ideal(&generators).reduced_basis()?.ideal().triangle()?, positions })
        };
        let given = rotated(0)?;
        if given.triangle.free_variables().is_empty() {
            return Ok(given);
        }
        (1..count).map(rotated).try_fold(given, |best, candidate: Result<Self>| {
            Ok(Some(candidate?)
                .filter(|candidate| candidate.triangle.degree() < best.triangle.degree())
                .unwrap_or(best))
        })
    }
}

/// Irreducible polynomials in the free parameters. Where none of them vanishes, a member on the variety has the
/// `generic` b-function.
pub fn exceptional_locus(
    family: &Members,
    Projection { positions, triangle }: &Projection,
    generic: &BernsteinSato,
    coordinates: Coordinates,
) -> Result<Vec<Polynomial>> {
    let f = family.f.map(|coefficient| permuted(&family.ring, coefficient, positions));
    let rarity = rarity(family, triangle)?;
    let free = triangle.free_variables();
    let order = MonomialOrder::global_degree(free.len());
    let minimal = generic.residue_polynomial();
    let image = |place: &Place<Zp>| {
        let ring = place.ring(&order);
        let sampler = Sampler {
            field: &place.field,
            chart: triangle.chart(place)?,
            degree: triangle.degree(),
            initials: triangle.steps.iter().map(|step| place.termwise(&step.initial)).collect::<Result<_>>()?,
            f: family_image(&f, place)?,
            variables: family.variables.len(),
            coordinates,
            minimal: &minimal,
        };
        let factors = new_factors(&ring, ring.interpolate_fractions(rarity, |point| sampler.norms(point))?);
        let supports: Vec<Poly<()>> = factors.iter().map(|factor| factor.map(|_| ())).collect();
        Ok((supports, factors.iter().flat_map(Poly::coefficients).copied().collect()))
    };
    let places = family
        .rationals()
        .places(&(&family.f, &triangle.basis))
        .filter(|place| has_full_fibres(triangle, place, rarity));
    let (supports, values) = from_primes(places, image, family.rationals().control())?;
    let products = Values::from(values).fill_all(&supports)?;
    let ring = &family.ring;
    let placed = |monomial: &Monomial| {
        free.iter()
            .zip(monomial.exponents())
            .fold(Monomial::one(ring.variables()), |monomial, (&at, &e)| monomial.with_exponent(positions[at], e))
    };
    let lifted = products.iter().map(|product| ring.rename(product, placed));
    Ok(lifted.flat_map(|product| ring.factors(&product)).map(|factor| factor.poly).collect())
}

/// A number r such that about one fibre in r, or more, has all its points in ℤ/p. It is the factorial of the degree if
/// that is small, and is otherwise estimated by sampling.
fn rarity(family: &Members, triangle: &Triangle) -> Result<usize> {
    let degree = triangle.degree();
    if let Some(order) =
        (1..=degree).try_fold(1, |order, factor| Some(order * factor).filter(|&order| order <= LARGEST_GROUP))
    {
        return Ok(order as usize);
    }
    let places = family.rationals().places(&triangle.basis).take(LARGEST_GROUP as usize);
    let fourth = places.enumerate().filter(|(_, place)| has_full_fibres(triangle, place, 1)).nth(3);
    fourth.map(|(tried, _)| tried).ok_or_else(|| {
        let cause = format!("it has degree {degree}, and too large a Galois group");
        Error::limit(format!(
            "a curve or surface of members that may be special cannot be searched: {cause}; fix a parameter"
        ))
    })
}

/// Whether one of `rarity` random fibres has all its points in ℤ/p. A variety that is reducible over ℂ has such fibres
/// only modulo some primes.
fn has_full_fibres(triangle: &Triangle, place: &Place<Zp>, rarity: usize) -> bool {
    let Ok(chart) = triangle.chart(place) else { return false };
    let free = triangle.free_variables();
    let is_constant =
        free.iter().all(|&variable| triangle.basis.iter().all(|element| element.degree_in(variable) == 0));
    let tries = if is_constant { 1 } else { rarity };
    let mut random = Random::seeded(place.field.prime());
    let mut point = || Vec::from_iter(free.iter().map(|_| random.below(place.field.prime())));
    (0..tries).any(|_| chart.fibre(&point()).len() as u64 == triangle.degree())
}

struct Sampler<'a> {
    field: &'a Zp,
    chart: Chart<'a>,
    degree: u64,
    /// The initials of the triangular form. Where one of them vanishes, points of a fibre may go to infinity.
    initials: Vec<Poly<u64>>,
    f: Poly<Poly<u64>>,
    variables: usize,
    coordinates: Coordinates,
    minimal: &'a [JordanChain],
}

impl Sampler<'_> {
    /// The product of each initial and each pivot over the fibre above `free`, if all points of that fibre lie in ℤ/p.
    fn norms(&self, free: &[u64]) -> Result<Option<Vec<u64>>> {
        let field = self.field;
        let fibre = self.chart.fibre(free);
        let mut norms: Option<Vec<u64>> = None;
        for point in fibre.iter().filter(|_| fibre.len() as u64 == self.degree) {
            let member = self.f.map(|coefficient| coefficient.value(field, point));
            let (ring, member) =
                with_suitable_order(field, self.coordinates.apply(field, member, self.variables), self.variables);
            let initials = self.initials.iter().map(|initial| initial.value(field, point));
            let factors: Vec<u64> = initials.chain(pivots(&ring, member, self.minimal)?).collect();
            let products = norms.get_or_insert_with(|| vec![1; factors.len()]);
            verify(products.len() == factors.len(), "a point of a fibre is special")?;
            products.iter_mut().zip(factors).for_each(|(product, factor)| *product = field.mul(product, &factor));
        }
        Ok(norms)
    }
}

/// Monic, squarefree and pairwise coprime polynomials whose zeros are those of the numerators of some fractions.
/// `polys` has the common denominator of the fractions, and then their numerators over it.
fn new_factors(ring: &PolyRing<Zp>, mut polys: Vec<Poly<u64>>) -> Vec<Poly<u64>> {
    // The denominator adds no zeros: a pole of a pivot lies over a zero of an earlier pivot.
    let denominator = polys.remove(0);
    let mut found: Vec<Poly<u64>> = Vec::new();
    for poly in polys {
        let mut rest = ring.quotient(&poly, &ring.monic_gcd(&poly, &denominator));
        let slopes = ring.gradient(&rest).into_iter().filter(|slope| !slope.is_zero());
        rest = ring.quotient(&rest, &slopes.fold(rest.clone(), |common, slope| ring.monic_gcd(&common, &slope)));
        rest = found.iter().fold(rest, |rest, known| ring.quotient(&rest, &ring.monic_gcd(&rest, known)));
        found.extend((!rest.is_constant()).then(|| ring.monic(&rest)));
    }
    found
}
