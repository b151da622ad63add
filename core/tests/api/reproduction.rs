//! The papers' tables: their data, their comparison, and their exports.

use std::fs;

use horseplay_core::reproduction::export::{self, ExportFormat};
use horseplay_core::reproduction::{
    self, Agreement, Fact, Finding, PAPERS, Paper, Task, folder, recompute,
};
use horseplay_core::{Source, Stop, suite};

use crate::within;

fn file(path: &str) -> Option<&'static str> {
    let text = fs::read_to_string(format!("{}/../examples/{path}", env!("CARGO_MANIFEST_DIR")));
    Some(text.ok()?.leak())
}

fn paper(name: &str) -> Paper {
    reproduction::read(name, &file).unwrap()
}

fn task(name: &str, row: &str) -> Task {
    paper(name).rows().find(|it| it.name.starts_with(row)).unwrap().task.clone().unwrap()
}

fn found(task: &Task) -> Finding {
    recompute(task, false, &mut within(200_000_000)).0
}

#[test]
fn every_row_of_the_printed_tables_is_listed_and_expects_what_is_printed() {
    let [traversals, generators, _, _, refinement] = PAPERS.map(paper);
    let verdict = |figure: &str| match figure {
        "Y" | "Yes" => Some("holds".to_owned()),
        "N" | "No" => Some("violated".to_owned()),
        _ => None,
    };
    let number = |figure: &str| figure.parse::<u32>().ok().map(|it| it.to_string());
    type Reading<'a> = &'a dyn Fn(&str) -> Option<String>;
    let tables: [(_, _, _, _, Reading); 7] = [
        (&traversals.tables[0], 13, "R", Fact::Verdict, &verdict),
        (&traversals.tables[1], 17, "R", Fact::Verdict, &verdict),
        (&traversals.tables[2], 9, "R", Fact::Verdict, &verdict),
        (&generators.tables[0], 16, "C", Fact::Closed, &verdict),
        (&generators.tables[0], 16, "WT", Fact::Typed, &verdict),
        (&traversals.tables[0], 13, "O", Fact::Order, &number),
        (&refinement.tables[0], 15, "#E", Fact::ExtraParameters, &number),
    ];
    for (table, rows, column, fact, reading) in tables {
        assert_eq!(table.rows.len(), rows, "{}", table.title);
        let column = table.columns.iter().position(|it| it == column).unwrap();
        for row in &table.rows {
            let Some(task) = &row.task else {
                assert_eq!(row.finding.agreement, Agreement::NoInput);
                continue;
            };
            let expected = task.expected.iter().find(|it| it.0 == fact).map(|it| it.1.clone());
            assert!(task.departs || expected == reading(&row.figures[column]), "{}", row.name);
        }
    }
}

#[test]
fn a_wrong_expectation_of_any_kind_is_a_disagreement() {
    for task in [
        task("traversals", "Example 5"),
        task("generators", "genpower"),
        task("generators", "Section 3.3, one"),
        task("classifiers", "Section 3.1, blatant"),
        task("classifiers", "Appendix B, Gibonacci"),
        task("direct-style", "Section 4.3"),
    ] {
        assert_eq!(found(&task).agreement, Agreement::Agrees);
        for (index, departs) in (0..task.expected.len()).flat_map(|it| [(it, false), (it, true)]) {
            let mut wrong = Task { departs, ..task.clone() };
            wrong.expected[index].1 = "something else".to_owned();
            let Finding { agreement, remark, ours, .. } = found(&wrong);
            assert_eq!(agreement, Agreement::Differs, "{}", task.input.file);
            assert!(remark.contains("something else") && !ours.contains("something else"));
        }
    }
}

#[test]
fn a_wrong_input_or_a_contest_the_other_way_round_is_a_disagreement() {
    let mut broken = task("generators", "genpower");
    broken.input.text = broken.input.text.replace("Abs (x,", "Abs (gensym (),");
    assert_eq!(found(&broken).agreement, Agreement::Differs);
    broken.input.text = "let".to_owned();
    assert_eq!(found(&broken).agreement, Agreement::Differs);

    let mut reversed = task("direct-style", "Section 5.2");
    let contest = reversed.contest.as_mut().unwrap();
    std::mem::swap(&mut reversed.method, &mut contest.rival);
    let remark = found(&reversed).remark;
    assert!(remark.starts_with("Expected fewer steps; the lead grows."), "{remark}");
}

#[test]
fn each_stand_in_for_table_4_fails_once_its_guard_is_gone() {
    for (row, guard, without) in [
        ("last", "(Cons AnyBit AnyList))", "AnyList)"),
        ("map-head-filter-1", "Nil -> False", "Nil -> True"),
        ("filter-nonzero-1", "Zero -> False", "Zero -> True"),
        ("map-plusone-2", "PlusOne n -> Succ n", "PlusOne n -> n"),
        ("mkgroundterm", "case(x, Zero,", "case(x, Variable,"),
    ] {
        let mut task = task("traversals", row);
        task.input.text = task.input.text.replace(guard, without);
        assert!(found(&task).ours.starts_with("violated"), "{row}");
    }
}

#[test]
fn a_limit_or_a_missing_solver_is_no_answer_even_where_unknown_is_expected() {
    let mut unknown = task("refinement", "l-isort");
    unknown.most_steps = None;
    unknown.expected.retain(|(fact, _)| *fact == Fact::Verdict);
    let finding = found(&unknown);
    assert!(finding.agreement == Agreement::NoAnswer && finding.remark.contains("Z3"));
    let stopped = recompute(&unknown, false, &mut |_| Err(Stop::Time)).0;
    assert_eq!(stopped.agreement, Agreement::NoAnswer);
}

#[test]
fn a_row_that_could_not_fail_is_refused() {
    for (row, cause) in [
        (r#""input": {"flow": 2}"#, "both an input and an expectation"),
        (r#""input": {"flow": 2}, "expect": {"verdikt": "holds"}"#, "unknown variant"),
        (r#""input": "lost.hrs", "expect": {"verdict": "holds"}"#, "no example lost.hrs"),
    ] {
        let text = format!(
            r#"{{"title": "", "credit": "", "machine": "",
                "tables": [{{"title": "", "note": "", "columns": [], "rows": [{{{row}}}]}}]}}"#
        );
        let files = |path: &str| path.ends_with(".json").then_some(text.as_str());
        assert!(reproduction::read("made-up", &files).unwrap_err().contains(cause), "{row}");
    }
}

/// The snapshot is also the stored sample of each format.
#[test]
fn names_stay_text_in_every_export() {
    let table =
        "file\tverdict\ttags\n=1+1.hrs\tholds\t@tag\n[a]_\\input{b}%<i>&é雪\",.hrs\terror\n";
    let rows = suite::read(&Source::new(table), "expected.tsv", &[]).unwrap();
    let mut papers = [folder::paper("-$folder#", &rows)];
    let scheme = crate::problem("S -> a S.", "q a -> q.");
    let first = folder::compare(&rows[0], scheme.as_bytes(), false, &mut within(100_000)).0;
    let table = &mut papers[0].tables[0];
    table.rows[0].finding = Finding { seconds: Some(0.25), ..first };
    table.rows[1].finding = folder::unreadable(&rows[1], "it is not there");
    let exports = [ExportFormat::Csv, ExportFormat::Json, ExportFormat::Tex]
        .map(|format| format.write(&papers, "+a ~machine^"));
    let text =
        exports.join("\n").replace(export::VERSION, "VERSION").replace(['\r', '\u{FEFF}'], "");
    insta::assert_snapshot!(text);
}

#[test]
fn a_plot_has_a_point_for_each_timed_row_with_the_expected_answer() {
    let mut table = paper("direct-style").tables.swap_remove(1);
    assert_eq!(export::plot(&table, ""), None);
    let findings =
        [(Agreement::Agrees, 0.0), (Agreement::Agrees, 1e9), (Agreement::NoAnswer, 60.0)];
    for (row, (agreement, seconds)) in table.rows.iter_mut().zip(findings) {
        row.finding = Finding { seconds: Some(seconds), ..Finding::bare(agreement) };
    }
    let svg = export::plot(&table, "<script>&").unwrap();
    assert_eq!(svg.matches("<circle").count(), 2);
    assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains("NaN") && !svg.contains("inf"));
}
