// How many things wait for the user. The tab's title shows the number.

export const attention: { count: number } = $state({ count: 0 });
