//! What one precompiled header is made from.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// GCC's header that includes the whole standard library.
pub(super) const WHOLE_LIBRARY: &str = "bits/stdc++.h";

/// The headers that mean the same in any order, and so may be read ahead of their turn.
pub(super) const ORDER_FREE_HEADERS: &str = "\
    algorithm any array atomic bit bits/stdc++.h bitset charconv chrono compare complex concepts \
    deque exception format forward_list fstream functional initializer_list iomanip ios iosfwd \
    iostream istream iterator limits list locale map memory mutex new numbers numeric optional \
    ostream queue random ranges ratio regex set span sstream stack stdexcept streambuf string \
    string_view thread tuple type_traits typeinfo unordered_map unordered_set utility valarray \
    variant vector \
    cassert cctype cerrno cfenv cfloat cinttypes climits clocale cmath csetjmp csignal cstdarg \
    cstddef cstdint cstdio cstdlib cstring ctime cwchar cwctype \
    assert.h ctype.h errno.h float.h inttypes.h limits.h math.h memory.h stdarg.h stdbool.h \
    stddef.h stdint.h stdio.h stdlib.h string.h time.h unistd.h \
    ext/pb_ds/assoc_container.hpp ext/pb_ds/priority_queue.hpp ext/pb_ds/tree_policy.hpp ext/rope";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Recipe {
    /// The `#pragma` and `#define` lines that come first, because the headers depend on them.
    pub settings: Vec<String>,
    pub headers: BTreeSet<String>,
}

impl Recipe {
    pub fn of_header(header: &str) -> Self {
        Self {
            settings: Vec::new(),
            headers: [header.to_owned()].into(),
        }
    }

    pub fn has_pragmas(&self) -> bool {
        self.settings.iter().any(|it| it.starts_with("#pragma"))
    }

    /// Whether a source that starts with `wanted` can use this header, and read the rest itself.
    ///
    /// After a pragma, a precompiled header leaves macros such as `__AVX2__` defined that a plain
    /// compile does not define. So no header may be read after it.
    pub fn serves(&self, wanted: &Self) -> bool {
        self == wanted
            || (self.settings == wanted.settings
                && !self.has_pragmas()
                && self.headers.is_subset(&wanted.headers))
    }

    pub fn text(&self) -> String {
        // Clang does not check the command line's macros against a precompiled header, as GCC does.
        let mut text = "#ifdef __clang__\n#error only for GCC\n#endif\n".to_owned();
        for setting in &self.settings {
            text += &format!("{setting}\n");
        }
        let (extensions, standard): (Vec<_>, Vec<_>) =
            self.headers.iter().partition(|it| it.starts_with("ext/"));
        for header in standard.into_iter().chain(extensions) {
            text += &format!("#include <{header}>\n");
        }
        text
    }
}
