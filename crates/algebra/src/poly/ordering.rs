//! Monomial orderings: products of blocks, named as in Singular.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

use super::Monomial;

/// Keeps weighted degrees within 64 bits.
pub const MAX_WEIGHT: i64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockKind {
    /// `lp`, `ls`.
    Lexicographic { local: bool },
    /// `dp`, `Dp`, `wp`, `Wp`, `ds`, `Ds`, `ws`, `Ws`. Ties are broken lexicographically or reverse lexicographically.
    Degree { local: bool, weighted: bool, lexicographic: bool },
    /// `a`: a further weighted degree, with weights of any sign. It leaves its variables to the later blocks.
    Weights,
    /// `C`, `c`.
    Component { descending: bool },
    /// The components up to `last` are larger than all others, and so are eliminated. No user can name this.
    Split { last: u32 },
}

const KINDS: [(&str, BlockKind); 13] = {
    const fn degree(local: bool, weighted: bool, lexicographic: bool) -> BlockKind {
        BlockKind::Degree { local, weighted, lexicographic }
    }
    [
        ("lp", BlockKind::Lexicographic { local: false }),
        ("dp", degree(false, false, false)),
        ("Dp", degree(false, false, true)),
        ("wp", degree(false, true, false)),
        ("Wp", degree(false, true, true)),
        ("ls", BlockKind::Lexicographic { local: true }),
        ("ds", degree(true, false, false)),
        ("Ds", degree(true, false, true)),
        ("ws", degree(true, true, false)),
        ("Ws", degree(true, true, true)),
        ("a", BlockKind::Weights),
        ("C", BlockKind::Component { descending: false }),
        ("c", BlockKind::Component { descending: true }),
    ]
};

impl BlockKind {
    pub fn from_name(name: &str) -> Option<Self> {
        KINDS.iter().find(|(known, _)| *known == name).map(|(_, kind)| *kind)
    }

    pub fn name(self) -> &'static str {
        KINDS.iter().find(|(_, kind)| *kind == self).map_or("", |(name, _)| name)
    }

    pub fn is_weighted(self) -> bool {
        matches!(self, Self::Degree { weighted: true, .. } | Self::Weights)
    }

    /// Whether such a block orders its variables completely, so that the next block begins after them.
    pub fn takes_variables(self) -> bool {
        matches!(self, Self::Lexicographic { .. } | Self::Degree { .. })
    }

    pub fn is_component(self) -> bool {
        matches!(self, Self::Component { .. } | Self::Split { .. })
    }

    fn is_local(self) -> bool {
        matches!(self, Self::Lexicographic { local: true } | Self::Degree { local: true, .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub kind: BlockKind,
    pub variables: Range<usize>,
    /// One for each of its variables.
    pub weights: Vec<i64>,
}

impl Block {
    /// Whether this block makes a variable smaller than 1, unless it leaves that open.
    fn makes_local(&self, variable: usize) -> Option<bool> {
        let weight = *self.weights.get(variable.checked_sub(self.variables.start)?)?;
        (weight != 0).then(|| weight < 0 || self.kind.is_local())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MonomialOrder {
    blocks: Vec<Block>,
    /// Positive, one for each variable; 1 outside the weighted blocks.
    weights: Vec<i64>,
    /// The variables that are smaller than 1.
    local_variables: usize,
    /// The first block, if it has all variables and no weights. That allows a faster comparison.
    plain: Option<BlockKind>,
}

impl MonomialOrder {
    /// The product of blocks, each given by its kind and the weights of its variables.
    /// Components come last, ascending, unless a block places them.
    pub fn new(parts: impl IntoIterator<Item = (BlockKind, Vec<i64>)>) -> Self {
        let (mut blocks, mut weights) = (Vec::new(), Vec::new());
        for (kind, block_weights) in parts {
            let variables = weights.len()..weights.len() + block_weights.len();
            if kind.takes_variables() {
                weights.extend(&block_weights);
            }
            blocks.push(Block { kind, variables, weights: block_weights });
        }
        if !blocks.iter().any(|block| matches!(block.kind, BlockKind::Component { .. })) {
            let kind = BlockKind::Component { descending: false };
            blocks.push(Block { kind, variables: 0..0, weights: Vec::new() });
        }
        let is_plain = |block: &&Block| block.variables.len() == weights.len() && block.weights.iter().all(|&w| w == 1);
        let plain = blocks.first().filter(is_plain).map(|block| block.kind);
        let mut order = Self { blocks, weights, local_variables: 0, plain };
        order.local_variables = (0..order.variables()).filter(|&variable| order.is_local_variable(variable)).count();
        order
    }

    fn is_local_variable(&self, variable: usize) -> bool {
        self.blocks.iter().find_map(|block| block.makes_local(variable)) == Some(true)
    }

    /// `dp`.
    pub fn global_degree(variables: usize) -> Self {
        Self::global_weighted(vec![1; variables])
    }

    /// `wp`, or `dp` when all weights are 1.
    pub fn global_weighted(weights: Vec<i64>) -> Self {
        let weighted = weights.iter().any(|&weight| weight != 1);
        Self::new([(BlockKind::Degree { local: false, weighted, lexicographic: false }, weights)])
    }

    /// This ordering after a further block, whose variables come first.
    pub fn after(&self, kind: BlockKind, weights: Vec<i64>) -> Self {
        let later = self.blocks.iter().map(|block| (block.kind, block.weights.clone()));
        Self::new([(kind, weights)].into_iter().chain(later))
    }

    /// The last component before a [`BlockKind::Split`].
    pub fn split(&self) -> Option<u32> {
        self.blocks.iter().find_map(|block| if let BlockKind::Split { last } = block.kind { Some(last) } else { None })
    }

    /// Whether the weighted degree is compared before all else, among vectors of the given rank.
    pub fn begins_with_degree(&self, rank: usize) -> bool {
        let mut blocks = self.blocks.iter().filter(|block| rank > 1 || !block.kind.is_component());
        blocks.next().is_some_and(|first| {
            let is_graded = matches!(first.kind, BlockKind::Degree { .. }) || self.variables() == 1;
            is_graded && first.variables.len() == self.variables()
        })
    }

    /// `ds`.
    pub fn local_degree(variables: usize) -> Self {
        Self::local_weighted(vec![1; variables])
    }

    /// `ws`, or `ds` when all weights are 1.
    pub fn local_weighted(weights: Vec<i64>) -> Self {
        let weighted = weights.iter().any(|&weight| weight != 1);
        Self::new([(BlockKind::Degree { local: true, weighted, lexicographic: false }, weights)])
    }

    pub fn variables(&self) -> usize {
        self.weights.len()
    }

    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The blocks that hold variables, in the form that [`new`](Self::new) takes.
    pub fn variable_parts(&self) -> impl Iterator<Item = (BlockKind, Vec<i64>)> + '_ {
        self.variable_blocks().map(|block| (block.kind, block.weights.clone()))
    }

    fn variable_blocks(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|block| !block.kind.is_component())
    }

    pub fn is_local(&self) -> bool {
        self.local_variables == self.variables()
    }

    pub fn is_global(&self) -> bool {
        self.local_variables == 0
    }

    /// Whether this is one block `ds`, `Ds`, `ws` or `Ws`.
    pub fn is_local_degree(&self) -> bool {
        self.blocks.len() == 2
            && self.is_local()
            && self.variable_blocks().all(|b| matches!(b.kind, BlockKind::Degree { .. }))
    }

    /// This ordering if it is a local degree ordering, and `ds` otherwise.
    pub fn or_local_degree(&self) -> Self {
        if self.is_local_degree() { Self::new(self.variable_parts()) } else { Self::local_degree(self.variables()) }
    }

    pub fn breaks_ties_lexicographically(&self) -> bool {
        self.variable_blocks().any(|block| matches!(block.kind, BlockKind::Degree { lexicographic: true, .. }))
    }

    /// The least divisor of a monomial: the part in the variables that are smaller than 1.
    pub fn local_part(&self, monomial: &Monomial) -> Monomial {
        let global = (0..self.variables()).filter(|&variable| !self.is_local_variable(variable));
        global.fold(monomial.clone(), |part, variable| part.with_exponent(variable, 0))
    }

    /// Whether this is `(c, …)`, under which vectors print entry by entry.
    pub fn lists_components(&self) -> bool {
        self.blocks[0].kind == BlockKind::Component { descending: true }
    }

    #[inline]
    pub fn degree(&self, monomial: &Monomial) -> i64 {
        monomial.weighted_degree(&self.weights)
    }

    #[inline]
    pub fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let (u, v) = (a.exponents(), b.exponents());
        let first_gap = || u.iter().zip(v).find(|(u, v)| u != v).map_or(Ordering::Equal, |(u, v)| u.cmp(v));
        match self.plain.filter(|_| a.component == b.component) {
            Some(BlockKind::Lexicographic { local: false }) => first_gap(),
            Some(BlockKind::Degree { local, lexicographic: false, .. }) => {
                let (mut gap, mut last_gap) = (0, 0);
                for difference in u.iter().zip(v).map(|(&u, &v)| i64::from(u) - i64::from(v)) {
                    gap += difference;
                    last_gap = if difference == 0 { last_gap } else { difference };
                }
                (if local { -gap } else { gap }).cmp(&0).then(0.cmp(&last_gap))
            }
            _ => self.compare_parts([u, v], [a.component, b.component]),
        }
    }

    /// The same, for monomials that are given by their exponents and their components.
    pub fn compare_parts(&self, [a, b]: [&[u32]; 2], [i, j]: [u32; 2]) -> Ordering {
        let reversed_if = |flag: bool, ordering: Ordering| if flag { ordering.reverse() } else { ordering };
        for block in &self.blocks {
            let (u, v) = (&a[block.variables.clone()], &b[block.variables.clone()]);
            let gap = || -> i64 {
                u.iter()
                    .zip(v)
                    .zip(&block.weights)
                    .map(|((&u, &v), weight)| (i64::from(u) - i64::from(v)) * weight)
                    .sum()
            };
            let ordering = match block.kind {
                BlockKind::Weights => gap().cmp(&0),
                BlockKind::Component { descending } => reversed_if(descending, i.cmp(&j)),
                BlockKind::Split { last } => (i <= last).cmp(&(j <= last)),
                BlockKind::Lexicographic { local } => reversed_if(local, u.cmp(v)),
                BlockKind::Degree { local, lexicographic, .. } => {
                    let tie = || if lexicographic { u.cmp(v) } else { v.iter().rev().cmp(u.iter().rev()) };
                    reversed_if(local, gap().cmp(&0)).then_with(tie)
                }
            };
            if ordering.is_ne() {
                return ordering;
            }
        }
        Ordering::Equal
    }

    /// The linear forms whose values the ordering compares, one after the other. There are none if the ordering splits
    /// the components of vectors.
    pub(super) fn criteria(&self, has_vectors: bool) -> Option<Vec<Criterion>> {
        let mut criteria = Vec::with_capacity(self.variables() + self.blocks.len());
        for (block, Block { kind, variables, .. }) in self.blocks.iter().enumerate() {
            let sign = if kind.is_local() { -1 } else { 1 };
            let degree = |open: Option<usize>| Criterion { measure: Measure::Degree { block, open }, sign };
            let singly = |sign: i64| variables.clone().map(move |variable| Criterion { measure: Measure::Exponent { variable }, sign });
            match *kind {
                BlockKind::Component { descending } => {
                    criteria.push(Criterion { measure: Measure::Component, sign: if descending { -1 } else { 1 } });
                }
                BlockKind::Split { .. } if has_vectors => return None,
                BlockKind::Split { .. } => {}
                BlockKind::Weights => criteria.push(degree(None)),
                BlockKind::Lexicographic { .. } => criteria.extend(singly(sign)),
                BlockKind::Degree { lexicographic: true, .. } => {
                    criteria.push(degree(variables.clone().next_back()));
                    criteria.extend(singly(1).take(variables.len().saturating_sub(1)));
                }
                BlockKind::Degree { .. } => {
                    criteria.push(degree(variables.clone().next()));
                    criteria.extend(singly(-1).skip(1).rev());
                }
            }
        }
        Some(criteria)
    }

    /// The coefficients of a criterion, each with the index of its variable. The component comes after the variables.
    pub(super) fn weights_of(&self, Criterion { measure, sign }: Criterion) -> impl Iterator<Item = (usize, i64)> + '_ {
        let (first, weights): (usize, &[i64]) = match measure {
            Measure::Exponent { variable } => (variable, &[1]),
            Measure::Component => (self.variables(), &[1]),
            Measure::Degree { block, .. } => (self.blocks[block].variables.start, &self.blocks[block].weights),
        };
        (first..).zip(weights.iter().map(move |weight| sign * weight))
    }

    /// A linear form in the exponents and the component that orders monomials as this ordering does, provided that none
    /// of these exceeds its entry of `bounds`. There is none if its values would not fit.
    pub fn linear_form(&self, bounds: &[u32]) -> Option<Vec<i128>> {
        let mut form = vec![0i128; self.variables() + 1];
        let mut place_value = 1i128;
        for criterion in self.criteria(true)?.into_iter().rev() {
            let span = |(index, weight): (usize, i64)| i128::from(weight.abs()) * i128::from(bounds[index]);
            let next_place_value = place_value.checked_mul(self.weights_of(criterion).map(span).sum::<i128>() + 1)?;
            for (index, weight) in self.weights_of(criterion).filter(|(index, _)| bounds[*index] > 0) {
                form[index] += place_value * i128::from(weight);
            }
            place_value = next_place_value;
        }
        Some(form)
    }
}

/// A value by which monomials are compared. With the sign 1, the larger value belongs to the larger monomial.
#[derive(Clone, Copy)]
pub(super) struct Criterion {
    pub measure: Measure,
    pub sign: i64,
}

#[derive(Clone, Copy)]
pub(super) enum Measure {
    Exponent { variable: usize },
    Component,
    /// The weighted degree in a block. It alone tells the exponent of the variable `open`, which no tie-break looks at.
    Degree { block: usize, open: Option<usize> },
}

impl fmt::Display for MonomialOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let describe = |block: &Block| {
            let weights = block.weights.iter().map(i64::to_string);
            match block.kind {
                kind if kind.is_component() => kind.name().to_owned(),
                kind if kind.is_weighted() => format!("{}({})", kind.name(), weights.collect::<Vec<_>>().join(",")),
                kind => format!("{}({})", kind.name(), block.variables.len()),
            }
        };
        formatter.write_str(&self.blocks.iter().map(describe).collect::<Vec<_>>().join(","))
    }
}
