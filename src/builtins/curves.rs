//! Plane curve germs. The procedures of Singular's hnoether.lib and alexpoly.lib in `library/expansions.bl` and
//! `library/topology.bl` rest on these.

use algebra::arith::{Field, Integer, Rational};
use algebra::field::{Number, Polynomial, Spelling, Writer};
use algebra::linalg::Matrix;
use algebra::poly::Monomial;
use singularity::curves::{Branch, Characteristic, Development, PlaneGerm, Resolution, Series};

use super::decompositions::GENUS;
use crate::lang::builtin::{Call, FromData, IntMatrix, Items, Poly, typed};
use crate::lang::value::{Algebra, Data, Ring};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[
    PUISEUXSERIES,
    TOPZETA,
    RESOLUTIONTABLES,
    DEVELOPMENTS,
    MISSINGROOT,
    CHAREXP2GENERATORS,
    CHAREXP2MULTSEQ,
    CHAREXP2CONDUCTOR,
    MULTSEQ2CHAREXP,
    GENUS,
];

/// The germ at the origin of a polynomial in the first two variables.
struct Curve(PlaneGerm);

impl FromData for Curve {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        let (f, ring) = (Poly::from_data(data, algebra)?, algebra.ring()?);
        if ring.names.len() < 2 || (2..ring.names.len()).any(|variable| f.degree_in(variable) > 0) {
            return Err(Fault::new("a plane curve is a polynomial in the first two variables of the ring"));
        }
        Ok(Self(PlaneGerm::new(&f.in_variables(&[0, 1]), &ring.polys.field)?))
    }
}

impl Curve {
    fn require_rational_branches(&self, ring: &Ring) -> Outcome<()> {
        let Some(minimal) = self.0.missing_root() else { return Ok(()) };
        let spelled = Writer::new(Spelling::Plain, &self.0.field, &ring.names[..1]).polynomial(&minimal);
        Err(Fault::new(format!("some branches need a root of {spelled}: declare it by minpoly, or use `bl curve`")))
    }

    fn require_reduced(&self) -> Outcome<()> {
        if self.0.resolution.is_reduced() {
            Ok(())
        } else {
            Err(Fault::new("the curve is not reduced at the origin: use squarefree(f)"))
        }
    }
}

/// A polynomial in the first variable.
fn in_first_variable(ring: &Ring, coefficients: &[Number]) -> Polynomial {
    ring.polys.spread(coefficients, 0, &Monomial::one(ring.names.len()))
}

const PUISEUXSERIES: Builtin = Builtin {
    name: "puiseuxseries",
    signatures: &["puiseuxseries(poly f)", "puiseuxseries(poly f, int order)"],
    summary: "For each branch, the ideal of its two coordinates as series in the first variable, up to the order. One \
              of them is a monomial. All branches must be defined over the field of the ring.",
    example: "ring R = 0,(x,y),ds;\npuiseuxseries(y2-x3-x4, 7);",
    functions: &[&typed(puiseux)],
};

fn puiseux(ring: &Ring, curve: Curve, order: Option<usize>) -> Outcome<Data> {
    curve.require_rational_branches(ring)?;
    let pair =
        |series: Series| Data::ideal(series.coordinates.iter().map(|series| in_first_variable(ring, series)).collect());
    Data::list(curve.0.series(order)?.into_iter().map(pair))
}

const TOPZETA: Builtin = Builtin {
    name: "topzeta",
    signatures: &["topzeta(poly f)"],
    summary: "The local topological zeta function, as the ideal of its numerator and its monic denominator in the \
              first variable.",
    example: "ring R = 0,(x,y),dp;\ntopzeta(y2-x3);",
    functions: &[&typed(topological_zeta)],
};

fn topological_zeta(call: &Call<'_>, Curve(germ): Curve) -> Outcome<Data> {
    let (ring, zeta) = (call.ring()?, germ.resolution.topological_zeta(call.control()));
    if germ.field.characteristic() != 0 {
        return Err(Fault::new("the zeta function has rational coefficients, so it needs the characteristic 0"));
    }
    let poly = |coefficients: Vec<Rational>| {
        in_first_variable(&ring, &Vec::from_iter(coefficients.into_iter().map(Number::Prime)))
    };
    Ok(Data::ideal(vec![poly(zeta.numerator), poly(zeta.denominator)]))
}

const RESOLUTIONTABLES: Builtin = Builtin {
    name: "resolutiontables",
    signatures: &["resolutiontables(poly f)", "resolutiontables(intmat contacts, list exponents)"],
    summary: "What totalmultiplicities gives, for a polynomial, or for the contact numbers of some branches and the \
              list of their characteristic exponents.",
    example: "ring R = 0,(x,y),ds;\nresolutiontables(y2-x3)[2];",
    functions: &[&typed(tables_of_curve), &typed(tables_of_contacts)],
};

#[derive(Clone, Copy, PartialEq)]
enum Vertex {
    Divisor(usize),
    Branch(usize),
}

/// As in Singular, each branch follows the divisors that it is the first to pass through.
fn vertices(resolution: &Resolution) -> Vec<Vertex> {
    let mut vertices = Vec::new();
    for (index, branch) in resolution.branches.iter().enumerate() {
        let passed =
            (0..resolution.divisors.len()).filter(|&centre| branch.multiplicities[centre] > 0).map(Vertex::Divisor);
        let new = Vec::from_iter(passed.filter(|vertex| !vertices.contains(vertex)));
        vertices.extend(new.into_iter().chain([Vertex::Branch(index)]));
    }
    vertices
}

fn tables_of_curve(curve: Curve) -> Outcome<Data> {
    curve.require_reduced()?;
    tables(&curve.0.resolution)
}

fn tables_of_contacts(call: &Call<'_>, contacts: IntMatrix, exponents: Items) -> Outcome<Data> {
    let branches = exponents.iter().map(|branch| Characteristic::from_data(branch, call.algebra()));
    let natural = |entry: &Integer| entry.try_into().map_err(|_| Fault::new("a contact number is out of range"));
    let rows = (0..contacts.rows()).map(|row| contacts.row(row).iter().map(natural).collect());
    tables(&Resolution::of_contacts(&branches.collect::<Outcome<Vec<_>>>()?, &rows.collect::<Outcome<Vec<_>>>()?)?)
}

fn tables(resolution: &Resolution) -> Outcome<Data> {
    let (Resolution { divisors, branches }, vertices) = (resolution, vertices(resolution));
    let depth = |divisor: usize| {
        std::iter::successors(Some(divisor), |&later| divisors[later].proximate_to.first().copied()).count()
    };
    let edge = |i: usize, j: usize| match (vertices[i], vertices[j]) {
        (Vertex::Divisor(a), _) if i == j => depth(a) as i64,
        (Vertex::Branch(a), _) if i == j => -1 - a as i64,
        (Vertex::Divisor(a), Vertex::Divisor(b)) => divisors[a].neighbours.contains(&b).into(),
        (Vertex::Divisor(a), Vertex::Branch(b)) | (Vertex::Branch(b), Vertex::Divisor(a)) => {
            (branches[b].divisor == Some(a)).into()
        }
        _ => 0,
    };
    let table = |columns: Vec<Vec<usize>>| {
        let entry = |row: usize, column: usize| {
            match vertices[row] {
                Vertex::Divisor(divisor) => columns[column][divisor],
                // As in Singular, the tables of a smooth germ hold its multiplicity.
                Vertex::Branch(_) => usize::from(divisors.is_empty()),
            }
        };
        Matrix::from_fn(vertices.len(), columns.len(), |row, column| Integer::from(entry(row, column)))
    };
    let graph = Matrix::from_fn(vertices.len(), vertices.len(), |i, j| Integer::from(edge(i, j)));
    let orders = table(branches.iter().map(|branch| resolution.orders_of(branch)).collect());
    let multiplicities = table(branches.iter().map(|branch| branch.multiplicities.clone()).collect());
    Data::list([graph, orders, multiplicities].map(|matrix| Data::IntMat(matrix.into())))
}

const DEVELOPMENTS: Builtin = Builtin {
    name: "developments",
    signatures: &["developments(poly f)", "developments(poly f, int length)"],
    summary: "The list of the Hamburger-Noether expansions of all branches, each as develop gives it, with at least \
              this many terms in the last row. All branches must be defined over the field of the ring.",
    example: "ring R = 0,(x,y),ds;\nsize(developments(x4-y6));",
    functions: &[&typed(developments)],
};

/// The columns that an expansion needs. It has a row for each multiplicity of the branch, with an entry for each centre
/// of that multiplicity. Each row but the last, which is that of the multiplicity 1, ends with a mark.
fn least_width(branch: &Branch) -> usize {
    let sequence = Vec::from_iter(branch.multiplicities.iter().filter(|&&multiplicity| multiplicity > 0));
    sequence.chunk_by(|a, b| a == b).map(|row| row.len() + usize::from(*row[0] > 1)).fold(1, usize::max)
}

fn developments(call: &Call<'_>, f: Data, length: Option<usize>) -> Outcome<Data> {
    let (ring, curve) = (call.ring()?, Curve::from_data(&f, call.algebra())?);
    curve.require_rational_branches(&ring)?;
    // The last row must fill the matrix, whose zeros would otherwise pass for its own.
    let width = curve.0.resolution.branches.iter().map(least_width).fold(length.unwrap_or(0), usize::max);
    let as_list = |Development { is_swapped, rows, .. }: Development| {
        let is_last = |row: usize| row + 1 == rows.len();
        let entry = |row: usize, column: usize| match rows[row].get(column) {
            Some(coefficient) => ring.polys.constant(coefficient.clone()),
            None if column == rows[row].len() && !is_last(row) => ring.polys.variable(0),
            None => Polynomial::zero(),
        };
        let lengths = (0..rows.len()).map(|row| if is_last(row) { -1 } else { rows[row].len() as i64 });
        let matrix = Data::matrix(Matrix::from_fn(rows.len(), width, entry));
        Data::list([matrix, Data::intvec(lengths), Data::int(u8::from(is_swapped)), f.clone(), Data::int(1)])
    };
    Data::list(curve.0.developments(width)?.into_iter().map(as_list).collect::<Outcome<Vec<_>>>()?)
}

const MISSINGROOT: Builtin = Builtin {
    name: "missingroot",
    signatures: &["missingroot(poly f)"],
    summary: "An irreducible polynomial in the first variable whose roots some branches need, or 0 if all are defined \
              over the field of the ring.",
    example: "ring R = 0,(x,y),ds;\nmissingroot(y2-2x4);",
    functions: &[&typed(missing_root)],
};

fn missing_root(ring: &Ring, Curve(germ): Curve) -> Polynomial {
    let line = germ.field.generator_ring(1);
    in_first_variable(ring, &line.to_dense(&line.sum(germ.missing_root())))
}

fn naturals(entries: Vec<i64>) -> Outcome<Vec<usize>> {
    entries.into_iter().map(|entry| entry.try_into().map_err(|_| Fault::new("the entries must be positive"))).collect()
}

impl FromData for Characteristic {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        Ok(Self::new(naturals(Vec::from_data(data, algebra)?)?)?)
    }
}

const CHAREXP2GENERATORS: Builtin = Builtin {
    name: "charexp2generators",
    signatures: &["charexp2generators(intvec exponents)"],
    summary: "The generators of the semigroup of a branch with these characteristic exponents.",
    example: "charexp2generators(intvec(4,6,7));",
    functions: &[&typed(semigroup)],
};

fn semigroup(branch: Characteristic) -> Data {
    Data::intvec(branch.semigroup())
}

const CHAREXP2MULTSEQ: Builtin = Builtin {
    name: "charexp2multseq",
    signatures: &["charexp2multseq(intvec exponents)"],
    summary: "The multiplicity sequence of a branch with these characteristic exponents.",
    example: "charexp2multseq(intvec(4,6,7));",
    functions: &[&typed(multiplicities)],
};

fn multiplicities(branch: Characteristic) -> Data {
    Data::intvec(branch.multiplicities())
}

const CHAREXP2CONDUCTOR: Builtin = Builtin {
    name: "charexp2conductor",
    signatures: &["charexp2conductor(intvec exponents)"],
    summary: "The conductor of the semigroup of a branch with these characteristic exponents.",
    example: "charexp2conductor(intvec(4,6,7));",
    functions: &[&typed(conductor)],
};

fn conductor(branch: Characteristic) -> usize {
    branch.conductor()
}

const MULTSEQ2CHAREXP: Builtin = Builtin {
    name: "multseq2charexp",
    signatures: &["multseq2charexp(intvec multiplicities)"],
    summary: "The characteristic exponents of a branch with this multiplicity sequence.",
    example: "multseq2charexp(intvec(4,2,2,1,1));",
    functions: &[&typed(exponents)],
};

fn exponents(multiplicities: Vec<i64>) -> Outcome<Data> {
    Ok(Data::intvec(Characteristic::of_multiplicities(&naturals(multiplicities)?)?.exponents().iter().copied()))
}
