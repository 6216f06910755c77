//! Names, options, attributes and the other state of a session.

use std::rc::Rc;

use crate::arith::Mode;
use crate::lang::Function::{Eager, Lazy, Syntax};
use crate::lang::syntax::{ExpressionKind, Name};
use crate::lang::value::Value;
use crate::lang::{Call, Fault, Outcome, Settings};
use crate::linalg::Matrix;

/// The options of Singular that are accepted, in the order in which it lists them. Only `redSB` has an effect.
const OPTIONS: [&str; 21] = [
    "prot",
    "redSB",
    "notSugar",
    "sugarCrit",
    "redTail",
    "redThrough",
    "intStrategy",
    "infRedTail",
    "returnSB",
    "fastHC",
    "weightM",
    "contentSB",
    "mem",
    "yacc",
    "redefine",
    "loadLib",
    "debugLib",
    "usage",
    "Imap",
    "prompt",
    "warn",
];

super::builtins! {
    "typeof" ["typeof(value)"]
    "The name of the type."
    "typeof(1), typeof(1..2);"
    => Lazy(|call| Ok(Value::string(match probe(call)? {
        Some(value) => value.kind().name(),
        None => "?unknown type?",
    })));

    "nameof" ["nameof(value)"]
    "The name of a variable, or the empty string for any other expression."
    "ring R = 0,x,dp;\nnameof(basering);"
    => Lazy(|call| Ok(Value::string(match (call.interpreter.value(&call.syntax[0])?, call.syntax[0].as_name()) {
        (Value::Ring(ring), Some(name)) if &**name == "basering" => call.interpreter.name_of_ring(&ring).unwrap_or_default(),
        _ => variable_name(call).unwrap_or_default(),
    })));

    "defined" ["defined(name)"]
    "0 for an unknown name. Otherwise the level of procedure calls at which it is declared, from 1, or -1 if it is no variable."
    "int n;\ndefined(n) != 0, defined(unknown);"
    => Lazy(|call| {
        let level = variable_name(call).and_then(|name| call.interpreter.level_of(&name));
        let is_builtin = call.syntax[0].as_name().is_some_and(|name| call.interpreter.is_builtin(name) || &**name == "basering" && call.ring().is_ok());
        Ok(Value::int(match level {
            Some(level) => level as i64,
            None if is_builtin => 1,
            None => -i64::from(probe(call)?.is_some()),
        }))
    });

    "option" ["option()", "option(name, …)"]
    "Lists or sets options; a name with `no` in front clears one, `none` all. `exact` does all work over the rationals, and `redSB` reduces standard bases. option(get) and option(set,v) save and restore them. Singular's other options have no effect."
    "option(exact);\noption();"
    => Lazy(option);

    "attrib" ["attrib(name)", "attrib(name, string key)", "attrib(name, string key, value)"]
    "Lists, reads or sets the attributes of a variable. isSB tells whether an ideal is known to be a standard basis; setting it does not make bl trust one."
    "ring R = 0,(x,y),dp;\nideal I = std(ideal(x2,y));\nattrib(I,\"isSB\");"
    => Lazy(attribute);

    "random" ["random(int low, int high)", "random(int bound, int rows, int columns)"]
    "A pseudo-random integer, or an intmat with entries from -bound to bound. Every run draws the same ones, unless system(\"random\",seed) is called."
    "random(1,1);"
    => Eager(random);

    "system" ["system(string option)", "system(string option, int value)"]
    "Reads or sets \"--ticks-per-sec\", the unit of the timers, and \"random\", the seed. Scripts cannot run shell commands."
    "system(\"--ticks-per-sec\",1000);\nsystem(\"--ticks-per-sec\");"
    => Eager(|call| {
        let (name, value) = (call.text(0)?, call.arguments.get(1).map(|_| call.int(1)));
        let settings = &mut call.interpreter.settings;
        match (&*name, value) {
            ("--ticks-per-sec", None) => return Ok(Value::int(settings.ticks_per_second)),
            ("--ticks-per-sec", Some(ticks)) => settings.ticks_per_second = ticks?.max(1),
            ("random" | "--random", None) => return Ok(Value::int(settings.random_state >> 33)),
            ("random" | "--random", Some(seed)) => settings.random_state = (seed? as u64) << 33,
            ("sh", _) => return Err(Fault::new("system(\"sh\") is not supported: scripts cannot run shell commands")),
            _ => return Err(Fault::new(format!("Singular's system(\"{name}\") is not supported"))),
        }
        Ok(Value::None)
    });

    "dbprint" ["dbprint(int level, value, …)", "dbprint(value)"]
    "Prints values if the level is positive. Without a level, it prints if printlevel is above the depth of procedure calls."
    "dbprint(1, \"shown\");\ndbprint(0, \"hidden\");"
    => Eager(|call| {
        let (level, values) = match call.arguments.as_slice() {
            [level @ Value::Int(_), values @ ..] if !values.is_empty() => (level.to_small()?, values.to_vec()),
            values => (call.interpreter.resolve("printlevel")?.to_small()? - call.interpreter.depth() as i64, values.to_vec()),
        };
        for value in values.iter().filter(|_| level > 0) {
            let text = call.printer().print(value, "_")?;
            call.interpreter.print(&text)?;
        }
        Ok(Value::None)
    });

    "ERROR" ["ERROR(string message)"]
    "Fails with a message."
    "int n = 1;\nif (n < 0) { ERROR(\"n is negative\"); }\nn;"
    => Eager(|call| Err(Fault::new(&*call.text(0)?)));

    "basering" ["basering"]
    "The current ring."
    "ring R = 0,(x,y),ds;\nvarstr(basering);"
    => Syntax;

    "short" ["short = 0;"]
    "Whether the current ring prints 3x2y in place of 3*x^2*y. It can only if all its variables have one letter."
    "ring R = 0,(x,y),ds;\nshort = 0;\n3x2y;"
    => Syntax;

    "timer" ["timer", "rtimer"]
    "The time since the start, in ticks of one second unless system(\"--ticks-per-sec\",n) says otherwise. Both give elapsed time."
    "int start = timer;\ntimer-start >= 0;"
    => Syntax;

    "printlevel" ["printlevel", "voice"]
    "printlevel is a variable that steers dbprint. voice is the depth of procedure calls, from 1."
    "printlevel;"
    => Syntax;
}

/// The first argument, unless it is a name that is not defined.
fn probe(call: &mut Call<'_>) -> Outcome<Option<Value>> {
    match (&call.syntax[0].kind, variable_name(call)) {
        (ExpressionKind::Name(_) | ExpressionKind::ComputedName(_), Some(name)) => call.interpreter.try_resolve(&name),
        (ExpressionKind::Call(..), Some(name)) => call.interpreter.try_resolve(&name),
        _ => call.interpreter.value(&call.syntax[0]).map(Some),
    }
}

/// The name, perhaps with indices, that the first argument is. A call of a function is none.
fn variable_name(call: &mut Call<'_>) -> Option<Name> {
    let mut stem = &call.syntax[0];
    while let ExpressionKind::Call(inner, _) = &stem.kind {
        stem = inner;
        if stem.as_name().is_some_and(|name| call.interpreter.is_callable(name)) {
            return None;
        }
    }
    call.interpreter.names(&call.syntax[0]).ok()?.pop()
}

fn option(call: &mut Call<'_>) -> Outcome<Value> {
    let is_on = |settings: &Settings, name: &str| {
        if name == "exact" { settings.mode == Mode::Exact } else { settings.options.contains(name) }
    };
    let turn = |settings: &mut Settings, name: &str, on: bool| match (name, on) {
        ("exact", _) => settings.mode = if on { Mode::Exact } else { Mode::Modular },
        (_, true) => drop(settings.options.insert(name.to_owned())),
        (_, false) => drop(settings.options.remove(name)),
    };
    let known = || OPTIONS.into_iter().chain(["exact"]);
    if call.syntax.is_empty() {
        let set: Vec<&str> = known().filter(|name| is_on(&call.interpreter.settings, name)).collect();
        return Ok(Value::string(format!(
            "//options: {}",
            if set.is_empty() { "none".to_owned() } else { set.join(" ") }
        )));
    }
    let mut arguments = call.syntax.iter();
    while let Some(argument) = arguments.next() {
        let name = argument.as_name().cloned().map_or_else(|| call.interpreter.value(argument)?.to_text(), Ok)?;
        let saved = if &*name == "set" {
            arguments.next().map(|saved| call.interpreter.value(saved)?.to_smalls()).transpose()?
        } else {
            None
        };
        let settings = &mut call.interpreter.settings;
        match (&*name, saved) {
            ("get", _) => {
                return Ok(Value::intvec([
                    known().zip(0..).map(|(name, bit)| i64::from(is_on(settings, name)) << bit).sum(),
                    0,
                ]));
            }
            (_, Some(saved)) => known().zip(0..).for_each(|(name, bit)| turn(settings, name, saved[0] >> bit & 1 == 1)),
            ("none", _) => settings.options.clear(),
            (name, _) if known().any(|known| known == name) => turn(settings, name, true),
            (name, _) => match known().find(|known| name.strip_prefix("no") == Some(known)) {
                Some(name) => turn(settings, name, false),
                None => return Err(Fault::new(format!("the option `{name}` is not supported")).at(&argument.span)),
            },
        }
    }
    Ok(Value::None)
}

fn attribute(call: &mut Call<'_>) -> Outcome<Value> {
    call.arguments = call.interpreter.values(call.syntax)?;
    let name = variable_name(call).filter(|name| call.interpreter.level_of(name).is_some());
    let (key, new) = (call.has(1).then(|| call.text(1)).transpose()?, call.arguments.get(2).cloned());
    let mut all = name.as_ref().map_or(Ok(Vec::new()), |name| call.interpreter.attributes(name).cloned())?;
    if let (Some(key), Some(new)) = (&key, new) {
        let name = name.ok_or_else(|| Fault::new("only a variable can be given an attribute"))?;
        if new.needs_ring() && !call.arguments[0].kind().needs_ring() {
            return Err(Fault::new("an attribute that belongs to a ring needs a variable that does"));
        }
        if let ("rank", Value::Span(module)) = (&**key, &call.arguments[0]) {
            let rank = if module.rank == 0 { 0 } else { new.to_small()?.max(1) as usize };
            return call.interpreter.set(&name, vec![Value::span(module.polys.clone(), rank)]).map(|()| Value::None);
        }
        all.retain(|(known, _)| known != key);
        all.insert(0, (key.clone(), new));
        *call.interpreter.attributes(&name)? = all;
        return Ok(Value::None);
    }
    if matches!(call.arguments.first(), Some(Value::Span(span)) if span.is_standard)
        && !all.iter().any(|(key, _)| &**key == "isSB")
    {
        all.insert(0, ("isSB".into(), Value::int(1)));
    }
    let listed: Vec<String> =
        all.iter().map(|(key, value)| format!("attr:{key}, type {}", value.kind().name())).collect();
    Ok(match (key.as_deref(), call.arguments.first()) {
        (None, _) => Value::string(if listed.is_empty() { "no attributes".to_owned() } else { listed.join("\n") }),
        (Some("global"), Some(Value::Ring(ring))) => Value::truth(ring.polys.order.is_global()),
        (Some("rank"), Some(Value::Span(span))) => Value::int(span.rank.max(1)),
        (Some(key), _) => match all.into_iter().find(|(known, _)| &**known == key) {
            Some((_, value)) => value,
            None if key == "isSB" => Value::int(0),
            None => Value::string(""),
        },
    })
}

fn random(call: &mut Call<'_>) -> Outcome<Value> {
    let (first, second) = (call.int(0)?, call.int(1)?);
    let shape = call.has(2).then(|| Ok::<_, Fault>((call.count(1)?.max(1), call.count(2)?.max(1)))).transpose()?;
    let (low, high) = if shape.is_some() { (-first, first) } else { (first, second) };
    if low > high {
        return Err(Fault::new("the range of the random numbers is empty"));
    }
    crate::memory::claim::<Value>(shape.map_or(0, |(rows, columns)| rows * columns));
    // The high bits of a linear congruential generator, with Knuth's constants.
    let state = &mut call.interpreter.settings.random_state;
    let mut draw = || {
        *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (low + ((u128::from(*state) * (high - low + 1) as u128) >> 64) as i64).into()
    };
    Ok(match shape {
        Some((rows, columns)) => Value::IntMat(Rc::new(Matrix::from_fn(rows, columns, |_, _| draw()))),
        None => Value::Int(draw()),
    })
}
