<!-- Links to what teams get after a contest: sheets, certificates, medals and appeals. -->
<script lang="ts">
  import { Button, Card } from '$lib/components';
  import { getContests } from '../contests';
  import { t } from '../handouts/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';

  const [contest, contests] = [getJuryContest(), getContests()];
  const isNeeded: Record<keyof typeof t.links, boolean> = $derived({
    sheets: contest.shows('appeals', contest.isScored),
    certificates: true,
    awards: contest.shows('medals', contest.view.settings.awarding.categories.length > 0),
    appeals: contest.shows('appeals', contest.isScored),
    rankings: contests.own.length > 1,
  });
  const links = $derived(optionsOf(t.links).filter(([section]) => isNeeded[section]));
</script>

<Card title={t.title} flush>
  <ul class="plain divided">
    {#each links as [section, description] (section)}
      <li class="row">
        <div class="grow">
          <strong>{common.sections[section]}</strong>
          <p class="muted small">{description}</p>
        </div>
        <Button small label={common.on(t.open, common.sections[section])} href={juryLink(section)}>
          {t.open}
        </Button>
      </li>
    {/each}
  </ul>
</Card>
