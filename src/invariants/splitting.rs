//! The splitting lemma: a germ is equivalent to a quadratic form plus a germ in corank many other variables.
//!
//! That germ is f restricted to where the derivatives by the variables of the form vanish. It is a power series, but a
//! jet of it is enough: if all monomials of degree above d lie in its Jacobian ideal, it is (d+2)-determined, by Mather.

use rustc_hash::FxHashMap;

use super::essence::{equations, hessian};
use super::weights::suitable_order;
use crate::arith::Field;
use crate::error::{Error, Result};
use crate::ideal::{FiniteBasis, Limits, is_finite_within, plainly_infinite};
use crate::poly::{Monomial, MonomialOrder, Poly, PolyRing};

/// A germ on which the search for a standard basis takes fewer terms is left as it is.
const QUICK: Limits = Limits { work: 1 << 17, degree: i64::MAX };

/// A polynomial with the invariants of a germ, up to some squares.
pub struct Model<F: Field> {
    pub ring: PolyRing<F>,
    pub f: Poly<F::Elem>,
    /// Of the gradient, and perhaps of f.
    pub basis: FiniteBasis<F::Elem>,
    /// The number of variables that are split off.
    pub squares: usize,
}

impl<F: Field> Model<F> {
    /// There is none if the gradient, together with f if `with_f`, has infinite codimension.
    pub fn new(ring: PolyRing<F>, f: Poly<F::Elem>, with_f: bool) -> Result<Option<Self>> {
        let generators = equations(&ring, &f, with_f);
        let form = hessian(&f, ring.variables(), &ring.field).row_space(&ring.field).pivots().to_vec();
        let has_linear_term = f.monomials().any(|monomial| monomial.degree() < 2);
        if form.is_empty()
            || form.len() == ring.variables()
            || has_linear_term
            || plainly_infinite(ring.variables(), &generators)
        {
            return Ok(FiniteBasis::new(&ring, &generators)?.map(|basis| Self { ring, f, basis, squares: 0 }));
        }
        if let Some(basis) = FiniteBasis::within(&ring, &generators, QUICK) {
            return Ok(Some(Self { ring, f, basis, squares: 0 }));
        }
        let mut restriction = Restriction::new(&ring, &f, form)?;
        let mut is_finite = None;
        let mut degree = 6;
        while is_finite != Some(false) {
            let jet = restriction.jet(degree);
            let small = &restriction.small;
            if let Some(basis) = FiniteBasis::within(
                small,
                &equations(small, &jet, with_f),
                Limits { work: usize::MAX, degree: degree - 1 },
            ) {
                let top = basis.staircase.top_degree(small.order.weights());
                if top + 2 <= degree {
                    return Self::of_jet(
                        small,
                        jet.filter(|monomial| monomial.degree() <= top + 2),
                        restriction.form.len(),
                        with_f,
                    );
                }
            }
            // No jet shows that the codimension is infinite.
            is_finite = is_finite.or_else(|| is_finite_within(&ring, &generators, restriction.work));
            degree += degree / 2;
        }
        Ok(None)
    }

    fn of_jet(small: &PolyRing<F>, jet: Poly<F::Elem>, squares: usize, with_f: bool) -> Result<Option<Self>> {
        let ring = small.reordered(suitable_order(&jet, small.variables(), small.field.control()));
        let f = ring.sum([jet]);
        Ok(FiniteBasis::new(&ring, &equations(&ring, &f, with_f))?.map(|basis| Self { ring, f, basis, squares }))
    }
}

/// The solution of ∂f/∂xᵢ = 0 for the variables of the form, as power series in the others.
struct Restriction<'a, F: Field> {
    f: &'a Poly<F::Elem>,
    form: Vec<usize>,
    /// The ring of the other variables.
    small: PolyRing<F>,
    /// For each variable of the form, a map that gains one degree of its series at each application.
    improvements: Vec<Poly<F::Elem>>,
    /// The series of all variables, correct up to `precision`.
    images: Vec<Poly<F::Elem>>,
    precision: i64,
    /// About how many terms have been handled.
    work: usize,
}

impl<'a, F: Field> Restriction<'a, F> {
    fn new(ring: &PolyRing<F>, f: &'a Poly<F::Elem>, form: Vec<usize>) -> Result<Self> {
        let field = &ring.field;
        let inverse = hessian(f, ring.variables(), field).select(&form, &form).inverse(field);
        let inverse = inverse.ok_or_else(|| Error::inconsistent("the quadratic part is degenerate on its pivots"))?;
        let improvement = |(i, &variable): (usize, &usize)| {
            let step =
                form.iter().enumerate().map(|(j, &other)| ring.scale(&ring.derivative(f, other), &inverse[(i, j)]));
            ring.sub(ring.variable(variable), &ring.sum(step))
        };
        let small = ring.reordered(MonomialOrder::local_degree(ring.variables() - form.len()));
        let mut others = (0..small.variables()).map(|variable| small.variable(variable));
        let mut image = |variable: usize| if form.contains(&variable) { None } else { others.next() };
        let images = (0..ring.variables()).map(|variable| image(variable).unwrap_or_default()).collect();
        Ok(Self {
            f,
            improvements: form.iter().enumerate().map(improvement).collect(),
            form,
            small,
            images,
            precision: 0,
            work: 0,
        })
    }

    /// The restriction of f up to a degree. At a critical point, an error in the series counts only by its square.
    fn jet(&mut self, degree: i64) -> Poly<F::Elem> {
        while 2 * self.precision + 1 < degree {
            self.precision += 1;
            let improvements = std::mem::take(&mut self.improvements);
            let better = self.substitute(&improvements, self.precision);
            self.form.iter().zip(better).for_each(|(&variable, series)| self.images[variable] = series);
            self.improvements = improvements;
        }
        self.substitute(std::slice::from_ref(self.f), degree).remove(0)
    }

    /// The polynomials at the series, up to a degree. Each monomial costs one product.
    fn substitute(&mut self, polys: &[Poly<F::Elem>], degree: i64) -> Vec<Poly<F::Elem>> {
        let ring = &self.small;
        let mut values: FxHashMap<Monomial, Poly<F::Elem>> = FxHashMap::default();
        values.insert(Monomial::one(self.images.len()), ring.one());
        let is_visible = |monomial: &Monomial| monomial.degree() <= degree;
        for monomial in polys.iter().flat_map(Poly::monomials).filter(|monomial| is_visible(monomial)) {
            let mut part = Monomial::one(self.images.len());
            for variable in monomial
                .support()
                .flat_map(|variable| std::iter::repeat_n(variable, monomial.exponents()[variable] as usize))
            {
                let next = part.mul(&Monomial::power(self.images.len(), variable, 1));
                if !values.contains_key(&next) {
                    self.work += degree as usize + values[&part].len() * self.images[variable].len() / 4;
                    values.insert(next.clone(), ring.mul_up_to(&values[&part], &self.images[variable], degree));
                }
                part = next;
            }
        }
        let value = |poly: &Poly<F::Elem>| {
            let visible = poly.terms().iter().filter(|(monomial, _)| is_visible(monomial));
            visible.fold(Poly::zero(), |sum, (monomial, c)| ring.add(sum, &ring.scale(&values[monomial], c)))
        };
        polys.iter().map(value).collect()
    }
}
