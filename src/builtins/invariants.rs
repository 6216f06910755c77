//! The invariants of the germ of a polynomial at the origin.

use super::matrices::jordan_matrix;
use super::shapes::{fractions, read_constants, with_counts};
use crate::arith::{Fraction, Integer, from_fraction};
use crate::ideal::Ideal;
use crate::invariants::{Essence, SpectrumSum, newton_spectrum};
use crate::lang::Function::Eager;
use crate::lang::value::{Type, Value};
use crate::lang::{Call, Fault, Outcome};
use crate::poly::Polynomial;

super::builtins! {
    "bernstein" ["bernstein(poly f)"]
    "The roots of the local Bernstein-Sato polynomial b(s), with its factor s+1, ascending, and their multiplicities."
    "ring R = 0,(x,y),ds;\nbernstein(x2+y3);"
    => Eager(|call| with_counts(&*call.ring()?, &call.germ(0)?.bernstein_sato()?.roots));

    "bfunction" ["bfunction(poly f)"]
    "The local Bernstein-Sato polynomial, factored, as a string."
    "ring R = 0,(x,y),ds;\nbfunction(x5+x2y2+y5);"
    => Eager(|call| Ok(Value::string(call.germ(0)?.bernstein_sato()?.to_string())));

    "spectrum" ["spectrum(poly f)", "spectrum(poly f, int ignored)"]
    "The spectral numbers, ascending, and their multiplicities. They lie in (-1,n-1), symmetric about n/2-1."
    "ring R = 0,(x,y),ds;\nspprint(spectrum(x5+x2y2+y5));"
    => Eager(|call| with_counts(&*call.ring()?, &call.germ(0)?.spectrum()?.numbers));

    "sppairs" ["sppairs(poly f)", "sppairs(poly f, int ignored)"]
    "The spectral pairs: numbers, weights and multiplicities. Weights are centred at n-1 for every eigenvalue."
    "ring R = 0,(x,y),ds;\nsppprint(sppairs(x5+x2y2+y5));"
    => Eager(|call| {
        let germ = call.germ(0)?;
        triples(call, &germ.spectral_pairs()?.pairs.iter().map(|p| (p.number, p.weight, p.multiplicity)).collect::<Vec<_>>())
    });

    "monodromy" ["monodromy(poly f)", "monodromy(poly f, int ignored)"]
    "The Jordan data of a matrix M for which the monodromy is exp(-2*pi*i*M): eigenvalues, block sizes and counts."
    "ring R = 0,(x,y),ds;\nmonodromy(x5+x2y2+y5);"
    => Eager(|call| {
        let germ = call.germ(0)?;
        triples(call, &germ.monodromy()?.blocks.iter().map(|b| (b.eigenvalue, b.size, b.count)).collect::<Vec<_>>())
    });

    "monodromyB" ["monodromyB(poly f)", "monodromyB(poly f, int ignored)"]
    "A matrix M, in Jordan form, for which the monodromy is exp(-2*pi*i*M)."
    "ring R = 0,(x,y),ds;\nprint(monodromyB(x2+y3));"
    => Eager(monodromy_matrix);

    "spectrumnd" ["spectrumnd(poly f)", "spectrumnd(poly f, int ignored)"]
    "The spectrum from the Newton polyhedron, without the lattice. It is refused unless the Milnor number equals the Newton number."
    "ring R = 0,(x,y),ds;\nspprint(spectrumnd(x7+x2y2+y9));"
    => Eager(|call| with_counts(&*call.ring()?, &newton_spectrum(&*call.germ(0)?)?.numbers));

    "qhspectrum" ["qhspectrum(poly f, intvec w)"]
    "For f homogeneous of degree d under the weights w: the intvec of d, and then d times each spectral number."
    "ring R = 0,(x,y),ds;\nqhspectrum(x3+y4, intvec(4,3));"
    => Eager(quasihomogeneous_spectrum);

    "milnor" ["milnor(poly f)"]
    "The Milnor number, or -1 if it is infinite. As in Singular, a global ordering counts all critical points."
    "ring R = 0,(x,y),ds;\nmilnor(x5+x2y2+y5);"
    => Eager(|call| codimension(call, false));

    "tjurina" ["tjurina(poly f)"]
    "The Tjurina number, or -1 if it is infinite. As in Singular, a global ordering counts all singular points."
    "ring R = 0,(x,y),ds;\ntjurina(x5+x2y2+y5);"
    => Eager(|call| codimension(call, true));

    "multiplicity" ["multiplicity(poly f)"]
    "The least degree of a term of f."
    "ring R = 0,(x,y),ds;\nmultiplicity(x5+x2y2+y5);"
    => Eager(|call| Ok(Value::int(call.germ(0)?.multiplicity())));

    "corank" ["corank(poly f)"]
    "The number of variables minus the rank of the Hessian at the origin."
    "ring R = 0,(x,y,z),ds;\ncorank(x3+y4+z2);"
    => Eager(|call| Ok(Value::int(call.germ(0)?.corank())));

    "isquasihom" ["isquasihom(poly f)"]
    "1 if the germ is quasihomogeneous in some coordinates, that is if its Milnor and Tjurina numbers agree; else 0."
    "ring R = 0,(x,y),ds;\nisquasihom((x+y2)^2+y5), isquasihom(x5+x2y2+y5);"
    => Eager(|call| call.germ(0).and_then(|germ| Ok(Value::truth(germ.milnor_number()? == germ.tjurina_number()?))));

    "lct" ["lct(poly f)"]
    "The log canonical threshold at the origin: the lesser of 1 and the minimal exponent."
    "ring R = 0,(x,y),ds;\nlct(x2+y3);"
    => Eager(|call| Ok(Value::Number(from_fraction(call.germ(0)?.spectrum()?.log_canonical_threshold()))));

    "minexp" ["minexp(poly f)"]
    "The minimal exponent: minus the largest root of b(s)/(s+1), which is the least spectral number plus one."
    "ring R = 0,(x,y,z),ds;\nminexp(x2+y3+z5);"
    => Eager(|call| Ok(Value::Number(from_fraction(call.germ(0)?.spectrum()?.minimal_exponent()))));

    "shiftedroots" ["shiftedroots(poly f)"]
    "The roots of b(s)/(s+1) that are not -a-1 for a spectral number a, as an ideal; the zero ideal if there is none."
    "ring R = 0,(x,y),ds;\nshiftedroots(x7+y5+x3y3);"
    => Eager(|call| Ok(fractions(&*call.ring()?, call.germ(0)?.shifted_roots()?)));

    "geomgenus" ["geomgenus(poly f)"]
    "The geometric genus: the count of spectral numbers that are at most 0. For a curve it is the delta invariant."
    "ring R = 0,(x,y,z),ds;\ngeomgenus(x2+y3+z7);"
    => Eager(|call| Ok(Value::Int(SpectrumSum::from(&call.germ(0)?.spectrum()?).geometric_genus())));

    "variance" ["variance(poly f)"]
    "A list of the variance of the spectral numbers, and Hertling's bound for it: a twelfth of the largest minus the least."
    "ring R = 0,(x,y),ds;\nstring(variance(x5+x2y2+y5));"
    => Eager(|call| {
        let germ = call.germ(0)?;
        let variance = germ.spectrum()?.variance(germ.names.len());
        Value::list([variance.value, variance.bound].map(Value::Number))
    });

    "cyclotomic" ["cyclotomic(poly f)"]
    "The characteristic polynomial of the monodromy: the orders d of its cyclotomic factors, and their exponents."
    "ring R = 0,(x,y),ds;\ncyclotomic(x5+x2y2+y5);"
    => Eager(|call| {
        let (orders, exponents): (Vec<i64>, Vec<usize>) = call.germ(0)?.monodromy()?.cyclotomic_factors().into_iter().unzip();
        Value::list([Value::intvec(orders), Value::intvec(exponents)])
    });

    "monodromyorder" ["monodromyorder(poly f)"]
    "The order of the monodromy, or 0 if it is infinite."
    "ring R = 0,(x,y),ds;\nmonodromyorder(x3+y5), monodromyorder(x5+x2y2+y5);"
    => Eager(|call| Ok(Value::int(call.germ(0)?.monodromy()?.order().unwrap_or_default())));

    "at" ["at(poly f, point)", "at(poly f, number, …)"]
    "Moves a rational point to the origin and removes the constant term: f(x+p)-f(p). The point is a list, ideal, vector or intvec."
    "ring R = 0,(x,y),ds;\nat((x-1)^2+(y+1/2)^3+7, list(1,-1/2));"
    => Eager(translate);
}

fn triples<T: Copy + Into<Integer>>(call: &Call<'_>, rows: &[(Fraction, T, usize)]) -> Outcome<Value> {
    let numbers = fractions(&*call.ring()?, rows.iter().map(|row| row.0));
    Value::list([numbers, Value::intvec(rows.iter().map(|row| row.1)), Value::intvec(rows.iter().map(|row| row.2))])
}

fn monodromy_matrix(call: &mut Call<'_>) -> Outcome<Value> {
    let blocks = call
        .germ(0)?
        .monodromy()?
        .blocks
        .iter()
        .map(|&crate::linalg::Blocks { eigenvalue, size, count }| (from_fraction(eigenvalue), size, count))
        .collect::<Vec<_>>();
    jordan_matrix(call, &blocks)
}

fn quasihomogeneous_spectrum(call: &mut Call<'_>) -> Outcome<Value> {
    let (germ, weights) = (call.germ(0)?, call.weights(1)?);
    let degree = germ.f.degree(&weights).unwrap_or(0);
    if weights.iter().any(|&weight| weight <= 0)
        || germ.f.monomials().any(|monomial| monomial.weighted_degree(&weights) != degree)
    {
        return Err(Fault::new("f is not homogeneous for these weights, or they are not positive"));
    }
    let numbers = germ.spectrum()?.numbers;
    let scaled = numbers.iter().flat_map(|&(number, count)| std::iter::repeat_n((number * degree).to_integer(), count));
    Ok(Value::intvec([degree].into_iter().chain(scaled)))
}

fn codimension(call: &mut Call<'_>, with_f: bool) -> Outcome<Value> {
    let (here, ideal) = (call.ring()?, call.ideal(0)?);
    let [f] = ideal.polys.as_slice() else {
        return Err(Fault::new("only hypersurfaces are supported: give one polynomial"));
    };
    let (f, ring) = (here.base().adopt(f, &here)?, &here.base().polys);
    let number = if ring.order.is_local() {
        Essence::new(&f, ring.variables(), &ring.field).codimension(with_f, call.mode())?
    } else {
        call.interpreter
            .warn_once("the ordering is not local, so milnor and tjurina count points away from the origin too");
        let generators: Vec<Polynomial> = ring.gradient(&f).into_iter().chain(with_f.then_some(f)).collect();
        Ideal::new(ring, &generators, call.mode()).codimension()?
    };
    Ok(number.map_or(Value::int(-1), Value::int))
}

fn translate(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, mut point) = (call.ring()?, Vec::new());
    for index in 1..call.arguments.len() {
        point.extend(call.read(index, |value| match value {
            Value::List(items) => read_constants(call, &call.algebra().collect(Type::Ideal, items.to_vec())?),
            Value::Vector(vector) => {
                read_constants(call, &Value::ideal(vector.entries(vector.rank().max(ring.names.len()))))
            }
            _ => read_constants(call, value),
        })?);
    }
    if point.len() != ring.names.len() {
        return Err(Fault::new(format!(
            "the point has {} coordinate(s), and the ring has {} variable(s)",
            point.len(),
            ring.names.len()
        )));
    }
    let polys = &ring.polys;
    let images: Vec<Polynomial> =
        point.into_iter().enumerate().map(|(i, p)| polys.add(polys.constant(p), &polys.variable(i))).collect();
    Ok(Value::poly(polys.substitute(&*call.poly(0)?, &images).filter(|monomial| !monomial.is_constant())))
}
