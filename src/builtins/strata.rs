//! The strata of a family with parameters.

use algebra::field::PolynomialRing;
use singularity::invariants::MemberType;
use singularity::strata::{Condition, Conditions, Members, Stratum, TjurinaStratum};

use super::shapes::with_counts;
use crate::lang::builtin::{Call, Poly, typed};
use crate::lang::value::Data;
use crate::lang::{Builtin, Outcome};

pub const BUILTINS: &[Builtin] = &[STRATA, TJURINA_STRATA];

const STRATA: Builtin = Builtin {
    name: "strata",
    signatures: &["strata(poly f)"],
    summary: "For which complex values of the parameters f has which b-function, the generic stratum first. Each entry \
              lists an ideal of numbers that all vanish, a list of ideals none of which vanishes entirely, the Milnor \
              number, and what bernstein gives. A smooth germ has the number 0 and one that is not isolated -1, both \
              with an empty list.",
    example: "ring R = (0,t),(x,y),ds;\nlist l = strata(x4+y4+t*x2y2+x5);\nsize(l), l[2][1], l[2][3];",
    functions: &[&typed(strata)],
};

const TJURINA_STRATA: Builtin = Builtin {
    name: "tjurinastrata",
    signatures: &["tjurinastrata(poly f)"],
    summary: "For which complex values of the parameters f has which Tjurina number, the least first. Each entry lists \
              the two conditions of strata, and then that number. It is -1 for a germ that is not isolated.",
    example: "ring R = (0,t),(x,y),ds;\nlist l = tjurinastrata(x4+y5+t*x2y3);\nl[1][3], l[2][1], l[2][3];",
    functions: &[&typed(tjurina_strata)],
};

fn family(call: &mut Call<'_>, f: &Poly) -> Outcome<Members> {
    let ring = call.ring()?;
    let family = Members::new(&call.in_base(f)?, &ring.base().names, &ring.polys.field, call.mode())?;
    call.warn_unless_local()?;
    Ok(family)
}

/// The entry of a stratum: its equations, its inequations, and its invariants.
fn entry(polys: &PolynomialRing, conditions: &Conditions, invariants: Vec<Data>) -> Outcome<Data> {
    let number = |condition: &Condition| polys.constant(polys.field.value_of(&condition.expanded));
    let ideal = |all: &Vec<Condition>| Data::ideal(all.iter().map(number).collect());
    let sets = [ideal(&conditions.zero), Data::list(conditions.nonzero.iter().map(ideal))?];
    Data::list(sets.into_iter().chain(invariants))
}

fn strata(call: &mut Call<'_>, f: Poly) -> Outcome<Data> {
    let ring = call.ring()?;
    let of_stratum = |Stratum { conditions, member_type }: Stratum| {
        let invariants = match member_type {
            MemberType::Smooth => vec![Data::int(0), Data::list([])?],
            MemberType::NotIsolated => vec![Data::int(-1), Data::list([])?],
            MemberType::Isolated { milnor_number, bernstein } => {
                vec![Data::int(milnor_number), with_counts(&ring, &bernstein.roots)?]
            }
        };
        entry(&ring.polys, &conditions, invariants)
    };
    Data::list(family(call, &f)?.strata()?.into_iter().map(of_stratum).collect::<Outcome<Vec<_>>>()?)
}

fn tjurina_strata(call: &mut Call<'_>, f: Poly) -> Outcome<Data> {
    let ring = call.ring()?;
    let of_stratum = |TjurinaStratum { conditions, tjurina_number }: TjurinaStratum| {
        entry(&ring.polys, &conditions, vec![tjurina_number.map_or(Data::int(-1), Data::int)])
    };
    Data::list(family(call, &f)?.tjurina_strata()?.into_iter().map(of_stratum).collect::<Outcome<Vec<_>>>()?)
}
