// The text of medals, categories and combined rankings.

import { count } from '$lib/text/plural';

export const t = {
  medalsBy: 'Medals go',
  bases: {
    places: 'To the first places',
    ioi: 'By the IOI’s rule',
    scores: 'To all who reach a score',
  },
  ioiHint:
    'At least a twelfth get gold, a quarter silver or better, and half a medal. Equal scores get the same medal.',
  counts: { gold: 'Gold medals', silver: 'Silver medals', bronze: 'Bronze medals' },
  cutoffs: { gold: 'Gold from', silver: 'Silver from', bronze: 'Bronze from' },
  categories: 'Categories',
  categoriesHint: 'Each of these team groups gets its own ranks and medals.',
  overall: 'Also give medals among all teams',
  outside: (teams: number) => `${count(teams, 'ranked team')} in no category can get no medal.`,
  idle: (teams: number) =>
    `The IOI’s rule counts ${count(teams, 'team')} that sent nothing, which can add medals. Under Teams, make those who did not come unranked.`,
  editMedals: 'Medals and categories',
  save: 'Save',
  certificates: 'Certificates',
  download: 'Download',

  hint: 'One result from several contests, such as the two days of an olympiad.',
  none: 'No combined ranking yet',
  noneHint: 'Choose the contests that count, and the weight of each.',
  add: 'New ranking',
  create: 'Create the ranking',
  edit: 'Edit the ranking',
  days: 'Contests that count',
  weight: (contest: string) => `Weight of ${contest}`,
  daysHint: 'A team that missed a contest scores 0 in it.',
  publish: 'Show it beside the scoreboards',
  publishHint:
    'Each reader gets only the contests whose scoreboards they see, frozen ones as frozen.',
  published: 'Published',
  unseen:
    'The scoreboards of some of its contests are only for judges, so others get it without them.',
  removeTitle: (name: string) => `Remove the ranking ${name}?`,
  removeBody: 'Its contests and their results stay.',
  secret: 'A scoreboard is frozen, and this page shows what it hides.',
};
