//! Critical pairs, thinned by the criteria of Gebauer and Möller.

use std::collections::{BTreeMap, VecDeque};

use crate::poly::{Commutator, Monomial};
use crate::sorting::Sorting;

#[derive(Clone, Debug)]
pub struct Pair {
    pub first: usize,
    pub second: usize,
    pub lcm: Monomial,
    /// The mask of the lcm, or none for a pair that no criterion may drop.
    mask: Option<u64>,
}

#[derive(Default)]
pub struct Pairs {
    /// The lead of each element.
    leads: Vec<Monomial>,
    /// The elements that still get new pairs: those whose lead no later one divides.
    partners: Vec<usize>,
    /// By degree.
    waiting: BTreeMap<i64, VecDeque<Pair>>,
    /// Buchberger's product criterion fails where the variables do not commute. The chain criterion holds there too.
    keeps_coprime_pairs: bool,
}

impl Pairs {
    pub fn new(commutators: &[Commutator]) -> Self {
        Self { keeps_coprime_pairs: !commutators.is_empty(), ..Self::default() }
    }
    /// Registers the next basis element. `degree` ranks its pair with an earlier element, given their lcm.
    pub fn insert(&mut self, lead: &Monomial, degree: impl Fn(usize, &Monomial) -> i64) {
        self.drop_chains(lead);
        let second = self.leads.len();
        // Coprime leads give a pair that reduces to zero, in an ideal but not in a module.
        let has_product_criterion = lead.component == 0 && !self.keeps_coprime_pairs;
        let is_trivial = |pair: &Pair| has_product_criterion && self.leads[pair.first].is_coprime_to(lead);
        let partners = self.partners.iter().filter(|&&first| self.leads[first].component == lead.component);
        let with_lead = |&first: &usize| {
            let lcm = self.leads[first].lcm(lead);
            Pair { first, second, mask: Some(lcm.mask()), lcm }
        };
        let mut candidates: Vec<Pair> = partners.map(with_lead).collect();
        candidates.sort_stably_by_key(|pair| (pair.lcm.degree(), !is_trivial(pair)));
        let mut minimal: Vec<Pair> = Vec::new();
        for pair in candidates {
            if !minimal.iter().any(|kept| pair.is_multiple_of(&kept.lcm, kept.mask.unwrap_or(0))) {
                minimal.push(pair);
            }
        }
        for pair in minimal.into_iter().filter(|pair| !is_trivial(pair)) {
            self.waiting.entry(degree(pair.first, &pair.lcm)).or_default().push_back(pair);
        }
        self.partners.retain(|&partner| !lead.divides(&self.leads[partner]));
        self.partners.push(second);
        self.leads.push(lead.clone());
    }

    /// Registers the next element as one that only waits to be reduced by `divisor`, and gets no other pair.
    pub fn insert_reducible(&mut self, lead: &Monomial, divisor: usize, degree: i64) {
        let pair = Pair { first: divisor, second: self.leads.len(), lcm: lead.clone(), mask: None };
        self.waiting.entry(degree).or_default().push_back(pair);
        self.leads.push(lead.clone());
    }

    /// Drops each pair that follows from those of its two ends with a new lead.
    fn drop_chains(&mut self, lead: &Monomial) {
        let mask = lead.mask();
        let follows = |pair: &Pair| {
            let is_shorter = |end: usize| self.leads[end].lcm(lead) != pair.lcm;
            pair.is_multiple_of(lead, mask) && is_shorter(pair.first) && is_shorter(pair.second)
        };
        self.waiting.retain(|_, pairs| {
            pairs.retain(|pair| !follows(pair));
            !pairs.is_empty()
        });
    }

    pub fn len(&self) -> usize {
        self.waiting.values().map(VecDeque::len).sum()
    }

    pub fn least_degree(&self) -> Option<i64> {
        self.waiting.keys().next().copied()
    }

    pub fn of_degree(&self, degree: i64) -> impl Iterator<Item = &Pair> {
        self.waiting.get(&degree).into_iter().flatten()
    }

    pub fn drop_degree(&mut self, degree: i64) {
        self.waiting.remove(&degree);
    }

    /// A pair of the least degree.
    pub fn pop(&mut self) -> Option<Pair> {
        let mut least = self.waiting.first_entry()?;
        let pair = least.get_mut().pop_front();
        if least.get().is_empty() {
            least.remove();
        }
        pair
    }
}

impl Pair {
    #[inline]
    fn is_multiple_of(&self, divisor: &Monomial, mask: u64) -> bool {
        self.mask.is_some_and(|of_lcm| mask & !of_lcm == 0) && divisor.divides(&self.lcm)
    }
}
