//! Operators that fit the first terms of a series, by Hermite-Padé approximation.
//!
//! The operators of order at most r whose image vanishes to a given order are a free module over K[t]. A basis of least
//! degrees is updated term by term, as in Beckermann and Labahn, SIAM J. Matrix Anal. Appl. 15 (1994).

use algebra::arith::Field;
use algebra::linalg::Matrix;
use algebra::memory;

/// An operator, and its image.
struct Approximant<E> {
    /// The coefficient of tⁱ·θʲ stands at i·(r + 1) + j.
    coefficients: Vec<E>,
    image: Vec<E>,
}

/// The basis for a series in t^`period`, by ascending degree. Each operator has the coefficient of tⁱ·θʲ at (j, i).
pub fn basis<F: Field>(field: &F, series: &[F::Elem], period: usize, order: usize) -> Vec<Matrix<F::Elem>> {
    let mut phase = field.control().phase("Hermite-Padé approximation");
    let mut image = memory::collect(series.iter().step_by(period).cloned());
    let indices = memory::collect((0..series.len()).step_by(period).map(|n| field.integer(n as i64)));
    phase.set_size(image.len(), "terms");
    let mut basis = Vec::new();
    for j in 0..=order {
        let coefficients = (0..=order).map(|k| field.integer((j == k).into())).collect();
        basis.push(Approximant { coefficients, image: memory::copy(&image) });
        field.scale_each(&mut image, &indices);
    }
    for n in 0..indices.len() {
        phase.advance(n, indices.len());
        let unfit = (0..=order).filter(|&index| !field.is_zero(&basis[index].image[n]));
        let Some(least) = unfit.min_by_key(|&index| basis[index].coefficients.len()) else { continue };
        let mut pivot = basis.remove(least);
        let scale = field.neg(&field.inv(&pivot.image[n]));
        for other in basis.iter_mut().filter(|other| !field.is_zero(&other.image[n])) {
            let factor = field.mul(&other.image[n], &scale);
            field.add_scaled(&mut other.coefficients[..pivot.coefficients.len()], &factor, &pivot.coefficients);
            field.add_scaled(&mut other.image[n..], &factor, &pivot.image[n..]);
        }
        pivot.coefficients.splice(0..0, vec![field.zero(); order + 1]);
        pivot.image[n..].rotate_right(1);
        basis.insert(least, pivot);
    }
    basis.sort_by_key(|approximant| approximant.coefficients.len());
    let as_matrix = |Approximant { coefficients, .. }: Approximant<F::Elem>| {
        let entry = |j: usize, i: usize| match i % period {
            0 => coefficients[i / period * (order + 1) + j].clone(),
            _ => field.zero(),
        };
        Matrix::from_fn(order + 1, (coefficients.len() / (order + 1) - 1) * period + 1, entry)
    };
    basis.into_iter().map(as_matrix).collect()
}
