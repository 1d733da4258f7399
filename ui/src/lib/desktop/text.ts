// Text that only the desktop window shows.

export const t = {
  saved: 'File saved',
  showInFolder: 'Show in folder',
};
