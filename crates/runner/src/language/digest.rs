//! A language's digest, which is part of every rejudge key.
//!
//! Events store those keys, so the text that is hashed is fixed: its names stay as they are here,
//! whatever the types and fields are called.

use std::fmt;
use std::sync::Arc;

use podium_problem_core::languages::LanguageDefinition;

use super::{HostAccess, Toolchain};

pub(super) fn of(
    definition: &LanguageDefinition,
    toolchain: &Result<Arc<Toolchain>, String>,
) -> String {
    let definition = fmt::from_fn(|text| write_definition(definition, text));
    let toolchain = toolchain
        .as_ref()
        .map(|toolchain| fmt::from_fn(|text| write_toolchain(toolchain, text)));
    blake3::hash(format!("{definition:?} {toolchain:?}").as_bytes()).to_string()
}

/// A new field that changes how programs run must be written too, but only when it does not have
/// its default, so that stored keys stay valid.
fn write_definition(definition: &LanguageDefinition, text: &mut fmt::Formatter) -> fmt::Result {
    let LanguageDefinition {
        id,
        extensions,
        compile,
        run,
        version,
        time_factor,
        memory_factor,
        runtime_memory_mib,
        environment,
        out_of_memory,
        keep,
        shows,
        platform,
        utf8_sources,
        lone_file_name,
        entry_pattern,
        signature,
        speedups,
        sample,
        install_hint,
        memory_errors,
        dialects,
        // These do not change how a program is compiled or run.
        name: _,
        loose_signature: _,
        may_contain: _,
        has_entry_point: _,
        comments: _,
        highlighting: _,
        dependencies: _,
        package_rank: _,
        not_in_packages: _,
        judge_names: _,
        variant_of: _,
        is_replaceable: _,
    } = definition;
    let mut fields = text.debug_struct("LanguageDefinition");
    fields
        .field("id", id)
        .field("name", &"")
        .field("extensions", extensions)
        .field("compile", compile)
        .field("run", run)
        .field("version", version)
        .field("time_factor", time_factor)
        .field("memory_factor", memory_factor)
        .field("runtime_memory_mib", runtime_memory_mib)
        .field("environment", environment)
        .field("out_of_memory", out_of_memory)
        .field("keep", keep)
        .field("shows", shows)
        .field("platform", platform)
        .field("utf8_sources", utf8_sources)
        .field("lone_file_name", lone_file_name)
        .field("entry_pattern", entry_pattern)
        .field("signature", signature)
        .field("speedups", speedups)
        .field("sample", sample)
        .field("install_hint", install_hint);
    if !memory_errors.is_empty() || !dialects.is_empty() {
        let json = serde_json::json!([memory_errors, dialects]);
        fields.field("rules", &json.to_string());
    }
    fields.finish()
}

fn write_toolchain(toolchain: &Toolchain, text: &mut fmt::Formatter) -> fmt::Result {
    let Toolchain {
        compile,
        run,
        version,
        home,
        stamp,
        access:
            HostAccess {
                shown,
                search_path,
                probes_network,
            },
    } = toolchain;
    let access = fmt::from_fn(|text| {
        text.debug_struct("View")
            .field("shown", shown)
            .field("search_path", search_path)
            .field("probes_network", probes_network)
            .finish()
    });
    text.debug_struct("Toolchain")
        .field("compile", compile)
        .field("run", run)
        .field("version", version)
        .field("home", home)
        .field("stamp", stamp)
        .field("view", &access)
        .finish()
}
