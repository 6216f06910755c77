//! The relations among the generators m of H/⟨s⟩^K·H: the normal forms of the Fᵢ(x^α).
//!
//! An echelon form of these normal forms gives the dimension of the space of relations, and Nakayama's lemma selects
//! minimal generators.

use algebra::arith::Field;
use algebra::error::Result;
use algebra::field::modular::Computation;
use algebra::field::{Number, Place, Polynomial};
use algebra::linalg::Echelon;
use algebra::poly::Monomial;
use algebra::sorting::Sorting;
use rustc_hash::FxHashMap;

use super::exact::column_images;
use super::{PartialBasis, Parts, Request, Target};

#[derive(Hash)]
pub struct Relations<'a> {
    pub basis: &'a PartialBasis<Number>,
    /// All Fᵢ(x^α) that are not known by their degree to lie in ⟨s⟩^K·H.
    pub images: Vec<Polynomial>,
    pub order: usize,
    /// Whether the minimal relations are wanted beside their count.
    pub generators: bool,
}

#[derive(PartialEq)]
pub struct RelationCounts {
    /// The dimension of the space of relations over the field.
    pub dimension: usize,
    /// The number of minimal generators.
    pub minimal: usize,
}

impl Computation for Relations<'_> {
    /// The values are minimal relations, each with μ coefficients for every power of s.
    type Shape = RelationCounts;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let field = &place.field;
        let (mu, powers) = (self.basis.basis.len(), self.basis.powers(field, self.order)?);
        let request =
            Request { columns: &column_images(place, &self.images)?, order: self.order, parts: Parts::Remainder };
        let mut coefficients = self.basis.image(place)?.normal_forms(field, &request)?;
        coefficients.sort_stably_by_key(|(place, _)| place.column);
        let _phase = field.control().phase("relations");
        let length = mu * powers.len();
        let vectors = coefficients.chunk_by(|a, b| a.0.column == b.0.column).map(|column| {
            let mut vector = vec![field.zero(); length];
            for (place, value) in column {
                if let Target::Basis(index) = place.target {
                    vector[place.power * mu + index] = value.clone();
                }
            }
            vector
        });
        let relations = Echelon::spanning(field, vectors).into_reduced(field);
        // By Nakayama's lemma, minimal generators are a basis modulo the multiples by ⟨s⟩.
        let mut span = multiples(field, relations.rows(), &powers, mu);
        let minimal: Vec<_> =
            relations.rows().iter().filter(|relation| span.insert(field, relation.to_vec())).collect();
        let values = minimal.iter().filter(|_| self.generators).flat_map(|relation| relation.iter().cloned()).collect();
        Ok((RelationCounts { dimension: span.rank(), minimal: minimal.len() }, values))
    }
}

/// The span of the vectors times all monomials in s other than 1.
fn multiples<F: Field>(field: &F, vectors: &[Vec<F::Elem>], powers: &[Monomial], mu: usize) -> Echelon<F::Elem> {
    let indices: FxHashMap<&Monomial, usize> = powers.iter().zip(0..).collect();
    let (mut span, mut pending) = (Echelon::default(), vectors.to_vec());
    while let Some(vector) = pending.pop() {
        for parameter in powers.iter().filter(|power| power.degree() == 1) {
            let mut multiple = vec![field.zero(); vector.len()];
            for (power, coefficients) in powers.iter().zip(vector.chunks(mu)) {
                if let Some(&next) = indices.get(&power.mul(parameter)) {
                    multiple[next * mu..][..mu].clone_from_slice(coefficients);
                }
            }
            if span.insert(field, multiple.clone()) {
                pending.push(multiple);
            }
        }
    }
    span
}
