// Copying text to the clipboard.

/** Copies through a selection, because pages on plain HTTP have no `navigator.clipboard`. */
export function copyText(text: string): boolean {
  const focused = document.activeElement;
  const holder = document.createElement('textarea');
  holder.className = 'sr-only';
  holder.style.position = 'fixed';
  holder.value = '.';
  // The selection only allows the command. Copied from it, the text would be as it is drawn, with
  // other spaces and line ends.
  let isSet = false;
  holder.oncopy = (event) => {
    event.preventDefault();
    event.clipboardData?.setData('text/plain', text);
    isSet = event.clipboardData !== null;
  };
  // Everything outside an open dialog is inert, and so cannot be selected.
  (focused?.closest('dialog') ?? document.body).append(holder);
  holder.select();
  document.execCommand('copy');
  holder.remove();
  if (focused instanceof HTMLElement) focused.focus();
  return isSet;
}
