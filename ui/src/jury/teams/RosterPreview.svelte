<!-- The accounts that importing a roster would add or update. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Card, Table } from '$lib/components';
  import { strings } from '$lib/text';
  import Warnings from '../components/Warnings.svelte';
  import { t as sittings } from '../sittings/text';
  import { common } from '../text';
  import { t } from './text';

  let { plan }: { plan: Api['RosterPlan'] } = $props();

  const hasShifts = $derived(plan.accounts.some((it) => it.shift));
</script>

<Warnings warnings={plan.warnings} />
<div class="bounded">
  <Card flush>
    <Table
      label={t.planned}
      items={plan.accounts}
      long
      columns={[
        [t.id, 'shrink'],
        strings.team,
        t.organization,
        t.groups,
        hasShifts && sittings.shift,
        strings.signIn.username,
        strings.signIn.password,
        [common.status, 'shrink'],
      ]}
    >
      {#snippet row({ team, role, username, password, is_password_made, is_new, shift })}
        <td class="muted">{team?.id}</td>
        <th scope="row">{team?.name ?? common.roles[role]}</th>
        <td>{team?.organization}</td>
        <td>{team?.groups.join(', ')}</td>
        {#if hasShifts}<td>{shift}</td>{/if}
        <td class="mono">{username}</td>
        <td class={password ? 'mono' : 'muted'}>
          {password ?? (is_password_made ? t.madePassword : t.keptPassword)}
        </td>
        <td><Badge tone={is_new ? 'good' : 'info'}>{is_new ? t.isNew : t.isUpdate}</Badge></td>
      {/snippet}
    </Table>
  </Card>
</div>
