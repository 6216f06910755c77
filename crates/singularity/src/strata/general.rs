//! The strata of any family with few parameters, by Noetherian descent.
//!
//! The *type* of a member is its μ and b-function, or that it is smooth or not isolated. Over an irreducible variety of
//! parameters, all members have the generic type outside an exceptional locus. Of the varieties that the `descent`
//! meets, those at which the type changes give the strata.

use algebra::error::{Error, Result};
use algebra::field::Polynomial;
use algebra::ideal::StandardBasis;

use super::cell::Cell;
use super::descent::{self, Visit, descend};
use super::exceptional_locus::{Coordinates, Projection, exceptional_locus};
use super::{Members, NO_LEVELS, Piece};
use crate::invariants::MemberType;

/// The exceptional locus is interpolated densely, which takes too many points in more parameters.
const MOST_PARAMETERS: usize = 3;
/// A variety whose fibres have at most this many points is visited at once, which costs less than trying to cut it down
/// in other coordinates.
const EASY_DEGREE: u64 = 3;

type Variety = descent::Variety<MemberType>;

/// The whole space, or a variety whose type differs from the type of a jump that contains it.
struct Jump<'a> {
    variety: &'a Variety,
    /// The length of the longest chain of jumps above this one, in which each step changes the type.
    depth: usize,
}

pub fn pieces(family: &Members) -> Result<Vec<Piece>> {
    if family.parameters.len() > MOST_PARAMETERS {
        return Err(Error::invalid(format!(
            "{NO_LEVELS}, so it may have at most {MOST_PARAMETERS} parameters: \
             fix the others, choose coordinates that show weights, or for a branch try --roots"
        )));
    }
    let varieties = descend(family, |prime| {
        let invariant = family.generic_type(prime.elements())?;
        Ok(Visit { smaller: smaller_varieties(family, prime, &invariant)?, invariant })
    })?;
    let jumps = jumps(&varieties)?;
    // A point has the type of the deepest jumps that contain it. The jumps of one depth and one type, minus all deeper
    // jumps, make one stratum.
    let mut pieces = Vec::new();
    for (index, Jump { variety, depth }) in jumps.iter().enumerate() {
        let is_alike = |other: &&Jump| other.depth == *depth && other.variety.invariant == variety.invariant;
        if !jumps[..index].iter().any(|other| is_alike(&other)) {
            let primes = jumps.iter().filter(is_alike).map(|other| other.variety.prime.clone()).collect();
            let deeper = jumps.iter().filter(|other| other.depth > *depth);
            let cell = Cell::new(primes, deeper.map(|other| other.variety.prime.elements().to_vec()).collect())?;
            pieces.extend(cell.map(|cell| Piece { cell, member_type: variety.invariant.clone() }));
        }
    }
    Ok(pieces)
}

/// The varieties at which the type changes. `varieties` must descend in dimension, so that each comes after the
/// varieties that contain it.
fn jumps(varieties: &[Variety]) -> Result<Vec<Jump<'_>>> {
    let mut jumps: Vec<Jump> = Vec::new();
    for variety in varieties {
        let mut depth = variety.prime.elements().is_empty().then_some(0);
        for larger in jumps.iter().filter(|larger| larger.variety.invariant != variety.invariant) {
            if variety.prime.reduces_to_zero(larger.variety.prime.elements())? {
                depth = depth.max(Some(larger.depth + 1));
            }
        }
        // The members that are not isolated form a closed set, so they make one stratum, which is the deepest.
        let is_deepest = variety.invariant == MemberType::NotIsolated;
        jumps.extend(depth.map(|depth| Jump { variety, depth: if is_deepest { varieties.len() } else { depth } }));
    }
    Ok(jumps)
}

/// Irreducible subvarieties that hold all members whose type is not the generic one.
fn smaller_varieties(family: &Members, prime: &StandardBasis, member_type: &MemberType) -> Result<Vec<StandardBasis>> {
    let projection = Projection::new(family, prime.elements())?;
    let cut =
        |prime: &StandardBasis, by: &[Polynomial]| family.ideal(&[prime.elements(), by].concat()).minimal_primes();
    let generic = match member_type {
        _ if projection.triangle.free_variables().is_empty() => return Ok(Vec::new()),
        // μ is upper semicontinuous, so no special member is isolated or smooth.
        MemberType::NotIsolated => return Ok(Vec::new()),
        MemberType::Smooth => {
            let linear_part = family.f.filter(|monomial| monomial.degree() == 1);
            return cut(prime, &Vec::from_iter(linear_part.coefficients().cloned()));
        }
        MemberType::Isolated { bernstein, .. } => bernstein,
    };
    // The special members lie on the exceptional locus of every system of coordinates. So a component that would be
    // costly to visit, and whose generic member is not special, is cut down by the locus of other coordinates.
    let mut found = Vec::new();
    let mut costly = vec![prime.clone()];
    for coordinates in [Coordinates::Given, Coordinates::Reversed, Coordinates::Sheared] {
        let locus = exceptional_locus(family, &projection, generic, coordinates)?;
        let mut components = Vec::new();
        for variety in std::mem::take(&mut costly) {
            let lies_on = locus.chunks(1).map(|equation| variety.reduces_to_zero(equation));
            if lies_on.collect::<Result<Vec<bool>>>()?.contains(&true) {
                components.push(variety);
                continue;
            }
            for equation in locus.chunks(1) {
                components.extend(cut(&variety, equation)?);
            }
        }
        for component in components {
            let Projection { triangle, .. } = Projection::new(family, component.elements())?;
            let is_easy = triangle.free_variables().is_empty() || triangle.degree() <= EASY_DEGREE;
            if is_easy || family.generic_type(component.elements())? != *member_type {
                found.push(component);
            } else {
                costly.push(component);
            }
        }
        if costly.is_empty() {
            break;
        }
    }
    Ok([found, costly].concat())
}
