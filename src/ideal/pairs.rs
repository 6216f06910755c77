//! Critical pairs, thinned by the criteria of Gebauer and Möller.

use crate::poly::Monomial;

#[derive(Clone, Debug)]
pub struct Pair {
    pub first: usize,
    pub second: usize,
    pub lcm: Monomial,
    /// Pairs are taken by ascending degree.
    pub degree: i64,
}

#[derive(Default)]
pub struct Pairs {
    leads: Vec<Monomial>,
    /// Descending by degree.
    waiting: Vec<Pair>,
}

impl Pairs {
    /// Registers the next basis element. `degree` ranks its pair with an earlier element, given their lcm.
    pub fn insert(&mut self, lead: &Monomial, degree: impl Fn(usize, &Monomial) -> i64) {
        let leads = &self.leads;
        self.waiting.retain(|pair| {
            !lead.divides(&pair.lcm) || [pair.first, pair.second].iter().any(|&end| leads[end].lcm(lead) == pair.lcm)
        });
        // Coprime leads give a pair that reduces to zero, in an ideal but not in a module.
        let is_trivial = |first: usize| lead.component == 0 && leads[first].is_coprime_to(lead);
        let partners = (0..leads.len()).filter(|&first| leads[first].component == lead.component);
        let mut candidates: Vec<(usize, Monomial)> = partners.map(|first| (first, leads[first].lcm(lead))).collect();
        candidates.sort_by_cached_key(|(first, lcm)| (lcm.degree(), !is_trivial(*first)));
        let mut minimal: Vec<(usize, Monomial)> = Vec::new();
        for (first, lcm) in candidates {
            if !minimal.iter().any(|(_, kept)| kept.divides(&lcm)) {
                minimal.push((first, lcm));
            }
        }
        for (first, lcm) in minimal.into_iter().filter(|(first, _)| !is_trivial(*first)) {
            let degree = degree(first, &lcm);
            let place = self.waiting.partition_point(|pair| pair.degree > degree);
            self.waiting.insert(place, Pair { first, second: leads.len(), lcm, degree });
        }
        self.leads.push(lead.clone());
    }

    pub fn least_degree(&self) -> Option<i64> {
        self.waiting.last().map(|pair| pair.degree)
    }

    pub fn pop(&mut self) -> Option<Pair> {
        self.waiting.pop()
    }
}
