//! `bl survey`.

use std::io::Write;

use crate::common::*;
use serde_json::json;

fn germs(count: usize) -> String {
    (0..count)
        .map(|i| if i == 3 { "x^2*y^2\n".to_owned() } else { format!("x^{}+y^{}+{i}*x^2*y^3\n", 4 + i % 3, 5 + i % 5) })
        .collect()
}

#[test]
fn bad_germs_get_an_error_and_the_rest_go_on() {
    let input = "# a comment\r\n\r\nx2+y3 // a cusp\r\n\
                 {\"f\":\"a*b\",\"vars\":[\"a\",\"b\"],\"name\":\"a \\\"node\\\" #1\"}\r\nx+y^2\r\n{\"f\":\r\nx^3+y^3";
    let utf16: Vec<u8> = format!("\u{FEFF}{input}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let run = finish(bl().args(["survey", "-"]), &utf16);
    let found: Vec<_> = records(&run.output)
        .iter()
        .map(|r| json!([r["format"], r["line"], r["name"], r["mu"], r["error"].is_string()]))
        .collect();
    let expected = json!([
        [1, 3, null, 2, false],
        [1, 4, "a \"node\" #1", 1, false],
        [1, 5, null, null, true],
        [1, 6, null, null, true],
        [1, 7, null, 4, false]
    ]);
    assert_eq!(json!(found), expected);
    assert!(run.failure().contains("2 of 5 germs failed"));
}

#[test]
fn a_guessed_code_page_is_mentioned() {
    let run = finish(bl().args(["survey", "-"]), b"{\"f\":\"x2+y3\",\"name\":\"L\xEA\"}\n");
    assert!(run.errors.contains("line 1 is not UTF-8"));
    assert_eq!(records(&run.success())[0]["name"], "Lê");
}

#[test]
fn a_germ_that_takes_too_long_is_given_up() {
    let input = "(x+y+z+w)^9+(x-y+2z)^9+(y-3w+z)^9+(x+5w-z)^9+(x*y+z*w+x*z)^2*(x+y+w)^2\nx^2+y^3\n";
    let found = records(&finish(bl().args(["survey", "-", "--exact", "--timeout", "1"]), input.as_bytes()).output);
    assert!(text(&found[0], "error").starts_with("timeout"));
    assert_eq!(found[1]["mu"], 2);
}

#[test]
fn a_killed_survey_resumes_to_the_same_file() {
    let (directory, input) = (tempfile::tempdir().unwrap(), germs(24));
    let (path, whole) =
        (directory.path().join("out.jsonl"), finish(bl().args(["survey", "-"]), input.as_bytes()).output);
    let survey = |flags: &[&str]| {
        let mut command = bl();
        command.args(["survey", "-", "--output"]).arg(&path).args(flags);
        command
    };
    // The input stays open, so the survey is still running when it is killed.
    let mut child = survey(&[]).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(germs(16).as_bytes()).unwrap();
    while std::fs::read_to_string(&path).unwrap_or_default().lines().count() < 10 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let killed = std::fs::read_to_string(&path).unwrap();
    assert!(finish(&mut survey(&[]), input.as_bytes()).failure().contains("exists"));
    for start in [&killed[..], "", &whole[..5], &whole[..whole.len() / 2], &whole[..whole.len() - 1], &whole] {
        std::fs::write(&path, start).unwrap();
        assert!(finish(&mut survey(&["--resume"]), input.as_bytes()).failure().contains("1 of 24 germs failed"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), whole);
    }
    for foreign in [&whole[..], "notes without an end of line"] {
        std::fs::write(&path, foreign).unwrap();
        assert!(finish(&mut survey(&["--resume"]), b"x^2+y^7\n").failure().contains("cannot resume"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), foreign);
    }
    finish(&mut survey(&["--force"]), b"x^2+y^7\n").success();
    assert_eq!(records(&std::fs::read_to_string(&path).unwrap()).len(), 1);
}

#[test]
fn shards_merge_by_line_number() {
    let survey = |flags: &[&str]| {
        records(&finish(bl().args(["survey", "-"]).args(flags), format!("# head\n{}", germs(20)).as_bytes()).output)
    };
    let mut merged: Vec<_> = ["1/3", "2/3", "3/3"].iter().flat_map(|shard| survey(&["--shard", shard])).collect();
    merged.sort_by_key(|record| record["line"].as_u64());
    assert_eq!((merged.len(), merged), (20, survey(&["--threads", "1"])));
}

#[test]
fn the_roots_jump_while_the_spectrum_stays() {
    let found = records(&run(&["survey", in_project("scripts/jumping-roots.jsonl").to_str().unwrap()]).success());
    assert!(found.iter().all(|record| record["spectrum"] == found[0]["spectrum"]));
    let mut strata: Vec<_> = found.iter().map(|record| record["shifted_roots"].to_string()).collect();
    strata.dedup();
    insta::assert_snapshot!(strata.join("\n"));
}

/// Output that a released version has stored must stay readable by `--resume`.
#[test]
fn format_1_resumes() {
    let directory = tempfile::tempdir().unwrap();
    let (path, stored) = (
        directory.path().join("out.jsonl"),
        std::fs::read_to_string(in_project("tests/data/survey-format-1.jsonl")).unwrap(),
    );
    std::fs::write(&path, &stored).unwrap();
    finish(bl().args(["survey", "-", "--resume", "--output"]).arg(&path), b"x2+y3\nx+y^2\nx2+y3\n").failure();
    let resumed = std::fs::read_to_string(&path).unwrap();
    assert!(resumed.starts_with(&stored));
    let found = records(&resumed);
    for (field, value) in found[0].as_object().unwrap().iter().filter(|(field, _)| *field != "line") {
        assert_eq!(&found[2][field], value, "{field}");
    }
}

#[test]
#[cfg(unix)]
fn the_input_is_never_written_over() {
    let directory = tempfile::tempdir().unwrap();
    let path = |name: &str| directory.path().join(name);
    std::fs::write(path("germs"), "x2+y3\n").unwrap();
    std::fs::hard_link(path("germs"), path("hard")).unwrap();
    std::os::unix::fs::symlink(path("germs"), path("soft")).unwrap();
    for (input, output) in [("germs", "hard"), ("germs", "soft"), ("-", "germs")] {
        let mut survey = bl();
        survey.current_dir(directory.path()).args(["survey", input, "--force", "--output", output]);
        let status = survey.stdin(std::fs::File::open(path("germs")).unwrap()).output().unwrap().status;
        assert_eq!(status.code(), Some(1));
        assert_eq!(std::fs::read_to_string(path("germs")).unwrap(), "x2+y3\n");
    }
}

#[test]
fn a_name_comes_back_as_it_was_written_and_an_array_is_read() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("out.jsonl");
    let names = ["9.970685969649458e-10", "1.10", "123456789012345678901234567890"];
    let input = format!("[\n{}\n]", names.map(|name| format!("{{\"f\":\"x2+y3\",\"name\":{name}}}")).join(",\n"));
    for flag in ["--force", "--resume"] {
        finish(bl().args(["survey", "-", flag, "--output"]).arg(&path), input.as_bytes()).success();
        let output = std::fs::read_to_string(&path).unwrap();
        assert_eq!(output.lines().count(), names.len());
        assert!(output.lines().zip(names).all(|(line, name)| line.contains(&format!("\"name\":{name}"))), "{output}");
    }
}

#[test]
fn success_does_not_depend_on_the_neighbours() {
    let input = "x7+y8+x3y3+x4y5\n".repeat(3) + "x2000+y2000+x999y999\nx2+y3\n";
    let outcomes = |threads: &str| {
        let run = finish(bl().args(["survey", "-", "--max-memory", "16M", "--threads", threads]), input.as_bytes());
        records(&run.output).iter().map(|record| record["error"].is_null()).collect::<Vec<_>>()
    };
    assert_eq!([outcomes("1"), outcomes("4")], [[true, true, true, false, true]; 2]);
}

#[test]
fn an_object_may_span_lines_but_swallows_no_germs() {
    let input = b"{\"f\":\"x2+y3\",\n \"name\":\"a\"}\n{\nx3+y4\n[\n// a comment\n\"x2+y5\"]\n";
    let found = records(&finish(bl().args(["survey", "-"]), input).output);
    assert_eq!(json!(found.iter().map(|record| &record["mu"]).collect::<Vec<_>>()), json!([2, null, 6, 4]));
}

#[test]
fn a_record_may_have_its_own_field() {
    let input = r#"x^4+t*x^2*y^2+y^4+x^5
        {"f":"x^4+s*x^2*y^2+y^4+x^5","params":[],"minpoly":"s-2"}
        {"f":"cos(x)-1+a*y^3","params":"a"}"#;
    let found = records(&finish(bl().args(["survey", "-", "--params", "t"]), input.as_bytes()).success());
    let fields = |record: &serde_json::Value| {
        ["mu", "params", "minpoly", "generic", "jet_order"].map(|key| record[key].to_string()).join(" ")
    };
    assert_eq!(
        Vec::from_iter(found.iter().map(fields)),
        [r#"9 "t" null true null"#, r#"11 "s" "s-2" false null"#, r#"2 "a" null true 3"#]
    );
}
