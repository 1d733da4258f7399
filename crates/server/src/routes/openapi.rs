//! The OpenAPI document that describes the routes.

use podium_contest::Refusal;
use utoipa::OpenApi;
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn};
use utoipa::openapi::{self, ContentBuilder, ObjectBuilder, Ref, Required, ResponseBuilder, Type};

use super::contest_api::{self, ContestApiRefusal};
use crate::live::{ClientMessage, ServerMessage};

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Podium",
        description = "Times are milliseconds; moments count them from 1970 UTC."
    ),
    components(schemas(Refusal, ContestApiRefusal, ClientMessage, ServerMessage))
)]
struct Document;

/// The document without any route.
pub fn skeleton() -> openapi::OpenApi {
    Document::openapi()
}

pub fn openapi() -> openapi::OpenApi {
    let mut document = super::routes().into_openapi();
    for (path, item) in &mut document.paths.paths {
        let operations = [
            &mut item.get,
            &mut item.post,
            &mut item.put,
            &mut item.patch,
            &mut item.delete,
        ];
        operations
            .into_iter()
            .flatten()
            .for_each(|operation| complete(path, operation));
    }
    document
}

/// Adds what every route would otherwise repeat: its path's parameters, and the form of a refusal.
fn complete(path: &str, operation: &mut Operation) {
    let names = path
        .split('/')
        .filter_map(|it| it.strip_prefix('{')?.strip_suffix('}'));
    for name in names {
        let kind = if matches!(name, "number" | "index") {
            Type::Integer
        } else {
            Type::String
        };
        let parameter = ParameterBuilder::new()
            .name(name)
            .parameter_in(ParameterIn::Path)
            .required(Required::True)
            .schema(Some(ObjectBuilder::new().schema_type(kind)));
        operation
            .parameters
            .get_or_insert_default()
            .push(parameter.build().into());
    }
    let form = match contest_api::serves(path) {
        true => "ContestApiRefusal",
        false => "Refusal",
    };
    let refusal = ContentBuilder::new().schema(Some(Ref::from_schema_name(form)));
    let refused = ResponseBuilder::new()
        .description("Refused")
        .content("application/json", refusal.build());
    operation
        .responses
        .responses
        .insert("default".into(), refused.build().into());
    // Operation ids must be unique, but handlers in different files can have the same name.
    operation.operation_id = None;
}
