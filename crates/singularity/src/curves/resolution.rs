//! The minimal embedded resolution over the algebraic closure, with its branches.
//!
//! All follows from the tree of the centres and from *proximity*: a centre is proximate to each earlier one on whose
//! divisor it lies. See Casas-Alvero, *Singularities of plane curves*, chapter 3.

use algebra::memory;

use super::Characteristic;
use super::blowup::{Centre, NearPoint, NumericalData, numerical_data};

/// An exceptional divisor, and the centre whose blow-up made it.
pub struct Divisor {
    /// The divisors on which its centre lies. The first is the one that was made just before.
    pub proximate_to: Vec<usize>,
    /// N, the order of f along it.
    pub order: usize,
    /// ν, one more than the order of the Jacobian determinant along it.
    pub nu: usize,
    pub self_intersection: i64,
    /// The divisors that it meets in the end.
    pub neighbours: Vec<usize>,
}

pub struct Branch {
    /// The divisor that its strict transform meets. A smooth germ needs no blow-up.
    pub divisor: Option<usize>,
    /// How often it is a factor of f.
    pub exponent: usize,
    /// The number of its set of conjugate branches.
    pub class: usize,
    /// Its multiplicity at each centre.
    pub multiplicities: Vec<usize>,
    pub characteristic: Characteristic,
}

/// Each divisor comes after those that it is proximate to.
#[derive(Default)]
pub struct Resolution {
    pub divisors: Vec<Divisor>,
    pub branches: Vec<Branch>,
}

/// One of the conjugates that a centre stands for.
struct Conjugate {
    centre: usize,
    parent: Option<usize>,
}

impl Resolution {
    /// `exponents` says how often each part is a factor of f. The classes of the branches are the exits of the centres.
    pub(super) fn new(centres: &[Centre], exponents: &[usize]) -> Self {
        let conjugates = conjugates_of(centres);
        let near_point = |Conjugate { centre, parent }: &Conjugate| {
            let mut ancestors = std::iter::successors(*parent, |&ancestor| conjugates[ancestor].parent);
            let second = ancestors.find(|&ancestor| Some(conjugates[ancestor].centre) == centres[*centre].satellite_of);
            let proximate_to = parent.iter().copied().chain(second).collect();
            NearPoint { proximate_to, ..centres[*centre].as_near_point(exponents) }
        };
        let mut resolution = Self::without_branches(memory::collect(conjugates.iter().map(near_point)));
        let exits =
            centres.iter().enumerate().flat_map(|(index, centre)| centre.exits.iter().map(move |exit| (index, exit)));
        for (class, (centre, exit)) in exits.enumerate() {
            for divisor in (0..conjugates.len()).filter(|&divisor| conjugates[divisor].centre == centre) {
                (0..exit.conjugates).for_each(|_| resolution.add_branch(Some(divisor), exponents[exit.part], class));
            }
        }
        if centres.is_empty() {
            resolution.add_branch(None, exponents[0], 0);
        }
        resolution
    }

    pub(super) fn without_branches(centres: Vec<NearPoint>) -> Self {
        let mut resolution = Self::default();
        for (NumericalData { order, nu }, centre) in numerical_data(&centres).into_iter().zip(centres) {
            resolution.blow_up(centre.proximate_to, order, nu);
        }
        resolution
    }

    fn blow_up(&mut self, proximate_to: Vec<usize>, order: usize, nu: usize) {
        let new = self.divisors.len();
        for &earlier in &proximate_to {
            let earlier = &mut self.divisors[earlier];
            earlier.self_intersection -= 1;
            earlier.neighbours.retain(|neighbour| !proximate_to.contains(neighbour));
            earlier.neighbours.push(new);
        }
        let neighbours = proximate_to.clone();
        memory::push(&mut self.divisors, Divisor { proximate_to, order, nu, self_intersection: -1, neighbours });
    }

    /// The multiplicity of a branch at a centre is the sum of those at the centres that are proximate to it.
    pub(super) fn add_branch(&mut self, divisor: Option<usize>, exponent: usize, class: usize) {
        let mut multiplicities = memory::filled(0, self.divisors.len());
        divisor.into_iter().for_each(|last| multiplicities[last] = 1);
        for (index, divisor) in self.divisors.iter().enumerate().rev() {
            divisor.proximate_to.iter().for_each(|&earlier| multiplicities[earlier] += multiplicities[index]);
        }
        let sequence = Vec::from_iter(multiplicities.iter().copied().filter(|&multiplicity| multiplicity > 0));
        let characteristic =
            Characteristic::of_multiplicities(&sequence).expect("proximity gives a sequence of a branch");
        self.branches.push(Branch { divisor, exponent, class, multiplicities, characteristic });
    }

    pub fn branches_at(&self, divisor: usize) -> impl Iterator<Item = (usize, &Branch)> {
        self.branches.iter().enumerate().filter(move |(_, branch)| branch.divisor == Some(divisor))
    }

    /// The Euler characteristic of a divisor without the points at which it meets the rest of the total transform.
    pub fn euler_characteristic(&self, divisor: usize) -> i64 {
        2 - (self.divisors[divisor].neighbours.len() + self.branches_at(divisor).count()) as i64
    }

    /// The order along each divisor of the equation of one branch.
    pub fn orders_of(&self, branch: &Branch) -> Vec<usize> {
        let mut orders = branch.multiplicities.clone();
        for (index, divisor) in self.divisors.iter().enumerate() {
            orders[index] += divisor.proximate_to.iter().map(|&earlier| orders[earlier]).sum::<usize>();
        }
        orders
    }

    /// The intersection numbers of the branches, by Max Noether's formula. The diagonal is zero.
    pub fn intersections(&self) -> Vec<Vec<usize>> {
        let number = |i: usize, j: usize| {
            let products =
                self.branches[i].multiplicities.iter().zip(&self.branches[j].multiplicities).map(|(a, b)| a * b);
            if i == j { 0 } else { products.sum() }
        };
        let count = self.branches.len();
        memory::collect((0..count).map(|i| memory::collect((0..count).map(|j| number(i, j)))))
    }

    /// That of the reduced curve.
    pub fn delta(&self) -> usize {
        let multiplicity =
            |centre: usize| self.branches.iter().map(|branch| branch.multiplicities[centre]).sum::<usize>();
        (0..self.divisors.len()).map(multiplicity).map(|m| m * (m - 1) / 2).sum()
    }

    /// That of the reduced curve, by Milnor's formula.
    pub fn milnor_number(&self) -> usize {
        2 * self.delta() + 1 - self.branches.len()
    }

    pub fn is_reduced(&self) -> bool {
        self.branches.iter().all(|branch| branch.exponent == 1)
    }
}

/// All points that the centres stand for, each followed by those above it.
fn conjugates_of(centres: &[Centre]) -> Vec<Conjugate> {
    let mut above = vec![Vec::new(); centres.len()];
    for (index, centre) in centres.iter().enumerate().rev() {
        centre
            .parent
            .into_iter()
            .for_each(|parent| above[parent].extend(std::iter::repeat_n(index, centre.conjugates)));
    }
    let mut conjugates = Vec::new();
    let mut waiting = Vec::from_iter(centres.first().map(|_| Conjugate { centre: 0, parent: None }));
    while let Some(next) = waiting.pop() {
        waiting.extend(above[next.centre].iter().map(|&centre| Conjugate { centre, parent: Some(conjugates.len()) }));
        memory::push(&mut conjugates, next);
    }
    conjugates
}
