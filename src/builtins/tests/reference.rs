//! Makes the reference from the help of the builtins: a page in `docs/reference/` for each subject, and the index
//! `docs/reference.md`. It runs every example. `UPDATE_REFERENCE=1 cargo test reference` writes the pages anew.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::{TOPICS, session};
use crate::lang::builtin::Entry;
use crate::lang::syntax::is_unfinished;

/// One page of the reference.
struct Subject {
    file: &'static str,
    title: &'static str,
    /// The titles of its topics.
    topics: &'static [&'static str],
}

const SUBJECTS: &[Subject] = &[
    Subject {
        file: "singularities",
        title: "Isolated singularities",
        topics: &[
            "Invariants of a singularity",
            "Numbers derived from them",
            "Spectra",
            "Classification",
            "Complete intersections and singular loci",
            "Reports and pictures",
        ],
    },
    Subject {
        file: "thresholds",
        title: "Thresholds and their ideals",
        topics: &["Thresholds", "Hodge ideals and multiplier ideals"],
    },
    Subject {
        file: "d-modules",
        title: "D-modules",
        topics: &["Global b-functions", "Annihilators", "Weyl algebras", "Holonomic ideals"],
    },
    Subject { file: "curves", title: "Curves", topics: &["Plane curves", "The topology of plane curves"] },
    Subject { file: "global", title: "Global invariants", topics: &["Whole hypersurfaces", "Tame polynomials"] },
    Subject {
        file: "families",
        title: "Families and periods",
        topics: &["Families with parameters", "Periods", "Deformations and regular sequences"],
    },
    Subject {
        file: "lattice",
        title: "Lattices and normal forms",
        topics: &["Filtrations and good bases", "The Brieskorn lattice", "Families of differential operators"],
    },
    Subject {
        file: "ideals",
        title: "Ideals",
        topics: &["Ideals and modules", "Operations on ideals", "Division", "Hilbert series", "Maps between rings"],
    },
    Subject {
        file: "decomposition",
        title: "Primary decomposition",
        topics: &["Decomposition", "Decomposition over the algebraic closure"],
    },
    Subject { file: "homology", title: "Resolutions and homology", topics: &["Resolutions", "Homological algebra"] },
    Subject {
        file: "polynomials",
        title: "Polynomials and integers",
        topics: &[
            "Polynomials and numbers",
            "Factors",
            "Derivatives, jets and substitution",
            "Coefficients",
            "Integers",
        ],
    },
    Subject {
        file: "matrices",
        title: "Linear algebra",
        topics: &[
            "Matrices",
            "Linear systems",
            "Eigenvalues",
            "Exterior and tensor products",
            "Random ideals and matrices",
        ],
    },
    Subject { file: "rings", title: "Rings and fields", topics: &["Rings", "Coefficient fields"] },
    Subject {
        file: "language",
        title: "The language",
        topics: &["Types", "Statements", "Lists", "Names and attributes"],
    },
    Subject { file: "session", title: "Text, files and the session", topics: &["Text", "Files", "The session"] },
];

const GENERATED: &str = "<!-- Generated from src/builtins by `UPDATE_REFERENCE=1 cargo test reference`. -->";

const INTRODUCTION: &str = "\
These are all functions, types and statements of the [language](tutorial.md), by subject. \
Each has an example that runs by itself.
At the prompt, `help name` shows an entry and `example name` runs its example. \
For the flags of a command such as `bl info`, run `bl help info`.";

/// The files that examples write.
const WRITTEN_FILES: [&str; 3] = ["example.txt", "session.bl", "t255.svg"];

/// The anchors of the headings of one page, as GitHub and mdBook give them: a repeated one gets a number.
#[derive(Default)]
struct Anchors(BTreeMap<String, usize>);

impl Anchors {
    fn add(&mut self, heading: &str) -> String {
        let anchor = heading.to_lowercase().replace(',', "").replace(' ', "-");
        match *self.0.entry(anchor.clone()).and_modify(|count| *count += 1).or_default() {
            0 => anchor,
            earlier => format!("{anchor}-{earlier}"),
        }
    }
}

/// The example as it looks at the prompt, with the output of each statement below that statement.
fn transcript(name: &str, example: &str, directory: &Path) -> String {
    let mut inputs: Vec<String> = Vec::new();
    for line in example.lines() {
        match inputs.last_mut() {
            Some(last) if is_unfinished(last) => last.extend(["\n", line]),
            _ => inputs.push(line.to_owned()),
        }
    }
    let in_directory = |input: &String| {
        let redirect = |text: String, file: &&str| text.replace(file, &format!("{}/{file}", directory.display()));
        WRITTEN_FILES.iter().fold(input.clone(), redirect)
    };
    let redirected = Vec::from_iter(inputs.iter().map(in_directory));
    let outputs = session(&Vec::from_iter(redirected.iter().map(String::as_str)));
    let mut text = String::new();
    for (input, output) in inputs.iter().zip(outputs) {
        let output = output.unwrap_or_else(|error| panic!("the example of {name}: {error}"));
        text.extend(input.lines().map(|line| format!("> {line}\n")));
        text.extend(output.lines().map(|line| format!("{}\n", line.trim_end())));
    }
    assert!(text.lines().any(|line| !line.starts_with("> ")), "the example of {name} shows nothing");
    text
}

fn section(name: &str, Entry { signatures, summary, example }: Entry, directory: &Path) -> String {
    let signatures = signatures.join("`\\\n`");
    let summary = summary.replace('*', "\\*").replace('<', "\\<").replace('$', "\\$");
    format!("\n### {name}\n\n`{signatures}`\n\n{summary}\n\n```text\n{}```\n", transcript(name, &example, directory))
}

/// The text of each page, by its path in `docs/`.
fn pages() -> BTreeMap<String, String> {
    let directory = tempfile::tempdir().unwrap();
    let mut pages = BTreeMap::new();
    let mut index = format!("# Reference\n\n{GENERATED}\n\n{INTRODUCTION}\n");
    for subject in SUBJECTS {
        let path = format!("reference/{}.md", subject.file);
        let mut page = format!("# {}\n\n{GENERATED}\n", subject.title);
        let mut anchors = Anchors::default();
        anchors.add(subject.title);
        index += &format!("\n## [{}]({path})\n", subject.title);
        for title in subject.topics {
            let topic = TOPICS.iter().find(|topic| topic.title == *title).unwrap();
            page += &format!("\n## {title}\n");
            anchors.add(title);
            let mut links = Vec::new();
            for (name, entry) in topic.names().zip(topic.entries()) {
                page += &section(name, entry, directory.path());
                links.push(format!("[`{name}`]({path}#{})", anchors.add(name)));
            }
            index += &format!("\n### {title}\n\n{}\n", links.join(",\n"));
        }
        pages.insert(path, page);
    }
    pages.insert("reference.md".to_owned(), index);
    pages
}

#[test]
fn every_topic_is_on_one_page_of_the_reference() {
    let mut placed = Vec::from_iter(SUBJECTS.iter().flat_map(|subject| subject.topics).copied());
    let mut titles = Vec::from_iter(TOPICS.iter().map(|topic| topic.title));
    placed.sort_unstable();
    titles.sort_unstable();
    assert_eq!(placed, titles);
}

#[test]
fn the_reference_is_current() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    for (path, page) in pages() {
        if std::env::var_os("UPDATE_REFERENCE").is_some() {
            std::fs::write(docs.join(&path), &page).unwrap();
        }
        let is_current = std::fs::read_to_string(docs.join(&path)).is_ok_and(|found| found == page);
        assert!(is_current, "{path} is stale: run `UPDATE_REFERENCE=1 cargo test reference`");
    }
    let files = std::fs::read_dir(docs.join("reference")).unwrap();
    let found = BTreeSet::from_iter(files.map(|file| file.unwrap().file_name().into_string().unwrap()));
    assert_eq!(found, SUBJECTS.iter().map(|subject| format!("{}.md", subject.file)).collect());
}
