//! The Markdown that stands in for parts of a statement that omegaUp's own pages draw.

use super::interactive::Template;

/// The words of those parts, in a statement's language.
pub(super) struct Wording {
    columns: [&'static str; 3],
    download: &'static str,
}

const ENGLISH: Wording = Wording {
    columns: ["Input", "Output", "Description"],
    download: "Download the template for your language from the attachments below. Write your \
               functions in it, try them with `sh run.sh`, and submit only that source file.",
};
const SPANISH: Wording = Wording {
    columns: ["Entrada", "Salida", "Descripción"],
    download: "Descarga la plantilla de tu lenguaje de los archivos adjuntos, más abajo. Escribe \
               en ella tus funciones, pruébalas con `sh run.sh` y envía solo ese archivo de código.",
};
const PORTUGUESE: Wording = Wording {
    columns: ["Entrada", "Saída", "Descrição"],
    download: "Baixe o modelo da sua linguagem nos anexos abaixo. Escreva nele as suas funções, \
               teste-as com `sh run.sh` e envie apenas esse arquivo de código.",
};

impl Wording {
    pub fn of(language: &str) -> &'static Self {
        match language {
            "es" => &SPANISH,
            "pt" => &PORTUGUESE,
            _ => &ENGLISH,
        }
    }

    /// What `{{libinteractive:download}}` becomes: where the downloads are, and each template.
    pub fn downloads(&self, templates: &[Template]) -> String {
        if templates.is_empty() {
            return String::new();
        }
        let mut text = format!("\n{}\n", self.download);
        for template in templates {
            text += &format!(
                "\n<details><summary>{}: <code>{}</code> ({})</summary>\n\n{}\n</details>\n",
                template.language.name(),
                template.source_name,
                template.download,
                code_block(template.language.extension(), &template.source)
            );
        }
        text
    }

    /// A table of examples. Each row is an input, an output and a description in Markdown.
    pub fn table(&self, rows: &[[&str; 3]]) -> String {
        // Setters write their own headings as a first row, since omegaUp's cannot be changed.
        let (columns, rows) = match rows {
            [first, rest @ ..] if first[2].trim() == self.columns[2] => {
                (first.map(str::trim), rest)
            }
            _ => (self.columns, rows),
        };
        let is_described = rows.iter().any(|[.., text]| !text.trim().is_empty());
        let count = 2 + usize::from(is_described);
        let mut text = String::from("\n<table><thead><tr>");
        text.extend(columns[..count].iter().map(|it| format!("<th>{it}</th>")));
        text += "</tr></thead><tbody>\n";
        for [input, output, description] in rows {
            let cells = [
                verbatim(input),
                verbatim(output),
                description.trim().to_owned(),
            ];
            text += "<tr>";
            // The empty lines make a cell's content Markdown.
            text.extend(
                cells[..count]
                    .iter()
                    .map(|it| format!("<td>\n\n{it}\n\n</td>")),
            );
            text += "</tr>\n";
        }
        text + "</tbody></table>\n\n"
    }
}

pub(super) fn code_block(language: &str, code: &str) -> String {
    let longest = code.split(|letter| letter != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}\n", code.trim_end())
}

fn verbatim(text: &str) -> String {
    match text.trim() {
        "" => String::new(),
        line if !line.contains(['\n', '`']) => format!("`{line}`"),
        _ => code_block("", text.trim_matches('\n')),
    }
}
