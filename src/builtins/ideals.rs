//! Standard bases and what is read from them.

use std::rc::Rc;

use super::families::{is_family, normal_form, with_family};
use super::polynomials::series_quotient;
use super::shapes::{assign_back, entrywise, from_columns, standard};
use crate::ideal::{Ideal, Staircase};
use crate::lang::Function::{Eager, Lazy};
use crate::lang::value::{Generators, Ring, Type, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::linalg::Matrix;
use crate::poly::{Monomial, Poly, Polynomial};

super::builtins! {
    "std" ["std(ideal)", "std(module)", "std(ideal, poly)", "std(family)"]
    "A minimal standard basis, under any ordering. With option(redSB) its tails are reduced."
    "ring R = 0,(x,y),ds;\nstd(jacob(x5+x2y2+y5));"
    => Eager(standard_basis);

    "groebner" ["groebner(ideal)", "groebner(module)"]
    "The same as std."
    "ring R = 0,(x,y),lp;\ngroebner(ideal(x2+y, xy-1));"
    => Eager(standard_basis);

    "liftstd" ["liftstd(ideal I, matrix U)", "liftstd(module I, matrix U)"]
    "A standard basis G. The variable U receives the matrix with matrix(I)*U = matrix(G)."
    "ring R = 0,(x,y),ds;\nmatrix U;\nliftstd(jacob(x5+x2y2+y5), U);\nprint(U);"
    => Lazy(|call| {
        call.arguments = vec![call.interpreter.value(&call.syntax[0])?];
        let (ring, span) = (call.ring()?, call.span(0)?);
        let basis = ideal_of(call, &ring, &span).basis_with_cofactors()?;
        assign_back(call, 1, from_columns(span.polys.len(), &basis.cofactors))?;
        Ok(standard(basis.elements, span.rank))
    });

    "reduce" ["reduce(poly, ideal)", "reduce(ideal, ideal)", "reduce(vector, module)", "reduce(module, module)", "reduce(poly, ideal, int)"]
    "The normal form, which is 0 just for members. A standard basis is computed if none is given. Under a local ordering with infinite codimension it is that of a unit multiple."
    "ring R = 0,(x,y),ds;\npoly f = x5+x2y2+y5;\nreduce(f, std(jacob(f)));"
    => Eager(reduce);

    "NF" ["NF(poly, ideal)", "NF(poly p, family F, int K)"]
    "For an ideal, the same as reduce. For a family, list(r,a,q) with p = G*a+r+q exactly: G is partialstd(F), r lies in the span of kbase(F) modulo <s>^K, and q in <s>^K H. Reducing q continues the computation."
    "ring R = 0,(x,y),ds;\nfamily B = brieskorn(x2+y3);\nNF(y3,B,2);"
    => Eager(|call| if is_family(&call.arguments[1]) { normal_form(call) } else { reduce(call) });

    "division" ["division(ideal P, ideal I)", "division(module P, module I)", "division(ideal P, ideal I, int degree)"]
    "list(T,R,U) with matrix(P)*U = matrix(I)*T+matrix(R), where R is reduced and U is diagonal with units. With a degree it is list(T,R), with the units divided out as power series up to that degree."
    "ring R = 0,(x,y),dp;\ndivision(x2y+y+1, ideal(x2,y));"
    => Eager(|call| {
        let [quotients, remainders, units] = divide(call, 0, 1)?;
        if !call.has(2) {
            return Value::list([quotients, remainders, units]);
        }
        let degree = call.int(2)?;
        Value::list([series_quotient(call, &quotients, &units, degree)?, series_quotient(call, &remainders, &units, degree)?])
    });

    "lift" ["lift(ideal I, ideal P)", "lift(module I, module P)", "lift(ideal I, ideal P, matrix U)"]
    "The matrix T with matrix(I)*T = matrix(P)*U for a diagonal matrix U of units, which is 1 under a global ordering."
    "ring R = 0,(x,y),dp;\nprint(lift(ideal(x,y), ideal(x2+y2)));"
    => Lazy(|call| {
        call.arguments = call.interpreter.values(&call.syntax[..2])?;
        let [quotients, remainders, units] = divide(call, 1, 0)?;
        if !call.algebra().span(&remainders)?.polys.iter().all(Poly::is_zero) {
            return Err(Fault::new("the second argument does not lie in the first"));
        }
        if call.syntax.len() > 2 {
            assign_back(call, 2, units)?;
        }
        Ok(quotients)
    });

    "vdim" ["vdim(ideal)", "vdim(module)", "vdim(family)"]
    "The dimension of the quotient as a vector space, or -1 if it is infinite."
    "ring R = 0,(x,y),ds;\nvdim(jacob(x5+x2y2+y5));"
    => Eager(|call| match is_family(&call.arguments[0]) {
        true => with_family(call, 0, |family| Ok(Value::int(family.basis().len()))),
        false => query(call, |ideal| Ok(ideal.codimension()?.map_or(Value::int(-1), Value::int))),
    });

    "dim" ["dim(ideal)", "dim(module)"]
    "The Krull dimension of the quotient, or -1 if it is zero."
    "ring R = 0,(x,y,z),ds;\ndim(ideal(x2,xy));"
    => Eager(|call| query(call, |ideal| Ok(Value::int(ideal.dimension()?))));

    "kbase" ["kbase(ideal)", "kbase(module)", "kbase(ideal, int degree)", "kbase(family)"]
    "The monomials outside the leading ideal, or those of one degree; descending in the last exponent, then in the one before it. It is 0 if they are infinitely many."
    "ring R = 0,(x,y),ds;\nkbase(jacob(x3+y3));"
    => Eager(monomial_basis);

    "highcorner" ["highcorner(ideal)"]
    "The least monomial outside the leading ideal, or 0 if the codimension is infinite."
    "ring R = 0,(x,y),ds;\nhighcorner(jacob(x5+x2y2+y5));"
    => Eager(|call| query(call, |ideal| {
        let staircases = ideal.staircases()?.unwrap_or_default();
        let corners = staircases.iter().zip(ideal.rank.min(1) as u32..).flat_map(|(s, component)| s.corners().map(move |m| m.in_component(component)));
        let least = corners.map(|corner| ideal.ring.order.local_part(&corner)).min_by(|a, b| ideal.ring.order.compare(a, b));
        Ok(Value::element(least.map_or_else(Poly::zero, |corner| ideal.ring.monomial(corner)), ideal.rank > 0))
    }));

    "maxideal" ["maxideal(int degree)"]
    "The monomials of one degree, which generate a power of the maximal ideal."
    "ring R = 0,(x,y),ds;\nmaxideal(2);"
    => Eager(|call| {
        let (ring, degree) = (call.ring()?, call.int(0)?.max(0));
        let mut monomials = Monomial::all_of_degree(&vec![1; ring.names.len()], degree, &call.interpreter.control);
        // Singular lists the variables in their order, and higher powers in the reverse of the lexicographic one.
        monomials.sort_by(|a, b| if degree == 1 { b.exponents().cmp(a.exponents()) } else { a.exponents().cmp(b.exponents()) });
        Ok(standard(monomials.into_iter().map(|monomial| ring.polys.monomial(monomial)).collect(), 0))
    });

    "gen" ["gen(int i)"]
    "The i-th generator of a free module."
    "ring R = 0,(x,y),dp;\nx*gen(1)+gen(3);"
    => Eager(|call| match call.count(0)? {
        0 => Err(Fault::new("the index 0 is out of range: generators count from 1")),
        component => Ok(Value::element(call.ring()?.polys.one().in_component(component), true)),
    });

    "freemodule" ["freemodule(int rank)"]
    "The free module with its standard generators."
    "ring R = 0,(x,y),dp;\nprint(freemodule(2));"
    => Eager(|call| {
        let (one, rank) = (call.ring()?.polys.one(), call.count(0)?);
        crate::memory::claim::<Value>(rank);
        Ok(standard((1..=rank).map(|component| one.in_component(component)).collect(), rank.max(1)))
    });

    "simplify" ["simplify(ideal, int flags)", "simplify(module, int flags)", "simplify(poly, int flags)"]
    "Flags add up: 1 makes generators monic and 2 drops zeros. These set generators to zero: 4 copies, 8 scalar multiples, 16 repeated leading monomials, 32 leading monomials that another divides."
    "ring R = 0,(x,y),dp;\nsimplify(ideal(2x,0,x,xy), 1+2+8);"
    => Eager(simplify);
}

fn ideal_of<'a>(call: &Call<'_>, ring: &'a Ring, span: &'a Generators) -> Ideal<'a> {
    Ideal { ring: &ring.polys, generators: &span.polys, rank: span.rank, mode: call.mode() }
}

/// Asks a question that depends only on the leading monomials. A standard basis is not computed again.
fn query(call: &Call<'_>, ask: impl FnOnce(&Ideal<'_>) -> Outcome<Value>) -> Outcome<Value> {
    let (ring, mut span) = (call.ring()?, call.span(0)?);
    if span.is_standard {
        let leads = span.polys.iter().filter_map(Poly::lead_monomial).map(|lead| ring.polys.monomial(lead.clone()));
        span = Rc::new(Generators::new(leads.collect(), span.rank));
    }
    ask(&ideal_of(call, &ring, &span))
}

/// Two arguments as submodules of one free module, or as two ideals.
fn alike(call: &Call<'_>, indices: [usize; 2]) -> Outcome<[Rc<Generators>; 2]> {
    let [a, b] = [call.span(indices[0])?, call.span(indices[1])?];
    let rank = a.rank.max(b.rank);
    Ok([a, b].map(|span| match span.rank {
        own if own == rank => span,
        0 => Rc::new(Generators::new(span.polys.iter().map(|poly| poly.in_component(1)).collect(), rank)),
        _ => Rc::new(Generators { rank, ..Rc::unwrap_or_clone(span) }),
    }))
}

fn standard_basis(call: &mut Call<'_>) -> Outcome<Value> {
    if is_family(&call.arguments[0]) {
        return with_family(call, 0, |family| {
            Ok(Value::ideal(family.fibre_basis.elements.iter().map(|g| family.extend(g)).collect()))
        });
    }
    let (ring, mut span) = (call.ring()?, call.span(0)?);
    // An intvec is a Hilbert series, which Singular takes as a hint.
    if call.arguments.get(1).is_some_and(|more| more.kind() != Type::IntVec) {
        let [first, more] = alike(call, [0, 1])?;
        span = Rc::new(Generators::new([first.polys.clone(), more.polys.clone()].concat(), first.rank));
    }
    let reduced = call.interpreter.settings.options.contains("redSB");
    Ok(standard(ideal_of(call, &ring, &span).standard_basis(reduced)?, span.rank))
}

fn reduce(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, mut divisors) = (call.ring()?, call.span(1)?);
    if !divisors.is_standard {
        divisors = Rc::new(Generators::new(ideal_of(call, &ring, &divisors).standard_basis(false)?, divisors.rank));
    }
    if divisors.rank > 0 && !matches!(call.arguments[0].kind(), Type::Vector | Type::Module) {
        call.arguments[0] = Value::Span(call.read(0, |value| call.algebra().module(value))?);
    }
    let ideal = ideal_of(call, &ring, &divisors);
    let reducer = ideal.reducer()?;
    entrywise(call, |poly| Ok(reducer(poly)))
}

/// The quotients, the remainders and the units.
fn divide(call: &Call<'_>, dividends: usize, divisors: usize) -> Outcome<[Value; 3]> {
    let (ring, [dividends, divisors]) = (call.ring()?, alike(call, [dividends, divisors])?);
    let divisions = ideal_of(call, &ring, &divisors).divide(&dividends.polys)?;
    let count = divisions.len();
    crate::memory::claim::<Polynomial>(count * count);
    let units = Matrix::from_fn(count, count, |i, j| if i == j { divisions[i].unit.clone() } else { Poly::zero() });
    let (quotients, remainders): (Vec<_>, Vec<_>) =
        divisions.into_iter().map(|division| (division.quotients, division.remainder)).unzip();
    Ok([from_columns(divisors.polys.len(), &quotients), Value::span(remainders, dividends.rank), Value::matrix(units)])
}

fn monomial_basis(call: &mut Call<'_>) -> Outcome<Value> {
    if is_family(&call.arguments[0]) {
        return with_family(call, 0, |family| Ok(Value::ideal(family.extended_basis())));
    }
    let degree = call.has(1).then(|| call.int(1)).transpose()?.filter(|&degree| degree >= 0);
    let basis = query(call, |ideal| {
        let components = ideal.rank.min(1) as u32..=ideal.rank as u32;
        let in_components = |monomials: Vec<Vec<Monomial>>| -> Vec<Monomial> {
            monomials
                .into_iter()
                .zip(components.clone())
                .flat_map(|(all, component)| all.into_iter().map(move |m| m.in_component(component)))
                .collect()
        };
        let basis = if let Some(degree) = degree {
            let (all, leads) = (
                Monomial::all_of_degree(&vec![1; ideal.ring.variables()], degree, &call.interpreter.control),
                ideal.leads()?,
            );
            let mut basis = in_components(components.clone().map(|_| all.clone()).collect());
            basis.retain(|monomial| !leads.iter().any(|lead| lead.divides(monomial)));
            basis
        } else {
            let Some(staircases) = ideal.staircases()? else { return Ok(Value::None) };
            in_components(staircases.iter().map(Staircase::monomials).collect::<Result<_, _>>()?)
        };
        Ok(Value::span(basis.into_iter().map(|monomial| ideal.ring.monomial(monomial)).collect(), ideal.rank))
    })?;
    if basis.kind() == Type::None {
        call.interpreter.warn_once("the quotient is not finite-dimensional, so kbase gives 0, as in Singular");
        return Ok(Value::span(Vec::new(), call.span(0)?.rank));
    }
    Ok(basis)
}

fn simplify(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, flags) = (call.ring()?, call.int(1)?);
    let normalized = entrywise(call, |poly| Ok(if flags & 1 == 0 { poly.clone() } else { ring.polys.monic(poly) }))?;
    let Value::Span(span) = normalized else { return Ok(normalized) };
    let mut polys = span.polys.clone();
    for later in (0..polys.len()).rev() {
        call.interpreter.control.check();
        let supersedes = |(index, other): (usize, &Polynomial)| {
            let (Some(lead), Some(own)) = (other.lead_monomial(), polys[later].lead_monomial()) else { return false };
            let is_repeat = flags & 48 != 0
                || flags & 4 != 0 && *other == polys[later]
                || flags & 8 != 0 && ring.polys.monic(other) == ring.polys.monic(&polys[later]);
            if lead == own { index < later && is_repeat } else { flags & 32 != 0 && lead.divides(own) }
        };
        if flags & 60 != 0 && polys.iter().enumerate().any(supersedes) {
            polys[later] = Poly::zero();
        }
    }
    polys.retain(|poly| flags & 2 == 0 || !poly.is_zero());
    Ok(Value::span(polys, span.rank))
}
