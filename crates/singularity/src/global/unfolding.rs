//! The Gauss-Manin connection of a tame function along the parameters in its coefficients.
//!
//! On the Brieskorn lattice, s·∇ₐ[g] = s·[∂g/∂a] − [g·∂f/∂a]. So a first computation finds a basis over the rational
//! functions in the parameters, and a second one the coordinates of these elements in it.

use algebra::arith::Field;
use algebra::error::Result;
use algebra::field::modular::{self, Computation, Values, taken_apart};
use algebra::field::{Number, Place, Polynomial};
use algebra::linalg::Matrix;
use algebra::poly::{Monomial, Poly};

use super::{Hypersurface, LaurentPolynomial};
use crate::lattice::{Domain, Tame};

/// The matrices have polynomials in s as entries, and the images of the basis as columns.
pub struct TameConnection {
    /// A basis of the lattice over the polynomials in s, as numerators over one denominator.
    pub basis: Vec<Polynomial>,
    pub denominator: Monomial,
    /// The matrix of t.
    pub t: Matrix<Polynomial>,
    /// The matrix of s·∇ along each parameter.
    pub along: Vec<Matrix<Polynomial>>,
}

impl LaurentPolynomial {
    /// The connection for the generic member.
    pub fn connection(&self) -> Result<TameConnection> {
        let (Hypersurface { ring, f, names, mode }, domain) = (&self.numerator, &self.domain()?);
        let (field, line) = (&ring.field, ring.field.generator_ring(1));
        let function = Function { f, variables: names.len(), domain };
        let (supports, values) = modular::solve(&function, field, *mode)?;
        let mut basis = ring.sorted(&Values::from(values).fill_all(&supports)?);
        let parameters = 0..field.parameters().len();
        let direction = |parameter: usize| Direction {
            factor: ring.neg(&ring.derivative_by_parameter(f, parameter)),
            derivatives: basis.iter().map(|element| ring.derivative_by_parameter(element, parameter)).collect(),
        };
        let along_t = Direction { factor: f.clone(), derivatives: vec![Poly::zero(); basis.len()] };
        let directions = Vec::from_iter([along_t].into_iter().chain(parameters.map(direction)));
        let (length, values) =
            modular::solve(&Images { function, basis: &basis, directions: &directions }, field, *mode)?;
        let matrix = |values: &[Number]| {
            Matrix::from_entries(
                basis.len(),
                basis.len(),
                values.chunks(length).map(|dense| line.polynomial(dense)).collect(),
            )
        };
        let mut along = Vec::from_iter(values.chunks(length * basis.len().pow(2)).map(matrix));
        Ok(TameConnection { denominator: self.cancelled(domain, &mut basis), basis, t: along.remove(0), along })
    }
}

/// As a computation, it gives a basis of the lattice.
#[derive(Hash)]
struct Function<'a> {
    f: &'a Polynomial,
    variables: usize,
    domain: &'a Domain,
}

impl Function<'_> {
    fn at<F: Field>(&self, place: &Place<F>) -> Result<Tame<'_, F>> {
        Tame::new(&place.field, &place.termwise(self.f)?, self.variables, self.domain)
    }
}

impl Computation for Function<'_> {
    type Shape = Vec<Poly<()>>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        Ok(taken_apart(&self.at(place)?.lattice_basis()?))
    }
}

/// The map that takes the i-th element g of the basis to `factor`·g + s·`derivatives[i]`.
#[derive(Hash)]
struct Direction {
    factor: Polynomial,
    derivatives: Vec<Polynomial>,
}

#[derive(Hash)]
struct Images<'a> {
    function: Function<'a>,
    basis: &'a [Polynomial],
    directions: &'a [Direction],
}

impl Computation for Images<'_> {
    /// The number of coefficients of each entry. The values are these, entry by entry and matrix by matrix.
    type Shape = usize;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(usize, Vec<F::Elem>)> {
        let (field, function) = (&place.field, self.function.at(place)?);
        let (ring, size) = (&function.ring, self.basis.len());
        let basis = place.polys(ring, self.basis)?;
        let mut elements = Vec::new();
        for Direction { factor, derivatives } in self.directions {
            let factor = place.poly(ring, factor)?;
            elements.extend(
                basis.iter().map(|element| function.times(&factor, element).expect("the basis has a low degree")),
            );
            elements.extend(place.polys(ring, derivatives)?);
        }
        let terms = function.coordinates(&basis, &elements)?;
        let mut values = Vec::new();
        for first in (0..elements.len()).step_by(2 * size) {
            for (row, column) in (0..size).flat_map(|row| (first..first + size).map(move |column| (row, column))) {
                let products = terms.iter().map(|term| term[(row, column)].clone()).chain([field.zero()]);
                let derivatives =
                    [field.zero()].into_iter().chain(terms.iter().map(|term| term[(row, column + size)].clone()));
                values.extend(products.zip(derivatives).map(|(a, b)| field.add(&a, &b)));
            }
        }
        Ok((terms.len() + 1, values))
    }
}
