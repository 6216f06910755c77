//! Generators of the group of the linear maps that permute the terms of a Laurent polynomial.
//!
//! Such a map keeps every constant term, so one monomial can stand for its whole orbit. It is known by the images of a
//! basis among the exponents, and keeps a scalar product that is built from them all. That prunes the search, as in
//! Bremner, Dutour Sikirić, Pasechnik, Rehn and Schürmann, *Computing symmetry groups of polyhedra* (2014).

use algebra::arith::{Rational, Rationals, Ring};
use algebra::control::Control;
use algebra::field::Number;
use algebra::linalg::{Echelon, Matrix};
use rustc_hash::FxHashMap;

/// The index of the image of each term.
pub type Permutation = Vec<usize>;

struct Search<'a> {
    field: Rationals,
    coefficients: &'a [Number],
    /// The indices of a basis among the exponents, and the coordinates of each exponent in it.
    basis: Vec<usize>,
    coordinates: Matrix<Rational>,
    indices: FxHashMap<Vec<Rational>, usize>,
    /// The scalar product of the exponent i with a vector is the plain product with row i.
    duals: Matrix<Rational>,
}

pub fn generators(exponents: &[Vec<i64>], coefficients: &[Number], control: &Control) -> Vec<Permutation> {
    let field = Rationals::new(control);
    let rows =
        Vec::from_iter(exponents.iter().map(|row| Vec::from_iter(row.iter().map(|&entry| Rational::from(entry)))));
    let mut span = Echelon::default();
    let basis = Vec::from_iter((0..rows.len()).filter(|&index| span.insert(&field, rows[index].clone())));
    if basis.is_empty() {
        return Vec::new();
    }
    let all = Matrix::from_rows(rows[0].len(), &rows);
    let inverse = all.select(&basis, span.pivots()).inverse(&field).expect("the rows are a basis");
    let coordinates = all.select(&Vec::from_iter(0..rows.len()), span.pivots()).mul(&field, &inverse);
    let form = coordinates.transpose().mul(&field, &coordinates).inverse(&field).expect("it is positive definite");
    let indices = (0..rows.len()).map(|index| (coordinates.row(index).to_vec(), index)).collect();
    Search { duals: coordinates.mul(&field, &form), field, coefficients, basis, coordinates, indices }.generators()
}

impl Search<'_> {
    /// For each k, from the last, the maps that fix the first k elements of the basis and move the next to a new place.
    fn generators(&self) -> Vec<Permutation> {
        let mut generators = Vec::new();
        for fixed in (0..self.basis.len()).rev() {
            for image in 0..self.coefficients.len() {
                let start = &self.basis[..fixed];
                if self.fits(start, image) && !orbit(&generators, self.basis[fixed]).contains(&image) {
                    generators.extend(self.extension(&[start, &[image]].concat()));
                }
            }
        }
        generators
    }

    fn product(&self, a: usize, b: usize) -> Rational {
        self.field.dot(self.duals.row(a).iter().zip(self.coordinates.row(b)))
    }

    /// Whether the next element of the basis may have this image.
    fn fits(&self, images: &[usize], image: usize) -> bool {
        let next = self.basis[images.len()];
        let mut pairs = self.basis.iter().zip(images).chain([(&next, &image)]);
        self.coefficients[next] == self.coefficients[image]
            && pairs.all(|(&source, &target)| self.product(source, next) == self.product(target, image))
    }

    /// A symmetry that has these images of the first elements of the basis.
    fn extension(&self, images: &[usize]) -> Option<Permutation> {
        self.field.control().check();
        let terms = 0..self.coefficients.len();
        if images.len() == self.basis.len() {
            let map = self.coordinates.select(images, &Vec::from_iter(0..images.len()));
            let image = |term: usize| {
                let image = *self.indices.get(&map.combine_rows(&self.field, self.coordinates.row(term)))?;
                (self.coefficients[image] == self.coefficients[term]).then_some(image)
            };
            return terms.map(image).collect();
        }
        let candidates = Vec::from_iter(terms.filter(|&image| self.fits(images, image)));
        candidates.into_iter().find_map(|image| self.extension(&[images, &[image]].concat()))
    }
}

fn orbit(generators: &[Permutation], start: usize) -> Vec<usize> {
    let (mut orbit, mut done) = (vec![start], 0);
    while let Some(&point) = orbit.get(done) {
        for generator in generators {
            orbit.extend(Some(generator[point]).filter(|image| !orbit.contains(image)));
        }
        done += 1;
    }
    orbit
}
