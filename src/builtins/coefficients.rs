//! Polynomials as combinations of monomials in some of their variables.

use algebra::arith::Field;
use algebra::field::{Polynomial, PolynomialRing};
use algebra::linalg::Matrix;
use algebra::memory;
use algebra::poly::{Monomial, Poly};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lang::builtin::{Call, Element, FromData, PolyMatrix, Polys, Span, Target, Variable, one_sided};
use crate::lang::value::{Algebra, Data, Ring, Type};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[COEFFS, COEF];

/// The variables in the leading monomial of a polynomial.
struct Chosen(Monomial);

impl FromData for Chosen {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        algebra
            .poly(data)?
            .lead_monomial()
            .cloned()
            .map(Self)
            .ok_or_else(|| Fault::new("expected a product of variables"))
    }
}

impl Chosen {
    /// The factor of a monomial in these variables.
    fn part(&self, monomial: &Monomial) -> Monomial {
        let exponents = monomial.exponents().iter().zip(self.0.exponents());
        let part: Monomial = exponents.map(|(&exponent, &wanted)| if wanted > 0 { exponent } else { 0 }).collect();
        part.in_component(monomial.component)
    }

    /// For each monomial in these variables that occurs, its coefficient, which is a polynomial in the others.
    fn coefficients(&self, ring: &PolynomialRing, poly: &Polynomial) -> FxHashMap<Monomial, Polynomial> {
        let mut parts: FxHashMap<Monomial, Vec<_>> = FxHashMap::default();
        for (monomial, coefficient) in poly.terms() {
            let part = self.part(monomial);
            let term = (monomial.div(&part), coefficient.clone());
            memory::push(parts.entry(part).or_default(), term);
        }
        parts.into_iter().map(|(part, terms)| (part, ring.normalize(terms))).collect()
    }

    fn tables(&self, ring: &PolynomialRing, polys: &[Polynomial]) -> Vec<FxHashMap<Monomial, Polynomial>> {
        memory::collect(polys.iter().map(|poly| self.coefficients(ring, poly)))
    }

    /// The monomials in these variables that occur. Singular begins with the high powers, also under a local ordering.
    fn occurring(&self, ring: &PolynomialRing, polys: &[Polynomial]) -> Vec<Monomial> {
        let parts = FxHashSet::from_iter(polys.iter().flat_map(Polynomial::monomials).map(|m| self.part(m)));
        let mut monomials = memory::collect(parts);
        monomials.sort_unstable_by(|a, b| ring.order.compare(b, a));
        if ring.order.is_local() {
            monomials.reverse();
        }
        monomials
    }
}

/// The second argument of `coeffs`, if it is a basis of monomials.
struct Basis(Span);

impl FromData for Basis {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        match data.kind() {
            Type::Ideal | Type::Module | Type::Vector | Type::Matrix => Span::from_data(data, algebra).map(Self),
            _ => Err(data.mismatch(Type::Ideal)),
        }
    }
}

const COEFFS: Builtin = Builtin {
    name: "coeffs",
    signatures: &[
        "coeffs(ideal, variable)",
        "coeffs(ideal, variable, matrix powers)",
        "coeffs(ideal, ideal monomials)",
        "coeffs(module, module monomials)",
        "coeffs(ideal, ideal monomials, product of variables)",
    ],
    summary: "A column for each generator: its coefficients at the powers 0, 1, 2, ... of a variable, or at the \
              given monomials. For a module, the components follow one another. The variable `powers` receives the \
              row of powers.",
    example: "ring R = 0,(x,y),dp;\nprint(coeffs(x2y+3y+x,x));",
    functions: &[&one_sided(at_monomials), &one_sided(at_powers)],
};

fn at_monomials(
    call: &Call<'_>,
    given: Data,
    Basis(basis): Basis,
    chosen: Option<Chosen>,
) -> Outcome<Matrix<Polynomial>> {
    let algebra = call.algebra();
    let ring = &algebra.ring()?.polys;
    let given = if basis.rank == 0 { algebra.ideal(&given) } else { algebra.module(&given) };
    let given = given.map_err(|fault| call.blame(0, fault))?;
    let chosen = chosen.unwrap_or_else(|| Chosen(std::iter::repeat_n(1, ring.variables()).collect()));
    let tables = chosen.tables(ring, &given.polys);
    Ok(Matrix::from_fn(basis.polys.len(), given.polys.len(), |i, j| match basis.polys[i].lead() {
        Some((monomial, c)) => tables[j].get(monomial).map_or_else(Poly::zero, |part| ring.scale(part, &ring.field.inv(c))),
        None => Poly::zero(),
    }))
}

fn at_powers(
    call: &mut Call<'_>,
    matrix: PolyMatrix,
    Variable(variable): Variable,
    target: Option<Target>,
) -> Outcome<Matrix<Polynomial>> {
    let ring = &call.ring()?.polys;
    let powers = matrix.entries().iter().map(|poly| poly.degree_in(variable) as usize + 1).max().unwrap_or(1);
    let rows = matrix.rows().saturating_mul(powers);
    if let Some(target) = target {
        let power = |exponent: usize| ring.monomial(Monomial::power(ring.variables(), variable, exponent as u32));
        let entry = |i: usize, j: usize| if j / powers == i { power(j % powers) } else { Poly::zero() };
        target.assign(call, Data::matrix(Matrix::from_fn(matrix.rows(), rows, entry)))?;
    }
    let parts = matrix.map(|poly| ring.coefficients_in(poly, variable));
    Ok(Matrix::from_fn(rows, matrix.columns(), |i, j| {
        parts[(i / powers, j)].get(i % powers).cloned().unwrap_or_default()
    }))
}

const COEF: Builtin = Builtin {
    name: "coef",
    signatures: &[
        "coef(poly, product of variables)",
        "coef(ideal, product of variables)",
        "coef(vector, product of variables, matrix coefficients, matrix monomials)",
    ],
    summary: "A row of the monomials in these variables that occur, and for each generator a row of their \
              coefficients. For a vector, the two variables receive a row for each component.",
    example: "ring R = 0,(x,y,z),dp;\nprint(coef(x2y+3xyz+xy,xy));",
    functions: &[&one_sided(occurring), &one_sided(by_components)],
};

fn occurring(ring: &Ring, given: Polys, chosen: Chosen) -> Matrix<Polynomial> {
    let ring = &ring.polys;
    let mut monomials = chosen.occurring(ring, &given.polys);
    memory::pad(&mut monomials, 1, Monomial::one(ring.variables()));
    let mut tables = chosen.tables(ring, &given.polys);
    Matrix::from_fn(given.polys.len() + 1, monomials.len(), |i, j| match i.checked_sub(1) {
        None => ring.monomial(monomials[j].clone()),
        Some(generator) => tables[generator].remove(&monomials[j]).unwrap_or_else(Poly::zero),
    })
}

fn by_components(
    call: &mut Call<'_>,
    vector: Element,
    chosen: Chosen,
    coefficients: Target,
    monomials: Target,
) -> Outcome<()> {
    let ring = &call.ring()?.polys;
    let entries = vector.entries(vector.rank().max(1));
    let rows = memory::collect(entries.iter().map(|entry| chosen.occurring(ring, std::slice::from_ref(entry))));
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let table = |entry: &dyn Fn(usize, &Monomial) -> Polynomial| {
        Data::matrix(Matrix::from_fn(rows.len(), columns, |i, j| {
            rows[i].get(j).map(|m| entry(i, m)).unwrap_or_default()
        }))
    };
    let tables = chosen.tables(ring, &entries);
    coefficients.assign(call, table(&|i, monomial| tables[i][monomial].clone()))?;
    monomials.assign(call, table(&|_, monomial| ring.monomial(monomial.clone())))
}
