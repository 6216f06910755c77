//! Rings, and the maps between them.

use std::rc::Rc;

use crate::arith::Field;
use crate::lang::Function::{Eager, Lazy};
use crate::lang::value::{Ring, Value};
use crate::lang::{Call, Fault, Outcome};

super::builtins! {
    "var" ["var(int i)"]
    "The i-th variable of the current ring."
    "ring R = 0,(x,y),ds;\nvar(2);"
    => Eager(|call| call.ring().and_then(|ring| Ok(Value::poly(ring.polys.variable(variable_index(call, &ring, 0)?)))));

    "rvar" ["rvar(poly)"]
    "The number of a variable of the ring, or 0 for anything else."
    "ring R = 0,(x,y),ds;\nrvar(y);"
    => Eager(|call| Ok(Value::int(call.variable(0).map_or(0, |index| index + 1))));

    "nvars" ["nvars(ring)"]
    "The number of variables."
    "ring R = 0,(x,y),ds;\nnvars(basering);"
    => Eager(|call| Ok(Value::int(ring(call)?.names.len())));

    "char" ["char(ring)"]
    "The characteristic."
    "ring R = 7,x,dp;\nchar(R);"
    => Eager(|call| Ok(Value::int(ring(call)?.polys.field.characteristic())));

    "charstr" ["charstr(ring)"]
    "The name of the coefficient field."
    "ring R = 7,x,dp;\ncharstr(R);"
    => Eager(|call| Ok(Value::string(ring(call)?.characteristic_name())));

    "varstr" ["varstr(ring)", "varstr(int i)", "varstr(ring, int i)"]
    "The names of the variables, or of one."
    "ring R = 0,(x(1..3)),ds;\nvarstr(R);"
    => Eager(|call| {
        let has_ring = matches!(call.arguments[0], Value::Ring(_));
        let (ring, index) = if has_ring { (ring(call)?, 1) } else { (call.ring()?, 0) };
        Ok(Value::string(if call.has(index) { ring.names[variable_index(call, &ring, index)?].clone() } else { ring.names.join(",") }))
    });

    "ordstr" ["ordstr(ring)"]
    "The ordering, as it would be declared."
    "ring R = 0,(x,y,z),(dp(1),ds);\nordstr(R);"
    => Eager(|call| Ok(Value::string(ring(call)?.polys.order.to_string())));

    "imap" ["imap(ring, name)"]
    "An object of another ring, with each variable sent to its namesake here, or to 0."
    "ring R = 0,(x,y),ds;\npoly f = x2+y3;\nring S = 0,(y,x,z),dp;\nimap(R,f);"
    => Lazy(|call| carry_over(call, Ring::namesakes));

    "fetch" ["fetch(ring, name)", "fetch(ring, name, intvec targets)"]
    "An object of another ring, with the i-th variable sent to the i-th here, or to number targets[i], or to 0."
    "ring R = 0,(x,y),ds;\npoly f = x2+y3;\nring S = 0,(u,v),dp;\nfetch(R,f);"
    => Lazy(|call| {
        let chosen = call.syntax.get(2).map(|targets| call.interpreter.value(targets)?.to_smalls()).transpose()?;
        let target = |i: usize| chosen.as_ref().map_or(Some(i), |chosen| usize::try_from(chosen.get(i)? - 1).ok());
        carry_over(call, |here, there| (0..there.names.len()).map(|i| target(i).filter(|&target| target < here.names.len())).collect())
    });
}

fn ring(call: &Call<'_>) -> Outcome<Rc<Ring>> {
    if let Some(Value::Ring(ring)) = call.arguments.first() { Ok(ring.clone()) } else { call.reject(0) }
}

fn variable_index(call: &Call<'_>, ring: &Ring, argument: usize) -> Outcome<usize> {
    let (index, count) = (call.int(argument)?, ring.names.len());
    let within = usize::try_from(index - 1).ok().filter(|&index| index < count);
    within.ok_or_else(|| Fault::new(format!("the index {index} is out of range: the ring has {count} variable(s)")))
}

fn carry_over(call: &mut Call<'_>, targets: impl Fn(&Ring, &Ring) -> Vec<Option<usize>>) -> Outcome<Value> {
    call.arguments = vec![call.interpreter.value(&call.syntax[0])?];
    let (here, there, syntax) = (call.ring()?, ring(call)?, call.syntax);
    here.check_field_of(&there)?;
    let (value, targets) =
        (call.interpreter.in_ring(&there, |interpreter| interpreter.value(&syntax[1]))?, targets(&here, &there));
    value.map_polys(&|poly| here.rename(poly, &targets), &there)
}
