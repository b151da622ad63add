//! Hovers, and cutting a file in two.

use horseplay_core::{Source, analyse, split};

use crate::problem;

#[test]
fn every_name_has_its_sort() {
    let source =
        Source::new(&problem("S -> Twice é c. Twice f x -> f (f x).", "q é -> q. q c -> ."));
    let hovers = analyse(&source).hovers;
    let shown: Vec<&str> = hovers.iter().take(5).map(|hover| hover.text.as_str()).collect();
    assert_eq!(
        shown,
        ["S : o", "Twice : (o → o) → o → o", "é : o → o", "c : o", "Twice : (o → o) → o → o"]
    );
    assert_eq!(&source.text()[source.byte_range(hovers[3].location)], "c");
    assert_eq!((hovers[3].location.start.line, hovers[3].location.start.column), (2, 14));
}

#[test]
fn a_file_is_cut_before_the_automaton_and_its_comments() {
    let parts = split(&Source::new(
        "%BEGING\n/* %BEGINA */ S -> (.\n%ENDG\n\n/* why */\n%BEGINR %ENDR %BEGINATA",
    ));
    assert_eq!(parts.scheme, "%BEGING\n/* %BEGINA */ S -> (.\n%ENDG\n\n");
    assert_eq!(parts.automaton, "/* why */\n%BEGINR %ENDR %BEGINATA");
    assert_eq!(split(&Source::new("/* only */ %BEGINA %ENDA")).scheme, "");
    assert_eq!(split(&Source::new("%BEGINA %ENDA %BEGING %ENDG")).automaton, "");
}
