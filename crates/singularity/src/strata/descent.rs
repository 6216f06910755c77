//! Noetherian descent through the irreducible varieties of parameters.
//!
//! On each variety, all members have the invariant of the generic member, outside some smaller varieties. The descent
//! begins with the whole space, and goes on with these smaller varieties until none is left.

use algebra::arith::Ring;
use algebra::error::{Error, Result};
use algebra::ideal::StandardBasis;
use algebra::parallel;

use super::Members;

/// An irreducible variety of parameters, with an invariant of its generic member.
pub struct Variety<T> {
    /// The prime ideal of the variety, as a reduced basis.
    pub prime: StandardBasis,
    pub invariant: T,
}

/// What is found on a variety.
pub struct Visit<T> {
    pub invariant: T,
    /// The prime ideals of subvarieties that hold all members with another invariant.
    pub smaller: Vec<StandardBasis>,
}

/// All varieties that the descent meets, by descending dimension.
pub fn descend<T: Send>(
    family: &Members,
    visit: impl Fn(&StandardBasis) -> Result<Visit<T>> + Sync,
) -> Result<Vec<Variety<T>>> {
    let task = family.rationals().control().task("varieties of parameters");
    let mut varieties = Vec::new();
    // The primes still to be visited, by dimension.
    let mut pending: Vec<Vec<StandardBasis>> = vec![Vec::new(); family.parameters.len()];
    pending.push(vec![family.zero_ideal()]);
    while let Some(primes) = pending.pop() {
        task.expect(primes.len());
        let visited = |prime: StandardBasis| {
            let Visit { invariant, smaller } = visit(&prime)?;
            let smaller = smaller.iter().map(|prime| prime.ideal().reduced_basis()).collect::<Result<Vec<_>>>()?;
            task.step();
            Ok::<_, Error>((Variety { prime, invariant }, smaller))
        };
        for (variety, smaller) in parallel::try_map(primes, visited)? {
            varieties.push(variety);
            for prime in smaller {
                let queue = &mut pending[prime.ideal().dimension()? as usize];
                queue.extend((!queue.contains(&prime)).then_some(prime));
            }
        }
    }
    Ok(varieties)
}
