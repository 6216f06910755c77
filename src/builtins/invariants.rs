//! The invariants of the germ of a polynomial at the origin.

use std::rc::Rc;

use algebra::field::{Number, Polynomial};
use algebra::linalg::Blocks;
use dmodules::bfunction::Scope;
use singularity::invariants::{BernsteinSato, Germ, Monodromy, SpectralPairs, newton_spectrum, weighted_spectrum};

use super::eigenvalues::jordan_matrix;
use super::shapes::{block_list, fractions, read_constants, with_counts};
use super::subjects::{Equations, Subject, subscheme};
use crate::lang::builtin::{Call, FromData, Poly, Rest, Weights, typed};
use crate::lang::value::{Algebra, Data, Ring, Type};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] =
    &[BERNSTEIN, BFUNCTION, GENERALBERNSTEIN, SPECTRUM, SPPAIRS, MONODROMY, MONODROMYB, SPECTRUMND, QHSPECTRUM, AT];

const BERNSTEIN: Builtin = Builtin {
    name: "bernstein",
    signatures: &["bernstein(poly f)", "bernstein(ideal I)", "bernstein(ideal I, \"global\")"],
    summary: "The roots of the local Bernstein-Sato polynomial b(s), with its factor s+1, ascending, and their \
              multiplicities. The germ need not be isolated or reduced. For an ideal it is that of Budur, Mustata and \
              Saito, whose largest root is minus the log canonical threshold.",
    example: "ring R = 0,(x,y),ds;\nbernstein(x2+y3);",
    functions: &[&typed(bernstein)],
};

fn bernstein(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<Data> {
    with_counts(&*call.ring()?, &bernstein_sato(call, &equations, scope)?.roots)
}

fn bernstein_sato(call: &mut Call<'_>, equations: &Equations, scope: Option<Scope>) -> Outcome<BernsteinSato> {
    Ok(match Subject::new(call, equations, scope, |germ| germ.bernstein_sato().map(drop))? {
        Subject::Smooth => BernsteinSato::smooth(),
        Subject::Isolated(germ) => germ.bernstein_sato()?.clone(),
        Subject::Other(subscheme) => subscheme.bernstein()?,
    })
}

const GENERALBERNSTEIN: Builtin = Builtin {
    name: "generalbernstein",
    signatures: &[
        "generalbernstein(poly f, poly g)",
        "generalbernstein(ideal I, poly g)",
        "generalbernstein(ideal I, poly g, \"global\")",
    ],
    summary: "The generalised b-function on an element g, in the form that bernstein gives: the least b(s) for which \
              b(s)*g*f^s comes from g*f^(s+1) by an operator. Its largest root is minus the exponent at which g leaves \
              the multiplier ideals.",
    example: "ring R = 0,(x,y),ds;\ngeneralbernstein(x2+y3, y);",
    functions: &[&typed(bernstein_on_element)],
};

fn bernstein_on_element(call: &mut Call<'_>, equations: Equations, g: Poly, scope: Option<Scope>) -> Outcome<Data> {
    let bernstein = subscheme(call, &equations, scope)?.bernstein_on(&call.in_base(&g)?)?;
    with_counts(&*call.ring()?, &bernstein.roots)
}

const BFUNCTION: Builtin = Builtin {
    name: "bfunction",
    signatures: &["bfunction(poly f)", "bfunction(ideal I)", "bfunction(ideal I, \"global\")"],
    summary: "The polynomial whose roots bernstein gives, factored, as a string.",
    example: "ring R = 0,(x,y),ds;\nbfunction(x5+x2y2+y5);",
    functions: &[&typed(bfunction)],
};

fn bfunction(call: &mut Call<'_>, equations: Equations, scope: Option<Scope>) -> Outcome<String> {
    Ok(bernstein_sato(call, &equations, scope)?.to_string())
}

const SPECTRUM: Builtin = Builtin {
    name: "spectrum",
    signatures: &["spectrum(poly f)", "spectrum(poly f, int ignored)"],
    summary: "The spectral numbers, ascending, and their multiplicities. They lie in (-1,n-1), symmetric about n/2-1.",
    example: "ring R = 0,(x,y),ds;\nspprint(spectrum(x5+x2y2+y5));",
    functions: &[&typed(spectrum)],
};

fn spectrum(ring: &Ring, germ: Rc<Germ>, _: Option<Data>) -> Outcome<Data> {
    with_counts(ring, &germ.spectrum()?.numbers)
}

const SPPAIRS: Builtin = Builtin {
    name: "sppairs",
    signatures: &["sppairs(poly f)", "sppairs(poly f, int ignored)"],
    summary: "The spectral pairs: numbers, weights and multiplicities. Weights are centred at n-1 for every \
              eigenvalue.",
    example: "ring R = 0,(x,y),ds;\nsppprint(sppairs(x5+x2y2+y5));",
    functions: &[&typed(spectral_pairs)],
};

fn spectral_pairs(ring: &Ring, germ: Rc<Germ>, _: Option<Data>) -> Outcome<Data> {
    pair_list(ring, germ.spectral_pairs()?)
}

pub(super) fn pair_list(ring: &Ring, SpectralPairs { pairs }: &SpectralPairs) -> Outcome<Data> {
    Data::list([
        fractions(ring, pairs.iter().map(|pair| pair.number))?,
        Data::intvec(pairs.iter().map(|pair| pair.weight)),
        Data::intvec(pairs.iter().map(|pair| pair.multiplicity)),
    ])
}

const MONODROMY: Builtin = Builtin {
    name: "monodromy",
    signatures: &["monodromy(poly f)", "monodromy(poly f, int ignored)"],
    summary: "The Jordan data of a matrix M for which the monodromy is exp(-2*pi*i*M): eigenvalues, block sizes and \
              counts.",
    example: "ring R = 0,(x,y),ds;\nmonodromy(x5+x2y2+y5);",
    functions: &[&typed(monodromy)],
};

fn monodromy(ring: &Ring, germ: Rc<Germ>, _: Option<Data>) -> Outcome<Data> {
    monodromy_list(ring, germ.monodromy()?)
}

pub(super) fn monodromy_list(ring: &Ring, monodromy: &Monodromy) -> Outcome<Data> {
    block_list(ring, &jordan_blocks(monodromy))
}

fn jordan_blocks(monodromy: &Monodromy) -> Vec<Blocks<Number>> {
    let widen = |&Blocks { eigenvalue, size, count }| Blocks { eigenvalue: Number::from(eigenvalue), size, count };
    monodromy.blocks.iter().map(widen).collect()
}

const MONODROMYB: Builtin = Builtin {
    name: "monodromyB",
    signatures: &["monodromyB(poly f)", "monodromyB(poly f, int ignored)"],
    summary: "A matrix M, in Jordan form, for which the monodromy is exp(-2*pi*i*M).",
    example: "ring R = 0,(x,y),ds;\nprint(monodromyB(x2+y3));",
    functions: &[&typed(monodromy_matrix)],
};

fn monodromy_matrix(ring: &Ring, germ: Rc<Germ>, _: Option<Data>) -> Outcome<Data> {
    Ok(jordan_matrix(ring, &jordan_blocks(germ.monodromy()?)))
}

const SPECTRUMND: Builtin = Builtin {
    name: "spectrumnd",
    signatures: &["spectrumnd(poly f)", "spectrumnd(poly f, int ignored)"],
    summary: "The spectrum from the Newton polyhedron, without the lattice. It is refused unless the Milnor number \
              equals the Newton number.",
    example: "ring R = 0,(x,y),ds;\nspprint(spectrumnd(x7+x2y2+y9));",
    functions: &[&typed(nondegenerate_spectrum)],
};

fn nondegenerate_spectrum(ring: &Ring, germ: Rc<Germ>, _: Option<Data>) -> Outcome<Data> {
    with_counts(ring, &newton_spectrum(&germ)?.numbers)
}

const QHSPECTRUM: Builtin = Builtin {
    name: "qhspectrum",
    signatures: &["qhspectrum(poly f, intvec w)"],
    summary: "For f semi-quasihomogeneous of degree d under the weights w: the intvec of d, and then d times each \
              spectral number. It counts monomials, and so works in any characteristic.",
    example: "ring R = 0,(x,y),ds;\nqhspectrum(x3+y4, intvec(4,3));",
    functions: &[&typed(quasihomogeneous_spectrum)],
};

fn quasihomogeneous_spectrum(call: &Call<'_>, f: Poly, Weights(mut weights): Weights) -> Outcome<Data> {
    let ring = call.ring()?;
    let base = ring.base();
    weights.truncate(base.names.len());
    let spectrum = weighted_spectrum(&base.adopt(&f, &ring)?, &weights, &base.polys.field, call.mode())?;
    Ok(Data::intvec([spectrum.degree].into_iter().chain(spectrum.numerators)))
}

const AT: Builtin = Builtin {
    name: "at",
    signatures: &["at(poly f, point)", "at(poly f, number, …)"],
    summary: "Moves a point to the origin and removes the constant term: f(x+p)-f(p). The point is a list, \
              ideal, vector or intvec.",
    example: "ring R = 0,(x,y),ds;\nat((x-1)^2+(y+1/2)^3+7, list(1,-1/2));",
    functions: &[&typed(translate)],
};

fn translate(ring: &Ring, f: Poly, first: Coordinates, Rest(more): Rest<Coordinates>) -> Outcome<Polynomial> {
    let point: Vec<Number> = [first].into_iter().chain(more).flat_map(|part| part.0).collect();
    if point.len() != ring.names.len() {
        return Err(wrong_dimension(point.len(), ring));
    }
    Ok(ring.polys.translate(&f, &point).filter(|monomial| !monomial.is_constant()))
}

/// Some or all of the coordinates of a point.
struct Coordinates(Vec<Number>);

impl FromData for Coordinates {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        let ring = algebra.ring()?;
        let entries = match data {
            Data::List(items) => algebra.collect(Type::Ideal, items.to_vec())?,
            Data::Vector(vector) if vector.rank() > ring.names.len() => {
                return Err(wrong_dimension(vector.rank(), ring));
            }
            Data::Vector(vector) => Data::ideal(vector.entries(ring.names.len())),
            _ => data.clone(),
        };
        read_constants(algebra, &entries).map(Self)
    }
}

fn wrong_dimension(coordinates: usize, ring: &Ring) -> Fault {
    Fault::new(format!("the point has {coordinates} coordinate(s), and the ring has {} variable(s)", ring.names.len()))
}
