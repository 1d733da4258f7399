// Saves some of a contest's settings from another page than the settings page.

import { api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import { toast } from '$lib/components';
import { copyOf } from '$lib/copy.svelte';
import { strings } from '$lib/text';
import { saveOrAsk } from './disclosure';
import type { JuryContest } from './jury-contest.svelte';

/** The other settings stay as the page knows them, and are refused if they have changed since. */
export async function saveSettings(
  contest: JuryContest,
  changes: Partial<Api['ContestSettings']>,
): Promise<void> {
  const base = contest.view.settings;
  const settings = { ...base, ...copyOf(() => changes) };
  await saveOrAsk(contest, { action: 'edit_settings', settings }, () =>
    unwrap(
      api.PUT('/api/v1/contests/{contest}', {
        ...contest.requestOptions,
        body: { ...settings, base },
      }),
    ),
  );
  toast(strings.saved);
}
