//! The glue and the template for C and C++, which share their text.

use super::idl::{Function, Idl, MAX_ARRAY_BYTES, Parameter, Primitive};
use super::{GeneratedFile, Side, comma_separated, fill, indented};

pub(super) fn header(idl: &Idl) -> GeneratedFile {
    let mut text = String::from("#pragma once\n");
    let has_bool = idl.functions().any(|function| {
        let taken = function.parameters.iter().map(|it| it.primitive);
        taken.chain(function.result).any(|it| it == Primitive::Bool)
    });
    if has_bool {
        text += "\n#include <stdbool.h>\n";
    }
    for interface in std::iter::once(&idl.main).chain(&idl.interfaces) {
        text += &format!("\n// {}\n", interface.name);
        text += &indented(0, interface.functions.iter().map(|it| signature(it) + ";"));
    }
    let name = format!("{}.h", idl.module);
    GeneratedFile { name, text }
}

pub(super) fn template(idl: &Idl) -> String {
    let mut text = format!("#include \"{}.h\"\n", idl.module);
    if !idl.main.functions.is_empty() {
        text += "\n// Main:\n";
    }
    for function in &idl.main.functions {
        text += &format!("//   {};\n", signature(function));
    }
    for function in idl.functions_of(Side::Solution) {
        let body = match function.result {
            None => "",
            Some(Primitive::Bool) => "  return false;\n",
            Some(_) => "  return 0;\n",
        };
        text += &format!("\n{} {{\n  // ...\n{body}}}\n", signature(function));
    }
    text
}

pub(super) fn glue(idl: &Idl, side: Side) -> String {
    let peers = idl.peers_of(side);
    let mut stubs = String::new();
    for (peer, interface) in peers.iter().enumerate() {
        stubs.extend(interface.functions.iter().map(|it| stub(it, peer)));
    }
    let cases = String::from_iter(idl.functions_of(side).map(case));
    fill(
        include_str!("text/glue.c"),
        &[
            ("MODULE", &idl.module),
            ("IS_MAIN", if side == Side::Main { "1" } else { "0" }),
            ("PEERS", &peers.len().to_string()),
            ("MAX_ARRAY_BYTES", &MAX_ARRAY_BYTES.to_string()),
            ("CASES", cases.trim_end()),
            ("STUBS", &stubs),
        ],
    )
}

/// A function of the other side, which sends the call and waits for the reply.
fn stub(function: &Function, peer: usize) -> String {
    let Function { tag, may_exit, .. } = function;
    let mut lines = vec![format!("libinteractive_begin({peer}, {tag});")];
    for (name, parameter) in function.in_message_order() {
        lines.push(match parameter.lengths.first() {
            None => format!("libinteractive_put({peer}, &{name}, sizeof {name});"),
            Some(rows) => format!(
                "libinteractive_put_array({peer}, {name}, {}, sizeof *{name});",
                rows.expression()
            ),
        });
    }
    let may_exit = u8::from(*may_exit);
    lines.push(format!(
        "libinteractive_await({peer}, {tag} + 1, {may_exit});"
    ));
    if let Some(result) = function.result {
        lines.extend(receive_value(&peer.to_string(), result, RESULT));
        lines.push(format!("return {RESULT};"));
    }
    let signature = signature_with(function, function.variables());
    format!("\n{signature} {{\n{}}}\n", indented(2, lines))
}

const PEER: &str = "libinteractive_peer";
const RESULT: &str = "libinteractive_result";

/// The branch that serves a call of one of this side's functions.
fn case(function: &Function) -> String {
    let (mut lines, mut clean_up) = (Vec::new(), Vec::new());
    for (name, parameter) in function.in_message_order() {
        let Some(rows) = parameter.lengths.first().map(|it| it.expression()) else {
            lines.extend(receive_value(PEER, parameter.primitive, &name));
            continue;
        };
        let (item, inner) = (type_name(parameter.primitive), inner_lengths(parameter));
        let is_bool = u8::from(parameter.primitive == Primitive::Bool);
        lines.push(format!("{item} (*{name}){inner} = ({item} (*){inner})"));
        lines.push(format!(
            "    libinteractive_get_array({PEER}, {rows}, sizeof *{name}, {is_bool});"
        ));
        clean_up.push(format!("free({name});"));
    }
    let Function { tag, name, .. } = function;
    let call = format!("{name}({});", comma_separated(function.variables()));
    lines.push(match function.result {
        Some(result) => format!("{} {RESULT} = {call}", type_name(result)),
        None => call,
    });
    lines.push(format!("libinteractive_begin({PEER}, {tag} + 1);"));
    if function.result.is_some() {
        lines.push(format!(
            "libinteractive_put({PEER}, &{RESULT}, sizeof {RESULT});"
        ));
    }
    lines.extend(clean_up);
    let body = indented(4, lines);
    format!("  case {tag}: {{\n{body}    return;\n  }}\n")
}

fn receive_value(peer: &str, primitive: Primitive, name: &str) -> [String; 2] {
    let is_bool = u8::from(primitive == Primitive::Bool);
    [
        format!("{} {name};", type_name(primitive)),
        format!("libinteractive_get({peer}, &{name}, sizeof {name}, {is_bool});"),
    ]
}

fn signature(function: &Function) -> String {
    let names = function.parameters.iter().map(|it| it.name.clone());
    signature_with(function, names)
}

fn signature_with(function: &Function, names: impl Iterator<Item = String>) -> String {
    let parameters = function.parameters.iter().zip(names);
    let mut parameters = comma_separated(parameters.map(|(parameter, name)| {
        let first = if parameter.is_array() { "[]" } else { "" };
        let item = type_name(parameter.primitive);
        format!("{item} {name}{first}{}", inner_lengths(parameter))
    }));
    if parameters.is_empty() {
        parameters += "void";
    }
    let result = function.result.map_or("void", type_name);
    format!("{result} {}({parameters})", function.name)
}

fn inner_lengths(parameter: &Parameter) -> String {
    let inner = parameter.lengths.iter().skip(1);
    inner.map(|it| format!("[{}]", it.expression())).collect()
}

fn type_name(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Bool => "bool",
        Primitive::Char => "char",
        Primitive::Short => "short",
        Primitive::Int => "int",
        Primitive::Long => "long long",
        Primitive::Float => "float",
        Primitive::Double => "double",
    }
}
