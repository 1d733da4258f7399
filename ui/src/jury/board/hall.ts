import { isDesktop, openProjector } from '$lib/desktop';
import { link } from '$lib/router.svelte';

/** Opens a screen for the hall in a window of its own. */
export async function openScreen(screen: 'projector' | 'resolver', contest: string): Promise<void> {
  const address = link(screen, contest);
  if (isDesktop) await openProjector(address);
  else open(address, '_blank');
}
