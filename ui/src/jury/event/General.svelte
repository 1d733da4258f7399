<!-- The event's general settings: name, judging, backups and network. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Button,
    Card,
    Checkbox,
    Facts,
    Form,
    NumberField,
    TextField,
    toast,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import PathField from '$lib/desktop/PathField.svelte';
  import { formatMoment } from '$lib/format';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import ListField from '../components/ListField.svelte';
  import { common } from '../text';
  import { t } from './text';

  interface Props {
    config: Api['Config'];
    host: Api['HostView'];
    onsave: (config: Api['Config']) => Promise<void>;
  }

  let { config, host, onsave }: Props = $props();

  const contest = getJuryContest();
  const draft = $state(copyOf(() => config));
  let name = $state(copyOf(() => host.name));
  const isAtHost = $derived(session.user?.is_at_host);

  async function save() {
    for (const field of ['listen', 'metrics', 'backup_folder'] as const)
      draft[field] = draft[field]?.trim() || null;
    await onsave({ ...draft, languages: config.languages });
    if (name !== host.name) await unwrap(api.PUT('/api/v1/host', { body: { name } }));
    toast(strings.saved);
  }

  async function backUp() {
    await unwrap(api.POST('/api/v1/backups'));
    await contest.host.refresh();
    toast(t.backedUp);
  }
</script>

<Form action={t.save} sticky onsubmit={save}>
  <div class="columns">
    <div class="stack">
      <Card title={t.event}>
        <TextField label={t.name} required bind:value={name} />
        <ListField label={t.canned} hint={t.cannedHint} bind:items={draft.canned_answers} />
        <ListField
          label={t.printCommand}
          hint={isAtHost ? t.printCommandHint : common.atHostOnly}
          separator=" "
          literal
          disabled={!isAtHost}
          bind:items={draft.print_command}
        />
        <Facts
          facts={[
            [t.folder, host.folder],
            [t.version, host.version],
          ]}
        />
      </Card>
      <Card title={t.judging}>
        <NumberField label={t.slots} hint={t.slotsHint} min={0} optional bind:value={draft.slots} />
        <NumberField
          label={t.deadline}
          hint={t.deadlineHint}
          min={1}
          bind:value={draft.job_deadline_seconds}
        />
        <Checkbox label={t.keepFiles} bind:checked={draft.keep_job_files} />
      </Card>
    </div>
    <div class="stack">
      <Card title={t.backups} hint={t.backupsHint}>
        {#snippet actions()}<Button small disabled={!host.has_backup_folder} onclick={backUp}>
            {t.backUp}
          </Button>{/snippet}
        {#if isAtHost}
          <PathField
            label={t.backupFolder}
            hint={t.backupFolderHint}
            browse={common.browse}
            bind:value={draft.backup_folder}
          />
        {:else}
          <TextField
            label={t.backupFolder}
            hint={common.atHostOnly}
            literal
            disabled
            value={draft.backup_folder}
          />
        {/if}
        <NumberField label={t.backupInterval} min={1} bind:value={draft.backup_interval_seconds} />
        {#if host.backup.made}<p class="muted small typed">
            {t.lastBackup(formatMoment(host.backup.made), host.backup.folder ?? '')}
          </p>{/if}
      </Card>
      <Card title={t.network} hint={t.networkHint}>
        <TextField
          label={t.listen}
          hint={t.listenHint}
          placeholder="0.0.0.0:8080"
          literal
          bind:value={draft.listen}
        />
        <TextField label={t.metrics} hint={t.metricsHint} literal bind:value={draft.metrics} />
        <Checkbox label={t.https} hint={t.httpsHint} bind:checked={draft.https} />
        <Checkbox label={t.seatSignIn} bind:checked={draft.seat_sign_in} />
      </Card>
    </div>
  </div>
</Form>
