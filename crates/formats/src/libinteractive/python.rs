//! The glue and the template for Python. The other side's functions are a module to import.

use super::idl::{Function, Idl, Length, MAX_ARRAY_BYTES, Primitive};
use super::{GlueLanguage, Side, comma_separated, fill, indented};

pub(super) fn template(idl: &Idl) -> String {
    let mut parts = Vec::new();
    if !idl.main.functions.is_empty() {
        let callable = idl.main.functions.iter();
        let lines = callable.map(|it| format!("# Main.{}", signature(it)));
        parts.push(format!("import Main\n\n{}", indented(0, lines)));
    }
    for function in idl.functions_of(Side::Solution) {
        let body = match function.result {
            None => "pass",
            Some(Primitive::Bool) => "return False",
            Some(Primitive::Char) => "return ' '",
            Some(_) => "return 0",
        };
        let signature = signature(function);
        parts.push(format!("def {signature}:\n    # ...\n    {body}\n"));
    }
    parts.join("\n\n")
}

pub(super) fn glue(idl: &Idl, side: Side) -> String {
    let peers = idl.peers_of(side);
    let mut stubs = Vec::new();
    for (peer, interface) in peers.iter().enumerate() {
        stubs.extend(interface.functions.iter().map(|function| {
            let (names, description) = (parameter_names(function), description(function));
            // The lambda lets callers name their arguments.
            format!(
                "({peer}, {description},\n     \
                 lambda libinteractive_call: lambda {names}: libinteractive_call({names})),"
            )
        }));
    }
    let served = idl.functions_of(side).map(|it| description(it) + ",");
    let (own, other) = match side {
        Side::Main => ("Main", &*idl.module),
        Side::Solution => (&*idl.module, "Main"),
    };
    fill(
        include_str!("text/glue.py"),
        &[
            ("IS_MAIN", boolean(side == Side::Main)),
            ("PEERS", &peers.len().to_string()),
            ("MAX_ARRAY_BYTES", &MAX_ARRAY_BYTES.to_string()),
            ("SOURCE", &GlueLanguage::Python.source_name(idl, side)),
            ("OWN_MODULE", own),
            ("OTHER_MODULE", other),
            ("SERVED", &indented(4, served)),
            ("STUBS", &indented(4, stubs)),
        ],
    )
}

/// The expression that makes the glue's `Function`.
fn description(function: &Function) -> String {
    let parameters = comma_separated(function.parameters.iter().map(|parameter| {
        let lengths = comma_separated(parameter.lengths.iter().map(|length| match length {
            Length::Constant(count) => count.to_string(),
            Length::Parameter(position) => format!("'{}'", function.parameters[*position].name),
        }));
        let code = struct_code(parameter.primitive);
        format!("('{}', '{code}', [{lengths}])", parameter.name)
    }));
    let Function { tag, name, .. } = function;
    let result = function.result.map_or("", struct_code);
    let may_exit = boolean(function.may_exit);
    format!("Function({tag}, '{name}', [{parameters}], '{result}', {may_exit})")
}

fn signature(function: &Function) -> String {
    format!("{}({})", function.name, parameter_names(function))
}

fn parameter_names(function: &Function) -> String {
    comma_separated(function.parameters.iter().map(|it| it.name.clone()))
}

fn boolean(value: bool) -> &'static str {
    if value { "True" } else { "False" }
}

/// The type's code in the `struct` module.
fn struct_code(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Bool => "?",
        Primitive::Char => "c",
        Primitive::Short => "h",
        Primitive::Int => "i",
        Primitive::Long => "q",
        Primitive::Float => "f",
        Primitive::Double => "d",
    }
}
