//! The extreme rays of a polyhedral cone that is given by inequalities.
//!
//! This is the double description method of Motzkin, Raiffa, Thompson and Thrall (1953), with the combinatorial test
//! for adjacent rays of Fukuda and Prodon (1996). It starts from the positive orthant and cuts it again and again.

use dashu_base::{Gcd, Sign};

use crate::arith::{Integer, Natural};
use crate::control::Control;

/// A cone within the positive orthant.
pub struct Cone<'a> {
    dimension: usize,
    rays: Vec<Ray>,
    /// The number of constraints so far. The first are those of the orthant.
    constraints: usize,
    control: &'a Control,
}

struct Ray {
    /// Coprime integers.
    coordinates: Vec<Integer>,
    /// The constraints that the ray meets with equality, ascending.
    tight: Vec<usize>,
}

impl<'a> Cone<'a> {
    pub fn orthant(dimension: usize, control: &'a Control) -> Self {
        let axis = |axis: usize| Ray {
            coordinates: (0..dimension).map(|index| Integer::from(index == axis)).collect(),
            tight: (0..dimension).filter(|&index| index != axis).collect(),
        };
        Self { dimension, rays: (0..dimension).map(axis).collect(), constraints: dimension, control }
    }

    pub fn rays(&self) -> impl ExactSizeIterator<Item = &[Integer]> {
        self.rays.iter().map(|ray| ray.coordinates.as_slice())
    }

    /// Keeps the part on which a linear form is zero.
    pub fn keep_kernel(&mut self, form: &[Integer]) {
        self.keep_half(form);
        let constraint = self.constraints - 1;
        self.rays.retain(|ray| ray.tight.last() == Some(&constraint));
    }

    /// Keeps the part on which a linear form is not negative.
    pub fn keep_half(&mut self, form: &[Integer]) {
        let value_at = |ray: &Ray| ray.coordinates.iter().zip(form).map(|(a, b)| a * b).sum::<Integer>();
        let values: Vec<Integer> = self.rays.iter().map(value_at).collect();
        let with_sign = |sign: Sign| {
            self.rays.iter().zip(&values).filter(move |(_, value)| !value.is_zero() && value.sign() == sign)
        };
        let mut rays = Vec::new();
        for (outside, below) in with_sign(Sign::Negative) {
            self.control.check();
            for (inside, above) in with_sign(Sign::Positive) {
                let Some(mut tight) = self.common_edge(outside, inside) else { continue };
                let pairs = outside.coordinates.iter().zip(&inside.coordinates);
                tight.push(self.constraints);
                rays.push(Ray { coordinates: primitive(pairs.map(|(a, b)| a * above - b * below).collect()), tight });
            }
        }
        for (mut ray, value) in self.rays.drain(..).zip(values).filter(|(_, value)| value.sign() == Sign::Positive) {
            ray.tight.extend(value.is_zero().then_some(self.constraints));
            rays.push(ray);
        }
        self.rays = rays;
        self.constraints += 1;
    }

    /// The constraints that two rays both meet, if the rays span a face. They do when no third ray meets all of these.
    fn common_edge(&self, a: &Ray, b: &Ray) -> Option<Vec<usize>> {
        let meets = |ray: &Ray, constraint: &usize| ray.tight.binary_search(constraint).is_ok();
        let shared: Vec<usize> = a.tight.iter().copied().filter(|constraint| meets(b, constraint)).collect();
        let mut on_the_face = self.rays.iter().filter(|ray| shared.iter().all(|constraint| meets(ray, constraint)));
        (shared.len() + 2 >= self.dimension && on_the_face.nth(2).is_none()).then_some(shared)
    }
}

/// A vector that is not zero, divided by the gcd of its entries.
pub fn primitive(vector: Vec<Integer>) -> Vec<Integer> {
    let nonzero = vector.iter().filter(|entry| !entry.is_zero());
    let divisor = nonzero.fold(Natural::ZERO, |divisor, entry| (&divisor).gcd(entry));
    vector.into_iter().map(|entry| entry / &divisor).collect()
}
