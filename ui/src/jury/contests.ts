// The event's contests, for pages that lead from one contest to another.

import { createContext } from 'svelte';
import type { Contests } from '$lib/api/contest.svelte';

export const [getContests, setContests] = createContext<Contests>();
