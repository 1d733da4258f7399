<!-- Exports for after the contest: the whole contest as a package, and a site to publish. -->
<script lang="ts">
  import { address, api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Checkbox, Notice } from '$lib/components';
  import { Download, EyeOff } from '$lib/icons';
  import { strings } from '$lib/text';
  import Warnings from '../components/Warnings.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t as all } from './text';

  const t = all.handOn;
  const contest = getJuryContest();
  const path = $derived({ contest: contest.id });
  const hasEnded = $derived(contest.view.last_phase === 'ended');
  let passwords = $state(false);
  let solutions = $state(false);
  let gaps: Api['PackageGap'][] | undefined = $state.raw();

  async function findGaps() {
    gaps = await unwrap(api.GET('/api/v1/contests/{contest}/package/gaps', { params: { path } }));
  }

  function describe({ problem, text }: Api['PackageGap']) {
    const known = problem ? contest.problem(problem) : undefined;
    return known ? `${known.label}. ${known.name}: ${text}` : text;
  }
</script>

{#snippet heading(name: string, description: string, href: string | undefined)}
  <div class="row">
    <div class="grow">
      <strong>{name}</strong>
      <p class="muted small">{description}</p>
    </div>
    <Button
      small
      icon={Download}
      label={common.on(strings.download, name)}
      disabled={!href}
      download
      {href}
    >
      {strings.download}
    </Button>
  </div>
{/snippet}

<Card title={t.title} flush>
  <ul class="plain divided">
    {#if session.isAdmin}
      <li class="stack tight">
        {@render heading(
          t.package,
          t.packageHint,
          address('/api/v1/contests/{contest}/package', path, { passwords: String(passwords) }),
        )}
        <Checkbox label={t.passwords} bind:checked={passwords} />
        <div><Button small onclick={findGaps}>{t.findGaps}</Button></div>
        {#if gaps?.length === 0}<Notice>{t.noGaps}</Notice>{/if}
        <Warnings warnings={gaps?.map(describe) ?? []} />
      </li>
    {/if}
    <li class="stack tight">
      {@render heading(
        t.site,
        hasEnded ? t.siteHint : t.siteWaits,
        hasEnded
          ? address(
              '/api/v1/contests/{contest}/exports/{file}',
              { ...path, file: 'site.zip' },
              { solutions: String(solutions) },
            )
          : undefined,
      )}
      <Checkbox label={t.solutions} bind:checked={solutions} />
      {#if hasEnded && contest.view.is_frozen}<Notice tone="warn" icon={EyeOff}>
          {t.siteReveals}
        </Notice>{/if}
    </li>
  </ul>
</Card>
