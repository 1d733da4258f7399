// Copying text to the clipboard.

/** Copies through a selection, because pages on plain HTTP have no `navigator.clipboard`. */
export function copyText(text: string): boolean {
  const focused = document.activeElement;
  const holder = document.createElement('textarea');
  holder.className = 'sr-only';
  holder.style.position = 'fixed';
  holder.value = text;
  // Everything outside an open dialog is inert, and so cannot be selected.
  (focused?.closest('dialog') ?? document.body).append(holder);
  holder.select();
  const copied = document.execCommand('copy');
  holder.remove();
  if (focused instanceof HTMLElement) focused.focus();
  return copied;
}
