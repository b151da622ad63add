//! A whole document for pdfLaTeX, with one `longtable` for each table.

use super::{STAND_IN, provenance};
use crate::reproduction::sheet::{Paper, PaperRow, PaperTable, tally};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{array,longtable}
\newcolumntype{P}[1]{>{\raggedright\arraybackslash}p{#1}}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{4pt}
\begin{document}
";
/// A column of figures with a longer one is set as a paragraph.
const LONGEST_FIGURE: usize = 12;

pub fn document(papers: &[Paper], machine: &str) -> String {
    let (provenance, tally) = (escaped(&provenance(machine)), tally(papers));
    let mut text = format!("{PREAMBLE}{provenance}. {tally}.\n");
    for paper in papers {
        text += &format!("\n\\section*{{{}}}\n", escaped(&paper.title));
        if !paper.credit.is_empty() {
            let (credit, machine) = (escaped(&paper.credit), escaped(&paper.machine));
            text += &format!("{credit}. The paper's machine: {machine}.\n");
        }
        text.extend(paper.tables.iter().map(table));
    }
    text + "\n\\end{document}\n"
}

fn table(table: &PaperTable) -> String {
    let is_long = |column: usize| {
        let mut figures = table.rows.iter().filter_map(|row| row.figures.get(column));
        figures.any(|figure| figure.chars().count() > LONGEST_FIGURE)
    };
    let figures: String =
        (0..table.columns.len()).map(|it| if is_long(it) { "P{60mm}" } else { "r" }).collect();
    let columns: Vec<String> = table.columns.iter().map(|column| escaped(column)).collect();
    let rows: String = table.rows.iter().map(row).collect();
    let has_stand_in = table.rows.iter().flat_map(|row| &row.task).any(|task| task.is_stand_in);
    format!(
        "\n\\subsection*{{{}}}\n{}\n\n{{\\footnotesize\n\
         \\begin{{longtable}}{{P{{30mm}}{figures}|P{{36mm}}P{{52mm}}lP{{34mm}}r}}\n\\hline\n\
         Row & {} & Input & Ours & Agreement & Checked evidence & Time (ms) \\\\\n\\hline\n\\endhead\n\
         {rows}\\hline\n\\end{{longtable}}\n{}\n}}\n",
        escaped(&table.title),
        prose(&table.note),
        columns.join(" & "),
        if has_stand_in { escaped(STAND_IN) } else { String::new() },
    )
}

fn row(PaperRow { name, figures, note, task, finding, .. }: &PaperRow) -> String {
    let input = task.as_ref().map_or(String::new(), |task| {
        escaped(&(task.input.file.clone() + if task.is_stand_in { "†" } else { "" }))
    });
    let ours = [&finding.ours, &finding.remark, note].into_iter().filter(|it| !it.is_empty());
    let mut cells = vec![escaped(name)];
    cells.extend(figures.iter().map(|figure| prose(figure)));
    cells.extend([
        input,
        ours.map(|part| prose(part)).collect::<Vec<_>>().join("\\newline "),
        finding.agreement.words().to_owned(),
        prose(finding.evidence.as_deref().unwrap_or_default()),
        finding.seconds.map_or(String::new(), |seconds| format!("{:.1}", seconds * 1000.0)),
    ]);
    cells.join(" & ") + " \\\\\n"
}

/// Backquotes set off code.
fn prose(text: &str) -> String {
    let pieces = text.split('`').map(escaped).enumerate();
    pieces
        .map(|(index, it)| if index % 2 == 1 { format!("\\texttt{{{it}}}") } else { it })
        .collect()
}

/// A letter that pdfLaTeX may lack is given by its number.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', letter]),
            // In braces, these are no argument of the `\\` before them, and form no ligature.
            '[' | ']' | '*' | '<' | '>' | '-' | '`' => out.extend(['{', letter, '}']),
            '/' => out += "/\\allowbreak{}",
            _ if letter.is_whitespace() => out.push(' '),
            _ => match symbol(letter) {
                Some(command) => out += command,
                None if letter.is_ascii_graphic() || is_latin_1(letter) => out.push(letter),
                None => out += &format!("(U+{:04X})", u32::from(letter)),
            },
        }
    }
    out
}

fn is_latin_1(letter: char) -> bool {
    ('À'..='ÿ').contains(&letter) && letter.is_alphabetic()
}

fn symbol(letter: char) -> Option<&'static str> {
    Some(match letter {
        '\\' => r"\textbackslash{}",
        '~' => r"\textasciitilde{}",
        '^' => r"\textasciicircum{}",
        '–' => "--",
        '—' => "---",
        '“' => "``",
        '”' => "''",
        '…' => r"\dots{}",
        '†' => r"\dag{}",
        '′' => "$'$",
        '✓' => r"$\surd$",
        '×' => r"$\times$",
        '→' => r"$\to$",
        '∧' => r"$\wedge$",
        '∨' => r"$\vee$",
        '∀' => r"$\forall$",
        '≻' => r"$\succ$",
        '≤' => r"$\le$",
        '≥' => r"$\ge$",
        '⊤' => r"$\top$",
        '⊥' => r"$\bot$",
        '⟨' => r"$\langle$",
        '⟩' => r"$\rangle$",
        'γ' => r"$\gamma$",
        'λ' => r"$\lambda$",
        'Γ' => r"$\Gamma$",
        _ => return None,
    })
}
