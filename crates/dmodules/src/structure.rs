//! The structure of a polynomial by which its b-function comes from those of simpler polynomials.

use algebra::arith::{Random, Ring};
use algebra::field::{Number, Polynomial};
use algebra::linalg::{Components, Echelon, SparseEchelon, SparseRow};
use algebra::poly::Monomial;
use rustc_hash::FxHashMap;
use singularity::global::Hypersurface;
use singularity::invariants::separate_variables;

use crate::engine::grading::Grading;

/// The base of a cylinder. If a constant vector field kills f, a linear change frees f of a variable, and the result
/// is f with that variable set to zero. So only variables with independent derivatives stay.
pub fn cylinder_base(hypersurface: &Hypersurface) -> Option<Hypersurface> {
    let gradient = hypersurface.ring.gradient(&hypersurface.f);
    let mut columns: FxHashMap<&Monomial, usize> = FxHashMap::default();
    for monomial in gradient.iter().flat_map(Polynomial::monomials) {
        let next = columns.len();
        columns.entry(monomial).or_insert(next);
    }
    let mut echelon = SparseEchelon::new(hypersurface.field(), columns.len());
    let mut is_independent = |derivative: &Polynomial| {
        let mut entries = Vec::from_iter(derivative.terms().iter().map(|(monomial, c)| (columns[monomial], c)));
        entries.sort_unstable_by_key(|(column, _)| *column);
        let mut row = SparseRow::default();
        entries.into_iter().for_each(|(column, value)| row.push(column, value.clone()));
        echelon.insert(row).is_some()
    };
    let kept = Vec::from_iter((0..gradient.len()).filter(|&variable| is_independent(&gradient[variable])));
    (kept.len() < gradient.len()).then(|| hypersurface.in_variables(&kept))
}

/// Factors g(x) and h(y) of f in separate variables.
pub fn separate_factors(hypersurface: &Hypersurface) -> Option<[Hypersurface; 2]> {
    let Hypersurface { ring, f, .. } = hypersurface;
    let (field, variables) = (&ring.field, ring.variables());
    // A mixed derivative of log f vanishes between two such factors. A zero by chance only costs the shortcut.
    let mut random = Random::default();
    let point = Vec::from_iter((0..variables).map(|_| field.integer(1 + random.below(1 << 10) as i64)));
    let gradient = ring.gradient(f);
    let (value, slopes) =
        (f.value(field, &point), Vec::from_iter(gradient.iter().map(|poly| poly.value(field, &point))));
    let mut linked = Components::new(variables);
    for (i, j) in (0..variables).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let mixed = || ring.derivative(&gradient[i], j).value(field, &point);
        if linked.representative(i) != linked.representative(j)
            && field.mul(&value, &mixed()) != field.mul(&slopes[i], &slopes[j])
        {
            linked.join(i, j);
        }
    }
    let mut groups = linked.into_lists();
    let first = groups.pop().filter(|_| !groups.is_empty())?;
    let mut rest = groups.concat();
    rest.sort_unstable();

    // Each factor is the coefficient of the other factor's leading monomial.
    let (lead, coefficient) = f.lead()?;
    let factor = |others: &[usize]| {
        let cofactor =
            others.iter().fold(Monomial::one(variables), |m, &other| m.with_exponent(other, lead.exponents()[other]));
        f.filter(|m| others.iter().all(|&other| m.exponents()[other] == lead.exponents()[other]))
            .without_factor(&cofactor)
    };
    let [g, h] = [factor(&rest), factor(&first)];
    (ring.mul(&g, &h) == ring.scale(f, coefficient))
        .then(|| [hypersurface.with(g).in_variables(&first), hypersurface.with(h).in_variables(&rest)])
}

/// Summands g(x) and h(y) of f in separate variables, of which h is quasihomogeneous.
pub fn separate_summands(hypersurface: &Hypersurface) -> Option<[Hypersurface; 2]> {
    let variables = hypersurface.names.len();
    let groups = Some(separate_variables(&hypersurface.f, variables)).filter(|groups| groups.len() > 1)?;
    let without_constant = hypersurface.with(hypersurface.f.filter(|monomial| !monomial.is_constant()));
    groups.iter().find_map(|group| {
        let summand = Some(without_constant.in_variables(group)).filter(is_quasihomogeneous)?;
        let others = Vec::from_iter((0..variables).filter(|variable| !group.contains(variable)));
        Some([hypersurface.in_variables(&others), summand])
    })
}

/// Whether f is homogeneous for some positive weights.
pub fn is_quasihomogeneous(Hypersurface { ring, f, .. }: &Hypersurface) -> bool {
    Grading::new(std::slice::from_ref(f), ring.variables(), ring.field.control()).is_homogeneous
}

/// f without the factors that do not vanish at the origin.
pub fn without_units(hypersurface: &Hypersurface) -> Polynomial {
    let Hypersurface { ring, f, .. } = hypersurface;
    if is_quasihomogeneous(hypersurface) {
        return f.clone();
    }
    let units = ring.factors(f).into_iter().filter(|factor| factor.poly.constant_term().is_some());
    units.fold(f.clone(), |rest, unit| ring.quotient(&rest, &ring.pow(&unit.poly, unit.multiplicity as u32)))
}

/// A simpler polynomial with the same germ at the origin, up to a unit and a change of coordinates. It lacks the
/// factors that do not vanish there, and is a monomial if the others cross normally.
pub fn simpler_germ(hypersurface: &Hypersurface) -> Option<Hypersurface> {
    let Hypersurface { ring, f, .. } = hypersurface;
    let variables = ring.variables();
    let mut factors = ring.factors(f);
    factors.retain(|factor| factor.poly.constant_term().is_none());
    let slopes =
        |poly: &Polynomial| -> Vec<Number> { ring.gradient(poly).iter().map(Polynomial::value_at_origin).collect() };
    let simpler =
        if Echelon::spanning(&ring.field, factors.iter().map(|factor| slopes(&factor.poly))).rank() == factors.len() {
            let powers = factors.iter().map(|factor| factor.multiplicity as u32).chain(std::iter::repeat(0));
            ring.monomial(powers.take(variables).collect())
        } else {
            factors.iter().fold(ring.one(), |product, factor| {
                ring.mul(&product, &ring.pow(&factor.poly, factor.multiplicity as u32))
            })
        };
    let size = |poly: &Polynomial| (poly.lead_monomial().map(Monomial::degree), poly.len());
    (size(&simpler) < size(f)).then(|| hypersurface.with(simpler))
}
