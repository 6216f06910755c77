//! The rational eigenvalues that have been met in a matrix. Trying them first spares most of the root finding.

use crate::arith::{Field, Rational, univariate};

pub struct KnownRoots<'a, E> {
    values: Vec<Rational>,
    images: Vec<E>,
    /// Numbers that are taken in before the first search for roots.
    likely: &'a [Rational],
}

impl<'a, E: Clone + PartialEq> KnownRoots<'a, E> {
    pub fn new(likely: &'a [Rational]) -> Self {
        Self { values: Vec::new(), images: Vec::new(), likely }
    }

    pub fn image(&self, index: usize) -> &E {
        &self.images[index]
    }

    pub fn into_values(self) -> Vec<Rational> {
        self.values
    }

    /// The index of the rational number with this image, if there is such a number.
    pub fn index_of<F: Field<Elem = E>>(&mut self, field: &F, image: &E) -> Option<usize> {
        self.images.iter().position(|known| known == image).or_else(|| {
            self.values.push(field.rational_roots(&[field.neg(image), field.one()]).pop()?);
            self.images.push(image.clone());
            Some(self.images.len() - 1)
        })
    }

    /// The indices of the roots of a monic polynomial, with repetitions, if all roots are rational.
    pub fn split<F: Field<Elem = E>>(&mut self, field: &F, mut polynomial: Vec<E>) -> Option<Vec<usize>> {
        let mut indices = Vec::new();
        if polynomial.len() > 2 {
            let likely = std::mem::take(&mut self.likely);
            self.take_in(field, likely);
            self.remove_roots(field, &mut polynomial, 0, &mut indices);
        }
        if polynomial.len() > 2 {
            let first_new = self.images.len();
            self.take_in(field, &field.rational_roots(&polynomial));
            self.remove_roots(field, &mut polynomial, first_new, &mut indices);
        }
        match polynomial.len() {
            1 => {}
            2 => indices.push(self.index_of(field, &field.neg(&polynomial[0]))?),
            _ => return None,
        }
        Some(indices)
    }

    fn take_in<F: Field<Elem = E>>(&mut self, field: &F, numbers: &[Rational]) {
        for number in numbers {
            if let Some(image) = field.rational(number).filter(|image| !self.images.contains(image)) {
                self.values.push(number.clone());
                self.images.push(image);
            }
        }
    }

    /// Divides by the known roots from the index `first` on, and lists them. Horner's rule runs at all of them at once.
    fn remove_roots<F: Field<Elem = E>>(
        &self,
        field: &F,
        polynomial: &mut Vec<E>,
        first: usize,
        list: &mut Vec<usize>,
    ) {
        let points = &self.images[first..];
        let mut values = vec![field.zero(); points.len()];
        for coefficient in polynomial.iter().rev() {
            field.scale_each(&mut values, points);
            values.iter_mut().for_each(|value| *value = field.add(value, coefficient));
        }
        for (_, index) in values.iter().zip(first..).filter(|(value, _)| field.is_zero(value)) {
            list.extend(std::iter::repeat_n(index, univariate::remove_root(field, polynomial, &self.images[index])));
        }
    }
}
