//! Reads an `.idl` file.
//!
//! ```text
//! file      = interface, interface, {interface}
//! interface = {"[ShmSize(" number ")]"} "interface" name "{" {function} "};"
//! function  = {"[NoReturn]"} (type | "void") name "(" [parameter {"," parameter}] ");"
//! parameter = {"[Range(" bound "," bound ")]"} type {"[" bound "]"} name
//! bound     = number | the name of an earlier parameter
//! ```
//!
//! `ShmSize` and `Range` size omegaUp's shared memory, and limit no call. They are read and dropped.

use std::collections::BTreeSet;

use bytesize::ByteSize;

use super::PREFIX;
use super::idl::{Function, Idl, Interface, Length, MAX_ARRAY_BYTES, Parameter, Primitive};
use super::tokens::{IdlError, Tokens};

const MAX_PROCESSES: usize = 32;
const MAX_FUNCTIONS: usize = 256;
const MAX_PARAMETERS: usize = 64;
const MAX_DIMENSIONS: usize = 8;
const MAX_NAME_BYTES: usize = 100;
const TYPES: &str = "bool, char, short, int, long, float or double";
const KEYWORDS: &str = include_str!("text/keywords.txt");

struct Parser<'a> {
    tokens: Tokens<'a>,
    interface_names: BTreeSet<String>,
    function_names: BTreeSet<String>,
}

pub(crate) fn parse(module: &str, source: &str) -> Result<Idl, IdlError> {
    let mut parser = Parser {
        tokens: Tokens::new(source)?,
        interface_names: BTreeSet::new(),
        function_names: BTreeSet::new(),
    };
    let main = parser.interface()?;
    let mut interfaces = Vec::new();
    while parser.tokens.peek().is_some() {
        interfaces.push(parser.interface()?);
    }
    if interfaces.iter().all(|it| it.functions.is_empty()) {
        let fault = "the solution has no function; declare one in an interface after Main";
        return Err(parser.tokens.error(fault));
    }
    Ok(Idl {
        module: module.to_owned(),
        main,
        interfaces,
    })
}

/// Whether files and a Python module can have this name, beside those of `Main` and the glue.
pub(crate) fn is_module_name(name: &str) -> bool {
    is_name(&name.replace('-', "_"))
        && !name.eq_ignore_ascii_case("Main")
        && !name.starts_with(PREFIX)
}

fn is_name(word: &str) -> bool {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.chars().all(is_plain)
        && word.len() <= MAX_NAME_BYTES
}

impl Parser<'_> {
    fn interface(&mut self) -> Result<Interface, IdlError> {
        while self.tokens.accept("[") {
            self.expect_all(&["ShmSize", "("])?;
            self.tokens.read("a size", |it| it.parse::<u64>().ok())?;
            self.expect_all(&[")", "]"])?;
        }
        self.tokens.expect("interface")?;
        let name = self.name()?;
        let is_main = self.interface_names.is_empty();
        self.require(!is_main || name == "Main", || {
            format!("the first interface is the jury's, so call it Main, not {name}")
        })?;
        let is_new = self.interface_names.insert(name.clone());
        self.require(is_new, || format!("two interfaces are called {name}"))?;
        self.require(self.interface_names.len() <= MAX_PROCESSES + 1, || {
            format!("a solution has at most {MAX_PROCESSES} interfaces")
        })?;
        self.tokens.expect("{")?;
        let mut functions = Vec::new();
        while !self.tokens.accept("}") {
            functions.push(self.function(is_main)?);
        }
        self.tokens.expect(";")?;
        Ok(Interface { name, functions })
    }

    fn function(&mut self, is_main: bool) -> Result<Function, IdlError> {
        // Any function of Main may end the test.
        let mut may_exit = is_main;
        while self.tokens.accept("[") {
            self.expect_all(&["NoReturn", "]"])?;
            may_exit = true;
        }
        let expected = format!("a function's result (void, {TYPES}) or \"}}\"");
        let result = match self.tokens.accept("void") {
            true => None,
            false => Some(self.tokens.read(&expected, Primitive::named)?),
        };
        self.require(self.tokens.peek() != Some("["), || {
            "a function cannot return an array; pass it to a function of the other side".into()
        })?;
        let name = self.name()?;
        let tag = 2 * self.function_names.len();
        let is_new = self.function_names.insert(name.clone());
        self.require(is_new, || format!("two functions are called {name}"))?;
        self.require(name != "main", || "a function cannot be called main".into())?;
        self.require(self.function_names.len() <= MAX_FUNCTIONS, || {
            format!("a file has at most {MAX_FUNCTIONS} functions")
        })?;
        self.tokens.expect("(")?;
        let mut parameters = Vec::new();
        let mut has_more = !self.tokens.accept(")");
        while has_more {
            parameters.push(self.parameter(&parameters)?);
            has_more = self.tokens.read("\",\" or \")\"", |sign| {
                [",", ")"].contains(&sign).then_some(sign == ",")
            })?;
        }
        self.tokens.expect(";")?;
        Ok(Function {
            tag,
            name,
            result,
            parameters,
            may_exit,
        })
    }

    fn parameter(&mut self, earlier: &[Parameter]) -> Result<Parameter, IdlError> {
        while self.tokens.accept("[") {
            self.expect_all(&["Range", "("])?;
            for sign in [",", ")"] {
                self.tokens.read("a number or an earlier parameter", |it| {
                    let is_earlier = earlier.iter().any(|other| other.name == it);
                    (is_earlier || it.parse::<i64>().is_ok()).then_some(())
                })?;
                self.tokens.expect(sign)?;
            }
            self.tokens.expect("]")?;
        }
        let expected = format!("a parameter's type ({TYPES})");
        let primitive = self.tokens.read(&expected, Primitive::named)?;
        let mut lengths = Vec::new();
        while self.tokens.accept("[") {
            lengths.push(self.length(earlier, lengths.is_empty())?);
            self.tokens.expect("]")?;
        }
        let parameter = Parameter {
            name: self.name()?,
            primitive,
            lengths,
        };
        let name = &parameter.name;
        self.require(earlier.iter().all(|other| other.name != *name), || {
            format!("two parameters are called {name}")
        })?;
        self.require(earlier.len() < MAX_PARAMETERS, || {
            format!("a function has at most {MAX_PARAMETERS} parameters")
        })?;
        self.require(parameter.lengths.len() <= MAX_DIMENSIONS, || {
            format!("an array has at most {MAX_DIMENSIONS} dimensions")
        })?;
        let rows = match parameter.lengths.first() {
            Some(Length::Constant(rows)) => *rows,
            _ => 1,
        };
        let bytes = parameter.row_bytes().saturating_mul(rows);
        self.require(bytes <= MAX_ARRAY_BYTES, || {
            format!("{name} takes more than {}", ByteSize(MAX_ARRAY_BYTES))
        })?;
        Ok(parameter)
    }

    fn length(&mut self, earlier: &[Parameter], is_first: bool) -> Result<Length, IdlError> {
        let expected = match is_first {
            true => "a length: a number above 0, or an earlier int parameter",
            false => "a number above 0, since only an array's first length can be a parameter",
        };
        self.tokens.read(expected, |token| {
            let constant = token.parse().ok().filter(|count| *count > 0);
            let position = earlier.iter().position(|it| {
                is_first && it.name == token && it.primitive == Primitive::Int && !it.is_array()
            });
            constant
                .map(Length::Constant)
                .or(position.map(Length::Parameter))
        })
    }

    fn name(&mut self) -> Result<String, IdlError> {
        let expected = format!("a name of at most {MAX_NAME_BYTES} ASCII letters and digits");
        let name = self
            .tokens
            .read(&expected, |it| is_name(it).then_some(it))?;
        let is_keyword = KEYWORDS.split_whitespace().any(|word| word == name);
        self.require(!is_keyword && !name.starts_with(PREFIX), || {
            format!("{name} is reserved in C, C++, Java, Python or the glue; choose another name")
        })?;
        Ok(name.to_owned())
    }

    fn expect_all(&mut self, wanted: &[&str]) -> Result<(), IdlError> {
        wanted.iter().try_for_each(|it| self.tokens.expect(it))
    }

    fn require(&self, holds: bool, fault: impl FnOnce() -> String) -> Result<(), IdlError> {
        match holds {
            true => Ok(()),
            false => Err(self.tokens.error(fault())),
        }
    }
}
