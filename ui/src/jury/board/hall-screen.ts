// Opens a hall screen from the console.

import { isDesktop, openProjector } from '$lib/desktop';
import { link } from '$lib/router.svelte';

/** Opens the projector or the resolver in a window of its own. */
export async function openScreen(screen: 'projector' | 'resolver', contest: string): Promise<void> {
  const address = link(screen, contest);
  if (isDesktop) await openProjector(address);
  else open(address, '_blank');
}
