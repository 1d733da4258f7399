//! The commands of problem-setting classes, and others that pandoc would drop with their text.

/// A command's name, its arguments (`o` optional, `m` in braces), and its replacement in plain
/// LaTeX. No replacement uses an argument twice, so expansion cannot grow exponentially.
type Macro = (&'static str, &'static str, &'static str);

const MACROS: &[Macro] = &[
    // problemtools and BAPCtools
    ("problemname", "m", ""),
    (
        "illustration",
        "ommm",
        "\\begin{illustration}\\includegraphics[width=#2\\textwidth]{#3}\n\n#4\\end{illustration}\n",
    ),
    ("begin{Input}", "", "\\section*{Input}"),
    ("begin{Output}", "", "\\section*{Output}"),
    ("begin{Interaction}", "", "\\section*{Interaction}"),
    ("end{Input}", "", "\n\n"),
    ("end{Output}", "", "\n\n"),
    ("end{Interaction}", "", "\n\n"),
    ("nextsample", "", ""),
    ("remainingsamples", "", ""),
    ("pandocbounded", "m", "#1"),
    // Polygon's olymp.sty
    ("begin{problem}", "mmmmm", ""),
    ("end{problem}", "", ""),
    ("Example", "", ""),
    ("Examples", "", ""),
    ("exmp", "mm", ""),
    ("exmpfile", "mm", ""),
    ("t", "m", "\\texttt{#1}"),
    ("s", "m", "`\\texttt{#1}'"),
    ("epigraph", "mm", "\\begin{quote}#1\n\n#2\\end{quote}"),
    // SIO2's sinol.cls
    ("begin{tasktext}", "", ""),
    ("end{tasktext}", "", ""),
    ("makecompactexample", "o", ""),
    ("makestandardexample", "o", ""),
    ("exampleinput", "", "\n\n"),
    ("exampleoutput", "", "\n\n"),
    ("exampleimg", "m", "\n\n\\includegraphics{#1}\n\n"),
    ("exampleinputimg", "m", "\n\n\\includegraphics{#1}\n\n"),
    ("exampleoutputimg", "m", "\n\n\\includegraphics{#1}\n\n"),
    ("plainimg", "m", "\\includegraphics{#1}"),
    ("img", "mmm", FIGURE),
    ("timg", "mm", FIGURE),
    ("bimg", "mm", FIGURE),
    ("twocol", "mm", "#1\n\n#2"),
    ("RAM", "m", ""),
    ("title", "m", ""),
    ("maketitle", "", ""),
    // Floats and boxes
    ("begin{figure}", "o", "\\begin{center}"),
    ("begin{figure*}", "o", "\\begin{center}"),
    ("begin{table}", "o", "\\begin{center}"),
    ("end{figure}", "", "\\end{center}"),
    ("end{figure*}", "", "\\end{center}"),
    ("end{table}", "", "\\end{center}"),
    ("begin{wrapfigure}", "omom", "\\begin{illustration}"),
    ("end{wrapfigure}", "", "\\end{illustration}"),
    ("begin{subfigure}", "om", "\n\n"),
    ("end{subfigure}", "", "\n\n"),
    ("begin{multicols}", "m", "\n\n"),
    ("end{multicols}", "", "\n\n"),
    ("subfloat", "om", "#2 #1"),
    ("centerline", "m", "\\begin{center}#1\\end{center}"),
    ("fbox", "m", "{#1}"),
    ("framebox", "oom", "{#3}"),
    ("makebox", "oom", "{#3}"),
    ("scalebox", "mom", "{#3}"),
    ("resizebox", "mmm", "{#3}"),
    ("raisebox", "moom", "{#4}"),
    ("rotatebox", "omm", "{#3}"),
    // Layout, which a web page does for itself
    ("noindent", "", ""),
    ("indent", "", ""),
    ("centering", "", ""),
    ("smallskip", "", ""),
    ("medskip", "", ""),
    ("bigskip", "", ""),
    ("newpage", "", "\n\n"),
    ("clearpage", "", "\n\n"),
    ("vspace", "m", ""),
    ("hspace", "m", " "),
    ("setlength", "mm", ""),
    ("addtolength", "mm", ""),
    ("setcounter", "mm", ""),
    ("enlargethispage", "m", ""),
    ("pagestyle", "m", ""),
    ("thispagestyle", "m", ""),
    ("captionsetup", "om", ""),
    ("graphicspath", "m", ""),
    ("usepackage", "om", ""),
    ("usetikzlibrary", "m", ""),
    ("color", "om", ""),
    ("cline", "m", ""),
];

const FIGURE: &str = "\\begin{center}\\includegraphics{#1}\n\n#2\\end{center}";

/// Polygon's sections, in English and in Russian.
const SECTIONS: [(&str, &str, &str); 9] = [
    ("InputFile", "Input", "Входные данные"),
    ("OutputFile", "Output", "Выходные данные"),
    ("Interaction", "Interaction", "Протокол взаимодействия"),
    ("Scoring", "Scoring", "Система оценки"),
    ("Note", "Note", "Примечание"),
    ("Notes", "Notes", "Примечания"),
    ("Constraints", "Constraints", "Ограничения"),
    ("Explanation", "Explanation", "Пояснение"),
    ("Explanations", "Explanations", "Пояснения"),
];

pub(super) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let found = MACROS.iter().find(|(known, ..)| *known == name);
    found.map(|&(_, arguments, replacement)| (arguments, replacement))
}

pub(super) fn section(name: &str, language: &str) -> Option<&'static str> {
    let found = SECTIONS.iter().find(|(known, ..)| *known == name);
    found.map(|&(_, english, russian)| if language == "ru" { russian } else { english })
}
