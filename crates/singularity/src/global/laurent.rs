//! Laurent polynomials, and Kouchnirenko's conditions under which one is tame.
//!
//! It is *convenient* if the origin lies in the interior of its Newton polytope, and *nondegenerate* if its part on
//! each proper face has no critical point on the torus. See A. Douai and C. Sabbah, *Gauss-Manin systems, Brieskorn
//! lattices and Frobenius structures (I)*, Ann. Inst. Fourier 53 (2003).

use algebra::arith::Ring;
use algebra::error::Result;
use algebra::field::{Polynomial, Spelling, Writer};
use algebra::ideal::Ideal;
use algebra::poly::{Monomial, MonomialOrder, Poly, Polytope};

use super::Hypersurface;

/// A polynomial divided by a monomial. It is a function on the torus, or without a denominator on the affine space.
#[derive(Clone, Debug)]
pub struct LaurentPolynomial {
    pub numerator: Hypersurface,
    /// It has no factor in common with the numerator.
    pub denominator: Monomial,
}

impl From<Hypersurface> for LaurentPolynomial {
    fn from(numerator: Hypersurface) -> Self {
        Self { denominator: Monomial::one(numerator.names.len()), numerator }
    }
}

impl LaurentPolynomial {
    pub fn new(numerator: Hypersurface, denominator: &Monomial) -> Self {
        let common =
            numerator.f.monomial_content().map_or_else(|| denominator.clone(), |content| content.gcd(denominator));
        Self { numerator: numerator.with(numerator.f.without_factor(&common)), denominator: denominator.div(&common) }
    }

    pub fn has_poles(&self) -> bool {
        !self.denominator.is_constant()
    }

    /// The exponents of each term, in the order of the numerator.
    pub fn exponents(&self) -> Vec<Vec<i64>> {
        let of_term = |monomial: &Monomial| {
            let pairs = monomial.exponents().iter().zip(self.denominator.exponents());
            pairs.map(|(&above, &below)| i64::from(above) - i64::from(below)).collect()
        };
        self.numerator.f.monomials().map(of_term).collect()
    }

    /// The convex hull of the exponents and the origin, which is its last point.
    pub fn newton_polytope(&self) -> Result<Polytope> {
        let origin = vec![0; self.numerator.names.len()];
        Polytope::new([self.exponents(), vec![origin]].concat(), self.numerator.field().control())
    }

    /// The sum of the terms with these indices. An index past the last term is passed over.
    pub fn part(&self, indices: &[usize]) -> Self {
        let terms = indices.iter().filter_map(|&index| self.numerator.f.terms().get(index).cloned());
        Self::new(self.numerator.with(Poly::from_sorted(terms.collect())), &self.denominator)
    }

    /// Term by term, as in `x+y+1/(x*y)`. The writer must be one for the variables.
    pub fn spelled_by(&self, writer: &Writer<'_>, spelling: Spelling) -> String {
        let ring = &self.numerator.ring;
        let mut text = String::new();
        for (monomial, coefficient) in self.numerator.f.terms() {
            let common = monomial.gcd(&self.denominator);
            let above = writer.polynomial(&ring.term(monomial.div(&common), coefficient.clone()));
            let poles = self.denominator.div(&common);
            let below = writer.polynomial(&ring.monomial(poles.clone()));
            let (sign, above) = above.strip_prefix('-').map_or(("+", &above[..]), |rest| ("-", rest));
            text += if text.is_empty() && sign == "+" { "" } else { sign };
            text += &match poles.support().count() {
                0 => above.to_owned(),
                _ if spelling == Spelling::Latex => format!("\\frac{{{above}}}{{{below}}}"),
                1 => format!("{above}/{below}"),
                _ => format!("{above}/({below})"),
            };
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    pub fn spelled(&self) -> String {
        let Hypersurface { ring, names, .. } = &self.numerator;
        self.spelled_by(&Writer::new(Spelling::Plain, &ring.field, names), Spelling::Plain)
    }

    /// `None` if it is convenient and nondegenerate, and otherwise the face at fault.
    pub(super) fn fault_of_a_face(&self) -> Result<Option<String>> {
        let (polytope, variables) = (self.newton_polytope()?, self.numerator.names.len());
        let origin = self.numerator.f.len();
        if polytope.dimension < variables {
            let cause = format!("has the dimension {}, and not {variables}", polytope.dimension);
            return Ok(Some(format!("f is not convenient: its Newton polytope {cause}")));
        }
        if let Some(facet) = polytope.facets.iter().find(|facet| facet.points.contains(&origin)) {
            let terms = self.part(&facet.points).spelled();
            let cause = match facet.points.len() {
                1 => "the origin is an end of its Newton polytope, or lies outside it".to_owned(),
                _ => format!("no term lies beyond the face through the origin that has the terms {terms}"),
            };
            return Ok(Some(format!("f is not convenient: {cause}")));
        }
        for face in polytope.faces(self.numerator.field().control()) {
            let part = self.part(&face);
            // Terms whose exponents are independent can be given any values, so they have no critical point.
            if part.newton_polytope()?.dimension < face.len() && part.has_a_critical_point()? {
                let cause = format!("its part {} has a critical point on the torus", part.spelled());
                return Ok(Some(format!("f is degenerate on a face of its Newton polytope: {cause}")));
            }
        }
        Ok(None)
    }

    /// The numerators of the derivatives xᵢ·∂f/∂xᵢ, over the same denominator.
    fn logarithmic_gradient(&self) -> Vec<Polynomial> {
        let Hypersurface { ring, f, .. } = &self.numerator;
        (0..ring.variables()).map(|variable| ring.euler_derivative(f, &self.denominator, variable)).collect()
    }

    /// A further variable is the inverse of the product of the others.
    fn has_a_critical_point(&self) -> Result<bool> {
        let Hypersurface { ring, mode, .. } = &self.numerator;
        let wide = ring.reordered(MonomialOrder::global_degree(ring.variables() + 1));
        let widened = |poly: &Polynomial| wide.rename(poly, |monomial| monomial.joined(&Monomial::one(1)));
        let mut equations = Vec::from_iter(self.logarithmic_gradient().iter().map(widened));
        equations.push(wide.sub(wide.monomial(std::iter::repeat_n(1, wide.variables()).collect()), &wide.one()));
        Ok(Ideal::new(&wide, &equations, *mode).dimension()? >= 0)
    }
}
