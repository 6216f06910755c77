//! From one of Arnold's names, such as `D4`, to the text of its normal form, so that a name can stand for a polynomial.
//!
//! The normal forms are those of Arnold, Gusein-Zade and Varchenko, *Singularities of differentiable maps I*, §15.

use algebra::error::{Error, Result};

/// The classes with moduli, each with its normal form. Such a name is refused, because the b-function and the Tjurina
/// number depend on the moduli.
#[rustfmt::skip]
pub const FAMILIES: &[(&str, &str)] = &[
    ("P8", "x^3+y^3+z^3+a*x*y*z"), ("X9", "x^4+y^4+a*x^2*y^2"), ("J10", "x^3+y^6+a*x^2*y^2"),
    ("E12", "x^3+y^7+a*x*y^5"), ("E13", "x^3+x*y^5+a*y^8"), ("E14", "x^3+y^8+a*x*y^6"),
    ("Z11", "x^3*y+y^5+a*x*y^4"), ("Z12", "x^3*y+x*y^4+a*x^2*y^3"), ("Z13", "x^3*y+y^6+a*x*y^5"),
    ("W12", "x^4+y^5+a*x^2*y^3"), ("W13", "x^4+x*y^4+a*y^6"),
    ("Q10", "x^3+y^4+y*z^2+a*x*y^3"), ("Q11", "x^3+y^2*z+x*z^3+a*z^5"), ("Q12", "x^3+y^5+y*z^2+a*x*y^4"),
    ("S11", "x^4+y^2*z+x*z^2+a*x^3*z"), ("S12", "x^2*y+y^2*z+x*z^3+a*z^5"), ("U12", "x^3+y^3+z^4+a*x*y*z^2"),
    ("E18", "x^3+y^10+(a+b*y)*x*y^7"), ("E19", "x^3+x*y^7+(a+b*y)*y^11"), ("E20", "x^3+y^11+(a+b*y)*x*y^8"),
    ("Z17", "x^3*y+y^8+(a+b*y)*x*y^6"), ("Z18", "x^3*y+x*y^6+(a+b*y)*y^9"), ("Z19", "x^3*y+y^9+(a+b*y)*x*y^7"),
    ("W17", "x^4+x*y^5+(a+b*y)*y^7"), ("W18", "x^4+y^7+(a+b*y)*x^2*y^4"),
    ("Q16", "x^3+y*z^2+y^7+(a+b*y)*x*y^5"), ("Q17", "x^3+y*z^2+x*y^5+(a+b*y)*y^8"),
    ("Q18", "x^3+y*z^2+y^8+(a+b*y)*x*y^6"), ("S16", "x^2*z+y*z^2+x*y^4+(a+b*y)*y^6"),
    ("S17", "x^2*z+y*z^2+y^6+(a+b*y)*z*y^4"), ("U16", "x^3+x*z^2+y^5+(a+b*y)*x^2*y^2"),
];

/// A name, and the polynomial that it stands for.
pub struct NormalForm {
    pub name: String,
    pub polynomial: String,
}

/// The letter and the indices of a text such as `D4`, `E_{12}` or `T[2,5,5]`.
fn split(text: &str) -> Option<(char, Vec<u32>)> {
    let lowered = |character: char| "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..).find(|(low, _)| *low == character);
    let plain =
        String::from_iter(text.chars().map(|character| lowered(character).map_or(character, |(_, digit)| digit)));
    let mut characters = plain.trim().trim_matches('$').chars();
    let letter = characters.next().filter(char::is_ascii_uppercase)?;
    let indices = characters.as_str().trim_start_matches('_');
    let indices = if indices.contains(',') { indices.trim_start_matches(['#', '_']) } else { indices };
    let brackets = [('{', '}'), ('[', ']'), ('(', ')')];
    let bare = brackets.iter().find_map(|&(open, close)| indices.strip_prefix(open)?.strip_suffix(close));
    let index = |digits: &str| digits.trim_matches(' ').parse().ok().filter(|_| !digits.contains('+'));
    Some((letter, bare.unwrap_or(indices).split(',').map(index).collect::<Option<_>>()?))
}

/// The normal form that `text` names. `None` if the text is not such a name, or if a `declared` name begins with its
/// letter. The form is written in the given variables, with a square for each variable that it does not need. By
/// default the variables are x and y, and z if the corank is 3.
pub fn normal_form(text: &str, variables: Option<&[String]>, declared: &[String]) -> Result<Option<NormalForm>> {
    let Some((letter, indices)) = split(text) else { return Ok(None) };
    if declared.iter().any(|name| name.starts_with(letter)) {
        return Ok(None);
    }
    let name = match indices[..] {
        [index] => format!("{letter}{index}"),
        _ => format!("{letter}[{}]", Vec::from_iter(indices.iter().map(u32::to_string)).join(",")),
    };
    let is_hyperbolic = |[p, q, r]: [u128; 3]| p * q + q * r + r * p < p * q * r;
    // The variables are X, Y and Z here.
    let (corank, form) = match (letter, &indices[..]) {
        ('A', &[index @ (1..)]) => (1, format!("X^{}", u64::from(index) + 1)),
        ('D', &[index @ (4..)]) => (2, format!("X^2*Y+Y^{}", index - 1)),
        ('E', [6]) => (2, "X^3+Y^4".to_owned()),
        ('E', [7]) => (2, "X^3+X*Y^3".to_owned()),
        ('E', [8]) => (2, "X^3+Y^5".to_owned()),
        ('T', &[p, q, r]) if is_hyperbolic([p, q, r].map(u128::from)) => (3, format!("X^{p}+Y^{q}+Z^{r}+X*Y*Z")),
        ('T', [3, 3, 3]) => return normal_form("P8", variables, declared),
        ('T', [2, 4, 4]) => return normal_form("X9", variables, declared),
        ('T', [2, 3, 6]) => return normal_form("J10", variables, declared),
        ('J' | 'Q' | 'S' | 'T' | 'U' | 'V' | 'W' | 'X' | 'Y' | 'Z', [_, _, ..]) => {
            let text = text.trim();
            return Err(Error::invalid(format!("Arnold's {text} is not one germ: write the polynomial of a member")));
        }
        _ => {
            return FAMILIES
                .iter()
                .find(|(known, _)| *known == name)
                .map_or(Ok(None), |(_, form)| Err(ambiguous(&name, form)));
        }
    };
    let usual = ["x", "y", "z"].map(str::to_owned);
    let variables = variables.unwrap_or(&usual[..corank.max(2)]);
    if variables.len() < corank {
        return Err(Error::invalid(format!("Arnold's {name} needs at least {corank} variables")));
    }
    let spelled =
        |character: char| "XYZ".find(character).map_or(character.to_string(), |index| variables[index].clone());
    let squares = variables[corank..].iter().map(|variable| format!("+{variable}^2"));
    Ok(Some(NormalForm { name, polynomial: form.chars().map(spelled).chain(squares).collect() }))
}

fn ambiguous(name: &str, form: &str) -> Error {
    let parameters = if form.contains('b') { "a,b" } else { "a" };
    let (letter, exponent) = name.split_at(1);
    Error::invalid(format!(
        "Arnold's {name} is not one germ but a family: write '{form}' with --params {parameters} for its generic \
         member, or with numbers for another; for a power of the variable {letter}, write {letter}^{exponent}"
    ))
}
