//! The functions that an `.idl` file declares.

use super::Side;

/// The largest array that a call can carry. It keeps a solution from using up `Main`'s memory.
pub(super) const MAX_ARRAY_BYTES: u64 = 256 << 20;

pub(crate) struct Idl {
    /// The file's name without `.idl`. It names the header and the solution's source.
    pub module: String,
    pub(super) main: Interface,
    /// The solution's interfaces.
    pub(super) interfaces: Vec<Interface>,
}

pub(super) struct Interface {
    pub name: String,
    pub functions: Vec<Function>,
}

pub(super) struct Function {
    /// Even, and different for each function of the file.
    pub tag: usize,
    pub name: String,
    pub result: Option<Primitive>,
    pub parameters: Vec<Parameter>,
    /// The function may end its process, and the caller then ends successfully too.
    pub may_exit: bool,
}

pub(super) struct Parameter {
    pub name: String,
    pub primitive: Primitive,
    /// Empty for a single value. Only the first can be a parameter.
    pub lengths: Vec<Length>,
}

#[derive(Clone, Copy)]
pub(super) enum Length {
    Constant(u64),
    /// The position of an earlier `int` parameter.
    Parameter(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Primitive {
    Bool,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
}

impl Idl {
    /// How many processes of the solution run.
    pub fn processes(&self) -> usize {
        self.interfaces.len()
    }

    /// The interfaces that a side implements.
    pub(super) fn served_by(&self, side: Side) -> &[Interface] {
        match side {
            Side::Main => std::slice::from_ref(&self.main),
            Side::Solution => &self.interfaces,
        }
    }

    /// The interfaces that a side calls. Each has a pair of pipes, numbered by its position here.
    pub(super) fn peers_of(&self, side: Side) -> &[Interface] {
        match side {
            Side::Main => self.served_by(Side::Solution),
            Side::Solution => self.served_by(Side::Main),
        }
    }

    pub(super) fn functions_of(&self, side: Side) -> impl Iterator<Item = &Function> {
        self.served_by(side).iter().flat_map(|it| &it.functions)
    }

    pub(super) fn functions(&self) -> impl Iterator<Item = &Function> {
        self.functions_of(Side::Main)
            .chain(self.functions_of(Side::Solution))
    }
}

impl Function {
    /// The parameters in the order of a message, each with the name that the glue gives it.
    pub fn in_message_order(&self) -> Vec<(String, &Parameter)> {
        let mut parameters = Vec::from_iter(self.variables().zip(&self.parameters));
        parameters.sort_by_key(|(_, parameter)| parameter.is_array());
        parameters
    }

    /// The glue's names for the parameters.
    pub fn variables(&self) -> impl Iterator<Item = String> {
        (0..self.parameters.len()).map(variable)
    }
}

impl Parameter {
    pub fn is_array(&self) -> bool {
        !self.lengths.is_empty()
    }

    /// The size of one item of an array's first dimension.
    pub fn row_bytes(&self) -> u64 {
        let inner = self.lengths.iter().skip(1);
        inner.fold(self.primitive.bytes(), |bytes, length| match length {
            Length::Constant(count) => bytes.saturating_mul(*count),
            Length::Parameter(_) => bytes,
        })
    }
}

impl Length {
    /// The length in the glue's code.
    pub fn expression(self) -> String {
        match self {
            Self::Constant(count) => count.to_string(),
            Self::Parameter(position) => variable(position),
        }
    }
}

impl Primitive {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "bool" => Self::Bool,
            "char" => Self::Char,
            "short" => Self::Short,
            "int" => Self::Int,
            "long" => Self::Long,
            "float" => Self::Float,
            "double" => Self::Double,
            _ => return None,
        })
    }

    pub fn bytes(self) -> u64 {
        match self {
            Self::Bool | Self::Char => 1,
            Self::Short => 2,
            Self::Int | Self::Float => 4,
            Self::Long | Self::Double => 8,
        }
    }
}

fn variable(position: usize) -> String {
    format!("{}_{position}", super::PREFIX)
}
