//! The strata of any family, by descent: each irreducible variety of parameters has a generic member, and
//! finitely many smaller varieties outside which all members are like it.

use rayon::prelude::*;

use super::cell::{Cell, Equations};
use super::obstacles::obstacles;
use super::{Members, NOT_GRADED, Piece};
use crate::arith::Ring;
use crate::error::{Error, Result};
use crate::invariants::Verdict;

/// The witnesses are interpolated densely.
const MOST_PARAMETERS: usize = 3;

struct Variety {
    /// A reduced standard basis.
    prime: Equations,
    verdict: Verdict,
}

pub fn pieces(family: &Members) -> Result<Vec<Piece>> {
    if family.parameters.len() > MOST_PARAMETERS {
        return Err(Error::invalid(format!(
            "{NOT_GRADED}, so it may have at most {MOST_PARAMETERS} of them: fix the others, or choose coordinates that show weights"
        )));
    }
    let varieties = descend(family)?;
    // A variety counts if it lies in one that does and differs from it. Its depth is the longest such chain.
    // They come by descending dimension, so those around one come before it.
    let mut depths: Vec<Option<usize>> = Vec::new();
    for own in &varieties {
        let mut depth = own.prime.is_empty().then_some(0);
        for (larger, around) in varieties.iter().zip(&depths).filter_map(|(larger, depth)| Some((larger, (*depth)?))) {
            if larger.verdict != own.verdict && family.ideal(&own.prime).has_all(&larger.prime)? {
                depth = depth.max(Some(around + 1));
            }
        }
        depths.push(depth);
    }
    // A point is like the deepest varieties that it lies on.
    let counted: Vec<(usize, &Variety)> =
        depths.iter().zip(&varieties).filter_map(|(depth, own)| Some(((*depth)?, own))).collect();
    let mut pieces = Vec::new();
    for (index, &(depth, own)) in counted.iter().enumerate() {
        let is_alike =
            |(other_depth, other): &&(usize, &Variety)| *other_depth == depth && other.verdict == own.verdict;
        if !counted[..index].iter().any(|other| is_alike(&other)) {
            let primes = counted.iter().filter(is_alike).map(|(_, other)| other.prime.clone()).collect();
            let deeper =
                counted.iter().filter(|(other, _)| *other > depth).map(|(_, other)| other.prime.clone()).collect();
            pieces.extend(Cell::new(family, primes, deeper)?.map(|cell| Piece { cell, verdict: own.verdict.clone() }));
        }
    }
    Ok(pieces)
}

/// All varieties that the descent meets, by descending dimension.
fn descend(family: &Members) -> Result<Vec<Variety>> {
    let phase = family.rationals().control().phase("special members");
    let mut varieties: Vec<Variety> = Vec::new();
    // By codimension.
    let mut pending: Vec<Vec<Equations>> = vec![Vec::new(); family.parameters.len() + 1];
    pending[0].push(Vec::new());
    for codimension in 0..pending.len() {
        phase.advance(codimension, pending.len());
        let visit = |prime: Equations| {
            let variety = Variety { verdict: family.generic_verdict(&prime)?, prime };
            Ok((smaller_varieties(family, &variety)?, variety))
        };
        for (smaller, variety) in
            std::mem::take(&mut pending[codimension]).into_par_iter().map(visit).collect::<Result<Vec<_>>>()?
        {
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

fn smaller_varieties(family: &Members, Variety { prime, verdict }: &Variety) -> Result<Vec<Equations>> {
    let triangle = family.ideal(prime).triangle()?;
    let cuts: Vec<Equations> = match verdict {
        // μ is upper semicontinuous, so no special member of these is isolated or smooth.
        Verdict::NotIsolated => Vec::new(),
        _ if triangle.free_variables().is_empty() => Vec::new(),
        Verdict::Smooth => vec![family.f.filter(|monomial| monomial.degree() == 1).coefficients().cloned().collect()],
        Verdict::Isolated { bernstein, .. } => {
            obstacles(family, &triangle, bernstein)?.into_iter().map(|own| vec![own]).collect()
        }
    };
    let primes = cuts.iter().map(|cut| family.ideal(&[&prime[..], cut].concat()).minimal_primes());
    Ok(primes.collect::<Result<Vec<_>>>()?.concat())
}
