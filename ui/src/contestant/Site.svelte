<script lang="ts">
  import Connected from '$lib/api/Connected.svelte';
  import Lobby from './Lobby.svelte';
</script>

<Connected><Lobby /></Connected>
