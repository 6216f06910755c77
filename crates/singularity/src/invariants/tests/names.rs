//! Arnold's normal forms get their names, in any coordinates.

use algebra::testing::seeded;
use proptest::prelude::*;

use super::{disguised, shears};
use crate::invariants::Germ;

#[rustfmt::skip]
const NORMAL_FORMS: &[(&str, &str)] = &[
    ("A1", "x^2+y^2"), ("A6", "x^7+y^2"), ("D4", "x^2y+y^3"), ("D7", "x^2y+y^6"), ("D8", "x^2y+y^7+z^2"),
    ("E6", "x^3+y^4"), ("E7", "x^3+xy^3"), ("E8", "x^3+y^5"),
    ("P8", "x^3+y^3+z^3+xyz"), ("X9", "x^4+y^4+x^2y^2"), ("J10", "x^3+y^6+x^2y^2"),
    ("T[2,3,7]", "x^3+x^2y^2+y^7"), ("T[2,4,5]", "x^4+x^2y^2+y^5"), ("T[2,5,6]", "x^5+x^2y^2+y^6"),
    ("T[3,3,4]", "x^3+y^3+z^4+xyz"), ("T[3,4,6]", "x^3+y^4+z^6+xyz"), ("T[4,4,4]", "x^4+y^4+z^4+xyz"),
    ("E12", "x^3+y^7+xy^5"), ("E13", "x^3+xy^5+y^8"), ("E14", "x^3+y^8+xy^6"),
    ("Z11", "x^3y+y^5+xy^4"), ("Z12", "x^3y+xy^4+x^2y^3"), ("Z13", "x^3y+y^6+xy^5"),
    ("W12", "x^4+y^5+x^2y^3"), ("W13", "x^4+xy^4+y^6"),
    ("Q10", "x^3+y^4+yz^2+xy^3"), ("Q11", "x^3+y^2z+xz^3+z^5"), ("Q12", "x^3+y^5+yz^2+xy^4"),
    ("S11", "x^4+y^2z+xz^2+x^3z"), ("S12", "x^2y+y^2z+xz^3+z^5"), ("U12", "x^3+y^3+z^4+xyz^2"),
    ("E18", "x^3+y^10+xy^7"), ("E19", "x^3+xy^7+y^11"), ("E20", "x^3+y^11+xy^8"),
    ("Z17", "x^3y+y^8+xy^6"), ("Z18", "x^3y+xy^6+y^9"), ("Z19", "x^3y+y^9+xy^7"),
    ("W17", "x^4+xy^5+y^7"), ("W18", "x^4+y^7+x^2y^4"),
    ("Q16", "x^3+yz^2+y^7+xy^5"), ("Q17", "x^3+yz^2+xy^5+y^8"), ("Q18", "x^3+yz^2+y^8+xy^6"),
    ("S16", "x^2z+yz^2+xy^4+y^6"), ("S17", "x^2z+yz^2+y^6+zy^4"), ("U16", "x^3+xz^2+y^5+x^2y^2"),
    ("J3,0", "x^3+x^2y^3+y^9+xy^7"), ("J3,1", "x^3+x^2y^3+y^10"), ("J3,7", "x^3+x^2y^3+y^16"),
    ("Z1,0", "x^3y+x^2y^3+y^7"), ("Z1,1", "x^3y+x^2y^3+y^8"), ("Z1,4", "x^3y+x^2y^3+y^11"),
    ("W1,0", "x^4+x^2y^3+y^6"), ("W1,1", "x^4+x^2y^3+y^7"), ("W1,8", "x^4+x^2y^3+y^14"),
    ("W#1,1", "(x^2+y^3)^2+xy^5"), ("W#1,2", "(x^2+y^3)^2+x^2y^4"), ("W#1,9", "(x^2+y^3)^2+xy^9"),
    ("Q2,0", "x^3+yz^2+x^2y^2+xy^4"), ("Q2,1", "x^3+yz^2+x^2y^2+y^7"), ("Q2,6", "x^3+yz^2+x^2y^2+y^12"),
    ("S1,0", "x^2z+yz^2+y^5+zy^3"), ("S1,1", "x^2z+yz^2+x^2y^2+y^6"), ("S1,3", "x^2z+yz^2+x^2y^2+y^8"),
    ("S#1,1", "x^2z+yz^2+zy^3+xy^4"), ("S#1,2", "x^2z+yz^2+zy^3+x^2y^3"), ("S#1,3", "x^2z+yz^2+zy^3+xy^5"),
    ("U1,0", "x^3+xz^2+xy^3+2y^3z"), ("U1,1", "x^3+xz^2+xy^3+y^2z^2"), ("U1,2", "x^3+xz^2+xy^3+y^4z"),
];

proptest! {
    #![proptest_config(seeded(1))]

    #[test]
    fn each_normal_form_has_its_name(changes in prop::collection::vec(shears(), NORMAL_FORMS.len())) {
        for (&(name, form), shears) in NORMAL_FORMS.iter().zip(changes) {
            let found = disguised(&Germ::parse(form).unwrap(), &shears[..1]).arnold_name().unwrap();
            prop_assert_eq!(found.as_deref(), Some(name));
        }
    }
}

#[test]
fn germs_of_higher_modality_have_no_name() {
    let curves = ["x^3+y^12", "x^3+x^2y^4+y^13", "x^3y+y^10", "x^4+y^8", "x^5+y^5", "(x^2+y^4)^2+x^5"];
    let others = ["x^3+yz^2+y^9", "x^2z+yz^2+y^7", "x^3+xz^2+y^6", "x^2y+y^4+z^4", "x^3+y^3+z^3+w^3"];
    for form in curves.into_iter().chain(others) {
        assert_eq!(Germ::parse(form).unwrap().arnold_name().unwrap(), None, "{form}");
    }
}
