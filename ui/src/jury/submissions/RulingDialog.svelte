<!--
  A dialog for a ruling. If the submission gets another ruling or verdict meanwhile, it shows both
  sides, and waits for the judge to choose.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Dialog, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import type { AnyDraft } from '$lib/draft.svelte';
  import { formatScore } from '$lib/format';
  import { isSame } from '$lib/merge';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { numberOf } from './list.svelte';
  import { baseOf, rule } from './ruling';
  import { t } from './text';

  interface Props {
    submission: Api['SubmissionView'];
    title: string;
    action: string;
    danger?: boolean;
    /** What the judge has typed. */
    draft: AnyDraft;
    ruling: Api['Ruling'];
    /** The ruling in words. */
    summary: string;
    onclose: () => void;
    children: Snippet;
  }

  let { submission, draft, ruling, summary, onclose, children, ...looks }: Props = $props();

  const contest = getJuryContest();
  const current = $derived({ ...baseOf(submission), handler: null });
  let base = $state.raw(copyOf(() => current));
  let isSent = $state(false);
  const needsPassword = $derived(
    ruling.action === 'override' && contest.view.settings.overrides_need_password,
  );
  /** Not part of the draft, which the browser stores. */
  const signature = $state({
    username: session.user?.is_window ? '' : (session.user?.username ?? ''),
    password: '',
  });

  const standing = $derived.by(() => {
    const { judgement, ignored, is_admitted } = submission.jury ?? {};
    return [
      judgement ? strings.verdicts[judgement.verdict] : t.noVerdict,
      judgement && contest.isScored && t.points(formatScore(judgement.points.score)),
      judgement?.overridden && t.overriddenFor(judgement.overridden),
      ignored && t.ignoredFor(ignored),
      is_admitted && t.admitted,
    ]
      .filter(Boolean)
      .join(' · ');
  });

  /** The draft, for which any change of the submission is one conflict with the whole ruling. */
  const guarded: AnyDraft = $derived({
    labels: { '': t.one(numberOf(submission)) },
    isRestored: draft.isRestored,
    isChanged: draft.isChanged,
    conflicts:
      isSent || isSame(base, current) ? [] : [{ path: [], mine: summary, theirs: standing }],
    discard: draft.discard,
    save: (send) => draft.save(send),
    settle(_, kept) {
      base = current;
      if (kept === 'mine') return;
      draft.discard();
      onclose();
    },
  });

  async function send() {
    isSent = true;
    try {
      await rule(submission.id, ruling, base, needsPassword ? signature : undefined);
    } catch (error) {
      isSent = false;
      throw error;
    }
  }
</script>

<Dialog {...looks} draft={guarded} onsubmit={send} {onclose}>
  <p class="muted typed">{t.now(standing)}</p>
  {@render children()}
  {#if needsPassword}
    <div class="columns fields">
      <TextField
        label={strings.signIn.username}
        hint={t.signatureHint}
        literal
        required
        bind:value={signature.username}
      />
      <TextField
        label={strings.signIn.password}
        type="password"
        autocomplete="off"
        required
        bind:value={signature.password}
      />
    </div>
  {/if}
</Dialog>
