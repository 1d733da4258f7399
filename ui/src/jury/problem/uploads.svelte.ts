// The chosen files that are on their way to the host. A form cannot be saved without them.

export const pending = $state({ uploads: 0 });
