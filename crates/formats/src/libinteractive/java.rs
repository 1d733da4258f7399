//! The glue and the template for Java. Each interface is a class of static methods.

use super::idl::{Function, Idl, Interface, MAX_ARRAY_BYTES, Parameter, Primitive};
use super::{Side, comma_separated, fill, indented};

const PEER: &str = "libinteractive_peer";
const RESULT: &str = "libinteractive_result";

pub(super) fn template(idl: &Idl) -> String {
    let mut parts = Vec::new();
    if !idl.main.functions.is_empty() {
        let callable = idl.main.functions.iter();
        let lines = callable.map(|it| format!("//   static {};", signature(it)));
        parts.push(format!("// class Main:\n{}", indented(0, lines)));
    }
    for Interface { name, functions } in &idl.interfaces {
        let methods = Vec::from_iter(functions.iter().map(|function| {
            let body = match function.result {
                None => "",
                Some(Primitive::Bool) => "    return false;\n",
                Some(_) => "    return 0;\n",
            };
            let signature = signature(function);
            format!("  public static {signature} {{\n    // ...\n{body}  }}\n")
        }));
        let access = if *name == idl.module { "public " } else { "" };
        parts.push(format!(
            "{access}class {name} {{\n{}}}\n",
            methods.join("\n")
        ));
    }
    parts.join("\n")
}

pub(super) fn glue(idl: &Idl, side: Side) -> String {
    let (class, peers) = (side.glue_stem(), idl.peers_of(side));
    let mut stubs = String::new();
    for (peer, Interface { name, functions }) in peers.iter().enumerate() {
        stubs += &format!("\nclass {name} {{\n");
        stubs += &format!("  private static final {class} {PEER} = {class}.peers[{peer}];\n");
        stubs.extend(functions.iter().map(stub));
        stubs += "}\n";
    }
    let mut cases = String::new();
    for Interface { name, functions } in idl.served_by(side) {
        cases.extend(functions.iter().map(|function| case(name, function)));
    }
    let start = match side {
        Side::Main => "Main.main(arguments);",
        Side::Solution => "peers[0].await(-1, true);",
    };
    fill(
        include_str!("text/glue.java"),
        &[
            ("CLASS", &class),
            ("IS_MAIN", &(side == Side::Main).to_string()),
            ("PEERS", &peers.len().to_string()),
            ("MAX_ARRAY_BYTES", &MAX_ARRAY_BYTES.to_string()),
            ("START", start),
            ("CASES", cases.trim_end()),
            ("STUBS", stubs.trim_end()),
        ],
    )
}

/// A function of the other side, which sends the call and waits for the reply.
fn stub(function: &Function) -> String {
    let Function { tag, may_exit, .. } = function;
    let mut lines = vec![format!("{PEER}.put({tag});")];
    for (name, parameter) in function.in_message_order() {
        lines.extend(length_check(parameter, "checkSent"));
        lines.push(for_each_item(&name, parameter, |item| {
            format!("{PEER}.put({item});")
        }));
    }
    lines.push(format!("{PEER}.await({tag} + 1, {may_exit});"));
    lines.extend(function.result.map(|it| format!("return {};", get(it))));
    let signature = signature_with(function, function.variables());
    let body = indented(4, lines);
    format!("\n  public static {signature} {{\n{body}  }}\n")
}

/// The branch that serves a call of one of this side's functions.
fn case(class: &str, function: &Function) -> String {
    let mut lines = Vec::new();
    for (name, parameter) in function.in_message_order() {
        let (kind, value) = (parameter_type(parameter), get(parameter.primitive));
        if !parameter.is_array() {
            lines.push(format!("{kind} {name} = {value};"));
            continue;
        }
        let lengths = parameter.lengths.iter();
        let lengths = String::from_iter(lengths.map(|it| format!("[{}]", it.expression())));
        let item = type_name(parameter.primitive);
        lines.extend(length_check(parameter, "checkReceived"));
        lines.push(format!("{kind} {name} = new {item}{lengths};"));
        lines.push(for_each_item(&name, parameter, |item| {
            format!("{item} = {value};")
        }));
    }
    let Function { tag, name, .. } = function;
    let call = format!("{class}.{name}({});", comma_separated(function.variables()));
    lines.push(match function.result {
        Some(result) => format!("{} {RESULT} = {call}", type_name(result)),
        None => call,
    });
    lines.push(format!("{PEER}.put({tag} + 1);"));
    lines.extend(function.result.map(|_| format!("{PEER}.put({RESULT});")));
    let body = indented(8, lines);
    format!("      case {tag}: {{\n{body}        return true;\n      }}\n")
}

fn length_check(parameter: &Parameter, method: &str) -> Option<String> {
    let rows = parameter.lengths.first()?.expression();
    let row_bytes = parameter.row_bytes();
    Some(format!("{PEER}.{method}({rows}, {row_bytes});"))
}

/// Loops that run a statement on each item of an array, or the statement on a single value.
fn for_each_item(name: &str, parameter: &Parameter, statement: impl Fn(&str) -> String) -> String {
    let (mut loops, mut item) = (String::new(), name.to_owned());
    for (depth, length) in parameter.lengths.iter().enumerate() {
        let (index, length) = (format!("i{depth}"), length.expression());
        loops += &format!("for (int {index} = 0; {index} < {length}; {index}++) ");
        item += &format!("[{index}]");
    }
    loops + &statement(&item)
}

/// The expression that receives a value.
fn get(primitive: Primitive) -> String {
    let bytes = format!("{PEER}.take({})", primitive.bytes());
    match primitive {
        Primitive::Bool => format!("{bytes}.get() != 0"),
        Primitive::Char => format!("(char) ({bytes}.get() & 255)"),
        Primitive::Short => format!("{bytes}.getShort()"),
        Primitive::Int => format!("{bytes}.getInt()"),
        Primitive::Long => format!("{bytes}.getLong()"),
        Primitive::Float => format!("{bytes}.getFloat()"),
        Primitive::Double => format!("{bytes}.getDouble()"),
    }
}

fn signature(function: &Function) -> String {
    let names = function.parameters.iter().map(|it| it.name.clone());
    signature_with(function, names)
}

fn signature_with(function: &Function, names: impl Iterator<Item = String>) -> String {
    let parameters = function.parameters.iter().zip(names);
    let parameters = parameters.map(|(it, name)| format!("{} {name}", parameter_type(it)));
    let result = function.result.map_or("void", type_name);
    format!(
        "{result} {}({})",
        function.name,
        comma_separated(parameters)
    )
}

fn parameter_type(parameter: &Parameter) -> String {
    type_name(parameter.primitive).to_owned() + &"[]".repeat(parameter.lengths.len())
}

fn type_name(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Bool => "boolean",
        Primitive::Char => "char",
        Primitive::Short => "short",
        Primitive::Int => "int",
        Primitive::Long => "long",
        Primitive::Float => "float",
        Primitive::Double => "double",
    }
}
