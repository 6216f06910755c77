//! Arithmetic on spectra, which are lists of numbers and multiplicities.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::shapes::{constants, read_constants};
use crate::arith::{Integer, Rational};
use crate::invariants::SpectrumSum;
use crate::lang::Function::Eager;
use crate::lang::value::{Type, Value};
use crate::lang::{Call, Fault, Outcome};

super::builtins! {
    "spprint" ["spprint(list spectrum)"]
    "A spectrum as a string of pairs (number,multiplicity)."
    "ring R = 0,(x,y),ds;\nspprint(spectrum(x2+y3));"
    => Eager(|call| {
        let rows = call.read(0, |value| rows::<1>(call, value))?;
        Ok(Value::string(rows.iter().map(|(number, [count])| format!("({number},{count})")).collect::<Vec<_>>().join(",")))
    });

    "sppprint" ["sppprint(list pairs)"]
    "Spectral pairs as a string of ((number,weight),multiplicity)."
    "ring R = 0,(x,y),ds;\nsppprint(sppairs(x2+y3));"
    => Eager(|call| {
        let rows = call.read(0, |value| rows::<2>(call, value))?;
        Ok(Value::string(rows.iter().map(|(number, [weight, count])| format!("(({number},{weight}),{count})")).collect::<Vec<_>>().join(",")))
    });

    "spnf" ["spnf(list spectrum)"]
    "Sorts list(numbers[,multiplicities][,modules]) and merges equal numbers."
    "ring R = 0,(x,y),ds;\nspprint(spnf(list(ideal(1/2,0,1/2), intvec(1,3,2))));"
    => Eager(|call| call.read(0, |value| normalized(call, value, false)));

    "sppnf" ["sppnf(list pairs)"]
    "Sorts list(numbers,weights[,multiplicities][,modules]) and merges equal pairs."
    "ring R = 0,(x,y),ds;\nsppprint(sppnf(list(ideal(1/2,0,1/2), intvec(0,1,0))));"
    => Eager(|call| call.read(0, |value| normalized(call, value, true)));

    "spadd" ["spadd(list a, list b)"]
    "The sum of two spectra."
    "ring R = 0,(x,y),ds;\nspprint(spadd(spectrum(x2+y2), spectrum(x2+y3)));"
    => Eager(|call| to_value(call, &spectrum(call, 0)?.plus(1, &spectrum(call, 1)?)));

    "spsub" ["spsub(list a, list b)"]
    "The difference of two spectra."
    "ring R = 0,(x,y),ds;\nspprint(spsub(spectrum(x3+y3), spectrum(x2+y2)));"
    => Eager(|call| to_value(call, &spectrum(call, 0)?.plus(-1, &spectrum(call, 1)?)));

    "spmul" ["spmul(list spectrum, int k)", "spmul(list spectra, intvec k)"]
    "A multiple of a spectrum, or a linear combination of several."
    "ring R = 0,(x,y),ds;\nspprint(spmul(list(spectrum(x2+y2), spectrum(x2+y3)), intvec(3,1)));"
    => Eager(|call| {
        let (parts, factors) = (spectra(call, 0)?, call.read(1, Value::to_smalls)?);
        if parts.len() != factors.len() {
            return Err(Fault::new(format!("there are {} factor(s) for {} spectra", factors.len(), parts.len())));
        }
        to_value(call, &parts.iter().zip(factors).fold(SpectrumSum::default(), |sum, (part, factor)| sum.plus(factor, part)))
    });

    "spissemicont" ["spissemicont(list spectrum)", "spissemicont(list spectrum, int open)"]
    "1 if no half-open interval of length one has a negative count; with open=1, no open one either. Else 0."
    "ring R = 0,(x,y),ds;\nspissemicont(spsub(spectrum(x5+y5), spmul(spectrum(x2+y3),6)));"
    => Eager(|call| Ok(Value::truth(spectrum(call, 0)?.is_semicontinuous(call.has(1) && call.int(1)? != 0))));

    "spsemicont" ["spsemicont(list spectrum, list spectra)", "spsemicont(list spectrum, list spectra, int open)"]
    "The maximal intvecs k for which semicontinuity lets a fibre of a deformation have k[i] singularities with the i-th spectrum. open=1 gives the sharper bound for deformations of a quasihomogeneous germ by terms of lower weight."
    "ring R = 0,(x,y,z),ds;\nspsemicont(spectrum(x4+y4+z4), list(spectrum(x2+y2+z2)), 1);"
    => Eager(|call| {
        let open = call.has(2) && call.int(2)? != 0;
        let bounds = spectrum(call, 0)?.semicontinuity_bounds(&spectra(call, 1)?, open, &call.interpreter.control)?;
        Value::list(bounds.into_iter().map(Value::intvec))
    });

    "spmilnor" ["spmilnor(list spectrum)"]
    "The sum of the multiplicities, which is the Milnor number."
    "ring R = 0,(x,y),ds;\nspmilnor(spectrum(x5+x2y2+y5));"
    => Eager(|call| Ok(Value::Int(spectrum(call, 0)?.milnor_number())));

    "spgeomgenus" ["spgeomgenus(list spectrum)"]
    "The count of spectral numbers that are at most 0, which is the geometric genus."
    "ring R = 0,(x,y),ds;\nspgeomgenus(spectrum(x5+x2y2+y5));"
    => Eager(|call| Ok(Value::Int(spectrum(call, 0)?.geometric_genus())));

    "spgamma" ["spgamma(list spectrum)"]
    "Hertling's gamma invariant: mu/4 times the amount by which the variance falls short of his bound."
    "ring R = 0,(x,y),ds;\nspgamma(spectrum(x5+x2y2+y5));"
    => Eager(|call| Ok(Value::Number(spectrum(call, 0)?.gamma(call.ring()?.base().names.len()))));
}

fn uneven() -> Fault {
    Fault::new("the entries of this list do not have the same length")
}

/// The rows of a list of an ideal of numbers and `N` intvecs.
pub(super) fn rows<const N: usize>(call: &Call<'_>, value: &Value) -> Outcome<Vec<(Rational, [Integer; N])>> {
    let items = value
        .to_items()?
        .get(..=N)
        .ok_or_else(|| Fault::new(format!("expected a list of an ideal and {N} intvec(s)")))?;
    let (numbers, columns) =
        (read_constants(call, &items[0])?, items[1..].iter().map(Value::to_integers).collect::<Outcome<Vec<_>>>()?);
    if columns.iter().any(|column| column.len() != numbers.len()) {
        return Err(uneven());
    }
    Ok(numbers
        .into_iter()
        .enumerate()
        .map(|(row, number)| (number, std::array::from_fn(|i| columns[i][row].clone())))
        .collect())
}

fn read_spectrum(call: &Call<'_>, value: &Value) -> Outcome<SpectrumSum> {
    if value.to_items()?.get(2).is_some_and(|third| third.kind() == Type::IntVec) {
        return Err(Fault::new("these are spectral pairs, and a spectrum is expected"));
    }
    Ok(rows(call, value)?.into_iter().map(|(number, [count])| (number, count)).collect())
}

fn spectrum(call: &Call<'_>, index: usize) -> Outcome<SpectrumSum> {
    call.read(index, |value| read_spectrum(call, value))
}

/// A list of spectra, or a single one.
fn spectra(call: &Call<'_>, index: usize) -> Outcome<Vec<SpectrumSum>> {
    call.read(index, |value| match value.to_items()? {
        items @ [Value::List(_), ..] => items.iter().map(|item| read_spectrum(call, item)).collect(),
        _ => Ok(vec![read_spectrum(call, value)?]),
    })
}

fn to_value(call: &Call<'_>, sum: &SpectrumSum) -> Outcome<Value> {
    let (numbers, counts): (Vec<Rational>, Vec<Integer>) =
        sum.terms().map(|(number, count)| (number.clone(), count.clone())).unzip();
    Value::list([constants(&*call.ring()?, numbers), Value::intvec(counts)])
}

fn normalized(call: &Call<'_>, value: &Value, has_weights: bool) -> Outcome<Value> {
    let (ring, mut items) = (call.ring()?, value.to_items()?.iter().peekable());
    let numbers = read_constants(call, items.next().ok_or_else(|| Fault::new("the list is empty"))?)?;
    let mut column = |wanted: bool, default: u8| match items.next_if(|item| wanted && item.kind() != Type::List) {
        Some(item) => item.to_integers(),
        None => Ok(vec![Integer::from(default); numbers.len()]),
    };
    let (weights, counts) = (column(has_weights, 0)?, column(true, 1)?);
    let spaces = items.next().map(Value::to_items).transpose()?;
    if [weights.len(), counts.len(), spaces.map_or(numbers.len(), <[_]>::len)] != [numbers.len(); 3] {
        return Err(uneven());
    }
    let mut merged: BTreeMap<_, (Integer, Vec<Value>)> = BTreeMap::new();
    for (row, number) in numbers.into_iter().enumerate().rev() {
        let (count, modules) = merged.entry((number, Reverse(weights[row].clone()))).or_default();
        *count += &counts[row];
        modules.extend(spaces.map(|spaces| spaces[row].clone()));
    }
    let mut columns = vec![constants(&ring, merged.keys().map(|(number, _)| number.clone()))];
    columns.extend(has_weights.then(|| Value::intvec(merged.keys().map(|(_, weight)| weight.0.clone()))));
    columns.push(Value::intvec(merged.values().map(|(count, _)| count.clone())));
    if spaces.is_some() {
        let modules = merged.into_values().map(|(_, modules)| call.algebra().collect(Type::Module, modules));
        columns.push(Value::list(modules.collect::<Outcome<Vec<_>>>()?)?);
    }
    Value::list(columns)
}
