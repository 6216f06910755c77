//! A standard basis of H with respect to the V-filtration, which exhibits the Hodge filtration.
//!
//! The generators of H are written in the Levelt basis of the saturation Λ, and brought to echelon form over K[s] by
//! ascending V-degree. The V-degrees of the leading terms are the spectral numbers plus one.
//!
//! An element is a flat vector. With `size` Levelt vectors, its entry at `level·size + j` belongs to the Levelt vector
//! j times the power of s that brings the integer part of its V-degree to `level`. So entries ascend by V-degree, and
//! multiplying by s shifts them by `size`. Terms of V-degree n or more lie in sH and are left out.

use std::ops::Range;

use algebra::arith::{Field, Fraction, ToCount};
use algebra::error::{Error, Result, verify};
use algebra::linalg::{Echelon, Matrix};
use algebra::sorting::Sorting;

use super::levelt::Levelt;
use super::saturation::Saturation;

pub struct Hodge<E> {
    /// A basis of H over K[[s]]. Element j begins with a 1 at Levelt vector j.
    pub elements: Vec<Vec<E>>,
    /// For each element, the level of its leading term.
    pub levels: Vec<usize>,
    /// For each element, the values at it of the `forms` that were given to [`Hodge::new`].
    pub values: Vec<Vec<E>>,
}

impl<E: Clone + PartialEq + Send + Sync> Hodge<E> {
    /// The echelon form of H over K[s]. The `depth` κ is at least that of the saturation. So H contains s^κ·Λ, and the
    /// form starts from that lattice and works modulo it. The `forms` are linear forms on H/sH, and must vanish on
    /// s^κ·Λ.
    pub fn new<F: Field<Elem = E>>(
        field: &F,
        variables: usize,
        saturation: &Saturation<E>,
        depth: usize,
        levelt: &Levelt<E>,
        forms: &[Vec<E>],
    ) -> Result<Self> {
        let _phase = field.control().phase("Hodge filtration");
        let size = levelt.degrees.len();
        let floors: Vec<usize> = levelt.degrees.iter().map(|degree| degree.to_integer().to_count()).collect();
        let ceilings: Vec<usize> = floors.iter().map(|floor| floor + depth).collect();
        let values = vec![vec![field.zero(); forms.len()]; size];
        let mut hodge = Self { elements: vec![Vec::new(); size], levels: ceilings.clone(), values };
        let generators = levelt.coordinates(field, &saturation.lattice(field, depth));
        for column in (0..size).rev().filter(|_| !generators.is_empty()) {
            let mut generator = vec![field.zero(); variables * size];
            for (power, term) in generators.iter().enumerate() {
                for (j, floor) in floors.iter().enumerate().filter(|(_, floor)| *floor + power < variables) {
                    generator[(floor + power) * size + j].clone_from(&term[(j, column)]);
                }
            }
            let values = forms.iter().map(|form| form[column].clone()).collect();
            hodge.insert(field, generator, values, &ceilings);
        }
        verify(hodge.levels.iter().all(|&level| level < variables), "a spectral number is too large")?;
        for (j, element) in hodge.elements.iter_mut().enumerate().filter(|(_, element)| element.is_empty()) {
            element.resize(variables * size, field.zero());
            element[ceilings[j] * size + j] = field.one();
        }
        Ok(hodge)
    }

    /// Adds a generator. An empty element j stands for s^κ times the Levelt vector j.
    fn insert<F: Field<Elem = E>>(&mut self, field: &F, mut vector: Vec<E>, mut values: Vec<E>, ceilings: &[usize]) {
        let (size, mut start) = (self.levels.len(), 0);
        while let Some(position) = (start..vector.len()).find(|&position| !field.is_zero(&vector[position])) {
            let (level, j) = (position / size, position % size);
            start = position + 1;
            if level >= ceilings[j] {
                vector[position] = field.zero();
            } else if level >= self.levels[j] {
                if level == self.levels[j] && !values.is_empty() {
                    field.add_scaled(&mut values, &field.neg(&vector[position]), &self.values[j]);
                }
                self.eliminate(field, &mut vector, position);
            } else {
                // The vector takes the place of element j, and the old element is reduced in its turn.
                let inverse = field.inv(&vector[position]);
                field.scale(&mut vector[position..], &inverse);
                field.scale(&mut values, &inverse);
                std::mem::swap(&mut vector, &mut self.elements[j]);
                std::mem::swap(&mut values, &mut self.values[j]);
                start = std::mem::replace(&mut self.levels[j], level) * size + j;
                if vector.is_empty() && start < self.elements[j].len() {
                    vector.resize(self.elements[j].len(), field.zero());
                    vector[start] = field.one();
                    self.eliminate(field, &mut vector, start);
                }
            }
        }
    }

    /// Cancels the entry at `position` by the element that begins at the same Levelt vector, times a power of s. The
    /// zeros at the end of that element may have been cut off.
    pub fn eliminate<F: Field<Elem = E>>(&self, field: &F, vector: &mut [E], position: usize) {
        let j = position % self.levels.len();
        let factor = field.neg(&vector[position]);
        let element = &self.elements[j][self.levels[j] * self.levels.len() + j..];
        let end = vector.len().min(position + element.len());
        field.add_scaled(&mut vector[position..end], &factor, element);
    }

    /// The V-degrees of H/sH modulo the common kernel of the forms.
    pub fn degrees_of_values<F: Field<Elem = E>>(&self, field: &F, levelt: &Levelt<E>) -> Vec<Fraction> {
        let degree = |j: usize| levelt.degrees[j].fract() + self.levels[j] as i64;
        let mut seen: Vec<usize> = (0..self.levels.len()).filter(|&j| !field.is_zero_row(&self.values[j])).collect();
        seen.sort_stably_by_key(|&j| (self.levels[j], j));
        let mut span = Echelon::default();
        seen.into_iter().rev().filter(|&j| span.insert(field, self.values[j].clone())).map(degree).collect()
    }

    /// The homogeneous leading parts of the elements in a class of V-degrees modulo ℤ, as columns in the Levelt basis.
    pub fn leading_parts(&self, class: &Range<usize>) -> Matrix<E> {
        let entry = |i: usize, j: usize| self.elements[j][self.levels[j] * self.levels.len() + i].clone();
        Matrix::from_fn(class.len(), class.len(), |i, j| entry(class.start + i, class.start + j))
    }

    /// The matrix of N on a class, in the basis of leading parts.
    pub fn monodromy<F: Field<Elem = E>>(
        &self,
        field: &F,
        levelt: &Levelt<E>,
        class: &Range<usize>,
    ) -> Result<Matrix<E>> {
        let members: Vec<usize> = class.clone().collect();
        let on_class = levelt.nilpotent.as_ref().map(|nilpotent| nilpotent.select(&members, &members));
        let Some(nilpotent) = on_class.filter(|nilpotent| !nilpotent.is_zero(field)) else {
            return Ok(Matrix::zero(field, members.len(), members.len()));
        };
        let parts = self.leading_parts(class);
        parts
            .solve(field, &nilpotent.mul(field, &parts))
            .ok_or_else(|| Error::inconsistent("the leading parts are dependent"))
    }
}
