//! The types: how to declare them, and the conversions that bear their names.

use crate::arith::Integer;
use crate::lang::Function::{Eager, Syntax};
use crate::lang::value::{Type, Value};
use crate::lang::{Call, Outcome};
use crate::linalg::Matrix;

super::builtins! {
    "int" ["int(number)", "int(poly)", "int(string)"]
    "An integer of any size. The conversion rounds towards zero, as do div, mod and / on two ints."
    "int n = 3^50;\nn, -7 div 2, -7 mod 2;"
    => Eager(|call| whole_part(call).map(Value::Int));

    "bigint" ["bigint(int)", "bigint(number)"]
    "An integer whose div and mod leave a remainder that is not negative."
    "bigint n = -7;\nn div 2, n mod 2;"
    => Eager(|call| whole_part(call).map(Value::BigInt));

    "number" ["number(int)", "number(poly)"]
    "An element of the coefficient field of the current ring."
    "ring R = 0,x,dp;\nnumber(3)/6;"
    => Eager(|call| collect(call, Type::Number));

    "poly" ["poly(number)"]
    "A polynomial. 3x2y is short for 3*x^2*y. f[i] is the i-th term, and f/g the quotient without the remainder."
    "ring R = 0,(x,y),ds;\npoly f = (x+2y)^2+x^5;\nf, f[2];"
    => Eager(|call| collect(call, Type::Poly));

    "vector" ["vector(poly)"]
    "An element of a free module, written [p,q] or p*gen(1)+q*gen(2)."
    "ring R = 0,(x,y),dp;\nvector v = [x,0,y2];\nv, v[3];"
    => Eager(|call| collect(call, Type::Vector));

    "ideal" ["ideal(…)"]
    "A sequence of polynomials. Sums, products and powers are those of ideals."
    "ring R = 0,(x,y),dp;\nideal I = x,y2;\nI^2;"
    => Eager(|call| collect(call, Type::Ideal));

    "module" ["module(…)"]
    "A sequence of vectors. A matrix converts to its columns."
    "ring R = 0,(x,y),dp;\nmodule M = [x,y],[0,1];\nprint(M);"
    => Eager(|call| collect(call, Type::Module));

    "matrix" ["matrix(value)", "matrix(value, int rows, int columns)"]
    "A matrix of polynomials, filled row by row from an ideal. A matrix or module is cut or padded to the size."
    "ring R = 0,(x,y),dp;\nmatrix m[2][2] = x,1,0,y;\nprint(m*m);"
    => Eager(|call| {
        if !call.has(1) {
            return collect(call, Type::Matrix);
        }
        let (rows, columns, old) = (call.count(1)?, call.count(2)?, call.matrix(0)?);
        if !matches!(call.arguments[0].kind(), Type::Matrix | Type::Module) {
            return call.algebra().fill(Type::Matrix, rows, columns, vec![Value::ideal(old.entries().iter().take(rows * columns).cloned().collect())]);
        }
        crate::memory::claim::<Value>(rows * columns);
        let entry = |i: usize, j: usize| if i < old.rows() && j < old.columns() { old[(i, j)].clone() } else { Default::default() };
        Ok(Value::matrix(Matrix::from_fn(rows, columns, entry)))
    });

    "intvec" ["intvec(…)"]
    "A vector of integers. a..b is the range from a to b, and a:n is n copies of a."
    "intvec v = 1..3, 0:2;\n2*v;"
    => Eager(|call| collect(call, Type::IntVec));

    "intmat" ["intmat(intvec)", "intmat(intvec, int rows, int columns)"]
    "A matrix of integers, filled row by row."
    "intmat m[2][2] = 1,2,3,4;\nprint(m*m);"
    => Eager(|call| {
        if !call.has(1) {
            return collect(call, Type::IntMat);
        }
        let (rows, columns) = (call.count(1)?, call.count(2)?);
        call.algebra().fill(Type::IntMat, rows, columns, vec![Value::intvec(call.read(0, Value::to_integers)?.into_iter().take(rows * columns))])
    });

    "list" ["list(…)"]
    "A sequence of any values. It grows when an entry past its end is assigned, and + joins two lists."
    "list l = 1,\"two\";\nl[3] = intvec(3,4);\nl;"
    => Eager(|call| Value::list(std::mem::take(&mut call.arguments)));

    "string" ["string(…)"]
    "Text. The conversion joins the texts of its arguments. s[i] is a character, and s[i,n] is n of them."
    "string s = string(\"mu=\", 11);\ns, s[1,2];"
    => Eager(|call| Ok(Value::string(call.arguments.iter().map(|value| call.printer().string(value, ",")).collect::<String>())));

    "ring" ["ring R = characteristic, (variables), ordering;", "ring r;"]
    "Declares a ring and makes it current. The orderings are lp, dp, Dp, wp, Wp, ls, ds, Ds, ws, Ws, blocks of these, and c or C for components. The short form is 32003,(x,y,z),dp."
    "ring R = 0,(x(1..2),y),(ws(2,3),dp);\nR;"
    => Syntax;

    "map" ["map phi = source, images;"]
    "A map from another ring to the current one, given by the images of the variables."
    "ring R = 0,(x,y),ds;\npoly f = x2+y3;\nmap phi = R, x+y, y;\nphi(f);"
    => Syntax;

    "def" ["def name = value;"]
    "A variable that takes the type of its first value."
    "def n = 1..3;\ntypeof(n);"
    => Syntax;
}

fn collect(call: &Call<'_>, kind: Type) -> Outcome<Value> {
    call.algebra().collect(kind, call.arguments.clone())
}

fn whole_part(call: &Call<'_>) -> Outcome<Integer> {
    call.read(0, |value| match value {
        Value::Number(_) | Value::Poly(_) => Ok(call.algebra().number(value)?.trunc()),
        Value::String(text) if text.len() < 100_000 => text.trim().parse().or_else(|_| value.to_integer()),
        _ => value.to_integer(),
    })
}
