// Keyboard handling that controls share.

/** Keeps a held Enter key from pressing a button, or sending a form, again and again. */
export function ignoreHeldEnter(event: KeyboardEvent): void {
  const isPress = event.target instanceof Element && event.target.matches('button, input');
  if (event.repeat && event.key === 'Enter' && isPress) event.preventDefault();
}
