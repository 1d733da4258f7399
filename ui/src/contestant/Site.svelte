<!-- The root of the contestant site. -->
<script lang="ts">
  import Connected from '$lib/api/Connected.svelte';
  import Home from './Home.svelte';
</script>

<Connected><Home /></Connected>
