<!-- The event's languages, and whether each is installed. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, confirmThen, Loaded, Notice, Table } from '$lib/components';
  import { formatNumber } from '$lib/format';
  import { Pencil, Plus, Trash, Undo2 } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import EditLanguage from './EditLanguage.svelte';
  import { t as all } from './text';

  interface Props {
    config: Api['Config'];
    onsave: (edited: Api['Config'], base: Api['Config']) => Promise<void>;
  }

  let { config, onsave }: Props = $props();

  const t = all.languages;
  const contest = getJuryContest();
  const { overrides, additions } = $derived(config.languages);
  const canEdit = $derived(session.user?.is_at_host ?? false);
  let edited: Api['LanguageView'] | 'new' | undefined = $state.raw();

  async function save(languages: Api['LanguageSettings']) {
    await onsave({ ...config, languages }, config);
    await contest.languages.refresh();
  }

  const forget = (id: string) =>
    save({
      overrides: Object.fromEntries(Object.entries(overrides).filter(([other]) => other !== id)),
      additions: additions.filter((it) => it.id !== id),
    });

  const remove = ({ id, name }: Api['LanguageView']) =>
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: common.remove, danger: true },
      () => forget(id),
    );
</script>

{#if !canEdit}<Notice>{common.atHostOnly}</Notice>{/if}
<Loaded resource={contest.languages}>
  {#snippet children(languages)}
    <Card title={all.tabs.languages} flush>
      {#snippet actions()}{#if canEdit}<Button small icon={Plus} onclick={() => (edited = 'new')}>
            {t.add}
          </Button>{/if}{/snippet}
      <Table
        label={all.tabs.languages}
        items={languages}
        key={(it) => it.id}
        columns={[
          strings.language,
          t.version,
          [t.factors, 'number'],
          canEdit && [common.actions, 'quiet shrink'],
        ]}
      >
        {#snippet row(language)}
          {@const isAdded = additions.some((it) => it.id === language.id)}
          <th scope="row">
            {language.name}
            {#if isAdded}<Badge tone="accent">
                {t.added}
              </Badge>{:else if language.id in overrides}<Badge tone="accent">
                {t.changed}
              </Badge>{/if}
          </th>
          <td>
            {#if language.version}{language.version}{:else}<Badge tone="warn">{t.missing}</Badge>
              <code>{language.install_hint}</code>{/if}
          </td>
          <td class="number">
            ×{formatNumber(language.time_factor)}, ×{formatNumber(language.memory_factor)}
          </td>
          {#if canEdit}
            <td class="number">
              {#if isAdded}
                <Button
                  kind="quiet"
                  small
                  icon={Trash}
                  label={common.on(common.remove, language.name)}
                  onclick={() => remove(language)}
                />
              {:else if language.id in overrides}
                <Button
                  kind="quiet"
                  small
                  icon={Undo2}
                  label={common.on(t.reset, language.name)}
                  onclick={() => forget(language.id)}
                />
              {/if}
              <Button
                kind="quiet"
                small
                icon={Pencil}
                label={common.on(common.edit, language.name)}
                onclick={() => (edited = language)}
              />
            </td>
          {/if}
        {/snippet}
      </Table>
    </Card>
  {/snippet}
</Loaded>

{#if edited}
  {@const opened = edited === 'new' ? undefined : edited}
  <EditLanguage
    language={contest.languages.value?.find((it) => it.id === opened?.id) ?? opened}
    settings={{ overrides, additions }}
    onsave={save}
    onclose={() => (edited = undefined)}
  />
{/if}
