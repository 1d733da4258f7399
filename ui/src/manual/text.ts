// The text around the manual's pages.

export const t = {
  contents: 'Contents',
  search: 'Search the manual',
  noMatch: 'No page has all these words.',
};
