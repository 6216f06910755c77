//! The Newton polyhedron, by the double description method.

use num_integer::Integer as _;

use super::Monomial;
use crate::control::Control;

/// Past this many facets the polyhedron is given up.
const MAX_RAYS: usize = 5000;

/// A compact facet: every exponent has weighted degree at least `degree`, with equality on the facet.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Facet {
    pub weights: Vec<i64>,
    pub degree: i64,
}

/// An extreme ray of the cone of valid inequalities (weights, then degree), with the constraints that it meets.
#[derive(Clone)]
struct Ray {
    coordinates: Vec<i64>,
    tight: Vec<usize>,
}

/// The compact facets of the convex hull of the exponents plus the positive orthant.
/// `None` if they are too many, or overflow 64 bits.
pub fn compact_facets(exponents: &[&Monomial], control: &Control) -> Option<Vec<Facet>> {
    let mut exponents = exponents.to_vec();
    // Vertices tend to have few variables and low degree, and every point met after them is a cheap test.
    exponents.sort_by_key(|monomial| (monomial.support().count(), monomial.degree()));
    let first = exponents.first()?.exponents();
    let n = first.len();
    // The constraints weights ≥ 0 are numbered from 0, and the exponents from n. The first n + 1 give a simplicial
    // cone.
    let mut rays: Vec<Ray> = (0..=n)
        .map(|free| {
            let degree = first.get(free).map_or(-1, |&exponent| exponent.into());
            let coordinates = (0..n).map(|i| (i == free).into()).chain([degree]).collect();
            Ray { coordinates, tight: (0..=n).filter(|&constraint| constraint != free).collect() }
        })
        .collect();
    for (index, exponent) in exponents.iter().enumerate().skip(1) {
        rays = intersect(rays, exponent, n + index, control)?;
    }
    let compact = rays.into_iter().filter(|ray| ray.coordinates.iter().all(|&coordinate| coordinate > 0));
    let mut facets: Vec<Facet> =
        compact.map(|ray| Facet { weights: ray.coordinates[..n].to_vec(), degree: ray.coordinates[n] }).collect();
    facets.sort();
    Some(facets)
}

fn intersect(rays: Vec<Ray>, exponent: &Monomial, constraint: usize, control: &Control) -> Option<Vec<Ray>> {
    let n = exponent.exponents().len();
    let slack = |ray: &Ray| {
        let terms = ray.coordinates.iter().zip(exponent.exponents()).map(|(&w, &e)| i128::from(w) * i128::from(e));
        i64::try_from(terms.sum::<i128>() - i128::from(ray.coordinates[n])).ok()
    };
    let slacks: Vec<i64> = rays.iter().map(slack).collect::<Option<_>>()?;
    let mut crossings = Vec::new();
    for outside in (0..rays.len()).filter(|&i| slacks[i] < 0) {
        control.check();
        for inside in (0..rays.len()).filter(|&i| slacks[i] > 0) {
            let (a, b) = (&rays[outside], &rays[inside]);
            let mut tight: Vec<usize> = a.tight.iter().copied().filter(|c| b.tight.binary_search(c).is_ok()).collect();
            // Two rays span a face when no third one meets all the constraints that they share.
            let on_face = |ray: &&Ray| tight.iter().all(|c| ray.tight.binary_search(c).is_ok());
            if tight.len() + 1 < n || rays.iter().filter(on_face).count() > 2 {
                continue;
            }
            let mix = |(&a, &b): (&i64, &i64)| {
                i128::from(a) * i128::from(slacks[inside]) - i128::from(b) * i128::from(slacks[outside])
            };
            let mixed: Vec<i128> = a.coordinates.iter().zip(&b.coordinates).map(mix).collect();
            let divisor = mixed.iter().fold(0, |divisor: i128, coordinate| divisor.gcd(coordinate));
            let coordinates =
                mixed.iter().map(|coordinate| (coordinate / divisor).try_into().ok()).collect::<Option<_>>()?;
            tight.push(constraint);
            crossings.push(Ray { coordinates, tight });
        }
    }
    for (mut ray, slack) in rays.into_iter().zip(slacks).filter(|(_, slack)| *slack >= 0) {
        ray.tight.extend((slack == 0).then_some(constraint));
        crossings.push(ray);
    }
    (crossings.len() <= MAX_RAYS).then_some(crossings)
}
