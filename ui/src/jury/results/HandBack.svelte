<!-- Links to what teams get after a contest: sheets, certificates, medals and appeals. -->
<script lang="ts">
  import { Button, Card } from '$lib/components';
  import { getContests } from '../contests';
  import { t } from '../handouts/text';
  import { juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';

  const contests = getContests();
  const links = $derived(
    optionsOf(t.links).filter(([section]) => section !== 'rankings' || contests.own.length > 1),
  );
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
