//! The organizations' logos in a contest package.

use std::collections::BTreeMap;

use bytesize::ByteSize;

use super::icpc::data_file;
use super::settings::name;
use crate::error::ReadError;
use crate::message::list_names;
use crate::package::Package;

const MAX_LOGO: ByteSize = ByteSize::mib(1);
const PNG_START: &[u8] = b"\x89PNG\r\n\x1a\n";

/// For each organization's name, the path of its smallest PNG logo. Boards show logos small.
pub(super) fn find(
    folder: &Package,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<String, String>, ReadError> {
    let (mut logos, mut unusable) = (BTreeMap::new(), Vec::new());
    if !folder.is_dir("organizations") {
        return Ok(logos);
    }
    let file = data_file(folder, "organizations")?;
    for item in file.iter().flat_map(|(_, file)| file.root().items()) {
        let title = name(&item.get("formal_name"))?.or(name(&item.get("name"))?);
        let Some((id, title)) = name(&item.get("id"))?.zip(title) else {
            continue;
        };
        let mut files = folder.list(&format!("organizations/{id}"));
        files.retain(|it| !it.is_dir && it.name.starts_with("logo"));
        files.sort_by_key(|it| folder.size(&it.path));
        let is_usable = |path: &&String| {
            folder.size(path).is_some_and(|size| size <= MAX_LOGO)
                && folder.peek(path, 8) == PNG_START
        };
        match files.iter().map(|it| &it.path).find(is_usable) {
            Some(path) => drop(logos.insert(title, path.clone())),
            None => unusable.extend(files.into_iter().map(|it| it.path)),
        }
    }
    if !unusable.is_empty() {
        warnings.push(format!(
            "These logos are left out, since a logo is a PNG file of at most 1 MiB: {}.",
            list_names(&unusable)
        ));
    }
    Ok(logos)
}
