//! A bound for the degree of the right factors of an operator, from its exponents.
//!
//! The exponents of a factor of order m are among those of the operator. Call their sum less 0 + … + (m − 1) the
//! *excess* of a point. By Fuchs' relation, the excesses of all points add up to −m(m − 1). The degree of the factor is
//! the sum of the orders of its poles, other than 0 and ∞. By Cramer's rule for its coefficients, such an order is at
//! most:
//!
//! - the excess, where the operator is not singular;
//! - the excess plus m − e if that is positive, at a simple root of the leading coefficient with the exponents 0, 1, …
//!   and e;
//! - m, at any other point.

use algebra::arith::Fraction;

use crate::exponents::{Location, Point};

/// A bound for the degree in t of each right factor of lower order, unless there can be none.
pub fn degree_bound(points: &[Point]) -> Option<usize> {
    let triangle = |count: i64| count * (count - 1) / 2;
    let order = points[0].exponents.len() as i64;
    let of_order = |m: i64| {
        let share = |Point { location, exponents, multiplicity }: &Point| {
            let least_excess = exponents[..m as usize].iter().sum::<Fraction>() - triangle(m);
            let Location::Roots(poly) = location else { return -least_excess };
            let special = exponents.iter().sum::<Fraction>() - triangle(order - 1);
            let of_root = if *multiplicity == 1 { (-special + m).max(Fraction::ZERO) } else { -least_excess + m };
            of_root * i64::from(poly.degree_in(0))
        };
        usize::try_from((points.iter().map(share).sum::<Fraction>() - 2 * triangle(m)).floor().to_integer()).ok()
    };
    (1..order).filter_map(of_order).max()
}
