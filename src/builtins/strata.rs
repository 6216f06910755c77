//! The strata of a family with parameters.

use singularity::invariants::MemberType;
use singularity::strata::{Condition, Members, Stratum};

use super::shapes::with_counts;
use crate::lang::builtin::{Call, Poly, typed};
use crate::lang::value::Data;
use crate::lang::{Builtin, Outcome};

pub const BUILTINS: &[Builtin] = &[STRATA];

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

fn strata(call: &mut Call<'_>, f: Poly) -> Outcome<Data> {
    let ring = call.ring()?;
    let field = &ring.polys.field;
    let family = Members::new(&call.in_base(&f)?, &ring.base().names, field, call.mode())?;
    call.warn_unless_local()?;
    let ideal = |all: &Vec<Condition>| {
        Data::ideal(all.iter().map(|condition| ring.polys.constant(field.value_of(&condition.expanded))).collect())
    };
    let entry = |Stratum { conditions, member_type }: Stratum| {
        let [milnor_number, bernstein] = match member_type {
            MemberType::Smooth => [Data::int(0), Data::list([])?],
            MemberType::NotIsolated => [Data::int(-1), Data::list([])?],
            MemberType::Isolated { milnor_number, bernstein } => {
                [Data::int(milnor_number), with_counts(&ring, &bernstein.roots)?]
            }
        };
        Data::list([
            ideal(&conditions.zero),
            Data::list(conditions.nonzero.iter().map(ideal))?,
            milnor_number,
            bernstein,
        ])
    };
    Data::list(family.strata()?.into_iter().map(entry).collect::<Outcome<Vec<_>>>()?)
}
