//! The resolution of a germ from the characteristic exponents of its branches and their contact numbers.
//!
//! The *contact number* of two branches is the number of the infinitely near points that they share. The points of one
//! branch and their proximities follow from its multiplicity sequence, and the contact numbers say how these chains are
//! glued to a tree. See Casas-Alvero, *Singularities of plane curves*, sections 3.5 and 3.8.

use std::collections::HashMap;

use algebra::error::{Error, Result};
use algebra::memory;

use super::blowup::NearPoint;
use super::{Characteristic, Resolution};

const LARGEST_CONTACT: usize = 100_000;

impl Resolution {
    /// `contacts` is a square matrix with a row for each branch. Its diagonal is ignored.
    pub fn of_contacts(branches: &[Characteristic], contacts: &[Vec<usize>]) -> Result<Self> {
        let count = branches.len();
        if count == 0 || contacts.len() != count || contacts.iter().any(|row| row.len() != count) {
            return Err(Error::invalid("the contact matrix needs a row and a column for each branch"));
        }
        let mut centres: Vec<NearPoint> = Vec::new();
        // A satellite point is determined by the two centres that it is proximate to.
        let mut satellites = HashMap::new();
        let mut chains: Vec<Vec<usize>> = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let others = (0..count).filter(|&other| other != index);
            let longest = others.map(|other| contacts[index][other]).fold(0, usize::max);
            let closest = (0..index).max_by_key(|&earlier| contacts[index][earlier]);
            let shared = closest.map_or(Some(&[][..]), |closest| chains[closest].get(..contacts[index][closest]));
            let shared = shared.ok_or_else(no_curve)?;
            let mut chain: Vec<usize> = Vec::new();
            for (place, point) in points_of(branch, longest)?.into_iter().enumerate() {
                let proximate_to = Vec::from_iter(point.proximate_to.iter().map(|&earlier| chain[earlier]));
                let centre = shared.get(place).copied().unwrap_or(centres.len());
                if centre == centres.len() {
                    memory::push(&mut centres, NearPoint { proximate_to: proximate_to.clone(), multiplicity: 0 });
                }
                if centres[centre].proximate_to != proximate_to
                    || proximate_to.len() == 2 && *satellites.entry(proximate_to).or_insert(centre) != centre
                {
                    return Err(no_curve());
                }
                centres[centre].multiplicity += point.multiplicity;
                chain.push(centre);
            }
            for (earlier, theirs) in chains.iter().enumerate() {
                let common = chain.iter().zip(theirs).take_while(|(a, b)| a == b).count();
                if common == 0 || [contacts[index][earlier], contacts[earlier][index]] != [common; 2] {
                    return Err(no_curve());
                }
            }
            chains.push(chain);
        }
        let mut resolution = Self::without_branches(centres);
        for (class, chain) in chains.iter().enumerate() {
            resolution.add_branch(chain.last().copied(), 1, class);
        }
        Ok(resolution)
    }
}

fn no_curve() -> Error {
    Error::invalid("no curve has branches with these characteristic exponents and contact numbers")
}

/// The centres of the resolution of one branch, and further points on it until there are `least`.
fn points_of(branch: &Characteristic, least: usize) -> Result<Vec<NearPoint>> {
    if least > LARGEST_CONTACT {
        return Err(Error::limit(format!("a contact number is above {LARGEST_CONTACT}")));
    }
    let mut sequence = if branch.exponents() == [1] { Vec::new() } else { branch.multiplicities() };
    sequence.resize(sequence.len().max(least), 1);
    let mut points =
        memory::collect(sequence.iter().map(|&multiplicity| NearPoint { proximate_to: Vec::new(), multiplicity }));
    // The points that are proximate to a centre follow it directly, and their multiplicities add up to its own.
    for (centre, &multiplicity) in sequence.iter().enumerate().rev() {
        let mut sum = 0;
        for point in &mut points[centre + 1..] {
            if sum >= multiplicity {
                break;
            }
            sum += point.multiplicity;
            point.proximate_to.push(centre);
        }
    }
    Ok(points)
}
