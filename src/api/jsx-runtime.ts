// The types of `plainsite/jsx-runtime`, which an editor reads where tsconfig.json has "jsxImportSource": "plainsite".
import type { Html } from './jsx.ts'

export { createElement, Fragment } from './jsx.ts'
export declare function jsx(type: unknown, props: object): Html
export { jsx as jsxDEV, jsx as jsxs }

type Absent = false | null | undefined
type Classes = string | Absent | { readonly [name: string]: unknown } | readonly Classes[]

/** Any attribute may be written. These are the ones whose values are easy to get wrong. */
interface Attributes {
  children?: unknown
  class?: Classes
  className?: Classes
  style?: string | Absent | { readonly [property: string]: string | number | Absent }
  dangerouslySetInnerHTML?: { __html: string | Html | null | undefined }
  href?: string | Absent
  src?: string | Absent
  /** A page is static, so a handler is the text of a script. */
  [handler: `on${string}`]: string | Absent
  [attribute: string]: unknown
}

export declare namespace JSX {
  type Element = Html
  type ElementType =
    string | ((props: never) => Html | string | number | boolean | null | undefined | Iterable<unknown>)
  interface ElementChildrenAttribute {
    children: unknown
  }
  interface IntrinsicAttributes {
    key?: unknown
  }
  interface IntrinsicElements {
    [tag: string]: Attributes
  }
}
