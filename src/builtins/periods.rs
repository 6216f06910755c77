//! Periods, and the Gauss-Manin connection along parameters.

use algebra::field::{Number, Polynomial};
use algebra::linalg::Matrix;
use algebra::poly::Monomial;
use periods::constant_terms::ConstantTerms;
use periods::exponents::Equation;
use periods::findings::PencilFindings;
use periods::pencil::Pencil;
use singularity::global::TameConnection;
use singularity::report::latex::Latex;
use singularity::report::text::Plain;

use super::global::{function, hypersurface, ring_with_s};
use crate::lang::builtin::{Call, Poly, typed};
use crate::lang::value::{Data, Ring};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[PERIOD_OPERATOR, PERIOD_SERIES, PICARD_FUCHS, GAUSS_MANIN, TAME_CONNECTION];

fn constants(ring: &Ring, matrix: &Matrix<Number>) -> Data {
    Data::matrix(matrix.map(|entry| ring.polys.constant(entry.clone())))
}

fn equation_list(ring: &Ring, equation: &Equation) -> Outcome<Data> {
    Data::list([
        constants(ring, &equation.operator.coefficients),
        Data::truth(equation.is_least),
        Data::string(equation.formula(&Plain)),
        Data::string(equation.formula(&Latex)),
        Data::string(equation.for_ore_algebra()),
    ])
}

fn constant_terms(call: &Call<'_>, f: &Poly, m: Poly) -> Outcome<ConstantTerms> {
    Ok(ConstantTerms::new(&function(call, f, Some(m))?)?)
}

const PERIOD_OPERATOR: Builtin = Builtin {
    name: "periodoperator",
    signatures: &["periodoperator(poly f, poly m)"],
    summary: "For a monomial m, the operator that is proved to kill the series of the constant terms of the powers of \
              f/m. The list has the matrix whose entry [j+1,i+1] is the coefficient of t^i*theta^j; 1 if its order is \
              proved to be the least, and else 0; and the operator as text, as LaTeX, and for ore_algebra.",
    example: "ring R = 0,(x,y),dp;\nlist l = periodoperator(x2y+xy2+1,xy);\nl[3];",
    functions: &[&typed(period_operator)],
};

fn period_operator(call: &Call<'_>, f: Poly, m: Poly) -> Outcome<Data> {
    equation_list(&*call.ring()?, &constant_terms(call, &f, m)?.equation()?)
}

const PERIOD_SERIES: Builtin = Builtin {
    name: "periodseries",
    signatures: &["periodseries(poly f, poly m, int n)"],
    summary: "For a monomial m, the constant terms of the first n powers of f/m, from the power 0 on, as a list of \
              numbers.",
    example: "ring R = 0,(x,y),dp;\nstring(periodseries((1+x)*(1+y)*(1+x+y),xy,6));",
    functions: &[&typed(period_series)],
};

fn period_series(call: &Call<'_>, f: Poly, m: Poly, length: usize) -> Outcome<Data> {
    let terms = constant_terms(call, &f, m)?;
    Data::list(terms.series(&terms.equation()?, length)?.into_iter().map(Data::Number))
}

const PICARD_FUCHS: Builtin = Builtin {
    name: "picardfuchs",
    signatures: &["picardfuchs(poly f)", "picardfuchs(poly f, poly A)", "picardfuchs(poly f, poly A, int k)"],
    summary: "In a ring with one parameter, the Picard-Fuchs operator of the form A/f^k on the hypersurfaces f = 0, as \
              the list that periodoperator gives. A is 1 by default. A homogeneous f in three or more variables is \
              projective, and the degree of A then tells k. Otherwise k is 1 by default.",
    example: "ring R = (0,t),(x,y),dp;\npicardfuchs(y2-x*(x-1)*(x-t))[3];",
    functions: &[&typed(picard_fuchs)],
};

fn numerator(call: &Call<'_>, given: Option<Poly>) -> Outcome<Option<Polynomial>> {
    given.map(|poly| call.in_base(&poly)).transpose()
}

fn picard_fuchs(call: &Call<'_>, f: Poly, given: Option<Poly>, pole: Option<usize>) -> Outcome<Data> {
    let member = hypersurface(call, &f)?;
    if member.field().parameters().len() != 1 {
        return Err(
            Fault::new("picardfuchs needs a ring with just one parameter").with_help("gaussmanin takes several")
        );
    }
    let equation = PencilFindings::new(member, numerator(call, given)?, pole)?.equation;
    equation_list(&*call.ring()?, &equation.expect("there is one parameter"))
}

const GAUSS_MANIN: Builtin = Builtin {
    name: "gaussmanin",
    signatures: &["gaussmanin(poly f)", "gaussmanin(poly f, poly A)", "gaussmanin(poly f, poly A, int k)"],
    summary: "The Gauss-Manin connection of the hypersurfaces f = 0 along the parameters of the ring. The list has an \
              ideal of monomials B, an intvec k, and for each parameter the matrix whose columns are the derivatives \
              of the forms B[i]/f^k[i]. These span the primitive cohomology of a smooth member, or with A what the \
              derivatives of that form need.",
    example: "ring R = (0,a,b),(x,y),dp;\nlist l = gaussmanin(y2-x3-a*x-b);\nl[1], l[2];\nprint(l[4]);",
    functions: &[&typed(gauss_manin)],
};

fn gauss_manin(call: &Call<'_>, f: Poly, given: Option<Poly>, pole: Option<usize>) -> Outcome<Data> {
    let (ring, pencil) = (call.ring()?, Pencil::new(hypersurface(call, &f)?)?);
    let form = numerator(call, given)?.map(|given| pencil.form(Some(given), pole)).transpose()?;
    let connection = pencil.connection(&form.map_or_else(|| pencil.all_forms(), |form| vec![form]))?;
    let numerators =
        Data::ideal(connection.basis.iter().map(|form| ring.polys.sum([form.numerator.clone()])).collect());
    let poles = Data::intvec(connection.basis.iter().map(|form| form.pole));
    Data::list([numerators, poles].into_iter().chain(connection.along.iter().map(|matrix| constants(&ring, matrix))))
}

const TAME_CONNECTION: Builtin = Builtin {
    name: "tameconnection",
    signatures: &["tameconnection(poly f)", "tameconnection(poly f, poly m)"],
    summary: "For a tame f or f/m with parameters, a ring in s and x. It holds a basis b of the Brieskorn lattice, \
              over the monomial bdenom; the matrix A of t; and the list B of the matrices of s times the connection \
              along each parameter.",
    example: "ring R = (0,q),(x,y),dp;\ndef G = tameconnection(x2y+xy2+q,xy);\nsetring G;\nb;\nprint(B[1]);",
    functions: &[&typed(tame_connection)],
};

fn tame_connection(call: &mut Call<'_>, f: Poly, m: Option<Poly>) -> Outcome<Data> {
    let function = function(call, &f, m)?;
    let (TameConnection { basis, denominator, t, along }, ring) =
        (function.connection()?, ring_with_s(&function.numerator)?);
    let (polys, others) = (&ring.polys, Monomial::one(function.numerator.names.len()));
    let after_s = |monomial: &Monomial| Monomial::one(1).joined(monomial);
    let matrix = |matrix: &Matrix<Polynomial>| {
        Data::matrix(matrix.map(|entry| polys.rename(entry, |power| power.joined(&others))))
    };
    for (name, data) in [
        ("b", Data::ideal(basis.iter().map(|element| polys.rename(element, after_s)).collect())),
        ("bdenom", Data::poly(polys.monomial(after_s(&denominator)))),
        ("A", matrix(&t)),
        ("B", Data::list(along.iter().map(matrix))?),
    ] {
        call.interpreter.define_global(name, data, Some(&ring));
    }
    Ok(Data::Ring(ring))
}
