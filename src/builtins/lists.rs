//! Lists and other sequences.

use crate::lang::Function::Eager;
use crate::lang::syntax::Operator;
use crate::lang::value::Value;
use crate::lang::{Call, Fault, Outcome};

super::builtins! {
    "size" ["size(value)"]
    "The length of a list, string or intvec; the terms of a polynomial; the nonzero generators of an ideal or module; the entries of a matrix."
    "ring R = 0,(x,y),dp;\nsize(x+y+1), size(ideal(x,0,y)), size(\"abc\");"
    => Eager(|call| Ok(Value::int(match &call.arguments[0] {
        Value::List(list) => list.iter().rposition(|item| !matches!(item, Value::None)).map_or(0, |last| last + 1),
        Value::String(text) => text.chars().count(),
        Value::IntVec(entries) => entries.len(),
        Value::IntMat(matrix) => matrix.entries().len(),
        Value::Matrix(matrix) => matrix.entries().len(),
        Value::Poly(poly) | Value::Vector(poly) => poly.len(),
        Value::Span(span) => span.polys.iter().filter(|poly| !poly.is_zero()).count(),
        Value::Operators(_, operators) => operators.len(),
        Value::Int(integer) | Value::BigInt(integer) => usize::from(!integer.is_zero()),
        Value::Number(number) => usize::from(!number.is_zero()),
        _ => return call.reject(0),
    })));

    "insert" ["insert(list, value)", "insert(list, value, int i)"]
    "The list with a value inserted at the front, or after the i-th entry."
    "string(insert(list(1,3), 2, 1));"
    => Eager(|call| {
        let (mut items, position) = (call.read(0, |list| Ok(list.to_items()?.to_vec()))?, if call.has(2) { call.count(2)? } else { 0 });
        crate::memory::claim::<Value>(position);
        items.resize(items.len().max(position), Value::None);
        items.insert(position, call.arguments[1].clone());
        Value::list(items)
    });

    "delete" ["delete(list, int i)", "delete(list, intvec)", "delete(intvec, int i)", "delete(ideal, int i)"]
    "The sequence without the given entries."
    "string(delete(list(1,2,3), 2));"
    => Eager(|call| {
        let (items, unwanted) = (entries(call)?, call.read(1, Value::to_smalls)?);
        if let Some(index) = unwanted.iter().find(|&&index| index < 1 || index > items.len() as i64) {
            return Err(Fault::new(format!("the index {index} is out of range: the size is {}", items.len())));
        }
        let kept = items.into_iter().zip(1..).filter(|(_, index)| !unwanted.contains(index)).map(|(item, _)| item);
        if let Value::List(_) = call.arguments[0] { Value::list(kept) } else { call.algebra().collect(call.arguments[0].kind(), kept.collect()) }
    });

    "sum" ["sum(sequence)", "sum(sequence, intvec indices)"]
    "The sum of the entries of a list, intvec, ideal, vector or matrix, or of the chosen ones."
    "sum(1..10);"
    => Eager(|call| fold(call, Operator::Add, 0));

    "max" ["max(value, …)"]
    "The largest of the arguments, or of the entries of one sequence."
    "max(3,7), max(intvec(2,9,4));"
    => Eager(|call| extremum(call, Operator::Greater));

    "min" ["min(value, …)"]
    "The least of the arguments, or of the entries of one sequence."
    "min(3,7), min(intvec(2,9,4));"
    => Eager(|call| extremum(call, Operator::Less));

    "product" ["product(sequence)", "product(sequence, intvec indices)"]
    "The product of the entries of a list, intvec, ideal, vector or matrix, or of the chosen ones."
    "ring R = 0,(x,y,z),dp;\nproduct(maxideal(1));"
    => Eager(|call| fold(call, Operator::Multiply, 1));
}

fn entries(call: &Call<'_>) -> Outcome<Vec<Value>> {
    Ok(match &call.arguments[0] {
        Value::List(list) => list.to_vec(),
        Value::Span(span) => span.polys.iter().map(|poly| Value::element(poly.clone(), span.rank > 0)).collect(),
        integers @ (Value::Int(_) | Value::IntVec(_) | Value::IntMat(_)) => {
            integers.to_integers()?.into_iter().map(Value::Int).collect()
        }
        _ => call.ideal(0)?.polys.iter().cloned().map(Value::poly).collect(),
    })
}

fn fold(call: &Call<'_>, operator: Operator, neutral: u8) -> Outcome<Value> {
    let mut items = entries(call)?;
    if call.has(1) {
        let all = Value::list(std::mem::take(&mut items))?;
        call.read(1, |indices| call.algebra().select(&all, std::slice::from_ref(indices), &mut items))?;
    }
    let Some((first, rest)) = items.split_first() else { return Ok(Value::int(neutral)) };
    rest.iter().try_fold(first.clone(), |result, item| {
        call.interpreter.control.check();
        call.algebra().binary(operator, &result, item)
    })
}

fn extremum(call: &Call<'_>, beats: Operator) -> Outcome<Value> {
    let (algebra, items) = (call.algebra(), if call.has(1) { call.arguments.clone() } else { entries(call)? });
    let (first, rest) = items.split_first().ok_or_else(|| Fault::new("the list is empty"))?;
    rest.iter()
        .try_fold(first, |best, item| {
            Ok(if algebra.is_true(&algebra.binary(beats, item, best)?)? { item } else { best })
        })
        .cloned()
}
