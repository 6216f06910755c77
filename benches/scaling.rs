//! How time and memory grow with μ, with K, with threads and with the length of a survey:
//! `cargo bench --bench scaling`. The largest case needs about 4 GiB.

mod process;

use process::{BL, Timed, peak_memory, time, write};

const NODAL_SURFACES: [(&str, &str, u32); 3] = [
    ("Cayley's cubic", "x*y*z+x*y*w+x*z*w+y*z*w", 4),
    ("A Kummer quartic", "(x^2+y^2+z^2-2w^2)^2-5*((w-z)^2-2x^2)*((w+z)^2-2y^2)", 16),
    (
        "Barth's sextic",
        "((3+sqrt(5))x^2-2y^2)((3+sqrt(5))y^2-2z^2)((3+sqrt(5))z^2-2x^2)-2(2+sqrt(5))(x^2+y^2+z^2-1)^2",
        65,
    ),
];

fn run(flags: &[&str], code: &str) -> Timed {
    let run = time(&[&[BL, "--stats", "-c", code], flags].concat());
    assert!(run.output.is_some(), "{code}: {}", run.errors);
    run
}

/// Two processes of one thread share nothing, so they show how much a second core of the machine can give.
fn seconds_side_by_side(code: &str) -> f64 {
    let alone = || run(&["--threads", "1"], code).seconds;
    std::thread::scope(|scope| {
        let other = scope.spawn(alone);
        alone().max(other.join().expect("the other run succeeds"))
    })
}

/// A script that computes the b-function, and prints μ.
fn bernstein(variables: &str, f: &str) -> String {
    format!("ring R=0,({variables}),ds; poly f={f}; def b=bernstein(f); option(noexact); milnor(f);")
}

fn table(title: &str, scripts: impl IntoIterator<Item = String>) {
    println!("\n| {title} | Time | Peak memory |\n|---|---|---|");
    for script in scripts {
        let run = run(&[], &script);
        println!(
            "| {} | {:.3} s | {} MiB |",
            run.output.as_deref().unwrap_or_default().trim(),
            run.seconds,
            peak_memory(&run)
        );
    }
}

fn main() {
    let sparse = |d: u32| bernstein("x,y,z", &format!("x{d}+y{d}+z{d}+(xyz)^{}", d / 3 + 1));
    let hidden =
        |d: u32| bernstein("x,y,z", &format!("(x+y)^{d}+(y+2z)^{d}+(z-x)^{d}+((x+y)*(y+2z)*(z-x))^{}", d / 3 + 1));
    let dense = |d: u32| bernstein("x,y,z", &format!("(x+2y+3z)^{d}+x{d}+y{d}+z{d}+(x-y+2z)^{}", d + 1));
    table("sparse surface, μ", [8, 11, 23, 47].map(sparse));
    table("the same in other coordinates, μ", [8, 11, 23].map(hidden));
    table("dense surface, μ", [5, 8, 11, 14, 21].map(dense));
    let curves = ["x12+y13+x7y6", "x20+y21+x11y10+x7y14", "x30+y31+x16y15", "x40+y41+x21y20"];
    table("curve, μ", curves.map(|f| bernstein("x,y", f)));
    let member = |field: &str, relation: &str, [a, b]: [&str; 2]| {
        let f = format!("x20+y21+({a})*x11y10+({b})*x7y14");
        format!("ring R={field},(x,y),ds; {relation} def roots=bernstein({f}); \"{field} {relation}\";")
    };
    let members = [
        member("0", "", ["2", "3"]),
        member("(0,a,b)", "", ["a", "b"]),
        member("(0,a)", "minpoly=a5-a-1;", ["a", "a2+3"]),
    ];
    table("one curve over three fields", members);
    let jet =
        |order: u32| format!("ring R=0,(x,y),ds; family B=brieskorn(x5+x2y2+y5); def A=tjet(B,{order}); {order};");
    table("matrix of t, K", [50, 100, 200, 400].map(jet));
    let good_basis = |variables: &str, f: &str| format!("ring R=0,({variables}),ds; nrows(tmatrix({f})[1]);");
    table(
        "good basis, μ",
        [
            good_basis("x,y", "((y2-x3)^2-4x5y-x7)^2-x10*(y2-x3)"),
            good_basis("x,y", "((y2-x3)^3+x10)^2+x17*y2"),
            good_basis("x,y,z", "(x+y+z)^6+x6+y6+z6+(x-y+2z)^7"),
        ],
    );

    let hodge = |variables: &str, f: &str, level: u32| {
        format!("ring R=0,({variables}),ds; poly f={f}; def I=hodgeideal(f,1,{level}); milnor(f),{level};")
    };
    table(
        "Hodge ideal: μ, level",
        [hodge("x,y", "x10+y13+x5y7+x3y10+2x7y5", 2), hodge("x,y,z", "x5+y5+z4+x2y2z+xyz3", 1)],
    );

    println!("\n| strata | Time | Peak memory |\n|---|---|---|");
    for line in include_str!("strata.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).expect("the cases are JSON");
        let [name, f, flag] = ["name", "f", "flag"].map(|key| case[key].as_str().unwrap_or("--json"));
        let parameters = case["params"].as_str().map_or("--semigroup".to_owned(), |names| format!("--params={names}"));
        let run = time(&[BL, "strata", f, &parameters, flag, "--stats"]);
        assert!(run.output.is_some(), "{name}: {}", run.errors);
        println!("| {name} | {:.2} s | {} MiB |", run.seconds, peak_memory(&run));
    }

    println!("\n| nodes | Time | Peak memory |\n|---|---|---|");
    for (name, f, nodes) in NODAL_SURFACES {
        let run = time(&[BL, "info", f, "--projective", "--json", "--stats"]);
        let report: serde_json::Value = serde_json::from_str(run.output.as_deref().expect(name)).expect("it is JSON");
        assert_eq!(report["totals"]["count"], nodes);
        println!("| {name} | {:.3} s | {} MiB |", run.seconds, peak_memory(&run));
    }

    println!("\n| threads, μ | One | Two | Ratio | Ratio of two processes |\n|---|---|---|---|---|");
    let surface = bernstein("x,y,z", "x11+y12+z13+3x4y3z2-2x2y5z3+5xy2z7+x6y4");
    let exact = format!("option(exact); {}", bernstein("x,y,z", "(x2+y2+z2)^3+(x3+y3+z3)^2+x7+2y7+3z7"));
    for script in [surface, dense(11), dense(14), exact] {
        let [one, two] = ["1", "2"].map(|threads| run(&["--threads", threads], &script));
        assert_eq!(one.output, two.output);
        let (mu, ratio) = (one.output.as_deref().unwrap_or_default().trim(), one.seconds / two.seconds);
        let attainable = 2.0 * one.seconds / seconds_side_by_side(&script);
        println!("| {mu} | {:.2} s | {:.2} s | {ratio:.2} | {attainable:.2} |", one.seconds, two.seconds);
    }

    println!("\n| survey, germs | Time | Peak memory |\n|---|---|---|");
    let directory = tempfile::tempdir().expect("a temporary directory can be made");
    for count in [1000, 10_000] {
        let germs: String = (0..count).map(|i| format!("x^7+y^5+{}*x^3*y^3+{}*x^5*y^2\n", i % 100, i / 100)).collect();
        let run = time(&[BL, "survey", "--stats", &write(directory.path(), &germs)]);
        assert_eq!(run.output.as_ref().map(|output| output.lines().count()), Some(count));
        println!("| {count} | {:.2} s | {} MiB |", run.seconds, peak_memory(&run));
    }
}
