//! The convex hull of some lattice points: its facets, its faces, and the lattice points of its multiples.
//!
//! An affine function is given by its values at an affine basis among the points. Those that are nowhere negative form
//! a cone within the positive orthant, and the facets are its extreme rays.

use std::collections::BTreeSet;

use crate::arith::factor::rational::integer_coefficients;
use crate::arith::{Integer, Rational, Rationals};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::linalg::{Cone, Echelon, Matrix};
use crate::memory;

/// Keeps the value of an inequality within 128 bits.
const LARGEST_COEFFICIENT: i64 = 1 << 60;

pub struct Polytope {
    points: Vec<Vec<i64>>,
    pub dimension: usize,
    pub facets: Vec<Inequality>,
}

/// `normal·x + constant ≥ 0`, with equality on a facet.
pub struct Inequality {
    pub normal: Vec<i64>,
    pub constant: i64,
    /// The indices of the points on the facet.
    pub points: Vec<usize>,
}

impl Inequality {
    /// `normal·point`, where missing coordinates are zero.
    pub fn linear_part(&self, point: &[i64]) -> i128 {
        self.normal.iter().zip(point).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
    }
}

impl Polytope {
    /// There must be a point.
    pub fn new(points: Vec<Vec<i64>>, control: &Control) -> Result<Self> {
        let field = Rationals::new(control);
        let lifted = |point: &Vec<i64>| Vec::from_iter([1].iter().chain(point).map(|&entry| Rational::from(entry)));
        let all = Matrix::from_rows(points[0].len() + 1, &Vec::from_iter(points.iter().map(lifted)));
        let mut span = Echelon::default();
        let basis = Vec::from_iter((0..points.len()).filter(|&index| span.insert(&field, all.row(index).to_vec())));
        let inverse = all.select(&basis, span.pivots()).inverse(&field).expect("the rows are a basis");
        let barycentric = all.select(&Vec::from_iter(0..points.len()), span.pivots()).mul(&field, &inverse);
        let mut cone = Cone::orthant(basis.len(), control);
        for index in (0..points.len()).filter(|index| !basis.contains(index)) {
            cone.keep_half(&integer_coefficients(barycentric.row(index)));
        }
        let affine_functions = inverse.transpose();
        let facet = |ray: &[Integer]| {
            let values = Vec::from_iter(ray.iter().cloned().map(Rational::from));
            let function = integer_coefficients(&affine_functions.combine_rows(&field, &values));
            let mut form = vec![0; all.columns()];
            for (&column, entry) in span.pivots().iter().zip(function) {
                let small = i64::try_from(entry).ok().filter(|entry| entry.abs() < LARGEST_COEFFICIENT);
                form[column] =
                    small.ok_or_else(|| Error::limit("the exponents are too large for a Newton polytope"))?;
            }
            let mut facet = Inequality { normal: form.split_off(1), constant: form[0], points: Vec::new() };
            let is_on = |index: &usize| facet.linear_part(&points[*index]) + i128::from(facet.constant) == 0;
            facet.points = (0..points.len()).filter(is_on).collect();
            Ok(facet)
        };
        let mut facets: Vec<Inequality> = cone.rays().map(facet).collect::<Result<_>>()?;
        facets.retain(|facet| !facet.points.is_empty());
        Ok(Self { points, dimension: basis.len() - 1, facets })
    }

    /// The points of the least face that holds one of the points.
    pub fn face_of(&self, point: usize) -> Vec<usize> {
        let facets = self.facets.iter().filter(|facet| facet.points.contains(&point));
        Vec::from_iter((0..self.points.len()).filter(|index| facets.clone().all(|facet| facet.points.contains(index))))
    }

    /// The points of each proper face, the faces with the fewest points first.
    pub fn faces(&self, control: &Control) -> Vec<Vec<usize>> {
        let mut faces = BTreeSet::new();
        let mut waiting = Vec::from_iter(self.facets.iter().map(|facet| facet.points.clone()));
        while let Some(face) = waiting.pop() {
            control.check();
            if !face.is_empty() && faces.insert((face.len(), face.clone())) {
                let cut =
                    |facet: &Inequality| face.iter().copied().filter(|index| facet.points.contains(index)).collect();
                memory::extend(&mut waiting, self.facets.iter().map(cut));
            }
        }
        faces.into_iter().map(|(_, face)| face).collect()
    }

    /// The lattice points of a multiple of a polytope of full dimension. The range of each coordinate is read off the
    /// projection onto the coordinates up to it.
    pub fn lattice_points(&self, multiple: i64, control: &Control) -> Result<Vec<Vec<i64>>> {
        let mut prefixes = vec![Vec::new()];
        for last in 0..self.dimension {
            let projection = Self::new(self.points.iter().map(|point| point[..=last].to_vec()).collect(), control)?;
            let mut longer = Vec::new();
            for prefix in prefixes {
                control.check();
                let (mut least, mut greatest) = (i128::MIN, i128::MAX);
                for facet in &projection.facets {
                    let room = facet.linear_part(&prefix) + i128::from(facet.constant) * i128::from(multiple);
                    match i128::from(facet.normal[last]) {
                        0 => {}
                        slope @ 1.. => least = least.max(-room.div_euclid(slope)),
                        slope => greatest = greatest.min(room.div_euclid(-slope)),
                    }
                }
                memory::extend(
                    &mut longer,
                    (least as i64..=greatest as i64).map(|entry| [&prefix[..], &[entry]].concat()),
                );
            }
            prefixes = longer;
        }
        Ok(prefixes)
    }
}
