//! The gcd of two polynomials in any number of variables over a field.
//!
//! One variable is evaluated at random points, the gcds of the images are found recursively, and the result is
//! interpolated. This is Brown's algorithm (J. ACM 18, 1971). Trial division proves each result.

use rustc_hash::FxHashMap;

use super::{Monomial, Poly, PolyRing};
use crate::arith::{AlgebraicExtension, Field, Random, univariate};

/// Evaluation points are drawn from a set of at most this size.
pub(super) const POINTS: u64 = 1 << 40;

impl<F: Field> PolyRing<F> {
    /// The ring over an extension of this finite field, if the field is too small to be sure of good evaluation points
    /// for the polynomials. `None` if it is large enough, or if only one variable occurs.
    pub(super) fn with_enough_points(&self, polys: &[&Poly<F::Elem>]) -> Option<PolyRing<AlgebraicExtension<F>>> {
        let monomials = || polys.iter().flat_map(|poly| poly.monomials());
        let degree = monomials().map(Monomial::degree).max()?.min(1 << 20) as u64;
        let first = monomials().flat_map(Monomial::support).next()?;
        let needs_points = monomials().any(|monomial| !monomial.is_power_of(first));
        let field =
            needs_points.then(|| AlgebraicExtension::of_size(&self.field, 4 * degree * degree + 16)).flatten()?;
        Some(PolyRing::new(&field, self.order.clone()))
    }

    /// The monic gcd of nonzero polynomials over a finite field. The ordering is global.
    pub fn gcd_in_any_size(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        match self.with_enough_points(&[a, b]) {
            Some(large) => {
                large.monic_gcd(&a.map(|c| vec![c.clone()]), &b.map(|c| vec![c.clone()])).map(|c| c[0].clone())
            }
            None => self.monic_gcd(a, b),
        }
    }
}

/// A polynomial written in the other variables, with dense polynomials in one chosen variable as coefficients. These
/// `slices` are divided by their gcd, the `content`.
struct Sliced<E> {
    slices: Vec<(Monomial, Vec<E>)>,
    content: Vec<E>,
}

impl<F: Field> PolyRing<F> {
    /// The monic gcd of nonzero polynomials. The ordering must be global, and the field must have enough evaluation
    /// points.
    pub fn monic_gcd(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        let [first, second] = [a, b].map(|poly| poly.monomial_content().expect("it is not zero"));
        let rest = self.interpolated_gcd(&a.without_factor(&first), &b.without_factor(&second), &mut Random::default());
        self.mul(&self.monomial(first.gcd(&second)), &rest)
    }

    fn sliced(&self, poly: &Poly<F::Elem>, variable: usize) -> Sliced<F::Elem> {
        let mut slices = self.gather(poly, variable);
        let gcd = |common: Vec<F::Elem>, (_, dense): &(_, Vec<F::Elem>)| {
            if common.len() == 1 { common } else { univariate::gcd(&self.field, &common, dense) }
        };
        let content = slices.iter().fold(Vec::new(), gcd);
        for (_, dense) in slices.iter_mut().filter(|_| content.len() > 1) {
            *dense = univariate::div_rem(&self.field, std::mem::take(dense), &content).0;
        }
        Sliced { slices, content }
    }

    fn joined<'a>(
        &self,
        slices: impl IntoIterator<Item = (&'a Monomial, &'a Vec<F::Elem>)>,
        variable: usize,
    ) -> Poly<F::Elem>
    where
        F::Elem: 'a,
    {
        self.sum(slices.into_iter().map(|(monomial, dense)| self.spread(dense, variable, monomial)))
    }

    fn interpolated_gcd(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>, random: &mut Random) -> Poly<F::Elem> {
        let field = &self.field;
        if a.is_constant() || b.is_constant() {
            return self.one();
        }
        // The variable of the highest degree is left for last, where Euclid's algorithm takes it.
        let occurring = (0..self.variables()).filter(|&variable| a.degree_in(variable) + b.degree_in(variable) > 0);
        let variable = occurring
            .min_by_key(|&variable| a.degree_in(variable).min(b.degree_in(variable)))
            .expect("a is not constant");
        let pair = [a, b].map(|poly| self.sliced(poly, variable));
        let content = self.spread(
            &univariate::gcd(field, &pair[0].content, &pair[1].content),
            variable,
            &Monomial::one(self.variables()),
        );
        let lead = univariate::gcd(field, &pair[0].slices[0].1, &pair[1].slices[0].1);
        let bound = a.degree_in(variable).min(b.degree_in(variable)) as usize + lead.len();
        let mut interpolant = Interpolant::new(field);
        loop {
            field.control().check();
            let point = field.random(random, POINTS);
            let at_point = |dense: &[F::Elem]| univariate::evaluate(field, dense, &point);
            if [&pair[0].slices[0].1, &pair[1].slices[0].1, &interpolant.modulus]
                .iter()
                .any(|dense| field.is_zero(&at_point(dense)))
            {
                continue;
            }
            let [first, second] = pair.each_ref().map(|operand| {
                self.collect(operand.slices.iter().map(|(monomial, dense)| (monomial.clone(), at_point(dense))))
            });
            let image = self.scale(&self.interpolated_gcd(&first, &second, random), &at_point(&lead));
            if image.is_constant() {
                return content;
            }
            // An image with a larger lead than another comes from an unlucky point.
            let own_lead = &image.terms()[0].0;
            match interpolant.lead.as_ref().map(|known| self.order.compare(own_lead, known)) {
                Some(std::cmp::Ordering::Greater) => continue,
                Some(std::cmp::Ordering::Equal) if interpolant.modulus.len() <= bound => {}
                _ => interpolant = Interpolant { lead: Some(own_lead.clone()), ..Interpolant::new(field) },
            }
            if !interpolant.absorb(field, &point, &image) || interpolant.modulus.len() > bound {
                let primitive = self.sliced(&self.joined(&interpolant.slices, variable), variable).slices;
                let candidate = self.joined(primitive.iter().map(|(monomial, dense)| (monomial, dense)), variable);
                if [a, b].iter().all(|poly| self.exact_quotient(poly, &candidate).is_some()) {
                    return self.monic(&self.mul(&content, &candidate));
                }
            }
        }
    }
}

/// Newton's interpolation of all coefficients at once.
struct Interpolant<E> {
    lead: Option<Monomial>,
    slices: FxHashMap<Monomial, Vec<E>>,
    /// The monic polynomial whose roots are the points used so far.
    modulus: Vec<E>,
}

impl<E: Clone + PartialEq> Interpolant<E> {
    fn new<F: Field<Elem = E>>(field: &F) -> Self {
        Self { lead: None, slices: FxHashMap::default(), modulus: vec![field.one()] }
    }

    /// Takes in the value at a new point, and tells whether that changed anything.
    fn absorb<F: Field<Elem = E>>(&mut self, field: &F, point: &E, value: &Poly<E>) -> bool {
        let values: FxHashMap<&Monomial, &E> = value.terms().iter().map(|(monomial, c)| (monomial, c)).collect();
        for monomial in value.monomials() {
            self.slices.entry(monomial.clone()).or_default();
        }
        let weight = field.inv(&univariate::evaluate(field, &self.modulus, point));
        let mut has_changed = false;
        for (monomial, dense) in &mut self.slices {
            let wanted = values.get(monomial).map_or_else(|| field.zero(), |&c| c.clone());
            let error = field.sub(&wanted, &univariate::evaluate(field, dense, point));
            has_changed |= !field.is_zero(&error);
            *dense = univariate::add_scaled(field, std::mem::take(dense), &field.mul(&error, &weight), &self.modulus);
        }
        self.modulus = univariate::mul(field, &[field.neg(point), field.one()], &self.modulus);
        has_changed
    }
}
