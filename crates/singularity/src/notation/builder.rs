//! From pest's parse of `grammar/germ.pest` to a syntax tree of [`Node`]s. Notation that has two plausible readings,
//! such as a function with an unclear end of its argument, is refused here.

use algebra::arith::{Integer, Rational, parse_digits};
use algebra::error::{Error, Result};
use algebra::poly::parse_exponent;
use pest::iterators::{Pair, Pairs};

use super::functions::{Function, Ratio};
use super::syntax::{Bracketed, EULER, Node, Rule, spelling, superscript_digits};
use super::words::Lexicon;

pub struct Builder<'a> {
    pub declared: &'a Lexicon,
    pub bracketed: Vec<Bracketed>,
}

fn natural(pair: &Pair<'_, Rule>) -> Result<u32> {
    parse_exponent(&superscript_digits(pair.as_str()))
}

fn raise(base: Node, exponent: Option<u32>) -> Node {
    match (base, exponent) {
        (base, None) => base,
        (Node::Word(word, _), exponent) => Node::Word(word, exponent),
        (base, Some(exponent)) => Node::Power(Box::new(base), exponent),
    }
}

/// Whether this is a function whose argument has no brackets.
fn is_bare(base: &Pair<'_, Rule>) -> bool {
    base.clone().into_inner().last().is_some_and(|argument| argument.as_rule() == Rule::bare)
}

fn unclear(call: &str) -> Error {
    Error::invalid(format!("it is unclear where the argument in `{}` ends: put it in brackets", call.trim()))
}

impl Builder<'_> {
    pub fn build(&mut self, pair: Pair<'_, Rule>) -> Result<Node> {
        let text = pair.as_str();
        Ok(match pair.as_rule() {
            Rule::word | Rule::lone_letter => Node::Word(spelling(&pair), None),
            Rule::number | Rule::digit => {
                let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
                let digits = parse_digits(&[whole, decimals].concat())?;
                Node::Number(Rational::from_parts_signed(digits, Integer::from(10).pow(decimals.len())))
            }
            Rule::power | Rule::raised_word => self.power(pair.into_inner())?,
            Rule::root => self.root(pair.into_inner())?,
            Rule::call => self.call(pair.into_inner(), None)?,
            rule => self.chain(rule, pair.into_inner())?,
        })
    }

    fn power(&mut self, mut parts: Pairs<'_, Rule>) -> Result<Node> {
        let base = parts.next().expect("a power has a base");
        let exponent = match parts.next() {
            Some(_) if is_bare(&base) => return Err(unclear(base.as_str())),
            Some(exponent) if exponent.as_rule() == Rule::any_exponent => self.build(exponent)?,
            exponent => {
                let exponent = exponent.as_ref().map(natural).transpose()?;
                return match base.as_rule() {
                    Rule::call => self.call(base.into_inner(), exponent),
                    _ => Ok(raise(self.build(base)?, exponent)),
                };
            }
        };
        let mut varies = false;
        exponent.for_each_word(&mut |_, _| varies = true);
        Ok(match self.build(base)? {
            Node::Word(word, _) if varies && word.ends_with('e') && self.declared.factors(&word).is_err() => {
                let front = Some(&word[..word.len() - 1]).filter(|front| !front.is_empty());
                let power = Node::Call {
                    ratio: Ratio { above: Some(Function::Exp), below: None },
                    name: EULER.to_owned(),
                    argument: Box::new(exponent),
                };
                Node::Product(
                    front.map(|front| Node::Word(front.to_owned(), None)).into_iter().chain([power]).collect(),
                )
            }
            base => Node::Raised {
                base: Box::new(base),
                exponent: Box::new(exponent),
                name: "a power that is not whole".to_owned(),
            },
        })
    }

    fn root(&mut self, parts: Pairs<'_, Rule>) -> Result<Node> {
        let mut parts: Vec<_> = parts.filter(|part| part.as_rule() != Rule::sqrt).collect();
        let radicand = Node::Sum(vec![self.build(parts.pop().expect("a root has a radicand"))?]);
        let index = Node::Number(parts.first().map_or(Ok(2), natural)?.into());
        let exponent = Box::new(Node::Reciprocal(Box::new(index)));
        Ok(Node::Raised { base: Box::new(radicand), exponent, name: "sqrt".to_owned() })
    }

    /// A call of a function, or a product if the name spells declared variables. `outer` is an exponent after the
    /// argument.
    fn call(&mut self, parts: Pairs<'_, Rule>, outer: Option<u32>) -> Result<Node> {
        let mut parts: Vec<_> = parts.collect();
        let argument = self.build(parts.pop().expect("a call has an argument"))?;
        let written = parts[0].as_str();
        let inner = parts.get(1).map(natural).transpose()?;
        if !written.starts_with('\\') && self.declared.factors(written).is_ok() {
            return Ok(Node::Product(vec![Node::Word(written.to_owned(), inner), raise(argument, outer)]));
        }
        let name = written.trim_end_matches('}').rsplit(['\\', '{']).next().unwrap_or(written);
        let unknown = || Error::invalid(format!("`{name}` is not a function that bl knows"));
        let ratio = Ratio::named(name).ok_or_else(unknown)?;
        if written.strip_prefix('a').and_then(Ratio::named).is_some() && self.declared.factors("a").is_ok() {
            let rest = &written[1..];
            return Err(Error::invalid(format!(
                "`{written}` is ambiguous beside the name a: write a*{rest} or arc{rest}"
            )));
        }
        Ok(raise(raise(Node::Call { ratio, name: name.to_owned(), argument: Box::new(argument) }, inner), outer))
    }

    /// A sum, a product or a fraction.
    fn chain(&mut self, rule: Rule, pairs: Pairs<'_, Rule>) -> Result<Node> {
        let mut parts = Vec::new();
        let mut negative = false;
        let mut inverted = false;
        let mut previous: Option<Pair<'_, Rule>> = None;
        for pair in pairs {
            if let Some(left) = previous.replace(pair.clone()).filter(|left| left.as_rule() == Rule::power) {
                self.note_neighbours(&left, &pair)?;
            }
            match pair.as_rule() {
                Rule::plus | Rule::times => {}
                Rule::minus => negative = !negative,
                Rule::over => inverted = true,
                _ => {
                    let part = self.build(pair)?;
                    let part = if inverted { Node::Reciprocal(Box::new(part)) } else { part };
                    parts.push(if negative { Node::Negative(Box::new(part)) } else { part });
                    negative = false;
                    inverted = rule == Rule::fraction;
                }
            }
        }
        Ok(if rule == Rule::sum { Node::Sum(parts) } else { Node::Product(parts) })
    }

    /// Checks a factor `left` against the token `right` that follows it. Refuses an unclear argument or product, and
    /// records in `bracketed` a word that may be meant as a function.
    fn note_neighbours(&mut self, left: &Pair<'_, Rule>, right: &Pair<'_, Rule>) -> Result<()> {
        let base = |power: &Pair<'_, Rule>| power.clone().into_inner().next().map(|base| base.as_rule());
        let parts: Vec<_> = left.clone().into_inner().collect();
        let is_factor = right.as_rule() == Rule::power;
        if is_bare(&parts[0]) && (right.as_rule() == Rule::over || is_factor && base(right) != Some(Rule::call)) {
            return Err(unclear(left.as_str()));
        }
        if !is_factor {
            return Ok(());
        }
        if parts[0].as_rule() == Rule::word {
            let word = spelling(&parts[0]);
            let is_long = word.chars().filter(|c| c.is_alphabetic()).count() > 1;
            let opening = ["\\left", "\\bigl", "\\Bigl", "\\big", "\\Big", "{"]
                .iter()
                .fold(right.as_str(), |rest, size| rest.trim_start_matches(size));
            let inside =
                opening.strip_prefix(|c| c == '(' || c == '[' && is_long).filter(|_| parts.len() == 1 || is_long);
            let is_adjacent = parts[0].as_span().end() == right.as_span().start();
            let function: String = opening.chars().take_while(|c| is_adjacent && c.is_ascii_alphabetic()).collect();
            if inside.is_some() || !function.is_empty() {
                let argument = inside.unwrap_or_default().split([')', ']', '\\']).next().unwrap_or_default().trim();
                let has_lone_argument = argument.chars().all(|c| c.is_alphanumeric() || c == '_');
                self.bracketed.push(Bracketed { word, function, has_lone_argument });
            }
        }
        check_juxtaposition(left, right)
    }
}

/// Refuses factors that stand side by side where the writer has hardly meant a product.
fn check_juxtaposition(left: &Pair<'_, Rule>, right: &Pair<'_, Rule>) -> Result<()> {
    let before = &left.get_input()[left.as_span().start()..right.as_span().start()];
    let after = &right.get_input()[right.as_span().start()..];
    let factor = before.trim_end_matches(|c: char| c.is_whitespace() || "\\&,;!".contains(c));
    let gap = &before[factor.len()..];
    let are_bracketed = factor.contains(')') && after.starts_with(['(', '\\']);
    if (gap.contains(['\n', '&']) || gap.contains("\\\\")) && !are_bracketed {
        return Err(Error::invalid(format!(
            "a line or column ends after `{factor}` without an operator: write `+` or `*`"
        )));
    }
    let is_mantissa = before == "1" || before.contains('.') && before.chars().all(|c| c.is_ascii_digit() || c == '.');
    let exponent = after.strip_prefix(['e', 'E']).map(|rest| rest.trim_start_matches(['+', '-']));
    if is_mantissa && exponent.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit())) {
        return Err(Error::invalid(format!(
            "`{before}e…` looks like a floating-point number: write a fraction, or `{before}*e`"
        )));
    }
    Ok(())
}
