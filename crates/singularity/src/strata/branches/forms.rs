//! Forms h·dx∧dy that span all levels of the saturation below 1.
//!
//! The functions h are the monomials in the *semiroots* of the branch, which are functions whose orders on it are the
//! generators of the semigroup. There is one monomial for each element of the semigroup. From the conductor on they lie
//! in the adjoint ideal, and have V-degrees above 1.

use std::collections::BTreeMap;

use algebra::arith::Field;
use algebra::error::{Error, Result};
use algebra::field::{Number, Polynomial};
use algebra::poly::Poly;

use super::charts::Charts;
use crate::curves::Characteristic;

/// A function or a form, as its jet in each chart.
type Jets = Vec<Polynomial>;

/// A form as J·du/u∧dv in each chart. J is given by its coefficients of the powers of u.
pub struct Form(pub Vec<Vec<Polynomial>>);

/// The forms, by ascending order on the branch.
pub fn basis(charts: &Charts, characteristic: &Characteristic) -> Result<Vec<Form>> {
    let semiroots = semiroots(charts, characteristic)?;
    let generators = characteristic.semigroup();
    let volume = Jets::from_iter(charts.divisors.iter().map(|chart| chart.pullbacks.volume.clone()));
    let mut forms = BTreeMap::from([(0, volume)]);
    for order in 1..characteristic.conductor() {
        let Some(exponents) = characteristic.representation(order) else { continue };
        let factor = exponents.iter().position(|&exponent| exponent > 0).expect("the order is positive");
        forms.insert(order, product(charts, &forms[&(order - generators[factor])], &semiroots[factor]));
    }
    let as_series = |jets: Jets| Form(jets.iter().map(|jet| charts.ring.coefficients_in(jet, 0)).collect());
    Ok(forms.into_values().map(as_series).collect())
}

/// The product, below the order of f along each divisor.
fn product(charts: &Charts, a: &Jets, b: &Jets) -> Jets {
    let in_chart = |(index, chart): (usize, &super::Chart)| {
        charts.ring.mul(&a[index], &b[index]).filter(|term| (term.exponents()[0] as usize) < chart.order)
    };
    charts.divisors.iter().enumerate().map(in_chart).collect()
}

/// The order of a function along the last divisor, and a coefficient of its initial form.
fn initial_term(function: &Jets) -> Option<(usize, &Number)> {
    let terms = function.last()?.terms().iter();
    let (monomial, coefficient) = terms.min_by_key(|(monomial, _)| monomial.exponents())?;
    Some((monomial.exponents()[0] as usize, coefficient))
}

/// Each semiroot is a power of the one before, less the monomials in the earlier semiroots that cancel its initial
/// forms, until its order is the next generator. This is MacLane's construction of key polynomials.
fn semiroots(charts: &Charts, characteristic: &Characteristic) -> Result<Vec<Jets>> {
    let ring = &charts.ring;
    let coordinate = |index: usize| charts.divisors.iter().map(move |chart| chart.pullbacks.coordinates[index].clone());
    let mut semiroots: Vec<Jets> = vec![coordinate(0).collect(), coordinate(1).collect()];
    let failure = || Error::inconsistent("a semiroot of the branch has the wrong order");
    for (pair, &generator) in characteristic.puiseux_pairs().iter().zip(&characteristic.semigroup()[2..]) {
        let one = vec![ring.one(); charts.divisors.len()];
        let times = |factor: Jets, index: usize| product(charts, &factor, &semiroots[index]);
        let mut next = std::iter::repeat_n(semiroots.len() - 1, pair.n).fold(one.clone(), times);
        for order in 0..generator {
            let (least, excess) = initial_term(&next).filter(|&(least, _)| least >= order).ok_or_else(failure)?;
            if least == order {
                let exponents = characteristic.representation(order).ok_or_else(failure)?;
                let factors =
                    exponents.iter().enumerate().flat_map(|(index, &count)| std::iter::repeat_n(index, count));
                let monomial = factors.fold(one.clone(), times);
                let scale = ring.field.div(excess, initial_term(&monomial).ok_or_else(failure)?.1);
                let cancelled = |(jet, other): (Poly<_>, _)| ring.sub(jet, &ring.scale(other, &scale));
                next = next.into_iter().zip(&monomial).map(cancelled).collect();
            }
        }
        semiroots.push(next);
    }
    Ok(semiroots)
}
