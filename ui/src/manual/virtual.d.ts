// What `manual-plugin.ts` builds.

declare module 'virtual:manual' {
  /** `name` is the path under docs/, without its extension. */
  export const pages: { name: string; title: string; html: string }[];
  /** The addresses of the pictures, by the `data-picture` of each. */
  export const pictures: string[];
}
