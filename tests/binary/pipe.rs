//! Programs that keep `bl` open and talk to it.

use std::io::{BufRead, BufReader, Write};

use crate::common::*;

#[test]
fn each_statement_is_answered_when_it_arrives() {
    let mut child = bl().args(["-q", "--no-rc"]).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (question, answer) in [
        ("ring R = 0,(x,y),ds; poly f =\n x2+y3; milnor(f);", "2"),
        ("bernstien(f);", "   ? `bernstien` is not defined (did you mean `bernstein`?)"),
        ("if (1) { \"then\"; }", "then"),
        ("else { \"else\"; } spprint(spectrum(f));", "(-1/6,1),(1/6,1)"),
        ("milnor(f;", "   ? syntax error: expected an operator, a closing bracket or `;`, found `;`"),
        ("f;", "x2+y3"),
    ] {
        writeln!(input, "{question}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_failed_statement_changes_nothing() {
    let input = "int n = 1; list l = 1,2; ring R = 0,x,dp;
                 for (int i = 1; i < 9; i++) { n = i; l[i] = x; ring S = 0,y,dp; option(redSB); 1 div (3-i); }
                 n, string(l), nameof(basering), defined(i), defined(S), find(option(),\"redSB\");";
    assert_eq!(finish(&mut bl(), input.as_bytes()).output.lines().last(), Some("1 1,2 R 0 0 0"));
}

#[test]
fn quit_ends_the_input_and_a_clean_run_succeeds() {
    assert_eq!(finish(&mut bl(), b"1; quit; 2;").success(), "1\n");
    assert_eq!(finish(&mut bl(), b"1+\n1").success(), "2\n");
}

#[test]
fn a_closed_output_ends_bl_quietly() {
    let mut child = bl().spawn().unwrap();
    drop(child.stdout.take());
    writeln!(child.stdin.as_ref().unwrap(), "while (1) {{ \"line\"; }}").unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_name_that_begins_like_a_keyword_swallows_nothing() {
    assert_eq!(
        finish(&mut bl(), b"format(1;\n2+3;\nfor (;1;;\n7;")
            .output
            .lines()
            .filter(|line| !line.contains('?'))
            .collect::<Vec<_>>(),
        ["5", "7"]
    );
}

#[test]
fn a_limit_ends_only_its_statement() {
    let statements = [
        "vdim(module(gen(2000000000)));",
        "print(gen(2000000000));",
        "intvec v = 1..2000000000;",
        "list l; l[2000000000] = 1;",
        "string s = \"s\"; while (1) { s = s+s; }",
        "int n(1..100000000);",
        "freemodule(2000000000);",
        "coeffs(x2000000000,x);",
    ];
    let input = format!("ring R = 0,(x,y),ds; {} 2+3;", statements.concat());
    let output = finish(bl().args(["--max-memory", "16M"]), input.as_bytes()).output;
    assert_eq!(output.matches("more than 16 MiB").count(), statements.len(), "{output}");
    assert_eq!(output.lines().last(), Some("5"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_limits_of_the_system_refuse_only_what_does_not_fit() {
    for limit in ["-v", "-d"] {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("ulimit {limit} 300000; exec \"$0\" --threads 16"), env!("CARGO_BIN_EXE_bl")]);
        let input = b"ring R = 0,(x,y),ds; intvec v = 1..100000000; bfunction(x2+y3); size(1..2000000);";
        let output = finish(piped(&mut shell), input).output;
        assert!(output.starts_with("   ? limit exceeded") && output.ends_with("(s+7/6)\n2000000\n"), "{output}");
    }
}

#[test]
fn neither_the_log_nor_dead_rings_hold_memory() {
    let input = "list l; l[1000] = 0; int i; for (i = 1; i <= 40; i++) { l[1] = 1..20000; } i; kill l;
                 ring R = 0,x,dp; list a = x,1..200000; x; kill R; 1;
                 ring R = 0,x,dp; list b = x,1..200000; ring R = 0,x,dp; list c = x,1..200000; 2;";
    assert_eq!(finish(bl().args(["--max-memory", "8M"]), input.as_bytes()).success(), "41\nx\n1\n2\n");
}
