//! The prompt, in a pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

/// Far longer than any step takes; it only ends a test that has gone wrong.
const PATIENCE_MS: u64 = 60_000;
/// The line editor turns on bracketed paste when it is ready for input.
const READY: &str = "\x1b[?2004h";

struct Prompt(PtySession);

impl Prompt {
    fn open(directory: &Path, colour: bool) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bl"));
        command
            .current_dir(directory)
            .env("TERM", "xterm")
            .env("BL_HISTORY", "history")
            .env("NO_COLOR", if colour { "" } else { "1" });
        let mut prompt = Self(spawn_command(command, Some(PATIENCE_MS)).unwrap());
        prompt.0.exp_string(READY).unwrap();
        prompt
    }

    /// Sends keys, and returns what appears before `awaited`.
    fn press(&mut self, keys: &str, awaited: &str) -> String {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self.0.exp_string(awaited).unwrap()
    }

    /// Sends keys and Enter, and returns what is printed in reply.
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"), "\x1b[?2004l");
        self.0.exp_string(READY).unwrap().replace('\r', "").trim().to_owned()
    }
}

#[test]
fn statements_continue_and_need_no_semicolon() {
    let directory = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(directory.path(), false);
    assert_eq!(prompt.enter("ring R = 0,\r(x,y),ds"), "");
    assert_eq!(prompt.enter("proc twice(poly f)\r{\rreturn(2*f);\r}"), "");
    assert_eq!(prompt.enter("twice(x2+\ry3)"), "2x2+2y3");
    assert_eq!(prompt.enter("\x1b[200~poly f = x5\n\t+ y5;\nif (0) { 1; }\nelse { milnor(f); }\n\x1b[201~"), "16");
    assert!(prompt.enter("help bernstein").starts_with("bernstein(poly f)"));
    prompt.press("\x04", "\x1b[?2004l");
    prompt.0.exp_eof().unwrap();
}

#[test]
fn names_and_files_complete_and_signatures_are_hinted() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("definitions.bl"), "ring R = 0,(x,y),ds; poly my_cusp = x2+y3;").unwrap();
    let mut prompt = Prompt::open(directory.path(), false);
    assert_eq!(prompt.enter("< \"defin\t\""), "");
    prompt.press("geomg", "enus(poly f)");
    assert_eq!(prompt.enter("\t(my_\t)"), "1");
}

#[test]
fn history_outlives_the_session_and_save_writes_what_succeeded() {
    let directory = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(directory.path(), false);
    for line in ["int n = 6", "n div 0", "n*7000", "help n", "save \"kept.bl\""] {
        prompt.enter(line);
    }
    assert_eq!(std::fs::read_to_string(directory.path().join("kept.bl")).unwrap(), "int n = 6;\nn*7000;\n");
    let mut prompt = Prompt::open(directory.path(), false);
    prompt.enter("int n = 2");
    assert_eq!(prompt.enter("\x12*70"), "14000");
}

#[test]
fn long_work_shows_progress_and_ctrl_c_keeps_the_session() {
    let directory = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(directory.path(), false);
    prompt.enter("ring R = 0,(x,y),ds; int n = 5; family B = brieskorn(x5+x2y2+y5)");
    for (endless, phase) in [("while (1) { n++; }", "working"), ("def A = tjet(B,1500)", "normal form, step")] {
        prompt.press(&format!("{endless}\r"), phase);
        assert!(prompt.press("\x03", READY).contains("error: interrupted"));
        assert_eq!(prompt.enter("n, defined(A)"), "5 0");
    }
}

#[test]
fn colour_marks_syntax_and_brackets_unless_it_is_unwanted() {
    let directory = tempfile::tempdir().unwrap();
    let mut prompt = Prompt::open(directory.path(), true);
    prompt.press("size(\"a\")", "\x1b[36msize\x1b[0m\x1b[1;4m(\x1b[0m\x1b[32m\"a\"\x1b[0m\x1b[1;4m)\x1b[0m");
    let mut prompt = Prompt::open(directory.path(), false);
    let screen = prompt.press("sizee(\"a\")\r", "did you mean `size`?");
    assert!(!screen.contains("[0m"), "{screen:?}");
}
