// What the pages compute about a board: order, ranks, live changes and filters.

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { live } from '$lib/api/live.svelte';
import type { Api } from '$lib/api/types';
import { followBoard } from '$lib/board/live.svelte';
import { ranked, withChanges } from '$lib/board/ranking';
import Scoreboard from '$lib/board/Scoreboard.svelte';
import rankingCases from '../../tests/cases/ranking.json';
import { advance, answerRequests, inComponent, render } from './support.svelte';

/** A sequence of four boards. The last has the ranks W 1, Z 2, X 3 and Y 3, and then U. */
const { rules, boards } = rankingCases[0];
const TEAMS = [
  { id: 'X', name: 'Xerus', groups: ['north'] },
  { id: 'Y', name: 'Yaks', groups: ['south'], organization: 'Escuela Técnica' },
  { id: 'Z', name: 'Zebras', groups: ['north'] },
  { id: 'W', name: 'Wolves', groups: ['south'] },
  { id: 'U', name: 'Urchins', groups: ['north'] },
];
const PROBLEMS = ['A', 'B'].map((label) => ({ id: label, label, name: label }));

const boardResponse = (revision: number) =>
  Response.json({ revision, rules, teams: TEAMS, problems: PROBLEMS, rows: boards[revision].rows });

const rowsMessage = (revision: number) => ({
  type: 'rows',
  contest: 'main',
  kind: 'public',
  revision,
  rows: boards[revision].changes,
});

/** Opens the page's socket on a stand-in, and returns a function that delivers a message to it. */
function connect(): (message: object) => void {
  const sockets: FakeSocket[] = [];
  class FakeSocket {
    static OPEN = 1;
    onmessage?: (event: { data: string }) => void;
    close = vi.fn();
    constructor() {
      sockets.push(this);
    }
  }
  vi.stubGlobal('WebSocket', FakeSocket);
  live.start();
  onTestFinished(() => {
    live.stop();
    vi.unstubAllGlobals();
  });
  const deliver = (message: object) => sockets[0].onmessage?.({ data: JSON.stringify(message) });
  deliver({ type: 'clock', now: 0 });
  return deliver;
}

describe.for(rankingCases)('as on the server, $name', ({ boards }) => {
  test('order and ranks follow from the keys', () => {
    for (const { rows } of boards) {
      const stale = rows.toReversed().map((row) => ({ ...row, rank: row.rank && 99 }));
      expect(ranked(stale)).toEqual(rows);
    }
  });

  test('the changes lead from each board to the next', () => {
    let rows = boards[0].rows;
    for (const next of boards.slice(1)) {
      rows = withChanges(rows, next.changes);
      expect(rows).toEqual(next.rows);
    }
  });
});

describe('a live board', () => {
  /** Follows a board whose first fetch gives revision 0, and whose later fetches give the last. */
  function follow(firstResponse: Response | Promise<Response> = boardResponse(0)) {
    const deliver = connect();
    const respond = vi.fn(() => boardResponse(3)).mockReturnValueOnce(firstResponse);
    answerRequests(respond);
    const board = inComponent(() => followBoard(() => ({ contest: 'main', kind: 'public' }))).value;
    return { deliver, respond, rows: () => board.value?.rows };
  }

  test('applies consecutive changes without fetching again', async () => {
    const { deliver, respond, rows } = follow();
    await advance();
    for (const revision of [1, 2]) deliver(rowsMessage(revision));
    await advance(1000);
    expect(rows()).toEqual(boards[2].rows);
    expect(respond).toHaveBeenCalledOnce();
  });

  test('applies a change that arrives before the board does', async () => {
    let arrive!: (response: Response) => void;
    const { deliver, respond, rows } = follow(new Promise((resolve) => (arrive = resolve)));
    deliver(rowsMessage(1));
    arrive(boardResponse(0));
    await advance(1000);
    expect(rows()).toEqual(boards[1].rows);
    expect(respond).toHaveBeenCalledOnce();
  });

  test('is fetched again, and not patched, after a missed change', async () => {
    const { deliver, rows } = follow();
    await advance();
    deliver(rowsMessage(2));
    expect(rows()).toEqual(boards[0].rows);
    await advance(1000);
    expect(rows()).toEqual(boards[3].rows);
  });

  test.for([{ kind: 'jury' }, { contest: 'other' }])('ignores changes to %o', async (other) => {
    const { deliver, rows } = follow();
    await advance();
    deliver({ ...rowsMessage(1), ...other });
    await advance(1000);
    expect(rows()).toEqual(boards[0].rows);
  });
});

describe('a filtered board keeps the ranks of the whole board', () => {
  async function showBoard(categories: string[] = []) {
    answerRequests(() => boardResponse(3));
    const settings = { awarding: { categories } };
    const contest = { id: 'main', phase: 'running', settings } as Api['ContestView'];
    const page = render(Scoreboard, { contest });
    await advance();
    const textOf = (selector: string, row: Element) =>
      row.querySelector(selector)?.textContent.trim();
    return {
      async search(text: string) {
        const input = page.querySelector('input');
        input.value = text;
        input.dispatchEvent(new Event('input'));
        await advance();
      },
      async chooseGroup(group: string) {
        const select = page.querySelector('select');
        const option = [...select.options].find((it) => it.value === group);
        // Svelte finds the chosen option by `:checked`, which happy-dom applies only to inputs.
        vi.spyOn(select, 'querySelector').mockReturnValueOnce(option);
        select.dispatchEvent(new Event('change'));
        await advance();
      },
      rows: () =>
        [...page.querySelectorAll('tbody [aria-rowindex]')].map(
          (row) => `${textOf('.rank', row)} ${textOf('.team strong', row)}`,
        ),
    };
  }

  test('in a group', async () => {
    const { chooseGroup, rows } = await showBoard();
    expect(rows()).toEqual(['1 Wolves', '2 Zebras', '3 Xerus', '3 Yaks', '– Urchins']);
    await chooseGroup('north');
    expect(rows()).toEqual(['2 Zebras', '3 Xerus', '– Urchins']);
  });

  test('in a search, which ignores case and accents', async () => {
    const { search, rows } = await showBoard();
    await search('TECNICA');
    expect(rows()).toEqual(['3 Yaks']);
  });

  test('but a category has ranks of its own', async () => {
    const board = await showBoard(['north']);
    await board.chooseGroup('north');
    expect(board.rows().slice(0, 2)).toEqual(['1 Zebras', '2 Xerus']);
  });
});
