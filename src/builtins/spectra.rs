//! Arithmetic on spectra, which are lists of numbers and multiplicities.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use algebra::arith::{Integer, Rational};
use algebra::memory;
use singularity::invariants::SpectrumSum;

use super::shapes::{Row, Table, constants, rational, read_rationals, uneven};
use crate::lang::builtin::{Call, FromData, Items, typed};
use crate::lang::value::{Algebra, Data, Ring, Type};
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] =
    &[SPPRINT, SPPPRINT, SPNF, SPPNF, SPADD, SPSUB, SPMUL, SPISSEMICONT, SPSEMICONT, SPMILNOR, SPGEOMGENUS, SPGAMMA];

impl FromData for SpectrumSum {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        if data.to_items()?.get(2).is_some_and(|third| third.kind() == Type::IntVec) {
            return Err(Fault::new("these are spectral pairs, and a spectrum is expected"));
        }
        let Table(rows) = Table::from_data(data, algebra)?;
        rows.into_iter().map(|Row { number, integers: [count] }| Ok((rational(number)?, count))).collect()
    }
}

/// A list of spectra, or a single one.
struct Spectra(Vec<SpectrumSum>);

impl FromData for Spectra {
    fn from_data(data: &Data, algebra: Algebra<'_>) -> Outcome<Self> {
        let items = match data.to_items()? {
            items @ [Data::List(_), ..] => items,
            _ => std::slice::from_ref(data),
        };
        memory::try_collect(items.iter().map(|item| SpectrumSum::from_data(item, algebra))).map(Self)
    }
}

fn to_list(ring: &Ring, sum: &SpectrumSum) -> Outcome<Data> {
    let numbers = constants(ring, sum.terms().map(|(number, _)| number.clone()))?;
    Data::list([numbers, Data::intvec(sum.terms().map(|(_, count)| count.clone()))])
}

const SPPRINT: Builtin = Builtin {
    name: "spprint",
    signatures: &["spprint(list spectrum)"],
    summary: "A spectrum as a string of pairs (number,multiplicity).",
    example: "ring R = 0,(x,y),ds;\nspprint(spectrum(x2+y3));",
    functions: &[&typed(print_spectrum)],
};

fn print_spectrum(call: &Call<'_>, Table(rows): Table<1>) -> String {
    let spell = |Row { number, integers: [count] }: &Row<1>| format!("({},{count})", call.printer().number(number));
    memory::join(rows.iter().map(spell), ",")
}

const SPPPRINT: Builtin = Builtin {
    name: "sppprint",
    signatures: &["sppprint(list pairs)"],
    summary: "Spectral pairs as a string of ((number,weight),multiplicity).",
    example: "ring R = 0,(x,y),ds;\nsppprint(sppairs(x2+y3));",
    functions: &[&typed(print_pairs)],
};

fn print_pairs(call: &Call<'_>, Table(rows): Table<2>) -> String {
    let spell = |Row { number, integers: [weight, count] }: &Row<2>| {
        format!("(({},{weight}),{count})", call.printer().number(number))
    };
    memory::join(rows.iter().map(spell), ",")
}

const SPNF: Builtin = Builtin {
    name: "spnf",
    signatures: &["spnf(list spectrum)"],
    summary: "Sorts list(numbers[,weights][,multiplicities][,modules]) and merges equal numbers. The weights are \
              dropped.",
    example: "ring R = 0,(x,y),ds;\nspprint(spnf(list(ideal(1/2,0,1/2), intvec(1,3,2))));",
    functions: &[&typed(normal_spectrum)],
};

fn normal_spectrum(call: &Call<'_>, items: Items) -> Outcome<Data> {
    normalized(call.algebra(), &items, false)
}

const SPPNF: Builtin = Builtin {
    name: "sppnf",
    signatures: &["sppnf(list pairs)"],
    summary: "Sorts list(numbers,weights[,multiplicities][,modules]) and merges equal pairs.",
    example: "ring R = 0,(x,y),ds;\nsppprint(sppnf(list(ideal(1/2,0,1/2), intvec(0,1,0))));",
    functions: &[&typed(normal_pairs)],
};

fn normal_pairs(call: &Call<'_>, items: Items) -> Outcome<Data> {
    normalized(call.algebra(), &items, true)
}

/// What belongs to one number and weight.
#[derive(Default)]
struct Merged {
    count: Integer,
    modules: Vec<Data>,
}

fn normalized(algebra: Algebra<'_>, items: &[Data], has_weights: bool) -> Outcome<Data> {
    let (first, rest) = items.split_first().ok_or_else(|| Fault::new("the list is empty"))?;
    let numbers = read_rationals(algebra, first)?;
    let (columns, rest) = rest.split_at(rest.iter().take(2).take_while(|item| item.kind() != Type::List).count());
    let column = |item: Option<&Data>, default: u8| {
        item.map_or_else(|| Ok(memory::filled(Integer::from(default), numbers.len())), Data::to_integers)
    };
    let weights = column(columns.first().filter(|_| has_weights), 0)?;
    let counts = column(if has_weights { columns.get(1) } else { columns.last() }, 1)?;
    let spaces = rest.first().map(Data::to_items).transpose()?;
    if [weights.len(), counts.len(), spaces.map_or(numbers.len(), <[_]>::len)] != [numbers.len(); 3] {
        return Err(uneven());
    }
    let mut merged: BTreeMap<_, Merged> = BTreeMap::new();
    for (row, number) in numbers.into_iter().enumerate().rev() {
        algebra.control.check();
        let entry = merged.entry((number, Reverse(weights[row].clone()))).or_default();
        entry.count += &counts[row];
        entry.modules.extend(spaces.map(|spaces| spaces[row].clone()));
    }
    let mut result = vec![constants(algebra.ring()?, merged.keys().map(|(number, _)| number.clone()))?];
    result.extend(has_weights.then(|| Data::intvec(merged.keys().map(|(_, weight)| weight.0.clone()))));
    result.push(Data::intvec(merged.values().map(|entry| entry.count.clone())));
    if spaces.is_some() {
        let modules = merged.into_values().map(|entry| algebra.collect(Type::Module, entry.modules));
        result.push(Data::list(memory::try_collect(modules)?)?);
    }
    Data::list(result)
}

const SPADD: Builtin = Builtin {
    name: "spadd",
    signatures: &["spadd(list a, list b)"],
    summary: "The sum of two spectra.",
    example: "ring R = 0,(x,y),ds;\nspprint(spadd(spectrum(x2+y2), spectrum(x2+y3)));",
    functions: &[&typed(add)],
};

fn add(ring: &Ring, a: SpectrumSum, b: SpectrumSum) -> Outcome<Data> {
    to_list(ring, &a.plus(1, &b))
}

const SPSUB: Builtin = Builtin {
    name: "spsub",
    signatures: &["spsub(list a, list b)"],
    summary: "The difference of two spectra.",
    example: "ring R = 0,(x,y),ds;\nspprint(spsub(spectrum(x3+y3), spectrum(x2+y2)));",
    functions: &[&typed(subtract)],
};

fn subtract(ring: &Ring, a: SpectrumSum, b: SpectrumSum) -> Outcome<Data> {
    to_list(ring, &a.plus(-1, &b))
}

const SPMUL: Builtin = Builtin {
    name: "spmul",
    signatures: &["spmul(list spectrum, int k)", "spmul(list spectra, intvec k)"],
    summary: "A multiple of a spectrum, or a linear combination of several.",
    example: "ring R = 0,(x,y),ds;\nspprint(spmul(list(spectrum(x2+y2), spectrum(x2+y3)), intvec(3,1)));",
    functions: &[&typed(combine)],
};

fn combine(ring: &Ring, Spectra(parts): Spectra, factors: Vec<i64>) -> Outcome<Data> {
    if parts.len() != factors.len() {
        return Err(Fault::new(format!("there are {} factor(s) for {} spectra", factors.len(), parts.len())));
    }
    to_list(ring, &parts.iter().zip(factors).fold(SpectrumSum::default(), |sum, (part, factor)| sum.plus(factor, part)))
}

const SPISSEMICONT: Builtin = Builtin {
    name: "spissemicont",
    signatures: &["spissemicont(list spectrum)", "spissemicont(list spectrum, int open)"],
    summary: "1 if no half-open interval of length one has a negative count; with open=1, no open one either. Else 0.",
    example: "ring R = 0,(x,y),ds;\nspissemicont(spsub(spectrum(x5+y5), spmul(spectrum(x2+y3),6)));",
    functions: &[&typed(is_semicontinuous)],
};

fn is_semicontinuous(spectrum: SpectrumSum, open: Option<i64>) -> bool {
    spectrum.is_semicontinuous(open.is_some_and(|open| open != 0))
}

const SPSEMICONT: Builtin = Builtin {
    name: "spsemicont",
    signatures: &["spsemicont(list spectrum, list spectra)", "spsemicont(list spectrum, list spectra, int open)"],
    summary: "The maximal intvecs k for which semicontinuity lets a fibre of a deformation have k[i] singularities \
              with the i-th spectrum. open=1 gives the sharper bound for deformations of a quasihomogeneous germ by \
              terms of lower weight.",
    example: "ring R = 0,(x,y,z),ds;\nspsemicont(spectrum(x4+y4+z4), list(spectrum(x2+y2+z2)), 1);",
    functions: &[&typed(semicontinuity_bounds)],
};

fn semicontinuity_bounds(
    call: &Call<'_>,
    whole: SpectrumSum,
    Spectra(parts): Spectra,
    open: Option<i64>,
) -> Outcome<Data> {
    let bounds = whole.semicontinuity_bounds(&parts, open.is_some_and(|open| open != 0), call.control())?;
    Data::list(bounds.into_iter().map(Data::intvec))
}

const SPMILNOR: Builtin = Builtin {
    name: "spmilnor",
    signatures: &["spmilnor(list spectrum)"],
    summary: "The sum of the multiplicities, which is the Milnor number.",
    example: "ring R = 0,(x,y),ds;\nspmilnor(spectrum(x5+x2y2+y5));",
    functions: &[&typed(milnor_number)],
};

fn milnor_number(spectrum: SpectrumSum) -> Integer {
    spectrum.milnor_number()
}

const SPGEOMGENUS: Builtin = Builtin {
    name: "spgeomgenus",
    signatures: &["spgeomgenus(list spectrum)"],
    summary: "The count of spectral numbers that are at most 0, which is the geometric genus.",
    example: "ring R = 0,(x,y),ds;\nspgeomgenus(spectrum(x5+x2y2+y5));",
    functions: &[&typed(geometric_genus)],
};

fn geometric_genus(spectrum: SpectrumSum) -> Integer {
    spectrum.geometric_genus()
}

const SPGAMMA: Builtin = Builtin {
    name: "spgamma",
    signatures: &["spgamma(list spectrum)"],
    summary: "Hertling's gamma invariant: mu/4 times the amount by which the variance falls short of his bound.",
    example: "ring R = 0,(x,y),ds;\nspgamma(spectrum(x5+x2y2+y5));",
    functions: &[&typed(gamma)],
};

fn gamma(call: &Call<'_>, spectrum: SpectrumSum) -> Outcome<Rational> {
    Ok(spectrum.gamma(call.ring()?.base().names.len()))
}
