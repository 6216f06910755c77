//! The search for an operator of low order that is proved to kill the series.

use algebra::arith::Field;
use algebra::linalg::Matrix;

use super::fitting;
use super::system::System;

/// A fitted operator is worth the proof if it has this many equations to spare.
const SPARE_EQUATIONS: usize = 4;
const FIRST_TERMS: usize = 16;

/// With this many terms, the first operator of this order is the only one that kills the series.
#[derive(Clone, Copy, Hash, PartialEq)]
pub struct Fit {
    pub order: usize,
    /// Only the terms at the multiples of the period count, since the others are zero.
    pub terms: usize,
}

pub struct Search<'a, F: Field> {
    pub system: System<'a, F>,
    pub period: usize,
}

impl<F: Field> Search<'_, F> {
    pub fn fitted(&mut self, Fit { order, terms }: Fit) -> Vec<Matrix<F::Elem>> {
        let field = self.system.field;
        fitting::basis(field, self.system.series(terms * self.period), self.period, order)
    }

    /// The degrees of those fitted operators that kill the series. They are independent, so with k of them, the series
    /// has an operator whose order is less by k − 1.
    fn proved(&mut self, fit: Fit) -> Vec<usize> {
        let mut operators = self.fitted(fit);
        operators.retain(|operator| self.needed_terms(fit.order, operator.columns() - 1) <= fit.terms);
        let proved = operators.iter().take_while(|operator| self.system.is_killed_by(operator));
        proved.map(|operator| operator.columns() - 1).collect()
    }

    fn needed_terms(&self, order: usize, degree: usize) -> usize {
        (order + 1) * (degree / self.period + 1) + SPARE_EQUATIONS
    }

    /// Tries rising orders on ever more terms. An operator of high order needs far fewer terms than the least one does.
    pub fn first(&mut self) -> Fit {
        let most = self.system.size();
        let orders = std::iter::successors(Some(1), |&order| (order < most).then(|| more(order).min(most)));
        let mut terms = FIRST_TERMS;
        loop {
            let mut fits = orders.clone().take_while(|order| 2 * order < terms).map(|order| Fit { order, terms });
            if let Some(fit) = fits.find(|&fit| !self.proved(fit).is_empty()) {
                return self.lowered(fit);
            }
            terms = more(terms);
        }
    }

    /// Lowers the order of a fit that has a proved operator, as long as it has several.
    pub fn lowered(&mut self, mut fit: Fit) -> Fit {
        let mut is_new = true;
        loop {
            // A second operator has about the degree of the first, so some more terms show it.
            let longer = Fit { terms: if is_new { more(fit.terms) } else { fit.terms }, ..fit };
            (fit, is_new) = match self.proved(longer)[..] {
                [] => (Fit { terms: more(fit.terms), ..fit }, false),
                [degree] => {
                    let shortest = Fit { terms: self.needed_terms(fit.order, degree), ..fit };
                    return if self.proved(shortest) == [degree] { shortest } else { longer };
                }
                ref several => (Fit { order: fit.order + 1 - several.len(), ..longer }, false),
            };
        }
    }

    /// Looks for an operator within an order and a degree, with at most some number of terms.
    pub fn within(&mut self, order: usize, degree: usize, most_terms: usize) -> Existence {
        let needed = self.needed_terms(order, degree + self.period);
        for terms in
            std::iter::successors(Some(needed), |&terms| Some(more(terms))).take_while(|&terms| terms <= most_terms)
        {
            let fit = Fit { order, terms };
            if self.fitted(fit)[0].columns() > degree + 1 {
                return Existence::None;
            }
            if !self.proved(fit).is_empty() {
                return Existence::Found(self.lowered(fit));
            }
        }
        Existence::Unknown
    }
}

/// Whether an operator within some bounds kills the series.
#[derive(PartialEq)]
pub enum Existence {
    None,
    Found(Fit),
    Unknown,
}

fn more(count: usize) -> usize {
    count + count.div_ceil(2)
}
