//! The saturation Λ, the least lattice that contains H and is stable under s⁻¹t, as the finite space Λ/H.
//!
//! Λ/H is the least space of polar parts that holds those of s⁻¹t·m, and is stable under s and under s⁻¹t. It is found
//! like a Krylov space: each new vector of an echelon basis is mapped in its turn. The *depth* κ is the highest order
//! of a pole, and is below n. If the coordinate j has poles of order at most l, then column j of A enters only modulo
//! s^(l+1). Few coordinates have deep poles, so few columns are needed to a high order.

use algebra::arith::{Field, Fraction};
use algebra::error::{Result, verify};
use algebra::linalg::{Echelon, Matrix};
use algebra::sorting::Sorting;

use super::compare;
use super::jet::{Jet, Laurent};

/// This many vectors are mapped by one matrix product.
const BATCH: usize = 128;

pub struct PolarParts<E> {
    /// The entry l − 1 is an echelon basis of the vectors with a pole of order l, modulo those with a lower one. A
    /// vector lists its coefficients of s⁻ˡ, …, s⁻¹.
    pub levels: Vec<Echelon<E>>,
    /// For each coordinate, the highest order of a pole in it.
    pub orders: Vec<usize>,
}

/// A row of one of the echelon bases.
struct Row {
    level: usize,
    index: usize,
}

impl<E: Clone + Send + Sync> PolarParts<E> {
    /// `known` tells modulo which power of s each column of A is known. Unless [`Self::is_determined_by`] these, the
    /// result is only a part of Λ/H, whose `orders` tell what more is needed.
    pub fn new<F: Field<Elem = E>>(field: &F, variables: usize, jet: &Jet<E>, known: &[usize]) -> Result<Self> {
        let size = jet.size;
        if jet.terms[0].is_empty() {
            return Ok(Self { levels: Vec::new(), orders: vec![0; size] });
        }
        let mut phase = field.control().phase("saturation");
        phase.set_size(size, "rows");
        let mut parts = Self { levels: Vec::new(), orders: foreseen_orders(field, jet, variables) };
        if !parts.is_determined_by(known) {
            return Ok(parts);
        }
        let (mut generators, mut fresh) = (size, Vec::<Row>::new());
        // The last monomials have the highest degree. Once their multiples are in the basis, they clear the long tails
        // of the other vectors.
        while generators > 0 || !fresh.is_empty() {
            phase.advance(size - generators, size);
            let batch = fresh.split_off(fresh.len().saturating_sub(BATCH));
            let mut candidates = Vec::new();
            let vectors = if batch.is_empty() {
                let indices = generators.saturating_sub(BATCH)..generators;
                generators = indices.start;
                Laurent::units(field, size, indices.rev())
            } else {
                let pole = batch.iter().map(|row| row.level + 1).fold(0, usize::max);
                let mut vectors = Laurent::zero(field, batch.len(), size, pole, pole);
                for (number, row) in batch.iter().enumerate() {
                    let entries = &parts.levels[row.level].rows()[row.index];
                    candidates.push(entries[..entries.len() - size].to_vec());
                    if note_poles(field, entries, &mut parts.orders, known) {
                        vectors.set_polar_part(number, entries);
                    }
                }
                vectors
            };
            let images = jet.apply(field, &vectors, 0).terms;
            candidates.extend((0..images[0].rows()).map(|number| polar_part(field, &images, number)));
            parts.insert_all(field, candidates, &mut fresh);
            verify(parts.depth() < variables, "the saturation does not end")?;
        }
        Ok(parts)
    }

    pub fn depth(&self) -> usize {
        self.levels.len()
    }

    pub fn is_determined_by(&self, known: &[usize]) -> bool {
        self.orders.iter().zip(known).all(|(order, known)| order < known)
    }

    /// Adds vectors to the span, and lists the new rows in `fresh`.
    fn insert_all<F: Field<Elem = E>>(&mut self, field: &F, mut vectors: Vec<Vec<E>>, fresh: &mut Vec<Row>) {
        let size = self.orders.len();
        let depth = vectors.iter().map(|vector| vector.len() / size).fold(self.depth(), usize::max);
        self.levels.resize_with(depth, Echelon::default);
        for (level, echelon) in self.levels.iter_mut().enumerate().rev() {
            let mut deepest = Vec::from_iter(vectors.extract_if(.., |vector| vector.len() > level * size));
            echelon.reduce_all(field, &mut deepest);
            for mut vector in deepest {
                echelon.reduce(field, &mut vector);
                if field.is_zero_row(&vector[..size]) {
                    vectors.extend((!field.is_zero_row(&vector[size..])).then(|| vector.split_off(size)));
                } else {
                    fresh.push(Row { level, index: echelon.rank() });
                    echelon.insert(field, vector);
                }
            }
        }
    }

    /// The V-degrees of Λ/sΛ, if V is the filtration by the given degrees of the monomials, and s has the degree 1.
    pub fn graded_exponents<F: Field<Elem = E>>(&self, field: &F, degrees: &[Fraction]) -> Vec<Fraction> {
        let size = degrees.len();
        let places = self.orders.iter().enumerate().flat_map(|(j, &order)| (1..=order).map(move |pole| (j, pole)));
        let mut places = Vec::from_iter(places.map(|(j, pole)| (degrees[j] - pole as i64, j, pole)));
        places.sort_stably_by(|a, b| compare(&a.0, &b.0).then(a.1.cmp(&b.1)));
        let by_degree = |vector: &Vec<E>| {
            let index = |j: usize, pole: usize| Some(vector.len().checked_sub(pole * size)? + j);
            let entry = |&(_, j, pole): &_| index(j, pole).map_or_else(|| field.zero(), |index| vector[index].clone());
            places.iter().map(entry).collect()
        };
        let mut exponents = degrees.to_vec();
        for &pivot in Echelon::spanning(field, self.levels.iter().flat_map(Echelon::rows).map(by_degree)).pivots() {
            exponents[places[pivot].1] -= 1;
        }
        exponents
    }
}

/// Enters the poles of a vector in `orders`, and tells whether the `known` orders of A determine its image.
fn note_poles<F: Field>(field: &F, vector: &[F::Elem], orders: &mut [usize], known: &[usize]) -> bool {
    let mut is_determined = true;
    for (part, pole) in vector.rchunks(known.len()).zip(1..) {
        for j in field.support(part) {
            let pole = if field.is_zero(&part[j]) { 0 } else { pole };
            orders[j] = orders[j].max(pole);
            is_determined &= pole < known[j];
        }
    }
    is_determined
}

/// One row of a series that ends with s⁻¹, from its first nonzero term on.
fn polar_part<F: Field>(field: &F, terms: &[Matrix<F::Elem>], row: usize) -> Vec<F::Elem> {
    Vec::from_iter(terms.iter().map(|term| term.row(row)).skip_while(|part| field.is_zero_row(part))).concat()
}

/// Lower bounds for the orders of the poles. The image of s⁻ᵏ·A₀ᵏ is the leading part of that of (s⁻¹t)ᵏ, so it predicts
/// poles from A₀ alone.
fn foreseen_orders<F: Field>(field: &F, jet: &Jet<F::Elem>, variables: usize) -> Vec<usize> {
    let mut orders = vec![0; jet.size];
    // The powers are applied to one fixed vector only. If an entry cancels by chance, that pole is found later.
    let mut vector = Matrix::from_fn(1, jet.size, |_, i| field.integer((1 + i * i % 101) as i64));
    for order in 1..variables {
        let factor = std::mem::replace(&mut vector, Matrix::zero(field, 1, jet.size));
        jet.terms[0].add_product_to(field, &mut vector, &factor);
        let nonzero = orders.iter_mut().zip(vector.entries()).filter(|(_, entry)| !field.is_zero(entry));
        nonzero.for_each(|(slot, _)| *slot = order);
    }
    orders
}
