//! The strata of any family, by descent: each irreducible variety of parameters has a generic member, and
//! finitely many smaller varieties outside which all members are like it.

use algebra::arith::Ring;
use algebra::error::{Error, Result};
use algebra::field::Polynomial;
use algebra::parallel;

use super::cell::{Cell, Equations};
use super::exceptional_locus::{Coordinates, Projection, exceptional_locus};
use super::{Members, NOT_GRADED, Piece};
use crate::invariants::MemberType;

/// The pivots are interpolated densely.
const MOST_PARAMETERS: usize = 3;

/// Up to this many points in a fibre, it costs less to visit a variety than to avoid it.
const EASY_DEGREE: u64 = 3;

struct Variety {
    /// A reduced standard basis.
    prime: Equations,
    member_type: MemberType,
}

pub fn pieces(family: &Members) -> Result<Vec<Piece>> {
    if family.parameters.len() > MOST_PARAMETERS {
        return Err(Error::invalid(format!(
            "{NOT_GRADED}, so it may have at most {MOST_PARAMETERS} of them: \
             fix the others, or choose coordinates that show weights"
        )));
    }
    let varieties = descend(family)?;
    // A variety counts if it lies in one that does and differs from it. Its depth is the longest such chain.
    // They come by descending dimension, so those around one come before it.
    let mut depths: Vec<Option<usize>> = Vec::new();
    for own in &varieties {
        let mut depth = own.prime.is_empty().then_some(0);
        for (larger, around) in varieties.iter().zip(&depths).filter_map(|(larger, depth)| Some((larger, (*depth)?))) {
            if larger.member_type != own.member_type && family.ideal(&own.prime).has_all(&larger.prime)? {
                depth = depth.max(Some(around + 1));
            }
        }
        // No other kind of member lies among those that are not isolated, so they make one stratum.
        depths
            .push(depth.map(|depth| if own.member_type == MemberType::NotIsolated { varieties.len() } else { depth }));
    }
    // A point is like the deepest varieties that it lies on.
    let counted: Vec<(usize, &Variety)> =
        depths.iter().zip(&varieties).filter_map(|(depth, own)| Some(((*depth)?, own))).collect();
    let mut pieces = Vec::new();
    for (index, &(depth, own)) in counted.iter().enumerate() {
        let is_alike =
            |(other_depth, other): &&(usize, &Variety)| *other_depth == depth && other.member_type == own.member_type;
        if !counted[..index].iter().any(|other| is_alike(&other)) {
            let primes = counted.iter().filter(is_alike).map(|(_, other)| other.prime.clone()).collect();
            let deeper =
                counted.iter().filter(|(other, _)| *other > depth).map(|(_, other)| other.prime.clone()).collect();
            pieces.extend(
                Cell::new(family, primes, deeper)?.map(|cell| Piece { cell, member_type: own.member_type.clone() }),
            );
        }
    }
    Ok(pieces)
}

/// All varieties that the descent meets, by descending dimension.
fn descend(family: &Members) -> Result<Vec<Variety>> {
    let task = family.rationals().control().task("varieties of parameters");
    let mut varieties: Vec<Variety> = Vec::new();
    // By codimension.
    let mut pending: Vec<Vec<Equations>> = vec![Vec::new(); family.parameters.len() + 1];
    pending[0].push(Vec::new());
    for codimension in 0..pending.len() {
        task.expect(pending[codimension].len());
        let visit = |prime: Equations| {
            let variety = Variety { member_type: family.generic_type(&prime)?, prime };
            let smaller = smaller_varieties(family, &variety)?;
            task.step();
            Ok::<_, Error>((smaller, variety))
        };
        for (smaller, variety) in parallel::try_map(std::mem::take(&mut pending[codimension]), visit)? {
            varieties.push(variety);
            for prime in smaller {
                let prime = family.ideal(&prime).reduced_basis()?;
                let queue = &mut pending[family.ideal(&prime).triangle()?.steps.len()];
                queue.extend((!queue.contains(&prime)).then_some(prime));
            }
        }
    }
    Ok(varieties)
}

fn smaller_varieties(family: &Members, Variety { prime, member_type }: &Variety) -> Result<Vec<Equations>> {
    let projection = Projection::new(family, prime)?;
    let cut = |prime: &[Polynomial], by: &[Polynomial]| family.ideal(&[prime, by].concat()).minimal_primes();
    let generic = match member_type {
        _ if projection.triangle.free_variables().is_empty() => return Ok(Vec::new()),
        // μ is upper semicontinuous, so no special member of these is isolated or smooth.
        MemberType::NotIsolated => return Ok(Vec::new()),
        MemberType::Smooth => {
            return cut(prime, &Vec::from_iter(family.f.filter(|own| own.degree() == 1).coefficients().cloned()));
        }
        MemberType::Isolated { bernstein, .. } => bernstein,
    };
    // The special members lie on the obstacles in all coordinates. So further ones cut down what is costly to visit.
    let mut found = Vec::new();
    let mut costly = vec![prime.clone()];
    for coordinates in [Coordinates::Given, Coordinates::Reversed, Coordinates::Sheared] {
        let locus = exceptional_locus(family, &projection, generic, coordinates)?;
        let mut pieces = Vec::new();
        for own in costly {
            let is_among = locus.iter().map(|equation| family.ideal(&own).has_all(std::slice::from_ref(equation)));
            if is_among.collect::<Result<Vec<bool>>>()?.contains(&true) {
                pieces.push(own);
                continue;
            }
            for equation in &locus {
                pieces.extend(cut(&own, std::slice::from_ref(equation))?);
            }
        }
        costly = Vec::new();
        for piece in pieces {
            let Projection { triangle, .. } = Projection::new(family, &piece)?;
            let is_easy = triangle.free_variables().is_empty() || triangle.degree() <= EASY_DEGREE;
            if is_easy || family.generic_type(&piece)? != *member_type { found.push(piece) } else { costly.push(piece) }
        }
        if costly.is_empty() {
            break;
        }
    }
    Ok([found, costly].concat())
}
